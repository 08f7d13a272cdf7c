"""The equivalence classes of all states, without comparing all pairs."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import cached_property

from spectro_ref.fast.decider import Rules
from spectro_ref.fast.minimise import Quotient
from spectro_ref.fast.partition import Partition
from spectro_ref.fast.refinement import refine
from spectro_ref.fast.strong.decider import Decider
from spectro_ref.fast.traces import longest_traces
from spectro_ref.model import (
    TAU,
    Budget,
    Conjunction,
    Delay,
    Formula,
    Negation,
    Observation,
    SoftStep,
    State,
    TransitionSystem,
    Watch,
    subformulas,
)


def equivalence_classes(quotient: Quotient, watch: Watch) -> Iterator[tuple[str, Sequence[int]]]:
    """Each strong notion as it gets settled, with a class number for each state of the quotient."""
    decider = Decider(quotient, watch)
    return classes_under(decider, decider.pricing.budgets)


def classes_under(rules: Rules, notions: Collection[str]) -> Iterator[tuple[str, Sequence[int]]]:
    """Like `equivalence_classes`, for some notions of any spectrum."""
    pricing, states = rules.pricing, rules.quotient.system.states
    found = rules.evident_classes()
    yield from [(notion, numbered(keys)) for notion, keys in found.items() if notion in notions]
    splitter = _Splitter(rules)
    for notion, budget in pricing.budgets.items():
        if notion in notions and notion not in found:
            coarser = [keys for below, keys in found.items() if pricing.is_coarser(below, notion)]
            start = numbered(list(zip(splitter.longest, *coarser, strict=True)))
            found[notion] = classes = (
                start if len(set(start)) == states else splitter.classes(notion, budget, start)
            )
            yield notion, classes


def numbered(keys: Sequence[Hashable]) -> tuple[int, ...]:
    """The keys replaced by numbers, in the order of their first appearance."""
    numbers: dict[Hashable, int] = {}
    return tuple(numbers.setdefault(key, len(numbers)) for key in keys)


def split_deterministic(
    system: TransitionSystem, blocks: Sequence[int], watch: Watch, skipped: str | None
) -> Sequence[int]:
    """Refine by the actions under which no state of a block has a choice, not even by `skipped` steps.

    If `φ` tells the only `a`-successors of two states apart, then `⟨a⟩φ` tells the states apart.
    """
    choices = {
        (blocks[p], a) for p in range(system.states) for a, to in system.steps(p).items() if len(to) > 1
    }
    unsettled = {blocks[p] for p, a, _ in system.transitions if a == skipped}
    certain = [
        (p, a, q)
        for p, a, q in system.transitions
        if (blocks[p], a) not in choices and blocks[p] not in unsettled
    ]
    return refine(blocks, certain, watch).block


class _Splitter:
    def __init__(self, rules: Rules) -> None:
        self._system = rules.quotient.system
        self._watch = rules.watch
        self._rules = rules

    @cached_property
    def longest(self) -> list[float]:
        """Every notion but the evident ones sees how long traces get."""
        return longest_traces(self._system, skipping=self._rules.skipped)

    @cached_property
    def _sources(self) -> dict[str, dict[State, list[State]]]:
        sources: dict[str, dict[State, list[State]]] = {TAU: {}}
        for p, a, q in self._system.transitions:
            sources.setdefault(a, {}).setdefault(q, []).append(p)
        return sources

    def classes(self, notion: str, budget: Budget, start: Sequence[int]) -> Sequence[int]:
        """Compare each state with the first of its block, and split all blocks with every witness."""
        states = self._system.states
        partition = Partition(states)
        partition.split(enumerate(split_deterministic(self._system, start, self._watch, self._rules.skipped)))
        block = partition.block
        first: dict[int, State] = {}
        for state in range(states):
            if not state % 256:
                self._watch.report(f"{notion}: state {state:,} of {states:,}")
            while (
                witness := self._difference(first.setdefault(block[state], state), state, budget)
            ) is not None:
                for side in self._sides(witness):
                    for old, new, _ in partition.split((member, True) for member in side):
                        if old in first and block[first[old]] == new:
                            first[new] = first.pop(old)
        return block

    def _difference(self, p: State, q: State, budget: Budget) -> Formula | None:
        if p == q:
            return None
        attack = self._rules.attack
        witness = attack(p, [q], budget) or attack(q, [p], budget)
        return None if witness is None else witness.formula

    def _sides(self, formula: Formula) -> Iterator[set[State]]:
        """Where each subformula is true or else where it is false, if it is of the language itself."""
        # A flag says that the formula is true outside the set, which keeps the sets of negations small.
        meaning: dict[int, tuple[set[State], bool]] = {}
        for node in subformulas(formula):
            self._watch.check()
            below = [meaning[id(child)] for child in node.children]
            if isinstance(node, Negation):
                meaning[id(node)] = (below[0][0], not below[0][1])
                continue
            if isinstance(node, Conjunction):
                required = [side for side, outside in below if not outside]
                refused = {state for side, outside in below if outside for state in side}
                meaning[id(node)] = (
                    (set.intersection(*required) - refused, False) if required else (refused, True)
                )
            else:
                meaning[id(node)] = (self._before(node, *below[0]), False)
            if node is formula or self._rules.skipped is None or isinstance(node, Delay):
                yield meaning[id(node)][0]

    def _before(self, modality: Formula, side: set[State], outside: bool) -> set[State]:
        if isinstance(modality, Observation):
            sources = self._sources[modality.action]
            return {
                p for q in (sources.keys() - side if outside else sources.keys() & side) for p in sources[q]
            }
        silent = self._sources[TAU]
        found = set(range(self._system.states)) - side if outside else set(side)
        fresh = found
        while fresh := {p for q in silent.keys() & fresh for p in silent[q]} - found:
            found |= fresh
            if isinstance(modality, SoftStep):
                break
        return found
