"""The weak fragment and its nine-part prices, one function for each symbol of the grammar.

    φ ::= T | ⟨ε⟩χ | ⋀{ψ…}
    χ ::= T | ⟨a⟩φ | ⋀{ψ…} | ⋀{¬⟨τ⟩T, ψ…} | ⋀{⟨a⟩φ, ψ…} | ⋀{(τ)φ, ψ…}
    ψ ::= ⟨ε⟩χ | ¬⟨ε⟩χ

See "Branching Hennessy–Milner logic" and "Weak notions" in chapter 6 of Bisping's thesis, *Generalized
Equivalence Checking of Concurrent Programs*. `SECONDARY_DEPTH` is equiv.io's addition to those.

A formula is read flattened. Where the grammar wants a conjunction, a lone conjunct is one.
"""

from typing import TypeAlias

from oracles.formulas import TRUE, Formula, flatten, negate, observe, subformulas
from oracles.prices import Vector, join
from oracles.systems import TAU

DIMENSIONS = range(9)
DEPTH, BRANCHING, UNSTABLE, STABLE, IMMEDIATE, POSITIVE_DEPTH, SECONDARY_DEPTH, NEGATIVE_DEPTH, NEGATIONS = (
    DIMENSIONS
)
STABILITY_TEST = negate(observe(TAU))

_FREE: Vector = (0,) * len(DIMENSIONS)
# The price of each smaller ⟨ε⟩χ. Every recursion of the grammar passes through one.
_Delays: TypeAlias = dict[Formula, Vector]


def weak_price(formula: Formula) -> Vector:
    """The nine-part price. Raises `ValueError` for a formula outside the weak fragment."""
    flat = flatten(formula)
    delays: _Delays = {}
    for node in subformulas(flat):
        if node.kind == "delay":
            delays[node] = _chi(node.body, delays)
    return _phi(flat, delays)


def in_weak_fragment(formula: Formula) -> bool:
    """Whether `formula` has a weak price."""
    try:
        weak_price(formula)
    except ValueError:
        return False
    return True


def _phi(formula: Formula, delays: _Delays) -> Vector:
    if formula == TRUE:
        return _FREE
    if formula.kind == "delay":
        return delays[formula]
    return _one_more(join(*(_psi(part, delays) for part in _conjuncts(formula))), UNSTABLE, IMMEDIATE)


def _chi(formula: Formula, delays: _Delays) -> Vector:
    if formula == TRUE:
        return _FREE
    if _is_step(formula) and formula.kind == "observation":
        return _step(formula, delays)

    parts = _conjuncts(formula)
    special = next((part for part in parts if part == STABILITY_TEST or _is_step(part)), None)
    conjuncts = join(_FREE, *(_psi(part, delays) for part in parts if part != special))
    if special is None:
        return _one_more(conjuncts, UNSTABLE)
    if special == STABILITY_TEST:
        depths = sorted([0, 0, *(delays[part][DEPTH] for part in parts if part.kind == "delay")])
        return _one_more(join(conjuncts, _only(NEGATIONS, 1), _only(SECONDARY_DEPTH, depths[-2])), STABLE)
    step = _step(special, delays)
    return _one_more(join(conjuncts, step, _only(POSITIVE_DEPTH, step[DEPTH])), BRANCHING, UNSTABLE)


def _psi(formula: Formula, delays: _Delays) -> Vector:
    if formula.kind == "delay":
        return join(delays[formula], _only(POSITIVE_DEPTH, delays[formula][DEPTH]))
    if formula.kind == "negation" and formula.body.kind == "delay":
        body = delays[formula.body]
        return join(_one_more(body, NEGATIONS), _only(NEGATIVE_DEPTH, body[DEPTH]))
    raise ValueError(f"outside the weak fragment: {formula!r} stands where <tau*>F or !<tau*>F must")


def _step(formula: Formula, delays: _Delays) -> Vector:
    return _one_more(_phi(formula.body, delays), DEPTH)


def _is_step(formula: Formula) -> bool:
    """Whether this is ⟨a⟩F with a visible action, or (τ)F."""
    return formula.kind == "soft_step" or (formula.kind == "observation" and formula.label != TAU)


def _conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if formula.kind == "conjunction" else (formula,)


def _one_more(price: Vector, *dimensions: int) -> Vector:
    return tuple(entry + (d in dimensions) for d, entry in enumerate(price))


def _only(dimension: int, value: float) -> Vector:
    return tuple(value if d == dimension else 0 for d in DIMENSIONS)
