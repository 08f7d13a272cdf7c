"""`compare FILE`: the comparisons that a file asks for."""

from collections.abc import Iterable
from pathlib import Path
from typing import TypedDict

from attrs import evolve

from spectro_ref.api.decision import decide, open_decision
from spectro_ref.api.engines import choose_method
from spectro_ref.api.spectra import choose_spectrum
from spectro_ref.api.spectroscopy import compare, open_comparison
from spectro_ref.formats import Reader, ReadOptions, Request
from spectro_ref.model import Comparison, Decision, InputError, LimitError, Limits, Watch
from spectro_ref.pricing import LMCS2022, Pricing


def compare_file(
    file: str | Path,
    *,
    weak: bool = False,
    engine: str | None = None,
    pricing: Pricing | str = LMCS2022,
    verdicts_only: bool = False,
    hide: Iterable[str] = (),
    tau: Iterable[str] = (),
    visible: Iterable[str] = (),
    timeout: float | None = None,
    limits: Limits | None = None,
    minimize: bool = True,
    conference: bool = False,
    reading: ReadOptions | None = None,
    watch: Watch | None = None,
) -> tuple[Comparison | Decision, ...]:
    """Carry out the file's own requests, in order. `timeout` is for all of them together."""
    method = choose_method(engine, choose_spectrum(pricing, weak), limits, minimize, conference)
    watch = watch or Watch(timeout)
    reader = Reader(reading or ReadOptions(), watch)
    requests = tuple(task for task in reader.require_tasks(file) if isinstance(task, Request))
    if any(request.preprocessing for request in requests):
        raise InputError("@preprocessing is not carried out; name two processes instead", str(file))
    left_out = [f"{file}: @compareSilent and weak notions are not carried out" for r in requests if r.weak]
    requests = tuple(request for request in requests if not request.weak)
    options = _Options(
        engine=engine,
        pricing=method.pricing,
        verdicts_only=verdicts_only,
        hide=hide if isinstance(hide, str) else tuple(hide),
        tau=tau if isinstance(tau, str) else tuple(tau),
        visible=visible if isinstance(visible, str) else tuple(visible),
        limits=limits,
        minimize=minimize,
        conference=conference,
        watch=watch,
    )

    def answer(request: Request) -> Comparison | Decision:
        notion, equivalence = request.notion, request.equivalence
        try:
            left, right = request.left, request.right
        except LimitError as limit:
            name, *others = request.names
            if notion is None:
                return open_comparison(name, others, method, verdicts_only, str(limit))
            return evolve(open_decision(notion, name, others, method, equivalence), stopped=str(limit))
        if notion is None:
            return compare(left, right, **options)
        return decide(notion, left, right, equivalence=equivalence, **options)

    return tuple(
        evolve(result, notes=(*reader.notes, *left_out[:1], *result.notes))
        for result in map(answer, requests)
    )


class _Options(TypedDict):
    engine: str | None
    pricing: Pricing
    verdicts_only: bool
    hide: Iterable[str]
    tau: Iterable[str]
    visible: Iterable[str]
    limits: Limits | None
    minimize: bool
    conference: bool
    watch: Watch
