"""Seeded pairs of 30 to 2,000 states. They are beyond the oracles, and only a certificate judges them."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import pairwise
from random import Random

from attrs import frozen

from spectro_ref.cases.case import Case
from spectro_ref.cases.close import close_pair, seeded
from spectro_ref.cases.large import KINDS, Variant, large_pair
from spectro_ref.model import Transition, TransitionSystem


@frozen
class Family:
    """Pairs that are large in one respect. `make` takes a size, and whether `tau` is silent."""

    make: Callable[[Random, int, bool], Case]
    #: The sizes for each spectrum. Weak prices are many more, so those are smaller.
    strong: tuple[int, ...]
    weak: tuple[int, ...]

    def case(self, rng: Random, turn: int, weak: bool) -> Case:
        """A pair of the size whose turn it is, smallest first."""
        sizes = self.weak if weak else self.strong
        return self.make(rng, sizes[turn % len(sizes)], weak)


def _of_kind(kind: str, rng: Random, size: int, silent: bool) -> Case:
    # The quotient answers for equivalent sides, and nothing is searched.
    variants = [variant for variant in KINDS[kind].variants if variant is not Variant.EQUAL]
    return large_pair(rng, kind, size, variants[-1] if rng.random() < 0.7 else variants[0])


def _labels(rng: Random, size: int, silent: bool) -> Case:
    """After `a`, all labels are on offer; the right side lacks one in each of its many ways."""
    menu = [f"l{number}" for number in range(size)]
    steps: list[Transition] = [(0, "a", 2), *((2, label, 3) for label in menu)]
    for state, lacking in enumerate(rng.sample(menu, 30), 4):
        steps += [(1, "a", state), *((state, label, 3) for label in menu if label != lacking)]
    return Case(TransitionSystem.of(steps), 0, 1)


def _words(rng: Random, size: int, silent: bool) -> Case:
    """All words of `size` letters, against a guess of any word but one. No few states refute the guess."""
    # State n spells the digits of n after its leading 1, the last one first.
    first, chain = 2**size, range(2 ** (size + 1), 2 ** (size + 1) + size + 1)
    steps: list[Transition] = [(n, "ab"[n % 2], n // 2) for n in range(2, 2 * first)]
    steps += [(0, "c", n) for n in rng.sample(range(first, 2 * first), first - 1)]
    steps += [(chain[0], "c", chain[1]), *((p, a, q) for p, q in pairwise([*chain[1:], 1]) for a in "ab")]
    return Case(TransitionSystem.of(steps), chain[0], 0)


def _rings(rng: Random, size: int, silent: bool) -> Case:
    """Two rings of `a`. Only after about `size` rounds can the left one do `b` where the right one cannot."""
    n = size + rng.randrange(3)
    left, right, stop = range(n), range(n, 2 * n + 1), 2 * n + 1
    steps: list[Transition] = [(p, "a", q) for ring in (left, right) for p, q in pairwise([*ring, ring[0]])]
    steps += [(p, "b", stop) for p in (left[-1], *right[:-1])]
    return Case(TransitionSystem.of(steps), left[0], right[0])


def _nesting(rng: Random, size: int, silent: bool) -> Case:
    """Each level takes a conjunction of two deep branches, each of which holds the level below."""
    steps: list[Transition] = [(1, "e", 0), (1, "f", 0), (2, "f", 0)]
    full, lacking = 1, 2
    for new in range(3, 3 + 5 * size, 5):
        b, c = rng.sample("bcd", 2)
        steps += [(new, b, full), (new, c, full), (new + 1, b, full), (new + 1, c, lacking)]
        steps += [(new + 2, b, lacking), (new + 2, c, full)]
        steps += [(new + 3, "a", new), (new + 4, "a", new + 1), (new + 4, "a", new + 2)]
        full, lacking = new + 3, new + 4
    tail = [0, *range(lacking + 1, lacking + 21)]
    steps += [(p, "g", q) for p, q in pairwise(tail)]
    return Case(TransitionSystem.of(steps), full, lacking)


def _close(rng: Random, size: int, silent: bool) -> Case:
    """No pattern: a random system, against a small edit of it."""
    return close_pair(rng, states=(size, 2 * size), recipe="edit", silent=silent)


FAMILIES: Mapping[str, Family] = {
    "wide branching": Family(partial(_of_kind, "successors"), (20, 80, 300), (20, 40, 150)),
    "large sets": Family(_words, (5, 7, 9), (5, 6, 7)),
    "long searches": Family(_rings, (15, 40, 145), (15, 20, 40)),
    "deep nesting": Family(_nesting, (3, 6, 9), (2, 3, 4)),
    "many labels": Family(_labels, (40, 80, 300), (40, 80, 150)),
    "many states": Family(partial(_of_kind, "states"), (40, 300, 1_900), (40, 300, 1_100)),
    "long traces": Family(partial(_of_kind, "depth"), (20, 150, 600), (20, 80, 300)),
    "edits": Family(_close, (30, 60, 100), (30, 40, 60)),
    "silent chains": Family(partial(_of_kind, "silent-chain"), (), (40, 300, 1_900)),
    "silent cycles": Family(partial(_of_kind, "silent-cycle"), (), (40, 300, 1_900)),
    "silent choices": Family(partial(_of_kind, "silent-choices"), (), (20, 40, 150)),
}


def large_case(seed: int, index: int, *, weak: bool = False) -> Case:
    """One pair of a sample. The families take turns, and so do their sizes."""
    families = [family for family in FAMILIES.values() if weak or family.strong]
    turn, place = divmod(index, len(families))
    return families[place].case(seeded(seed, index), turn, weak)
