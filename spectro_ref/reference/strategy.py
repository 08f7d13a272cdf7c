"""Formulas from attacker strategies (section 3.6, "Tentative strategy formulas")."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import TypeAlias

from attrs import frozen

from spectro_ref.model import Formula, Kind, Price, build
from spectro_ref.pricing import Priced, Pricing
from spectro_ref.reference.game import DefenderPosition, Game, MoveKind, Position


@frozen
class StrategyFormula:
    """A formula with what it costs, so that larger formulas are priced in one step."""

    formula: Formula
    #: `expr(φ)`
    priced: Priced
    #: `expr(φ̂)`, with the pricing's helper measures.
    standalone: Price


Strats: TypeAlias = Mapping[Position, tuple[StrategyFormula, ...]]


def compose(
    pricing: Pricing, kind: Kind, parts: Sequence[StrategyFormula], action: str = ""
) -> StrategyFormula:
    """Put one operator on top of `parts`."""
    priced = pricing.compose(kind, [part.priced for part in parts], action)
    formula = build(kind, action, [part.formula for part in parts])
    return StrategyFormula(formula, priced, pricing.standalone(priced))


def conjoin(pricing: Pricing, parts: Sequence[StrategyFormula]) -> StrategyFormula:
    """The conjunction of `parts`. A formula that serves two blocks is one conjunct."""
    distinct = list({part.formula: part for part in parts}.values())
    return distinct[0] if len(distinct) == 1 else compose(pricing, Kind.CONJUNCTION, distinct)


def tentative_formulas(F: Game, strats: Strats, g: Position, pricing: Pricing) -> Iterator[StrategyFormula]:
    """`Strat'`: the formulas for `g` that one move of the strategy `F` makes from those in `strats`."""
    if isinstance(g, DefenderPosition):
        for parts in product(*(strats[answer.target] for answer in F.moves(g))):
            yield conjoin(pricing, parts)
        return
    for move in F.moves(g):
        for phi in strats[move.target]:
            if move.kind is MoveKind.OBSERVATION:
                yield compose(pricing, Kind.OBSERVATION, [phi], move.action)
            elif move.kind is MoveKind.NEGATION:
                yield compose(pricing, Kind.NEGATION, [phi])
            else:
                yield phi
