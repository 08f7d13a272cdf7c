"""Budgets against the grammars of the observation languages (section 2.3), and budgets from them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress

from more_itertools import unique_everseen

import oracles
from oracles.notions import split_notion
from spectro_ref.lab.results import Exhibit, Finding, Proposal
from spectro_ref.lab.shapes import FEWEST_NODES, Shape, Shapes
from spectro_ref.model import INF, Budget, InputError, Watch, format_price, join, within
from spectro_ref.pricing import Pricing
from spectro_ref.verification.bridge import to_oracle_formula

_FAMILY_MEMBERS = ("3-nested-simulation", "2-step-bisimulation")

# Whatever is unbounded in a language of the spectrum can grow by one for this many nodes. The dearest
# is a level of conjunction in a failure trace, `⋀{¬⟨a⟩T, ⟨b⟩…}`.
_GROWTH = 5


def has_definition(notion: str) -> bool:
    """Whether the oracles know a grammar and a classical preorder of this name."""
    try:
        split_notion(notion)
    except ValueError:
        return False
    return True


def defined_budgets(pricing: Pricing, own: Collection[str]) -> dict[str, Budget]:
    """The budgets that the oracles or `own` define, with a member of each family that the pricing knows."""
    budgets = {n: budget for n, budget in pricing.budgets.items() if has_definition(n) or n in own}
    for notion in _FAMILY_MEMBERS:
        with suppress(InputError):
            budgets[notion] = pricing.budget(notion)
    return budgets


class Languages:
    """For each notion and each price, the smallest formula of that price inside its grammar and outside."""

    def __init__(self, pricing: Pricing, shapes: Shapes, watch: Watch) -> None:
        self._pricing = pricing
        self._max_size = shapes[-1].size
        own = pricing.grammars
        self._shown = tuple(
            unique_everseen([*oracles.NOTIONS, *filter(has_definition, pricing.budgets), *own])
        )
        further = [n for n in defined_budgets(pricing, ()) if n not in oracles.NOTIONS]
        notions = list(unique_everseen([*oracles.NOTIONS, *further, *own]))
        sides: dict[tuple[str, bool], list[Shape]] = {
            (n, side): [] for n in notions for side in (True, False)
        }
        seen = set()
        for count, shape in enumerate(shapes):
            if count % 256 == 0:
                watch.report(f"parsing formulas: {count:,} of {len(shapes):,}")
            formula = to_oracle_formula(shape.formula)
            inside = {*oracles.languages(formula), *(n for n in further if oracles.in_language(formula, n))}
            inside = inside.difference(own).union(n for n in own if own[n](shape.formula))
            for notion in notions:
                if (key := (notion, notion in inside, shape.price)) not in seen:
                    seen.add(key)
                    sides[notion, notion in inside].append(shape)
        self._sides = sides

    def mismatches(self, budgets: Mapping[str, Budget]) -> list[Finding]:
        """For each budget that differs from its grammar, a smallest formula on which it does."""
        findings = []
        for notion, budget in budgets.items():
            name = f"the budget {format_price(budget)} of {notion}"
            wrong = [
                (
                    shape,
                    f"{name} {'refuses a formula of' if inside else 'admits a formula outside'} its grammar",
                )
                for inside in (True, False)
                for shape in self._sides[notion, inside]
                if within(shape.price, budget) != inside
            ]
            if wrong:
                shape, summary = min(wrong, key=lambda entry: entry[0].size)
                proposed = self._proposal(notion).budget
                advice = "no budget fits" if proposed is None else f"try {format_price(proposed)}"
                exhibit = Exhibit.of("formula", shape.formula, self._pricing)
                findings.append(
                    Finding(f"{summary}; {advice}", (exhibit,), smallest=True, basis=FEWEST_NODES)
                )
        return findings

    def proposals(self) -> tuple[Proposal, ...]:
        """For the spectrum's notions and the pricing's own: the least budget that covers each grammar."""
        return tuple(map(self._proposal, self._shown))

    def _proposal(self, notion: str) -> Proposal:
        members, outsiders = self._sides[notion, True], self._sides[notion, False]
        if not members:
            return Proposal(notion, None, Finding(f"the grammar of {notion} has no formula up to the bound"))
        least = join(*(shape.price for shape in members))
        if intruder := first_within(outsiders, least):
            exhibits = [Exhibit.of("outside", intruder.formula, self._pricing)]
            exhibits += [
                Exhibit.of("inside", shape.formula, self._pricing) for shape in cover(intruder.price, members)
            ]
            summary = f"every budget that covers the grammar of {notion} admits a formula outside it"
            return Proposal(notion, None, Finding(summary, tuple(exhibits)))
        earlier = join(
            members[0].price, *(shape.price for shape in members if shape.size <= self._max_size - _GROWTH)
        )
        budget: Budget = least
        for index in range(len(least)):
            raised = (*budget[:index], INF, *budget[index + 1 :])
            if earlier[index] < least[index] and not first_within(outsiders, raised):
                budget = raised
        return Proposal(notion, budget)


def first_within(shapes: Iterable[Shape], budget: Budget) -> Shape | None:
    """The first of `shapes` that `budget` admits."""
    return next((shape for shape in shapes if within(shape.price, budget)), None)


def cover(price: Sequence[int], members: Sequence[Shape]) -> list[Shape]:
    """A few of `members` that between them reach `price` in every dimension."""
    chosen = list(
        unique_everseen(
            next(shape for shape in members if shape.price[index] >= value)
            for index, value in enumerate(price)
        )
    )
    for shape in chosen[:]:
        rest = [other for other in chosen if other is not shape]
        if rest and within(price, join(*(other.price for other in rest))):
            chosen = rest
    return chosen
