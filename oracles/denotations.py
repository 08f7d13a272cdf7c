"""Exact minimal prices, read off a table from sets of states to the prices of formulas that denote them."""

from collections.abc import Iterable
from typing import Literal, TypeAlias, get_args

from oracles.bounded_table import enumerate_table
from oracles.formulas import Formula, flatten
from oracles.prices import Vector, minimal
from oracles.pricings import PAPER, PaperPricing, Pricing, reported_price
from oracles.saturation import Tally, saturate
from oracles.state_sets import Recipe, StateSets
from oracles.systems import OracleLimitError, Steps, Transition, reachable
from oracles.weak_saturation import saturate_weakly

KindQuery: TypeAlias = Literal["any", "observation", "negation"]


class Denotations:
    """The minimal prices of normal formulas for every `(p, qs)` of one small system.

    `states` and `labels` add states and labels that occur in no triple. With `weak`, the formulas are
    those of the weak fragment, of every size, and the prices are their nine-part ones.

    Without `max_size`, formulas of every size count, and the pricing must be monotone:

    1. Replacing a part by one of the same kind with no greater vector never raises a vector, and
       neither does it raise `standalone`.
    2. Leaving out a conjunct never raises a vector. If one conjunct is left, it replaces the
       conjunction, and that raises neither `standalone` nor the vector of an observation above it.

    With `max_size`, only formulas of at most that many nodes count, and nothing is assumed.

    `tally(so_far, part)` only saves time. It sums up conjuncts one by one, in any order, starting from
    `()`. Whatever parts are added to both, conjuncts with no greater tally must keep no greater a tally
    and make a conjunction with no greater vector. The paper's pricing brings its own.

    `OracleLimitError` is raised beyond `max_states` states, `max_entries` entries or, without
    `max_size`, `max_steps` comparisons and combinations of entries.
    """

    def __init__(
        self,
        transitions: Iterable[Transition],
        states: Iterable[int] = (),
        *,
        pricing: Pricing = PAPER,
        max_size: int | None = None,
        labels: Iterable[str] = (),
        tally: Tally | None = None,
        max_states: int = 12,
        max_entries: int = 200_000,
        max_steps: int = 20_000_000,
        weak: bool = False,
    ) -> None:
        self._steps = Steps(transitions, states)
        if max_size is not None and max_size < 1:
            raise ValueError(f"max_size must be at least 1, not {max_size}")
        if weak and (pricing is not PAPER or max_size is not None or tally is not None):
            raise ValueError("the weak table takes no pricing, max_size or tally")
        if len(self._steps.states) > max_states:
            raise OracleLimitError(
                f"{len(self._steps.states)} states are more than the limit of {max_states}"
            )
        self._max_size = max_size
        self._sets = StateSets(self._steps, labels)
        self._kinds = ("any",) if weak else get_args(KindQuery)
        if weak:
            table = saturate_weakly(self._sets, max_entries, max_steps)
        elif max_size is not None:
            table = enumerate_table(self._sets, pricing, max_size, max_entries)
        else:
            # Not isinstance: a subclass may price differently.
            tally = tally or (PAPER.tally if type(pricing) is PaperPricing else None)
            table = saturate(self._sets, pricing, tally, max_entries, max_steps)
        self._rows = [
            (priced[0], priced[1] if weak else reported_price(pricing, priced), row)
            for priced, row in table.items()
        ]

    @property
    def max_size(self) -> int | None:
        """The size up to which the answers hold, or None if they hold for all sizes."""
        return self._max_size

    def minimal_prices(self, p: int, qs: Iterable[int], kind: KindQuery = "any") -> tuple[Vector, ...]:
        """The minimal standalone prices of formulas true of `p` and false of all of `qs`, sorted."""
        return minimal(self._distinguishing(p, qs, kind))

    def witnesses(self, p: int, qs: Iterable[int], kind: KindQuery = "any") -> dict[Vector, Formula]:
        """A formula for each of `minimal_prices`, in the same order."""
        found = self._distinguishing(p, qs, kind)
        return {cost: flatten(found[cost].formula()) for cost in minimal(found)}

    def _distinguishing(self, p: int, qs: Iterable[int], kind: KindQuery) -> dict[Vector, Recipe]:
        if kind not in self._kinds:
            raise ValueError(f"unknown kind {kind!r}; choose from {', '.join(self._kinds)}")
        others = tuple(qs)
        self._steps.require([p, *others])
        inside, outside = self._sets.mask([p]), self._sets.mask(others)
        found: dict[Vector, Recipe] = {}
        for row_kind, cost, row in self._rows:
            if kind in ("any", row_kind):
                for states in row:
                    if states & inside and not states & outside:
                        found.setdefault(cost, row[states])
                        break
        return found


def minimal_prices(
    transitions: Iterable[Transition],
    p: int,
    qs: Iterable[int],
    *,
    pricing: Pricing = PAPER,
    weak: bool = False,
) -> tuple[Vector, ...]:
    """The minimal prices that tell `p` from all of `qs`. Only the states that these reach count."""
    triples, others = tuple(transitions), tuple(qs)
    roots, labels = [p, *others], [label for _, label, _ in triples]
    table = Denotations(reachable(triples, roots), roots, pricing=pricing, labels=labels, weak=weak)
    return table.minimal_prices(p, others)
