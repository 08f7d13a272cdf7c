"""The right answers: found by the engine, and used only where the oracles agree."""

import oracles
from spectro_ref.api import compare
from spectro_ref.cases.case import Case
from spectro_ref.conformance.corpus.examples import Example
from spectro_ref.model import Direction, InternalError, State, Watch
from spectro_ref.verification.bridge import classical, to_oracle_formula, to_triples


def solve(case: Case, name: str, description: str = "", watch: Watch | None = None) -> Example:
    """The case with the engine's answers, whose verdicts the classical definitions confirm."""
    watch = watch or Watch()
    result = compare(*case.processes, watch=watch)
    watch.check()
    assert result.backward is not None and result.complete
    example = Example(
        name=name, description=description, case=case, forward=result.forward, backward=result.backward
    )
    _confirm_verdicts(example)
    return example


def confirm(example: Example) -> None:
    """Raise `InternalError` unless the oracles confirm every verdict, minimal price and witness."""
    _confirm_verdicts(example)
    system = example.case.system
    triples = to_triples(system)
    table = oracles.Denotations(triples, range(system.states), max_states=system.states)
    for direction, p, q in _directions(example):
        _require(direction.prices == table.minimal_prices(p, [q]), example, "the minimal prices")
        for distinction in direction.distinctions or ():
            formula = to_oracle_formula(distinction.formula)
            _require(oracles.distinguishes(triples, formula, p, [q]), example, "a witness's truth")
            _require(oracles.price(formula) == distinction.price, example, "a witness's price")
            _require(
                set(distinction.notions) <= set(oracles.languages(formula)), example, "a witness's language"
            )


def _confirm_verdicts(example: Example) -> None:
    preorders = classical(example.case.system)
    for direction, p, q in _directions(example):
        _require(dict(direction.preorders.entries) == preorders.verdicts(p, q), example, "the verdicts")


def _directions(example: Example) -> tuple[tuple[Direction, State, State], ...]:
    case = example.case
    return (example.forward, case.left, case.right), (example.backward, case.right, case.left)


def _require(agreed: bool, example: Example, what: str) -> None:
    if not agreed:
        raise InternalError(f"the oracles dispute {what} for {example.case}")
