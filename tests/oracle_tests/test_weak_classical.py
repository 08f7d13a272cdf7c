"""The classical weak notions and those without a budget, on known examples and by second definitions."""

from itertools import product

import pytest
from hypothesis import given

from oracles import (
    FURTHER_NOTIONS,
    TAU,
    WEAK_NOTIONS,
    ClassicalPreorders,
    OracleLimitError,
    all_preorders,
    budget_of,
    preordered,
    within,
)
from tests.oracle_tests.cases import (
    SEPARATING,
    SILENTLY_SEPARATING,
    close_pairs,
    processes,
    silent_pairs,
    silent_processes,
    system,
)

FINER = {(a, b) for a, b in product(WEAK_NOTIONS, repeat=2) if within(budget_of(a), budget_of(b))}
EDGES = [(a, b) for a, b in FINER if sum((a, c) in FINER and (c, b) in FINER for c in WEAK_NOTIONS) == 2]


@pytest.mark.parametrize(("left", "right", "coarsest"), SILENTLY_SEPARATING)
def test_known_pairs(left, right, coarsest):
    triples, p, q = silent_processes(left, right)
    expected = {notion: not any((c, notion) in FINER for c in coarsest) for notion in WEAK_NOTIONS}
    assert ClassicalPreorders(triples, [p, q]).verdicts(p, q, weak=True) == expected


def test_known_pairs_separate_every_edge_of_the_hierarchy():
    cases = [silent_processes(left, right) for left, right, _ in [*SEPARATING, *SILENTLY_SEPARATING]]
    verdicts = [ClassicalPreorders(triples, [p, q]).verdicts(p, q, weak=True) for triples, p, q in cases]
    assert len(EDGES) == 36
    assert [(a, b) for a, b in EDGES if not any(holds[a] and not holds[b] for holds in verdicts)] == []


@given(close_pairs(5))
def test_without_tau_each_weak_notion_is_a_strong_one(case):
    strong, weak = all_preorders(*case), all_preorders(*case, weak=True)
    for notion, relation in weak.items():
        name = "bisimulation" if notion.endswith(("bisimulation", "contrasimulation")) else notion
        assert relation == strong[name.replace("weak-", "").replace("stable-", "").replace("eta-", "")]


@pytest.mark.parametrize(
    ("notion", "left", "right", "forward", "backward"),
    [
        ("rooted-weak-bisimulation", "ta", "a", False, False),
        ("rooted-weak-bisimulation", "ta", "ta+a", True, True),
        ("rooted-branching-bisimulation", "ta", "ta+a", False, False),
        ("rooted-branching-bisimulation", "a(t(b+c)+b)", "a(b+c)", True, True),
        ("dp-weak-bisimulation", "a", "aw", False, False),
        ("dp-weak-bisimulation", "a+tb+b", "a+tb", True, True),
        ("dp-branching-bisimulation", "a+tb+b", "a+tb", False, False),
        ("coupled-simulation", "ta+tb+tc", "ta+t(tb+tc)", True, True),
        ("coupled-simulation", "ab+ac", "a(tb+tc)", False, False),
        ("coupled-simulation", "ta", "ta+tb", True, False),
        ("failures-divergences", "ab+a", "aw", True, False),
        ("completed-trace", "a(b+c)", "ab+ac", True, True),
        ("completed-trace", "ta", "a", False, False),
        ("completed-simulation", "ab", "ab+a", True, False),
        ("completed-simulation", "ab+ac", "a(b+c)", True, False),
    ],
)
def test_notions_without_a_budget(notion, left, right, forward, backward):
    triples, p, q = silent_processes(left, right)
    assert (preordered(triples, notion, p, q), preordered(triples, notion, q, p)) == (forward, backward)


def test_divergence_counts_only_inside_a_class():
    # Both can diverge, but only state 0 can do so without giving up `a`.
    triples = system("0t0 0t2 0a3 1t2 1a3 2t2")
    assert preordered(triples, "sr-branching-bisimulation", 0, 1)
    assert not preordered(triples, "dp-weak-bisimulation", 0, 1)


@given(silent_pairs(5))
def test_fresh_actions_give_the_same_verdicts(case):
    triples, states = case
    direct = ClassicalPreorders(triples, states)
    cyclic = {p for p, q in silent_reach(triples) if p == q}
    looped = ClassicalPreorders([*triples, *((p, "diverge", p) for p in cyclic)], states)
    dead = [(p, "done", -1) for p in states if all(source != p for source, _, _ in triples)]
    completed = ClassicalPreorders([*triples, *dead], states)
    roots = [(10 + p, a, q) for p, a, q in [*triples, *((p, "root", -1) for p in states)]]
    rooted = ClassicalPreorders([*triples, *roots], states)
    for p, q in product(states, repeat=2):
        for notion in "weak-bisimulation", "branching-bisimulation":
            assert direct.holds(f"dp-{notion}", p, q) == both_ways(looped, notion, p, q)
            assert direct.holds(f"rooted-{notion}", p, q) == both_ways(rooted, notion, 10 + p, 10 + q)
        for notion in "trace", "simulation":
            assert direct.holds(f"completed-{notion}", p, q) == completed.holds(notion, p, q)


@given(silent_pairs(5))
def test_the_further_notions_are_preorders_in_their_places(case):
    preorders = ClassicalPreorders(*case)
    for relation in map(preorders.relation, FURTHER_NOTIONS):
        assert {(p, r) for p, q in relation for q2, r in relation if q == q2} == relation
        assert all((p, p) in relation for p in case[1])
    for finer, coarser in [
        ("dp-branching-bisimulation", "sr-branching-bisimulation"),
        ("dp-weak-bisimulation", "failures-divergences"),
        ("weak-bisimulation", "coupled-simulation"),
        ("coupled-simulation", "contrasimulation"),
        ("coupled-simulation", "weak-simulation"),
    ]:
        assert preorders.relation(finer) <= preorders.relation(coarser)


def both_ways(preorders, notion, p, q):
    return preorders.holds(notion, p, q) and preorders.holds(notion, q, p)


def silent_reach(triples):
    """The pairs joined by one or more silent steps."""
    reach = {(p, q) for p, a, q in triples if a == TAU}
    while more := {(p, r) for p, q in reach for q2, r in reach if q == q2} - reach:
        reach |= more
    return reach


def written_out(triples, p, notion, length):
    """The textbook semantics of `p` up to a length, as pairs of a trace and what is seen after it."""
    weak = notion == "failures-divergences"
    reach = silent_reach(triples) if weak else set()
    refusals = ["", "a", "b", "ab"]
    found, layer = set(), {(): {p}}
    for _ in range(length + 1):
        for trace, ends in layer.items():
            ends |= {r for q, r in reach if q in ends}
            menus = [{a for source, a, _ in triples if source == q} for q in ends]
            if not weak:
                found |= {(trace, seen) for menu in menus for seen in ["trace", "trace" if menu else "end"]}
            elif any((q, q) in reach for q in ends) or (trace[:-1], "chaos") in found:
                found |= {(trace, seen) for seen in ["chaos", *refusals]}
            else:
                found |= {(trace, x) for menu in menus for x in refusals if menu.isdisjoint([TAU, *x])}
        layer = {
            (*trace, a): {r for q, b, r in triples if q in ends and b == a}
            for trace, ends in layer.items()
            for a in ["a", "b", *[TAU] * (not weak)]
        }
    return found


@pytest.mark.parametrize("notion", ["completed-trace", "failures-divergences"])
@given(case=silent_pairs())
def test_shortest_violations_are_those_of_the_written_out_sets(notion, case):
    triples, states = case
    preorders, sets = (
        ClassicalPreorders(triples, states),
        [written_out(triples, p, notion, 3) for p in states],
    )
    for p, q in product(states, repeat=2):
        trace, extra = preorders.shortest_violation(notion, p, [q]), {t for t, _ in sets[p] - sets[q]}
        if extra:
            assert trace in extra and len(trace) == min(map(len, extra))
        else:
            assert trace is None or len(trace) > 3


def test_classes():
    # a + tau.b, the same plus b, and the first after a silent step that may repeat.
    preorders = ClassicalPreorders(system("0a4 0t3 1a4 1t3 1b4 2t2 2t0 3b4"))
    for notions, first in [
        (["weak", "delay"], [{0, 1, 2}]),
        (["eta", "branching"], [{0, 2}, {1}]),
        (["dp-weak"], [{0, 1}, {2}]),
        (["dp-branching"], [{0}, {1}, {2}]),
    ]:
        for notion in notions:
            assert preorders.classes(f"{notion}-bisimulation") == (*first, {3}, {4})


def test_limits_and_bad_questions():
    triples, p, q = processes("aaaa", "aaaaa")
    for notion in {*WEAK_NOTIONS, *FURTHER_NOTIONS} - {"weak-enabledness"}:
        with pytest.raises(OracleLimitError):
            preordered(triples, notion, p, p, max_pairs=2)
    with pytest.raises(ValueError, match="not defined by traces"):
        ClassicalPreorders(triples).shortest_violation("weak-simulation", p, [q])
