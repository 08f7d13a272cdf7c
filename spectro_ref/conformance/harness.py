"""`check`: judging another implementation."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import chain
from random import Random
from typing import TypeAlias

from spectro_ref.cases.case import Case
from spectro_ref.cases.close import close_pair, seeded
from spectro_ref.conformance.corpus.examples import Example, read_case
from spectro_ref.conformance.corpus.files import find_example, load_corpus
from spectro_ref.conformance.corpus.right_answers import solve
from spectro_ref.conformance.grading.asking import Examiner, faulty
from spectro_ref.conformance.grading.counterexamples import Failure, counterexamples
from spectro_ref.conformance.grading.diagnosis import diagnose
from spectro_ref.conformance.outcomes import FAULTS, Fault
from spectro_ref.conformance.reports.as_text import describe_report
from spectro_ref.conformance.reports.report import Report, Result
from spectro_ref.conformance.settings import Settings
from spectro_ref.conformance.talking.file_tools import FileTool
from spectro_ref.conformance.talking.implementations import Decider, Function, Implementation, Program, words
from spectro_ref.formats import DEFAULT_OPTIONS
from spectro_ref.formats.detection import text_source
from spectro_ref.formats.json_values import Value
from spectro_ref.model import OutOfTime, TransitionSystem, Watch
from spectro_ref.pricing import NOTIONS

#: A case, its JSON text, or the name of an example of the corpus.
Chosen: TypeAlias = Case | str

_DEFAULTS = Settings()
# Sizes take turns: small pairs fail in ways that are easy to read, and larger ones in more ways.
_SIZES = ((3, 6), (5, 8), (7, 12))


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
    total, examples = _plan(settings, cases, watch)
    asked: list[Failure] = []
    greeting: list[Result] = []
    notes: list[str] = []
    with closing(Examiner(subject, settings, watch)) as examiner:
        try:
            examiner.start()
            stopped = _ask(
                examiner, examples, asked, lambda done: progress(done, total) if progress else None
            )
            notes += filter(None, [examiner.part()])
        except Fault as fault:
            greeting.append(faulty("hello", fault))
            stopped = "the greeting failed"
        except OutOfTime as limit:
            stopped = str(limit)
        found = counterexamples(examiner, asked, chosen=cases is not None)
    return Report(
        hello=examiner.hello,
        seed=settings.seed,
        equivalence=settings.equivalence,
        require_minimal=settings.require_minimal,
        results=(*greeting, *(result for _, result in asked)),
        unasked=total - len(asked),
        counterexamples=found,
        notes=(*diagnose(asked, equivalence=settings.equivalence), *notes),
        stopped=stopped if greeting or len(asked) < total else None,
    )


def assert_conforms(
    function: Decider,
    notions: Iterable[str] = NOTIONS,
    *,
    formulas: bool = False,
    equivalence: bool = False,
    require_minimal: bool = False,
    random: int = _DEFAULTS.random,
    seed: int = _DEFAULTS.seed,
    cases: Iterable[Chosen] | None = None,
) -> Report:
    """Check a Python function, and raise `AssertionError` with shrunk counterexamples unless it passes.

    `function` gets a `Case` and returns a verdict for each of `notions`, as a mapping. It may also return
    `{"skip": why}`. With `formulas` it returns `{"preorders": ..., "distinctions": ...}`.
    """
    __tracebackhide__ = True
    settings = Settings(equivalence=equivalence, require_minimal=require_minimal, random=random, seed=seed)
    report = check(Function(function, notions, formulas), settings, cases=cases)
    if not report.passed:
        raise AssertionError(describe_report(report))
    return report


def _ask(
    examiner: Examiner, examples: Iterable[Example], asked: list[Failure], tell: Callable[[int], None]
) -> str | None:
    """Add to `asked` until the examples or the restarts are used up; says so in the second case."""
    faults, most = 0, examiner.settings.max_restarts
    for example in examples:
        result = examiner.examine(example)
        asked.append((example, result))
        tell(len(asked))
        faults += result.outcome in FAULTS
        if faults > most:
            return f"gave up after {most} restarts; raise the limit with --max-restarts"
    return None


def _plan(settings: Settings, cases: Iterable[Chosen] | None, watch: Watch) -> tuple[int, Iterable[Example]]:
    if cases is not None:
        given = [cases] if isinstance(cases, Case | str) else cases
        chosen = [_chosen(case, number, watch) for number, case in enumerate(given, 1)]
        return len(chosen), chosen
    corpus: Sequence[Example] = load_corpus() if settings.corpus else ()
    pairs = chain(corpus, _generated(settings.seed, settings.random, watch))
    both_ways = (example for pair in pairs for example in (pair, pair.swapped()))
    return 2 * (len(corpus) + settings.random), both_ways


def _chosen(case: Chosen, number: int, watch: Watch) -> Example:
    if isinstance(case, str):
        if not case.lstrip().startswith("{"):
            return find_example(case)
        case = read_case(Value.parse(text_source(case, f"case {number}", DEFAULT_OPTIONS, None)))
    return solve(case, f"given/{number}", watch=watch)


def _generated(seed: int, count: int, watch: Watch) -> Iterator[Example]:
    for index in range(count):
        rng = seeded(seed, index)
        case = close_pair(rng, states=_SIZES[index % len(_SIZES)])
        yield solve(_renumbered(case, rng), f"random/{seed}/{index}", watch=watch)


def _renumbered(case: Case, rng: Random) -> Case:
    """Generated pairs start in states 0 and 1, on which no implementation should rely."""
    new = rng.sample(range(case.system.states), case.system.states)
    triples = [(new[p], a, new[q]) for p, a, q in case.system.transitions]
    return Case(TransitionSystem(case.system.states, triples), new[case.left], new[case.right])
