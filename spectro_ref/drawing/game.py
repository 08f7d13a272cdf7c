"""The picture of a spectroscopy game, strong or weak."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TypeAlias

from attrs import frozen

from spectro_ref.drawing import weak_game
from spectro_ref.drawing.picture import (
    ACCENT,
    INK,
    MAX_NODES,
    QUICK_LAYOUT,
    TINT,
    WARM,
    Picture,
    admit,
    digraph,
    statement,
)
from spectro_ref.drawing.system import action_label, state_label
from spectro_ref.formats.source import shorten
from spectro_ref.model import State, TransitionSystem, format_price, render
from spectro_ref.reference import (
    AttackerPosition,
    DefenderPosition,
    Game,
    Move,
    MoveKind,
    Position,
    Spectroscopy,
    WeakGame,
    WeakMove,
    WeakPosition,
    WeakSpectroscopy,
    compute_winning_region,
    winning_graph,
)
from spectro_ref.reference.weak_game import WeakDefenderPosition

AnyGame: TypeAlias = Spectroscopy | Game | WeakSpectroscopy | WeakGame
_Position: TypeAlias = Position | WeakPosition

_LEGEND = (
    "Boxes: the attacker moves (no ∧: but may not split again). Ovals: the defender moves.\n"
    "Solid and shaded: the attacker wins. Dashed: the defender wins."
)
_LONGEST_FORMULA = 80
_MOST_CURVES = 250
_WON = {"fillcolor": TINT, "color": ACCENT, "style": "filled"}
_LOST = {"color": WARM, "fontcolor": WARM, "style": "dashed"}


@frozen
class _Solution:
    """What there is to draw."""

    graph: Sequence[tuple[_Position, Sequence[Move | WeakMove]]]
    #: The positions that the attacker wins, each with what it takes to win there.
    won: Mapping[_Position, Sequence[str]]
    legend: str


def game_picture(
    game: AnyGame,
    system: TransitionSystem | None = None,
    *,
    winning_only: bool = False,
    max_nodes: int = MAX_NODES,
) -> Picture:
    """A game with its winning regions, and the formulas or minimal budgets of its positions.

    States go by their names in `system`, or by their numbers. With `winning_only`, only the attacker's
    strategies are drawn, unless the defender wins the initial position.
    """
    solution = _solution(game, winning_only)
    graph, won = solution.graph, solution.won
    arrows = sum(len(moves) for _, moves in graph)
    admit("the game", len(graph), arrows, max_nodes)
    name: Callable[[State], str] = str if system is None else partial(state_label, system)
    node = {g: f"g{index}" for index, (g, _) in enumerate(graph)}
    lines = [statement("node", height=0.36)]
    for g in node:
        lines.append(
            statement(
                node[g],
                label="\n".join([_position(g, name), *(["———", *won[g]] if won.get(g) else [])]),
                shape="ellipse" if isinstance(g, DefenderPosition | WeakDefenderPosition) else "box",
                penwidth=2.5 if g == graph[0][0] else 1,
                **(_WON if g in won else _LOST),
            )
        )
    for g, moves in graph:
        for move in moves:
            style = {"color": INK} if g in won and move.target in won else _LOST
            lines.append(statement(f"{node[g]} -> {node[move.target]}", label=f" {_move(move)} ", **style))
    effort = QUICK_LAYOUT if arrows > _MOST_CURVES else {}
    dot = digraph(lines, ranksep=0.35, label=f"\n{solution.legend}", **effort)
    return Picture(dot, f"a game of {len(graph)} positions")


def _solution(game: AnyGame, winning_only: bool) -> _Solution:
    if isinstance(game, WeakSpectroscopy | WeakGame):
        weak, energies = weak_game.solved(game, winning_only)
        return _Solution(
            weak.graph, {g: list(map(format_price, e)) for g, e in energies.items()}, weak_game.LEGEND
        )
    solved, graph = (game, game.game) if isinstance(game, Spectroscopy) else (None, game)
    won = compute_winning_region(graph) if solved is None else solved.winning_region
    if winning_only and graph.initial in won:
        graph = winning_graph(graph, won)
    formulas = {g: solved.formulas(g) if solved else () for g in graph.positions if g in won}
    return _Solution(
        graph.graph,
        {g: [shorten(render(phi), _LONGEST_FORMULA) for phi in found] for g, found in formulas.items()},
        _LEGEND,
    )


def _move(move: Move | WeakMove) -> str:
    if isinstance(move, WeakMove):
        return weak_game.move_label(move)
    return f"⟨{action_label(move.action)}⟩" if move.kind is MoveKind.OBSERVATION else move.kind.value


def _position(g: _Position, name: Callable[[State], str]) -> str:
    def braced(states: Iterable[State]) -> str:
        return "{" + ", ".join(map(name, sorted(states))) + "}"

    if isinstance(g, AttackerPosition):
        return f"({name(g.p)}, {braced(g.Q)})" + (" no ∧" if g.post_conjunction else "")
    if isinstance(g, DefenderPosition):
        return f"({name(g.p)}, {{{', '.join(map(braced, sorted(g.partition, key=min)))}}})"
    return weak_game.position_label(g, name, braced)
