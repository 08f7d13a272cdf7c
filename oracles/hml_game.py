"""Truth of a formula: the paper's HML game, and the set semantics to check it against.

The silent modalities unfold one step at a time, so a play can go round a silent cycle for ever. Whoever
claims `<tau*>F` loses such a play, and whoever claims `<tau^w>F` wins it.
"""

from collections.abc import Iterable
from typing import TypeAlias

from oracles.formulas import Formula, fold, negate, observe
from oracles.systems import TAU, Steps, Transition

_Position: TypeAlias = tuple[int, Formula]


def satisfies(transitions: Iterable[Transition], state: int, formula: Formula) -> bool:
    """Whether `formula` is true of `state`: whether the defender wins the HML game there."""
    return state in defender_wins(transitions, [state], formula)


def distinguishes(transitions: Iterable[Transition], formula: Formula, p: int, qs: Iterable[int]) -> bool:
    """Whether, by the HML game, `formula` is true of `p` and false of every state in `qs`."""
    others = frozenset(qs)
    winners = defender_wins(transitions, [p, *others], formula)
    return p in winners and winners.isdisjoint(others)


def defender_wins(
    transitions: Iterable[Transition], states: Iterable[int], formula: Formula
) -> frozenset[int]:
    """Those of `states` at which the defender wins the HML game for `formula`."""
    steps = Steps(transitions)
    starts = sorted(set(states))
    positions = [(state, formula) for state in starts]
    number = {position: i for i, position in enumerate(positions)}
    predecessors: list[list[int]] = [[] for _ in positions]
    defender_owns: list[bool] = []
    # How many moves of each position are not yet known to lose for its owner.
    hopes: list[int] = []
    for i, position in enumerate(positions):
        defender_moves, successors = _moves(steps, position)
        defender_owns.append(defender_moves)
        hopes.append(len(successors))
        for successor in successors:
            j = number.setdefault(successor, len(positions))
            if j == len(positions):
                positions.append(successor)
                predecessors.append([])
            predecessors[j].append(i)

    # Both winning regions grow backwards from where a player is stuck. What is then left of the
    # innermost silent modality is left because neither player can force an end.
    stuck = [(i, not defender_owns[i]) for i, count in enumerate(hopes) if count == 0]
    won: dict[int, bool] = {}
    for seed, by_defender in [*stuck, *_endless_plays(positions)]:
        todo = [] if seed in won else [seed]
        won.setdefault(seed, by_defender)
        for j in todo:
            for i in predecessors[j]:
                hopes[i] -= 1
                if i not in won and (defender_owns[i] == by_defender or hopes[i] == 0):
                    won[i] = by_defender
                    todo.append(i)
    return frozenset(state for i, state in enumerate(starts) if won[i])


def _moves(steps: Steps, position: _Position) -> tuple[bool, list[_Position]]:
    """Whether the position is the defender's, and where its owner can move."""
    state, formula = position
    if formula.kind != "negation":
        return _choices(steps, state, formula)
    if formula.body.kind == "negation":
        return False, [(state, formula.body.body)]
    # Under a negation the players swap roles.
    defender_moves, successors = _choices(steps, state, formula.body)
    negated = {rest: negate(rest) for rest in {rest for _, rest in successors}}
    return not defender_moves, [(target, negated[rest]) for target, rest in successors]


def _choices(steps: Steps, state: int, formula: Formula) -> tuple[bool, list[_Position]]:
    match formula.kind:
        case "observation":
            return True, [(target, formula.body) for target in steps.after(state, formula.label)]
        case "soft_step":
            return True, [(target, formula.body) for target in (state, *steps.after(state, TAU))]
        case "delay":
            return True, [(state, formula.body), *((target, formula) for target in steps.after(state, TAU))]
        case "divergence":
            return False, [(state, formula.body), (state, observe(TAU, formula))]
        case _:
            return False, [(state, part) for part in formula.parts]


def _endless_plays(positions: list[_Position]) -> list[tuple[int, bool]]:
    """The positions that a play may return to, innermost first, and whether the defender wins by that."""
    found = []
    for i, (_, formula) in enumerate(positions):
        negated = formula.kind == "negation"
        claim = formula.body if negated else formula
        if claim.kind in ("delay", "divergence"):
            found.append((claim.height, i, (claim.kind == "divergence") != negated))
    return [(i, by_defender) for _, i, by_defender in sorted(found)]


def denotation(
    transitions: Iterable[Transition], formula: Formula, states: Iterable[int] = ()
) -> frozenset[int]:
    """The states of which `formula` is true, by set semantics. `states` adds those in no triple."""
    steps = Steps(transitions, states)
    everything = frozenset(steps.states)

    def before(action: str, targets: frozenset[int]) -> frozenset[int]:
        return frozenset(p for p, label, q in steps.transitions if label == action and q in targets)

    def meaning(node: Formula, parts: list[frozenset[int]]) -> frozenset[int]:
        match node.kind:
            case "observation":
                return before(node.label, parts[0])
            case "soft_step":
                return parts[0] | before(TAU, parts[0])
            case "delay":
                return steps.reaching(parts[0])
            case "divergence":
                return steps.divergent(parts[0])
            case "negation":
                return everything - parts[0]
            case "conjunction":
                return everything.intersection(*parts)

    return fold(formula, meaning)
