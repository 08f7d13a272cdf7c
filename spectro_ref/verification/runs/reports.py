"""Verifications and sweeps as text and as JSON."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from attrs import asdict

from spectro_ref.formats.json_values import FORMAT
from spectro_ref.verification.checks.table import Finding, Status
from spectro_ref.verification.runs.replay import Disagreement, case_json
from spectro_ref.verification.runs.single import Verification
from spectro_ref.verification.runs.sweeps import Sweep

_CONCLUSIONS = {
    Status.AGREES: "The engines agree with the oracles.",
    Status.LIMIT: "No disagreement so far, but a limit left checks undone.",
    Status.DISAGREES: "DISAGREEMENT. This is a bug in spectro-ref; please report it with the command above.",
}


def describe(result: Verification | Sweep) -> str:
    """The report for people."""
    lines = _verification_lines(result) if isinstance(result, Verification) else _sweep_lines(result)
    return "\n".join([*lines, *_disagreement_lines(result.disagreement), "", _CONCLUSIONS[result.status]])


def _verification_lines(result: Verification) -> Iterator[str]:
    left = result.left
    right = result.right[0] if len(result.right) == 1 else f"{{{'; '.join(result.right)}}}"
    for backward, views in groupby(result.opinions, lambda opinion: opinion.backward):
        yield f"{right}  against  {left}" if backward else f"{left}  against  {right}"
        rows = [("" if n else view.oracle, line) for view in views for n, line in enumerate(view.lines)]
        yield from (f"  {line}" for line in _table(rows))
        yield ""
    yield from _matrix((f.check, f.engine, f.status.value) for f in result.findings)
    limits: dict[str, dict[str, None]] = {}
    for finding in result.findings:
        if finding.status is Status.LIMIT:
            limits.setdefault(finding.details[0], {})[finding.check] = None
    yield from [""] * bool(limits)
    yield from (f"Limit in {', '.join(checks)}: {cause}" for cause, checks in limits.items())


def _sweep_lines(result: Sweep) -> Iterator[str]:
    yield f"Sweep of {result.title}"
    yield f"{result.systems:,} of {result.planned:,} systems, {result.pairs:,} pairs, {result.sets:,} sets"
    effort = result.effort
    if (every := effort.reference_every or 1) > 1:
        yield f"The reference engine saw one system in {every:,}"
    if effort.z3_size and "z3" in effort.checks:
        yield f"Z3 saw one case of one system in {effort.z3_every:,}, up to {effort.z3_size} nodes"
    else:
        yield "Z3 was left out"
    yield ""
    cells = []
    for count in result.counts:
        trouble = [
            f"{n:,} {word}" for n, word in ((count.limited, "limit"), (count.disagreed, "DISAGREE")) if n
        ]
        if count.agreed or trouble:
            cells.append((count.check, count.engine, ", ".join([f"{count.agreed:,} agree", *trouble])))
    yield from _matrix(cells)
    shares = [(trait, f"{n:>7,}", f"{n / max(result.pairs, 1):>6.1%}") for trait, n in result.spread]
    if shares:
        yield from ("", *_table([("Trait", "  Pairs", " Share"), *shares]))
    if result.first_limit is not None:
        finding, command = result.first_limit
        yield from ("", f"First limit, in {finding.check}: {finding.details[0]}", f"  {command}")


def _disagreement_lines(disagreement: Disagreement | None) -> Iterator[str]:
    if disagreement is not None:
        steps = ", ".join(f"{p} -{a}-> {q}" for p, a, q in disagreement.case.system.transitions)
        yield from ("", f"Smallest case found: {disagreement.case}", f"  with the steps {steps or '(none)'}")
        for finding in disagreement.findings:
            yield from (f"  {finding.check} ({finding.engine}): {detail}" for detail in finding.details)
        yield f"Replay: {disagreement.replay}"


def _matrix(cells: Iterable[tuple[str, str, str]]) -> Iterator[str]:
    """A row for each check, and a column for each engine."""
    texts = {(check, engine): text for check, engine, text in cells}
    checks, engines = (list(dict.fromkeys(key[i] for key in texts)) for i in (0, 1))
    rows = [[check, *(texts.get((check, engine), "") for engine in engines)] for check in checks]
    return _table([["Check", *engines], *rows])


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def report_json(result: Verification | Sweep) -> dict[str, object]:
    """The report for programs."""
    found = result.disagreement
    common: dict[str, object] = {
        "format": FORMAT,
        "status": result.status.value,
        "spectrum": result.spectrum,
        "disagreement": found
        and {
            "case": case_json(found.case),
            "findings": [_finding_json(finding) for finding in found.findings],
            "replay": found.replay,
        },
    }
    if isinstance(result, Verification):
        return common | {
            "left": result.left,
            "right": list(result.right),
            "z3_size": result.z3_size,
            "opinions": [
                {
                    "oracle": o.oracle,
                    "direction": "backward" if o.backward else "forward",
                    "says": list(o.lines),
                }
                for o in result.opinions
            ],
            "findings": [_finding_json(finding) for finding in result.findings],
            "notes": list(result.notes),
        }
    limit = result.first_limit
    return common | {
        "sweep": result.title,
        "planned": result.planned,
        "systems": result.systems,
        "pairs": result.pairs,
        "sets": result.sets,
        "z3_size": result.effort.z3_size,
        "z3_every": result.effort.z3_every,
        "reference_every": result.effort.reference_every,
        "counts": [asdict(count) for count in result.counts],
        "spread": dict(result.spread),
        "first_limit": limit and _finding_json(limit[0]) | {"replay": limit[1]},
        "stopped": result.stopped,
    }


def _finding_json(finding: Finding) -> dict[str, object]:
    return {
        "check": finding.check,
        "engine": finding.engine,
        "status": finding.status.value,
        "details": list(finding.details),
    }
