"""What a simple witness says, in a plain sentence."""

from collections.abc import Sequence

from spectro_ref.model.formula import TRUE, Delay, Divergence, Formula, Negation, Observation
from spectro_ref.model.notation import quote_label
from spectro_ref.model.system import TAU

#: `¬⟨tau⟩T`: no silent step is possible.
STABILITY = Negation(Observation(TAU, TRUE))


def meaning(
    formula: Formula, true_of: str = "left", false_of: str = "right", *, longest: int = 12
) -> str | None:
    """A sentence for a trace followed by offers, refusals or divergence, if it names few enough actions."""
    trace, rest, weak = split_trace(formula)
    if rest == TRUE and trace:
        ability, named = f"do {quote_label(trace.pop())}", 1
    elif rest == Divergence(TRUE):
        ability, named = "take silent steps forever", 0
    elif (decoration := _decoration(rest, weak)) is not None:
        ability, named = decoration
    else:
        return None
    return sentence(trace, ability, true_of, false_of) if len(trace) + named <= longest else None


def sentence(trace: Sequence[str], ability: str, true_of: str, false_of: str) -> str:
    """That only one side can do something after a trace."""
    when = f"after {' '.join(map(quote_label, trace))}" if trace else "at the start"
    return f"{when}, {true_of} can {ability}, and {false_of} cannot"


def split_trace(formula: Formula) -> tuple[list[str], Formula, bool]:
    """The actions that a formula observes first, what it says then, and whether silent steps are skipped.

    The trace ends where that changes, so that it is a strong or a weak trace throughout.
    """
    weak = isinstance(formula, Delay)
    trace: list[str] = []
    while True:
        step = formula.body if weak and isinstance(formula, Delay) else formula
        if not isinstance(step, Observation) or (weak and step.action == TAU):
            return trace, step, weak
        if weak and not isinstance(step.body, Delay) and step.body != TRUE:
            return trace, step, weak
        trace.append(step.action)
        formula = step.body


def _decoration(formula: Formula, weak: bool) -> tuple[str, int] | None:
    """What a conjunction of offers and refusals says, and how many actions that names."""
    parts = [formula] if isinstance(formula, Negation | Delay) else list(getattr(formula, "parts", ()))
    stable = weak and STABILITY in parts
    offered: list[str] = []
    refused: list[str] = []
    for part in parts:
        if stable and part == STABILITY:
            continue
        trace, rest, skips = split_trace(part.body if isinstance(part, Negation) else part)
        if len(trace) != 1 or rest != TRUE or skips != weak:
            return None
        (refused if isinstance(part, Negation) else offered).append(quote_label(trace[0]))
    clauses = ["stabilise"] if stable else []
    clauses += [f"offer {_all(offered)}"] if offered else []
    clauses += [f"refuse {_all(refused)}"] if refused else []
    if not clauses:
        return None
    joined = (
        f"{' and '.join(clauses[:-1])} but {clauses[-1]}" if offered and refused else " and ".join(clauses)
    )
    return joined, len(offered) + len(refused)


def _all(actions: Sequence[str]) -> str:
    if len(actions) == 1:
        return actions[0]
    return f"{'both' if len(actions) == 2 else 'all of'} {', '.join(actions[:-1])} and {actions[-1]}"
