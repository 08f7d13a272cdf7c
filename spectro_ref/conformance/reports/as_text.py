"""A report as text for a person."""

from collections import Counter
from collections.abc import Iterator

from spectro_ref.conformance.outcomes import FAULTS, Outcome
from spectro_ref.conformance.reports.report import Counterexample, Report, Result
from spectro_ref.pricing import NOTIONS

_LOG_LINES = 8
_SKIP_REASONS = 3


def printable(text: str) -> str:
    """One line, in which nothing can steer a terminal or is forbidden in XML."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def describe_report(report: Report) -> str:
    """The counterexamples, then the counts, then the verdict."""
    blocks = [[*_heading(report)]]
    if report.hello is None:
        blocks += [[f"No greeting: {result.outcome}", *finding_lines(result)] for result in report.results]
    blocks += [[*_counterexample(number, each)] for number, each in enumerate(report.counterexamples, 1)]
    blocks += [[f"Note: {note}" for note in report.notes], [*_summary(report), conclusion(report)]]
    return "\n\n".join("\n".join(map(printable, block)) for block in blocks if block)


def finding_lines(result: Result) -> Iterator[str]:
    """What was found in one result, not yet made `printable`."""
    for finding in result.findings:
        yield f"  {finding.message}"
        if finding.reason:
            yield f"    {finding.reason}"
    if result.log:
        yield "  its error output ends:"
        yield from (f"    | {line}" for line in result.log.splitlines()[-_LOG_LINES:])


def conclusion(report: Report) -> str:
    """The verdict in one line."""
    counts = report.counts
    if report.passed:
        skipped = f"; {counts[Outcome.SKIPPED]} skipped" if counts[Outcome.SKIPPED] else ""
        dear = f"; {report.not_minimal} not minimal" if report.not_minimal else ""
        return f"PASSED: {report.judged} judged, none wrong{dear}{skipped}"
    causes = [f"{counts[outcome]} {outcome}" for outcome in (Outcome.WRONG, *FAULTS) if counts[outcome]]
    causes += [f"{report.not_minimal} not minimal"] if report.require_minimal and report.not_minimal else []
    causes += [] if report.judged else ["nothing was judged"]
    return f"{report.verdict.upper()}: {', '.join(causes)}" + (
        f"{'; ' if causes else ''}{report.stopped}" if report.stopped else ""
    )


def _heading(report: Report) -> Iterator[str]:
    if hello := report.hello:
        notions = f"all {len(NOTIONS)} notions" if hello.notions == NOTIONS else ", ".join(hello.notions)
        what = (
            "equivalences"
            if report.equivalence
            else "preorders and formulas"
            if hello.formulas
            else "preorders"
        )
        yield f"Checking {hello.name}: {what} for {notions}"


def _counterexample(number: int, counterexample: Counterexample) -> Iterator[str]:
    case, result = counterexample.example.case, counterexample.result
    what = "right, but not minimal" if result.outcome is Outcome.PASSED else result.outcome
    yield f"Counterexample {number}: {what} ({'shrunk from ' if counterexample.shrunk else ''}{result.name})"
    left, right = case.ccs
    yield f"  left:  {left}"
    yield f"  right: {right}"
    if len(case.system.reachable(case.roots)) < case.system.states:
        yield "  the system also has states that neither side reaches"
    yield from finding_lines(result)
    if counterexample.recurs is False:
        yield "  it does not fail after a fresh start: it depends on earlier cases, or on chance"
    yield f"  replay: {counterexample.replay}"


def _summary(report: Report) -> Iterator[str]:
    counts = ", ".join(f"{count} {outcome}" for outcome, count in report.counts.items())
    yield f"Cases: {counts}" + (f", {report.unasked} not asked" if report.unasked else "")
    wrong = Counter(finding.notion for result in report.results for finding in result.findings)
    if by_notion := [f"{notion} {wrong[notion]}" for notion in NOTIONS if wrong[notion]]:
        yield f"Wrong verdicts: {', '.join(by_notion)}"
    if report.hello and report.hello.formulas and (right := report.counts[Outcome.PASSED]):
        line = f"Minimality: {right - report.not_minimal} of {right} right answers have the cheapest formulas"
        tolerated = report.not_minimal and not report.require_minimal
        yield f"{line}; --require-minimal makes the others fail" if tolerated else line
    skips = Counter(f.message for r in report.results if r.outcome is Outcome.SKIPPED for f in r.findings)
    for reason, count in skips.most_common(_SKIP_REASONS):
        yield f"Skipped {count}: {reason}"
