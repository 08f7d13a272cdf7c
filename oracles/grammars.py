"""Membership in the observation languages, by the paper's grammars. No prices.

As in the paper, a formula is read flattened, and `&{F}` is another name for `F`.
"""

from typing import TypeAlias

from oracles.formulas import TRUE, Formula, flatten, fold, require_strong, subformulas
from oracles.notions import NOTIONS, split_notion

_Members: TypeAlias = set[Formula]


def in_language(formula: Formula, notion: str) -> bool:
    """Whether `formula` is an observation of `notion`."""
    if notion not in NOTIONS and split_notion(notion)[0] not in ("nested-simulation", "step-bisimulation"):
        raise ValueError(f"only the strong spectrum has grammars here, and {notion} is not of it")
    return _derivable(flatten(require_strong(formula)), notion)


def languages(formula: Formula) -> tuple[str, ...]:
    """Those of the 13 named notions whose language holds `formula`."""
    flat = flatten(require_strong(formula))
    return tuple(notion for notion in NOTIONS if _derivable(flat, notion))


def _derivable(formula: Formula, notion: str) -> bool:
    family, level = split_notion(notion)
    if family == "enabledness":
        return formula == TRUE or _is_offer(formula)
    if family == "nested-simulation":
        return fold(formula, _least_nesting) <= level
    if family == "step-bisimulation":
        return fold(formula, _least_steps) <= level
    if family == "bisimulation":
        return True

    traces: _Members = {TRUE}
    members: _Members = {TRUE}
    for node in subformulas(formula):
        if node.kind == "observation":
            for language in (traces, members):
                if node.body in language:
                    language.add(node)
        elif _may_conjoin(family, node.parts if node.kind == "conjunction" else (node,), members, traces):
            members.add(node)
    return formula in members


def _may_conjoin(notion: str, parts: tuple[Formula, ...], members: _Members, traces: _Members) -> bool:
    """The conjunction rule of each language, given the smaller members and the smaller traces."""
    no_refusals = [part for part in parts if not _is_refusal(part)]
    no_menu_tests = [part for part in no_refusals if not _is_offer(part)]
    match notion:
        case "failure":
            return not no_refusals
        case "revivals":
            return not no_menu_tests and len(no_refusals) <= 1
        case "readiness":
            return not no_menu_tests
        case "failure-trace":
            return len(no_refusals) <= 1 and members.issuperset(no_refusals)
        case "ready-trace":
            return len(no_menu_tests) <= 1 and members.issuperset(no_menu_tests)
        case "impossible-future":
            return all(part.kind == "negation" and part.body in traces for part in parts)
        case "possible-future":
            return all((part.body if part.kind == "negation" else part) in traces for part in parts)
        case "ready-simulation":
            return members.issuperset(no_refusals)
        case _:
            return not parts


def _is_offer(formula: Formula) -> bool:
    return formula.kind == "observation" and formula.body == TRUE


def _is_refusal(formula: Formula) -> bool:
    return formula.kind == "negation" and _is_offer(formula.body)


def _least_nesting(node: Formula, levels: list[int]) -> int:
    """Each level is closed under observation and conjunction, and negates the level below it."""
    return max(levels, default=1) + (node.kind == "negation")


def _least_steps(node: Formula, levels: list[int]) -> int:
    """Each level is closed under negation and conjunction, and observes the level below it."""
    return max(levels, default=0) + (node.kind == "observation")
