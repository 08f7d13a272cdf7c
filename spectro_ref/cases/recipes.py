"""Ways to make two states that differ subtly. Each adds to a sketch and returns the two."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

from spectro_ref.cases.sketch import Sketch, Sum
from spectro_ref.model import TAU, State

Recipe: TypeAlias = Callable[[Sketch], tuple[State, State]]


def shared_pool(sketch: Sketch) -> tuple[State, State]:
    """Two roots that branch, by one action, into overlapping sets of states."""
    rng, a = sketch.rng, sketch.action()
    targets = list(range(len(sketch.sums)))
    rng.shuffle(targets)
    if rng.random() < 0.5:
        targets.insert(0, sketch.state(sketch.sums[targets[0]] | sketch.sums[targets[-1]]))
    shared = targets[1 : rng.randint(2, 4)]
    left = [targets[0], *(q for q in shared if rng.random() < 0.6)]
    return _in_context(sketch, frozenset((a, q) for q in left), frozenset((a, q) for q in shared or left))


def small_edit(sketch: Sketch) -> tuple[State, State]:
    """A system and a copy of it in which one state is edited. They share what the edit cannot affect."""
    rng, sums = sketch.rng, sketch.sums
    path = [len(sums) - 1]
    while sums[path[-1]] and rng.random() < 0.7:
        following = rng.choice(sorted(sums[path[-1]]))[1]
        if following in path or not sums[following]:
            break
        path.append(following)
    edited = _edited(sketch, path[-1])
    copy = {state: number for number, state in enumerate(path, len(sums))}
    # Sometimes the original step stays beside the step into the copy, which hides the edit better.
    keep = rng.random() < 0.3
    for state in path:
        steps = edited if state == path[-1] else sums[state]
        sums.append(frozenset((a, copy.get(q, q)) for a, q in steps) | (steps if keep else frozenset()))
    return path[0], copy[path[0]]


def _edited(sketch: Sketch, state: State) -> Sum:
    rng, steps = sketch.rng, sketch.sums[state]
    target = sketch.any_state() if sketch.cyclic else rng.randrange(max(state, 1))
    if not steps:
        return frozenset([(sketch.action(), target)])
    a, q = step = rng.choice(sorted(steps))
    after = sketch.sums[q]
    match rng.choice(("add", "branch", "branch", "drop", "redirect", "thin", "thin", "merge")):
        case "add":
            return steps | {(sketch.action(), target)}
        case "branch":
            return steps | {(a, target)}
        case "drop":
            return steps - {step}
        case "redirect":
            return steps - {step} | {(a, target)}
        case "thin":
            return steps | {(a, sketch.state(s for s in sorted(after) if rng.random() < 0.5))}
        case _:
            return steps | {(a, sketch.state(s for b, r in steps if b == a for s in sketch.sums[r]))}


def axiom_instance(sketch: Sketch) -> tuple[State, State]:
    """The two sides of a law that holds for one notion and, as a rule, for no finer one."""
    a, b, pre = sketch.action(), sketch.action(), sketch.prefix
    x, y, z = sketch.any_sum(1), sketch.any_sum(1), sketch.any_sum()
    bx, by = (frozenset([(b, sketch.any_state())]) for _ in range(2))
    laws: Mapping[str, Callable[[], tuple[Sum, Sum]]] = {
        "enabledness": lambda: (pre(a, x), pre(a, z)),
        "trace": lambda: (pre(a, x, y), pre(a, x | y)),
        "failure": lambda: (pre(a, x | y), pre(a, x, y | sketch.any_sum(1))),
        "revivals": lambda: (pre(a, bx | x), pre(a, by, x, bx | y)),
        "readiness": lambda: (pre(a, bx), pre(a, by, bx | y)),
        "failure-trace": lambda: (pre(a, x | y), pre(a, x, y)),
        "ready-trace": lambda: (pre(a, bx | by | z), pre(a, bx | z, by | z)),
        "impossible-future": lambda: (pre(a, x), pre(a, frozenset(), x | y)),
        "possible-future": lambda: (pre(a, pre(b, x | y)), pre(a, pre(b, x, y))),
        "simulation": lambda: (pre(a, z), pre(a, z | y)),
        "ready-simulation": lambda: (pre(a, bx | z), pre(a, bx | by | z)),
        "2-nested-simulation": lambda: (pre(a, z | y), pre(a, z | y, z)),
    }
    # Most instances of these laws hold for finer notions as well, so they are drawn more often.
    subtle = ["readiness"] * 5 + ["revivals", "ready-trace", "possible-future"] * 2
    return _in_context(sketch, *laws[sketch.rng.choice([*laws, *subtle])]())


def many_branches(sketch: Sketch) -> tuple[State, State]:
    """A state with several abilities against states that each lack some, which takes a wide conjunction."""
    rng, a = sketch.rng, sketch.action()
    abilities = sorted({(b, sketch.any_state()) for b in [*sketch.actions, sketch.action()]})
    rivals = []
    for lacking in rng.sample(abilities, rng.randint(max(1, len(abilities) - 2), len(abilities))):
        rival = {step for step in abilities if step != lacking and rng.random() < 0.9}
        # With the action still on offer, only a deep branch sees what is missing.
        if rng.random() < 0.5:
            rival.add((lacking[0], sketch.any_state()))
        rivals.append(frozenset(rival))
    return _in_context(sketch, sketch.prefix(a, frozenset(abilities)), sketch.prefix(a, *rivals))


def silent_law(sketch: Sketch) -> tuple[State, State]:
    """The two sides of a law about silent steps, which holds for some weak notions only."""
    a, pre = sketch.action(), sketch.prefix
    x, y, z = sketch.any_sum(1), sketch.any_sum(1), sketch.any_sum()

    def tau(*bodies: Sum) -> Sum:
        return pre(TAU, *bodies)

    laws: Sequence[Callable[[], tuple[Sum, Sum]]] = (
        lambda: (tau(x), x),
        lambda: (pre(a, tau(x | y) | x), pre(a, x | y)),
        lambda: (tau(x | z) | x, tau(x | z)),
        lambda: (pre(a, tau(x) | y, x), pre(a, tau(x) | y)),
        lambda: (tau(tau(x) | y), tau(x) | y),
        lambda: (tau(tau(x) | y, z), tau(x, z) | y),
        lambda: (pre(a, tau(x, y)), pre(a, x, y)),
        lambda: (tau(x, y), tau(x, y, x | y)),
        lambda: (tau(x) | y, tau(x, x | y)),
        lambda: (tau(x), tau(x, frozenset())),
        lambda: (pre(a, x) | tau(pre(a, y)), tau(pre(a, x, y))),
    )
    return _in_context(sketch, *sketch.rng.choice(laws)())


def silent_cycle(sketch: Sketch) -> tuple[State, State]:
    """A silent cycle along which some steps are spread, against those steps with or without divergence."""
    rng, steps = sketch.rng, sketch.any_sum() | sketch.any_sum()

    def ring(length: int) -> Sum:
        start, place = len(sketch.sums), {step: rng.randrange(length) for step in sorted(steps)}
        for index in range(length):
            own = [step for step in steps if place[step] == index]
            sketch.sums.append(frozenset([*own, (TAU, start + (index + 1) % length)]))
        return sketch.sums[start]

    left = ring(rng.randint(1, 3))
    right = rng.choice((steps, steps, ring(1), sketch.prefix(TAU, steps, ring(1)), sketch.any_sum()))
    return _in_context(sketch, left, right)


def _in_context(sketch: Sketch, left: Sum, right: Sum) -> tuple[State, State]:
    """Put both sums in the same surroundings: further summands, a prefix, a way back to the start."""
    rng = sketch.rng
    if rng.random() < 0.3:
        left |= right
    while rng.random() < 0.25:
        a, rest = sketch.action(), sketch.any_sum() if rng.random() < 0.5 else frozenset()
        left, right = sketch.prefix(a, left) | rest, sketch.prefix(a, right) | rest
    if sketch.cyclic and rng.random() < 0.2:
        a, start = sketch.action(), len(sketch.sums)
        sketch.sums += [left | {(a, start)}, right | {(a, start + 1)}]
        return start, start + 1
    return sketch.state(left), sketch.state(right)


BY_NAME: Mapping[str, Recipe] = {
    "pool": shared_pool,
    "edit": small_edit,
    "axiom": axiom_instance,
    "branches": many_branches,
}
SILENT_BY_NAME: Mapping[str, Recipe] = {**BY_NAME, "silent-law": silent_law, "silent-cycle": silent_cycle}
