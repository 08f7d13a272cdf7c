"""Partition refinement for branching bisimilarity, always moving the lighter half of a block.

A silent step is *inert* while it stays in its block, and a *bottom* state has no inert step. Every other
step gives its source an *entry*: its action and the block of its target. A block is stable when each of its
bottom states has every entry that occurs in it (Groote and Vaandrager). See proofs_notes/quotients.md.
"""

from collections import OrderedDict
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush

from spectro_ref.fast.refinement import Refinement
from spectro_ref.model import State, Watch

#: The number of the silent action in the steps that `refine_branching` takes.
SILENT = 0


def refine_branching(
    initial: Sequence[int], steps: Iterable[tuple[State, int, State]], actions: int, watch: Watch
) -> Refinement:
    """The coarsest branching bisimulation within the `initial` blocks, which are numbered from 0.

    The steps are distinct, their actions are below `actions`, and the silent ones form no cycle.
    """
    return _Refiner(initial, steps, actions).run(watch)


class _Block:
    """A bottom state lacks an entry of its block only if the entry is fresh or the state doubtful."""

    __slots__ = ("bottom", "doubtful", "fresh", "holders", "queued")

    def __init__(self) -> None:
        self.holders: dict[int, set[State]] = {}
        # Ordered dictionaries, because the others get slow to enter after many deletions.
        self.bottom: OrderedDict[State, None] = OrderedDict()
        #: Both with the round in which to look at them.
        self.fresh: OrderedDict[int, int] = OrderedDict()
        self.doubtful: OrderedDict[State, int] = OrderedDict()
        self.queued = False


class _Refiner:
    def __init__(self, initial: Sequence[int], steps: Iterable[tuple[State, int, State]], actions: int):
        states = range(len(initial))
        self._actions = actions
        self._block = list(initial)
        self._blocks = [_Block() for _ in range(max(initial, default=0) + 1)]
        self._parent = [0] * len(self._blocks)
        self._born = [0] + [1] * (len(self._blocks) - 1)
        self._queue: list[tuple[int, int]] = []
        #: How many steps give each entry, `block * actions + action`, to a state.
        self._entries: list[dict[int, int]] = [{} for _ in states]
        self._incoming: list[list[tuple[State, int]]] = [[] for _ in states]
        self._inert_before: list[set[State]] = [set() for _ in states]
        self._inert_after: list[set[State]] = [set() for _ in states]
        self._weight = [1] * len(initial)
        for p, a, q in steps:
            self._weight[p] += 1
            self._weight[q] += 1
            if a == SILENT and initial[p] == initial[q]:
                self._inert_before[q].add(p)
                self._inert_after[p].add(q)
            else:
                self._add_step(p, a, q, 1)
        for p in states:
            if not self._inert_after[p]:
                self._blocks[initial[p]].bottom[p] = None

    def run(self, watch: Watch) -> Refinement:
        while self._queue:
            watch.check()
            _, number = heappop(self._queue)
            block = self._blocks[number]
            block.queued = False
            if block.fresh:
                entry, depth = block.fresh.popitem(last=False)
                self._split(number, block.holders[entry], block.bottom, depth)
            elif block.doubtful:
                p, depth = next(iter(block.doubtful.items()))
                own = self._entries[p]
                if len(own) == len(block.holders):
                    del block.doubtful[p]
                else:
                    entry = next(entry for entry in reversed(block.holders) if entry not in own)
                    self._split(number, block.holders[entry], block.doubtful, depth)
            self._schedule(number)
        return Refinement(tuple(self._block), tuple(self._parent), tuple(self._born))

    def _schedule(self, number: int) -> None:
        block = self._blocks[number]
        if not block.queued and (waiting := block.fresh or block.doubtful):
            block.queued = True
            heappush(self._queue, (next(iter(waiting.values())), number))

    def _split(self, old: int, holders: set[State], suspects: Iterable[State], depth: int) -> None:
        """Part the states that reach a holder inertly from the others, searching for both in turns."""
        if all(p in holders for p in suspects):
            return
        reaching: list[State] = []
        others: list[State] = []
        first, second = self._reaching(holders, reaching), self._avoiding(holders, suspects, others)
        lead = 0
        while work := next(first, 0) if lead < 0 else -next(second, 0):
            lead += work
        self._move(old, reaching if lead < 0 else others, depth)

    def _reaching(self, holders: set[State], found: list[State]) -> Iterator[int]:
        """Collect the states that reach a holder, yielding the work for each before it is done."""
        for p in holders:
            yield 1
            found.append(p)
        seen = set(found)
        for q in found:
            yield self._weight[q]
            for p in self._inert_before[q]:
                if p not in seen:
                    seen.add(p)
                    found.append(p)

    def _avoiding(self, holders: set[State], suspects: Iterable[State], found: list[State]) -> Iterator[int]:
        """Likewise the states that reach none. Their bottom states are among the suspects."""
        for p in suspects:
            yield 1
            if p not in holders:
                found.append(p)
        unknown: dict[State, int] = {}
        for q in found:
            yield self._weight[q]
            for p in self._inert_before[q]:
                unknown[p] = (unknown.get(p) or len(self._inert_after[p])) - 1
                if not unknown[p] and p not in holders:
                    found.append(p)

    def _move(self, old: int, part: list[State], depth: int) -> None:
        new, source, target = len(self._blocks), self._blocks[old], _Block()
        self._blocks.append(target)
        self._parent.append(old)
        self._born.append(depth)
        block = self._block
        for p in part:
            block[p] = new
            if p in source.bottom:
                target.bottom[p] = source.bottom.pop(p)
                if p in source.doubtful:
                    target.doubtful[p] = source.doubtful.pop(p)
            for entry in self._entries[p]:
                if entry not in target.holders:
                    target.holders[entry] = set()
                    if entry in source.fresh:
                        target.fresh[entry] = source.fresh[entry]
                target.holders[entry].add(p)
                self._release(source, entry, p)
        for q in part:
            for p, a in self._incoming[q]:
                self._gain(p, new * self._actions + a, depth + 1)
                self._lose(p, old * self._actions + a, depth + 1)
        crossing = [(p, q) for q in part for p in self._inert_before[q] if block[p] == old]
        crossing += [(p, q) for p in part for q in self._inert_after[p] if block[q] == old]
        for p, q in crossing:
            self._inert_before[q].remove(p)
            self._inert_after[p].remove(q)
            self._add_step(p, SILENT, q, depth + 1)
            if not self._inert_after[p]:
                home = self._blocks[block[p]]
                home.bottom[p], home.doubtful[p] = None, depth + 1
        self._schedule(new)

    def _add_step(self, p: State, a: int, q: State, depth: int) -> None:
        self._incoming[q].append((p, a))
        self._gain(p, self._block[q] * self._actions + a, depth)

    def _gain(self, p: State, entry: int, depth: int) -> None:
        own = self._entries[p]
        if entry in own:
            own[entry] += 1
            return
        own[entry] = 1
        block = self._blocks[self._block[p]]
        if entry in block.holders:
            block.holders[entry].add(p)
        else:
            block.holders[entry], block.fresh[entry] = {p}, depth
            self._schedule(self._block[p])

    def _lose(self, p: State, entry: int, depth: int) -> None:
        own = self._entries[p]
        own[entry] -= 1
        if not own[entry]:
            del own[entry]
            block = self._blocks[self._block[p]]
            self._release(block, entry, p)
            if p in block.bottom:
                block.doubtful.setdefault(p, depth)

    @staticmethod
    def _release(block: _Block, entry: int, p: State) -> None:
        holders = block.holders[entry]
        holders.remove(p)
        if not holders:
            del block.holders[entry]
            block.fresh.pop(entry, None)
