"""The weak spectroscopy game of Bisping and Jansen, EXPRESS/SOS 2024, move for move.

The names are those of Bisping's thesis, definition "Weak spectroscopy game". Stable conjunctions have the
revival move of its section "Covering Revivals and Decorated Traces".
"""

from collections.abc import Iterator
from enum import StrEnum
from itertools import combinations
from typing import TypeAlias

from attrs import frozen

from spectro_ref.model import TAU, Limits, Price, State, TransitionSystem, Watch
from spectro_ref.model.silence import silent_closure
from spectro_ref.pricing.weak2024 import (
    BRANCHING,
    DEPTH,
    IMMEDIATE,
    NEGATIONS,
    NEGATIVE,
    POSITIVE,
    SECONDARY,
    STABLE,
    UNSTABLE,
)
from spectro_ref.reference.graph import Graph, explore

States: TypeAlias = frozenset[State]


@frozen(cache_hash=True)
class Immediate:
    """`[p, Q]`: the attacker claims a formula `φ` that is true of `p` and false of all of `Q`."""

    p: State
    Q: States


@frozen(cache_hash=True)
class Delayed:
    """`[p, Q]ε`: the same for a formula `χ`, after `Q` has taken all its silent steps."""

    p: State
    Q: States


@frozen(cache_hash=True)
class Conjunct:
    """`[p, q]∧`: the attacker claims one conjunct `ψ`, perhaps of a `stable` conjunction."""

    p: State
    q: State
    stable: bool = False


@frozen(cache_hash=True)
class Branched:
    """`[p, Q]η`: the observation of a branching conjunction is made, and yet to be paid for."""

    p: State
    Q: States


@frozen(cache_hash=True)
class PlainConjunction:
    """`(p, Q)`: the defender picks a state of `Q`."""

    p: State
    Q: States


@frozen(cache_hash=True)
class StableConjunction:
    """`(p, Q, revived)s`: the defender picks a state of `Q`, or all of `revived` at once."""

    p: State
    Q: States
    revived: States


@frozen(cache_hash=True)
class BranchingConjunction:
    """`(p, α, p′, Q, Qα)η`: the defender picks a state of `Q`, or follows the step with all of `Qα`."""

    p: State
    action: str
    successor: State
    Q: States
    followers: States


WeakDefenderPosition: TypeAlias = PlainConjunction | StableConjunction | BranchingConjunction
WeakPosition: TypeAlias = Immediate | Delayed | Conjunct | Branched | WeakDefenderPosition


class WeakMoveKind(StrEnum):
    """The kinds of move."""

    DELAY = "delay"
    PROCRASTINATION = "procrastination"
    OBSERVATION = "observation"
    FINISHING = "finishing"
    IMMEDIATE_CONJUNCTION = "immediate conjunction"
    LATE_CONJUNCTION = "late conjunction"
    CONJUNCTION_ANSWER = "conjunction answer"
    POSITIVE_CONJUNCT = "positive conjunct"
    NEGATIVE_CONJUNCT = "negative conjunct"
    STABLE_CONJUNCTION = "stable conjunction"
    STABLE_ANSWER = "stable answer"
    STABLE_REVIVAL = "stable revival"
    STABLE_FINISHING = "stable finishing"
    BRANCHING_CONJUNCTION = "branching conjunction"
    BRANCHING_ANSWER = "branching answer"
    BRANCHING_OBSERVATION = "branching observation"
    BRANCHING_ACCOUNTING = "branching accounting"


@frozen
class WeakMove:
    """A move takes one unit of energy in each dimension that it `pays`, and lowers depth to its `caps`."""

    kind: WeakMoveKind
    target: WeakPosition
    pays: tuple[int, ...] = ()
    caps: tuple[int, ...] = ()
    action: str = ""

    def needed(self, left: Price) -> Price:
        """The least energy from which this move leaves at least `left`."""
        capped = [max(value, left[DEPTH]) if i in self.caps else value for i, value in enumerate(left)]
        return tuple(value + (i in self.pays) for i, value in enumerate(capped))


@frozen
class WeakGame(Graph[WeakPosition, WeakMove]):
    """The graph of a weak spectroscopy game."""


def immediate_moves(system: TransitionSystem, g: Immediate) -> Iterator[WeakMove]:
    """The attacker lets `Q` take silent steps, or begins a conjunction at once."""
    yield WeakMove(WeakMoveKind.DELAY, Delayed(g.p, silent_closure(system, g.Q)))
    if g.Q:
        yield WeakMove(WeakMoveKind.IMMEDIATE_CONJUNCTION, PlainConjunction(g.p, g.Q), pays=(IMMEDIATE,))
    else:
        yield WeakMove(WeakMoveKind.FINISHING, PlainConjunction(g.p, g.Q))


def delayed_moves(system: TransitionSystem, g: Delayed) -> Iterator[WeakMove]:
    """`p` takes a step, or one of the three kinds of conjunction begins."""
    steps = [(action, p) for action, successors in system.steps(g.p).items() for p in successors]
    for action, p in steps:
        if action != TAU:
            followers = Immediate(p, system.after(g.Q, action))
            yield WeakMove(WeakMoveKind.OBSERVATION, followers, pays=(DEPTH,), action=action)
        elif p != g.p:
            yield WeakMove(WeakMoveKind.PROCRASTINATION, Delayed(p, g.Q))
    yield WeakMove(WeakMoveKind.LATE_CONJUNCTION, PlainConjunction(g.p, g.Q))
    if TAU not in system.steps(g.p):
        stable = frozenset(q for q in g.Q if TAU not in system.steps(q))
        for some in subsets(stable):
            yield WeakMove(WeakMoveKind.STABLE_CONJUNCTION, StableConjunction(g.p, stable - some, some))
    for action, p in dict.fromkeys([*steps, (TAU, g.p)]):
        for some in subsets(g.Q):
            branching = BranchingConjunction(g.p, action, p, g.Q - some, some)
            yield WeakMove(WeakMoveKind.BRANCHING_CONJUNCTION, branching)


def conjunct_moves(system: TransitionSystem, g: Conjunct) -> Iterator[WeakMove]:
    """The attacker keeps the sides, or changes them."""
    kept, changed = Delayed(g.p, silent_closure(system, [g.q])), Delayed(g.q, silent_closure(system, [g.p]))
    yield WeakMove(
        WeakMoveKind.POSITIVE_CONJUNCT, kept, caps=(POSITIVE, SECONDARY) if g.stable else (POSITIVE,)
    )
    if g.p != g.q:
        yield WeakMove(WeakMoveKind.NEGATIVE_CONJUNCT, changed, pays=(NEGATIONS,), caps=(NEGATIVE,))


def conjunction_answers(g: PlainConjunction) -> Iterator[WeakMove]:
    """Without a state to pick, the defender is stuck."""
    for q in sorted(g.Q):
        yield WeakMove(WeakMoveKind.CONJUNCTION_ANSWER, Conjunct(g.p, q), pays=(UNSTABLE,))


def stable_answers(g: StableConjunction) -> Iterator[WeakMove]:
    """The defender may also ask for the stability test, which is a negation."""
    for q in sorted(g.Q):
        yield WeakMove(WeakMoveKind.STABLE_ANSWER, Conjunct(g.p, q, stable=True), pays=(STABLE,))
    if g.revived:
        yield WeakMove(WeakMoveKind.STABLE_REVIVAL, Delayed(g.p, g.revived), pays=(STABLE,), caps=(POSITIVE,))
    yield WeakMove(
        WeakMoveKind.STABLE_FINISHING, PlainConjunction(g.p, frozenset()), pays=(STABLE, NEGATIONS)
    )


def branching_answers(system: TransitionSystem, g: BranchingConjunction) -> Iterator[WeakMove]:
    """Under a silent step, each follower may also stay."""
    pays = (BRANCHING, UNSTABLE)
    for q in sorted(g.Q):
        yield WeakMove(WeakMoveKind.BRANCHING_ANSWER, Conjunct(g.p, q), pays)
    Q = system.after(g.followers, g.action) | (g.followers if g.action == TAU else frozenset())
    yield WeakMove(WeakMoveKind.BRANCHING_OBSERVATION, Branched(g.successor, Q), pays, (POSITIVE,), g.action)


def weak_moves(system: TransitionSystem, g: WeakPosition) -> Iterator[WeakMove]:
    """All moves from `g`."""
    match g:
        case Immediate():
            yield from immediate_moves(system, g)
        case Delayed():
            yield from delayed_moves(system, g)
        case Conjunct():
            yield from conjunct_moves(system, g)
        case Branched():
            yield WeakMove(WeakMoveKind.BRANCHING_ACCOUNTING, Immediate(g.p, g.Q), pays=(DEPTH,))
        case PlainConjunction():
            yield from conjunction_answers(g)
        case StableConjunction():
            yield from stable_answers(g)
        case BranchingConjunction():
            yield from branching_answers(system, g)


def subsets(Q: States) -> Iterator[States]:
    """Every subset of `Q`."""
    return (frozenset(some) for size in range(len(Q) + 1) for some in combinations(sorted(Q), size))


def construct_weak_game(
    system: TransitionSystem,
    initial: WeakPosition,
    *,
    limits: Limits | None = None,
    watch: Watch | None = None,
) -> WeakGame:
    """The part of the game that can be reached from `initial`."""
    limits = limits or Limits()
    widest = limits.max_positions.bit_length()

    def too_wide(g: WeakPosition) -> bool:
        return isinstance(g, Delayed) and len(g.Q) > widest

    return WeakGame(
        explore(
            initial,
            lambda g: weak_moves(system, g),
            lambda move: move.target,
            too_wide,
            limits,
            watch or Watch(),
        )
    )
