"""The claims that the weak rule of a certificate asks for."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING

from spectro_ref.fast.safety import Scribe
from spectro_ref.fast.sets import StateSet
from spectro_ref.fast.solver import Claim
from spectro_ref.fast.weak.allowance import Conjuncts, WeakAllowance
from spectro_ref.model import TAU, State

if TYPE_CHECKING:
    from spectro_ref.fast.weak.decider import WeakDecider


class WeakScribe(Scribe[WeakAllowance]):
    """The sets of its claims are closed under silent steps, and written as their roots."""

    def __init__(self, decider: WeakDecider) -> None:
        super().__init__(decider.watch)
        self._decider = decider
        self._sets = decider.sets

    def generators(self, Q: StateSet) -> StateSet:
        return self._sets.roots(Q)

    def safe(self, p: State, Q: StateSet, allowance: WeakAllowance | None) -> None:
        if allowance is not None and not allowance.blind and p not in Q:
            self._delayed(p, self._sets.closure(Q), allowance)
            if allowance.immediate is not None:
                self._survivors(p, self._decider.immediate(p, Q, allowance), allowance.immediate)

    def evidence(self, p: State, Q: StateSet, allowance: WeakAllowance) -> list[int]:
        decider = self._decider
        for action, successors in decider.steps(p).items():
            for successor in successors:
                if action == TAU:
                    self._delayed(successor, Q, allowance)
                else:
                    self.safe(successor, self._sets.after(Q, action), allowance.observed)
        if not allowance.may_conjoin:
            return []
        unstable, stable, branching = [], [], []
        for way, claim in decider.conjunctions(decider.arena.position(p, Q), allowance).items():
            if way == "unstable":
                unstable.append(self._survivors(p, claim, allowance.unstable))
            elif way == "stable" and allowance.stable:
                stable.append(self._survivors(p, claim, allowance.stable))
                self._delayed(p, stable[0], allowance.stable.primary)
            elif isinstance(way, tuple) and allowance.branching:
                action, successor = way
                branching.append(self._survivors(p, claim, allowance.branching))
                followers = decider.followers(branching[-1], action)
                self.safe(successor, followers, allowance.branching.primary.observed)
        named = (unstable, stable, branching or unstable)
        return [self.name(reduce(self._sets.union, sets)) if sets else p for sets in named]

    def _delayed(self, p: State, Q: StateSet, allowance: WeakAllowance | None) -> None:
        if allowance is None or allowance.blind or p in Q:
            return
        if allowance.flat:
            self.claim(p, Q, allowance)
        else:
            played = self.lost(self._decider.delayed(p, Q, allowance))
            self.claim(p, played.position.Q, played.allowance)

    def _survivors(self, p: State, conjunction: Claim, parts: Conjuncts[WeakAllowance] | None) -> StateSet:
        """The states that no ordinary conjunct excludes, with the claims that say so."""
        survivors, sets = self.lost(conjunction).reason, self._sets
        assert isinstance(survivors, StateSet) and parts is not None
        for q in survivors:
            self._delayed(p, sets.closure(sets.only(q)), parts.positive)
            self._delayed(q, sets.closure(sets.only(p)), parts.negative)
        return survivors
