"""The theorems of the weak spectrum. The checks are those of the strong one."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracles
from spectro_ref.api import WEAK, compare, convert, decide
from spectro_ref.formats import parse_term
from spectro_ref.model import TAU, TransitionSystem, Watch
from spectro_ref.verification import Case, Effort, Status, bridge, strategies, sweep_exhaustive
from spectro_ref.verification.answers.of_engines import Examination
from spectro_ref.verification.answers.of_oracles import Judges
from spectro_ref.verification.checks.of_results import decision_complaints
from spectro_ref.verification.checks.table import CHECKS
from spectro_ref.verification.runs.hardness import edge_traits
from spectro_ref.verification.runs.reports import describe
from tests.theorems.corpus import WEAK_KNOWN, weak_corpus
from tests.theorems.support import (
    LIMITS,
    any_case,
    any_weak_case,
    assert_agrees,
    each_weak_family,
    forward,
    pair,
    share,
)

FAST = [check.name for check in CHECKS if "fast" in check.engines and check.name not in ("z3", "engines")]
REFERENCE = [check.name for check in CHECKS if "reference" in check.engines and check.name != "z3"]
EDGES = tuple(edge_traits(WEAK))
SMALL = {"states": (3, 5), "silent": True}

#: Larger pairs, for notions that are not neighbours.
INCOMPARABLE = (
    ("a.(tau.b + tau.c)", "a.b + a.c"),
    ("a.(b.c + b.d)", "a.b.c + a.b.d"),
    ("a.(b.(c + d) + e)", "a.(b.c + b.d + e) + a.b.(c + d)"),
)
COUNTERPARTS = {
    "enabledness": ["weak-enabledness"],
    "trace": ["weak-trace"],
    "failure": ["weak-failure", "stable-failure"],
    "revivals": ["stable-revivals"],
    "readiness": ["weak-readiness", "stable-readiness"],
    "failure-trace": ["stable-failure-trace"],
    "ready-trace": ["stable-ready-trace"],
    "impossible-future": ["weak-impossible-future", "stable-impossible-future"],
    "possible-future": ["weak-possible-future"],
    "simulation": ["weak-simulation", "eta-simulation", "stable-simulation"],
    "ready-simulation": ["weak-ready-simulation", "stable-ready-simulation"],
    "2-nested-simulation": ["2-nested-weak-simulation"],
    "bisimulation": ["contrasimulation", *(n for n in WEAK.notions if n.endswith("bisimulation"))],
}


@pytest.mark.parametrize("index", range(len(WEAK_KNOWN)))
def test_the_fast_engine_on_known_cases(index):
    assert_agrees(WEAK_KNOWN[index], "witnesses", "verdicts", "further", engine="fast", weak=True)


@pytest.mark.slow
@pytest.mark.parametrize("index", range(len(WEAK_KNOWN)))
def test_every_check_of_the_fast_engine_on_known_cases(index):
    assert_agrees(WEAK_KNOWN[index], *FAST, engine="fast", weak=True)


@pytest.mark.parametrize(
    "index", [i if i < 3 else pytest.param(i, marks=pytest.mark.slow) for i in range(len(WEAK_KNOWN) - 2)]
)
def test_the_reference_engine_on_known_cases(index):
    """Soundness, the winning region and completeness, at every position that asks for a whole formula."""
    assert_agrees(WEAK_KNOWN[index], *REFERENCE, engine="reference", weak=True)


@each_weak_family
@share(8)
@given(data=st.data())
def test_prices_verdicts_and_witnesses_are_the_oracles(family, data):
    assert_agrees(
        data.draw(family), "witnesses", "prices", "verdicts", "bisimilarity", engine="fast", weak=True
    )


@pytest.mark.slow
@each_weak_family
@share(5)
@given(data=st.data())
def test_budgets_further_notions_classes_and_quotients(family, data):
    assert_agrees(data.draw(family), *FAST, engine="fast", weak=True)


@pytest.mark.slow
@share(4)
@given(strategies.close_pairs(**SMALL) | strategies.close_sets(**SMALL))
def test_the_game_is_sound_and_complete(case):
    assert_agrees(case, "soundness", "winning-region", "completeness", "engines", "oracles", weak=True)


@pytest.mark.slow
@share(10)
@given(strategies.close_pairs(**SMALL))
def test_z3_finds_nothing_outside_the_minimal_prices(case):
    assert_agrees(case, "z3", engine="fast", z3_size=7, weak=True)


@pytest.mark.slow
def test_all_systems_of_two_states():
    result = sweep_exhaustive(2, 1, weak=True, effort=Effort(z3_size=0, reference_every=10, sets=False))
    assert result.status is Status.AGREES, describe(result)
    assert (result.systems, result.pairs) == (4 + 136, 136)


@share(4)
@given(st.sampled_from(weak_corpus()), st.lists(strategies.budgets(2, 9), min_size=5, max_size=10))
def test_arbitrary_budgets(case, budgets):
    exam = Examination(case, Judges(case.system, WEAK), 0, LIMITS, Watch())
    assert [c for b in budgets for c in decision_complaints(exam, "fast", b, case.left, case.Q)] == []


def test_each_edge_is_strict_and_the_hierarchy_lacks_no_inclusion():
    """By the classical definitions. The engines' verdicts on the known pairs are checked above."""
    verdicts = []
    for case in (*WEAK_KNOWN, *(pair(*terms) for terms in INCOMPARABLE)):
        # With a silent loop on every state, the stable notions see only traces.
        loops = [(p, TAU, p) for p in range(case.system.states)]
        for system in case.system, TransitionSystem(case.system.states, [*case.system.transitions, *loops]):
            judges = Judges(system, WEAK)
            verdicts += [judges.verdicts(case.left, [case.right]), judges.verdicts(case.right, [case.left])]
    pairs = list(product(WEAK.notions, repeat=2))
    refuted = {(x, y) for holds in verdicts for x, y in pairs if holds[y] and not holds[x]}
    assert len(EDGES) == 36
    assert [(coarser, finer) for coarser, finer in EDGES if (finer, coarser) not in refuted] == []
    assert [(x, y) for x, y in pairs if ((x, y) in refuted) == WEAK.pricing.is_coarser(x, y)] == []


@share(2)
@given(any_case)
def test_without_tau_each_weak_notion_is_its_strong_counterpart(case):
    strong, weak = (forward(case, "fast", weak=w, verdicts_only=True).preorders for w in (False, True))
    assert dict(weak) == {name: strong[notion] for notion, names in COUNTERPARTS.items() for name in names}


def outcome(case, **options):
    direction = forward(case, options.pop("engine", "fast"), weak=True, **options)
    return direction.preorders, direction.prices


@share(4)
@given(any_weak_case, st.data())
def test_inert_steps_change_nothing(case, data):
    """A state that starts with an inert step is dp-branching bisimilar to the one without."""
    n, system = case.system.states, case.system
    detour = st.sampled_from((0, n))
    triples = [(p, a, q + data.draw(detour)) for p, a, q in system.transitions]
    longer = TransitionSystem(2 * n, triples + [(p + n, TAU, p) for p in range(n)])
    assert outcome(case.moved(longer, [root + data.draw(detour) for root in case.roots])) == outcome(case)


@pytest.mark.slow
@share(4)
@given(strategies.close_pairs(**SMALL))
def test_the_quotient_preserves_every_price(case):
    """Both sides are played raw, so no engine's own quotient is involved."""
    classes = bridge.classical(case.system).classes("dp-branching-bisimulation")
    block = {state: number for number, members in enumerate(classes) for state in members}
    steps = [
        (block[p], a, block[q]) for p, a, q in case.system.transitions if a != TAU or block[p] != block[q]
    ]
    for number, members in enumerate(classes):
        inside = [(p, a, q) for p, a, q in case.system.transitions if {p, q} <= members]
        steps += [(number, TAU, number)] * bool(oracles.denotation(inside, oracles.diverge()))
    merged = Case(TransitionSystem(len(classes), steps), block[case.left], block[case.right])
    raw = {"engine": "reference", "minimize": False}
    assert outcome(merged, **raw) == outcome(case, **raw) == outcome(case)


def test_a_silent_loop_on_a_state_that_cannot_diverge_changes_the_prices():
    assert compare("a", "X = a + tau.X", weak=True).forward.prices == ((0, 0, 0, 1, 0, 0, 0, 0, 1),)
    reduced = convert(parse_term("tau.tau.a + tau.a"), format="ccs", reduce="dp-branching-bisimulation")
    assert "tau" not in reduced


def test_the_weak_bisimulation_preorder_is_not_symmetric():
    left, right = "tau.a", "tau + tau.a"
    assert decide("weak-bisimulation", left, right, preorder=True)
    assert not decide("weak-bisimulation", right, left, preorder=True)
    assert not decide("weak-bisimulation", left, right)
