"""The spectroscopy game (section 3.2, "Spectroscopy game")."""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from itertools import accumulate
from typing import TypeAlias

from attrs import field, frozen

from spectro_ref.model import Limits, State, TransitionSystem, Watch
from spectro_ref.reference.graph import Graph, explore

Partition: TypeAlias = frozenset[frozenset[State]]


def _states(states: Iterable[State]) -> frozenset[State]:
    return frozenset(states)


def _partition(blocks: Iterable[Iterable[State]]) -> Partition:
    return frozenset(map(_states, blocks))


@frozen(cache_hash=True)
class AttackerPosition:
    """`(p, Q)`: the attacker claims a formula that is true of `p` and false of all of `Q`."""

    p: State
    Q: frozenset[State] = field(converter=_states)
    #: Right after a conjunct answer, another conjunct challenge is not allowed.
    post_conjunction: bool = False


@frozen(cache_hash=True)
class DefenderPosition:
    """`(p, 𝒬)`: the defender chooses the block of the partition to go on with."""

    p: State
    partition: Partition = field(converter=_partition)


Position: TypeAlias = AttackerPosition | DefenderPosition


class MoveKind(StrEnum):
    """The four kinds of move, by their labels."""

    OBSERVATION = "⟨⟩"
    CHALLENGE = "∧"
    ANSWER = "*"
    NEGATION = "¬"


@frozen
class Move:
    """A labelled move to `target`. Only observation moves have an `action`."""

    kind: MoveKind
    target: Position
    action: str = ""


@frozen
class Game(Graph[Position, Move]):
    """The graph of a spectroscopy game."""


def observation_moves(system: TransitionSystem, g: AttackerPosition) -> Iterator[Move]:
    """`p` takes a step, and `Q` follows in every way it can."""
    for a, successors in system.steps(g.p).items():
        Q = system.after(g.Q, a)
        for p in successors:
            yield Move(MoveKind.OBSERVATION, AttackerPosition(p, Q), a)


def partitions(Q: frozenset[State]) -> Iterator[list[list[State]]]:
    """Every partition of `Q`. The empty set has exactly one, without blocks."""
    from more_itertools import set_partitions  # Slow to import, and the fast engine never needs it.

    return set_partitions(sorted(Q)) if Q else iter([[]])


def finest_partition(Q: frozenset[State]) -> Iterator[list[list[State]]]:
    """The only partition that the conference version tried (section 3.8). It loses failure traces."""
    yield [[q] for q in sorted(Q)]


def conjunct_challenges(g: AttackerPosition, *, conference: bool = False) -> Iterator[Move]:
    """The attacker splits `Q` in any way but the trivial one, `{Q}`."""
    if not g.post_conjunction:
        for blocks in finest_partition(g.Q) if conference else partitions(g.Q):
            if len(blocks) != 1:
                yield Move(MoveKind.CHALLENGE, DefenderPosition(g.p, blocks))


def conjunct_answers(g: DefenderPosition) -> Iterator[Move]:
    """The defender picks a block."""
    for Q in sorted(g.partition, key=min):
        yield Move(MoveKind.ANSWER, AttackerPosition(g.p, Q, post_conjunction=len(Q) > 1))


def negation_moves(g: AttackerPosition) -> Iterator[Move]:
    """Against a single state, the attacker may change sides."""
    if len(g.Q) == 1:
        yield Move(MoveKind.NEGATION, AttackerPosition(min(g.Q), {g.p}))


def moves(system: TransitionSystem, g: Position, *, conference: bool = False) -> Iterator[Move]:
    """All moves from `g`."""
    if isinstance(g, DefenderPosition):
        yield from conjunct_answers(g)
    else:
        yield from observation_moves(system, g)
        yield from conjunct_challenges(g, conference=conference)
        yield from negation_moves(g)


def construct_spectroscopy_game(
    system: TransitionSystem,
    initial: Position,
    *,
    conference: bool = False,
    limits: Limits | None = None,
    watch: Watch | None = None,
) -> Game:
    """The part of the game that can be reached from `initial`."""
    limits = limits or Limits()
    widest = system.states if conference else _widest_set(limits.max_positions)

    def too_wide(g: Position) -> bool:
        return isinstance(g, AttackerPosition) and len(g.Q) > widest

    def moves_of(g: Position) -> Iterator[Move]:
        return moves(system, g, conference=conference)

    return Game(explore(initial, moves_of, lambda move: move.target, too_wide, limits, watch or Watch()))


def _widest_set(positions: int) -> int:
    """The size of the largest set with at most this many partitions; no game within the limit has more."""
    size, row = 0, [1]
    while row[-1] <= positions:  # Bell's triangle: row n ends in the Bell number n + 1.
        size, row = size + 1, list(accumulate(row, initial=row[-1]))
    return size
