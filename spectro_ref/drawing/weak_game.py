"""What the picture of the weak game has of its own: budgets, and its kinds of position and move."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias

from spectro_ref.drawing.system import action_label
from spectro_ref.model import Limits, Price, State, Watch, within
from spectro_ref.reference import WeakGame, WeakMove, WeakPosition, WeakSpectroscopy
from spectro_ref.reference.procedure import Meter
from spectro_ref.reference.weak_game import (
    Branched,
    BranchingConjunction,
    Conjunct,
    Delayed,
    Immediate,
    PlainConjunction,
    StableConjunction,
)
from spectro_ref.reference.weak_procedure import winning_energies

Energies: TypeAlias = Mapping[WeakPosition, tuple[Price, ...]]

LEGEND = (
    "Boxes: the attacker moves. Ovals: the defender moves.\n"
    "Solid and shaded: the attacker wins, with the minimal budgets listed. Dashed: the defender wins.\n"
    "−n: the move costs one in dimension n. ≤n: it lowers the depth to the bound in dimension n."
)


def solved(game: WeakSpectroscopy | WeakGame, winning_only: bool) -> tuple[WeakGame, Energies]:
    """The graph to draw, and the minimal budgets of the positions that the attacker wins."""
    if isinstance(game, WeakSpectroscopy):
        graph, energies = game.game, dict(game.energies)
    else:
        fronts = winning_energies(game, Meter(Limits(), Watch()))
        graph, energies = game, {g: tuple(front) for g, front in fronts.items() if front}
    return _cheapest_plays(graph, energies) if winning_only and graph.initial in energies else graph, energies


def _cheapest_plays(game: WeakGame, energies: Energies) -> WeakGame:
    """The moves that win with a minimal budget of the initial position. Dearer wins are too many to draw."""
    todo = [(game.initial, energy) for energy in energies[game.initial]]
    seen = set(todo)
    used: dict[WeakPosition, set[WeakMove]] = {}
    for g, energy in todo:
        used.setdefault(g, set())
        for move in game.moves(g):
            for left in energies.get(move.target, ()):
                if within(move.needed(left), energy):
                    used[g].add(move)
                    if (move.target, left) not in seen:
                        seen.add((move.target, left))
                        todo.append((move.target, left))
    return WeakGame(tuple((g, tuple(m for m in game.moves(g) if m in kept)) for g, kept in used.items()))


def position_label(
    g: WeakPosition, name: Callable[[State], str], braced: Callable[[Iterable[State]], str]
) -> str:
    """A position in the published notation."""
    p = name(g.p)
    match g:
        case Immediate():
            return f"[{p}, {braced(g.Q)}]"
        case Delayed():
            return f"[{p}, {braced(g.Q)}]ε"
        case Branched():
            return f"[{p}, {braced(g.Q)}]η"
        case Conjunct():
            return f"[{p}, {name(g.q)}]∧{'s' * g.stable}"
        case PlainConjunction():
            return f"({p}, {braced(g.Q)})"
        case StableConjunction():
            return f"({p}, {braced(g.Q)}, {braced(g.revived)})s"
        case BranchingConjunction():
            step = f"{action_label(g.action)}, {name(g.successor)}"
            return f"({p}, {step}, {braced(g.Q)}, {braced(g.followers)})η"


def move_label(move: WeakMove) -> str:
    """A move's kind and action, above what it does to the budget. Dimensions count from 1."""
    kind = move.kind.value + (f" ⟨{action_label(move.action)}⟩" if move.action else "")
    update = [*(f"−{d + 1}" for d in move.pays), *(f"≤{d + 1}" for d in move.caps)]
    return f"{kind}\n{' '.join(update)}" if update else kind
