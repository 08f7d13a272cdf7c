"""How large a case is, in each respect in which a checker may have a limit."""

from collections import Counter
from collections.abc import Iterable, Mapping

from spectro_ref.cases.case import Case
from spectro_ref.model import TAU, State, TransitionSystem

#: Each respect, and how to say a number of it.
RESPECTS: Mapping[str, str] = {
    "states": "{:,} states",
    "labels": "{:,} labels",
    "successors": "{:,} successors",
    "set": "sets of {:,}",
    "depth": "depth {:,}",
    "silent": "{:,} silent steps in a row",
}

_WALK = 12


def extent(case: Case) -> dict[str, int]:
    """A number for each of the `RESPECTS`. Those for sets and silent steps are lower bounds."""
    system = case.system
    silent = [(p, a, q) for p, a, q in system.transitions if a == TAU]
    # A silent run begins at a root, or where a visible step leads.
    entries = {*case.roots, *(q for _, a, q in system.transitions if a != TAU)}
    return {
        "states": system.states,
        "labels": len(system.actions),
        "successors": max(Counter(p for p, _, _ in system.transitions).values(), default=0),
        "set": max(_largest_set(system, root) for root in case.roots),
        "depth": max(_depth(system, [root]) for root in case.roots),
        "silent": _depth(TransitionSystem(system.states, silent), entries),
    }


def _depth(system: TransitionSystem, starts: Iterable[State]) -> int:
    """How many steps it takes to reach the farthest state."""
    distance = dict.fromkeys(starts, 0)
    for state in system.reachable(list(distance)):
        for targets in system.steps(state).values():
            for target in targets:
                distance.setdefault(target, distance[state] + 1)
    return max(distance.values())


def _largest_set(system: TransitionSystem, root: State) -> int:
    """The most states that one trace leads to, if each next action is chosen greedily."""
    states, largest = frozenset([root]), 1
    for _ in range(_WALK):
        actions = sorted({action for state in states for action in system.steps(state)})
        states = max((system.after(states, action) for action in actions), key=len, default=frozenset())
        largest = max(largest, len(states))
    return largest
