"""From many failing cases to a few small ones that can be replayed."""

from collections.abc import Sequence
from contextlib import suppress
from statistics import median

from attrs import evolve, frozen

from spectro_ref.api.spectra import Spectrum
from spectro_ref.cases.case import Case
from spectro_ref.cases.shrinking import odd_labels, shrink
from spectro_ref.conformance.corpus.examples import Example
from spectro_ref.conformance.corpus.right_answers import is_below
from spectro_ref.conformance.grading.asking import Examiner
from spectro_ref.conformance.grading.replay import as_text, replay
from spectro_ref.conformance.grading.run import Asked, Run
from spectro_ref.conformance.outcomes import FAULTS, Fault, Outcome
from spectro_ref.conformance.reports.report import Counterexample, Flaw, Result
from spectro_ref.conformance.talking.protocol import Skip
from spectro_ref.model import OutOfTime

MOST_COUNTEREXAMPLES = 5
#: How often shrinking one counterexample may start the implementation.
MOST_STARTS = 60

_STEPS = 700
_READABLE_STATES, _READABLE_REPLAY = 20, 2000
# While a hang is shrunk, a reply is given up on after so many typical replies, and so many seconds.
_PATIENCE, _LEAST_WAIT = 20, 0.5


@frozen
class _Symptom:
    """Shrinking keeps all of this, so that it does not slip from one bug to another."""

    outcome: Outcome
    flaw: Flaw
    notion: str | None
    expected: bool | None
    sporadic: bool


def counterexamples(run: Run) -> tuple[Counterexample, ...]:
    """One for each symptom that no earlier one shows."""
    groups: dict[_Symptom, list[Asked]] = {}
    for each in run.asked:
        for symptom in _symptoms(each.result):
            groups.setdefault(symptom, []).append(each)
    found: list[Counterexample] = []
    for symptom in sorted(groups, key=lambda symptom: (symptom.flaw is Flaw.MINIMALITY, symptom.sporadic)):
        if len(found) < MOST_COUNTEREXAMPLES and all(symptom not in _symptoms(c.result) for c in found):
            found.append(_counterexample(run, _origins(groups[symptom]), symptom))
    return tuple(found)


def _symptoms(result: Result) -> list[_Symptom]:
    findings = () if result.outcome is Outcome.SKIPPED else result.findings
    every = (_Symptom(result.outcome, f.flaw, f.notion, f.expected, result.sporadic) for f in findings)
    return list(dict.fromkeys(every))


def _effort(case: Case) -> tuple[int, ...]:
    """How much there is to read. A tangle of few states can be harder on the eye than a longer term."""
    if case.system.states > _READABLE_STATES:
        return (1, *case.size)
    return (0, len(odd_labels(case)), sum(map(len, case.ccs)), *case.size)


def _origins(failures: Sequence[Asked]) -> list[Asked]:
    """Where to start, since shrinking finds only a local minimum: the two shortest, and the fewest states."""
    readable = [each for each in failures if each.example.case.system.states <= _READABLE_STATES]
    shortest = sorted(readable, key=lambda each: _effort(each.example.case))[:2]
    fewest = min(failures, key=lambda each: each.example.case.size)
    return shortest if any(fewest is each for each in shortest) else [*shortest, fewest]


def _counterexample(run: Run, origins: Sequence[Asked], symptom: _Symptom) -> Counterexample:
    """The smallest failure that also shows right after a fresh start, if there is one."""
    examiner, origin = run.examiner, origins[0]
    example, result = origin.example, origin.result
    recurs = False if symptom.sporadic else None
    merely_slow = symptom.outcome is Outcome.TIMEOUT and origin.question.large is not None

    def afresh(candidate: Example) -> Result | None:
        examiner.close()
        again = examiner.examine_once(candidate)
        return again if symptom in _symptoms(again) else None

    with suppress(OutOfTime):
        if example.forward.distinctions is None:
            example = examiner.solved(example.case, example.name, example.spectrum, prices=True)
        if recurs is None and examiner.settings.shrink and not merely_slow:
            # A crash or a timeout has been asked again already.
            recurs = symptom.outcome in (Outcome.CRASH, Outcome.TIMEOUT) or afresh(example) is not None
        if recurs:
            starts = origins[:1] if symptom.outcome in FAULTS else origins
            trail = [(case, each) for each in starts for case in _shrunk(examiner, each.example, symptom)]
            trail.sort(key=lambda pair: pair[0].size if symptom.outcome in FAULTS else _effort(pair[0]))
            # The least may fail only just, or only after other cases; one of the next may do.
            for case, source in (trail[place] for place in (0, 1, 3, 7) if place < len(trail)):
                if case == example.case:
                    break
                least = examiner.solved(case, source.example.name, source.example.spectrum, prices=True)
                if again := afresh(least):
                    example, result, origin = least, again, source
                    break
    texts = [as_text(example.case)]
    if recurs is False:
        texts = [as_text(each.example.case) for each in run.asked] if run.chosen else []
    elif len(texts[0]) > _READABLE_REPLAY and origin.question.named:
        texts = [origin.example.name]
    return Counterexample(
        example=example,
        result=evolve(result, pair=(), replay=""),
        shrunk=all(example.case != each.example.case for each in origins),
        recurs=recurs,
        replay=replay(examiner, texts),
    )


def _shrunk(examiner: Examiner, origin: Example, symptom: _Symptom) -> list[Case]:
    """Each case on the way down that had the symptom."""
    last_start, hung = examiner.starts + MOST_STARTS, False
    seconds = examiner.settings.case_timeout
    if symptom.outcome is Outcome.TIMEOUT:
        seconds = min(seconds, max(_LEAST_WAIT, _PATIENCE * median(examiner.durations or [0])))

    def still_fails(case: Case) -> bool:
        nonlocal hung
        if hung or examiner.starts >= last_start:
            return False
        try:
            return _shows(examiner, case, origin.spectrum, symptom, seconds)
        except Fault as fault:
            # Each try of a hanging case would cost a whole timeout.
            hung = fault.outcome is Outcome.TIMEOUT and symptom.outcome is not Outcome.TIMEOUT
            return fault.outcome is symptom.outcome

    trail = [origin.case]

    def recorded(case: Case) -> bool:
        if fails := still_fails(case):
            trail.append(case)
        return fails

    shrink(origin.case, recorded, max_steps=_STEPS)
    return trail


def _shows(examiner: Examiner, case: Case, spectrum: Spectrum, symptom: _Symptom, seconds: float) -> bool:
    """Whether the answer has the symptom. No more is solved than it takes to see that. Raises `Fault`."""
    if symptom.outcome in FAULTS:
        examiner.ask(case, examiner.notions(spectrum), seconds)
        return False
    if symptom.notion is None:
        example = examiner.solved(case, "", spectrum)
        return symptom in _symptoms(examiner.judged(example, examiner.ask(case, examiner.notions(spectrum))))
    answer = examiner.ask(case, (symptom.notion,))
    if isinstance(answer, Skip) or answer.preorders[symptom.notion] == symptom.expected:
        return False
    assert examiner.hello is not None
    sides = [case, case.swapped()] if symptom.notion in examiner.hello.equivalences else [case]
    return all(is_below(symptom.notion, side, examiner.watch) for side in sides) == symptom.expected
