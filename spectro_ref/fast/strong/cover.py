"""Excluding a set of states with a limited number of positive branches."""

from __future__ import annotations

from typing import TYPE_CHECKING

from spectro_ref.fast.sets import StateSet
from spectro_ref.fast.solver import Claim
from spectro_ref.fast.strong.allowance import StrongAllowance
from spectro_ref.fast.witness import Witness
from spectro_ref.model import INF, State

if TYPE_CHECKING:
    from spectro_ref.fast.strong.decider import Decider

_Branches = tuple[tuple[frozenset[State], Witness], ...]


class Cover:
    """One search among the claims that are won so far. If it fails, more wins may yet change that."""

    def __init__(self, decider: Decider, p: State, allowance: StrongAllowance) -> None:
        self._claims: dict[StateSet, Claim] = {}
        self._decider = decider
        self._p = p
        #: States that the branches cannot all exclude, once the search has failed.
        self._core: list[State] = []
        self._whole: StateSet | None = None
        self._allowance = allowance

    @property
    def undecided(self) -> list[Claim]:
        """The claims that the search asked about and that are not won."""
        return [claim for claim in self._claims.values() if claim.win is None]

    def search(self, Q: StateSet) -> list[Witness] | None:
        """Branches that are true of `p` and together exclude `Q`."""
        decider, allowance, p = self._decider, self._allowance, self._p
        rest, branches = decider.sets.offering(Q, p), allowance.deep
        flat = self._flat_branches(Q) if rest is not Q and allowance.positive > branches else []
        # Is there room for every flat branch that helps, beside all the deep ones?
        if rest is not Q and not 0 < len(flat) <= allowance.positive - branches:
            rest, flat, branches = Q, [], allowance.positive
        if not rest:
            return flat
        if branches == 1:
            self._whole = rest
            win = self._branch(rest)
            return None if win is None else [*flat, win]
        others = self._by_core(decider.sets.ordered(p, rest))
        return None if others is None else flat + others

    def _flat_branches(self, Q: StateSet) -> list[Witness]:
        """Enough of them to exclude each state that one can."""
        decider, p = self._decider, self._p
        if self._allowance.positive == INF:
            return [decider.pool.observation(action, decider.pool.true) for action in decider.steps(p)]
        wins = dict.fromkeys(decider.flat(p, decider.sets.only(q)).win for q in decider.sets.ordered(p, Q))
        return [win for win in wins if win is not None]

    def refutation(self) -> tuple[list[int], list[StateSet]]:
        """Why the search has failed: a certificate's case split, and the groups that no branch excludes."""
        decider, allowance, core = self._decider, self._allowance, self._core
        if self._whole is not None:
            return sorted(self._whole), [self._whole]
        split: list[int] = []
        hopeless: dict[frozenset[State], None] = {}
        cases: list[tuple[int, tuple[frozenset[State], ...], int]] = [(0, (), -1)]
        while cases:
            done, groups, changed = cases.pop()
            if groups and self._branch(decider.sets.of(groups[changed])) is None:
                split.append(~changed)
                hopeless[groups[changed]] = None
                continue
            split.append(core[done])
            for index in reversed(range(int(min(len(groups) + 1, allowance.positive)))):
                case = (
                    *groups[:index],
                    frozenset([core[done]]).union(*groups[index : index + 1]),
                    *groups[index + 1 :],
                )
                if (
                    sum(decider.flat(self._p, decider.sets.of(group)).lost for group in case)
                    <= allowance.deep
                ):
                    cases.append((done + 1, case, index))
        return split, [decider.sets.of(group) for group in hopeless]

    def _by_core(self, states: list[State]) -> list[Witness] | None:
        """Split a few of the states among the branches, and add one more whenever one survives."""
        core = self._core
        survivors = states
        wins: list[Witness] = []
        while survivors:
            core.append(survivors[0])
            branches = self._split(core)
            if branches is None:
                return None
            wins, survivors = [win for _, win in branches], states
            for win in wins:
                survivors = [q for q in survivors if self._decider.pool.checker.holds(win.formula, q)]
        return wins

    def _split(self, states: list[State]) -> _Branches | None:
        """Backtrack over the branch that each state is left to."""
        allowance = self._allowance
        stack: list[tuple[int, _Branches]] = [(0, ())]
        while stack:
            self._decider.watch.check()
            done, branches = stack.pop()
            if done == len(states):
                return branches
            only = frozenset((states[done],))
            for index in reversed(range(int(min(len(branches) + 1, allowance.positive)))):
                block = branches[index][0] | only if index < len(branches) else only
                win = self._branch(self._decider.sets.of(block))
                if win is not None:
                    extended = (*branches[:index], (block, win), *branches[index + 1 :])
                    if sum(_is_deep(w) for _, w in extended) <= allowance.deep:
                        stack.append((done + 1, extended))
        return None

    def _branch(self, block: StateSet) -> Witness | None:
        """An observation that excludes the block; a flat one if there is one."""
        if block not in self._claims:
            decider, allowance = self._decider, self._allowance
            self._claims[block] = (
                decider.observation(self._p, block, allowance.branch)
                if allowance.deep
                else decider.flat(self._p, block)
            )
        return self._claims[block].win


def _is_deep(observation: Witness) -> bool:
    return bool(observation.parts[0].parts)
