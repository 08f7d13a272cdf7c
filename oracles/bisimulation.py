"""Bisimilarity as a naive greatest fixed point, and a check of claimed bisimulations."""

from collections.abc import Iterable
from itertools import product
from typing import TypeAlias

from oracles.systems import OracleLimitError, Steps, Transition, reachable

Relation: TypeAlias = frozenset[tuple[int, int]]


def bisimilarity(transitions: Iterable[Transition], states: Iterable[int] = ()) -> Relation:
    """The largest bisimulation. `states` adds states that occur in no triple."""
    steps = Steps(transitions, states)
    relation = frozenset(product(steps.states, steps.states))
    while (smaller := matched_pairs(steps, relation)) != relation:
        relation = smaller
    return relation


def bisimilar(transitions: Iterable[Transition], p: int, q: int) -> bool:
    """Whether some bisimulation relates `p` and `q`."""
    return (p, q) in bisimilarity(reachable(transitions, [p, q]), [p, q])


def is_bisimulation(transitions: Iterable[Transition], relation: Iterable[tuple[int, int]]) -> bool:
    """Whether both states of each pair can match each other's steps within `relation`.

    The relation need not be symmetric or reflexive.
    """
    pairs = frozenset((p, q) for p, q in relation)
    return matched_pairs(Steps(transitions), pairs) == pairs


def all_pairs(steps: Steps, max_pairs: int) -> Relation:
    """The relation from which a greatest fixed point starts."""
    count = len(steps.states)
    if count**2 > max_pairs:
        raise OracleLimitError(f"a relation on {count} states needs more than {max_pairs} pairs")
    return frozenset(product(steps.states, steps.states))


def matched_pairs(steps: Steps, relation: Relation) -> Relation:
    """The pairs of `relation` whose states match each other's steps within `relation`."""
    return frozenset(
        (p, q)
        for p, q in relation
        if all(any((p2, q2) in relation for q2 in steps.after(q, a)) for a, p2 in steps.moves(p))
        and all(any((p2, q2) in relation for p2 in steps.after(p, a)) for a, q2 in steps.moves(q))
    )
