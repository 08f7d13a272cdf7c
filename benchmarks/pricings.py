"""Time of whole `spectro compare` commands under other pricings than the paper's, as a Markdown table."""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import public_data
from benchmarks.families import Pair, wide_branches, wide_choice, written
from benchmarks.measuring import Stopwatch, table

WIDTH = Path(__file__).parent.parent / "examples" / "pricings" / "width.py"
PRICINGS = {"cav2023": "cav2023", "width": f"{WIDTH}:Width", "size": "size"}
SYSTEMS = ("peterson_mutex_weak", "vasy_5_9")
WAYS = 30


def pairs(data: Path | None) -> Iterator[tuple[str, Pair]]:
    """Three wide choices, and the edits of two public systems."""
    choice = wide_choice(WAYS)
    yield f"a against a {WAYS}-way choice", ([(0, "a", 1)], choice[1])
    yield f"wide choice {WAYS}", choice
    yield f"wide branches {WAYS}", wide_branches(WAYS)
    if data is not None:
        for record in public_data.pair_records(data):
            if record["system"] in SYSTEMS:
                yield record["name"], public_data.pair(data, record)


def row(name: str, pair: Pair, scratch: Path, watch: Stopwatch) -> list[str]:
    """For each pricing, the seconds for the verdicts and for all prices."""
    files = written(pair, scratch, "pair")
    modes: list[list[str]] = [["--verdicts-only"], []]
    cells = [
        " / ".join(watch.spectro("compare", *files, "--pricing", pricing, *mode).time for mode in modes)
        for pricing in PRICINGS.values()
    ]
    return [name, *cells]


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="the folder with vlts/ and pairs.json")
    parser.add_argument("--cpu", action="store_true", help="report CPU time instead of wall-clock time")
    options = parser.parse_args()
    watch = Stopwatch(timeout=120, cpu=options.cpu)
    with tempfile.TemporaryDirectory() as folder:
        rows = (row(name, pair, Path(folder), watch) for name, pair in pairs(options.data))
        print(table(["pair", *PRICINGS], rows))


if __name__ == "__main__":
    main()
