"""Close pairs, sets and the enumeration of systems."""

import subprocess
import sys
from collections import Counter
from itertools import permutations, product
from random import Random

import pytest
from more_itertools import powerset

from spectro_ref.cases import RECIPES, all_systems, close_pair, close_pairs, close_set, count_systems
from spectro_ref.cases.close import is_cyclic, seeded
from spectro_ref.model import InputError, TransitionSystem
from spectro_ref.verification.answers.of_oracles import Judges
from spectro_ref.verification.runs.hardness import TRAITS, traits


@pytest.mark.parametrize("recipe", RECIPES)
@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("states", [(3, 4), (5, 7), (12, 16)])
def test_pairs_have_the_shape_asked_for(recipe, cyclic, states):
    for case in close_pairs(1, 4, states=states, actions=2, cyclic=cyclic, recipe=recipe):
        assert states[0] <= len(case.system.reachable(case.roots)) == case.system.states <= states[1]
        assert is_cyclic(case.system) == cyclic
        assert set(case.system.actions) <= {"a", "b"}
        assert case.left != case.right


def test_cycles():
    assert is_cyclic(TransitionSystem.of([(0, "a", 1), (1, "b", 1)]))
    assert not is_cyclic(TransitionSystem.of([(0, "a", 1), (0, "b", 1), (1, "a", 2), (0, "a", 2)]))


def test_the_pairs_spread_over_the_whole_spectrum():
    seen = Counter(trait for case in close_pairs(5, 300) for trait in traits(case, Judges(case.system)))
    # Three positive branches hardly fit into seven states; `wide_set` is there for them.
    assert [trait for trait in TRAITS if seen[trait] < 3 and trait != "3 or more positive branches"] == []
    assert 100 < seen["cyclic"] < 200
    assert seen["bisimilar"] < 75


def test_sets_of_every_kind_occur():
    cases = [close_set(seeded(0, index)) for index in range(100)]
    assert {min(len(case.Q), 3) for case in cases} == {0, 1, 2, 3}
    assert 0 < sum(case.left in case.Q for case in cases) < 20


def test_a_pair_depends_on_seed_and_index_alone():
    assert list(close_pairs(3, 5))[4] == close_pair(seeded(3, 4)) != close_pair(seeded(4, 4))


def test_the_pairs_ignore_the_hash_seed_and_load_no_heavy_library():
    script = (
        "import sys; from random import Random; import spectro_ref.verification as v;"
        "print(list(v.close_pairs(0, 60)), v.close_set(Random(0)), v.wide_set(Random(0)));"
        "assert not {'z3', 'hypothesis', 'dask', 'distributed'} & set(sys.modules)"
    )
    outputs = {
        subprocess.check_output([sys.executable, "-c", script], env={"PYTHONHASHSEED": s}) for s in "12"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"states": (1, 1)}, "cannot have from 1 to 1 states"),
        ({"states": (7, 5)}, "cannot have from 7 to 5 states"),
        ({"actions": 27}, "from 1 to 26"),
        ({"recipe": "axioms"}, "did you mean 'axiom'"),
    ],
)
def test_impossible_requests(options, message):
    with pytest.raises(InputError, match=message):
        close_pair(Random(0), **options)


def canonical(triples, states, labels):
    return min(
        tuple(sorted((state[p], label[labels.index(a)], state[q]) for p, a, q in triples))
        for state, label in product(permutations(range(states)), permutations(labels))
    )


@pytest.mark.parametrize(("states", "labels"), [(1, "abc"), (2, "ab"), (3, "a")])
def test_each_isomorphism_class_is_enumerated_once(states, labels):
    slots = product(range(states), labels, range(states))
    expected = {canonical(triples, states, labels) for triples in powerset(slots)}
    systems = list(all_systems(states, len(labels)))
    assert sorted(canonical(system.transitions, states, labels) for system in systems) == sorted(expected)
    assert count_systems(states, len(labels)) == len(expected)
    assert systems == sorted(systems, key=lambda system: len(system.transitions))


@pytest.mark.parametrize(("states", "actions", "count"), [(4, 1, 3_044), (3, 2, 22_284)])
def test_the_recorded_sweeps_miss_no_system(states, actions, count):
    assert len(set(all_systems(states, actions))) == count_systems(states, actions) == count
