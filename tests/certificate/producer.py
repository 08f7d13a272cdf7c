"""A naive writer of certificates for small systems. It follows proofs_notes/claims.md, and uses no engine."""

from functools import cache
from itertools import product
from math import inf

import oracles
from oracles import TAU, within


def less(budget, *dimensions):
    left = tuple(x - (i + 1 in dimensions) for i, x in enumerate(budget))
    return left if min(left) >= 0 else None


def capped(budget, dimension):
    return budget and (min(budget[0], budget[dimension - 1]), *budget[1:])


def spelled(budget):
    return ["inf" if x == inf else x for x in budget]


class Producer:
    """Solves the game on the quotient. It writes a claim for a lost position too if it `pretends` to."""

    def __init__(self, triples, states, weak, pretends=lambda position: False):
        self.triples, self.states, self.weak, self.pretends = triples, states, weak, pretends
        same = oracles.ClassicalPreorders(triples, states)
        notion = "dp-branching-bisimulation" if weak else "bisimulation"
        least = [
            next(q for q in states if same.holds(notion, p, q) and same.holds(notion, q, p)) for p in states
        ]
        self.blocks = [sorted(set(least)).index(q) for q in least]
        steps = {(self.blocks[s], a, self.blocks[t]) for s, a, t in triples}
        self.steps = sorted((s, a, t) for s, a, t in steps if not (weak and a == TAU and s == t))
        self.stable = {self.blocks[s] for s in set(states) - {s for s, a, _ in triples if a == TAU}}
        self.lost, self.asked = set(), []
        self.after, self.closure = cache(self.after), cache(self.closure)

    def moves(self, p):
        return [(a, t) for s, a, t in self.steps if s == p]

    def after(self, Q, action):
        return frozenset(t for s, a, t in self.steps if s in Q and a == action)

    def closure(self, Q):
        more = Q | self.after(Q, TAU) if self.weak else Q
        return Q if more == Q else self.closure(more)

    def covered(self, p, Q, budget):
        Q = frozenset(Q)
        if budget is None or p in self.closure(Q):
            return True
        if not Q or (budget[0] == 0 and not (self.weak and budget[3] and budget[8])):
            return bool(Q)
        self.asked.append((p, Q, budget))
        return (p, Q, budget) not in self.lost

    def observed(self, p, Q, budget):
        steps = [(a, t) for a, t in self.moves(p) if a != self.tau]
        outcomes = [self.safe(t, self.after(frozenset(Q), a), budget) for a, t in steps]
        return all(outcomes)

    @property
    def tau(self):
        return TAU if self.weak else None

    def survivors(self, p, Q, budget, positive=None):
        return frozenset(
            q
            for q in Q
            if self.covered(p, {q}, capped(positive or budget, 6))
            and self.covered(q, {p}, capped(less(budget, 9), 8))
        )

    def safe(self, p, Q, budget):
        inside = self.weak and budget and less(budget, 3, 5)
        return self.covered(p, Q, budget) & bool(not inside or self.survivors(p, Q, inside))

    def strong_step(self, p, Q, budget):
        good = self.observed(p, Q, less(budget, 1))
        negated = budget[5] and less(capped(budget, 6), 1, 2, 5)
        if budget[1] == 0 or (not negated and budget[3] < 2):
            return good, []
        survivors = [q for q in sorted(Q) if not negated or self.observed(q, {p}, negated)]
        evidence = []

        def split(groups, rest):
            for i, group in enumerate(groups):
                if self.observed(p, group, less(budget, 1, 2)):
                    evidence.append(-1 - i)
                    return True
            evidence.append(rest[0] if rest else -1)
            if not rest:
                return False
            q = rest[0]
            cases = [[*groups[:i], [*group, q], *groups[i + 1 :]] for i, group in enumerate(groups)]
            outcomes = [split(case, rest[1:]) for case in [*cases, [*groups, [q]]] if affordable(case)]
            return all(outcomes)

        def affordable(groups):
            deep = [all(self.after(frozenset(group), a) for a, _ in self.moves(p)) for group in groups]
            return len(groups) <= budget[3] and sum(deep) <= budget[2]

        return split([], survivors) and good, evidence if survivors else []

    def weak_step(self, p, Q, budget):
        closed, evidence = self.closure(Q), [Q, Q, Q]
        good = [self.covered(t, Q, budget) for a, t in self.moves(p) if a == TAU]
        good.append(self.observed(p, closed, less(budget, 1)))
        if inside := less(budget, 3):
            evidence[0] = self.survivors(p, closed, inside)
        if p in self.stable and budget[8] and (inside := less(budget, 4)):
            evidence[1] = self.survivors(p, closed & self.stable, inside, capped(inside, 7))
            good.append(self.covered(p, evidence[1], capped(inside, 6)))
        if (inside := less(budget, 2, 3)) and (left := less(capped(inside, 6), 1)):
            rest = evidence[2] = self.survivors(p, closed, inside)
            for a, t in self.moves(p):
                good.append(self.safe(t, self.after(rest, a) | (rest if a == TAU else set()), left))
        return all(good) and all(evidence), [named or Q for named in evidence]

    def solve(self, questions):
        """Whether each question is safe, and the evidence for each position that is not lost."""
        while True:
            self.asked, found, lost = [], {}, len(self.lost)
            answers = [self.safe(*question) for question in questions]
            while self.asked:
                position = self.asked.pop()
                if position not in found and position not in self.lost:
                    good, found[position] = (self.weak_step if self.weak else self.strong_step)(*position)
                    if not good and not self.pretends(position):
                        self.lost.add(position)
            if len(self.lost) == lost:
                return answers, found

    def question(self, p, qs, budget):
        return self.blocks[p], frozenset(self.blocks[q] for q in qs), budget

    def certificate(self, result, p, qs, questions):
        found, budgets, sets = self.solve(questions)[1], {}, {}

        def name(Q):
            return min(Q) if len(Q) == 1 else ~sets.setdefault(Q, len(sets))

        def rank(position):
            return len(self.closure(frozenset([position[0]]))), position[0], sorted(position[1]), position[2]

        claims = [
            [
                0,
                s,
                name(Q),
                budgets.setdefault(B, len(budgets)),
                *map(name if self.weak else int, found[s, Q, B]),
            ]
            for s, Q, B in sorted(found, key=rank)
        ]
        labels = sorted({a for _, a, _ in self.triples})
        opening = {
            "format": 1,
            "pricing": "weak2024" if self.weak else "lmcs2022",
            "right": list(map(str, qs)),
        }
        return {
            "format": 1,
            "result": opening | {"complete": True, "stopped": None} | result,
            "system": {
                "states": len(self.states),
                "labels": labels,
                "transitions": [x for s, a, t in self.triples for x in (s, labels.index(a), t)],
                "left": p,
                "right": list(qs),
            },
            "blocks": self.blocks,
            "budgets": list(map(spelled, budgets)),
            "sets": list(map(sorted, sets)),
            "claims": claims,
        }

    def holds(self, p, qs, budget):
        """A certificate which says that the preorder of this budget holds, whether it does or not."""
        words = spelled(budget)
        result = {"notion": ",".join(map(str, words)), "budget": words, "holds": True, "witness": None}
        result |= {"equivalence": False, "backward": False}
        return self.certificate(result, p, qs, [self.question(p, qs, budget)])

    def comparison(self, p, qs):
        """A certificate for the denotation oracle's answer."""
        table = oracles.Denotations(self.triples, self.states, weak=self.weak)
        notions = {n: oracles.budget_of(n) for n in (oracles.WEAK_NOTIONS if self.weak else oracles.NOTIONS)}
        questions = []

        def direction(p, qs):
            witnesses = table.witnesses(p, qs)
            questions.extend(self.question(p, qs, B) for B in corners(witnesses, 9 if self.weak else 6))
            holding = [n for n in notions if not any(within(price, notions[n]) for price in witnesses)]
            return {
                "preorders": {n: n in holding for n in notions},
                "finest": finest(holding),
                "coarsest_distinguishing": coarsest([n for n in notions if n not in holding]),
                "distinctions": [
                    {
                        "price": list(price),
                        "formula": str(formula),
                        "notions": coarsest([n for n in notions if within(price, notions[n])]),
                    }
                    for price, formula in witnesses.items()
                ],
                "complete": True,
            }

        result = {"forward": direction(p, qs), "backward": None, "equivalences": None}
        both = {}
        if len(qs) == 1:
            result["backward"] = direction(qs[0], [p])
            both = {
                n: result["forward"]["preorders"][n] and result["backward"]["preorders"][n] for n in notions
            }
            result["equivalences"] = both
        result["finest_equivalences"] = finest([n for n in both if both[n]])
        return self.certificate(result, p, qs, questions)


def corners(prices, dimensions):
    """The greatest budgets that afford none of the prices, by brute force."""
    bounds = [{inf} | {price[i] - 1 for price in prices if price[i]} for i in range(dimensions)]
    greatest = []
    for budget in product(*(sorted(b, reverse=True) for b in bounds)):
        if not any(within(x, budget) for x in prices) and not any(within(budget, x) for x in greatest):
            greatest.append(budget)
    return greatest


@cache
def below(x, y):
    budget = (inf, inf, inf, inf, 0, 0) if x == "simulation" else oracles.budget_of(x)
    return x != y and within(budget, oracles.budget_of(y))


def finest(notions):
    return [x for x in notions if not any(below(x, y) for y in notions)]


def coarsest(notions):
    return [x for x in notions if not any(below(y, x) for y in notions)]
