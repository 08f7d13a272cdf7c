"""`spectro verify` and its functions."""

import json
import shlex

import pytest
from click.testing import CliRunner

import oracles
from spectro_ref.cli.app import spectro
from spectro_ref.model import InputError, TransitionSystem, Watch
from spectro_ref.verification import Effort, Status, close_pairs, examine, sweep_random, verify
from spectro_ref.verification.runs.sweeps import all_cases
from tests.faults.catalogue import FAULTS
from tests.faults.planting import Fault, planted
from tests.terms import GAME_LEFT, GAME_RIGHT
from tests.theorems.support import pair

FINEST_ONLY = next(fault for fault in FAULTS if fault.name == "finest partitions only")


def run(*arguments, z3_size=0):
    return CliRunner().invoke(spectro, ["verify", "--z3-size", str(z3_size), *arguments])


def replay(command):
    words = shlex.split(command)
    assert words[:2] == ["spectro", "verify"]
    return run(*words[2:])


def test_each_oracle_gives_its_view():
    result = verify("a.b + a", "a.b", z3_size=5)
    assert result.status is Status.AGREES
    assert {view.oracle: view.lines for view in result.opinions if not view.backward} == {
        "Bisimulation": ("not bisimilar",),
        "Classical": ("holds up to simulation", "fails from failure"),
        "Denotations": ("minimal prices: (2,1,0,0,1,1)",),
        "HML game": ("⟨a⟩¬⟨b⟩ distinguishes",),
        "Grammars": ("⟨a⟩¬⟨b⟩ is in failure",),
        "Z3": ("no formula of at most 5 nodes adds a minimal price", "at (2,1,0,0,1,1): ⟨a⟩¬⟨b⟩"),
    }


def test_agreement_exits_with_0():
    result = run(GAME_LEFT, GAME_RIGHT)
    assert result.exit_code == 0
    assert result.stdout.endswith("The engines agree with the oracles.\n")
    assert "z3" not in result.stdout.lower()


def test_json_for_a_set_with_hidden_actions():
    report = json.loads(run("a + b", "a", "c", "--hide", "b,c", "--json").stdout)
    assert (report["status"], report["right"], report["disagreement"]) == ("agrees", ["a", "c"], None)
    assert {view["direction"] for view in report["opinions"]} == {"forward"}
    assert ["minimal prices: (1,1,0,2,0,0)"] in [view["says"] for view in report["opinions"]]


@pytest.mark.parametrize(
    ("arguments", "undone", "done"),
    [
        ((GAME_LEFT, GAME_RIGHT, "--max-positions", "3"), ("prices", "reference"), ("prices", "fast")),
        (("a." * 12 + "a", "a"), ("prices", "fast"), ("verdicts", "fast")),
        (("a." * 100 + "a", "a"), ("verdicts", "fast"), ("engines", "fast")),
    ],
)
def test_a_limit_is_not_agreement(arguments, undone, done):
    result = run(*arguments, "--json")
    report = json.loads(result.stdout)
    status = {(finding["check"], finding["engine"]): finding["status"] for finding in report["findings"]}
    assert (result.exit_code, report["status"], status[undone], status[done]) == (
        3,
        "limit",
        "limit",
        "agrees",
    )


def test_z3_giving_up_is_a_limit(monkeypatch):
    monkeypatch.setattr(
        oracles, "find_formula", lambda *_, **__: oracles.Z3Answer("unknown", 4, (), False, "tired")
    )
    result = run("a", "b", z3_size=4)
    assert result.exit_code == 3
    assert "Limit in z3: Z3 gave up" in result.stdout


def test_out_of_time_nothing_agrees():
    assert {finding.status for finding in examine(pair("a", "b"), watch=Watch(0))} == {Status.LIMIT}
    assert run("a", "b", "--timeout", "0").exit_code == 3


def test_a_disagreement_is_shrunk_and_can_be_replayed():
    left, right = f"c.({GAME_LEFT}) + d", f"c.({GAME_RIGHT}) + d"
    with planted(FINEST_ONLY):
        result = run(left, right, "--json")
        found = json.loads(result.stdout)["disagreement"]
        assert result.exit_code == 1
        assert found["case"]["states"] <= 6
        assert "--case" not in found["replay"]
        again = replay(found["replay"])
        assert again.exit_code == 1
        assert "Replay: spectro verify" in again.stdout
    assert replay(found["replay"]).exit_code == 0


def test_a_fault_that_ccs_would_hide_is_replayed_state_for_state():
    # This fault needs a state that nothing reaches, and CCS cannot express one.
    unreached = "system.states > 2 and not any(q == 2 for _, _, q in system.transitions)"
    fault = Fault(
        "", "api.equivalences:classes", "numbers[block]", f"0 if {unreached} else numbers[block]", "classes"
    )
    case = '{"states": 3, "transitions": [[2, "a", 0]], "left": 0, "right": 1}'
    with planted(fault):
        command = json.loads(run("--case", case, "--json").stdout)["disagreement"]["replay"]
        assert "--case" in command
        assert replay(command).exit_code == 1
    assert replay(command).exit_code == 0


def test_a_sweep_stops_at_a_disagreement():
    fault = next(fault for fault in FAULTS if fault.name == "no negation moves")
    with planted(fault):
        result = run("--exhaustive", "--states", "2")
        assert result.exit_code == 1
        assert "Smallest case found: X = a.X against 0\n" in result.stdout
        assert replay(result.stdout.partition("Replay: ")[2].splitlines()[0]).exit_code == 1


def test_a_sweep_counts_what_it_did():
    report = json.loads(run("--random", "4", "--seed", "7", "--z3-every", "3", "--json", z3_size=3).stdout)
    agreed = {(count["check"], count["engine"]): count["agreed"] for count in report["counts"]}
    assert [report[key] for key in ("status", "planned", "systems", "pairs", "sets")] == [
        "agrees",
        4,
        4,
        4,
        4,
    ]
    assert (agreed["prices", "fast"], agreed["classes", "fast"], agreed["z3", "reference"]) == (8, 4, 2)
    bisimilar = sum(oracles.bisimilar(case.system.transitions, *case.roots) for case in close_pairs(7, 4))
    assert report["spread"]["bisimilar"] == bisimilar


def test_a_limit_in_a_sweep_comes_with_its_case():
    result = run("--random", "2", "--max-positions", "2")
    assert result.exit_code == 3
    assert "the game has more than 2 positions" in result.stdout
    command = next(line for line in result.stdout.splitlines() if "--case" in line)
    assert replay(command).exit_code == 3


def test_a_slow_case_is_a_limit_and_the_sweep_goes_on():
    result = run("--random", "2", "--case-timeout", "0")
    assert result.exit_code == 3
    assert "2 of 2 systems" in result.stdout
    assert "raise the limit with --case-timeout" in result.stdout


def test_a_cancelled_sweep_keeps_what_it_has():
    watch, seen = Watch(), []

    def progress(done, planned):
        seen.append((done, planned))
        if done == 2:
            watch.cancel()

    result = sweep_random(50, effort=Effort(z3_size=0), progress=progress, watch=watch)
    assert (result.status, result.stopped, result.systems) == (Status.LIMIT, "interrupted", 2)
    assert seen == [(1, 50), (2, 50)]


def test_an_exhaustive_sweep_asks_every_pair_and_every_set_of_other_states():
    asked = set()
    for case in all_cases(TransitionSystem(3, ())):
        asked.add((case.left, case.Q))
        asked.update([(case.right, (case.left,))] if isinstance(case.right, int) else [])
    others = {(p, Q) for p in range(3) for Q in [(), tuple(q for q in range(3) if q != p)]}
    assert asked == {(p, (q,)) for p in range(3) for q in range(3)} | others


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "exactly one of"),
        (("a",), "exactly one of"),
        (("a", "b", "--exhaustive"), "exactly one of"),
        (("a", "b", "--jobs", "2"), "--jobs has no meaning with LEFT and RIGHT"),
        (("--exhaustive", "--seed", "1"), "--seed has no meaning with --exhaustive"),
        (("--exhaustive", "--max-states", "4"), "--max-states has no meaning with a sweep"),
        (("--exhaustive", "--states", "2-3"), "not a range"),
        (("--exhaustive", "--states", "9"), "1 to 6 states"),
        (("--random", "1", "--states", "7-5"), "neither a number"),
        (("--random", "1", "--states", "1"), "cannot have from 1 to 1 states"),
        (("--case", "{"), "--case, line 1, column 2: not valid JSON"),
        (("--case", '{"states": 1, "transitions": [], "left": 0}'), "right is missing"),
        (
            ("--case", '{"states": 1, "transitions": [], "left": 0, "right": [1]}'),
            "--case: there is no state 1",
        ),
        (("--large", "1", "--states", "5"), "--states has no meaning with --large"),
        (("--random", "1", "--tau", "a"), "--tau has no meaning with a sweep"),
        (("a", "b", "--checks", "price"), "did you mean 'prices'"),
        (("a", "b", "--checks", "z3"), "no check is left"),
        (("a", "b", "c", "--checks", "further"), "applies to a set"),
        (("a.(", "b"), "column"),
        (("missing.aut", "b"), "no such file"),
    ],
)
def test_bad_input(arguments, message):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_bad_arguments_of_the_functions():
    with pytest.raises(InputError, match="must not be negative"):
        verify("a", "b", z3_size=-1)
    with pytest.raises(InputError, match="at least 1"):
        sweep_random(0)
    with pytest.raises(ValueError, match="unknown checks"):
        examine(pair("a", "b"), ["price"])
