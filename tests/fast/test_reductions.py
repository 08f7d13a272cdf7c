"""The quotient by each bisimilarity, against the classical definitions."""

import pytest
from attrs import evolve

import oracles
from spectro_ref.fast.reductions import QUOTIENTS
from spectro_ref.formats import parse_term
from tests.fast.test_branching import random_system

# The laws that delay and eta bisimilarity add to branching bisimilarity.
LAWS = ["x.(tau.a + b) + x.(tau.a + b + a)", "x.a.(tau.b + c) + x.(a.(tau.b + c) + a.b)"]
SYSTEMS = [*map(random_system, range(40)), *(evolve(parse_term(law).system, initial=0) for law in LAWS)]


@pytest.mark.parametrize("notion", QUOTIENTS)
def test_the_quotient_is_equivalent_and_minimal(notion, monkeypatch):
    for seed, system in enumerate(SYSTEMS):
        merged, n = QUOTIENTS[notion](system, None), system.states
        both = [*system.transitions, *((p + n, a, q + n) for p, a, q in merged.system.transitions)]
        classes = oracles.ClassicalPreorders(both, range(n + merged.system.states)).classes(notion)
        expected = {
            frozenset([n + block, *(p for p in range(n) if merged.block[p] == block)])
            for block in merged.block
        }
        assert set(classes) == expected, seed
        assert merged.system.initial == merged.block[0]
        with monkeypatch.context() as patch:
            patch.setattr("spectro_ref.model.system.LARGE", 1)
            assert QUOTIENTS[notion](system, None) == merged, seed


def test_each_notion_differs_from_the_others_on_those_systems():
    counts = {tuple(reduce(system, None).block for system in SYSTEMS) for reduce in QUOTIENTS.values()}
    assert len(counts) == len(QUOTIENTS)
