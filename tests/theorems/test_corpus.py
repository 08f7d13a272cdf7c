"""Every check on the fixed corpus, and on all the smallest systems."""

import pytest

from spectro_ref.verification import Effort, Status, sweep_exhaustive
from spectro_ref.verification.checks.table import CHECK_NAMES
from spectro_ref.verification.runs.reports import describe
from tests.theorems.corpus import KNOWN, corpus
from tests.theorems.support import assert_agrees

CHECKS = [name for name in CHECK_NAMES if name != "z3"]
DEAR = ["further", "quotients", "certificate"]
QUICK = [name for name in CHECKS if name not in DEAR]


@pytest.mark.parametrize("index", range(len(KNOWN)))
def test_known_cases(index):
    assert_agrees(KNOWN[index], *CHECKS)


@pytest.mark.parametrize("index", range(len(KNOWN), len(corpus())))
def test_drawn_cases(index):
    assert_agrees(corpus()[index], *CHECKS)


@pytest.mark.parametrize(
    ("states", "actions", "systems", "checks"),
    [
        (3, 1, 2 + 10 + 104, QUICK),
        (2, 2, 3 + 76, QUICK),
        pytest.param(2, 2, 3 + 76, DEAR, marks=pytest.mark.slow),
    ],
)
def test_all_small_systems(states, actions, systems, checks):
    result = sweep_exhaustive(states, actions, effort=Effort(z3_size=0, checks=checks))
    assert result.status is Status.AGREES, describe(result)
    assert result.systems == systems
