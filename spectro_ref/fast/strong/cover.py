"""Excluding a set of states with a limited number of positive branches."""

from __future__ import annotations

from typing import TYPE_CHECKING

from spectro_ref.fast.sets import StateSet
from spectro_ref.fast.solver import Claim
from spectro_ref.fast.strong.allowance import StrongAllowance
from spectro_ref.fast.witness import Witness
from spectro_ref.model import State

if TYPE_CHECKING:
    from spectro_ref.fast.strong.decider import Decider

_Branches = tuple[tuple[frozenset[State], Witness], ...]


class Cover:
    """One search among the claims that are won so far. If it fails, more wins may yet change that."""

    def __init__(self, decider: Decider, p: State, allowance: StrongAllowance) -> None:
        self._claims: dict[frozenset[State], Claim] = {}
        self._decider = decider
        self._p = p
        #: States that the branches cannot all exclude, once the search has failed.
        self._core: list[State] = []
        self._one_branch = False
        self._allowance = allowance

    @property
    def undecided(self) -> list[Claim]:
        """The claims that the search asked about and that are not won."""
        return [claim for claim in self._claims.values() if claim.win is None]

    def search(self, states: list[State]) -> list[Witness] | None:
        """Branches that are true of `p` and together exclude `states`."""
        decider, allowance = self._decider, self._allowance
        alone = {q: decider.flat(self._p, decider.sets.only(q)).win for q in states}
        flat = [win for win in dict.fromkeys(alone.values()) if win is not None]
        if allowance.positive >= allowance.deep + len(flat):
            # There is room for every flat branch that helps, beside all the deep ones.
            states, branches = [q for q in states if alone[q] is None], allowance.deep
        else:
            flat, branches = [], allowance.positive
        if not states:
            return flat
        if branches == 1:
            self._core, self._one_branch = states, True
            win = self._branch(frozenset(states))
            return None if win is None else [*flat, win]
        others = self._by_core(states)
        return None if others is None else flat + others

    def refutation(self) -> tuple[list[int], list[StateSet]]:
        """Why the search has failed: a certificate's case split, and the groups that no branch excludes."""
        decider, allowance, core = self._decider, self._allowance, self._core
        if self._one_branch:
            return core, [decider.sets.of(core)]
        split: list[int] = []
        hopeless: dict[frozenset[State], None] = {}
        cases: list[tuple[int, tuple[frozenset[State], ...], int]] = [(0, (), -1)]
        while cases:
            done, groups, changed = cases.pop()
            if groups and self._branch(groups[changed]) is None:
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
                win = self._branch(block)
                if win is not None:
                    extended = (*branches[:index], (block, win), *branches[index + 1 :])
                    if sum(_is_deep(w) for _, w in extended) <= allowance.deep:
                        stack.append((done + 1, extended))
        return None

    def _branch(self, block: frozenset[State]) -> Witness | None:
        """An observation that excludes the block; a flat one if there is one."""
        if block not in self._claims:
            decider, allowance, Q = self._decider, self._allowance, self._decider.sets.of(block)
            self._claims[block] = (
                decider.observation(self._p, Q, allowance.branch)
                if allowance.deep
                else decider.flat(self._p, Q)
            )
        return self._claims[block].win


def _is_deep(observation: Witness) -> bool:
    return bool(observation.parts[0].parts)
