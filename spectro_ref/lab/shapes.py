"""Every normal formula up to a size: with given labels, or else once for all ways of labelling it.

No grammar of the spectrum looks at labels. Unless the pricing does, they only keep conjuncts apart.
"""

from collections.abc import Callable, Iterator, Sequence
from string import ascii_lowercase
from typing import TypeAlias

from attrs import frozen

from spectro_ref.lab.bounds import Bounds
from spectro_ref.lab.results import Check, Finding, Outcome
from spectro_ref.model import Formula, Kind, LimitError, Negation, Observation, Price, Watch, build
from spectro_ref.pricing import Priced, Pricing

#: Why a finding that comes first among the shapes is a smallest one.
FEWEST_NODES = "no normal formula with fewer nodes shows this"


@frozen
class Shape:
    """A formula with what one pricing makes of it."""

    formula: Formula
    priced: Priced
    #: The standalone measure, which pruning compares, and the part of it that is reported.
    measure: Price
    price: Price

    @property
    def size(self) -> int:
        """The number of nodes."""
        return self.formula.size

    @property
    def kind(self) -> Kind:
        """The outermost operator."""
        return self.priced.kind


Shapes: TypeAlias = tuple[Shape, ...]


@frozen
class Builder:
    """Puts shapes together. Without `labels`, conjuncts start with `a`, `b`, … in turn, and so all differ."""

    pricing: Pricing
    labels: tuple[str, ...] = ()

    @property
    def actions(self) -> tuple[str, ...]:
        """The actions that an observation is tried with."""
        return self.labels or ("a",)

    def compose(self, kind: Kind, parts: Sequence[Shape], action: str = "") -> Shape:
        """Put an operator on top of `parts`."""
        parts = list(dict.fromkeys(parts)) if self.labels else parts
        children = [part.formula for part in parts]
        if kind is Kind.CONJUNCTION:
            if len(parts) == 1:
                return parts[0]
            children = children if self.labels else list(map(_relabelled, children, ascii_lowercase))
        priced = self.pricing.compose(kind, [part.priced for part in parts], action)
        measure = self.pricing.standalone(priced)
        return Shape(build(kind, action, children), priced, measure, measure[: len(self.pricing.dimensions)])


def _relabelled(conjunct: Formula, action: str) -> Formula:
    if isinstance(conjunct, Negation):
        return Negation(Observation(action, conjunct.body.children[0]))
    return Observation(action, conjunct.children[0])


def all_shapes(pricing: Pricing, max_size: int, watch: Watch, labels: tuple[str, ...] = ()) -> Shapes:
    """Smaller formulas first, in an order that is the same for every pricing."""
    builder = Builder(pricing, labels)
    shapes = [builder.compose(Kind.CONJUNCTION, [])]
    for size in range(2, max_size + 1):
        watch.report(f"pricing formulas of {size} nodes")
        bodies = [shape for shape in shapes if shape.size == size - 1]
        conjuncts = [shape for shape in shapes if shape.kind is not Kind.CONJUNCTION]
        recipes = [(Kind.OBSERVATION, body, action) for body in bodies for action in builder.actions]
        recipes += [(Kind.NEGATION, body, "") for body in bodies if body.kind is Kind.OBSERVATION]
        for kind, body, action in recipes:
            watch.check()
            shapes.append(builder.compose(kind, [body], action))
        for parts in selections(conjuncts, size - 1):
            watch.check()
            if len(parts) > 1 and not (labels and len(set(parts)) < len(parts)):
                shapes.append(builder.compose(Kind.CONJUNCTION, parts))
    return tuple(shapes)


def selections(shapes: Sequence[Shape], nodes: int) -> Iterator[Shapes]:
    """Every multiset of `shapes`, which are sorted by size, that has exactly this many nodes."""
    todo: list[tuple[Shapes, int, int]] = [((), 0, nodes)]
    while todo:
        chosen, start, room = todo.pop()
        if room == 0:
            yield chosen
        for index in range(start, len(shapes)):
            shape = shapes[index]
            if shape.size > room:
                break
            if shape.size == room or 2 * shape.size <= room:
                todo.append(((*chosen, shape), index, room - shape.size))


def check_formulas(name: str, claim: str, bounds: Bounds, search: Callable[[], Sequence[Finding]]) -> Check:
    """The check that passes if `search` goes through the formulas and finds nothing."""
    try:
        findings = tuple(search())
    except LimitError as limit:
        return Check(name, claim, Outcome.LIMIT, bounds.formulas, reason=str(limit))
    return Check(name, claim, Outcome.FAILED if findings else Outcome.PASSED, bounds.formulas, findings)
