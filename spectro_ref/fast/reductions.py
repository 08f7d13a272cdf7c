"""The quotient of a system by each bisimilarity that has one. See proofs_notes/quotients.md."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Literal

from attrs import evolve

from spectro_ref.fast.branching import branching_quotient, unused_label
from spectro_ref.fast.minimise import Quotient, composed, first_appearances, quotient, strong_refinement
from spectro_ref.model import TAU, TransitionSystem, Watch
from spectro_ref.model.system import is_large


def _coarser_quotient(
    system: TransitionSystem,
    watch: Watch | None = None,
    *,
    before: bool = False,
    after: bool = False,
    respect: Literal["divergence", "stability"] | None = None,
) -> Quotient:
    """Where a step may be answered with any silent steps `before` it, or `after` it, or only inert ones."""
    watch = watch or Watch()
    finer = branching_quotient(system, watch, divergence=respect is not None)
    states, mark = finer.system.states, unused_label(system)
    silent = [(p, q) for p, a, q in finer.system.triples() if a == TAU]
    marked = {p for p, q in silent if p == q}
    if respect == "stability":
        marked = set(range(states)).difference(p for p, _ in silent)
    observed = finer.system
    if respect is not None:
        steps = [(p, a, q) for p, a, q in observed.triples() if a != TAU or p != q]
        observed = TransitionSystem(states, steps + [(p, mark, p) for p in marked])
    if silent and (before or after):
        observed = _saturated(observed, before, after, watch)
    leaf = (
        strong_refinement(observed, watch).block
        if before
        else branching_quotient(observed, watch, divergence=False).block
    )
    first, block = first_appearances(composed(finer.block, leaf), system.large)
    rank = {leaf[finer.block[state]]: new for new, state in enumerate(first)}
    number = [rank[key] for key in leaf]
    minimal = finer.system.image(number, len(first), system.names_of(first), silent_loop=None)
    looping = {number[p] for p in marked}
    if respect == "stability":
        looping = set(number) - looping - {number[p] for p, q in silent if number[p] != number[q]}
    if looping:
        minimal = evolve(minimal, transitions=[*minimal.triples(), *((p, TAU, p) for p in looping)])
    return Quotient(minimal, block, partial(strong_refinement, minimal, watch))


def _saturated(system: TransitionSystem, before: bool, after: bool, watch: Watch) -> TransitionSystem:
    """With silent steps merged into the steps that they precede or follow. They must lead downwards."""
    watch.report(f"saturating {system.states:,} states")
    states, actions = system.states, system.actions if TAU in system.actions else (*system.actions, TAU)
    base = {action: index * states for index, action in enumerate(actions)}
    closure: list[Sequence[int]] = []
    for p in range(states):
        watch.check()
        closure.append(array("i", {p}.union(*(closure[q] for q in system.steps(p).get(TAU, ())))))
    #: The steps of each state, as `base[action] + target`.
    rows: list[Sequence[int]] = []
    for p in range(states):
        watch.check()
        row = {base[TAU] + p} if before else set()
        for action, targets in system.steps(p).items():
            if before and action == TAU:
                row.update(*(rows[q] for q in targets))
            else:
                for q in targets:
                    row.update(map(base[action].__add__, closure[q] if after else (q,)))
        rows.append(array("q", sorted(row)))
    if is_large(states, sum(map(len, rows))):
        from spectro_ref.model.columns import Columns

        return TransitionSystem(states, Columns.of_rows(actions, rows))
    steps = [(p, actions[step // states], step % states) for p, row in enumerate(rows) for step in row]
    return TransitionSystem(states, steps)


#: Each gives a system whose states are equivalent to those they stand for, and no two to each other.
QUOTIENTS: Mapping[str, Callable[[TransitionSystem, Watch | None], Quotient]] = {
    "bisimulation": quotient,
    "branching-bisimulation": partial(branching_quotient, divergence=False),
    "dp-branching-bisimulation": partial(branching_quotient, divergence=True),
    "sr-branching-bisimulation": partial(_coarser_quotient, respect="stability"),
    "eta-bisimulation": partial(_coarser_quotient, after=True),
    "delay-bisimulation": partial(_coarser_quotient, before=True),
    "sr-delay-bisimulation": partial(_coarser_quotient, before=True, respect="stability"),
    "weak-bisimulation": partial(_coarser_quotient, before=True, after=True),
    "dp-weak-bisimulation": partial(_coarser_quotient, before=True, after=True, respect="divergence"),
}
