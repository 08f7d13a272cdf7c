"""The cheapest formulas of the weak fragment for every set of states, with no bound on their size.

There is a table for each sort of phrase in the grammar of `oracles.weak_prices`, from sets of states to
the minimal prices of phrases that denote them. The tables start with `T` and are closed under the
productions. No production gets dearer when a part gets cheaper, so a phrase is dropped if one of its sort
has the same denotation and no greater price. No production is cheaper than a part, so phrases that are
admitted cheapest first are never dropped later.

Conjunctions grow a conjunct at a time, as *bundles*. A stable bundle charges every positive conjunct as
secondary, and takes one more that it does not charge so when it becomes a conjunction. That overstates no
minimal price, because the deepest conjunct is among the choices for the last.

Prices are written in unary, as bits: bit `9 * n + d` says that entry d exceeds n. So `|` is the least
upper bound, and a price that is below another is also the smaller number.
"""

import heapq
from collections import defaultdict
from enum import IntEnum, auto
from typing import TypeAlias

from oracles.formulas import Kind
from oracles.prices import Vector
from oracles.state_sets import Recipe, StateSets, Table
from oracles.systems import TAU, OracleLimitError
from oracles.weak_prices import (
    BRANCHING,
    DEPTH,
    DIMENSIONS,
    IMMEDIATE,
    NEGATIONS,
    NEGATIVE_DEPTH,
    POSITIVE_DEPTH,
    SECONDARY_DEPTH,
    STABLE,
    UNSTABLE,
)

_MAX_PRICE = 64
_ROW = len(DIMENSIONS)
_COLUMNS = [sum(1 << _ROW * n + d for n in range(_MAX_PRICE)) for d in DIMENSIONS]
_TRUE = Recipe("conjunction", "", ())
_STABILITY_TEST = Recipe("negation", "", (Recipe("observation", TAU, (_TRUE,)),))


class _Sort(IntEnum):
    FORMULA = auto()  # φ
    DELAYED = auto()  # ⟨ε⟩χ
    STEP = auto()  # ⟨a⟩φ or (τ)φ, as the observation of a branching conjunction
    CONJUNCT = auto()  # ψ
    SECONDARY = auto()  # ψ, as a conjunct of a stable bundle
    BUNDLE = auto()  # ψ…
    STABLE_BUNDLE = auto()  # ¬⟨τ⟩T, ψ…
    BRANCHING_PARTS = auto()  # a bundle and a step
    STABLE_PARTS = auto()  # a stable bundle, and at most one more conjunct


# Two sorts that stand side by side in a conjunction, and the sort that they make.
_SIDE_BY_SIDE = [
    (_Sort.BUNDLE, _Sort.CONJUNCT, _Sort.BUNDLE),
    (_Sort.BUNDLE, _Sort.STEP, _Sort.BRANCHING_PARTS),
    (_Sort.STABLE_BUNDLE, _Sort.SECONDARY, _Sort.STABLE_BUNDLE),
    (_Sort.STABLE_BUNDLE, _Sort.CONJUNCT, _Sort.STABLE_PARTS),
]
_PARTNERS = {
    sort: [(b if a == sort else a, made) for a, b, made in _SIDE_BY_SIDE if sort in (a, b)] for sort in _Sort
}
# How to make a phrase: an operator over phrases, or a phrase that is there already.
_Plan: TypeAlias = tuple[Kind, str, tuple[Recipe, ...]] | Recipe


def saturate_weakly(sets: StateSets, max_entries: int, max_steps: int) -> Table:
    """The table of the formulas φ, which are not yet flattened. Its vectors are their prices."""
    table: Table = {}
    for states, front in _Saturation(sets).run(max_entries, max_steps).items():
        for price, recipe in front.items():
            table.setdefault((recipe.kind, _vector(price)), {})[states] = recipe
    return table


class _Saturation:
    def __init__(self, sets: StateSets) -> None:
        self.sets = sets
        self.visible = [label for label in sets.labels if label != TAU]
        self.admitted: dict[_Sort, dict[int, dict[int, Recipe]]] = {sort: {} for sort in _Sort}
        # The offers that no other offer beats, admitted or not: by sort, denotation and price.
        self.offers: dict[_Sort, defaultdict[int, dict[int, _Plan]]] = {s: defaultdict(dict) for s in _Sort}
        self.queue: list[tuple[int, _Sort, int]] = []
        self.steps = 0

    def run(self, max_entries: int, max_steps: int) -> dict[int, dict[int, Recipe]]:
        self.offer(_Sort.FORMULA, self.sets.everything, 0, _TRUE)
        self.offer(_Sort.STABLE_BUNDLE, self.sets.stable, _one_more(0, NEGATIONS), _STABILITY_TEST)
        entries = 0
        while self.queue:
            price, sort, states = heapq.heappop(self.queue)
            if (plan := self.offers[sort][states].get(price)) is None:
                continue
            entries += 1
            if entries > max_entries:
                raise OracleLimitError(f"the table of denotations needs more than {max_entries} entries")
            if self.steps > max_steps:
                raise OracleLimitError(f"the table of denotations needs more than {max_steps} steps")
            if price >> _ROW * _MAX_PRICE:
                raise OracleLimitError(f"the table of denotations needs a price entry above {_MAX_PRICE}")
            phrase = plan if isinstance(plan, Recipe) else Recipe(*plan)
            self.admitted[sort].setdefault(states, {})[price] = phrase
            self.build_on(sort, states, price, phrase)
            self.conjoin(sort, states, price, phrase)
        return self.admitted[_Sort.FORMULA]

    def offer(self, sort: _Sort, states: int, price: int, plan: _Plan) -> None:
        """Queue a phrase, unless it is beaten. One that is true nowhere is of no more use than `T`."""
        front = self.offers[sort][states]
        for other in front:
            if other | price == price:
                return
        if states:
            for other in [other for other in front if other | price == other]:
                del front[other]
            front[price] = plan
            heapq.heappush(self.queue, (price, sort, states))

    def offer_delayed(self, states: int, price: int, chi: Recipe) -> None:
        self.offer(_Sort.DELAYED, self.sets.delayed(states), price, ("delay", "", (chi,)))

    def build_on(self, sort: _Sort, states: int, price: int, phrase: Recipe) -> None:
        """Apply each production that has `phrase` as its only part."""
        sets, offer = self.sets, self.offer
        match sort:
            case _Sort.FORMULA:
                deeper = _one_more(price, DEPTH)
                positive = _depth_as(deeper, POSITIVE_DEPTH)
                for label in self.visible:
                    before, observation = sets.before(label, states), Recipe("observation", label, (phrase,))
                    self.offer_delayed(before, deeper, observation)
                    offer(_Sort.STEP, before, positive, observation)
                offer(_Sort.STEP, states | sets.before(TAU, states), positive, ("soft_step", "", (phrase,)))
            case _Sort.DELAYED:
                offer(_Sort.FORMULA, states, price, phrase)
                positive = _depth_as(price, POSITIVE_DEPTH)
                offer(_Sort.CONJUNCT, states, positive, phrase)
                offer(_Sort.SECONDARY, states & sets.stable, _depth_as(positive, SECONDARY_DEPTH), phrase)
                negative = _depth_as(_one_more(price, NEGATIONS), NEGATIVE_DEPTH)
                negation = Recipe("negation", "", (phrase,))
                offer(_Sort.CONJUNCT, sets.everything & ~states, negative, negation)
                offer(_Sort.SECONDARY, sets.stable & ~states, negative, negation)
            case _Sort.CONJUNCT:
                # No bundle is empty: a branching conjunction of a step alone has a cheaper equal.
                offer(_Sort.BUNDLE, states, price, phrase)
            case _Sort.BUNDLE:
                unstable = _one_more(price, UNSTABLE)
                self.offer_delayed(states, unstable, phrase)
                offer(_Sort.FORMULA, states, _one_more(unstable, IMMEDIATE), phrase)
            case _Sort.STABLE_BUNDLE:
                offer(_Sort.STABLE_PARTS, states, price, phrase)
            case _Sort.STABLE_PARTS:
                self.offer_delayed(states, _one_more(price, STABLE), phrase)
            case _Sort.BRANCHING_PARTS:
                self.offer_delayed(states, _one_more(_one_more(price, UNSTABLE), BRANCHING), phrase)

    def conjoin(self, sort: _Sort, states: int, price: int, phrase: Recipe) -> None:
        """Put `phrase` beside each admitted phrase that can share a conjunction with it."""
        for partner, made in _PARTNERS[sort]:
            for others, front in self.admitted[partner].items():
                self.steps += len(front)
                if both := states & others:
                    for other_price, other in front.items():
                        self.offer(made, both, price | other_price, ("conjunction", "", (phrase, other)))


def _one_more(price: int, dimension: int) -> int:
    return price | (price & _COLUMNS[dimension]) << _ROW | 1 << dimension


def _depth_as(price: int, dimension: int) -> int:
    """Raise `dimension` to at least the depth."""
    return price | (price & _COLUMNS[DEPTH]) << dimension - DEPTH


def _vector(price: int) -> Vector:
    return tuple((price & column).bit_count() for column in _COLUMNS)
