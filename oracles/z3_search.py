"""Bounded search for distinguishing formulas with Z3, which is imported on first use."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from math import inf
from typing import Literal

import attrs

from oracles.formulas import Formula
from oracles.prices import Vector
from oracles.systems import TAU, Steps, Transition, reachable
from oracles.z3_encoding import Encoding, WeakEncoding

_RESOURCE_LIMIT = 50_000_000


@attrs.frozen
class Z3Answer:
    """What Z3 established about the normal formulas of at most `max_size` nodes.

    `outcome` is "found" if `formulas` is not empty, "none" if Z3 proved that there is no such formula,
    and "unknown" otherwise. `exhausted` says that Z3 proved there are none besides `formulas`.
    `reason` is Z3's explanation if it gave up on some part of the search.
    """

    outcome: Literal["found", "none", "unknown"]
    max_size: int
    formulas: tuple[Formula, ...]
    exhausted: bool
    reason: str | None

    @property
    def formula(self) -> Formula | None:
        """The first formula found, if any."""
        return self.formulas[0] if self.formulas else None

    def __bool__(self) -> bool:
        raise TypeError("a Z3 answer has three outcomes; compare its `outcome` instead")

    def __str__(self) -> str:
        bound = f"of at most {self.max_size} nodes"
        if self.outcome == "none":
            return f"no formula {bound}"
        if self.outcome == "unknown":
            return f"unknown for formulas {bound}: {self.reason}"
        which = "all" if self.exhausted else "some"
        return f"{which} formulas {bound}: {'  '.join(map(str, self.formulas))}"


def find_formula(
    transitions: Iterable[Transition],
    p: int,
    qs: Iterable[int],
    *,
    max_size: int,
    budget: Sequence[float] | None = None,
    not_above: Iterable[Sequence[float]] = (),
    labels: Iterable[str] = (),
    resource_limit: int = _RESOURCE_LIMIT,
    timeout: float | None = None,
    weak: bool = False,
) -> Z3Answer:
    """Look for one formula. The arguments are those of `enumerate_formulas`."""
    return enumerate_formulas(
        transitions,
        p,
        qs,
        max_size=max_size,
        budget=budget,
        not_above=not_above,
        limit=1,
        labels=labels,
        resource_limit=resource_limit,
        timeout=timeout,
        weak=weak,
    )


def enumerate_formulas(
    transitions: Iterable[Transition],
    p: int,
    qs: Iterable[int],
    *,
    max_size: int,
    budget: Sequence[float] | None = None,
    not_above: Iterable[Sequence[float]] = (),
    limit: int | None = None,
    labels: Iterable[str] = (),
    resource_limit: int = _RESOURCE_LIMIT,
    timeout: float | None = None,
    weak: bool = False,
) -> Z3Answer:
    """Up to `limit` distinct normal formulas that are true of `p` and false of every state in `qs`.

    Each has at most `max_size` nodes (see `size`). Its standalone price is within `budget`, and is
    neither equal to nor above any price in `not_above`. Its labels are the system's and `labels`.
    Each solver call may use `resource_limit` of Z3's deterministic units, and `timeout` seconds.
    With `weak`, the formulas are the flattened ones of the weak fragment, and prices have nine parts.
    """
    for name, value in ("max_size", max_size), ("limit", limit), ("resource_limit", resource_limit):
        if value is not None and value < 1:
            raise ValueError(f"{name} must be at least 1, not {value}")
    if timeout is not None and not timeout > 0:
        raise ValueError(f"timeout must be positive, not {timeout}")
    encode = WeakEncoding if weak else Encoding
    allowed = _vector((inf,) * encode.DIMENSIONS if budget is None else budget, encode.DIMENSIONS)
    front = [_vector(other, encode.DIMENSIONS) for other in not_above]
    triples, others = tuple(transitions), sorted(set(qs))
    alphabet = sorted({*labels, *(label for _, label, _ in triples), *([TAU] if weak else [])})
    steps = Steps(reachable(triples, [p, *others]), [p, *others])
    reasons: list[str] = []

    def search() -> Iterator[Formula]:
        for nodes in range(1, max_size + 1):
            encoding = encode(steps, alphabet, nodes, max_size)
            script = encoding.script(p, others, allowed, front)
            yield from _models(encoding, script, resource_limit, timeout, reasons)

    formulas = tuple(islice(search(), limit))
    return Z3Answer(
        outcome="found" if formulas else "unknown" if reasons else "none",
        max_size=max_size,
        formulas=formulas,
        exhausted=not reasons and len(formulas) != limit,
        reason=reasons[0] if reasons else None,
    )


def _vector(vector: Sequence[float], length: int) -> Vector:
    if len(vector) != length or not all(
        entry == inf or (entry >= 0 and entry == int(entry)) for entry in vector
    ):
        raise ValueError(f"a price or budget is {length} natural numbers or math.inf, not {tuple(vector)}")
    return tuple(vector)


def _models(
    encoding: Encoding, script: str, resource_limit: int, timeout: float | None, reasons: list[str]
) -> Iterator[Formula]:
    """The formula of each model of `script`. If Z3 gives up, its reason is added to `reasons`."""
    import z3

    # A context of its own keeps the answer independent of earlier queries and of other threads.
    context = z3.Context()
    solver = z3.SolverFor("QF_FD", ctx=context)
    # Z3 reads both limits as 32-bit numbers, and 0 as no limit.
    solver.set("rlimit", min(resource_limit, 2**32 - 1))
    if timeout is not None:
        solver.set("timeout", max(1, int(min(timeout * 1000, 2**32 - 1))))
    # Otherwise Z3 swallows Ctrl-C and merely answers "unknown".
    solver.set("ctrl_c", False)
    solver.from_string(script)
    while (result := solver.check()) == z3.sat:
        model = solver.model()
        unknowns = {name: z3.Bool(name, context) for name in encoding.unknowns()}
        values = {name: z3.is_true(model.eval(x, model_completion=True)) for name, x in unknowns.items()}
        yield encoding.decode(values.__getitem__)
        solver.add(z3.Or([z3.Not(x) if values[name] else x for name, x in unknowns.items()]))
    if result != z3.unsat:
        reasons.append(str(solver.reason_unknown()))
