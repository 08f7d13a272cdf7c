"""`check`: judging another implementation."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from typing import TypeAlias

from attrs import evolve

from spectro_ref.api.spectra import STRONG, Spectrum
from spectro_ref.cases.case import Case
from spectro_ref.conformance.corpus.plan import Question, chosen, planned
from spectro_ref.conformance.grading.asking import Examiner, faulty
from spectro_ref.conformance.grading.counterexamples import counterexamples
from spectro_ref.conformance.grading.diagnosis import diagnose
from spectro_ref.conformance.grading.run import Run
from spectro_ref.conformance.notions import spectra_of
from spectro_ref.conformance.outcomes import Fault
from spectro_ref.conformance.reports.as_text import describe_report
from spectro_ref.conformance.reports.report import Report, Result
from spectro_ref.conformance.settings import Settings
from spectro_ref.conformance.talking.file_tools import FileTool
from spectro_ref.conformance.talking.implementations import Decider, Function, Implementation, Program, words
from spectro_ref.model import OutOfTime, Watch
from spectro_ref.pricing import NOTIONS, Pricing

#: A case, its JSON text, or the name of a large case or of an example of the corpus.
Chosen: TypeAlias = Case | str

_DEFAULTS = Settings()


def check(
    implementation: Iterable[str] | Program | FileTool | Function,
    settings: Settings = _DEFAULTS,
    *,
    cases: Iterable[Chosen] | None = None,
    watch: Watch | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Report:
    """Judge an implementation on the corpus and then on generated pairs, or else on just these `cases`.

    A list of words is a command that speaks the line protocol. If the `watch` runs out, the report holds
    what was found until then. `progress` is told how many of how many cases are done.
    """
    watch = watch or Watch()
    subject: Implementation = (
        implementation
        if isinstance(implementation, Program | FileTool | Function)
        else Program(words(implementation))
    )
    listed = [cases] if isinstance(cases, Case | str) else cases
    given = None if listed is None else [chosen(case, number) for number, case in enumerate(listed, 1)]
    greeting: list[Result] = []
    notes: list[str] = []
    total = None
    with closing(Examiner(subject, settings, watch)) as examiner:
        run = Run(examiner, chosen=given is not None)
        try:
            examiner.start()
            assert examiner.hello is not None
            count, questions = _questions(subject, spectra_of(examiner.hello.notions), settings, given)
            total = count
            stopped = run.through(questions, lambda done: progress(done, count) if progress else None)
            notes += filter(None, [examiner.part()])
        except Fault as fault:
            greeting.append(faulty("hello", fault))
            stopped = "the greeting failed"
        except OutOfTime as limit:
            stopped = str(limit)
        found = counterexamples(run)
    if total is None:
        total, _ = _questions(subject, [STRONG], settings, given)
    return Report(
        hello=examiner.hello,
        seed=settings.seed,
        equivalence=settings.equivalence,
        require_minimal=settings.require_minimal,
        results=(*greeting, *run.results),
        unasked=total - len(run.results),
        counterexamples=found,
        notes=(*diagnose(run, found), *notes),
        stopped=stopped if greeting or len(run.results) < total else None,
        covered=run.covered(),
        pricing=settings.prices.name,
        preorder=settings.preorder,
        in_python=examiner.in_python,
    )


def assert_conforms(
    function: Decider,
    notions: Iterable[str] = NOTIONS,
    *,
    formulas: bool = False,
    equivalence: bool = False,
    preorder: bool = False,
    require_minimal: bool = False,
    pricing: Pricing | str = _DEFAULTS.pricing,
    random: int = _DEFAULTS.random,
    seed: int = _DEFAULTS.seed,
    max_states: int = _DEFAULTS.max_states,
    max_labels: int = _DEFAULTS.max_labels,
    plain_labels: bool = False,
    case_timeout: float = _DEFAULTS.case_timeout,
    max_restarts: int = _DEFAULTS.max_restarts,
    cases: Iterable[Chosen] | None = None,
) -> Report:
    """Check a Python function, and raise `AssertionError` with shrunk counterexamples unless it passes.

    `function` gets a `Case` and returns a verdict for each of `notions`, as a mapping. It may also return
    `{"skip": why}`. With `formulas` it returns `{"preorders": ..., "distinctions": ...}`. The other
    arguments are those of `Settings`.
    """
    __tracebackhide__ = True
    settings = Settings(
        equivalence=equivalence,
        preorder=preorder,
        require_minimal=require_minimal,
        pricing=pricing,
        random=random,
        seed=seed,
        max_states=max_states,
        max_labels=max_labels,
        plain_labels=plain_labels,
        case_timeout=case_timeout,
        max_restarts=max_restarts,
    )
    report = check(Function(function, notions, formulas), settings, cases=cases)
    if not report.passed:
        raise AssertionError(describe_report(report))
    return report


def _questions(
    subject: Implementation, spectra: Sequence[Spectrum], settings: Settings, given: list[Question] | None
) -> tuple[int, Iterable[Question]]:
    """How many cases there are to ask, and their pairs."""
    if given is None:
        pairs, questions = planned(
            spectra, settings, subject.takes if isinstance(subject, FileTool) else None
        )
        return 2 * pairs, questions
    # A named case is asked in its own spectrum if that is judged, and any other in each that is.
    asked = [
        question if spectrum == question.spectrum else evolve(question, spectrum=spectrum, example=None)
        for question in given
        for spectrum in ([question.spectrum] if question.named and question.spectrum in spectra else spectra)
    ]
    return len(asked), asked
