"""`spectro lab`"""

import functools
from collections.abc import Callable
from typing import NoReturn

import click

from spectro_ref.cli.options import (
    json_option,
    limit_options,
    pricing_option,
    syntax_option,
    timeout_option,
    weak_option,
)
from spectro_ref.cli.output import finish, say, say_json, watched
from spectro_ref.lab import (
    Audit,
    Bounds,
    Difference,
    audit,
    describe,
    describe_proposals,
    diff,
    report_json,
    separate,
)
from spectro_ref.lab.bounds import RANGES
from spectro_ref.model import Limits

_DEFAULTS = Bounds()
_BOUNDS = {
    "formula_size": "Try every formula of at most N nodes.",
    "transitions": "Try every pair of processes with at most N transitions.",
    "actions": "Enumerated and sampled pairs use at most N actions.",
    "samples": "Sample N close pairs.",
    "states": "Sampled pairs have N-2 to N states.",
    "seed": "Selects the sampled pairs.",
    "shrinks": "Shrink N finds of each source, and keep the smallest.",
}


def _bound_option(name: str, text: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        f"--{name.replace('_', '-')}",
        type=click.IntRange(*RANGES[name]) if name in RANGES else int,
        default=getattr(_DEFAULTS, name),
        show_default=True,
        metavar="N",
        help=text,
    )


def _search_options(subcommand: Callable[..., None]) -> Callable[..., None]:
    """Adds what all three searches take, and passes the bounds on as one argument `bounds`."""

    @functools.wraps(subcommand)
    def with_bounds(*, limits: Limits, acyclic: bool, **others: int) -> None:
        given = {name: others.pop(name) for name in (*_BOUNDS, "oracle_size") if name in others}
        subcommand(bounds=Bounds(limits=limits, acyclic=acyclic, labels=(), silent=False, **given), **others)

    jobs_option = click.option(
        "--jobs", type=click.IntRange(min=1), default=1, metavar="N", help="Search pairs with N processes."
    )
    options = [_bound_option(name, text) for name, text in _BOUNDS.items()]
    options.append(click.option("--acyclic", is_flag=True, help="Try only processes without cycles."))
    decorated = limit_options(with_bounds)
    for option in reversed([*options, jobs_option, timeout_option, json_option, syntax_option]):
        decorated = option(decorated)
    return decorated


def _conclude(result: Audit | Difference) -> NoReturn:
    """A counterexample stands even if another check reached a limit."""
    finish(result.holds, (result.stopped or "no check applies") if result.holds is None else None)


@click.group("lab", short_help="Audit and compare pricings, and explore budgets.")
def command() -> None:
    """Experiment with pricings. A pricing is lmcs2022, cav2023, size, flat-branches, or FILE.py:NAME."""


@command.command("audit", short_help="Search for reasons why a pricing is unsound.")
@click.argument("pricing")
@click.option("--propose", is_flag=True, help="Also print the budgets that the grammars suggest.")
@_bound_option("oracle_size", "Hold prices against every formula of at most N nodes.")
@_search_options
def audit_command(
    pricing: str, propose: bool, bounds: Bounds, jobs: int, timeout: float | None, as_json: bool, syntax: str
) -> None:
    """Check that PRICING is sound, and print a small counterexample where it is not.

    Exits with 0 if every check of the pricing passes within its bound, with 1 if one fails, and otherwise
    with 3: a limit was reached. Whether the paper's game is complete for it is reported apart.

    \b
      spectro lab audit flat-branches
      spectro lab audit mine.py:Mine --propose
    """
    with watched(timeout) as watch:
        result = audit(pricing, bounds=bounds, jobs=jobs, watch=watch)
    if as_json:
        say_json(report_json(result))
    else:
        say(describe(result, syntax=syntax, pricings=[pricing]))
        if propose and result.proposals:
            say(f"\nProposed from {result.bound}; each INF is extrapolated:")
            say(describe_proposals(result.proposals, syntax=syntax))
    _conclude(result)


@command.command("diff", short_help="Find where two pricings disagree.")
@click.argument("first")
@click.argument("second")
@click.option("--verdicts-only", is_flag=True, help="Compare only what the budgets admit and relate.")
@_search_options
def diff_command(
    first: str,
    second: str,
    verdicts_only: bool,
    bounds: Bounds,
    jobs: int,
    timeout: float | None,
    as_json: bool,
    syntax: str,
) -> None:
    """Find smallest formulas and pairs of processes on which the pricings FIRST and SECOND disagree.

    Exits with 0 if there are none within the bounds, with 1 if there are, and with 3 at a limit.

    \b
      spectro lab diff lmcs2022 flat-branches
      spectro lab diff lmcs2022 cav2023 --verdicts-only
    """
    with watched(timeout) as watch:
        result = diff(first, second, verdicts_only=verdicts_only, bounds=bounds, jobs=jobs, watch=watch)
    if as_json:
        say_json(report_json(result))
    else:
        say(describe(result, syntax=syntax, pricings=[first, second]))
    _conclude(result)


@command.command("separate", short_help="Find processes that tell two budgets apart.")
@click.argument("first")
@click.argument("second")
@pricing_option
@weak_option
@click.option("--equivalence", is_flag=True, help="The budget that relates them must do so both ways.")
@_search_options
def separate_command(
    first: str,
    second: str,
    pricing: str,
    weak: bool,
    equivalence: bool,
    bounds: Bounds,
    jobs: int,
    timeout: float | None,
    as_json: bool,
    syntax: str,
) -> None:
    """Find a smallest pair of processes that one of two budgets relates and the other does not.

    Exits with 0 if there is one, with 1 if there can be none, and with 3 if the bounds leave that open.

    \b
      spectro lab separate readiness failure-trace
      spectro lab separate inf,1,0,2,1,1 readiness
      spectro lab separate weak-failure stable-failure
    """
    with watched(timeout) as watch:
        result = separate(
            first,
            second,
            pricing=pricing,
            weak=weak,
            equivalence=equivalence,
            bounds=bounds,
            jobs=jobs,
            watch=watch,
        )
    if as_json:
        say_json(report_json(result))
    else:
        say(describe(result, syntax=syntax, pricings=[pricing if ":" in pricing else result.pricing]))
    advice = "no pair within the bounds; raise them with --formula-size, --samples or --states"
    finish(result.separated, (result.stopped or advice) if result.separated is None else None)
