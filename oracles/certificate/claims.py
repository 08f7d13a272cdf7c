"""Claims that no formula within a budget is true of a block p and false throughout a set Q.

If every claim follows by a rule from positions that claims cover, then all are true. The induction is on the
formula, and then on the number of the claim: a rule that passes the same formula on uses only earlier claims.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from math import inf
from operator import le
from typing import ClassVar, TypeAlias

from oracles.certificate.document import CUT, Blocks, Document, Unproved
from oracles.certificate.quotient import Memo, Quotient
from oracles.certificate.witnesses import Node
from oracles.prices import Vector, within

_Entry: TypeAlias = tuple[int, Blocks, Vector]


def spell(vector: Vector) -> str:
    return f"({','.join(map(str, vector))})"


def position(p: int, Q: Blocks, budget: Vector) -> str:
    members = ",".join(map(str, sorted(Q)[:8])) + (",..." if len(Q) > 8 else "")
    return f"block {p} against {{{members}}} within {spell(budget)}"


class Claims(ABC):
    """A certificate's claims about its quotient. A subclass is a spectrum."""

    notions: ClassVar[Mapping[str, Vector]]
    dimensions: ClassVar[int]
    silent: ClassVar[bool]

    @classmethod
    def coarser(cls, x: str, y: str) -> bool:
        """Whether each formula of the notion x is one of y."""
        return within(cls.notions[x], cls.notions[y])

    @staticmethod
    @abstractmethod
    def price(formula: list[Node]) -> Vector:
        """Raises `Unproved` for a formula outside the spectrum's logic."""

    @staticmethod
    @abstractmethod
    def tighten(budget: Vector) -> Vector:
        """A budget that is no larger, and affords the same formulas."""

    @staticmethod
    @abstractmethod
    def constant(budget: Vector) -> bool:
        """Whether each formula within the budget is true everywhere or nowhere."""

    @abstractmethod
    def safe(self, p: int, Q: Blocks, budget: Vector) -> None:
        """Raises `Unproved` unless the claims imply that no formula within the budget tells p from Q."""

    @abstractmethod
    def step(self, number: int, p: int, Q: Blocks, budget: Vector, evidence: list[int]) -> None:
        """Raises `Unproved` unless claim `number` follows by one round of the game."""

    def __init__(self, document: Document, tick: Callable[[], object]) -> None:
        self.tick = tick
        self.system = Quotient(document, self.silent)
        self.tight = Memo(self.tighten)
        self._document = document
        self._entries: list[_Entry] = []
        self._exact: dict[tuple[int, Blocks, Vector], int] = {}
        # By block, and then by the least member of the set.
        self._filed: dict[int, dict[int, list[_Entry]]] = {}
        self._hinted: dict[int, list[_Entry]] = {}
        for number, row in enumerate(document.claims):
            p, Q, budget = row[1], self.set(row[2]), document.budgets[row[3]]
            if not Q:
                raise Unproved(f"claim {number}: T tells any block from the empty set")
            self._entries.append(entry := (number, Q, budget))
            if self._exact.setdefault((p, Q, self.tight[budget]), number) == number:
                self._filed.setdefault(p, {}).setdefault(min(Q), []).append(entry)

    def set(self, name: int) -> Blocks:
        """The set that a number stands for: one block, or if negative a listed set."""
        if not -len(self._document.sets) <= name < self.system.size:
            raise Unproved(f"there is no set {name}")
        return self.system.single[name] if name >= 0 else self._document.sets[~name]

    def reach(self, Q: Blocks) -> Blocks:
        """Where a claim's formulas are false if they are false throughout Q."""
        return self.system.closure[Q] if self.silent else Q

    def partners(self, p: int, Q: Blocks) -> Blocks:
        """The members of Q under which claims about p are filed."""
        return frozenset(self._filed.get(p, {}).keys() & Q)

    def covered(self, p: int, Q: Blocks, budget: Vector, before: float = inf) -> bool:
        """Whether the position needs no claim, or follows from one with a number below `before`."""
        budget = self.tight[budget]
        if p in Q or self._exact.get((p, Q, budget), inf) < before or (Q and self.constant(budget)):
            return True
        if self._subsumed(p, Q, budget, before):
            return True
        # Closing Q is dear, so it comes last.
        closed = self.reach(Q)
        return len(closed) > len(Q) and (p in closed or self._subsumed(p, closed, budget, before))

    def _subsumed(self, p: int, Q: Blocks, budget: Vector, before: float) -> bool:
        for number, smaller, larger in self._hinted.get(p, ()):
            if smaller <= Q and number < before and all(map(le, budget, larger)):
                return True
        filed = self._filed.get(p, {})
        for least in filed.keys() & Q:
            for number, smaller, larger in filed[least]:
                if smaller <= Q and number < before and all(map(le, budget, larger)):
                    return True
        return False

    def need(self, p: int, Q: Blocks, budget: Vector, before: float = inf) -> None:
        if not self.covered(p, Q, budget, before):
            kind = "claim" if before == inf else "earlier claim"
            raise Unproved(f"no {kind} covers {position(p, Q, self.tight[budget])}")

    def justify(self) -> None:
        """Raises `Unproved` for the first claim that does not follow by its rule."""
        rows, hints = self._document.claims, self._document.hints
        for (number, Q, budget), row in zip(self._entries, rows, strict=True):
            self.tick()
            p, self._hinted = row[1], {}
            for used in hints.get(number, ()):
                self._hinted.setdefault(rows[used][1], []).append(self._entries[used])
            try:
                if p in self.reach(Q) or self.constant(budget):
                    continue
                if row[0] == CUT:
                    self._cut(number, p, Q, budget, self.set(row[4]) if len(row) > 4 else Q)
                else:
                    self.step(number, p, Q, budget, row[4:])
            except Unproved as failure:
                raise Unproved(f"claim {number}, {position(p, Q, budget)}: {failure}") from None

    def _cut(self, number: int, p: int, Q: Blocks, budget: Vector, between: Blocks) -> None:
        self.need(p, between, budget, number)
        for r in between:
            self.need(r, Q, budget, number)
