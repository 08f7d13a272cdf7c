"""Cycles of silent steps."""

from collections.abc import Sequence

from spectro_ref.model import TAU, State, TransitionSystem, Watch


def silent_components(system: TransitionSystem, watch: Watch | None = None) -> list[int]:
    """For each state, the number of its strongly connected component of silent steps.

    A silent step never leads to a larger number.
    """
    successors: list[list[State]] = [[] for _ in range(system.states)]
    for p, a, q in system.transitions:
        if a == TAU:
            successors[p].append(q)
    return components(successors, watch or Watch())


def components(successors: Sequence[Sequence[int]], watch: Watch) -> list[int]:
    """The strongly connected components of a graph, numbered as they are finished (Gabow's algorithm)."""
    component = [-1] * len(successors)
    place = [-1] * len(successors)
    unassigned: list[int] = []
    boundaries: list[int] = []
    finished = 0
    path = [(-1, iter(range(len(successors))))]
    while path:
        p, rest = path[-1]
        for q in rest:
            if place[q] < 0:
                place[q] = len(unassigned)
                boundaries.append(place[q])
                unassigned.append(q)
                path.append((q, iter(successors[q])))
                break
            if component[q] < 0:
                while boundaries[-1] > place[q]:
                    boundaries.pop()
        else:
            path.pop()
            if path and boundaries[-1] == place[p]:
                watch.check()
                for q in unassigned[boundaries.pop() :]:
                    component[q] = finished
                del unassigned[place[p] :]
                finished += 1
    return component
