"""Making a failing case small."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, permutations
from typing import TypeVar

from spectro_ref.cases.case import Case, SetCase
from spectro_ref.model import State, Transition, TransitionSystem

_C = TypeVar("_C", bound=Case | SetCase)


def shrink(case: _C, still_fails: Callable[[_C], bool], *, max_steps: int = 2_000) -> _C:
    """A case that `still_fails` and has no smaller neighbour that does, or the best within `max_steps` calls.

    `case` itself is taken to fail. The result depends on nothing but the answers of `still_fails`.
    """
    tried = {case}
    while True:
        for candidate in _neighbours(case):
            if candidate.size < case.size and candidate not in tried:
                if len(tried) > max_steps:
                    return case
                tried.add(candidate)
                if still_fails(candidate):
                    case = candidate
                    break
        else:
            return case


def _neighbours(case: _C) -> Iterator[_C]:
    for triples, roots in _edits(case):
        edited: _C = case.moved(TransitionSystem(case.system.states, triples), roots)  # type: ignore[assignment]  # mypy widens Self to the bound
        yield edited.compact()  # type: ignore[misc]  # likewise
        # A fault may depend on the numbering, or on states that the roots do not reach.
        yield edited


def _edits(case: Case | SetCase) -> Iterator[tuple[Iterable[Transition], Sequence[State]]]:
    """Bold changes first."""
    system, roots = case.system, case.roots
    triples, states = system.transitions, range(system.states)
    yield triples, roots
    if isinstance(case, SetCase):
        for index in range(1, len(roots)):
            yield triples, roots[:index] + roots[index + 1 :]
    for action, targets in system.steps(case.left).items():
        for target in targets:
            for q in sorted(system.after(case.Q, action)):
                yield triples, (target, q)
    for action in system.actions:
        yield [t for t in triples if t[1] != action], roots
    for state in states:
        yield [t for t in triples if t[0] != state], roots
        yield [t for t in triples if t[2] != state], roots
    for dropped in triples:
        yield [t for t in triples if t != dropped], roots
    for old, new in permutations(states, 2):
        yield [(p, a, new if q == old else q) for p, a, q in triples], [new if r == old else r for r in roots]
    for kept, merged in combinations(system.actions, 2):
        yield [(p, kept if a == merged else a, q) for p, a, q in triples], roots
    # Close pairs often stay close only if both sides lose a step.
    for pair in combinations(triples, 2):
        if pair[0][1] == pair[1][1]:
            yield [t for t in triples if t not in pair], roots
