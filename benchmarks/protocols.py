"""Models with much internal choice and few labels: `python -m benchmarks.protocols FOLDER` writes pairs.

No label says which participant acts, so an observer has to keep large sets of states in mind.
"""

import random
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from benchmarks.families import Pair, written
from spectro_ref.model import TAU, Transition

_S = TypeVar("_S", bound=Hashable)
_Row = tuple[int, ...]


def explored(initial: _S, moves: Callable[[_S], Iterable[tuple[str, _S]]]) -> list[Transition]:
    """The state space, numbered breadth first."""
    order, number, steps = [initial], {initial: 0}, []
    for source, state in enumerate(order):
        for action, target in moves(state):
            if number.setdefault(target, len(order)) == len(order):
                order.append(target)
            steps.append((source, action, number[target]))
    return list(dict.fromkeys(steps))


def _with(row: _Row, index: int, value: int) -> _Row:
    return (*row[:index], value, *row[index + 1 :])


def priority_lock(n: int) -> list[Transition]:
    """Burns's lock: raise a flag, back off from any lower-numbered flag, then wait for the higher ones."""
    idle, trying, flagged, waiting, inside = range(5)

    def moves(row: _Row) -> Iterator[tuple[str, _Row]]:
        for i, phase in enumerate(row):
            lower, higher = (max(side, default=idle) >= flagged for side in (row[:i], row[i + 1 :]))
            if phase == idle:
                yield "request", _with(row, i, trying)
            elif phase == trying:
                yield TAU, _with(row, i, trying if lower else flagged)
            elif phase == flagged:
                yield TAU, _with(row, i, trying if lower else waiting)
            elif phase == waiting and not higher:
                yield "enter", _with(row, i, inside)
            elif phase == inside:
                yield "leave", _with(row, i, idle)

    return explored((idle,) * n, moves)


def scheduler(n: int) -> list[Transition]:
    """Milner's scheduler starts n tasks in turn. A task may silently need a second go before it ends."""
    idle, running, again = range(3)

    def moves(state: tuple[int, bool, _Row]) -> Iterator[tuple[str, tuple[int, bool, _Row]]]:
        turn, started, tasks = state
        if started:
            yield TAU, ((turn + 1) % n, False, tasks)
        elif tasks[turn] == idle:
            yield "start", (turn, True, _with(tasks, turn, running))
        for i, task in enumerate(tasks):
            if task == running:
                yield "end", (turn, started, _with(tasks, i, idle))
                yield TAU, (turn, started, _with(tasks, i, again))
            elif task == again:
                yield "retry", (turn, started, _with(tasks, i, running))

    return explored((0, False, (idle,) * n), moves)


def lossy_channel(n: int) -> list[Transition]:
    """A row of n cells for two kinds of message. Every other cell may lose a message or hand on a copy."""

    def moves(cells: _Row) -> Iterator[tuple[str, _Row]]:
        if not cells[0]:
            yield from ((f"send{message}", _with(cells, 0, message)) for message in (1, 2))
        if cells[-1]:
            yield f"receive{cells[-1]}", _with(cells, n - 1, 0)
        for i, message in enumerate(cells[:-1]):
            if message and not cells[i + 1]:
                yield TAU, _with(_with(cells, i + 1, message), i, 0)
                if i % 2:
                    yield TAU, _with(cells, i + 1, message)
                    yield TAU, _with(cells, i, 0)

    return explored((0,) * n, moves)


def token_ring(n: int) -> list[Transition]:
    """n stations pass a token round, which may get lost. A station may give up waiting for it."""
    idle, waiting, sending = range(3)
    lost = -1

    def moves(state: tuple[int, _Row]) -> Iterator[tuple[str, tuple[int, _Row]]]:
        token, stations = state
        for i, station in enumerate(stations):
            if station == idle:
                yield "request", (token, _with(stations, i, waiting))
            elif station == sending:
                yield "done", ((i + 1) % n, _with(stations, i, idle))
            elif token == i:
                yield "send", (token, _with(stations, i, sending))
            elif token == lost:
                yield TAU, (token, _with(stations, i, idle))
        if token == lost:
            yield "timeout", (0, stations)
        elif stations[token] == idle:
            yield from ((TAU, (holder, stations)) for holder in ((token + 1) % n, lost))

    return explored((0, (idle,) * n), moves)


def work_stealing(n: int) -> list[Transition]:
    """n workers in a ring, with up to two jobs each. An idle one may take a job from its left neighbour."""

    def moves(jobs: _Row) -> Iterator[tuple[str, _Row]]:
        for i, load in enumerate(jobs):
            if load < 2:
                yield "submit", _with(jobs, i, load + 1)
            if load:
                yield "finish", _with(jobs, i, load - 1)
            elif jobs[i - 1] == 2:
                yield TAU, _with(_with(jobs, i, 1), (i - 1) % n, 1)

    return explored((0,) * n, moves)


#: Each with a size of some hundreds of states, and one of some thousands.
PROTOCOLS: dict[str, tuple[Callable[[int], list[Transition]], tuple[int, ...]]] = {
    "priority-lock": (priority_lock, (4, 5)),
    "scheduler": (scheduler, (4, 6)),
    "lossy-channel": (lossy_channel, (5, 7)),
    "token-ring": (token_ring, (5, 8)),
    "work-stealing": (work_stealing, (6, 8)),
}


def without_one(steps: list[Transition]) -> Pair:
    """The model, and a copy without one silent step, chosen by a fixed seed."""
    gone = random.Random(0).choice([(p, a, q) for p, a, q in steps if a == TAU and p != q])
    return steps, [step for step in steps if step != gone]


def scaled(transitions: int) -> tuple[Iterator[Transition], Iterator[Transition]]:
    """A scheduler beside a random cycle with shortcuts, of about this size; and a copy without one step."""
    inner, rng = scheduler(4), random.Random(0)
    width = 1 + max(q for _, _, q in inner)
    length = transitions // (len(inner) + 3 * width)
    outer = [
        (p, rng.choice([TAU, "x", "y", "z"]), q)
        for p in range(length)
        for q in ((p + 1) % length, *rng.sample(range(length), 2))
    ]

    def steps() -> Iterator[Transition]:
        for p in range(length):
            yield from ((p * width + s, a, p * width + t) for s, a, t in inner)
            for _, a, q in outer[3 * p : 3 * p + 3]:
                yield from ((p * width + s, a, q * width + s) for s in range(width))

    middle = length // 2 * width
    gone = next(step for step in steps() if step[0] == middle and step[1] != TAU)
    return steps(), filter(gone.__ne__, steps())


def protocol_pairs() -> Iterator[tuple[str, Pair]]:
    """Each model in each size."""
    for name, (model, sizes) in PROTOCOLS.items():
        yield from ((f"{name}-{n}", without_one(model(n))) for n in sizes)


if __name__ == "__main__":
    for title, pair in protocol_pairs():
        print(*written(pair, Path(sys.argv[1]), title))
