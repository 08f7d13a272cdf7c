"""Generated pairs of processes that grow in one respect each, and edits of given systems."""

import random
from collections.abc import Callable, Iterable
from itertools import product
from pathlib import Path

from spectro_ref.model import Transition

Pair = tuple[list[Transition], list[Transition]]


def chain(n: int) -> Pair:
    """`a` n times against `a` n + 1 times."""
    steps = [(i, "a", i + 1) for i in range(n + 1)]
    return steps[:-1], steps


def wide_choice(n: int) -> Pair:
    """`a + a.b1 + … + a.bn` against the same without the first summand: the witness needs n conjuncts."""
    steps = [step for i in range(2, n + 2) for step in ((0, "a", i), (i, f"b{i}", 1))]
    return [*steps, (0, "a", 1)], steps


def wide_branches(n: int) -> Pair:
    """`a.(b1 + … + bn)` against a choice of n such sums that each lack one action."""
    left = [(0, "a", 1), *((1, f"b{i}", 2) for i in range(n))]
    right = [(0, "a", 2 + j) for j in range(n)]
    return left, right + [(2 + j, f"b{i}", 1) for j in range(n) for i in range(n) if i != j]


def interleaving(n: int) -> Pair:
    """n independent loops `a.(b + c)`, against the same with one of them choosing early: `a.b + a.c`."""
    late = [(0, "a", 1), (1, "b", 0), (1, "c", 2), (2, "d", 0)]
    early = [(0, "a", 1), (0, "a", 3), (1, "b", 0), (3, "c", 2), (2, "d", 0)]
    return _interleaved([late] * n), _interleaved([early] + [late] * (n - 1))


def _interleaved(components: list[list[Transition]]) -> list[Transition]:
    ranges = [range(1 + max(target for _, _, target in steps)) for steps in components]
    number = {state: index for index, state in enumerate(product(*ranges))}
    return [
        (source, f"{action}{i}", number[(*state[:i], q, *state[i + 1 :])])
        for state, source in number.items()
        for i, steps in enumerate(components)
        for p, action, q in steps
        if p == state[i]
    ]


FAMILIES: dict[str, tuple[Callable[[int], Pair], tuple[int, ...]]] = {
    "chain": (chain, (10_000, 100_000)),
    "wide choice": (wide_choice, (8, 100, 1000)),
    "wide branches": (wide_branches, (8, 30, 100)),
    "interleaving": (interleaving, (2, 6, 8)),
}

EDITS = ("drop", "cut", "shortcut", "brother")


def edited(steps: list[Transition], kind: str, rng: random.Random) -> list[Transition]:
    """The system with one change at a random transition."""
    p, a, q = rng.choice(steps)
    if kind == "drop":
        return [step for step in steps if step[:2] != (p, a)]
    if kind == "cut":
        return [step for step in steps if step != (p, a, q)]
    if kind == "shortcut":
        return [*steps, (p, a, rng.choice([target for _, b, target in steps if b == a]))]
    twin = 1 + max(max(source, target) for source, _, target in steps)
    abilities = [(twin, b, target) for source, b, target in steps if source == q]
    return [*steps, (p, a, twin), *rng.sample(abilities, max(0, len(abilities) - 1))]


def pair_files(folder: Path, name: str) -> list[Path]:
    """Where the two sides of a pair are written."""
    return [folder / f"{name}.left.aut", folder / f"{name}.right.aut"]


def written(pair: tuple[Iterable[Transition], Iterable[Transition]], folder: Path, name: str) -> list[Path]:
    """The two sides as `.aut` files that start in state 0."""
    files = pair_files(folder, name)
    for file, steps in zip(files, pair, strict=True):
        lines, last = [], 0
        for p, a, q in steps:
            lines.append(f'({p},"{a}",{q})\n')
            last = max(last, p, q)
        with file.open("w", encoding="utf-8") as stream:
            stream.write(f"des (0,{len(lines)},{last + 1})\n")
            stream.writelines(lines)
    return files
