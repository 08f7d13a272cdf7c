"""All pairs of small terms, for the claim that the pairs of docs/notions.md are smallest.

A term is a sorted tuple of summands `(action, term)`. The summand `LOOP` is a silent step back to the term.
"""

from functools import cache
from itertools import permutations

from oracles.classical import ClassicalPreorders

LOOP = ("loop", ())


@cache
def size(term):
    return sum(1 + size(rest) for _, rest in term)


@cache
def terms(steps, actions, after=()):
    """Those with exactly this many prefixes, whose summands all sort after `after`."""
    if not steps:
        return ((),)
    return tuple(
        (first, *others)
        for below in range(steps)
        for action in actions
        for rest in (terms(below, actions) if action != "loop" or not below else ())
        if (first := (action, rest)) > after
        for others in terms(steps - 1 - below, actions, first)
    )


@cache
def traces(term):
    visible = {(a, *t) if a not in ("tau", "loop") else t for a, rest in term for t in traces(rest)}
    return frozenset({(), *visible})


@cache
def renamed(term, renaming):
    return tuple(sorted((dict(renaming).get(a, a), renamed(rest, renaming)) for a, rest in term))


def pairs(steps, actions, *, traces_included):
    """The pairs with this many prefixes in all, leaving out most that only rename another."""
    letters = [action for action in actions if len(action) == 1]
    renamings = [tuple(zip(letters, image, strict=True)) for image in permutations(letters)]
    for on_left in range(steps + 1):
        for left in terms(on_left, actions):
            if all(left <= renamed(left, renaming) for renaming in renamings):
                for right in terms(steps - on_left, actions):
                    if not traces_included or traces(left) <= traces(right):
                        yield left, right


def classical(left, right):
    """The oracle for a pair, and the two states."""
    number, todo, transitions = {left: 0}, [left, right], []
    number.setdefault(right, 1)
    for term in todo:
        for summand in term:
            action, target = ("tau", term) if summand == LOOP else summand
            if target not in number:
                number[target] = len(number)
                todo.append(target)
            transitions.append((number[term], action, number[target]))
    return ClassicalPreorders(transitions, number.values()), number[left], number[right]


def separates(notion, neighbours, oracle, p, q):
    """Whether p ≤ q fails under `notion` alone. Neighbouring bisimilarities must hold both ways."""
    return all(
        oracle.holds(n, p, q) and ("bisim" not in n or oracle.holds(n, q, p)) for n in neighbours
    ) and not oracle.holds(notion, p, q)
