"""Holding one answer against the right one."""

from collections.abc import Sequence

from spectro_ref.conformance.corpus.examples import Example
from spectro_ref.conformance.corpus.right_answers import witness_against
from spectro_ref.conformance.grading.formulas import formula_findings, priced, shown
from spectro_ref.conformance.notions import notions_of
from spectro_ref.conformance.reports.report import Finding, Flaw
from spectro_ref.conformance.talking.protocol import Answer, Hello
from spectro_ref.model import Watch, format_price, within
from spectro_ref.pricing import Pricing


def wrong_verdicts(example: Example, answer: Answer, hello: Hello) -> list[str]:
    """The declared notions of the example's spectrum on which the answer is wrong."""
    given = dict(answer.preorders.entries)
    return [
        notion
        for notion in notions_of(example.spectrum, hello.notions)
        if notion not in example.unjudged
        and given[notion] != example.holds(notion, equivalence=notion in hello.equivalences)
    ]


def judge(
    example: Example, answer: Answer, hello: Hello, pricing: Pricing, watch: Watch
) -> tuple[Finding, ...]:
    """What is amiss in an answer. If there is anything to explain, the example must have its prices."""
    findings = [
        _wrong_verdict(example, notion, notion in hello.equivalences, watch)
        for notion in wrong_verdicts(example, answer, hello)
    ]
    if answer.claims is not None:
        notions = [
            notion
            for notion in hello.notions
            if notion in example.spectrum.notions and notion not in example.unjudged
        ]
        findings += formula_findings(example, answer.claims, notions, pricing, watch, thorough=not findings)
    return tuple(findings)


def _wrong_verdict(example: Example, notion: str, equivalence: bool, watch: Watch) -> Finding:
    expected = example.holds(notion, equivalence=equivalence)
    sides = [example, example.swapped()][: 1 + equivalence]
    if expected:
        reason = _why_it_holds(notion, sides)
    else:
        failing = next(side for side in sides if not side.holds(notion))
        witness, backward = _witness(failing, notion, watch)
        here, there = ("left", "right") if backward != (failing is example) else ("right", "left")
        reason = f"{witness} is true of {here} and false of {there}"
    message = f"{notion}: expected {str(expected).lower()}, got {str(not expected).lower()}"
    return Finding(Flaw.VERDICT, message, notion, expected, reason)


def _witness(example: Example, notion: str, watch: Watch) -> tuple[str, bool]:
    if notion in example.spectrum.further:
        formula, backward = witness_against(notion, example.case, watch)
        return shown(formula), backward
    budget = example.spectrum.pricing.budget(notion)
    return priced(next(d for d in example.forward.distinctions or () if within(d.price, budget))), False


def _why_it_holds(notion: str, sides: Sequence[Example]) -> str:
    spectrum = sides[0].spectrum
    task = "tells them apart" if len(sides) > 1 else "is true of left and false of right"
    prices = dict.fromkeys(format_price(price) for side in sides for price in side.forward.prices)
    if notion in spectrum.further:
        return f"no observation of {notion} {task}"
    if not prices:
        # The finest notion of a spectrum has all its formulas, and is symmetric.
        finest = spectrum.notions[-1].replace("bisimulation", "bisimilar")
        return f"no formula at all tells them apart: they are {finest}"
    budget = format_price(spectrum.pricing.budget(notion))
    return f"no formula within {budget} {task}; the cheapest that will do cost {', '.join(prices)}"
