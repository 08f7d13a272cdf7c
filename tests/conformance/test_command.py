"""`spectro check` as scripts and CI servers see it."""

import json
import shutil
import sys
from xml.etree import ElementTree

import pytest

from spectro_ref.conformance import Settings, check, describe_report, load_report, report_to_json
from tests.conformance.subjects import HERE, PATIENCE, PATIENT, misbehaving, replay_of, run

ADAPTERS = HERE.parent.parent / "examples" / "adapters"
FEW = ("--case", "paper/p1-p2", "--case", "edge/tau-loop", "--case", "paper/page-13")
FEW_COVER = "8 states, 4 labels, 2 successors, sets of 2, depth 2"


def judge(vice, *options):
    return run("check", *PATIENCE, *options, "--", *misbehaving(vice))


@pytest.mark.parametrize(
    "command",
    [
        pytest.param([sys.executable, ADAPTERS / "traces.py"], id="python"),
        pytest.param(
            ["node", ADAPTERS / "simulation.js"],
            id="javascript",
            marks=pytest.mark.skipif(shutil.which("node") is None, reason="node is not installed"),
        ),
    ],
)
def test_the_example_adapters_pass(command):
    result = run("check", *PATIENCE, "--random", 20, "--seed", 5, "--json", "--", *command)
    report = json.loads(result.stdout)
    assert (result.exit_code, report["format"], report["verdict"], report["notes"]) == (0, 1, "passed", [])
    assert report["counts"]["passed"] == len(report["results"]) > 500


@pytest.mark.parametrize(
    ("vice", "options", "code", "last_line"),
    [
        ("none", (), 0, f"PASSED: 3 judged, none wrong; covered up to {FEW_COVER}"),
        ("swapped", (), 1, "FAILED: 1 wrong"),
        ("skip", (), 1, "FAILED: nothing was judged"),
        ("crash", (), 1, "FAILED: 3 crash, nothing was judged"),
        ("hang", ("--case-timeout", 0.05), 3, "INCOMPLETE: 3 timeout, nothing was judged"),
        ("hang", ("--timeout", 0.3), 3, None),
    ],
)
def test_exit_codes_and_junit_agree(tmp_path, vice, options, code, last_line):
    junit = tmp_path / "junit.xml"
    cases = FEW if last_line else ()
    result = judge(vice, *cases, *options, "--no-shrink", "--junit", junit)
    assert result.exit_code == code
    assert result.stdout.splitlines()[-1] == (
        last_line or "INCOMPLETE: nothing was judged; timed out after 0.3 s; raise the limit with --timeout"
    )
    suite = ElementTree.parse(junit).find("testsuite")
    assert (suite.get("failures") == suite.get("errors") == "0") == (code == 0)
    assert int(suite.get("tests")) == len(suite.findall("testcase")) == 1 + len(cases) // 2
    assert int(suite.get("skipped")) == (3 if vice == "skip" else 0)


def test_the_replay_command_asks_exactly_the_shrunk_case(tmp_path):
    stored = tmp_path / "report.json"
    first = judge("swapped", "--no-corpus", "--random", 60, "--report", stored)
    found = load_report(stored).counterexamples[0]
    assert found.shrunk
    assert found.example.case.size[:2] == (2, 1)
    again = json.loads(run("check", "--json", *replay_of(first.stdout)[1:]).stdout)
    assert again["counts"]["wrong"] == len(again["results"]) == 1
    assert again["counterexamples"][0]["case"]["transitions"] == [
        list(t) for t in found.example.case.system.transitions
    ]
    assert judge("swapped", "--replay", stored).exit_code == 1
    assert judge("none", "--replay", stored).exit_code == 0


def test_a_failure_that_needs_earlier_cases_replays_with_them():
    first = judge("stale", *FEW)
    assert "it does not fail after a fresh start" in first.stdout
    assert run(*replay_of(first.stdout)).exit_code == 1
    whole = judge("stale", "--random", 0)
    assert "--case" not in replay_of(whole.stdout)
    assert run(*replay_of(whole.stdout)).stdout == whole.stdout


@pytest.mark.parametrize("vice", ["swapped", "nasty", "crash", "skip"])
def test_stored_reports_load_back(tmp_path, vice):
    report = check(misbehaving(vice), Settings(shrink=False, **PATIENT), cases=FEW[1::2])
    (tmp_path / "report.json").write_text(json.dumps(report_to_json(report)))
    loaded = load_report(tmp_path / "report.json")
    assert loaded == report
    assert describe_report(loaded) == describe_report(report)


def test_the_implementations_text_stays_text(tmp_path):
    result = judge("nasty", *FEW, "--junit", tmp_path / "junit.xml")
    escaped = r"\x1b[2J\x00<b>]]>&\u202e\nPASSED"
    assert f"Checking {escaped}:" in result.stdout
    assert f"Skipped 2: {escaped}" in result.stdout
    assert all(line.isprintable() and not line.startswith("PASSED") for line in result.stdout.split("\n"))
    tree = ElementTree.parse(tmp_path / "junit.xml")
    assert tree.find(".//skipped").get("message") == escaped
    assert tree.find(".//error").get("type") == "malformed"
    assert tree.find(".//b") is None


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "name the command"),
        (["--", "./no-such-adapter"], "cannot run './no-such-adapter': No such file"),
        (["--", "tool", "{left}", "{right}"], "need --files"),
        (["--files", "--preset", "ltscompare"], "either --files or --preset"),
        (["--notion", "traces", "--", "true"], "did you mean 'trace'"),
        (["--case", "paper/p1p2", "--", "true"], "did you mean 'paper/p1-p2'"),
        (["--case", '{"states":1,"transitions":[[0,"a",1]]}', "--", "true"], "must be a state, from 0 to 0"),
        (["--case-timeout", "nan", "--", "true"], "positive number"),
        (["--junit", "no/such/folder.xml", "--", "true"], "cannot be written"),
        (["--replay", "no-such-report.json", "--", "true"], "cannot be read"),
        ([*PATIENCE, "--require-minimal", "--", *misbehaving("none")], "does not declare formulas"),
    ],
)
def test_bad_usage(arguments, cause):
    result = run("check", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_a_program_that_speaks_no_protocol():
    result = run("check", *PATIENCE, "--", "cat")
    assert result.exit_code == 1
    assert "No greeting: malformed\n  at hello: notions is missing" in result.stdout
