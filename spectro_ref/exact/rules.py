"""A pricing as the search uses it, and the watch over the one law that the search assumes of it.

The law: leaving out a part, or putting an observation of no greater measure in the place of a part's,
never raises the measure of `⟨a⟩⋀parts`, nor the price of `⋀parts`.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations_with_replacement, pairwise, permutations
from typing import TypeAlias

from spectro_ref.model import Kind, Price, Watch, format_price, minimal, within
from spectro_ref.pricing import Priced, Pricing

#: A conjunct as the rules see it: whether it is negated, and the measure of its observation.
Part: TypeAlias = tuple[bool, Price]
#: Sorted. No parts stand for `T`, and a single one for itself.
Parts: TypeAlias = tuple[Part, ...]
#: The action that is observed before the parts, or `None` if they are the whole formula.
Head: TypeAlias = str | None

SIGNS = (True, False)

# How far the trial before a search goes: the measures compared pairwise, and the depth and width reached.
_SAMPLES = 40
_REACH = 24
# A measure is compared with the nearest ones among this many that were met last.
_RECENT = 64


class Rules:
    """The measures of formulas over `actions`. Unless `proved`, every use of a rule also tests the law."""

    def __init__(self, pricing: Pricing, actions: Iterable[str], watch: Watch, *, proved: bool) -> None:
        self.pricing = pricing
        self._proved = proved
        self._measures: dict[tuple[Head, Parts], Price] = {}
        self._tested: dict[tuple[Head, Parts], Price] = {}
        self._neighbours: dict[Price, tuple[Price, ...]] = {}
        #: One head for all actions, unless the pricing tells them apart.
        self.heads = tuple(dict.fromkeys(map(self.head, actions))) or ("",)
        #: The least measures of `⟨a⟩T`. By the law, every observation has one of them below its own.
        self.leaves = minimal(self._apply(head, ()) for head in self.heads)
        #: How the law was seen to fail. From then on, a search that finds nothing proves nothing.
        self.breach: str | None = None
        if not proved:
            # Of many actions that begin alike, one is tried.
            probes = [(), *(((sign, self.leaves[0]),) for sign in SIGNS)]
            kinds = {tuple(self._apply(head, parts) for parts in probes): head for head in self.heads}
            for head in kinds.values():
                watch.check()
                self.breach = self.breach or _trial(pricing, head, self.leaves[0])

    def head(self, action: str) -> str:
        """What the pricing sees of an action."""
        return action if self.pricing.sees_actions else ""

    def measure(self, head: Head, parts: Parts) -> Price:
        """The measure of `⟨head⟩⋀parts`; without a head, the price of `⋀parts`."""
        measure = self._tested.get((head, parts))
        if measure is None:
            measure = self._tested[head, parts] = self._apply(head, parts)
            if not self._proved and self.breach is None:
                self.breach = next(self._breaches(head, parts), None)
        return measure

    def _apply(self, head: Head, parts: Parts) -> Price:
        if (head, parts) not in self._measures:
            self._measures[head, parts] = _measure(self.pricing, head, parts)
        return self._measures[head, parts]

    def _breaches(self, head: Head, parts: Parts) -> Iterator[str]:
        """Try the law on the lists that differ from `parts` in one place."""
        for part in dict.fromkeys(parts):
            index, (negated, measure) = parts.index(part), part
            rest = parts[:index] + parts[index + 1 :]
            pairs = [(rest, parts)]
            for other in self._nearest(measure):
                changed = tuple(sorted((*rest, (negated, other))))
                pairs.append((changed, parts) if within(other, measure) else (parts, changed))
            for less, more in pairs:
                if not within(self._apply(head, less), self._apply(head, more)):
                    yield _described(self.pricing, head, less, more)

    def _nearest(self, measure: Price) -> tuple[Price, ...]:
        if measure not in self._neighbours:
            known = [*self.leaves, *list(self._neighbours)[-_RECENT:]]
            known = sorted((other for other in known if other != measure), key=sum)
            below = [other for other in known if within(other, measure)]
            above = [other for other in known if within(measure, other)]
            self._neighbours[measure] = (*below[-1:], *above[:1])
        return self._neighbours[measure]


def _measure(pricing: Pricing, head: Head, parts: Parts) -> Price:
    conjuncts = []
    for negated, measure in parts:
        observation = Priced(Kind.OBSERVATION, measure)
        conjuncts.append(pricing.compose(Kind.NEGATION, [observation]) if negated else observation)
    body = conjuncts[0] if len(conjuncts) == 1 else pricing.compose(Kind.CONJUNCTION, conjuncts)
    return pricing.reported(body) if head is None else pricing.compose(Kind.OBSERVATION, [body], head).measure


@lru_cache(maxsize=256)
def _trial(pricing: Pricing, head: str, leaf: Price) -> str | None:
    """A breach among small, deep or wide formulas. The search itself never builds what it takes for dear."""
    siblings: list[Parts] = [(), ((False, leaf),), ((True, leaf),)]

    def around(measure: Price) -> list[Parts]:
        return [tuple(sorted(((negated, measure), *rest))) for rest in siblings for negated in SIGNS]

    small = list(dict.fromkeys([leaf, _measure(pricing, head, ())]))
    for measure in small:
        if len(small) < _SAMPLES:
            small += {_measure(pricing, head, parts) for parts in around(measure)}.difference(small)
    pairs = [((), parts) for measure in small for parts in around(measure)[:2]]
    for measure in small:
        pairs += [(parts[:i] + parts[i + 1 :], parts) for parts in around(measure)[2:] for i in (0, 1)]
    towers = []
    for shape in range(len(around(leaf))):
        lower = leaf
        for _ in range(_REACH):
            upper = _measure(pricing, head, around(lower)[shape])
            towers += [(lower, upper), (leaf, upper)]
            lower = upper
    for less, more in (*permutations(small, 2), *towers):
        if within(less, more):
            pairs += zip(around(less), around(more), strict=True)
    for first, second in combinations_with_replacement([(sign, m) for m in small[:2] for sign in SIGNS], 2):
        rows = [tuple(sorted((first, *[second] * width))) for width in range(_REACH)]
        pairs += pairwise(rows)
    return _first_breach(pricing, (None, head), pairs)


def _first_breach(
    pricing: Pricing, heads: Sequence[Head], pairs: Iterable[tuple[Parts, Parts]]
) -> str | None:
    measure = lru_cache(maxsize=None)(lambda head, parts: _measure(pricing, head, parts))
    for less, more in pairs:
        for head in heads:
            if not within(measure(head, less), measure(head, more)):
                return _described(pricing, head, less, more)
    return None


def _described(pricing: Pricing, head: Head, less: Parts, more: Parts) -> str:
    """Observations are shown by their measures."""

    def shown(parts: Parts) -> str:
        listed = ",".join("¬" * negated + format_price(measure) for negated, measure in parts)
        body = listed if len(parts) == 1 else f"⋀{{{listed}}}" if parts else "T"
        return body if head is None else f"⟨{head or 'a'}⟩{body}"

    names = (*pricing.dimensions, *pricing.helpers)
    values = zip(names, _measure(pricing, head, less), _measure(pricing, head, more), strict=False)
    risen = next(name for name, lesser, greater in values if lesser > greater)
    return f"{shown(less)} has more {risen!r} than {shown(more)}"
