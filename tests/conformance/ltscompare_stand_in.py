"""A stand-in for mCRL2's `ltscompare`: its options, its output, its exit codes and its limits on labels.

Its verdicts come from the classical oracle. With `--wrong` first, it decides traces in place of failures.
"""

import re
import sys
from pathlib import Path

from oracles import preordered

OPTIONS = {
    "-ptrace": "trace",
    "-pfailures": "trace" if "--wrong" in sys.argv else "failure",
    "-pimpossible-futures": "impossible-future",
    "-psim": "simulation",
    "-pready-sim": "ready-simulation",
    "-etrace": "trace",
    "-esim": "simulation",
    "-eready-sim": "ready-simulation",
    "-ebisim": "bisimulation",
}


def read(path, offset):
    header, *lines = Path(path).read_text(encoding="ascii").splitlines()
    initial, count, states = map(int, re.fullmatch(r"des \((\d+),(\d+),(\d+)\)", header).groups())
    steps = [re.fullmatch(r'\((\d+),"([^"]+)",(\d+)\)', line).groups() for line in lines]
    assert count == len(steps)
    assert all(int(p) < states and int(q) < states for p, _, q in steps)
    return initial + offset, [(int(p) + offset, a, int(q) + offset) for p, a, q in steps]


option, first, second = sys.argv[-3:]
(left, some), (right, others) = read(first, 0), read(second, 10**6)
triples = some + others
if option == "-pimpossible-futures" and any(label == "tau" for _, label, _ in triples):
    sys.exit("with tau, the real tool would answer for the weak notion")
holds = preordered(triples, OPTIONS[option], left, right)
if option.startswith("-e"):
    holds = holds and preordered(triples, OPTIONS[option], right, left)
print("LTSs are (not) related", file=sys.stderr)
print(str(holds).lower())
