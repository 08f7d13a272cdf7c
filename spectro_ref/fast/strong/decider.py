"""The rules for one budget of the paper's pricing. proofs_notes/fast-engine.md argues each."""

from collections.abc import Hashable, Iterable, Sequence

from spectro_ref.fast.arena import LOST, BudgetClaim
from spectro_ref.fast.decider import Option, Search
from spectro_ref.fast.minimise import Quotient
from spectro_ref.fast.sets import StateSet
from spectro_ref.fast.solver import Attempt, Claim
from spectro_ref.fast.strong.allowance import StrongAllowance
from spectro_ref.fast.strong.cover import Cover
from spectro_ref.fast.strong.safety import StrongScribe
from spectro_ref.fast.sweep import Linear
from spectro_ref.model import INF, Kind, State, Watch, within
from spectro_ref.pricing import LMCS2022, lmcs2022


class Decider(Search[StrongAllowance]):
    """Finds normal formulas on the bisimulation quotient."""

    pricing = LMCS2022
    normalise = staticmethod(lmcs2022.normalise)
    # A bound on depth makes the later questions cheap; bounds on branches make them dear.
    lowering = (
        lmcs2022.OBSERVATIONS,
        lmcs2022.NEGATED_OBSERVATIONS,
        lmcs2022.NEGATIONS,
        lmcs2022.CONJUNCTIONS,
        lmcs2022.DEEP_BRANCHES,
        lmcs2022.POSITIVE_BRANCHES,
    )
    polynomial = ("enabledness", "bisimulation", "2-nested-simulation", "ready-simulation", "simulation")
    preliminary = ("impossible-future",)

    def __init__(self, quotient: Quotient, watch: Watch) -> None:
        super().__init__(quotient, watch, StrongAllowance)
        self._flat: dict[str, Claim] = {}

    def least_depth(self, p: State, Q: Iterable[State]) -> int:
        return int(max((self.quotient.separation(p, q) for q in Q), default=0))

    def evident_classes(self) -> dict[str, Sequence[Hashable]]:
        states = range(self.quotient.system.states)
        return {"bisimulation": states, "enabledness": [tuple(self.steps(p)) for p in states]}

    def scribe(self) -> StrongScribe:
        return StrongScribe(self)

    def options(self, p: State, Q: StateSet, allowance: StrongAllowance) -> Sequence[Option]:
        if Q.size == 1:
            negation = self.observation(Q.sole, self.sets.only(p), allowance.negated)
            return (self.observation(p, Q, allowance.observed), None), (negation, Kind.NEGATION)
        conjunction = (self.conjunction(p, Q, allowance), None)
        if allowance.conjoins_freely:
            return (conjunction,)
        return (self.observation(p, Q, allowance.observed), None), conjunction

    def flat(self, p: State, Q: StateSet) -> Claim:
        """The settled claim that some `⟨a⟩T` is true of `p` and false throughout `Q`."""
        enabled = self.sets.enabled(Q)
        for action in self.steps(p):
            if action not in enabled:
                if action not in self._flat:
                    self._flat[action] = Claim(win=self.pool.observation(action, self.pool.true))
                return self._flat[action]
        return LOST

    def observation(self, p: State, Q: StateSet, body: StrongAllowance | None) -> Claim:
        """The claim that some `⟨a⟩φ` with `φ` within `body` is true of `p` and false throughout `Q`."""
        if body is None:
            return LOST
        position = self.arena.positions.get((p, Q))
        if position is None or not position.attacks:
            if p in Q:
                return LOST
            flat = self.flat(p, Q)
            if flat.win is not None or not body.depth:
                return flat
            position = self.arena.position(p, Q)
        if body.depth != INF and position.likeness > body.depth + 1:
            return LOST
        return self.arena.attack(position, body)

    def against(self, p: State, q: State, allowance: StrongAllowance | None) -> Claim:
        return self.observation(p, self.sets.only(q), allowance)

    def conjunction(self, p: State, Q: StateSet, allowance: StrongAllowance) -> Claim:
        """The claim that a conjunction within `allowance`, maybe of one part, tells `p` from `Q`."""
        if not allowance.may_conjoin or p in Q:
            return LOST
        position = self.arena.position(p, Q)
        if allowance.depth != INF and position.likeness > allowance.depth:
            return LOST
        return self.arena.conjunction(position, allowance, self._conjoin, allowance)

    def linear(self, allowance: StrongAllowance) -> Linear | None:
        negated, positive, sets = allowance.negated, allowance.positive, self.sets
        # Conjuncts must be flat, but for one that goes on with the same allowance.
        goes_on = allowance.deep == 1 and allowance.branch is allowance
        if (negated and negated.depth) or (allowance.deep and not goes_on) or 1 < positive < INF:
            return None

        def moves(p: State, Q: StateSet) -> list[tuple[Sequence[State], StateSet]]:
            return [(successors, sets.after(Q, action)) for action, successors in self.steps(p).items()]

        def arrive(p: State, Q: StateSet) -> StateSet:
            rest = sets.refusing(Q, p) if negated else Q
            if positive == INF:
                rest = sets.offering(rest, p)
            elif positive and self.flat(p, rest).win is not None:
                rest = sets.of(())
            return Q if rest and not goes_on else rest

        return Linear(moves, arrive)

    def play(self, claim: BudgetClaim[StrongAllowance]) -> Attempt:
        moves = []
        for action, successors in self.steps(claim.position.p).items():
            Q = self.sets.after(claim.position.Q, action)
            moves += [(action, self.options(p, Q, claim.allowance)) for p in successors if p not in Q]
        while True:
            for action, options in moves:
                if (win := self.best(options)) is not None:
                    return self.pool.observation(action, win)
            yield [option for _, options in moves for option, _ in options]

    def _conjoin(self, claim: BudgetClaim[StrongAllowance]) -> Attempt:
        pool, allowance, p, Q = self.pool, claim.allowance, claim.position.p, claim.position.Q
        if not (allowance.broad and 0 < allowance.deep < INF):
            # If the branches are not counted, any conjuncts will do.
            parts = yield from self.conjuncts_against(claim, lambda q: self._conjuncts(p, q, allowance))
            simple = pool.conjunction(parts, Q)
            if within(simple.price, allowance.budget):
                return simple
        # Negative conjuncts are free, so only the states that none excludes are left to the branches.
        negated, sets = allowance.negated, self.sets
        rest = Q if negated is None else sets.refusing(Q, p)
        negations = (
            {q: self.against(q, p, negated) for q in sets.ordered(p, rest)}
            if negated and negated.depth
            else {}
        )
        while True:
            if negations:
                rest = sets.of([q for q, negation in negations.items() if negation.win is None])
            claim.reason = cover = Cover(self, p, allowance)
            branches = cover.search(rest)
            if branches is not None:
                refused = sorted(set(sets.enabled(Q)).difference(self.steps(p))) if negated else []
                wins = [pool.observation(action, pool.true) for action in refused]
                wins += [negation.win for negation in negations.values() if negation.win is not None]
                return pool.conjunction([pool.prefixed(Kind.NEGATION, win) for win in wins] + branches, Q)
            yield [negation for negation in negations.values() if negation.win is None] + cover.undecided

    def _conjuncts(self, p: State, q: State, allowance: StrongAllowance) -> Sequence[Option]:
        """The ways in which one conjunct can exclude `q`."""
        negative = self.against(q, p, allowance.negated)
        if allowance.deep:
            positive = self.against(p, q, allowance.branch)
        else:
            positive = self.flat(p, self.sets.only(q)) if allowance.positive else LOST
        return (positive, None), (negative, Kind.NEGATION)
