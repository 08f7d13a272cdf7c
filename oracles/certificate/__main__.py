"""`python -m oracles.certificate FILE`: exits with 0 if established, 1 if not, and 2 for no certificate."""

import argparse
import gc
import sys
from collections.abc import Sequence

from oracles.certificate import MAX_BYTES, NotACertificate, check, load


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m oracles.certificate", description="Check a certificate.")
    parser.add_argument("file", help="JSON, plain or compressed with gzip")
    parser.add_argument("--max-bytes", type=int, default=MAX_BYTES, help="the most JSON to read")
    options = parser.parse_args(arguments)
    try:
        report = check(load(options.file, options.max_bytes))
    except NotACertificate as error:
        print(f"{options.file}: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print(f"{options.file}: too large to check in this much memory", file=sys.stderr)
        return 2
    if report.failure is not None:
        print(f"Not established: {report.failure}")
        return 1
    print("Established:", *report.established, sep="\n  ")
    return 0


if __name__ == "__main__":
    gc.disable()  # Millions of small objects stay alive to the end.
    sys.exit(main())
