"""What the properties share: families of cases, and failing with a shrunk case."""

import pytest
from hypothesis import currently_in_test_context, reject, settings
from hypothesis import strategies as st

from spectro_ref.api import ENGINES, compare
from spectro_ref.formats import parse_term
from spectro_ref.model import Limits, Watch, disjoint_union
from spectro_ref.verification import Case, SetCase, Status, examine, strategies
from spectro_ref.verification.runs.replay import explain


@st.composite
def arbitrary_sets(draw, silent=False):
    system = draw(strategies.systems(silent=silent))
    state = st.integers(0, system.states - 1)
    return SetCase(system, draw(state), draw(st.sets(state)))


FAMILIES = {
    "acyclic": strategies.close_pairs(cyclic=False),
    "cyclic": strategies.close_pairs(cyclic=True),
    "sets": strategies.close_sets(),
    "wide": strategies.wide_sets(width=(3, 4)),
    "arbitrary": arbitrary_sets(),
}
WEAK_FAMILIES = {
    "acyclic": strategies.close_pairs(states=(4, 6), cyclic=False, silent=True),
    "cyclic": strategies.close_pairs(states=(4, 6), cyclic=True, silent=True),
    "sets": strategies.close_sets(states=(4, 6), silent=True),
    "arbitrary": arbitrary_sets(silent=True),
}
#: A few drawn cases would take the reference engine seconds. They are rejected, which is not passing.
LIMITS = Limits(max_positions=3_000, max_formulas=20_000)

any_case = st.one_of(*FAMILIES.values())
any_weak_case = st.one_of(*WEAK_FAMILIES.values())

each_family = pytest.mark.parametrize("family", FAMILIES.values(), ids=list(FAMILIES))
each_weak_family = pytest.mark.parametrize("family", WEAK_FAMILIES.values(), ids=list(WEAK_FAMILIES))
each_engine = pytest.mark.parametrize("engine", ENGINES)


def share(parts):
    """One in `parts` of the profile's examples, for a property that is dear."""
    return settings(max_examples=settings.default.max_examples // parts)


def pair(left, right):
    system, roots = disjoint_union([parse_term(left), parse_term(right)])
    return Case(system, *roots)


def _limits():
    return LIMITS if currently_in_test_context() else Limits()


def require_answer(limit):
    """A drawn case that reaches a limit is replaced by another. A fixed one fails its test."""
    if limit and currently_in_test_context():
        reject()
    assert not limit


def forward(case, engine, **options):
    left, *right = case.processes
    result = compare(left, right, engine=engine, limits=_limits(), **options)
    require_answer(result.stopped)
    return result.forward


def assert_agrees(case, *checks, engine=None, z3_size=0, weak=False):
    """The checks of `spectro verify` must all run and agree."""
    findings = examine(case, checks, weak=weak, engine=engine, z3_size=z3_size, limits=_limits())
    for_pairs = {"further"} if isinstance(case, SetCase) else set()
    assert {finding.check for finding in findings} == set(checks) - for_pairs
    if any(finding.status is Status.DISAGREES for finding in findings):
        small = explain(case, findings, z3_size, LIMITS, Watch(60), weak)
        pytest.fail(f"{small.case}\n{small.findings}\nReplay: {small.replay}")
    require_answer([finding for finding in findings if finding.status is not Status.AGREES])
