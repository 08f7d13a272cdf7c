"""Time and memory of whole `spectro` commands, as Markdown tables. Needs a POSIX system."""

import argparse
import compileall
import random
import statistics
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

import spectro_ref
from benchmarks import public_data
from benchmarks.families import EDITS, FAMILIES, Pair, edited, written
from spectro_ref.formats import Reader
from spectro_ref.model import disjoint_union
from spectro_ref.reference import game_spectroscopy

PAPER_PAIRS = Path(__file__).parent.parent / "examples" / "paper.ccs"
TIMEOUT = 120
REFERENCE_TIMEOUT = 15

# A child starts with its parent's peak memory on record, so a small go-between does the measuring.
_GO_BETWEEN = """
import resource, subprocess, sys, time
start = time.perf_counter()
code = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(code, time.perf_counter() - start, peak / (2**20 if sys.platform == "darwin" else 2**10))
"""


def measure(*arguments: str | Path, timeout: int = TIMEOUT) -> tuple[float | None, float]:
    """Wall-clock seconds, or `None` if a limit was reached, and peak megabytes of one command."""
    command = [sys.executable, "-m", "spectro_ref", *map(str, arguments), "--timeout", str(timeout)]
    code, seconds, megabytes = subprocess.check_output([sys.executable, "-c", _GO_BETWEEN, *command]).split()
    if int(code) not in (0, 3):
        raise SystemExit(f"exit code {int(code)}: {' '.join(command)}")
    return (float(seconds) if int(code) == 0 else None), float(megabytes)


def shown(seconds: float | None) -> str:
    """A table cell."""
    return "limit" if seconds is None else f"{seconds:.2f}"


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print each row as soon as it is measured."""
    print(f"\n## {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def compared(name: str, pair: Pair, scratch: Path) -> list[str]:
    """A row for one pair."""
    files = written(pair, scratch)
    verdicts, _ = measure("compare", *files, "--verdicts-only")
    prices, megabytes = measure("compare", *files)
    reference, _ = measure("compare", *files, "--engine", "reference", timeout=REFERENCE_TIMEOUT)
    return [name, shown(verdicts), shown(prices), f"{megabytes:.0f}", shown(reference)]


def paper_rows() -> Iterator[list[str]]:
    """The reference engine alone on the raw game, and the whole command; medians of five runs."""
    for request in Reader().requests(PAPER_PAIRS):
        system, (p, q) = disjoint_union([request.left, request.right])
        engine = statistics.median(timeit.repeat(partial(game_spectroscopy, system, p, [q]), number=1))
        runs = [
            measure("compare", system.name(p), system.name(q), "--engine", "reference")[0] for _ in range(5)
        ]
        yield [
            str(request.left),
            f"{1000 * engine:.1f}",
            shown(statistics.median(run or TIMEOUT for run in runs)),
        ]


def class_rows(data: Path) -> Iterator[list[str]]:
    """`classes` on each system."""
    for file in public_data.system_files(data):
        seconds, megabytes = measure("classes", file)
        yield [file.stem, shown(seconds), f"{megabytes:.0f}"]


def edit_rows(data: Path, scratch: Path) -> Iterator[list[str]]:
    """Seeded edits that the engine was not written against: the worst of each system."""
    for file in public_data.system_files(data):
        steps, rng = public_data.transitions(file), random.Random(file.stem)
        runs = [measure("compare", *written((steps, edited(steps, kind, rng)), scratch)) for kind in EDITS]
        times = [seconds for seconds, _ in runs if seconds is not None]
        slowest = max(times) if len(times) == len(runs) else None
        yield [file.stem, shown(slowest), f"{max(megabytes for _, megabytes in runs):.0f}"]


def main() -> None:
    """Run the chosen tables."""
    names = ["paper", "families", "classes", "pairs", "edits"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="the folder with vlts/ and pairs.json")
    parser.add_argument("--only", choices=names, action="append")
    options = parser.parse_args()
    data = options.data
    chosen = options.only or (names if data else names[:2])
    if data is None and set(chosen) - set(names[:2]):
        parser.error("that table needs --data")
    # An installed package has its bytecode; a checkout may not.
    compileall.compile_dir(Path(spectro_ref.__file__).parent, quiet=1)
    header = ["verdicts, s", "all prices, s", "MB", "reference, s"]
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        if "paper" in chosen:
            table("The paper's table", ["row", "reference engine, ms", "command, s"], paper_rows())
        if "families" in chosen:
            members = ((f"{name} {n:,}", make(n)) for name, (make, sizes) in FAMILIES.items() for n in sizes)
            table("Families", ["pair", *header], (compared(name, pair, scratch) for name, pair in members))
        if "classes" in chosen:
            table("Classes", ["system", "s", "MB"], class_rows(data))
        if "pairs" in chosen:
            records = public_data.pair_records(data)
            rows = (compared(record["name"], public_data.pair(data, record), scratch) for record in records)
            table("Pairs", ["pair", *header], rows)
        if "edits" in chosen:
            table("Other edits", ["system", "all prices, slowest of 4, s", "MB"], edit_rows(data, scratch))


if __name__ == "__main__":
    main()
