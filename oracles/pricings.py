"""Pricings as plain values, which is how the denotation oracle takes them."""

from collections.abc import Sequence
from functools import reduce
from typing import Protocol, TypeAlias

import attrs

from oracles.formulas import Formula, Kind, fold, require_strong
from oracles.prices import Vector

Priced: TypeAlias = tuple[Kind, Vector]


class Pricing(Protocol):
    """Computes a formula's vector from the kinds and vectors of its parts.

    The first `reported` entries of a vector are the price; the others are helper measures.
    If prices depend on labels, a further method `labelled(label, body)` takes the place of `observation`.
    """

    @property
    def reported(self) -> int:
        """How many leading entries of a vector are the price."""

    def observation(self, body: Priced, /) -> Vector:
        """The vector of `<a>body`, for any label."""

    def negation(self, body: Priced, /) -> Vector:
        """The vector of `!body`."""

    def conjunction(self, parts: Sequence[Priced], /) -> Vector:
        """The vector of a conjunction of distinct formulas, in any order. `T` has no parts."""

    def standalone(self, priced: Priced, /) -> Vector:
        """The vector of a formula that is part of no other."""


@attrs.frozen
class PaperPricing:
    """The paper's pricing. It needs no helper measure."""

    @property
    def reported(self) -> int:
        """All six entries are the price."""
        return 6

    def observation(self, body: Priced, /) -> Vector:
        """One observation more than the body has on its own."""
        depth, *rest = self.standalone(body)
        return (depth + 1, *rest)

    def negation(self, body: Priced, /) -> Vector:
        """One negation more, and all observations are now negated."""
        depth, nesting, deep, positive, negations, negated = body[1]
        return (depth, nesting, deep, positive, negations + 1, max(negated, depth))

    def conjunction(self, parts: Sequence[Priced], /) -> Vector:
        """One conjunction more, unless this is `T`, and at least its own branches."""
        nothing: Vector = (0,) * 8
        return reduce(self.tally, parts, nothing)[2:]

    def standalone(self, priced: Priced, /) -> Vector:
        """A negation stands in an implicit conjunction."""
        return self.conjunction([priced]) if priced[0] == "negation" else priced[1]

    def tally(self, so_far: Vector, part: Priced, /) -> Vector:
        """Add a conjunct to a tally: the counts of deep and of positive branches, then the price so far."""
        own_deep, own_positive, depth, nesting, deep, positive, negations, negated = so_far or (0,) * 8
        kind, vector = part
        if kind != "negation":
            own_positive += 1
            # Only <a>T has one observation and no conjunction, not even an implicit one.
            own_deep += not (kind == "observation" and vector[0] == 1 and vector[1] == 0)
        return (
            own_deep,
            own_positive,
            max(depth, vector[0]),
            max(nesting, vector[1] + 1),
            max(deep, vector[2], own_deep),
            max(positive, vector[3], own_positive),
            max(negations, vector[4]),
            max(negated, vector[5]),
        )


PAPER = PaperPricing()


def vector_of(pricing: Pricing, kind: Kind, parts: Sequence[Priced], label: str = "") -> Vector:
    """The vector of a formula of this kind with these parts and, for an observation, this label."""
    if kind == "observation" and hasattr(pricing, "labelled"):
        return tuple(pricing.labelled(label, parts[0]))
    if kind == "conjunction":
        return tuple(pricing.conjunction(parts))
    return tuple(pricing.observation(parts[0]) if kind == "observation" else pricing.negation(parts[0]))


def reported_price(pricing: Pricing, priced: Priced) -> Vector:
    """The standalone price, without helper measures."""
    return tuple(pricing.standalone(priced)[: pricing.reported])


def price_under(pricing: Pricing, formula: Formula) -> Vector:
    """The standalone price of a formula under any pricing."""

    def priced(node: Formula, parts: list[Priced]) -> Priced:
        return node.kind, vector_of(pricing, node.kind, parts, node.label)

    return reported_price(pricing, fold(require_strong(formula), priced))
