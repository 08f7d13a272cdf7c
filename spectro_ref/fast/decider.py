"""Deciding one budget: is there a formula within it that is true of `p` and false throughout `Q`?

This is what both spectra have in common; `strong` and `weak` add their rules.
proofs_notes/fast-engine.md argues each part.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence
from contextlib import closing
from typing import ClassVar, Generic, TypeAlias

from spectro_ref.fast.allowance import A, AllowanceTable
from spectro_ref.fast.arena import Arena, BudgetClaim
from spectro_ref.fast.minimise import Quotient
from spectro_ref.fast.safety import Safety, Scribe
from spectro_ref.fast.sets import Sets, StateSet
from spectro_ref.fast.solver import Attempt, Claim, Run
from spectro_ref.fast.sweep import Linear, Sweep
from spectro_ref.fast.witness import Defenders, Witness, WitnessPool
from spectro_ref.model import INF, Budget, InternalError, Kind, State, Watch, format_price
from spectro_ref.pricing import Pricing

#: A claim, and the operator that is to be put before its witness, if any.
Option: TypeAlias = tuple[Claim, Kind | None]

# Any number is sound. On edited benchmark systems, more than this bought nothing.
_SINGLE_DEFENDERS = 8
_STEPS_A_TURN = 1024
# Where single defenders are enough, the search takes a few steps for each state.
_HEAD_START = 4
# A step of the broad search is about this much cheaper.
_BROAD_SHARE = 3


class Postponed(Exception):
    """A question turned out not to be easy."""


class Rules(ABC):
    """Answers budget questions about one quotient, and remembers what it learns on the way."""

    pricing: ClassVar[Pricing]
    #: The dimensions in the order in which a price is best lowered.
    lowering: ClassVar[tuple[int, ...]]
    #: The notions that need no sets of states. One that holds settles all below it, so finer ones go first.
    polynomial: ClassVar[tuple[str, ...]]
    #: Of the other notions too, finer ones go first. These are exceptions: their work serves the finer ones.
    preliminary: ClassVar[tuple[str, ...]] = ()
    #: The action that traces leave out.
    skipped: ClassVar[str | None] = None

    quotient: Quotient
    watch: Watch

    @staticmethod
    @abstractmethod
    def normalise(budget: Budget) -> Budget:
        """A budget for the same formulas, without the allowances that none of them can use."""

    @abstractmethod
    def attack(
        self,
        p: State,
        Q: Iterable[State],
        budget: Budget,
        *,
        patient: bool = True,
        meanwhile: Callable[[], None] | None = None,
    ) -> Witness | None:
        """A formula within `budget` that is true of `p` and false throughout `Q`, if there is one.

        Unless `patient`, raises `Postponed` after about a thousand steps. `meanwhile` is called as often,
        and may raise it too.
        """

    @abstractmethod
    def safety(self, questions: Iterable[tuple[State, Iterable[State], Budget]]) -> Safety:
        """Claims for a certificate that `attack` finds nothing for any of these questions."""

    def least_depth(self, p: State, Q: Iterable[State]) -> int:
        """No shallower formula tells `p` from `Q`, which lacks it."""
        return 0

    @abstractmethod
    def evident_classes(self) -> dict[str, Sequence[Hashable]]:
        """The notions whose classes take no search, each with a key for the class of every state."""


class Search(Rules, Generic[A]):
    """The search for one budget, short of the rules of a spectrum."""

    def __init__(
        self, quotient: Quotient, watch: Watch, allowance: Callable[[Budget, AllowanceTable[A]], A]
    ) -> None:
        self.quotient = quotient
        self.watch = watch
        self.steps = quotient.system.steps
        self.sets = Sets(quotient)
        self.pool = WitnessPool(quotient.system, self.sets, self.pricing)
        self.arena = Arena(self._guarded)
        self.allowances = AllowanceTable(allowance, self.normalise, broad=False)
        self._broad_allowances = AllowanceTable(allowance, self.normalise, broad=True)
        self._hopeless: dict[tuple[State, StateSet], list[A]] = {}

    def attack(
        self,
        p: State,
        Q: Iterable[State],
        budget: Budget,
        *,
        patient: bool = True,
        meanwhile: Callable[[], None] | None = None,
    ) -> Witness | None:
        allowance, broad = self.allowances.get(budget), self._broad_allowances.get(budget)
        if allowance is None or broad is None:
            raise ValueError(f"negative budget {budget}")
        if not (others := self.sets.of(Q)):
            return self.pool.true
        # Trying single defenders first can save all sets of states, or be in vain for each pair of states.
        # There is no telling which, so a search that does without them takes turns.
        with self._run(p, others, allowance) as narrow, closing(self._broadly(p, others, broad)) as turns:
            steps, answered = 0, None
            while answered is None and not narrow.work(_STEPS_A_TURN):
                if not patient:
                    raise Postponed
                if meanwhile is not None:
                    meanwhile()
                steps += _STEPS_A_TURN
                self.watch.report(f"budget {format_price(budget)}: {steps:,} positions")
                if not allowance.pairwise and steps >= _HEAD_START * self.quotient.system.states:
                    answered = next(turns)
        win = (answered or narrow).root.win
        if win is None:
            self._hopeless.setdefault((p, others), []).append(broad if answered else allowance)
        return win

    def _run(self, p: State, Q: StateSet, allowance: A) -> closing[Run]:
        return closing(Run(_Question(self.any(self.options(p, Q, allowance))), self.watch))

    def _broadly(self, p: State, Q: StateSet, allowance: A) -> Generator[Run | None, None, None]:
        """One turn of the broad search at a time, and in the end the run that has settled the question."""
        linear = self.linear(allowance) if allowance.depth == INF else None
        if linear is not None:
            sweep = Sweep(p, Q, linear, self.watch)
            while not sweep.work(_BROAD_SHARE * _STEPS_A_TURN):
                yield None
            # What the sweep has found makes each claim a matter of one step.
            for position in sweep.safe():
                self.arena.concede(self.arena.position(*position), allowance)
            for position in sweep.way_back():
                with self._run(*position, allowance) as run:
                    run.work(INF)
        with self._run(p, Q, allowance) as run:
            while not run.work(_BROAD_SHARE * _STEPS_A_TURN):
                yield None
        yield run

    def safety(self, questions: Iterable[tuple[State, Iterable[State], Budget]]) -> Safety:
        reasons: dict[tuple[State, StateSet, A], None] = {}
        for p, Q, budget in questions:
            allowance, others = self.allowances.get(budget), self.sets.of(Q)
            assert allowance is not None
            known = self._hopeless.setdefault((p, others), [])
            if not any(larger.covers(allowance) for larger in known) and self.attack(p, others, budget):
                raise InternalError(f"the fast engine finds a formula within {format_price(budget)}")
            reason = max((larger for larger in known if larger.covers(allowance)), key=lambda a: a.budget)
            reasons[p, others, reason] = None
        return self.scribe().write(reasons)

    @abstractmethod
    def scribe(self) -> Scribe[A]:
        """What writes down the reasons for lost claims."""

    @abstractmethod
    def options(self, p: State, Q: StateSet, allowance: A) -> Sequence[Option]:
        """The ways in which a formula can begin."""

    @abstractmethod
    def play(self, claim: BudgetClaim[A]) -> Attempt:
        """Play an attack in full."""

    @abstractmethod
    def linear(self, allowance: A) -> Linear | None:
        """The rules in short, if the formulas within an allowance of unbounded depth follow a single path."""

    @abstractmethod
    def against(self, p: State, q: State, allowance: A) -> Claim:
        """The attack against one state."""

    def any(self, options: Sequence[Option]) -> Attempt:
        """Wait for one of the options."""
        while (win := self.best(options)) is None:
            yield [claim for claim, _ in options]
        return win

    def conjuncts_against(
        self, claim: BudgetClaim[A], options: Callable[[State], Sequence[Option]]
    ) -> Generator[Sequence[Claim], None, list[Witness]]:
        """Each state must fall to some conjunct. Mostly, the one that is most like `p` does not."""
        defenders = Defenders(self.pool, claim.position.p, claim.position.Q)
        while (q := defenders.next()) is not None:
            claim.reason = self.sets.only(q)
            defenders.exclude((yield from self.any(options(q))))
        return defenders.parts

    def best(self, options: Sequence[Option]) -> Witness | None:
        """The witness of the first option that is won."""
        for claim, prefix in options:
            if claim.win is not None:
                return claim.win if prefix is None else self.pool.prefixed(prefix, claim.win)
        return None

    def _guarded(self, claim: BudgetClaim[A]) -> Attempt:
        """Wait for claims that must be won if `claim` is. While one stands, `claim` need not be played."""
        position = claim.position
        for guard in self._rivals(claim) if position.Q.size > 1 or len(position.attacks) > 1 else ():
            claim.reason = guard
            while guard.win is None:
                yield (guard,)
            if claim.allowance.affords(guard.win) and not self.pool.survivors(guard.win, position.Q):
                return guard.win
        claim.reason = None
        self.arena.record(claim)
        return (yield from self.play(claim))

    def _rivals(self, claim: BudgetClaim[A]) -> Iterator[Claim]:
        position = claim.position
        if position.Q.size > 1 and not claim.allowance.broad:
            defenders = Defenders(self.pool, position.p, position.Q)
            while len(defenders.parts) < _SINGLE_DEFENDERS and (q := defenders.next()) is not None:
                guard = self.against(position.p, q, claim.allowance)
                if guard is claim:
                    break
                yield guard
                assert guard.win is not None
                defenders.exclude(guard.win)
        yield from self.arena.easier(claim)


class _Question(Claim):
    __slots__ = ("_attempt",)

    def __init__(self, attempt: Attempt) -> None:
        super().__init__(-INF)
        self._attempt = attempt

    def start(self) -> Attempt:
        return self._attempt
