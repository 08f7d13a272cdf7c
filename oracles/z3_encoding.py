"""Normal formulas, their truth and their prices as SMT-LIB constraints.

A formula is a list of its distinct subformulas, parts first. Node 0 is `T`; the last node is the
formula. The unknowns of node i are `obs_i`, `neg_i` (neither: a conjunction), `label_i`, and
`part_i_j` for each j < i. Everything else is tied to these by equations. `WeakEncoding` adds the
operators, the grammar and the nine dimensions of the weak fragment.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import ClassVar

from oracles.formulas import TRUE, Formula, Kind, build
from oracles.prices import Vector
from oracles.systems import TAU, Steps


def _all(terms: Iterable[str]) -> str:
    return f"(and true {' '.join(terms)})"


def _any(terms: Iterable[str]) -> str:
    return f"(or false {' '.join(terms)})"


class Encoding:
    """Formulas of `nodes` distinct subformulas and at most `max_size` tree nodes: one model for each."""

    DIMENSIONS = 6
    # The unknown that marks each operator with one part.
    _UNARY: ClassVar[dict[str, Kind]] = {"obs": "observation", "neg": "negation"}
    # The further Boolean variables of a node, which follow from its unknowns.
    _ROLES: tuple[str, ...] = ()

    def __init__(self, steps: Steps, labels: Sequence[str], nodes: int, max_size: int) -> None:
        self._steps, self._labels, self._nodes, self._max_size = steps, labels, nodes, max_size
        # No size or price exceeds max_size, so this width holds a sum over all parts without wrapping.
        self._width = max(max_size * nodes + 1, len(labels)).bit_length()
        self._state_number = {state: i for i, state in enumerate(steps.states)}

    def script(self, p: int, qs: Iterable[int], budget: Vector, not_above: Iterable[Vector]) -> str:
        """Declarations and assertions: true of `p`, false of `qs`, within `budget`, above no `not_above`."""
        root = self._nodes - 1
        claims = [f"(not {self._unary(0)})"]
        for i in range(self._nodes):
            claims += [*self._shape(i), *self._grammar(i), *self._truth(i), *self._price(i)]
        claims.append(self._true_at(root, p))
        claims += [f"(not {self._true_at(root, q)})" for q in qs]
        claims += self._root(root)
        price = self._standalone(root)
        claims += map(self._at_most, price, budget)
        claims += [_any(map(self._at_most, price, (limit - 1 for limit in other))) for other in not_above]
        return "\n".join([*self._declarations(), *(f"(assert {claim})" for claim in claims)])

    def unknowns(self) -> list[str]:
        """The Boolean variables that spell the formula."""
        return [name for i in range(self._nodes) for name in self._unknowns(i)]

    def decode(self, value: Callable[[str], bool]) -> Formula:
        """The formula that a valuation of `unknowns` spells."""
        built = [TRUE]
        for i in range(1, self._nodes):
            parts = [built[j] for j in range(i) if value(f"part_{i}_{j}")]
            kinds: list[Kind] = [kind for name, kind in self._UNARY.items() if value(f"{name}_{i}")]
            label = next((a for n, a in enumerate(self._labels) if value(f"label_{i}_{n}")), "")
            built.append(build(kinds[0] if kinds else "conjunction", label, parts))
        return built[-1]

    def _unknowns(self, i: int) -> list[str]:
        labels = [f"label_{i}_{n}" for n in range(len(self._labels))]
        operators = [f"{name}_{i}" for name in self._UNARY]
        return [*(f"part_{i}_{j}" for j in reversed(range(i))), *operators, *labels]

    def _declarations(self) -> Iterator[str]:
        for i in range(self._nodes):
            truths = [f"{name}_{i}_{s}" for name in ("true", "parts") for s in self._state_number.values()]
            for name in [*self._unknowns(i), *truths, *(f"{role}_{i}" for role in self._ROLES)]:
                yield f"(declare-const {name} Bool)"
            for name in ["size", *(f"expr{d + 1}" for d in range(self.DIMENSIONS))]:
                yield f"(declare-const {name}_{i} (_ BitVec {self._width}))"

    def _shape(self, i: int) -> Iterator[str]:
        parts = [f"part_{i}_{j}" for j in range(i)]
        labels = [f"label_{i}_{n}" for n in range(len(self._labels))]
        sizes = " ".join(self._of_parts(i, "size"))
        yield f"(= size_{i} (bvadd {self._number(1)} {sizes}))"
        yield f"(bvule size_{i} {self._number(self._max_size)})"
        yield f"(= obs_{i} {_any(labels)})"
        if i < self._nodes - 1:
            yield _any(f"part_{k}_{i}" for k in range(i + 1, self._nodes))
        if i == 0:
            return
        operators = [f"{name}_{i}" for name in self._UNARY if name != "obs"]
        yield f"((_ at-most 1) {' '.join([*operators, *labels])})"
        yield _any(parts)
        yield f"(= {self._unary(i)} ((_ at-most 1) {' '.join(parts)}))"
        # Read as binary numbers, the nodes' unknowns increase strictly. So no subformula occurs twice,
        # conjuncts are distinct, and each formula has exactly one numbering.
        smaller = "false"
        for old, new in zip(["false", *self._unknowns(i - 1)][::-1], self._unknowns(i)[::-1], strict=True):
            smaller = f"(ite (= {old} {new}) {smaller} {new})"
        yield smaller

    def _grammar(self, i: int) -> Iterator[str]:
        for j in range(i):
            yield f"(=> (and part_{i}_{j} neg_{i}) obs_{j})"
            yield f"(=> part_{i}_{j} (or obs_{i} obs_{j} neg_{j}))"

    def _root(self, i: int) -> list[str]:
        """What the grammar asks of a whole formula."""
        return []

    def _truth(self, i: int) -> Iterator[str]:
        number = self._state_number
        for state, s in number.items():
            every_part = _all(f"(=> part_{i}_{j} true_{j}_{s})" for j in range(i))
            some_step = _any(
                f"(and label_{i}_{self._labels.index(label)} parts_{i}_{number[target]})"
                for label, target in self._steps.moves(state)
            )
            yield f"(= parts_{i}_{s} {every_part})"
            yield f"(= true_{i}_{s} (ite obs_{i} {some_step} {self._truth_otherwise(i, state)}))"

    def _truth_otherwise(self, i: int, state: int) -> str:
        """The truth of a node that is no observation."""
        return f"(xor neg_{i} parts_{i}_{self._state_number[state]})"

    def _price(self, i: int) -> Iterator[str]:
        conjunction = f"(not (or obs_{i} neg_{i}))" if i else "false"
        over_negation = f"(and obs_{i} {_any(f'(and part_{i}_{j} neg_{j})' for j in range(i))})"
        positive = {j: f"(and {conjunction} part_{i}_{j} obs_{j})" for j in range(1, i)}
        deep = [f"(and {branch} (not part_{j}_0))" for j, branch in positive.items()]
        inner = {d: self._max(self._of_parts(i, f"expr{d}")) for d in range(1, 7)}
        own = {
            1: self._plus(inner[1], f"obs_{i}"),
            2: self._plus(inner[2], _any([conjunction, over_negation])),
            3: self._max([inner[3], self._count(deep)]),
            4: self._max([inner[4], self._count(positive.values())]),
            5: self._plus(inner[5], f"neg_{i}"),
            6: self._max([inner[6], f"(ite neg_{i} expr1_{i} {self._number(0)})"]),
        }
        return (f"(= expr{d}_{i} {term})" for d, term in own.items())

    def _standalone(self, i: int) -> list[str]:
        price = [f"expr{d}_{i}" for d in range(1, 7)]
        price[1] = self._plus(price[1], f"neg_{i}")
        return price

    def _unary(self, i: int) -> str:
        return _any(f"{name}_{i}" for name in self._UNARY)

    def _plus(self, term: str, condition: str) -> str:
        return f"(bvadd {term} {self._count([condition])})"

    def _true_at(self, i: int, state: int) -> str:
        return f"true_{i}_{self._state_number[state]}"

    def _number(self, value: int) -> str:
        return f"(_ bv{value} {self._width})"

    def _of_parts(self, i: int, measure: str) -> list[str]:
        zero = self._number(0)
        return [f"(ite part_{i}_{j} {measure}_{j} {zero})" for j in range(i)] or [zero]

    def _count(self, conditions: Iterable[str]) -> str:
        zero, one = self._number(0), self._number(1)
        return f"(bvadd {zero} {zero} {' '.join(f'(ite {c} {one} {zero})' for c in conditions)})"

    def _max(self, terms: Sequence[str]) -> str:
        largest, *others = terms
        for term in others:
            largest = f"(let ((x {largest}) (y {term})) (ite (bvult x y) y x))"
        return largest

    def _at_most(self, term: str, limit: float) -> str:
        if limit < 0:
            return "false"
        return "true" if limit >= self._max_size else f"(bvule {term} {self._number(int(limit))})"


class WeakEncoding(Encoding):
    """The flattened formulas of the weak fragment. `labels` must hold `tau`.

    A node's roles: `silent` is ⟨τ⟩T, `test` is its negation, `step` is ⟨a⟩φ or (τ)φ, `psi` and `phi` are
    the symbols of the grammar, and `conjoins` says that the node's parts are conjuncts. A modality over a
    lone conjunct conjoins, and so pays for the conjunction that is not written.
    """

    DIMENSIONS = 9
    _UNARY: ClassVar[dict[str, Kind]] = {**Encoding._UNARY, "delay": "delay", "soft": "soft_step"}
    _ROLES = ("silent", "test", "step", "psi", "phi", "conjoins")

    def _grammar(self, i: int) -> Iterator[str]:
        conjunction = f"(not {self._unary(i)})" if i else "false"
        neg, delay, soft, silent, test, step, psi, phi = (
            self._some_part(i, name) for name in ("neg", "delay", "soft", *self._ROLES[:-1])
        )
        specials = [f"(and part_{i}_{j} (not psi_{j}))" for j in range(i)]
        yield f"(= silent_{i} label_{i}_{self._labels.index(TAU)})"
        yield f"(= test_{i} (and neg_{i} {silent}))"
        yield f"(= step_{i} (or soft_{i} (and obs_{i} (not silent_{i}))))"
        yield f"(= psi_{i} (or delay_{i} (and neg_{i} {delay})))"
        yield f"(= phi_{i} (or psi_{i} (not (or {self._unary(i)} {_any(specials)}))))"
        lone = f"(and delay_{i} (or {psi} {test} {soft})) (and step_{i} {neg})"
        yield f"(= conjoins_{i} (or {conjunction} {lone}))"
        if i == 0:
            return
        yield f"(=> silent_{i} part_{i}_0)"
        yield f"(=> neg_{i} (or {delay} {silent}))"
        yield f"(=> step_{i} {phi})"
        yield f"(=> delay_{i} (not {silent}))"
        yield f"((_ at-most 1) {' '.join(specials)})"
        yield f"(=> (and {conjunction} {_any(specials)}) (or {test} {step}))"

    def _root(self, i: int) -> list[str]:
        return [f"phi_{i}"]

    def _truth_otherwise(self, i: int, state: int) -> str:
        def somewhere(states: Iterable[int]) -> str:
            return _any(f"parts_{i}_{self._state_number[other]}" for other in sorted(states))

        delayed = somewhere(self._steps.closure(state))
        softly = somewhere([state, *self._steps.after(state, TAU)])
        return f"(ite delay_{i} {delayed} (ite soft_{i} {softly} {super()._truth_otherwise(i, state)}))"

    def _price(self, i: int) -> Iterator[str]:
        def when(condition: str, term: str) -> str:
            return f"(ite {condition} {term} {self._number(0)})"

        stable = self._some_part(i, "test")
        immediate = _any(f"(and step_{i} part_{i}_{j} (not delay_{j}))" for j in range(1, i))
        positive = {j: f"(and conjoins_{i} part_{i}_{j} (not neg_{j}))" for j in range(1, i)}
        # The second deepest positive conjunct is the shallower one of some two.
        shallower = [
            when(
                _all([stable, positive[j], positive[k]]),
                f"(ite (bvult expr1_{j} expr1_{k}) expr1_{j} expr1_{k})",
            )
            for j, k in combinations(positive, 2)
        ]
        inner = {d: self._max(self._of_parts(i, f"expr{d}")) for d in range(1, 10)}
        own = {
            1: self._plus(inner[1], f"step_{i}"),
            2: self._plus(inner[2], f"(and conjoins_{i} {self._some_part(i, 'step')})"),
            3: self._plus(inner[3], f"(and conjoins_{i} (not {stable}))"),
            4: self._plus(inner[4], stable),
            5: self._plus(inner[5], immediate),
            6: self._max([inner[6], *(when(conjunct, f"expr1_{j}") for j, conjunct in positive.items())]),
            7: self._max([inner[7], *shallower]),
            8: self._max([inner[8], when(f"neg_{i}", f"expr1_{i}")]),
            9: self._plus(inner[9], f"neg_{i}"),
        }
        return (f"(= expr{d}_{i} {term})" for d, term in own.items())

    def _standalone(self, i: int) -> list[str]:
        price = [f"expr{d}_{i}" for d in range(1, 10)]
        price[2] = self._plus(price[2], f"neg_{i}")
        price[4] = self._plus(price[4], f"(not delay_{i})" if i else "false")
        return price

    def _some_part(self, i: int, role: str) -> str:
        return _any(f"(and part_{i}_{j} {role}_{j})" for j in range(i))
