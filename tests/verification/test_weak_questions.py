"""Weak questions as users put them, with answers that are known by hand."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import oracles
from spectro_ref import compare, decide, price
from spectro_ref.api import WEAK
from spectro_ref.cli.app import spectro
from spectro_ref.model import InputError, Limits
from spectro_ref.verification import Status, verify
from tests.faults.planting import planted
from tests.faults.weak_fast import FAST
from tests.theorems.support import pair
from tests.theorems.test_fast_engine import Impatient
from tests.verification.test_verify import replay
from tests.verification.test_verify import run as run_verify

PROTOCOL = Path(__file__).parents[2] / "examples/protocol.ccs"
LOOP, DIVERGING = "L = go.L", "R = go.D, D = tau.D + tau.R"


def run(*arguments):
    return CliRunner().invoke(spectro, list(map(str, arguments)))


@pytest.mark.parametrize(
    ("left", "right", "notion", "forward", "backward"),
    [
        (LOOP, DIVERGING, "branching-bisimulation", True, True),
        (LOOP, DIVERGING, "stable-failure", True, True),
        (LOOP, DIVERGING, "dp-branching-bisimulation", False, False),
        (LOOP, DIVERGING, "dp-weak-bisimulation", False, False),
        (LOOP, DIVERGING, "failures-divergences", True, False),
        ("tau.tau.x + tau.x", "x", "dp-branching-bisimulation", True, True),
        ("tau.tau.x + tau.x", "x", "rooted-weak-bisimulation", False, False),
        ("tau.x + y", "x + y", "weak-simulation", True, True),
        ("tau.x + y", "x + y", "weak-bisimulation", False, False),
        ("tau.x + y", "x + y", "stable-failure", False, True),
        ("x.(y + tau.z)", "x.(y + tau.z) + x.z", "weak-bisimulation", True, True),
        ("x.(y + tau.z)", "x.(y + tau.z) + x.z", "branching-bisimulation", False, False),
        ("x + y", "tau.x + tau.y", "weak-trace", True, True),
        ("x + y", "tau.x + tau.y", "stable-failure", True, False),
        ("tau.x", "x", "stable-failure", True, True),
    ],
)
def test_textbook_pairs(left, right, notion, forward, backward):
    for verdicts_only in False, True:
        assert decide(notion, left, right, verdicts_only=verdicts_only).holds is forward
        assert decide(notion, right, left, verdicts_only=verdicts_only).holds is backward
        if notion in WEAK.notions:
            result = compare(left, right, weak=True, verdicts_only=verdicts_only)
            assert result.equivalences[notion] is (forward and backward)


def test_the_protocol_is_a_buffer_but_for_divergence():
    buffer, protocol, careless = (f"{PROTOCOL}:{name}" for name in ("Buffer", "Protocol", "Careless"))
    assert decide("branching-bisimulation", protocol, buffer)
    assert not decide("dp-branching-bisimulation", protocol, buffer)
    assert not decide("bisimulation", protocol, buffer)
    diverges = decide("failures-divergences", protocol, buffer)
    assert (diverges.holds, diverges.trace) == (False, ("accept",))
    assert "silent steps forever" in diverges.explanation
    assert decide("weak-trace", buffer, careless)
    assert not decide("weak-trace", careless, buffer)


def aut(folder, name, *labels):
    """One run through these labels."""
    lines = [f'({n},"{label}",{n + 1})\n' for n, label in enumerate(labels)]
    (folder / name).write_text(f"des (0,{len(labels)},{len(labels) + 1})\n{''.join(lines)}")
    return folder / name


@pytest.mark.parametrize(
    ("labels", "options", "code"),
    [
        (["i", "x"], [], 0),
        (["i", "x"], ["--visible", "i"], 1),
        (["i", "tau", "x"], [], 1),
        (["i", "tau", "x"], ["--tau", "i"], 0),
        (["put(1)", "put(2, 3)", "put !4", "x"], ["--tau", "put"], 0),
        (["put(1)", "x"], ["--hide", "put"], 1),
        (["putter", "x"], ["--tau", "put"], 1),
        (["h|x"], ["--tau", "h"], 0),
        (["h|g(1)", "x"], ["--tau", "g,h"], 0),
    ],
)
def test_which_steps_are_silent(tmp_path, labels, options, code):
    file = aut(tmp_path, "left.aut", *labels)
    assert run("decide", "weak-bisimulation", file, "x", *options).exit_code == code
    report = json.loads(run("compare", "--weak", "--json", file, "x", *options).stdout)
    assert report["equivalences"]["weak-trace"] is (code == 0)
    verified = json.loads(
        run_verify("--weak", "--json", "--checks", "prices", str(file), "x", *options).stdout
    )
    assert verified["status"] == "agrees"
    assert (["sr-branching bisimilar"] in [view["says"] for view in verified["opinions"]]) is (code == 0)


def test_i_is_silent_for_weak_questions_only_and_a_note_says_so(tmp_path):
    file = aut(tmp_path, "left.aut", "i", "x")
    assert any(
        "silent" in note and "i" in note.replace("'", " ").split()
        for note in compare(file, "x", weak=True).notes
    )
    strong = compare(file, "i.x")
    assert strong.equivalences["bisimulation"]
    assert any("--weak" in note for note in strong.notes)
    assert not any("--weak" in note for note in compare("a", "b").notes)


def test_a_bisimilarity_means_the_equivalence_unless_the_preorder_is_asked_for():
    arguments = ("decide", "weak-bisimulation", "tau.a", "tau + tau.a")
    assert [run(*arguments, *o).exit_code for o in ([], ["--preorder"], ["--preorder", "--equivalence"])] == [
        1,
        0,
        2,
    ]


@pytest.mark.parametrize(
    ("typed", "hinted"),
    [
        ("weak-bisimulaton", "weak-bisimulation"),
        ("weak-bisim", "weak-bisimulation"),
        ("branching-bisimilarity", "branching-bisimulation"),
        ("bisimulaton", "bisimulation"),
        ("weak-revivals", None),
        ("weak-ready-trace", None),
        ("observational-bisimulation", None),
        ("stable-trace", None),
    ],
)
def test_an_unknown_notion_is_not_corrected_to_the_other_spectrum(typed, hinted):
    result = run("decide", typed, "tau.a", "a")
    assert (result.exit_code, result.stdout) == (2, "")
    guess = result.stderr.partition("did you mean '")[2].partition("'")[0]
    assert guess == hinted if hinted else guess not in oracles.NOTIONS


def test_a_strong_notion_is_refused_under_weak():
    result = run("decide", "--weak", "bisimulation", "tau.a", "a")
    assert (result.exit_code, "strong spectrum" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("<a><tau*><b>T", "an observation needs ⟨ε⟩ before it"),
        ("<tau*><tau><tau*><a>T", "only in the stability test"),
        ("<tau*>!<a>T", "a negation must be followed by ⟨ε⟩"),
        ("<tau*>&{<a>T,<b>T}", "only one part of a conjunction"),
        ("<tau*>&{!<tau>T,<b>T}", "beside the stability test"),
    ],
)
def test_price_says_why_a_formula_is_outside_the_weak_fragment(formula, reason):
    assert not oracles.in_weak_fragment(oracles.parse_formula(formula))
    with pytest.raises(InputError, match=reason):
        price(formula)
    assert run("price", formula).exit_code == 2


def test_a_stopped_comparison_says_only_what_is_true():
    left, right = "a.(b + c) + tau.d", "a.c + a.(b + tau.c) + d"
    full, settled = compare(left, right, weak=True), set()
    for steps in range(1, 400, 13):
        result = compare(left, right, weak=True, watch=Impatient(steps))
        for part, whole in (result.forward, full.forward), (result.backward, full.backward):
            assert all(holds in (None, whole.preorders[n]) for n, holds in part.preorders.items())
            assert not part.complete or part.prices == whole.prices
        settled.add(sum(holds is not None for holds in result.equivalences.values()))
    assert {0, 26} < settled


@pytest.mark.parametrize("notion", ["weak-bisimulation", *WEAK.further])
def test_a_timeout_is_no_verdict(notion):
    result = run("decide", notion, "tau.a", "a", "--timeout", "0", "--json")
    assert (result.exit_code, json.loads(result.stdout)["holds"]) == (3, None)


def test_a_limit_of_the_reference_engine_is_no_verdict():
    result = compare("tau.a + b", "a + b", weak=True, engine="reference", limits=Limits(max_positions=5))
    assert result.stopped
    assert set(result.equivalences.values()) == {None}


def test_verify_gives_the_weak_oracles_views():
    result = verify("tau + a", "h.a", weak=True, tau=["h"], z3_size=0)
    assert (result.status, result.spectrum) == (Status.AGREES, "weak")
    views = {view.oracle: view.lines for view in result.opinions if not view.backward}
    assert views["Bisimulation"] == ("not sr-branching bisimilar",)
    assert views["Denotations"] == ("minimal prices: (1,0,0,1,0,0,0,1,1) (1,0,1,0,0,0,0,1,1)",)


def test_a_weak_sweep_counts_what_each_engine_saw():
    options = ("--weak", "--random", "3", "--states", "3-4", "--checks", "verdicts", "--pairs-only", "--json")
    report = json.loads(run_verify(*options, "--reference-every", "2").stdout)
    assert [report[key] for key in ("status", "spectrum", "pairs", "sets")] == ["agrees", "weak", 3, 0]
    assert [(c["engine"], c["agreed"]) for c in report["counts"]] == [("fast", 3), ("reference", 2)]
    assert sum(" but not " in trait for trait in report["spread"]) == 36


def test_a_weak_disagreement_is_replayed_as_a_weak_one():
    fault = next(fault for fault in FAST if fault.name == "a silent loop counts as stable")
    with planted(fault):
        result = run_verify("--weak", "--checks", "witnesses", "--json", *pair("0", "D = tau.D").ccs)
        command = json.loads(result.stdout)["disagreement"]["replay"]
        assert command.startswith("spectro verify --weak ")
        assert replay(f"{command} --checks witnesses").exit_code == 1
    assert replay(command).exit_code == 0
