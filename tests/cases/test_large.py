"""Large pairs, twins of labels, and shrinking from a thousand states."""

from random import Random

import pytest

from spectro_ref.api import compare
from spectro_ref.cases import close_pairs, shrink
from spectro_ref.cases.extent import extent
from spectro_ref.cases.labels import TWINS, with_twins
from spectro_ref.cases.large import KINDS, Variant, large_pair
from spectro_ref.formats import format_formula, parse_formula
from spectro_ref.model import TRUE, Observation
from spectro_ref.verification.bridge import classical


@pytest.mark.parametrize(
    ("kind", "respect"),
    [
        ("states", "states"),
        ("labels", "labels"),
        ("successors", "successors"),
        ("sets", "set"),
        ("depth", "depth"),
        ("silent-chain", "silent"),
        ("silent-choices", "silent"),
    ],
)
def test_a_kind_is_large_in_its_respect(kind, respect):
    for variant in KINDS[kind].variants:
        assert extent(large_pair(Random(0), kind, 80, variant))[respect] >= 80


@pytest.mark.parametrize("kind", KINDS)
def test_the_variants_relate_as_they_say(kind):
    weak = KINDS[kind].silent
    trace, finest = ("weak-trace", "sr-branching-bisimulation") if weak else ("trace", "bisimulation")
    for variant in KINDS[kind].variants:
        case = large_pair(Random(1), kind, KINDS[kind].least, variant)
        same = compare(*case.processes, weak=weak, verdicts_only=True).equivalences
        assert (same[trace], same[finest]) == (variant is not Variant.APART, variant is Variant.EQUAL)


def test_the_difference_is_last_or_anywhere():
    def place(seed, variant):
        system = large_pair(Random(seed), "successors", 40, variant).system
        return max(p for p, a, _ in system.transitions if a == "e") / system.states

    assert min(place(seed, Variant.APART) for seed in range(20)) > 0.9
    assert min(place(seed, Variant.SUBTLE) for seed in range(20)) < 0.5


def test_twins_stay_apart_in_formulas():
    for twins in TWINS:
        assert twins.first != twins.second
        for label in twins.labels:
            assert parse_formula(format_formula(Observation(label, TRUE), "ascii")) == Observation(
                label, TRUE
            )


def test_twins_change_no_verdict():
    for index, case in enumerate(close_pairs(3, 15, silent=True)):
        twinned = with_twins(case, Random(index))
        assert twinned.system.actions != case.system.actions
        before, after = (classical(each.system).verdicts(*each.roots, weak=True) for each in (case, twinned))
        assert before == after


@pytest.mark.parametrize(
    ("kind", "size", "respect", "threshold"),
    [
        ("states", 1100, "states", 257),
        ("chain", 1100, "depth", 100),
        ("labels", 40, "labels", 33),
        ("successors", 150, "successors", 40),
        ("silent-chain", 1100, "silent", 50),
    ],
)
def test_shrinking_finds_a_threshold(kind, size, respect, threshold):
    def too_large(case):
        return (case.system.states if respect == "states" else extent(case)[respect]) >= threshold

    small = shrink(large_pair(Random(0), kind, size, Variant.APART), too_large, max_steps=700)
    assert extent(small)[respect] == threshold
    assert small.system.states <= threshold + 3
