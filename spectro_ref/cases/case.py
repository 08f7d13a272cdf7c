"""The questions that are put to engines and oracles alike."""

import shlex
from collections.abc import Iterable, Sequence
from typing import Self, TypeAlias

from attrs import field, frozen

from spectro_ref.formats import as_ccs
from spectro_ref.model import Process, State, TransitionSystem


@frozen
class _Question:
    """Tell `left` from the states `Q` of `system`."""

    system: TransitionSystem
    left: State

    def __attrs_post_init__(self) -> None:
        for state in self.roots:
            self.system.require(state)

    @property
    def Q(self) -> tuple[State, ...]:
        """The right side as a set."""
        raise NotImplementedError

    def moved(self, system: TransitionSystem, roots: Sequence[State]) -> Self:
        """The same kind of case in another system, with `roots` in the place of `self.roots`."""
        raise NotImplementedError

    @property
    def roots(self) -> tuple[State, ...]:
        """The left state, then the right side."""
        return (self.left, *self.Q)

    @property
    def processes(self) -> tuple[Process, ...]:
        """The roots as operands of `compare` and `decide`."""
        return tuple(Process(self.system, state) for state in self.roots)

    @property
    def ccs(self) -> tuple[str, ...]:
        """One CCS operand for each root, bisimilar to it."""
        return as_ccs(self.system, self.roots)

    @property
    def arguments(self) -> str:
        """The CCS operands, quoted for a shell."""
        return shlex.join(self.ccs)

    @property
    def size(self) -> tuple[int, int, int, int]:
        """What shrinking lowers: the numbers of states, transitions, roots and actions."""
        return (self.system.states, len(self.system.transitions), len(self.roots), len(self.system.actions))

    def compact(self) -> Self:
        """The case without unreachable states and names, numbered breadth first from the roots."""
        number = {state: new for new, state in enumerate(self.system.reachable(self.roots))}
        triples = [(number[p], a, number[q]) for p, a, q in self.system.transitions if p in number]
        return self.moved(TransitionSystem(len(number), triples), [number[root] for root in self.roots])


@frozen
class Case(_Question):
    """Two states of one system."""

    right: State

    @property
    def Q(self) -> tuple[State, ...]:
        return (self.right,)

    def moved(self, system: TransitionSystem, roots: Sequence[State]) -> Self:
        return type(self)(system, roots[0], roots[1])

    def swapped(self) -> Self:
        """The other direction."""
        return self.moved(self.system, (self.right, self.left))

    def __str__(self) -> str:
        return " against ".join(self.ccs)


def _sorted_set(states: Iterable[State]) -> tuple[State, ...]:
    return tuple(sorted(set(states)))


@frozen
class SetCase(_Question):
    """A state against a set of states, which may be empty and may hold `left`."""

    right: tuple[State, ...] = field(converter=_sorted_set)

    @property
    def Q(self) -> tuple[State, ...]:
        return self.right

    def moved(self, system: TransitionSystem, roots: Sequence[State]) -> Self:
        return type(self)(system, roots[0], roots[1:])

    def __str__(self) -> str:
        left, *right = self.ccs
        return f"{left} against {{{'; '.join(right)}}}"


AnyCase: TypeAlias = Case | SetCase
