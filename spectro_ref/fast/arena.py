"""The claims of a budget game on one quotient, and how one claim settles or stands guard for another.

An *attack* is the claim that a spectrum's rules begin with at a position: that an observation wins in the
strong one, and that a formula `⟨ε⟩χ` does in the weak one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from typing import Generic

from spectro_ref.fast.allowance import A
from spectro_ref.fast.sets import StateSet
from spectro_ref.fast.solver import Attempt, Claim
from spectro_ref.fast.subsets import Subsets
from spectro_ref.model import INF, State

LOST = Claim(lost=True)

_LATER = 2**40


class Position(Generic[A]):
    """`(p, Q)`, with the claims that were made about it."""

    __slots__ = ("Q", "_likeness", "attacks", "conjunctions", "p")

    def __init__(self, p: State, Q: StateSet) -> None:
        self.p = p
        self.Q = Q
        self.attacks: dict[A, BudgetClaim[A]] = {}
        self.conjunctions: dict[Hashable, BudgetClaim[A]] | None = None
        self._likeness = 0.0

    @property
    def likeness(self) -> float:
        """How many rounds of refinement it takes to part `p` from all of `Q`."""
        self._likeness = self._likeness or self.Q.sets.likeness(self.p, self.Q)
        return self._likeness


class BudgetClaim(Claim, Generic[A]):
    """A claim about a position, and the rule that plays it."""

    __slots__ = ("allowance", "position", "reason", "rule")

    def __init__(
        self, position: Position[A], allowance: A, rule: Callable[[BudgetClaim[A]], Attempt]
    ) -> None:
        if allowance.depth != INF:
            # Search like A*, which reaches each position first with the most depth to spare. Such claims
            # end soon, so they go before all others.
            likeness = position.likeness
            rank = min(likeness - allowance.depth, 1) - 1 / likeness
        elif allowance.broad:
            # Small sets make larger ones needless. A conjunct may take a whole search in vain, so the places
            # where one could help are found first, and all their conjuncts are then sought side by side.
            rank = 2 + position.Q.size + (0 if allowance.may_conjoin else _LATER)
        else:
            rank = 2 + position.likeness  # Head for the nearest difference.
        super().__init__(rank)
        self.position = position
        self.allowance = allowance
        self.rule = rule
        #: Why it is not won so far, for a certificate: a guard, or the states that survive conjuncts.
        self.reason: object = None

    def start(self) -> Attempt:
        return self.rule(self)


class Arena(Generic[A]):
    """Hands out claims, each only once. `rule` plays the attacks."""

    def __init__(self, rule: Callable[[BudgetClaim[A]], Attempt]) -> None:
        self.positions: dict[tuple[State, StateSet], Position[A]] = {}
        self._rule = rule
        self._played: defaultdict[State, Subsets[BudgetClaim[A]]] = defaultdict(Subsets)

    def position(self, p: State, Q: StateSet) -> Position[A]:
        """`(p, Q)`, where `Q` is not empty and lacks `p`."""
        position = self.positions.get((p, Q))
        if position is None:
            position = self.positions[p, Q] = Position(p, Q)
        return position

    def attack(self, position: Position[A], allowance: A) -> Claim:
        """The attack with this allowance, or a settled one at the same position that settles it too."""
        claim = position.attacks.get(allowance)
        if claim is not None and (claim.win is not None or claim.lost):
            return claim
        for other in position.attacks.values():
            if other.lost and other.allowance.covers(allowance):
                return other
            if other.win is not None and allowance.affords(other.win):
                return other
        if claim is None:
            claim = position.attacks[allowance] = BudgetClaim(position, allowance, self._rule)
        return claim

    def conjunction(
        self, position: Position[A], allowance: A, rule: Callable[[BudgetClaim[A]], Attempt], key: Hashable
    ) -> Claim:
        """The claim that a conjunction wins. `key` tells it from the position's others."""
        if position.conjunctions is None:
            position.conjunctions = {}
        if key not in position.conjunctions:
            claim = position.conjunctions[key] = BudgetClaim(position, allowance, rule)
            if allowance.broad:
                claim.rank = min(claim.rank, 2)  # It may end the search where it stands.
        return position.conjunctions[key]

    def easier(self, claim: BudgetClaim[A]) -> Iterator[BudgetClaim[A]]:
        """Attacks, lost or in play in the same search, that ask less: a larger allowance or a smaller set."""
        position, allowance = claim.position, claim.allowance
        rivals = list(position.attacks.values())
        if position.Q.size > 1 and position.p in self._played:
            rivals += self._played[position.p].within(position.Q)
        for other in rivals:
            in_play = other.lost or (other.attempt is not None and other.allowance.broad == allowance.broad)
            if in_play and other is not claim and other.allowance.covers(allowance):
                yield other

    def concede(self, position: Position[A], allowance: A) -> None:
        """Take an attack for played in full and lost."""
        claim = position.attacks.setdefault(allowance, BudgetClaim(position, allowance, self._rule))
        if not claim.lost:
            claim.lost, claim.reason = True, None
            self.record(claim)

    def record(self, claim: BudgetClaim[A]) -> None:
        """Offer an attack that is played in full as an easier one for others."""
        position = claim.position
        if position.Q.size > 1 or claim.allowance.broad:
            self._played[position.p].add(claim, position.Q)
