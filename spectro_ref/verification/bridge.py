"""The one place where our values become the oracles' values, and back."""

from collections.abc import Mapping, Sequence

from attrs import frozen

import oracles
from oracles.formulas import build as build_oracle_formula
from spectro_ref.model import Formula, Kind, Price, TransitionSystem, build, fold
from spectro_ref.pricing import LMCS2022, Lmcs2022, Priced, Pricing, Weak2024

_KINDS: Mapping[Kind, oracles.Kind] = {
    Kind.OBSERVATION: "observation",
    Kind.NEGATION: "negation",
    Kind.CONJUNCTION: "conjunction",
    Kind.DELAY: "delay",
    Kind.SOFT_STEP: "soft_step",
    Kind.DIVERGENCE: "divergence",
}
_OUR_KINDS = {theirs: ours for ours, theirs in _KINDS.items()}


def to_triples(system: TransitionSystem) -> tuple[oracles.Transition, ...]:
    """The system as the oracles take it. States without any transition must be passed to them separately."""
    return system.transitions


def to_oracle_formula(formula: Formula) -> oracles.Formula:
    """The same formula in the oracles' type."""
    return fold(formula, lambda node, parts: build_oracle_formula(_KINDS[node.kind], node.label, parts))


def from_oracle_formula(formula: oracles.Formula) -> Formula:
    """The formula in our type, which flattens conjunctions and reads `⋀{φ}` as `φ`."""
    return oracles.fold(formula, lambda node, parts: build(_OUR_KINDS[node.kind], node.label, parts))


def from_vector(vector: oracles.Vector) -> Price:
    """An oracle's price as one of ours."""
    return tuple(map(int, vector))


@frozen
class _Adapted:
    """One of our pricings behind the oracles' protocol."""

    pricing: Pricing

    @property
    def reported(self) -> int:
        return len(self.pricing.dimensions)

    def observation(self, body: oracles.Priced, /) -> oracles.Vector:
        return self.pricing.observation(_priced(body))

    def negation(self, body: oracles.Priced, /) -> oracles.Vector:
        return self.pricing.negation(_priced(body))

    def conjunction(self, parts: Sequence[oracles.Priced], /) -> oracles.Vector:
        return self.pricing.conjunction([_priced(part) for part in parts])

    def standalone(self, priced: oracles.Priced, /) -> oracles.Vector:
        return self.pricing.standalone(_priced(priced))


@frozen
class _AdaptedWithLabels(_Adapted):
    def labelled(self, label: str, body: oracles.Priced, /) -> oracles.Vector:
        return self.pricing.compose(Kind.OBSERVATION, [_priced(body)], label).measure


def _priced(priced: oracles.Priced) -> Priced:
    return Priced(Kind(priced[0]), from_vector(priced[1]))


def to_oracle_pricing(pricing: Pricing) -> oracles.Pricing:
    """Any pricing as the oracles take it.

    For the paper's pricing that is the oracles' own reading of it, so that no code of ours is involved.
    """
    if type(pricing) is Lmcs2022:
        return oracles.PAPER
    return _AdaptedWithLabels(pricing) if pricing.sees_actions else _Adapted(pricing)


def denotations(
    system: TransitionSystem, pricing: Pricing = LMCS2022, *, max_size: int | None = None
) -> oracles.Denotations:
    """The denotation oracle for all states of `system`. Without `max_size` the pricing must be monotone."""
    if type(pricing) is Weak2024:
        return oracles.Denotations(to_triples(system), range(system.states), weak=True, max_size=max_size)
    return oracles.Denotations(
        to_triples(system), range(system.states), pricing=to_oracle_pricing(pricing), max_size=max_size
    )


def classical(system: TransitionSystem) -> oracles.ClassicalPreorders:
    """The classical preorders on all states of `system`."""
    return oracles.ClassicalPreorders(to_triples(system), range(system.states))
