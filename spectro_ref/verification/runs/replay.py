"""From a disagreement to a small case and a command that shows it again."""

import json
import shlex
from collections.abc import Iterable

from attrs import asdict, evolve, frozen

from spectro_ref.cases.case import AnyCase, Case, SetCase
from spectro_ref.cases.shrinking import shrink
from spectro_ref.formats import ReadOptions, parse_term
from spectro_ref.formats.json_values import Value
from spectro_ref.formats.source import Source
from spectro_ref.formats.system_json import read_system_json
from spectro_ref.model import InputError, Limits, SpectroError, Watch, disjoint_union
from spectro_ref.verification.checks.table import Finding, Status, examine

#: The size bound of Z3 unless another is asked for. A proof that there is no formula takes about 0.15 s.
Z3_SIZE = 8

_STEPS, _STEPS_WITH_Z3, _SECONDS_A_STEP = 2_000, 100, 10


@frozen
class Disagreement:
    """A small case on which a check fails, what the checks say about it, and the command that replays it."""

    case: AnyCase
    findings: tuple[Finding, ...]
    replay: str


def case_json(case: AnyCase) -> dict[str, object]:
    """The case as JSON: a system with `left`, and with `right` as a state or a list of states."""
    triples = [list(triple) for triple in case.system.transitions]
    right = case.right if isinstance(case, Case) else list(case.right)
    return {"states": case.system.states, "transitions": triples, "left": case.left, "right": right}


def parse_case(text: str, name: str = "--case") -> AnyCase:
    """The case that the JSON text of `case_json` describes."""
    source = Source(name, text, ReadOptions(), Watch())
    value = Value.parse(source)
    system, left, right = read_system_json(source, value).system, value["left"].of(int), value["right"]
    states = right.all_of(int) if isinstance(right.raw, list) else right.of(int)
    try:
        return Case(system, left, states) if isinstance(states, int) else SetCase(system, left, states)
    except InputError as error:
        raise InputError(error.cause, name) from None


def exact_command(case: AnyCase, z3_size: int, limits: Limits, weak: bool = False) -> str:
    """The command that verifies this very system, state for state."""
    return _command(["--case", json.dumps(case_json(case), separators=(",", ":"))], z3_size, limits, weak)


def _command(arguments: Iterable[str], z3_size: int, limits: Limits, weak: bool) -> str:
    options = ["--weak"] * weak + (["--z3-size", str(z3_size)] if z3_size > Z3_SIZE else [])
    for name, value in asdict(limits).items():
        options += [f"--{name.replace('_', '-')}", str(value)] if value != getattr(Limits(), name) else []
    return shlex.join(["spectro", "verify", *options, *arguments])


def explain(
    case: AnyCase, findings: Iterable[Finding], z3_size: int, limits: Limits, watch: Watch, weak: bool = False
) -> Disagreement:
    """Shrink a case as long as one of the checks that disagreed still does, and `watch` allows."""
    failed = tuple(finding for finding in findings if finding.status is Status.DISAGREES)
    names = {finding.check for finding in failed}
    names = names - {"z3"} or names

    def disagreements(candidate: AnyCase) -> tuple[Finding, ...]:
        watch.check()
        found = examine(
            candidate, names, weak=weak, z3_size=z3_size, limits=limits, watch=Watch(_SECONDS_A_STEP)
        )
        return tuple(finding for finding in found if finding.status is Status.DISAGREES)

    def still_fails(candidate: AnyCase) -> bool:
        nonlocal case, failed
        if found := disagreements(candidate):
            case, failed = candidate, found
        return bool(found)

    try:
        # The report lists the steps by number, so the complaints should not go by names.
        still_fails(case.moved(evolve(case.system, names=()), case.roots))
        shrink(case, still_fails, max_steps=_STEPS_WITH_Z3 if "z3" in names else _STEPS)
        # CCS reads better, but it keeps only behaviour, and a fault may depend on more.
        if (isinstance(case, Case) or len(case.Q) > 1) and disagreements(_through_ccs(case)):
            dashes = ["--"] if any(operand.startswith("-") for operand in case.ccs) else []
            return Disagreement(case, failed, _command([*dashes, *case.ccs], z3_size, limits, weak))
    except SpectroError:
        pass  # Out of time, or too large for CCS: the best case so far is as real a disagreement.
    return Disagreement(case, failed, exact_command(case, z3_size, limits, weak))


def _through_ccs(case: AnyCase) -> AnyCase:
    return case.moved(*disjoint_union([parse_term(operand) for operand in case.ccs]))
