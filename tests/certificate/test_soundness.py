"""The checker accepts true answers, and whatever it accepts is true."""

import random
from collections import Counter
from itertools import product
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracles
from oracles.certificate import check
from oracles.certificate.results import greatest_budgets
from tests.certificate import extracted
from tests.certificate.forgeries import ALWAYS_FALSE, DAMAGES, copy, damaged, honest, is_true, lies, stretched
from tests.certificate.producer import Producer, corners
from tests.oracle_tests.cases import processes, system

both_spectra = pytest.mark.parametrize("weak", [False, True], ids=["strong", "weak"])
seeds = st.integers(0, 2**32)


@both_spectra
@given(seed=seeds)
def test_a_true_answer_passes_and_a_damaged_one_only_if_it_is_true(weak, seed):
    certificate = honest(seed, weak)
    assert check(certificate).failure is None
    for damage in random.Random(seed).sample(DAMAGES, 6):
        forged = damaged(certificate, damage, seed)
        if forged and check(forged):
            assert damage not in ALWAYS_FALSE
            assert is_true(forged), damage.__name__


@both_spectra
@given(seed=seeds)
def test_a_lie_cannot_hide_a_witness(weak, seed):
    assert not any(map(check, lies(seed, weak)))


@given(st.lists(st.tuples(*[st.integers(0, 3)] * 4), max_size=5))
def test_greatest_budgets_are_those_of_brute_force(prices):
    assert sorted(greatest_budgets(prices, 4, lambda: None)) == sorted(corners(prices, 4))


# Each takes several positive branches, flat and deep ones, so its claims need a real case split.
WIDE = [
    ("a+b+c", "a+b", "a+c", "b+c"),
    ("ab+ac+ad", "ab+ac", "ab+ad", "ac+ad"),
    ("ab+ac+d+e", "ab+d+e", "ac+d+e", "ab+ac+d", "ab+ac+e"),
]


@pytest.mark.parametrize("terms", WIDE)
def test_branches_are_counted_exactly(terms):
    triples, p, *qs = processes(*terms)
    number = {s: i for i, s in enumerate(sorted({s for s, _, _ in triples} | {t for _, _, t in triples}))}
    triples = [(number[s], a, number[t]) for s, a, t in triples]
    p, qs, states = number[p], [number[q] for q in qs], range(len(number))
    prices = oracles.minimal_prices(triples, p, qs)
    for deep, positive in [(d, p) for p in (*range(5), inf) for d in (*range(4), inf)]:
        budget = (inf, 1, deep, positive, 0, 0)
        gullible = Producer(triples, states, False, lambda position: len(position[1]) == len(qs))
        holds = not any(oracles.within(price, budget) for price in prices)
        assert bool(check(copy(gullible.holds(p, qs, budget)))) == holds, budget


def stable_conjunctions():
    """Whether a budget holds, and a certificate which says so. Only two positive conjuncts tell 0 apart."""
    for text in "0a3 0b3 1a3 2b3", "0a4 0b3 4b3 1a4 2a3 2b3", "0a4 0b4 4b3 1a4 1b3 2a3 2b4":
        triples, states = system(text), range(5)
        prices = oracles.minimal_prices(triples, 0, [1, 2], weak=True)
        for positive, secondary, negative in product(range(3), repeat=3):
            budget = (2, 0, 0, 1, 0, positive, secondary, negative, 1)
            holds = not any(oracles.within(price, budget) for price in prices)
            yield holds, copy(Producer(triples, states, True).holds(0, [1, 2], budget))
            if holds:
                for i in 5, 6, 7:
                    forged = stretched(Producer(triples, states, True).holds(0, [1, 2], budget), i, 0)
                    if any(oracles.within(price, forged["result"]["budget"]) for price in prices):
                        yield False, forged


def test_the_secondary_depth_is_bounded_exactly():
    cases = list(stable_conjunctions())
    assert [bool(check(certificate)) for _, certificate in cases] == [holds for holds, _ in cases]


def by_hand(text, left, right, budget, claims, blocks=None, sets=()):
    triples = system(text)
    states = range(max(max(s, t) for s, _, t in triples) + 1)
    certificate = copy(Producer(triples, states, len(budget) == 9).holds(left, right, budget))
    parts = {"blocks": blocks or list(states), "sets": list(sets), "claims": claims}
    return certificate | parts | {"budgets": [certificate["result"]["budget"]]}


def test_a_cut_uses_earlier_claims_only():
    def failure(*claims):
        return check(by_hand("0a3 1a3 1b3 2a3 2b3 2c3", 0, [2], (inf, 0, 0, 0, 0, 0), list(claims))).failure

    assert failure([0, 0, 1, 0], [0, 1, 2, 0], [1, 0, 2, 0, 1]) is None
    assert failure([0, 0, 1, 0], [1, 0, 2, 0, 1], [0, 1, 2, 0]) == (
        "claim 1, block 0 against {2} within (inf,0,0,0,0,0):"
        " no earlier claim covers block 1 against {2} within (inf,0,0,0,0,0)"
    )
    assert "no earlier claim covers block 0" in failure([0, 1, 2, 0], [1, 0, 2, 0, 1], [0, 0, 1, 0])


def test_a_hint_does_not_stand_in_for_the_comparison_of_sets():
    # a.b against a.c, with the true claim that b is safe against {b, c}
    claims = [[0, 0, 1, 0], [0, 2, -1, 0]]
    forged = by_hand("0a2 2b4 1a3 3c4 5b4", 0, [1], (inf, 0, 0, 0, 0, 0), claims, sets=[[3, 5]])
    assert "no claim covers block 2 against {3}" in check(forged | {"hints": [[0, 1]]}).failure


@pytest.mark.parametrize(
    ("claim", "failure"),
    [
        ([0, 0, 1, 0, -1], "needs survivors"),
        ([0, 0, 1, 0, 0], "needs survivors"),
        ([0, 0, 1, 0, -2], "no set -2"),
        ([0, 0, -1, 0], "the empty set"),
    ],
)
def test_survivors_must_exist_and_be_reached(claim, failure):
    forged = by_hand("1a0", 0, [1], oracles.budget_of("weak-failure"), [[0, 0, 1, 0], claim], sets=[[]])
    forged["claims"].reverse()
    assert failure in check(forged).failure


def test_a_silent_cycle_does_not_justify_itself():
    # Block 0 could hand <tau*><a>T to block 1 and back for ever.
    forged = by_hand("0t1 1t0 2b2", 0, [2], oracles.budget_of("weak-trace"), [[0, 0, 2, 0], [0, 1, 2, 0]])
    assert "no earlier claim" in check(forged).failure


@pytest.mark.parametrize(
    ("text", "blocks", "passes"),
    [
        ("0t1 1a2", [0, 0, 1], True),
        ("0t1 1t0 0a2 1b2", [0, 0, 1], True),  # a cycle shares out its steps
        ("0t1 1t2 2t1 1a3 2b3 0a3", [0, 0, 0, 1], True),
        ("0t1 0a2", [0, 0, 1], False),  # the silent step gives up a
        ("0t0 0a2 1a2", [0, 0, 1], False),  # only one is stable
        ("0t1 1t0 2t3 3t2 0a4 1b4 2a4", [0, 0, 0, 0, 1], False),  # the second cycle lacks b
        ("2t3 3t2 2t0 0t1 1t0 0a4 2b4", [0, 0, 0, 0, 1], False),  # b is only in the upper cycle
        ("0t1 1t0 0t2 2t3 3t2 2a4 0b4", [0, 0, 0, 0, 1], False),
        ("0t2 2t1 1a3 2b3", [0, 0, 1, 2], False),  # the way leads through another block
    ],
)
def test_weak_block_maps(text, blocks, passes):
    report = check(by_hand(text, 0, [1], (inf,) * 9, [], blocks))
    assert report.failure is None if passes else report.failure.startswith("blocks: state")


@pytest.mark.slow
@extracted.needs_coq
@both_spectra
def test_the_proved_checker_agrees(weak, driver):
    cases = [("fixed", certificate) for _, certificate in stable_conjunctions()]
    for seed in range(200):
        good = honest(seed, weak)
        cases += [("good", good), *((d.__name__, damaged(good, d, seed)) for d in DAMAGES)]
        cases += [("lie", lie) for lie in lies(seed, weak)] if seed < 50 else []
    cases = [(kind, certificate) for kind, certificate in cases if certificate]
    seen = Counter()
    for (kind, certificate), proved in zip(
        cases, extracted.accepts(driver, [c for _, c in cases]), strict=True
    ):
        assert bool(check(certificate)) == proved, (kind, certificate)
        seen[kind, proved] += 1
    assert seen["good", True] == 200
    harmless = set() if weak else {"shuffle_claims", "add_hints"}
    assert {kind for kind, proved in seen if not proved} == {
        "lie",
        "fixed",
        *(d.__name__ for d in DAMAGES),
    } - harmless
