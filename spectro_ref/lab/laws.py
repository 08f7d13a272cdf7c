"""The three laws of a monotone pricing, and two more that the paper's correctness proof uses (section 3.7).

Each says that a certain change to a formula never raises its standalone measure.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import product
from typing import TypeAlias

from attrs import frozen
from more_itertools import unique_everseen

from spectro_ref.lab.results import Exhibit, Finding
from spectro_ref.lab.shapes import Builder, Shape, Shapes, selections
from spectro_ref.model import Kind, Watch, within
from spectro_ref.reference.pruning import may_replace

# How many operators may go around a rise in a helper measure to make it show in a dimension.
_WRAPPINGS = 3


@frozen
class _Change:
    before: Shape
    after: Shape
    #: What was exchanged, if the two formulas do not show it.
    parts: tuple[tuple[str, Shape], ...] = ()

    @property
    def size(self) -> tuple[int, int]:
        return max(self.before.size, self.after.size), min(self.before.size, self.after.size)


_Changes: TypeAlias = Callable[[int], Iterable[_Change]]


class Laws:
    """Searches the formulas of one pricing for changes that should not raise a measure, and do."""

    def __init__(self, builder: Builder, shapes: Shapes, watch: Watch) -> None:
        self._builder = builder
        self._pricing = builder.pricing
        self._watch = watch
        self._max_size = shapes[-1].size

        # The rules see nothing but kind and measure, so the smallest formula of each speaks for the others.
        # With labels, nothing else keeps conjuncts apart, so those stay of which two fit into a formula.
        def key(shape: Shape) -> object:
            return shape if builder.labels and 2 * shape.size < self._max_size else shape.priced

        self._shapes = tuple(unique_everseen(shapes, key=key))
        self._conjuncts = tuple(shape for shape in self._shapes if shape.kind is not Kind.CONJUNCTION)

    def monotonicity(self) -> list[Finding]:
        """Every engine keeps one formula for another of its kind that is no cheaper."""
        changes = partial(self._replacements, _no_dearer)
        return self._smallest("a cheaper part makes the whole dearer", changes)

    def dropping(self) -> list[Finding]:
        """No engine builds a conjunct that is spare."""
        return self._smallest("leaving out a conjunct makes a formula dearer", self._omissions)

    def truth(self) -> list[Finding]:
        """Once no state is left to exclude, an engine answers `T`, whatever else would be true."""
        return self._smallest("putting T for a formula makes it dearer", self._truncations)

    def pruning(self) -> list[Finding]:
        """The paper's game also compares standalone measures, and drops a conjunction for any other kind."""
        changes = partial(self._replacements, _only_pruning_prefers)
        return self._smallest("pruning keeps a part that makes the whole dearer", changes)

    def splitting(self) -> list[Finding]:
        """The game negates against one state at a time, so it may find several negations where one does."""
        return self._smallest("two negations are dearer than one of the same price", self._splits)

    def _replacements(self, prefers: Callable[[Shape, Shape], bool], size: int) -> Iterator[_Change]:
        """The exchanges of one part for another in which the larger formula has exactly `size` nodes."""
        observations = tuple(shape for shape in self._shapes if shape.kind is Kind.OBSERVATION)
        contexts: list[tuple[Kind, str, Shapes, Shapes]] = [
            *((Kind.OBSERVATION, action, (), self._shapes) for action in self._builder.actions),
            (Kind.NEGATION, "", (), observations),
        ]
        for nodes in range(2, size - 2):
            siblings = selections(self._conjuncts, nodes)
            contexts += [(Kind.CONJUNCTION, "", others, self._conjuncts) for others in siblings]
        for kind, action, others, parts in contexts:
            room = size - 1 - sum(other.size for other in others)
            parts = tuple(p for p in parts if not (self._builder.labels and p in others))
            fitting = [
                (p, self._builder.compose(kind, (p, *others), action)) for p in parts if p.size <= room
            ]
            for dropped, before in fitting:
                self._watch.check()
                for kept, after in fitting:
                    if room in (dropped.size, kept.size) and prefers(kept, dropped):
                        yield _Change(before, after, (("dropped", dropped), ("kept", kept)))

    def _omissions(self, size: int) -> Iterator[_Change]:
        for nodes in (size - 1, size - 2):
            for parts in selections(self._conjuncts, nodes):
                for index in range(len(parts) if len(parts) > 1 else 0):
                    rest = parts[:index] + parts[index + 1 :]
                    change = _Change(self._conjoin((*rest, parts[index])), self._conjoin(rest))
                    if nodes == size - 1:
                        yield change
                    elif len(rest) == 1:
                        # Here the kind changes in a way that monotonicity says nothing about.
                        yield from self._observed(change)

    def _splits(self, size: int) -> Iterator[_Change]:
        negations = [shape for shape in self._conjuncts if shape.kind is Kind.NEGATION]
        for negation, twin in product(negations, repeat=2):
            room, twice = size - 1 - negation.size - twin.size, (negation, twin)
            if twin.priced == negation.priced and room >= 0:
                for others in selections(self._conjuncts, room):
                    yield _Change(self._conjoin((*others, negation)), self._conjoin((*others, *twice)))
                if room == 1:
                    yield from self._observed(_Change(negation, self._conjoin(twice)))

    def _truncations(self, size: int) -> Iterator[_Change]:
        true = self._shapes[0]
        for shape in self._shapes:
            if shape.size == size:
                yield _Change(shape, true)
            elif shape.size == size - 1:
                yield from self._observed(_Change(shape, true))

    def _conjoin(self, parts: Shapes) -> Shape:
        self._watch.check()
        return self._builder.compose(Kind.CONJUNCTION, parts)

    def _observed(self, change: _Change) -> list[_Change]:
        return [self._wrapped(change, Kind.OBSERVATION, action) for action in self._builder.actions]

    def _wrapped(self, change: _Change, kind: Kind, action: str = "") -> _Change:
        before, after = (self._builder.compose(kind, [s], action) for s in (change.before, change.after))
        return _Change(before, after, change.parts)

    def _smallest(self, summary: str, changes: _Changes) -> list[Finding]:
        for size in range(2, self._max_size + 1):
            self._watch.report(f"changing formulas of {size} nodes")
            rises = [c for c in changes(size) if not within(c.after.measure, c.before.measure)]
            if rises:
                return [self._finding(summary, min(rises, key=lambda change: change.size))]
        return []

    def _finding(self, summary: str, change: _Change) -> Finding:
        shown = [*change.parts, ("before", change.before), ("after", change.after)]
        summary += f" in {self._risen(change)}"
        if within(change.after.price, change.before.price) and (outer := self._surfaced(change)):
            summary += f", and further out in {self._risen(outer, helpers=False)}"
            shown += [("before, further out", outer.before), ("after, further out", outer.after)]
        exhibits = tuple(Exhibit.of(role, shape.formula, self._pricing) for role, shape in shown)
        basis = f"no such change among formulas of fewer than {change.size[0]} nodes raises a measure"
        return Finding(summary, exhibits, smallest=True, basis=basis)

    def _surfaced(self, change: _Change) -> _Change | None:
        layer = [change]
        for _ in range(_WRAPPINGS):
            negatable = [c for c in layer if c.before.kind is c.after.kind is Kind.OBSERVATION]
            layer = [outer for c in layer for outer in self._observed(c)]
            layer += [self._wrapped(c, Kind.NEGATION) for c in negatable]
            for outer in layer:
                if not within(outer.after.price, outer.before.price):
                    return outer
        return None

    def _risen(self, change: _Change, *, helpers: bool = True) -> str:
        names = [repr(name) for name in self._pricing.dimensions]
        names += [f"the helper {name!r}" for name in self._pricing.helpers if helpers]
        values = zip(names, change.before.measure, change.after.measure, strict=False)
        return " and ".join(name for name, before, after in values if after > before)


def _no_dearer(kept: Shape, dropped: Shape) -> bool:
    return kept.kind is dropped.kind and within(kept.priced.measure, dropped.priced.measure)


def _only_pruning_prefers(kept: Shape, dropped: Shape) -> bool:
    prefers = may_replace(kept.kind, dropped.kind) and within(kept.measure, dropped.measure)
    return prefers and not _no_dearer(kept, dropped)
