"""Guessing what an implementation computes in place of what it declares."""

from collections.abc import Callable, Iterator, Sequence

from spectro_ref.conformance.corpus.examples import Example
from spectro_ref.conformance.outcomes import Outcome
from spectro_ref.conformance.reports.report import Result
from spectro_ref.pricing import NOTIONS

# On fewer answers, a match would be chance.
_EVIDENCE = 100


def diagnose(asked: Sequence[tuple[Example, Result]], *, equivalence: bool) -> Iterator[str]:
    """A hint for each mistake that explains every single verdict on some notions."""
    judged = [(e, r) for e, r in asked if r.outcome in (Outcome.PASSED, Outcome.WRONG)]
    if len(judged) < _EVIDENCE:
        return
    wrong = [{finding.notion for finding in result.findings} for _, result in judged]
    explained: dict[str, list[str]] = {}
    for notion in NOTIONS:
        if any(notion in notions for notions in wrong):
            given = [
                (example, example.holds(notion, equivalence=equivalence) != (notion in notions))
                for (example, _), notions in zip(judged, wrong, strict=True)
            ]
            for guess, verdict in _guesses(notion, equivalence).items():
                if all(verdict(example) == answer for example, answer in given):
                    explained.setdefault(guess, []).append(notion)
                    break
    for guess, notions in explained.items():
        yield f"Every verdict on {', '.join(notions)} is {guess}."


def _guesses(notion: str, equivalence: bool) -> dict[str, Callable[[Example], bool | None]]:
    def verdict_on(other: str) -> Callable[[Example], bool]:
        return lambda example: example.holds(other, equivalence=equivalence)

    return {
        "true": lambda example: True,
        "false": lambda example: False,
        "the opposite of the right one": lambda example: not verdict_on(notion)(example),
        **{f"the right one for {other}": verdict_on(other) for other in NOTIONS},
        "the right one with left and right swapped": lambda example: example.backward.preorders[notion],
        "that of the preorder, not the equivalence": lambda example: example.holds(notion),
        "that of the equivalence, not the preorder": lambda example: example.holds(notion, equivalence=True),
    }
