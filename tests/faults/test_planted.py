"""The suite can fail: each planted fault makes one of its ordinary checks disagree on its ordinary corpus."""

from functools import cache

import pytest
from attrs import evolve

from spectro_ref.model import Limits, Watch
from spectro_ref.verification import Status, examine
from spectro_ref.verification.answers.of_oracles import Judges
from spectro_ref.verification.checks.table import CHECK_NAMES
from tests.faults.catalogue import FAST, FAULTS, PRICING, REFERENCE
from tests.faults.planting import TargetVanished, planted
from tests.theorems.corpus import corpus

# A fault may keep an engine from ending. That is a limit, and does not count as caught.
LIMITS = Limits(max_positions=5_000, max_formulas=20_000)
SECONDS = 20

judges = cache(Judges)


def statuses(case, fault):
    engine = "fast" if fault in FAST else "reference"
    shared = judges(case.system)
    found = examine(
        case, [fault.caught_by], engine=engine, z3_size=6, judges=shared, limits=LIMITS, watch=Watch(SECONDS)
    )
    return {finding.status for finding in found}


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_fault_is_caught(fault):
    with planted(fault):
        catching = next((case for case in corpus() if Status.DISAGREES in statuses(case, fault)), None)
    assert catching is not None, "no case of the corpus shows the fault"
    assert statuses(catching, fault) == {Status.AGREES}


def test_each_check_of_an_engine_catches_some_fault():
    assert {fault.caught_by for fault in FAULTS} == set(CHECK_NAMES) - {"oracles", "further", "quotients"}
    assert len(REFERENCE) + len(PRICING) >= 12
    assert len(FAST) >= 8


@pytest.mark.parametrize("change", [{"old": "no such text"}, {"old": "g"}, {"target": "reference.game:gone"}])
def test_a_fault_that_cannot_be_planted_is_an_error(change):
    with pytest.raises(TargetVanished), planted(evolve(REFERENCE[0], **change)):
        pass
