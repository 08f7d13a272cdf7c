"""The spectroscopy procedure (section 3.6, Algorithm 2)."""

from collections import Counter, OrderedDict
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from typing import TypeVar

from attrs import frozen

from spectro_ref.model import Formula, LimitError, Limits, Price, State, TransitionSystem, Watch, minimal
from spectro_ref.model.display import Displayable
from spectro_ref.pricing import LMCS2022, Pricing
from spectro_ref.reference.game import AttackerPosition, Game, Position, construct_spectroscopy_game
from spectro_ref.reference.pruning import prune_dominated
from spectro_ref.reference.region import compute_winning_region, defender_relation, winning_graph
from spectro_ref.reference.strategy import StrategyFormula, Strats, tentative_formulas

_F = TypeVar("_F")


@frozen(kw_only=True)
class Spectroscopy(Displayable):
    """The solved game for one position `(p, Q)`."""

    game: Game
    winning_region: frozenset[Position]
    #: The formulas of each position of the winning strategy graph.
    strats: tuple[tuple[Position, tuple[StrategyFormula, ...]], ...]
    #: One formula for each minimal price of the initial position, sorted by price.
    cheapest: tuple[tuple[Price, Formula], ...]
    #: If the defender wins: a bisimulation that relates `p` to some member of `Q`.
    bisimulation: frozenset[tuple[State, State]] | None

    @property
    def attacker_wins(self) -> bool:
        """Whether some formula is true of `p` and false of all of `Q`."""
        return self.game.initial in self.winning_region

    @property
    def prices(self) -> tuple[Price, ...]:
        """The minimal prices of such formulas."""
        return tuple(price for price, _ in self.cheapest)

    def formulas(self, g: Position) -> tuple[Formula, ...]:
        """What is left at `g` after pruning; nothing outside the winning strategy graph."""
        return tuple(phi.formula for phi in self._strats.get(g, ()))

    @cached_property
    def _strats(self) -> Strats:
        return dict(self.strats)


def game_spectroscopy(
    system: TransitionSystem,
    p: State,
    Q: Iterable[State],
    pricing: Pricing = LMCS2022,
    *,
    conference: bool = False,
    limits: Limits | None = None,
    watch: Watch | None = None,
) -> Spectroscopy:
    """Find the cheapest formulas that are true of `p` and false of every state of `Q` at once.

    That asks more than telling `p` from each state of `Q` separately. With `conference`, the game of the
    paper's conference version is played, which gives wrong answers; it is there to be studied.
    """
    limits, watch = limits or Limits(), watch or Watch()
    initial = AttackerPosition(p, Q)
    for state in (p, *initial.Q):
        system.require(state)
    watch.report("building the game")
    game = construct_spectroscopy_game(system, initial, conference=conference, limits=limits, watch=watch)
    watch.report(f"solving a game of {len(game.graph):,} positions")
    attacker_win = compute_winning_region(game)
    won = initial in attacker_win
    strats = strategy_fixed_point(winning_graph(game, attacker_win), pricing, limits, watch) if won else {}
    return Spectroscopy(
        game=game,
        winning_region=attacker_win,
        strats=tuple(strats.items()),
        cheapest=cheapest_formulas(strats.get(initial, ()), pricing),
        bisimulation=None if won else defender_relation(game, attacker_win),
    )


def strategy_fixed_point(F: Game, pricing: Pricing, limits: Limits, watch: Watch) -> Strats:
    """Recompute the formulas of each position of the strategy graph `F` until none changes."""
    strats: dict[Position, tuple[StrategyFormula, ...]] = {}
    todo: OrderedDict[Position, None] = OrderedDict.fromkeys([F.initial])
    meter = Meter(limits, watch)
    while todo:
        g = next(iter(todo))
        strats.setdefault(g, ())
        unvisited = [move.target for move in F.moves(g) if move.target not in strats]
        # Unlike in print, g keeps its place behind them: nothing else is sure to bring it back.
        for successor in unvisited:
            todo[successor] = None
            todo.move_to_end(successor, last=False)
        if not unvisited:
            del todo[g]
            pruned = prune_dominated(meter.counted(tentative_formulas(F, strats, g, pricing)))
            if pruned != strats[g]:
                meter.changed(g)
                strats[g] = pruned
                todo.update(dict.fromkeys(F.predecessors(g)))
    return strats


def cheapest_formulas(
    formulas: Iterable[StrategyFormula], pricing: Pricing
) -> tuple[tuple[Price, Formula], ...]:
    """The smallest formula of each minimal price. In the final answer, kinds and helpers do not matter."""
    found = [(pricing.reported(phi.priced), phi.formula) for phi in formulas]
    prices = minimal(price for price, _ in found)
    return tuple((price, min(formula for cost, formula in found if cost == price)) for price in prices)


class Meter:
    """Holds the fixed point to its limits."""

    def __init__(self, limits: Limits, watch: Watch) -> None:
        self._limits = limits
        self._watch = watch
        self._formulas = 0
        self._updates: Counter[Hashable] = Counter()

    def counted(self, formulas: Iterable[_F]) -> Iterator[_F]:
        """The same formulas, as long as the limits allow."""
        most = self._limits.max_formulas
        for phi in formulas:
            self._watch.check()
            self._formulas += 1
            if self._formulas > most:
                raise LimitError(f"the fixed point did not settle within {most:,} formulas", "--max-formulas")
            yield phi

    def changed(self, g: Hashable) -> None:
        """Count one change to the formulas of `g`."""
        most = self._limits.max_updates
        self._updates[g] += 1
        if self._updates[g] > most:
            cause = (
                f"the fixed point did not settle: one position's formulas changed more than {most:,} times"
            )
            raise LimitError(cause, "--max-updates")
