"""`compare`: all notions at once."""

from collections.abc import Iterable, Sequence

from attrs import evolve

from spectro_ref import fast
from spectro_ref.api.certificates import Certifier, Target
from spectro_ref.api.engines import Engine, Inquiry, Method, choose_method
from spectro_ref.api.hiding import Hiding, weak_advice
from spectro_ref.api.operands import Operand, is_operand, pose, several
from spectro_ref.api.spectra import Spectrum, choose_spectrum
from spectro_ref.formats import ReadOptions
from spectro_ref.model import (
    ByNotion,
    Comparison,
    Direction,
    Distinction,
    LimitError,
    Limits,
    OutOfTime,
    Watch,
    minimal,
    within,
)
from spectro_ref.pricing import LMCS2022, Pricing


def compare(
    left: Operand,
    right: Operand | Iterable[Operand],
    *,
    weak: bool = False,
    engine: str | None = None,
    pricing: Spectrum | Pricing | str = LMCS2022,
    verdicts_only: bool = False,
    hide: Iterable[str] = (),
    tau: Iterable[str] = (),
    visible: Iterable[str] = (),
    timeout: float | None = None,
    limits: Limits | None = None,
    minimize: bool = True,
    conference: bool = False,
    certificate: Target | None = None,
    certify: bool = False,
    reading: ReadOptions | None = None,
    watch: Watch | None = None,
) -> Comparison:
    """Decide every notion of the spectrum, with a cheapest formula for each difference.

    One process on the right gives both directions. A collection gives the forward direction only, and asks
    for formulas that are true of `left` and false of *all* its members at once. That is not the same as
    comparing with each: no one trace tells `a + b` from both `a` and `b`.

    The spectrum is the `weak` one, or that of the `pricing`. `hide` makes whole labels internal, and `tau`
    actions by name. `visible=["i"]` keeps CADP's `i` from being read as silent.

    If `timeout` or one of the `limits` is reached, the result says so in `stopped`, and undecided verdicts
    are `None`. A `watch` takes the place of `timeout`, and adds progress and cancellation. Without
    `minimize` the reference engine plays on the states as given; with `conference` it plays the flawed
    game of the paper's conference version.

    `certificate` is a file or binary stream to write the evidence for the result to. With `certify`, the
    independent checker confirms that evidence before the result is returned.
    """
    method = choose_method(engine, choose_spectrum(pricing, weak), limits, minimize, conference)
    certifier = Certifier(certificate, certify)
    certifier.require(method)
    watch = watch or Watch(timeout)
    rights, pair = several(right), is_operand(right)
    hiding = Hiding(hide, tau, visible, method.spectrum.silent)
    try:
        with watch.guard():
            problem = pose(left, rights, hiding, hiding.reader(reading, watch))
            solver = Engine(problem.system, method, watch)
    except OutOfTime as limit:
        return open_comparison(left, rights, method, verdicts_only, certifier.without(limit), pair=pair)

    positions = problem.positions(pair)
    inquiries = [solver.inquiry(p, Q, shown=not verdicts_only) for p, Q in positions]
    stopped = _work(inquiries, verdicts_only, watch)
    directions, witnesses = [], []
    for inquiry, (p, Q) in zip(inquiries, positions, strict=True):
        found, checked = [], True
        for price in minimal(inquiry.witnesses):
            try:
                with watch.guard():
                    found.append(solver.certified(price, inquiry.witnesses[price], p, Q))
            except OutOfTime as limit:
                # A witness that could not be checked refutes nothing.
                stopped, checked = stopped or str(limit), False
        witnesses.append(found if verdicts_only else [])
        direction = _direction(method.pricing, inquiry, found, verdicts_only)
        directions.append(direction if checked else evolve(direction, complete=False))
    if not all(direction.complete for direction in directions):
        stopped = stopped or solver.doubt
    notes = method.notes + problem.notes + weak_advice(problem.notes, hiding)
    result = _comparison(left, rights, method, directions, notes, stopped)
    return certifier.issue(result, witnesses, problem, solver, watch)


def open_comparison(
    left: Operand,
    rights: Sequence[Operand],
    method: Method,
    verdicts_only: bool,
    stopped: str,
    *,
    pair: bool = True,
) -> Comparison:
    """The result of a comparison that was stopped before anything was settled."""
    unknown = _direction(method.pricing, None, (), verdicts_only)
    return _comparison(left, rights, method, [unknown] * (1 + pair), method.notes, stopped)


def _work(inquiries: Sequence[Inquiry], verdicts_only: bool, watch: Watch) -> str | None:
    """Easy verdicts first, then the others, then prices. Returns what stopped the work, if anything did."""
    try:
        with watch.guard():
            for inquiry in inquiries:
                if isinstance(inquiry, fast.Inquiry):
                    inquiry.glance()
            for inquiry in inquiries:
                inquiry.settle_easy_notions()
            for inquiry in inquiries:
                inquiry.settle_notions()
            for inquiry in () if verdicts_only else inquiries:
                inquiry.settle_prices()
    except LimitError as limit:
        return str(limit)
    return None


def _direction(
    pricing: Pricing, inquiry: Inquiry | None, found: Sequence[Distinction], verdicts_only: bool
) -> Direction:
    verdicts: dict[str, bool | None] = {}
    for notion, budget in pricing.budgets.items():
        if any(within(distinction.price, budget) for distinction in found):
            verdicts[notion] = False
        else:
            verdicts[notion] = True if inquiry is not None and inquiry.excluded(budget) else None
    return Direction(
        preorders=ByNotion(tuple(verdicts.items())),
        finest=pricing.finest(notion for notion, holds in verdicts.items() if holds),
        coarsest_distinguishing=pricing.coarsest(
            notion for notion, holds in verdicts.items() if holds is False
        ),
        distinctions=None if verdicts_only else tuple(found),
        complete=inquiry is not None
        and (None not in verdicts.values() if verdicts_only else inquiry.settled),
    )


def _comparison(
    left: Operand,
    rights: Sequence[Operand],
    method: Method,
    directions: Sequence[Direction],
    notes: tuple[str, ...],
    stopped: str | None,
) -> Comparison:
    forward, backward = directions[0], directions[1] if len(directions) > 1 else None
    equivalences = None
    if backward is not None:
        both = {notion: {holds, backward.preorders[notion]} for notion, holds in forward.preorders.entries}
        equivalences = ByNotion(
            tuple((n, False if False in b else None if None in b else True) for n, b in both.items())
        )
    return Comparison(
        left=str(left),
        right=tuple(map(str, rights)),
        pricing=method.pricing.name,
        engine=method.name,
        forward=forward,
        backward=backward,
        equivalences=equivalences,
        finest_equivalences=method.pricing.finest(n for n, holds in (equivalences or {}).items() if holds),
        notes=notes,
        stopped=stopped,
    )
