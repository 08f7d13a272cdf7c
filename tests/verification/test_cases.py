"""Cases, their translations, and shrinking."""

import json
import pickle
import shlex

import pytest
from hypothesis import given

import oracles
from spectro_ref.formats import parse_term
from spectro_ref.model import TRUE, InputError, Observation, Process, TransitionSystem, disjoint_union
from spectro_ref.pricing import LMCS2022, Lmcs2022
from spectro_ref.verification import Case, SetCase, bridge, shrink, strategies
from spectro_ref.verification.runs.replay import case_json, parse_case
from tests.terms import P3, P4
from tests.theorems.support import any_case, pair


@given(any_case)
def test_the_ccs_of_a_case_is_bisimilar_to_it(case):
    for root, operand in zip(case.roots, shlex.split(case.arguments), strict=True):
        system, (p, q) = disjoint_union([Process(case.system, root), parse_term(operand)])
        assert oracles.bisimilar(system.transitions, p, q)


@given(any_case)
def test_json_and_pickle_keep_a_case(case):
    assert parse_case(json.dumps(case_json(case))) == case == pickle.loads(pickle.dumps(case))


def test_compact_and_swapped():
    case = Case(TransitionSystem.of([(3, "a", 1), (0, "b", 3)]), 3, 2)
    assert case.compact() == Case(TransitionSystem.of([(0, "a", 2)]), 0, 1)
    assert str(case.swapped()) == "0 against a"
    assert str(SetCase(case.system, 3, [2, 0, 2])) == "a against {b.a; 0}"


def test_a_root_must_be_a_state():
    with pytest.raises(InputError, match="no state 2"):
        SetCase(TransitionSystem(2, ()), 0, [2])


@given(strategies.formulas(normal=False))
def test_formulas_cross_the_bridge_unchanged(formula):
    translated = bridge.to_oracle_formula(formula)
    assert oracles.size(translated) == formula.size
    assert bridge.from_oracle_formula(translated) == formula


def test_a_deep_formula_crosses_the_bridge():
    formula = TRUE
    for _ in range(5_000):
        formula = Observation("a", formula)
    assert bridge.from_oracle_formula(bridge.to_oracle_formula(formula)) == formula


class DearNegations(Lmcs2022):
    def negation(self, body):
        price = super().negation(body)
        return (*price[:4], price[4] + 1, price[5])


@given(strategies.formulas())
def test_any_pricing_crosses_the_bridge(formula):
    for pricing in (LMCS2022, DearNegations()):
        priced = oracles.price_under(bridge.to_oracle_pricing(pricing), bridge.to_oracle_formula(formula))
        assert priced == pricing.price(formula)


def test_the_papers_pricing_is_judged_by_the_oracles_own():
    assert bridge.to_oracle_pricing(LMCS2022) is oracles.PAPER


def only_traces(case):
    classical = bridge.classical(case.system)
    return classical.covered("trace", case.left, case.Q) and not classical.covered(
        "failure", case.left, case.Q
    )


def test_shrinking_reaches_the_smallest_pair():
    assert str(shrink(pair("a.(b + c) + a.b.c + a", "a.(b.c + c)"), only_traces)) in {
        f"0 against {a}" for a in "abc"
    }


def test_shrinking_drops_members_of_a_set():
    system, (p, *Q) = disjoint_union([parse_term(term) for term in ("a + b", "a.c", "b", "c", "c.c")])
    small = shrink(SetCase(system, p, Q), lambda case: len(case.Q) >= 2 and case.left not in case.Q)
    assert small == SetCase(TransitionSystem(3, ()), 0, (1, 2))


def test_shrinking_is_bounded_and_asks_nothing_twice():
    asked, case = [], pair(P3, P4)
    assert shrink(case, lambda candidate: bool(asked.append(candidate)), max_steps=25) is case
    assert len(set(asked)) == len(asked) == 25
