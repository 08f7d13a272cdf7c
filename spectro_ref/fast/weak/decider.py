"""The rules for one budget of the weak pricing. proofs_notes/weak-engine.md argues each."""

from collections.abc import Callable, Generator, Hashable, Sequence
from functools import partial, reduce
from typing import Literal, TypeAlias

from spectro_ref.fast.arena import LOST, BudgetClaim, Position
from spectro_ref.fast.decider import Option, Search
from spectro_ref.fast.minimise import Quotient
from spectro_ref.fast.sets import StateSet
from spectro_ref.fast.solver import Attempt, Claim
from spectro_ref.fast.sweep import Linear
from spectro_ref.fast.traces import weakly_enabled
from spectro_ref.fast.weak.allowance import Conjuncts, WeakAllowance
from spectro_ref.fast.weak.safety import WeakScribe
from spectro_ref.fast.witness import Defenders, Witness
from spectro_ref.model import TAU, Kind, State, Watch
from spectro_ref.pricing import WEAK2024, weak2024

#: A kind of conjunction, or the step of a branching one.
Way: TypeAlias = Literal["stable", "unstable"] | tuple[str, State]

_Claim = BudgetClaim[WeakAllowance]
_Conjuncts = Conjuncts[WeakAllowance]


class WeakDecider(Search[WeakAllowance]):
    """Finds formulas of the weak fragment on the quotient by divergence-preserving branching bisimilarity."""

    pricing = WEAK2024
    skipped = TAU
    normalise = staticmethod(weak2024.normalise)
    # Depths first: a bound on them makes the later questions cheap.
    lowering = (
        weak2024.DEPTH,
        weak2024.BRANCHING,
        weak2024.IMMEDIATE,
        weak2024.SECONDARY,
        weak2024.NEGATIVE,
        weak2024.POSITIVE,
        weak2024.NEGATIONS,
        weak2024.STABLE,
        weak2024.UNSTABLE,
    )
    polynomial = (
        "weak-enabledness",
        "sr-branching-bisimulation",
        "sr-delay-bisimulation",
        "branching-bisimulation",
        "delay-bisimulation",
        "eta-bisimulation",
        "weak-bisimulation",
        "2-nested-weak-simulation",
        "weak-ready-simulation",
        "eta-simulation",
        "weak-simulation",
    )

    def __init__(self, quotient: Quotient, watch: Watch) -> None:
        super().__init__(quotient, watch, WeakAllowance)
        pool = self.pool
        self._true = Claim(win=pool.true)
        self._stability = pool.prefixed(Kind.NEGATION, pool.observation(TAU, pool.true))
        self._flat: dict[str, Claim] = {}
        self._offers: dict[State, list[str]] = {}

    def evident_classes(self) -> dict[str, Sequence[Hashable]]:
        return {"weak-enabledness": weakly_enabled(self.quotient.system)}

    def scribe(self) -> WeakScribe:
        return WeakScribe(self)

    def options(self, p: State, Q: StateSet, allowance: WeakAllowance) -> Sequence[Option]:
        if not Q:
            return ((self._true, None),)
        if p in Q:
            return ()
        delayed = (self.delayed(p, self.sets.closure(Q), allowance), None)
        if allowance.immediate is None or allowance.blind:
            return (delayed,)
        return delayed, (self.immediate(p, Q, allowance), None)

    def delayed(self, p: State, Q: StateSet, allowance: WeakAllowance | None) -> Claim:
        """The claim that some `⟨ε⟩χ` is true of `p` and false throughout `Q`, which is closed."""
        if allowance is None or allowance.blind:
            return LOST
        position = self.arena.positions.get((p, Q))
        if position is None or allowance not in position.attacks:
            if p in Q:
                return LOST
            if allowance.depth and (flat := self._offer(p, Q)) is not None:
                return flat
            if allowance.flat:
                return LOST
            position = self.arena.position(p, Q)
        return self.arena.attack(position, allowance)

    def against(self, p: State, q: State, allowance: WeakAllowance | None) -> Claim:
        if allowance is None or allowance.blind:
            return LOST
        return self.delayed(p, self.sets.closure(self.sets.only(q)), allowance)

    def linear(self, allowance: WeakAllowance) -> Linear | None:
        sets, refuses = self.sets, allowance.budget == WEAK2024.budgets["stable-failure"]
        if not refuses and allowance.may_conjoin:
            return None

        def moves(p: State, Q: StateSet) -> list[tuple[Sequence[State], StateSet]]:
            steps = self.steps(p).items()
            return [(targets, Q if a == TAU else sets.closure(sets.after(Q, a))) for a, targets in steps]

        def arrive(p: State, Q: StateSet) -> StateSet:
            # A stable state has no `tau` among its actions, so the states that refuse as much are stable.
            closed = sets.closure(Q)
            beaten = refuses and TAU not in self.steps(p) and not sets.refusing(closed, p)
            return sets.of(()) if beaten else closed

        return Linear(moves, arrive)

    def play(self, claim: _Claim) -> Attempt:
        p, Q, allowance = claim.position.p, claim.position.Q, claim.allowance
        if allowance.pairwise and len(roots := self.sets.roots(Q)) > 1:
            # What excludes the states that lead to all others excludes them too.
            defenders = Defenders(self.pool, p, roots)
            while (q := defenders.next()) is not None:
                claim.reason = guard = self.against(p, q, allowance)
                defenders.exclude((yield from self.any([(guard, None)])))
            return self._delay(self.pool.conjunction(defenders.parts, roots))
        moves: list[tuple[str | None, Sequence[Option]]] = []
        for action, successors in self.steps(p).items():
            if action == TAU:
                moves.append((None, [(self.delayed(s, Q, allowance), None) for s in successors if s != p]))
            elif allowance.observed is not None:
                followers = self.sets.after(Q, action)
                moves += [(action, self.options(s, followers, allowance.observed)) for s in successors]
        moves.append((None, [(way, None) for way in self.conjunctions(claim.position, allowance).values()]))
        while True:
            for observed, options in moves:
                if (win := self.best(options)) is not None:
                    return self._delay(win if observed is None else self.pool.observation(observed, win))
            yield [option for _, options in moves for option, _ in options]

    def immediate(self, p: State, Q: StateSet, allowance: WeakAllowance) -> Claim:
        """The claim that an immediate conjunction tells `p` from `Q`."""
        rule = partial(self._plain, allowance.immediate)
        return self.arena.conjunction(self.arena.position(p, Q), allowance, rule, allowance)

    def conjunctions(self, position: Position[WeakAllowance], allowance: WeakAllowance) -> dict[Way, Claim]:
        """One claim for each way in which `χ` can be a conjunction."""
        steps = self.steps(position.p)
        rules: dict[Way, Callable[[_Claim], Attempt]] = {}
        if allowance.stable and TAU not in steps:
            rules["stable"] = self._stable
        if allowance.unstable:
            rules["unstable"] = partial(self._plain, allowance.unstable)
        if allowance.branching:
            for action, successors in steps.items():
                # Where `p` stays, the parts of `φ` may as well be conjuncts beside `(τ)φ`.
                moving = [s for s in successors if s != position.p or action != TAU]
                rules |= {(action, s): partial(self._branching, action, s) for s in moving}
        claim = partial(self.arena.conjunction, position, allowance)
        return {way: claim(rule, (way, allowance)) for way, rule in rules.items()}

    def followers(self, Q: StateSet, action: str) -> StateSet:
        """Where `Q` can be after the step of a branching conjunction."""
        after = self.sets.after(Q, action)
        return self.sets.union(after, Q) if action == TAU else after

    def _plain(self, parts: _Conjuncts | None, claim: _Claim) -> Attempt:
        assert parts is not None
        found = yield from self.conjuncts_against(claim, lambda q: self.conjuncts(claim.position.p, q, parts))
        return self.pool.conjunction(found, claim.position.Q)

    def _stable(self, claim: _Claim) -> Attempt:
        p, parts = claim.position.p, claim.allowance.stable
        assert parts is not None
        stable, primary = self.pool.survivors(self._stability, claim.position.Q), parts.primary
        found = yield from self._all_but_one(
            claim, stable, parts, lambda rest: [(self.delayed(p, rest, primary), None)], lambda win: win
        )
        return self.pool.conjunction(found, stable, beside=self._stability)

    def _branching(self, action: str, target: State, claim: _Claim) -> Attempt:
        Q, parts, pool = claim.position.Q, claim.allowance.branching, self.pool
        assert parts is not None
        body = parts.primary.observed
        assert body is not None
        step = partial(pool.prefixed, Kind.SOFT_STEP) if action == TAU else partial(pool.observation, action)
        found = yield from self._all_but_one(
            claim, Q, parts, lambda rest: self.options(target, self.followers(rest, action), body), step
        )
        return pool.conjunction(found, Q)

    def _all_but_one(
        self,
        claim: _Claim,
        Q: StateSet,
        parts: _Conjuncts,
        special: Callable[[StateSet], Sequence[Option]],
        wrap: Callable[[Witness], Witness],
    ) -> Generator[Sequence[Claim], None, list[Witness]]:
        """Ordinary conjuncts against as many states as possible, and a `special` one against the rest."""
        pool, p = self.pool, claim.position.p
        # Each state must fall to one or the other. Mostly, the one that is most like `p` does not.
        defenders, ordinary = Defenders(pool, p, Q), []
        singly = not claim.allowance.broad or parts.primary is parts.positive
        while singly and (q := defenders.next()) is not None:
            claim.reason = alone = self.sets.only(q)
            options = self.conjuncts(p, q, parts)
            win = self.best(options) or (yield from self.any([*options, *special(alone)]))
            if self.best(options) is None:
                win = wrap(win)
            else:
                ordinary.append(win)
            defenders.exclude(win)
        if singly and len(defenders.parts) <= len(ordinary) + 1:
            return defenders.parts
        rest = reduce(lambda states, part: pool.survivors(part, states), ordinary, Q)
        while True:
            defenders = Defenders(pool, p, rest)
            waiting: dict[State, Sequence[Option]] = {}
            while (q := defenders.next()) is not None:
                if (conjunct := self.best(options := self.conjuncts(p, q, parts))) is None:
                    waiting[q] = options
                else:
                    defenders.exclude(conjunct)
            ordinary += defenders.parts
            claim.reason = rest = self.sets.of(waiting)
            if not rest:
                return ordinary
            if (closing := self.best(last := special(rest))) is not None:
                return [*ordinary, wrap(closing)]
            yield [option for options in (last, *waiting.values()) for option, _ in options]

    def conjuncts(self, p: State, q: State, parts: _Conjuncts) -> Sequence[Option]:
        """The ways in which one conjunct can exclude `q`."""
        return (self.against(p, q, parts.positive), None), (self.against(q, p, parts.negative), Kind.NEGATION)

    def _delay(self, body: Witness) -> Witness:
        """`⟨ε⟩body`, without what `⟨ε⟩` makes needless."""
        if body.formula.kind is Kind.SOFT_STEP:
            (body,) = body.parts
        return body if body.formula.kind is Kind.DELAY else self.pool.prefixed(Kind.DELAY, body)

    def _offer(self, p: State, Q: StateSet) -> Claim | None:
        """The won claim that some `⟨ε⟩⟨a⟩T` is true of `p` and false throughout `Q`."""
        sets = self.sets
        if p not in self._offers:
            self._offers[p] = sorted(set(sets.enabled(sets.closure(sets.only(p)))) - {TAU})
        enabled = sets.enabled(Q)
        for action in self._offers[p]:
            if action not in enabled:
                if action not in self._flat:
                    self._flat[action] = Claim(win=self._delay(self.pool.observation(action, self.pool.true)))
                return self._flat[action]
        return None


class CoupledDecider(WeakDecider):
    """Under the budget of weak bisimulation, finds the formulas of coupled simulation.

    No conjunction has both positive and negative parts. The positive ones are made in `play`.
    """

    def conjuncts(self, p: State, q: State, parts: _Conjuncts) -> Sequence[Option]:
        return super().conjuncts(p, q, parts)[1:]
