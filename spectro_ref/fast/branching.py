"""The quotient of a system by branching bisimilarity, with or without regard to divergence."""

from spectro_ref.fast.branching_refinement import SILENT, refine_branching
from spectro_ref.fast.minimise import Quotient
from spectro_ref.fast.silent import components, silent_components
from spectro_ref.model import TAU, State, TransitionSystem, Watch

__all__ = ["branching_quotient", "silent_components"]

#: The action of a loop that marks a silent cycle.
_DIVERGES = 1


def branching_quotient(system: TransitionSystem, watch: Watch | None = None, *, divergence: bool) -> Quotient:
    """Merge the branching bisimilar states of `system`, and drop the silent steps within a class.

    With `divergence`, the bisimilarity preserves it, and exactly the divergent classes get a silent loop.
    A silent step of the quotient never leads to a larger number. Its `separation` only measures likeness.
    """
    watch = watch or Watch()
    watch.report(f"minimising {system.states:,} states")
    component = silent_components(system, watch)
    number = {action: new for new, action in enumerate(system.actions, 2)} | {TAU: SILENT}
    steps = dict.fromkeys((component[p], number[a], component[q]) for p, a, q in system.transitions)
    cyclic = [p for p, a, q in steps if a == SILENT and p == q]
    for p in cyclic:
        del steps[p, SILENT, p]
        if divergence:
            steps[p, _DIVERGES, p] = None
    refinement = refine_branching([0] * (max(component, default=-1) + 1), steps, len(number) + 2, watch)
    leaves = [refinement.block[c] for c in component]
    first: dict[int, State] = {}
    for state, leaf in enumerate(leaves):
        first.setdefault(leaf, state)
    rank = {leaf: new for new, leaf in enumerate(first)}
    between = {
        (leaves[p], a, leaves[q]) for p, a, q in system.transitions if a != TAU or leaves[p] != leaves[q]
    }
    between.update((refinement.block[p], TAU, refinement.block[p]) for p in cyclic if divergence)
    silent: list[list[int]] = [[] for _ in first]
    for p, a, q in between:
        if a == TAU:
            silent[rank[p]].append(rank[q])
    place = dict(zip(first, components([sorted(targets) for targets in silent], watch), strict=True))
    order = sorted(first, key=place.__getitem__)
    block = tuple(place[leaf] for leaf in leaves)
    minimal = TransitionSystem(
        len(order),
        [(place[p], a, place[q]) for p, a, q in between],
        [system.name(first[leaf]) for leaf in order],
        None if system.initial is None else block[system.initial],
    )
    return Quotient(minimal, block, refinement, tuple(order))
