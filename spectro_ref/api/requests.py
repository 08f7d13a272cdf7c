"""`compare FILE`: what a file itself asks for."""

from collections.abc import Iterable
from pathlib import Path
from typing import TypedDict

from attrs import evolve, frozen

from spectro_ref.api.decision import decide, open_decision
from spectro_ref.api.engines import Method, choose_method
from spectro_ref.api.equivalences import classes
from spectro_ref.api.formulas import evaluate
from spectro_ref.api.hiding import Hiding
from spectro_ref.api.preprocessing import preprocessed
from spectro_ref.api.spectra import STRONG, WEAK, Spectrum, choose_spectrum
from spectro_ref.api.spectroscopy import compare, open_comparison
from spectro_ref.formats import Reader, ReadOptions, Request, parse_formula
from spectro_ref.formats.document import Minimization, Property, Task
from spectro_ref.model import (
    Answer,
    ByNotion,
    Classes,
    Comparison,
    Decision,
    Evaluation,
    InputError,
    LimitError,
    Limits,
    Process,
    Watch,
)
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
    certify: bool = False,
    reading: ReadOptions | None = None,
    watch: Watch | None = None,
) -> tuple[Answer, ...]:
    """Carry out the file's own requests, in order. `timeout` is for all of them together.

    A request for one notion, or for the weak spectrum, gets that. `weak` and `pricing` settle the others.
    `@minimize` is answered by `Classes`, and a formula of a CAAL project by an `Evaluation`.
    """
    method = choose_method(engine, choose_spectrum(pricing, weak), limits, minimize, conference)
    watch = watch or Watch(timeout)
    reader = Reader(reading or ReadOptions(), watch)
    tasks = reader.require_tasks(file)
    if certify and not all(isinstance(task, Request) for task in tasks):
        raise InputError("certificates cover comparisons only, and this file asks for more", str(file))
    run = _Run(engine, method, verdicts_only, certify, Hiding(hide, tau, visible), watch)
    return tuple(evolve(result, notes=(*reader.notes, *result.notes)) for result in map(run.answer, tasks))


class _Hidden(TypedDict):
    hide: tuple[str, ...]
    tau: tuple[str, ...]
    visible: tuple[str, ...]


class _Options(_Hidden):
    engine: str | None
    pricing: Spectrum
    verdicts_only: bool
    certify: bool
    limits: Limits
    minimize: bool
    conference: bool
    watch: Watch


@frozen
class _Run:
    """The user's settings. A request that reaches a limit is left open, and costs no other."""

    engine: str | None
    method: Method
    verdicts_only: bool
    certify: bool
    hiding: Hiding
    watch: Watch

    def answer(self, task: Task) -> Answer:
        if isinstance(task, Property):
            return self._evaluation(task)
        result = self._classes(task) if isinstance(task, Minimization) else self._comparison(task)
        if set(task.preprocessing) <= {"bisim_minimized"}:
            return result
        note = f"This is about the system after @preprocessing {', '.join(task.preprocessing)}."
        return evolve(result, notes=(note, *result.notes))

    @property
    def _hidden(self) -> _Hidden:
        return _Hidden(hide=self.hiding.hide, tau=self.hiding.tau, visible=self.hiding.visible)

    def _processes(self, task: Request | Minimization) -> list[Process]:
        with self.watch.guard():
            return preprocessed(
                [task.document.process(n) for n in task.names], task.preprocessing, self.watch
            )

    def _comparison(self, request: Request) -> Comparison | Decision:
        notion, given = request.notion, self.method
        spectrum = WEAK if request.weak else STRONG if notion and given.spectrum is WEAK else given.spectrum
        conference = given.conference and spectrum is given.spectrum
        try:
            left, right = self._processes(request)
        except LimitError as limit:
            method = choose_method(self.engine, spectrum, given.limits, given.minimize, conference)
            name, *others = request.names
            if notion is None:
                return open_comparison(name, others, method, self.verdicts_only, str(limit))
            return evolve(
                open_decision(notion, name, others, method, request.equivalence), stopped=str(limit)
            )
        options = _Options(
            **self._hidden,
            engine=self.engine,
            pricing=spectrum,
            verdicts_only=self.verdicts_only,
            certify=self.certify,
            limits=given.limits,
            minimize=given.minimize,
            conference=conference,
            watch=self.watch,
        )
        if notion is None:
            return compare(left, right, **options)
        return decide(
            notion, left, right, equivalence=request.equivalence, preorder=not request.equivalence, **options
        )

    def _classes(self, task: Minimization) -> Classes:
        weak = self.method.spectrum is WEAK
        try:
            system = self._processes(task)[0].system
        except LimitError as limit:
            unknown = ByNotion[tuple[int, ...] | None](
                tuple((n, None) for n in choose_spectrum(weak=weak).notions)
            )
            return Classes(states=None, partitions=unknown, stopped=str(limit))
        return classes(system, weak=weak, watch=self.watch, **self._hidden)

    def _evaluation(self, task: Property) -> Evaluation:
        question = Evaluation(formula=task.formula, process=task.name, holds=None)
        notes: list[str] = []
        try:
            with self.watch.guard():
                process = task.document.process(task.name)
                formula = parse_formula(
                    task.formula, "caal", actions=self.hiding.apply(process.system)[0].actions
                )
                holds = evaluate(formula, process, on_note=notes.append, **self._hidden)
        except LimitError as limit:
            return evolve(question, stopped=str(limit))
        return evolve(question, holds=holds, notes=tuple(notes))
