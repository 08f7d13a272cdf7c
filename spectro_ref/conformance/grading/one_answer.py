"""Holding one answer against the right one. Formulas count by what they mean, never by their text."""

from collections.abc import Iterator, Sequence

from attrs import frozen

import oracles
from spectro_ref.conformance.corpus.examples import Example
from spectro_ref.conformance.reports.report import Finding, Flaw
from spectro_ref.conformance.talking.protocol import Answer, Claim
from spectro_ref.formats import format_formula
from spectro_ref.formats.source import shorten
from spectro_ref.model import Direction, Distinction, Price, dominates, format_price, within
from spectro_ref.pricing import LMCS2022
from spectro_ref.verification.bridge import from_vector, to_oracle_formula, to_triples

# One reply may hold thousands of bad formulas.
_MOST_FINDINGS = 20


def judge(
    example: Example, answer: Answer, notions: Sequence[str], *, equivalence: bool = False
) -> tuple[Finding, ...]:
    """What is amiss in an answer about `notions`. Minimality is looked at only if all else is right."""
    findings = [
        _wrong_verdict(example, notion, equivalence)
        for notion in notions
        if answer.preorders[notion] != example.holds(notion, equivalence=equivalence)
    ]
    if answer.claims is not None:
        formulas = [_appraise(example, claim) for claim in dict.fromkeys(answer.claims)]
        sound = [formula for formula in formulas if formula.distinguishes]
        findings += [finding for formula in formulas for finding in _false_claims(formula)]
        if not findings:
            findings += _unexplained(example, sound, notions)
        if not findings:
            findings += _dearer_than_needed(example.forward, sound, notions)
    return tuple(findings[:_MOST_FINDINGS])


def _wrong_verdict(example: Example, notion: str, equivalence: bool) -> Finding:
    expected = example.holds(notion, equivalence=equivalence)
    budget = LMCS2022.budget(notion)
    sides = [(example.forward, "left", "right"), (example.backward, "right", "left")][: 1 + equivalence]
    found = [(d, here, there) for direction, here, there in sides for d in direction.distinctions or ()]
    if not found:
        reason = "no formula at all tells them apart: they are bisimilar"
    elif expected:
        prices = ", ".join(dict.fromkeys(format_price(d.price) for d, _, _ in found))
        task = "tells them apart" if equivalence else "is true of left and false of right"
        reason = f"no formula within {format_price(budget)} {task}; the cheapest that will do cost {prices}"
    else:
        witness, here, there = next(each for each in found if within(each[0].price, budget))
        reason = f"{_priced(witness)} is true of {here} and false of {there}"
    message = f"{notion}: expected {str(expected).lower()}, got {str(not expected).lower()}"
    return Finding(Flaw.VERDICT, message, notion, expected, reason)


@frozen
class _Appraised:
    """What the oracles say about a claim."""

    claim: Claim
    left: bool
    right: bool
    price: Price
    languages: tuple[str, ...]

    @property
    def distinguishes(self) -> bool:
        return self.left and not self.right

    def __str__(self) -> str:
        return shorten(self.claim.text, 120)


def _appraise(example: Example, claim: Claim) -> _Appraised:
    case, formula = example.case, to_oracle_formula(claim.formula)
    left, right = (oracles.satisfies(to_triples(case.system), root, formula) for root in case.roots)
    return _Appraised(claim, left, right, from_vector(oracles.price(formula)), oracles.languages(formula))


def _false_claims(formula: _Appraised) -> Iterator[Finding]:
    if not formula.distinguishes:
        truth = f"{str(formula.left).lower()} of left and {str(formula.right).lower()} of right"
        yield Finding(Flaw.TRUTH, f"{formula} must be true of left and false of right, but is {truth}")
    claimed = formula.claim.price
    if claimed is not None and claimed != formula.price:
        yield Finding(
            Flaw.PRICE, f"{formula} costs {format_price(formula.price)}, not {format_price(claimed)}"
        )
    if foreign := [notion for notion in formula.claim.notions if notion not in formula.languages]:
        yield Finding(
            Flaw.LANGUAGE,
            f"{formula} is not in the language of {', '.join(foreign)}",
            reason=f"its coarsest languages: {', '.join(LMCS2022.coarsest(formula.languages))}",
        )


def _unexplained(example: Example, sound: Sequence[_Appraised], notions: Sequence[str]) -> Iterator[Finding]:
    explained = {notion for formula in sound for notion in formula.languages}
    lacking = [notion for notion in notions if not example.holds(notion) and notion not in explained]
    for notion in LMCS2022.coarsest(lacking):
        witness = next(
            d for d in example.forward.distinctions or () if within(d.price, LMCS2022.budget(notion))
        )
        message = f"{notion} rightly fails, but none of the given formulas is in its language"
        yield Finding(Flaw.LANGUAGE, message, reason=f"{_priced(witness)} would do")


def _dearer_than_needed(
    expected: Direction, sound: Sequence[_Appraised], notions: Sequence[str]
) -> Iterator[Finding]:
    cheapest = expected.distinctions or ()
    named = set()
    for formula in sound:
        if cheaper := next((d for d in cheapest if dominates(d.price, formula.price)), None):
            named.add(cheaper.price)
            message = f"{formula} costs {format_price(formula.price)}, which is not minimal"
            yield Finding(Flaw.MINIMALITY, message, reason=f"{_priced(cheaper)} is cheaper")
    for witness in cheapest:
        relevant = any(within(witness.price, LMCS2022.budget(notion)) for notion in notions)
        reached = any(within(formula.price, witness.price) for formula in sound)
        if relevant and not reached and witness.price not in named:
            message = f"no formula has the minimal price {format_price(witness.price)}"
            yield Finding(Flaw.MINIMALITY, message, reason=f"{_priced(witness)} would do")


def _priced(distinction: Distinction) -> str:
    return f"{format_formula(distinction.formula, 'ascii')} of price {format_price(distinction.price)}"
