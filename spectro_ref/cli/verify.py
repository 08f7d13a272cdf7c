"""`spectro verify`"""

import re
from collections.abc import Callable, Iterable
from functools import partial

import click
from click.core import ParameterSource

from spectro_ref.cli.options import (
    hiding_options,
    json_option,
    limit_options,
    split_labels,
    timeout_option,
    weak_option,
)
from spectro_ref.cli.output import finish, progress_bar, say, say_json, say_notes, watched
from spectro_ref.cli.reading import reading_options
from spectro_ref.formats import ReadOptions
from spectro_ref.model import Limits
from spectro_ref.verification import (
    Effort,
    Status,
    Sweep,
    Verification,
    executor_for,
    sweep_exhaustive,
    sweep_large,
    sweep_random,
    verify,
    verify_case,
)
from spectro_ref.verification.checks.table import CHECK_NAMES
from spectro_ref.verification.runs.replay import Z3_SIZE, parse_case
from spectro_ref.verification.runs.reports import describe, report_json

_SMALL_OPTIONS = ("states", "actions", "z3_every", "reference_every", "pairs_only")
_SWEEP_OPTIONS = (*_SMALL_OPTIONS, "case_timeout", "jobs", "scheduler")
_OPERAND_OPTIONS = (
    "hide",
    "tau",
    "visible",
    "dialect",
    "input_format",
    "max_states",
    "max_bytes",
    "max_nesting",
    "encoding",
)


def _range(ctx: click.Context, param: click.Parameter, text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    match = re.fullmatch(r"([0-9]{1,3})(?:-([0-9]{1,3}))?", text)
    if match is None or not 1 <= int(match[1]) <= int(match[2] or match[1]):
        raise click.BadParameter(f"{text!r} is neither a number such as 3 nor a range such as 5-7")
    return int(match[1]), int(match[2] or match[1])


def _refuse(names: Iterable[str], mode: str) -> None:
    context = click.get_current_context()
    for name in names:
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            raise click.UsageError(f"--{name.replace('_', '-')} has no meaning with {mode}")


@click.command("verify", short_help="Hold the engines against the oracles.")
@click.argument("processes", nargs=-1, metavar="[LEFT RIGHT...]")
@weak_option
@click.option("--exhaustive", is_flag=True, help="Sweep every system up to a size, up to isomorphism.")
@click.option("--random", "count", type=click.IntRange(min=1), metavar="N", help="Sweep N close pairs.")
@click.option(
    "--large", type=click.IntRange(min=1), metavar="N", help="Certify N pairs of 30 to 2,000 states."
)
@click.option("--case", metavar="JSON", help="Verify one numbered system, as a replay command gives it.")
@click.option(
    "--states",
    callback=_range,
    metavar="N|M-N",
    help="The size of the systems.  [default: 3 for --exhaustive, 5-7 for --random]",
)
@click.option(
    "--actions",
    type=click.IntRange(min=1),
    metavar="N",
    help="The most actions, not counting tau.  [default: 1 for --exhaustive, 3 for --random]",
)
@click.option("--seed", type=int, default=0, show_default=True, help="Selects the pairs of a sample.")
@click.option(
    "--z3-size",
    type=click.IntRange(min=0),
    default=Z3_SIZE,
    metavar="N",
    help=f"Z3 searches formulas of at most N nodes; 0 leaves it out.  [default: {Z3_SIZE}]",
)
@click.option(
    "--z3-every",
    type=click.IntRange(min=1),
    default=Effort().z3_every,
    metavar="N",
    help=f"In a sweep, Z3 sees one system in N.  [default: {Effort().z3_every}]",
)
@click.option(
    "--reference-every",
    type=click.IntRange(min=1),
    metavar="N",
    help="In a sweep, the reference engine sees one system in N.  [default: 1, with --weak 25]",
)
@click.option("--pairs-only", is_flag=True, help="In a sweep, leave out the cases against a set.")
@click.option("--checks", metavar="A,B", help=f"Run only these of {', '.join(CHECK_NAMES)}.")
@click.option(
    "--case-timeout",
    type=click.IntRange(min=0, max=10**9),
    default=Effort().seconds_a_case,
    metavar="SECONDS",
    help=f"In a sweep, a case that takes longer counts as a limit.  [default: {Effort().seconds_a_case}]",
)
@click.option("--jobs", type=click.IntRange(min=1), default=1, metavar="N", help="Sweep with N processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Sweep on the Dask cluster with this scheduler.")
@hiding_options
@timeout_option
@json_option
@limit_options
@reading_options
def command(
    processes: tuple[str, ...],
    weak: bool,
    exhaustive: bool,
    count: int | None,
    large: int | None,
    case: str | None,
    states: tuple[int, int] | None,
    actions: int | None,
    seed: int,
    z3_size: int,
    z3_every: int,
    reference_every: int | None,
    pairs_only: bool,
    checks: str | None,
    case_timeout: int,
    jobs: int,
    scheduler: str | None,
    hide: tuple[str, ...],
    tau: tuple[str, ...],
    visible: tuple[str, ...],
    timeout: float | None,
    as_json: bool,
    limits: Limits,
    reading: ReadOptions,
) -> None:
    """Hold both engines against the independent oracles, on LEFT and RIGHT or on a sweep.

    Exits with 0 if every check agrees, with 1 and a small case if one disagrees, and with 3 if a limit
    left a check undone.
    """
    if (
        sum([bool(processes), exhaustive, bool(count), bool(large), case is not None]) != 1
        or len(processes) == 1
    ):
        raise click.UsageError(
            "give exactly one of LEFT RIGHT, --exhaustive, --random N, --large N and --case JSON"
        )
    if processes:
        _refuse([*_SWEEP_OPTIONS, "seed"], "LEFT and RIGHT")
    elif case is not None:
        _refuse([*_SWEEP_OPTIONS, "seed", *_OPERAND_OPTIONS], "--case")
    else:
        _refuse(_OPERAND_OPTIONS, "a sweep")
        _refuse(["seed"] if exhaustive else [], "--exhaustive")
        _refuse([*_SMALL_OPTIONS, "checks"] if large else [], "--large")
    if exhaustive and states is not None and states[0] != states[1]:
        raise click.UsageError("--exhaustive covers all sizes up to one number of --states, not a range")

    names = CHECK_NAMES if checks is None else tuple(split_labels(checks))
    result: Verification | Sweep
    with watched(timeout) as watch:
        if processes:
            left, *rights = processes
            right = rights[0] if len(rights) == 1 else rights
            result = verify(
                left,
                right,
                weak=weak,
                checks=names,
                z3_size=z3_size,
                hide=hide,
                tau=tau,
                visible=visible,
                limits=limits,
                reading=reading,
                watch=watch,
            )
        elif case is not None:
            result = verify_case(
                parse_case(case), weak=weak, checks=names, z3_size=z3_size, limits=limits, watch=watch
            )
        else:
            effort = Effort(
                z3_size=z3_size,
                z3_every=z3_every,
                limits=limits,
                seconds_a_case=case_timeout,
                reference_every=reference_every,
                checks=names,
                sets=not pairs_only,
            )
            run: Callable[..., Sweep]
            if count:
                run = partial(sweep_random, count, seed=seed, states=states or (5, 7), actions=actions or 3)
            elif large:
                run = partial(sweep_large, large, seed=seed)
            else:
                run = partial(sweep_exhaustive, states[1] if states else 3, actions or 1)
            with executor_for(jobs, scheduler) as executor, progress_bar("systems") as progress:
                result = run(weak=weak, effort=effort, executor=executor, progress=progress, watch=watch)
    if as_json:
        say_json(report_json(result))
    else:
        say(describe(result))
        say_notes(result.notes if isinstance(result, Verification) else ())
    if result.status is Status.LIMIT:
        stopped = result.stopped if isinstance(result, Sweep) else None
        finish(None, stopped or "a limit left checks undone")
    finish(result.status is Status.AGREES)
