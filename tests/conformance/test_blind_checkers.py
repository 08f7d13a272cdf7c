"""The blind checkers are wrong, and only by their one slip."""

import random

import pytest

from tests.conformance.blind_checkers import BLIND, TAU, correct


@pytest.mark.parametrize("checker", BLIND, ids=lambda checker: checker.name)
def test_each_is_wrong_on_its_case(checker):
    assert checker.decide(*checker.exposed_by) != correct(checker.notion, *checker.exposed_by)


def by_definition(notion, states, transitions, left, right):
    """The same questions without antichains, counters or splitters."""
    everything, actions = range(states), {action for _, action, _ in transitions}
    weak = notion not in ("trace", "failure", "simulation", "bisimulation")

    def after(ps, action):
        return frozenset(t for s, a, t in transitions if s in ps and a == action)

    def close(ps):
        for _ in everything if weak else ():
            ps = after(ps, TAU).union(ps)
        return frozenset(ps)

    def answered(p, action, p2, q):
        if notion == "branching-bisimulation":
            return (action == TAU and (p2, q) in related) or any(
                (p, q1) in related and (p2, q2) in related for q1 in close({q}) for q2 in after({q1}, action)
            )
        qs = close({q}) if weak and action == TAU else close(after(close({q}), action))
        return any((p2, q2) in related for q2 in qs)

    if "simulation" in notion:
        related = {(p, q) for p in everything for q in everything}
        while bad := {
            (p, q) for p, q in related for s, a, t in transitions if s == p and not answered(p, a, t, q)
        }:
            related -= bad if notion == "simulation" else bad | {(q, p) for p, q in bad}
        return (left, right) in related

    def diverges(ps):
        return notion == "failures-divergences" and any(p in close(after({p}, TAU)) for p in ps)

    def offers(ps):
        return [{a for s, a, _ in transitions if s == p} for p in ps if not (weak and after({p}, TAU))]

    pairs = [(close({left}), close({right}))]
    for ps, qs in pairs:
        if not ps or diverges(qs):
            continue
        refusals = all(any(theirs <= ours for theirs in offers(qs)) for ours in offers(ps))
        if not qs or diverges(ps) or ("failure" in notion and not refusals):
            return False
        visible = actions - {TAU} if weak else actions
        pairs += {(close(after(ps, a)), close(after(qs, a))) for a in visible} - set(pairs)
    return True


@pytest.mark.parametrize("notion", sorted({checker.notion for checker in BLIND}))
def test_without_a_slip_the_algorithms_follow_the_definitions(notion):
    rng = random.Random(0)
    cases = [checker.exposed_by for checker in BLIND if checker.notion == notion]
    for _ in range(150):
        states = rng.randint(2, 5)
        steps = [
            (rng.randrange(states), rng.choice(["a", "b", TAU, TAU]), rng.randrange(states)) for _ in range(8)
        ]
        cases.append((states, steps[: rng.randint(1, 8)], 0, 1))
    for case in cases:
        assert correct(notion, *case) == by_definition(notion, *case), case
