"""Passages of the sources taken word for word, so that proofs_notes/errata.md can show them failing.

Nothing here is used to answer a question.
"""

from collections import deque
from collections.abc import Callable, Iterable
from typing import TypeAlias

from spectro_ref.model import Formula, LimitError, Limits, Price, State, TransitionSystem, Watch
from spectro_ref.pricing import LMCS2022
from spectro_ref.reference import (
    AttackerPosition,
    Position,
    StrategyFormula,
    compute_winning_region,
    construct_spectroscopy_game,
    prune_dominated,
    tentative_formulas,
    winning_graph,
)
from spectro_ref.reference.procedure import Meter, cheapest_formulas
from spectro_ref.reference.pruning import is_double_negation, undominated
from spectro_ref.reference.weak_game import (
    Immediate,
    StableConjunction,
    WeakGame,
    WeakMoveKind,
    construct_weak_game,
)
from spectro_ref.reference.weak_procedure import winning_energies

Pruning: TypeAlias = Callable[[Iterable[StrategyFormula]], tuple[StrategyFormula, ...]]


def printed_pruning(formulas: Iterable[StrategyFormula]) -> tuple[StrategyFormula, ...]:
    """The definition of pruning as printed: a double negation is dropped, but may still dominate."""
    distinct = sorted(set(formulas), key=lambda phi: phi.formula)
    return tuple(phi for phi in undominated(distinct) if not is_double_negation(phi.formula))


def printed_procedure(
    system: TransitionSystem,
    p: State,
    q: State,
    *,
    prune: Pruning = prune_dominated,
    order: Callable[[list[Position]], Iterable[Position]] = list,
    max_steps: int = 10_000,
) -> dict[Price, Formula] | None:
    """Algorithm 2 with its work list as printed: the cheapest formulas, or `None` if the defender wins.

    The paper enqueues sets; `order` decides in which order their members enter the list.
    """
    initial = AttackerPosition(p, {q})
    game = construct_spectroscopy_game(system, initial)
    attacker_win = compute_winning_region(game)
    if initial not in attacker_win:
        return None
    F = winning_graph(game, attacker_win)
    strats: dict[Position, tuple[StrategyFormula, ...]] = {}
    todo: deque[Position] = deque([initial])
    for _ in range(max_steps):
        g = todo.popleft()
        before = strats.get(g)
        strats.setdefault(g, ())
        unvisited = [h for h in dict.fromkeys(move.target for move in F.moves(g)) if h not in strats]
        if unvisited:
            todo.extendleft(order(unvisited))
        elif (after := prune(tentative_formulas(F, strats, g, LMCS2022))) != before:
            strats[g] = after
            todo.extend(order([h for h in dict.fromkeys(F.predecessors(g)) if h not in todo]))
        if not todo:
            return dict(cheapest_formulas(strats[initial], LMCS2022))
    raise LimitError(f"the printed procedure did not settle within {max_steps:,} steps")


def energies_by_the_figure(system: TransitionSystem, p: State, q: State) -> tuple[Price, ...]:
    """The minimal winning energies of the weak game, with stable finishing only where no state is left."""
    initial = Immediate(p, frozenset([q]))
    graph = []
    for g, moves in construct_weak_game(system, initial).graph:
        unpaid = isinstance(g, StableConjunction) and bool(g.Q or g.revived)
        graph.append((g, tuple(m for m in moves if not (unpaid and m.kind is WeakMoveKind.STABLE_FINISHING))))
    return tuple(winning_energies(WeakGame(tuple(graph)), Meter(Limits(), Watch()))[initial])
