"""The strong spectrum of Bisping, Jansen and Nestmann (LMCS 18(3:19), 2022). Formulas are normal."""

from collections.abc import Callable, Iterator
from math import inf
from typing import ClassVar, TypeAlias

from oracles.certificate.claims import Claims
from oracles.certificate.document import Blocks, Document, Unproved
from oracles.certificate.quotient import NOWHERE, Memo
from oracles.certificate.witnesses import AND, NOT, OBSERVE, Node
from oracles.notions import NOTIONS
from oracles.prices import Vector, budget_of, join, within

_Members: TypeAlias = "tuple[int, _Members] | None"
#: The survivors that one positive branch is to exclude, and the actions of p that none of them has.
_Group: TypeAlias = tuple[_Members, frozenset[int]]


class Strong(Claims):
    notions: ClassVar = {notion: budget_of(notion) for notion in NOTIONS}
    dimensions = 6
    silent = False

    @classmethod
    def coarser(cls, x: str, y: str) -> bool:
        # Without negations, the bound on what is observed under them says nothing.
        budget = cls.notions[x]
        return within(budget if budget[4] else (*budget[:5], 0), cls.notions[y])

    @staticmethod
    def price(formula: list[Node]) -> Vector:
        inner: list[Vector] = []
        standalone: list[Vector] = []
        for operator, _, parts in formula:
            kinds = [formula[part].operator for part in parts]
            if operator == OBSERVE:
                body = standalone[parts[0]]
                cost = (body[0] + 1, *body[1:])
            elif operator == NOT and kinds == [OBSERVE]:
                body = inner[parts[0]]
                cost = (*body[:4], body[4] + 1, max(body[0], body[5]))
            elif operator == AND and AND not in kinds:
                positive = [formula[part] for part in parts if formula[part].operator == OBSERVE]
                deep = sum(branch.parts != (0,) for branch in positive)
                nesting = max((inner[part][1] + 1 for part in parts), default=0)
                cost = join((0, nesting, deep, len(positive), 0, 0), *(inner[part] for part in parts))
            else:
                raise Unproved("the formula is not a normal one of the strong spectrum")
            inner.append(cost)
            standalone.append((cost[0], cost[1] + 1, *cost[2:]) if operator == NOT else cost)
        return standalone[-1]

    @staticmethod
    def tighten(budget: Vector) -> Vector:
        depth, conjunctions, deep, positive, negations, negated = budget
        conjunctions, negated = min(conjunctions, depth), min(negated, depth)
        negations = min(negations, conjunctions, negated)
        if negations == 0:
            negated = 0
            conjunctions = conjunctions if positive > 1 else 0
        positive = positive if conjunctions else 0
        return depth, conjunctions, min(deep, positive) if depth > 1 else 0, positive, negations, negated

    @staticmethod
    def constant(budget: Vector) -> bool:
        return budget[0] == 0

    def __init__(self, document: Document, tick: Callable[[], object]) -> None:
        super().__init__(document, tick)
        self._observed = Memo(self._observations, lambda key, _: 16 + len(key[1]))

    def safe(self, p: int, Q: Blocks, budget: Vector) -> None:
        self.need(p, Q, budget)

    def _observations(self, question: tuple[int, Blocks, Vector]) -> None:
        """No ⟨a⟩φ with φ within the budget tells p from Q."""
        p, Q, budget = question
        after = self.system.after[Q]
        for action, targets in self.system.moves[p].items():
            following = after.get(action, NOWHERE)
            for target in targets:
                self.need(target, following, budget)

    def step(self, number: int, p: int, Q: Blocks, budget: Vector, evidence: list[int]) -> None:
        depth, conjunctions, deep, positive, negations, negated = budget
        self._observed[p, Q, (depth - 1, *budget[1:])]
        negating = negations > 0 and negated > 0
        if conjunctions == 0 or (not negating and positive < 2):
            return
        under_branch = (depth - 1, conjunctions - 1, *budget[2:])
        under_negation = (min(depth, negated) - 1, conjunctions - 1, deep, positive, negations - 1, negated)

        # A case is a way to share out the survivors named so far among the positive branches.
        moves, single = self.system.moves, self.system.single
        menu = frozenset(moves[p])
        tokens = iter(evidence or sorted(Q))
        cases: list[tuple[_Group, ...]] = [()]
        while cases:
            self.tick()
            groups, token = cases.pop(), next(tokens, -1)
            if token < 0:
                if ~token >= len(groups):
                    raise Unproved("its case split names a group that does not exist")
                self._observed[p, frozenset(_members(groups[~token][0])), under_branch]
                continue
            if token not in Q:
                raise Unproved(f"survivor {token} is not in the set")
            if negating:
                self._observed[token, single[p], under_negation]
            for i in reversed(range(len(groups) + (len(groups) < positive))):
                members, lacking = groups[i] if i < len(groups) else (None, menu)
                case = (*groups[:i], ((token, members), lacking.difference(moves[token])), *groups[i + 1 :])
                # A group that lacks no action of p takes a deep branch.
                if deep == inf or sum(not lacking for _, lacking in case) <= deep:
                    cases.append(case)


def _members(members: _Members) -> Iterator[int]:
    while members is not None:
        member, members = members
        yield member
