"""The cheapest normal formulas for every set of states, with no bound on their size.

The table starts with `T` and is closed under observation, negation and conjunction. A formula is
dropped when one of the same kind, with the same denotation and no greater vector, is there already.
Vectors of natural numbers have no infinite sequence in which none is above an earlier one, so this ends.

Conjunctions grow a part at a time, as *bundles*. Their price alone does not say which of two bundles
is better once more parts follow, so bundles are compared by their parts, or by a tally of them.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import count
from operator import le
from typing import TypeAlias

import attrs

from oracles.formulas import Kind
from oracles.prices import Vector
from oracles.pricings import Priced, Pricing, vector_of
from oracles.state_sets import Recipe, StateSets, Table
from oracles.systems import OracleLimitError

# From the tally of some conjuncts (at first the empty tuple) and one more, the tally of them all.
Tally: TypeAlias = Callable[[Vector, Priced], Vector]
_Parts: TypeAlias = tuple[Recipe, ...]


def saturate(
    sets: StateSets, pricing: Pricing, tally: Tally | None, max_entries: int, max_steps: int
) -> Table:
    """The saturated table. `Denotations` states what this assumes of `pricing` and `tally`."""
    return _Saturation(sets, pricing, tally).run(max_entries, max_steps)


@attrs.frozen(eq=False)
class _Bundle:
    """The prices of some conjuncts. If there is a tally, these stand for all with the same tally."""

    parts: tuple[Priced, ...]
    tally: Vector


class _Saturation:
    """Offers wait in batches of equal price. Cheap ones go first, which saves work but decides nothing."""

    def __init__(self, sets: StateSets, pricing: Pricing, tally: Tally | None) -> None:
        self.sets, self.pricing, self.tally = sets, pricing, tally
        self.formula_offers: Table = {}
        self.formulas: Table = {}
        self.formulas_denoting: defaultdict[int, list[Priced]] = defaultdict(list)
        self.bundle_offers: dict[_Bundle, dict[int, _Parts]] = {}
        self.bundles: dict[_Bundle, dict[int, _Parts]] = {}
        self.bundles_denoting: defaultdict[int, list[_Bundle]] = defaultdict(list)
        self.bundle_named: dict[object, _Bundle] = {}
        self.queue: list[tuple[Vector, int, Priced | _Bundle]] = []
        self.tickets = count()
        self.steps = 0  # Pairs of entries compared or combined, at most.

    def run(self, max_entries: int, max_steps: int) -> Table:
        self.offer_formulas("conjunction", [], [(self.sets.everything, "", ())])
        entries = 0
        while self.queue:
            _, _, batch = heapq.heappop(self.queue)
            entries += self.admit_bundles(batch) if isinstance(batch, _Bundle) else self.admit_formulas(batch)
            if entries > max_entries:
                raise OracleLimitError(f"the table of denotations needs more than {max_entries} entries")
            if self.steps > max_steps:
                raise OracleLimitError(f"the table of denotations needs more than {max_steps} steps")
        return self.formulas

    def offer_formulas(
        self,
        kind: Kind,
        parts: Sequence[Priced],
        offers: Iterable[tuple[int, str, _Parts]],
        priced_as: str = "",
    ) -> None:
        priced = kind, vector_of(self.pricing, kind, parts, priced_as)
        if priced not in self.formula_offers:
            self.formula_offers[priced] = {}
            heapq.heappush(self.queue, ((sum(priced[1]),), next(self.tickets), priced))
        waiting = self.formula_offers[priced]
        for states, label, recipes in offers:
            if states not in waiting:
                waiting[states] = Recipe(kind, label, recipes)

    def admit_formulas(self, priced: Priced) -> int:
        """Keep the offers that nothing beats, and offer all that can be built on them."""
        offers = self.formula_offers.pop(priced)
        self.steps += sum(len(self.formulas_denoting[states]) for states in offers)
        new = {
            states: recipe
            for states, recipe in offers.items()
            if not any(_no_dearer(other, priced) for other in self.formulas_denoting[states])
        }
        if not new:
            return 0
        self.formulas.setdefault(priced, {}).update(new)
        for states in new:
            self.formulas_denoting[states].append(priced)

        sets = self.sets
        alike = {a: [a] for a in sets.labels} if hasattr(self.pricing, "labelled") else {"": sets.labels}
        for priced_as, labels in alike.items():
            observed = ((sets.before(a, s), a, (f,)) for s, f in new.items() for a in labels)
            self.offer_formulas("observation", [priced], observed, priced_as)
        if priced[0] == "observation":
            negated = ((sets.everything ^ s, "", (f,)) for s, f in new.items())
            self.offer_formulas("negation", [priced], negated)
        if priced[0] != "conjunction":
            self.offers_to_extend(_Bundle((), ()), priced).update({s: (f,) for s, f in new.items()})
            self.offer_bundles(self.bundles, {priced: new})
        return len(new)

    def offer_bundles(self, bundles: dict[_Bundle, dict[int, _Parts]], formulas: Table) -> None:
        """Offer each of `bundles` with each observation or negation of `formulas` added."""
        conjuncts = [(priced, row.items()) for priced, row in formulas.items() if priced[0] != "conjunction"]
        self.steps += sum(map(len, bundles.values())) * sum(len(additions) for _, additions in conjuncts)
        for bundle, starts in bundles.items():
            for priced, additions in conjuncts:
                waiting = None
                for s, parts in starts.items():
                    for t, part in additions:
                        # If one side denotes a subset of the other, that side alone does as well.
                        if s != s & t != t:
                            waiting = waiting or self.offers_to_extend(bundle, priced)
                            if s & t not in waiting:
                                waiting[s & t] = (*parts, part)

    def offers_to_extend(self, bundle: _Bundle, priced: Priced) -> dict[int, _Parts]:
        """The waiting batch for `bundle` with one more part."""
        tally = self.tally(bundle.tally, priced) if self.tally else ()
        # A lone part is no conjunction yet, so it never stands for one.
        name = (not bundle.parts, tally) if self.tally else tuple(sorted((*bundle.parts, priced)))
        longer = self.bundle_named.get(name)
        if longer is None:
            longer = self.bundle_named[name] = _Bundle(tuple(sorted((*bundle.parts, priced))), tally)
        if longer not in self.bundle_offers:
            self.bundle_offers[longer] = {}
            spent = sum(tally) if self.tally else sum(sum(vector) for _, vector in longer.parts)
            rank = (sum(self.pricing.conjunction(longer.parts)), spent, len(longer.parts))
            heapq.heappush(self.queue, (rank, next(self.tickets), longer))
        return self.bundle_offers[longer]

    def admit_bundles(self, bundle: _Bundle) -> int:
        """Keep the offers that nothing beats, and offer them as conjunctions and with more parts."""
        new = {}
        for states, parts in self.bundle_offers.pop(bundle).items():
            self.steps += len(self.bundles_denoting[states])
            for other in self.bundles_denoting[states]:
                if all(map(le, other.tally, bundle.tally)) if self.tally else _embeds(other, bundle):
                    break
            else:
                new[states] = parts
                self.bundles_denoting[states].append(bundle)
        if new:
            self.bundles.setdefault(bundle, {}).update(new)
            if len(bundle.parts) > 1:
                self.offer_formulas("conjunction", bundle.parts, ((s, "", parts) for s, parts in new.items()))
            self.offer_bundles({bundle: new}, self.formulas)
        return len(new)


def _no_dearer(left: Priced, right: Priced) -> bool:
    return left[0] == right[0] and all(map(le, left[1], right[1]))


def _embeds(left: _Bundle, right: _Bundle) -> bool:
    """Match each left part with a right one of its own that is no cheaper. A miss only keeps more bundles."""
    unmatched = list(right.parts)
    for part in reversed(left.parts):
        for other in unmatched:
            if _no_dearer(part, other):
                unmatched.remove(other)
                break
        else:
            return False
    return True
