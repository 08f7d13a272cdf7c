"""The claims that the strong rule of a certificate asks for."""

from __future__ import annotations

from heapq import heappop, heappush
from typing import TYPE_CHECKING

from spectro_ref.fast.arena import LOST
from spectro_ref.fast.safety import Scribe
from spectro_ref.fast.sets import StateSet
from spectro_ref.fast.solver import Claim
from spectro_ref.fast.strong.allowance import StrongAllowance
from spectro_ref.fast.strong.cover import Cover
from spectro_ref.model import INF, State
from spectro_ref.pricing import step_bisimulation

if TYPE_CHECKING:
    from spectro_ref.fast.strong.decider import Decider


class StrongScribe(Scribe[StrongAllowance]):
    """Where the search has used the depth of separation, this writes out a bounded bisimulation."""

    def __init__(self, decider: Decider) -> None:
        super().__init__(decider.watch)
        self._decider = decider
        self._sets = decider.sets
        self._followed: dict[Claim, list[int]] = {}
        #: Pairs that are alike up to some depth, the deepest first so that each is written once.
        self._alike: list[tuple[float, State, State]] = []
        self._wanted: dict[tuple[State, State], float] = {}

    def safe(self, p: State, Q: StateSet, allowance: StrongAllowance) -> None:
        if allowance.depth and p not in Q:
            if self._is_alike(p, Q, allowance.depth):
                self._want(p, Q, allowance.depth)
            else:
                self.claim(p, Q, allowance)

    def evidence(self, p: State, Q: StateSet, allowance: StrongAllowance) -> list[int]:
        if Q.size == 1 or not allowance.conjoins_freely:
            self._observations(p, Q, allowance.observed)
        if Q.size == 1:
            self._observations(Q.sole, self._sets.only(p), allowance.negated)
        if Q.size == 1 or not allowance.may_conjoin:
            return []
        reason = self.lost(self._decider.conjunction(p, Q, allowance)).reason
        if isinstance(reason, Cover):
            split, groups = reason.refutation()
        else:
            assert isinstance(reason, StateSet)
            split, groups = list(reason), [reason]
        for survivor in dict.fromkeys(token for token in split if token >= 0):
            self._observations(survivor, self._sets.only(p), allowance.negated)
        for group in groups:
            self._observations(p, group, allowance.branch)
        return split

    def backlog(self) -> bool:
        while self._alike:
            depth, p, q = heappop(self._alike)
            if self._wanted[p, q] == -depth:
                allowance = self._decider.allowances.get(step_bisimulation(int(-depth)))
                assert allowance is not None
                if self.claim(p, self._sets.only(q), allowance):
                    return True
        return False

    def _observations(self, p: State, Q: StateSet, body: StrongAllowance | None) -> None:
        if body is None or not body.depth or p in Q:
            return
        claim = LOST if self._is_alike(p, Q, body.depth + 1) else self._decider.observation(p, Q, body)
        if claim is LOST:
            self._steps(p, self._sets.only(self._sets.closest(p, Q)), body)
            return
        played = self.lost(claim)
        if played not in self._followed:
            start = len(self.used)
            self._steps(p, played.position.Q, played.allowance)
            self._followed[played] = self.used[start:]
        else:
            self.used += self._followed[played]

    def _steps(self, p: State, Q: StateSet, body: StrongAllowance) -> None:
        for action, successors in self._decider.steps(p).items():
            followers = self._sets.after(Q, action)
            for successor in successors:
                self.safe(successor, followers, body)

    def _is_alike(self, p: State, Q: StateSet, depth: float) -> bool:
        return depth != INF and self._sets.likeness(p, Q) > depth

    def _want(self, p: State, Q: StateSet, depth: float) -> None:
        pair = (p, self._sets.closest(p, Q))
        if self._wanted.get(pair, 0) < depth:
            self._wanted[pair] = depth
            heappush(self._alike, (-depth, *pair))
