"""Game graphs, whatever their positions and moves are."""

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from typing import Generic, Protocol, TypeVar

from attrs import frozen

from spectro_ref.model import LimitError, Limits, Watch
from spectro_ref.model.display import Displayable


class Edge(Protocol):
    """A move."""

    @property
    def target(self) -> Hashable:
        """The position that it leads to."""


P = TypeVar("P", bound=Hashable)
M = TypeVar("M", bound=Edge)


@frozen
class Graph(Displayable, Generic[P, M]):
    """A game graph: every position with its moves, the initial one first."""

    graph: tuple[tuple[P, tuple[M, ...]], ...]

    @property
    def initial(self) -> P:
        """Where every play starts."""
        return self.graph[0][0]

    @property
    def positions(self) -> tuple[P, ...]:
        """All positions, in the order of their discovery."""
        return tuple(g for g, _ in self.graph)

    def moves(self, g: P) -> tuple[M, ...]:
        """The moves that start in `g`."""
        return self._moves[g]

    def predecessors(self, g: P) -> tuple[P, ...]:
        """The source of each move that ends in `g`."""
        return self._predecessors[g]

    @cached_property
    def _moves(self) -> dict[P, tuple[M, ...]]:
        return dict(self.graph)

    @cached_property
    def _predecessors(self) -> dict[Hashable, tuple[P, ...]]:
        sources: dict[Hashable, list[P]] = {g: [] for g, _ in self.graph}
        for g, moves in self.graph:
            for move in moves:
                sources[move.target].append(g)
        return {g: tuple(found) for g, found in sources.items()}


def explore(
    initial: P,
    moves: Callable[[P], Iterable[M]],
    target: Callable[[M], P],
    too_wide: Callable[[P], bool],
    limits: Limits,
    watch: Watch,
) -> tuple[tuple[P, tuple[M, ...]], ...]:
    """The positions that can be reached from `initial`. One that is `too_wide` has too many successors."""
    order, seen = [initial], {initial}
    graph = []
    for g in order:
        found = []
        for move in moves(g):
            watch.check()
            found.append(move)
            if (successor := target(move)) not in seen:
                seen.add(successor)
                order.append(successor)
                if len(order) > limits.max_positions or too_wide(successor):
                    raise LimitError(
                        f"the game has more than {limits.max_positions:,} positions", "--max-positions"
                    )
        graph.append((g, tuple(found)))
    return tuple(graph)
