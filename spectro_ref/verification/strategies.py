"""Hypothesis strategies for testing anything that compares processes.

Hypothesis can shrink only the seed of a close pair; `spectro_ref.verification.shrink` shrinks the pair.
"""

from collections.abc import Callable
from functools import partial
from random import Random
from typing import TypeVar

from hypothesis import strategies as st

from spectro_ref.cases.case import Case, SetCase
from spectro_ref.cases.close import close_pair, close_set, wide_set
from spectro_ref.cases.enumeration import alphabet
from spectro_ref.model import (
    INF,
    TAU,
    TRUE,
    Budget,
    Formula,
    Negation,
    Observation,
    TransitionSystem,
    conjunction,
)

_T = TypeVar("_T")


def _seeded(make: Callable[[Random], _T]) -> st.SearchStrategy[_T]:
    return st.integers(0, 2**64).map(lambda seed: make(Random(seed)))


def close_pairs(
    *,
    states: tuple[int, int] = (4, 7),
    actions: int = 3,
    cyclic: bool | None = None,
    recipe: str | None = None,
    silent: bool = False,
) -> st.SearchStrategy[Case]:
    """Two states that differ subtly, if at all. The arguments are those of `close_pair`."""
    return _seeded(
        partial(close_pair, states=states, actions=actions, cyclic=cyclic, recipe=recipe, silent=silent)
    )


def close_sets(
    *,
    states: tuple[int, int] = (4, 7),
    actions: int = 3,
    cyclic: bool | None = None,
    recipe: str | None = None,
    silent: bool = False,
) -> st.SearchStrategy[SetCase]:
    """A state against a set of similar states, which is at times empty or holds the state itself."""
    return _seeded(
        partial(close_set, states=states, actions=actions, cyclic=cyclic, recipe=recipe, silent=silent)
    )


def wide_sets(*, width: tuple[int, int] = (3, 5)) -> st.SearchStrategy[SetCase]:
    """A state against a set that it takes several positive branches to exclude."""
    return _seeded(partial(wide_set, width=width))


@st.composite
def systems(
    draw: st.DrawFn, max_states: int = 4, actions: int = 2, *, silent: bool = False
) -> TransitionSystem:
    """Arbitrary systems, with loops, deadlocks and isolated states. With `silent` there is `tau` as well."""
    states = draw(st.integers(1, max_states))
    state = st.integers(0, states - 1)
    triples = st.tuples(state, st.sampled_from(alphabet(actions) + (TAU,) * silent), state)
    return TransitionSystem(states, draw(st.lists(triples, max_size=3 * states)))


def budgets(most: int = 3, dimensions: int = 6) -> st.SearchStrategy[Budget]:
    """Budgets whose `dimensions` are each unbounded or at most `most`."""
    bound = st.one_of(st.just(INF), st.integers(0, most).map(lambda n: most - n))
    return st.tuples(*[bound] * dimensions)


def formulas(actions: int = 3, *, normal: bool = True, max_leaves: int = 8) -> st.SearchStrategy[Formula]:
    """Formulas; if `normal`, without double negations and negated conjunctions."""
    labels = st.sampled_from(alphabet(actions))

    def larger(smaller: st.SearchStrategy[Formula]) -> st.SearchStrategy[Formula]:
        observations = st.builds(Observation, labels, smaller)
        literals = observations | st.builds(Negation, observations if normal else smaller)
        return literals | st.lists(literals, min_size=2, max_size=4).map(conjunction)

    return st.recursive(st.just(TRUE), larger, max_leaves=max_leaves)
