"""The weak spectrum of Bisping and Jansen (EXPRESS/SOS 2024). Claims are on the formulas ⟨ε⟩χ."""

from functools import lru_cache
from itertools import chain
from typing import ClassVar

from oracles.certificate.claims import Claims, position
from oracles.certificate.document import Blocks, Unproved
from oracles.certificate.quotient import NOWHERE
from oracles.certificate.witnesses import AND, DELAY, NOT, OBSERVE, SOFT, Node
from oracles.notions import WEAK_NOTIONS
from oracles.prices import Vector, budget_of, join

DEPTH, BRANCHING, UNSTABLE, STABLE, IMMEDIATE, POSITIVE, SECONDARY, NEGATIVE, NEGATIONS = range(9)
_FREE: Vector = (0,) * 9


def _add(vector: Vector, *dimensions: int) -> Vector:
    return tuple(x + (i in dimensions) for i, x in enumerate(vector))


def _at_least(vector: Vector, dimension: int, value: float) -> Vector:
    return tuple(max(x, value) if i == dimension else x for i, x in enumerate(vector))


@lru_cache(maxsize=4096)
def _pay(budget: Vector, *dimensions: int) -> Vector | None:
    """What is left after one unit of each dimension, unless that overdraws the budget."""
    left = tuple(x - (i in dimensions) for i, x in enumerate(budget))
    return left if min(left) >= 0 else None


def _cap(budget: Vector, dimension: int) -> Vector:
    return budget if budget[DEPTH] <= budget[dimension] else (budget[dimension], *budget[1:])


class Weak(Claims):
    notions: ClassVar = {notion: budget_of(notion) for notion in WEAK_NOTIONS}
    dimensions = 9
    silent = True

    @staticmethod
    def price(formula: list[Node]) -> Vector:
        # What each subformula costs as a φ, as a χ and as a conjunct, where the grammar lets it be one.
        phi, chi = {0: _FREE}, {0: _FREE}
        conjunct: dict[int, Vector] = {}
        heads: dict[int, tuple[int, ...]] = {}  # what a conjunction pays for a conjunct that is no ψ
        for i, (operator, label, parts) in enumerate(formula[1:], 1):
            body = parts[0]
            if operator == DELAY and body in chi:
                phi[i] = chi[body]
                conjunct[i] = _at_least(phi[i], POSITIVE, phi[i][DEPTH])
            elif operator == NOT and formula[body].operator == DELAY and body in phi:
                conjunct[i] = _at_least(_add(phi[body], NEGATIONS), NEGATIVE, phi[body][DEPTH])
            elif operator == NOT and formula[body] == Node(OBSERVE, "tau", (0,)):
                conjunct[i], heads[i] = _add(_FREE, NEGATIONS), (STABLE,)
            elif operator in (OBSERVE, SOFT) and label != "tau" and body in phi:
                cost = _add(phi[body], DEPTH)
                conjunct[i], heads[i] = _at_least(cost, POSITIVE, cost[DEPTH]), (BRANCHING, UNSTABLE)
                if operator == OBSERVE:
                    chi[i] = cost
                    continue

            conjuncts = parts if operator == AND else (i,)
            charges = [heads[part] for part in conjuncts if part in heads]
            if len(charges) > 1 or not all(part in conjunct for part in conjuncts):
                continue
            cost = join(*(conjunct[part] for part in conjuncts))
            if charges == [(STABLE,)]:
                depths = sorted(
                    conjunct[part][DEPTH] for part in conjuncts if formula[part].operator == DELAY
                )
                cost = _at_least(cost, SECONDARY, depths[-2] if len(depths) > 1 else 0)
            chi[i] = _add(cost, *(charges[0] if charges else (UNSTABLE,)))
            if not charges and operator != DELAY:
                phi[i] = _add(chi[i], IMMEDIATE)
        if len(formula) - 1 not in phi:
            raise Unproved("the formula is not one of the weak spectrum")
        return phi[len(formula) - 1]

    @staticmethod
    def tighten(budget: Vector) -> Vector:
        depth, branching, unstable, stable, immediate, positive, secondary, negative, negations = budget
        if negations == 0:
            stable = negative = 0
        negations = min(negations, unstable + stable)
        in_conjuncts = depth if unstable or stable else 0
        positive, negative = min(positive, in_conjuncts), min(negative, in_conjuncts)
        secondary = min(secondary, positive) if stable else 0
        branching = min(branching, unstable) if positive else 0
        immediate = min(immediate, unstable)
        return depth, branching, unstable, stable, immediate, positive, secondary, negative, negations

    @staticmethod
    def constant(budget: Vector) -> bool:
        return budget[DEPTH] == 0 and (budget[STABLE] == 0 or budget[NEGATIONS] == 0)

    def _survives(self, p: int, q: int, budget: Vector, positive: Vector | None = None) -> bool:
        """Whether no conjunct within the budget tells p from q. Positive ones may have a smaller budget."""
        single, negative = self.system.single, _pay(budget, NEGATIONS)
        return self.covered(p, single[q], _cap(positive or budget, POSITIVE)) and (
            negative is None or self.covered(q, single[p], _cap(negative, NEGATIVE))
        )

    def safe(self, p: int, Q: Blocks, budget: Vector) -> None:
        self.need(p, Q, budget)
        inside = _pay(self.tight[budget], UNSTABLE, IMMEDIATE)
        if inside is None or p in Q:
            return
        # The partners come first only because they are likely to survive.
        if not any(self._survives(p, q, inside) for q in chain(self.partners(p, Q), Q)):
            raise Unproved(f"nothing survives the immediate conjunctions of {position(p, Q, budget)}")

    def step(self, number: int, p: int, Q: Blocks, budget: Vector, evidence: list[int]) -> None:
        system, tau = self.system, self.system.tau
        closed, moves = system.closure[Q], system.moves[p]

        def survivors(slot: int, kind: str, inside: Vector, positive: Vector | None = None) -> Blocks:
            named = self.set(evidence[slot]) if slot < len(evidence) else Q
            if not named or not named <= closed:
                raise Unproved(f"it needs survivors of {kind} conjunctions that the set reaches silently")
            for q in named:
                if not self._survives(p, q, inside, positive):
                    raise Unproved(f"block {q} is not shown to survive the conjuncts of {kind} conjunctions")
            return named

        for target in moves.get(tau, NOWHERE):
            if target != p:
                self.need(target, Q, budget, number)
        if left := _pay(budget, DEPTH):
            for action, targets in moves.items():
                for target in targets if action != tau else ():
                    self.safe(target, system.after[closed].get(action, NOWHERE), left)

        if inside := _pay(budget, UNSTABLE):
            survivors(0, "unstable", inside)
        if tau not in moves and budget[NEGATIONS] > 0 and (inside := _pay(budget, STABLE)):
            rest = survivors(1, "stable", inside, _cap(inside, SECONDARY))
            if any(tau in system.moves[q] for q in rest):
                raise Unproved("a survivor of stable conjunctions is not stable")
            self.need(p, rest, _cap(inside, POSITIVE))
        if (inside := _pay(budget, BRANCHING, UNSTABLE)) and (left := _pay(_cap(inside, POSITIVE), DEPTH)):
            # Where p stays under (τ), the survivor of unstable conjunctions stays too.
            steps = [(a, target) for a in moves for target in moves[a] if (a, target) != (tau, p)]
            rest = survivors(2, "branching", inside) if steps else NOWHERE
            for action, target in steps:
                following = system.after[rest].get(action, NOWHERE)
                self.safe(target, following | rest if action == tau else following, left)
