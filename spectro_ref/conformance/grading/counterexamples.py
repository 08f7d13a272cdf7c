"""From many failing cases to a few small ones that can be replayed."""

import json
import shlex
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TypeAlias

from attrs import evolve

from spectro_ref.cases.case import Case
from spectro_ref.cases.shrinking import shrink
from spectro_ref.conformance.corpus.examples import Example, case_to_json
from spectro_ref.conformance.corpus.right_answers import solve
from spectro_ref.conformance.grading.asking import Examiner
from spectro_ref.conformance.outcomes import FAULTS, Outcome
from spectro_ref.conformance.reports.report import Counterexample, Flaw, Result
from spectro_ref.conformance.settings import Settings
from spectro_ref.model import OutOfTime

Failure: TypeAlias = tuple[Example, Result]
#: Shrinking keeps all of this, so that it does not slip from one bug to another.
_Symptom: TypeAlias = tuple[Outcome, Flaw, str | None, bool | None]

MOST_COUNTEREXAMPLES = 5
#: How often shrinking one counterexample may start the implementation.
MOST_STARTS = 30

_STEPS = 700


def counterexamples(
    examiner: Examiner, asked: Sequence[Failure], *, chosen: bool
) -> tuple[Counterexample, ...]:
    """One for each symptom that no earlier one shows. `chosen` cases were named by the user."""
    groups: dict[_Symptom, list[Failure]] = {}
    for failure in asked:
        for symptom in _symptoms(failure[1]):
            groups.setdefault(symptom, []).append(failure)
    history = [example.case for example, _ in asked] if chosen else []
    found: list[Counterexample] = []
    for symptom in sorted(groups, key=lambda symptom: symptom[1] is Flaw.MINIMALITY):
        if len(found) < MOST_COUNTEREXAMPLES and all(symptom not in _symptoms(c.result) for c in found):
            origins = _origins(groups[symptom])
            (example, result), recurs = _smallest(examiner, origins, symptom)
            found.append(
                Counterexample(
                    example=example,
                    result=result,
                    shrunk=all(example.case != origin.case for origin, _ in origins),
                    recurs=recurs,
                    replay=_replay(examiner, history if recurs is False else [example.case]),
                )
            )
    return tuple(found)


def _symptoms(result: Result) -> list[_Symptom]:
    findings = () if result.outcome is Outcome.SKIPPED else result.findings
    return list(dict.fromkeys((result.outcome, f.flaw, f.notion, f.expected) for f in findings))


def _length(example: Example) -> int:
    """How much there is to read. A tangle of few states can be harder on the eye than a longer term."""
    return sum(map(len, example.case.ccs))


def _origins(failures: Sequence[Failure]) -> list[Failure]:
    """Where to start, since shrinking finds only a local minimum: the two shortest, and the fewest states."""
    shortest = sorted(failures, key=lambda failure: _length(failure[0]))[:2]
    fewest = min(failures, key=lambda failure: failure[0].case.size)
    return shortest if fewest in shortest else [*shortest, fewest]


def _smallest(
    examiner: Examiner, origins: Sequence[Failure], symptom: _Symptom
) -> tuple[Failure, bool | None]:
    """The smallest failure that also shows right after a fresh start, and whether there is one."""
    # Each try of a hanging case would cost a whole timeout.
    if not examiner.settings.shrink or symptom[0] is Outcome.TIMEOUT:
        return origins[0], None

    def afresh(example: Example) -> Failure | None:
        examiner.close()
        result = examiner.examine(example)
        return (example, result) if symptom in _symptoms(result) else None

    best, recurs = origins[0], None
    with suppress(OutOfTime):
        recurs = afresh(best[0]) is not None
        if recurs:
            smaller = list(_shrinking(examiner, origins[:1] if symptom[0] in FAULTS else origins, symptom))
            least = min(smaller, key=lambda example: (_length(example), example.case.size))
            best = afresh(least) or best
    return best, recurs


def _shrinking(examiner: Examiner, origins: Sequence[Failure], symptom: _Symptom) -> Iterator[Example]:
    last_start, hung = examiner.starts + MOST_STARTS, False

    def still_fails(case: Case) -> bool:
        nonlocal hung
        if hung or examiner.starts >= last_start:
            return False
        result = examiner.examine(solve(case, "", watch=examiner.watch))
        hung = result.outcome is Outcome.TIMEOUT
        return symptom in _symptoms(result)

    for origin, _ in origins:
        case = shrink(origin.case, still_fails, max_steps=_STEPS)
        yield evolve(origin, description="") if case == origin.case else solve(case, origin.name)


def _replay(examiner: Examiner, cases: Sequence[Case]) -> str:
    """How to ask these cases again, or without any, how to repeat the whole run."""
    settings, arguments = examiner.settings, examiner.implementation.arguments()
    texts = [json.dumps(case_to_json(case), separators=(",", ":")) for case in cases]
    if arguments is None:
        return f"cases={texts!r}" if texts else f"seed={settings.seed}"
    options = [word for text in texts for word in ("--case", text)]
    if not texts:
        options += ["--seed", str(settings.seed), "--random", str(settings.random)]
        options += [] if settings.corpus else ["--no-corpus"]
    if examiner.hello and (settings.notions or arguments[0] == "--files"):
        options += ["--notion", ",".join(examiner.hello.notions)]
    options += ["--equivalence"] if settings.equivalence else []
    options += ["--require-minimal"] if settings.require_minimal else []
    for name in ("case_timeout", "start_timeout", "max_restarts"):
        if (value := getattr(settings, name)) != getattr(Settings(), name):
            options += [f"--{name.replace('_', '-')}", str(value)]
    return shlex.join(["spectro", "check", *options, *arguments])
