"""The suite can fail: each planted fault makes one of its ordinary checks disagree on its ordinary corpus."""

from functools import cache

import pytest
from attrs import evolve

from spectro_ref.api import STRONG, WEAK, compare, decide
from spectro_ref.cases import seeded
from spectro_ref.model import Limits, Watch
from spectro_ref.verification import Status, examine
from spectro_ref.verification.answers.of_oracles import Judges
from spectro_ref.verification.checks.table import CHECK_NAMES
from spectro_ref.verification.runs.large import FAMILIES
from tests.faults import weak, weak_fast
from tests.faults.catalogue import FAST, FAULTS, PRICING, REFERENCE
from tests.faults.large import LARGE
from tests.faults.planting import TargetVanished, planted
from tests.theorems.corpus import corpus, weak_corpus

# A fault may keep an engine from ending. That is a limit, and does not count as caught.
LIMITS = Limits(max_positions=5_000, max_formulas=20_000)
SECONDS = 60
WEAK_FAULTS = (*weak.REFERENCE, *weak.PRICING, *weak.REDUCTIONS, *weak_fast.FAST)
ALL_FAULTS = (*FAULTS, *WEAK_FAULTS, *LARGE)

judges = cache(Judges)


def statuses(case, fault):
    engine = "reference" if fault in (*REFERENCE, *PRICING, *weak.REFERENCE, *weak.PRICING) else "fast"
    shared = judges(case.system, WEAK if fault in WEAK_FAULTS or getattr(fault, "weak", False) else STRONG)
    found = examine(
        case, [fault.caught_by], engine=engine, z3_size=6, judges=shared, limits=LIMITS, watch=Watch(SECONDS)
    )
    return {finding.status for finding in found}


def each(quick, slow):
    marked = [pytest.param(f, id=f.name, marks=[pytest.mark.slow] * (f in slow)) for f in (*quick, *slow)]
    return pytest.mark.parametrize("fault", marked)


@each(FAULTS, WEAK_FAULTS)
def test_fault_is_caught(fault):
    cases = weak_corpus() if fault in WEAK_FAULTS else corpus()
    with planted(fault):
        catching = next((case for case in cases if Status.DISAGREES in statuses(case, fault)), None)
    assert catching is not None, "no case of the corpus shows the fault"
    assert statuses(catching, fault) == {Status.AGREES}


@each([f for f in LARGE if f.turn < 2 and not f.weak], [f for f in LARGE if f.turn == 2 or f.weak])
def test_a_fault_that_needs_size_gives_a_wrong_answer_which_is_not_certified(fault):
    case = FAMILIES[fault.family].case(seeded(0, 0), fault.turn, fault.weak)

    def answer():
        if fault.notion:
            return decide(fault.notion, *case.processes).holds
        result = compare(*case.processes, weak=fault.weak)
        return result.forward.prices, result.backward.prices

    right = answer()
    with planted(fault):
        assert answer() != right
        assert statuses(case, fault) == {Status.DISAGREES}


def test_the_slow_faults_can_still_be_planted():
    for fault in (*WEAK_FAULTS, *LARGE):
        with planted(fault):
            assert fault.caught_by in CHECK_NAMES


def test_each_check_of_an_engine_catches_some_fault():
    assert {fault.caught_by for fault in ALL_FAULTS} == set(CHECK_NAMES) - {"oracles"}
    assert len(REFERENCE) + len(PRICING) >= 12
    assert len(FAST) >= 8


@pytest.mark.parametrize("change", [{"old": "no such text"}, {"old": "g"}, {"target": "reference.game:gone"}])
def test_a_fault_that_cannot_be_planted_is_an_error(change):
    with pytest.raises(TargetVanished), planted(evolve(REFERENCE[0], **change)):
        pass
