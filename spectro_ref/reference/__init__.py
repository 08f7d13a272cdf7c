"""The paper's game and algorithms, one module for each definition, for any pricing; and the weak game."""

from spectro_ref.reference.game import (
    AttackerPosition,
    DefenderPosition,
    Game,
    Move,
    MoveKind,
    Position,
    construct_spectroscopy_game,
    moves,
)
from spectro_ref.reference.procedure import Spectroscopy, game_spectroscopy
from spectro_ref.reference.pruning import prune_dominated
from spectro_ref.reference.region import compute_winning_region, winning_graph
from spectro_ref.reference.strategy import StrategyFormula, tentative_formulas
from spectro_ref.reference.weak_game import (
    WeakGame,
    WeakMove,
    WeakMoveKind,
    WeakPosition,
    construct_weak_game,
)
from spectro_ref.reference.weak_procedure import WeakSpectroscopy, weak_spectroscopy

__all__ = [
    "AttackerPosition",
    "DefenderPosition",
    "Game",
    "Move",
    "MoveKind",
    "Position",
    "Spectroscopy",
    "StrategyFormula",
    "WeakGame",
    "WeakMove",
    "WeakMoveKind",
    "WeakPosition",
    "WeakSpectroscopy",
    "compute_winning_region",
    "construct_spectroscopy_game",
    "construct_weak_game",
    "game_spectroscopy",
    "moves",
    "prune_dominated",
    "tentative_formulas",
    "weak_spectroscopy",
    "winning_graph",
]
