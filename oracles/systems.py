"""Transition systems as the oracles read them: plain triples."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TypeAlias

Transition: TypeAlias = tuple[int, str, int]
TAU = "tau"


class OracleLimitError(Exception):
    """An oracle reached an explicit limit, so it has no verdict."""


class Steps:
    """An index of triples. `states` adds states that occur in no triple."""

    def __init__(self, transitions: Iterable[Transition], states: Iterable[int] = ()) -> None:
        self.transitions = tuple(sorted({(source, label, target) for source, label, target in transitions}))
        self.states = tuple(sorted({*states, *(s for p, _, q in self.transitions for s in (p, q))}))
        self.labels = tuple(sorted({label for _, label, _ in self.transitions}))
        self._moves: dict[int, list[tuple[str, int]]] = {state: [] for state in self.states}
        self._after: dict[tuple[int, str], list[int]] = {}
        self._closures: dict[int, frozenset[int]] = {}
        for source, label, target in self.transitions:
            self._moves[source].append((label, target))
            self._after.setdefault((source, label), []).append(target)

    def moves(self, state: int) -> Iterable[tuple[str, int]]:
        """The label and target of each transition that leaves `state`."""
        return self._moves.get(state, ())

    def after(self, state: int, label: str) -> Iterable[int]:
        """The states that `state` reaches by one step labelled `label`."""
        return self._after.get((state, label), ())

    def menu(self, state: int) -> frozenset[str]:
        """The labels of the transitions that leave `state`."""
        return frozenset(label for label, _ in self.moves(state))

    def weak_menu(self, state: int) -> frozenset[str]:
        """The visible actions that `state` can do after zero or more silent steps."""
        return frozenset().union(*map(self.menu, self.closure(state))) - {TAU}

    def stable(self, state: int) -> bool:
        """Whether `state` has no silent step."""
        return (state, TAU) not in self._after

    def closure(self, state: int) -> frozenset[int]:
        """The states that `state` reaches by zero or more silent steps."""
        if state not in self._closures:
            self._closures[state] = _explore([state], lambda source: self.after(source, TAU))
        return self._closures[state]

    def reaching(self, states: Iterable[int]) -> frozenset[int]:
        """The states that reach one of `states` by zero or more silent steps."""
        return _explore(states, lambda target: self._silent_sources.get(target, ()))

    def divergent(self, states: Iterable[int]) -> frozenset[int]:
        """Those of `states` at which an infinite silent run starts that never leaves `states`."""
        inside = frozenset(states)
        ways_on = {p: sum(q in inside for q in self.after(p, TAU)) for p in inside}
        stuck = [p for p in inside if not ways_on[p]]
        for q in stuck:
            for p in inside.intersection(self._silent_sources.get(q, ())):
                ways_on[p] -= 1
                if not ways_on[p]:
                    stuck.append(p)
        return inside.difference(stuck)

    @cached_property
    def _silent_sources(self) -> dict[int, list[int]]:
        sources: dict[int, list[int]] = {}
        for source, label, target in self.transitions:
            if label == TAU:
                sources.setdefault(target, []).append(source)
        return sources

    def require(self, states: Iterable[int]) -> None:
        """Refuse states that the system was not built with."""
        for state in states:
            if state not in self._moves:
                raise ValueError(f"state {state} occurs in no transition; list it in `states`")


def reachable(transitions: Iterable[Transition], roots: Iterable[int]) -> tuple[Transition, ...]:
    """The transitions that some run from one of `roots` takes."""
    steps = Steps(transitions)
    seen = _explore(roots, lambda source: (target for _, target in steps.moves(source)))
    return tuple(transition for transition in steps.transitions if transition[0] in seen)


def _explore(roots: Iterable[int], neighbours: Callable[[int], Iterable[int]]) -> frozenset[int]:
    seen = set(roots)
    todo = list(seen)
    while todo:
        for state in neighbours(todo.pop()):
            if state not in seen:
                seen.add(state)
                todo.append(state)
    return frozenset(seen)
