"""The minimal energies with which the attacker wins the weak game, and a formula for each."""

from collections import OrderedDict
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from attrs import frozen

from spectro_ref.model import (
    TAU,
    TRUE,
    Formula,
    Limits,
    Negation,
    Observation,
    Price,
    SoftStep,
    State,
    TransitionSystem,
    Watch,
    conjunction,
    delayed,
    join,
    minimal,
)
from spectro_ref.model.display import Displayable
from spectro_ref.model.meaning import STABILITY
from spectro_ref.pricing import WEAK2024
from spectro_ref.reference.procedure import Meter
from spectro_ref.reference.weak_game import (
    Immediate,
    WeakDefenderPosition,
    WeakGame,
    WeakMove,
    WeakMoveKind,
    WeakPosition,
    construct_weak_game,
)

#: Minimal winning energies, each with a strategy formula that costs no more.
Front: TypeAlias = Mapping[Price, Formula]


@frozen(kw_only=True)
class WeakSpectroscopy(Displayable):
    """The solved weak game for one position `[p, Q]`."""

    game: WeakGame
    #: For each position that the attacker can win at all, the minimal energies with their formulas.
    strats: tuple[tuple[WeakPosition, tuple[tuple[Price, Formula], ...]], ...]
    #: One formula for each minimal price of the initial position, sorted by price.
    cheapest: tuple[tuple[Price, Formula], ...]

    @property
    def energies(self) -> tuple[tuple[WeakPosition, tuple[Price, ...]], ...]:
        """`strats` without the formulas."""
        return tuple((g, tuple(energy for energy, _ in front)) for g, front in self.strats)

    @property
    def winning_region(self) -> frozenset[WeakPosition]:
        """The positions that the attacker wins with enough energy."""
        return frozenset(g for g, _ in self.strats)


def weak_spectroscopy(
    system: TransitionSystem,
    p: State,
    Q: Iterable[State],
    *,
    limits: Limits | None = None,
    watch: Watch | None = None,
) -> WeakSpectroscopy:
    """Find the cheapest weak formulas that are true of `p` and false of every state of `Q` at once."""
    limits, watch = limits or Limits(), watch or Watch()
    initial = Immediate(p, frozenset(Q))
    for state in (p, *initial.Q):
        system.require(state)
    watch.report("building the game")
    game = construct_weak_game(system, initial, limits=limits, watch=watch)
    watch.report(f"solving a game of {len(game.graph):,} positions")
    fronts = winning_energies(game, Meter(limits, watch))
    return WeakSpectroscopy(
        game=game,
        strats=tuple((g, tuple(front.items())) for g, front in fronts.items() if front),
        cheapest=tuple(fronts[initial].items()),
    )


def winning_energies(game: WeakGame, meter: Meter) -> dict[WeakPosition, Front]:
    """The least fixed point. It grows backwards from where the defender is stuck."""
    fronts: dict[WeakPosition, Front] = {g: {} for g in game.positions}
    todo = OrderedDict.fromkeys(g for g, moves in game.graph if not moves)
    while todo:
        g, _ = todo.popitem(last=False)
        offers = [backwards(move, fronts[move.target]) for move in game.moves(g)]
        if isinstance(g, WeakDefenderPosition):
            front = against_all(offers, meter)
        else:
            front = cheapest(meter.counted(entry for offer in offers for entry in offer))
        if front.keys() != fronts[g].keys():
            meter.changed(g)
            fronts[g] = front
            todo.update(dict.fromkeys(game.predecessors(g)))
    return fronts


def backwards(move: WeakMove, front: Front) -> list[tuple[Price, Formula]]:
    """What it takes to win before `move`, given what it takes after it."""
    return [(move.needed(energy), strategy_formula(move, formula)) for energy, formula in front.items()]


def against_all(offers: list[list[tuple[Price, Formula]]], meter: Meter) -> Front:
    """The attacker needs enough for whichever move the defender makes, and a conjunct for each."""
    front: Front = {WEAK2024.price(TRUE): TRUE}
    for offer in offers if all(offers) else [[]]:
        pairs = ((join(e, f), conjunction([phi, psi])) for e, phi in front.items() for f, psi in offer)
        front = cheapest(meter.counted(pairs))
    return front


def cheapest(entries: Iterable[tuple[Price, Formula]]) -> Front:
    """The smallest formula of each minimal energy."""
    smallest: dict[Price, Formula] = {}
    for energy, formula in entries:
        smallest[energy] = min(smallest.get(energy, formula), formula)
    return {energy: smallest[energy] for energy in minimal(smallest)}


def strategy_formula(move: WeakMove, formula: Formula) -> Formula:
    """The operator that a move puts before the formula of its target."""
    match move.kind:
        case WeakMoveKind.DELAY | WeakMoveKind.POSITIVE_CONJUNCT | WeakMoveKind.STABLE_REVIVAL:
            return delayed(formula)
        case WeakMoveKind.NEGATIVE_CONJUNCT:
            return Negation(delayed(formula))
        case WeakMoveKind.OBSERVATION | WeakMoveKind.BRANCHING_OBSERVATION:
            return SoftStep(formula) if move.action == TAU else Observation(move.action, formula)
        case WeakMoveKind.STABLE_FINISHING:
            return STABILITY
    return formula
