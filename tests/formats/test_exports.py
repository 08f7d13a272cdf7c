"""What we print or export means the same when it is read back or loaded elsewhere, or comes with a note."""

import csv
import io
import os
import re
import shutil
import subprocess
import sys

import pytest
from click.testing import CliRunner
from hypothesis import example, given
from hypothesis import strategies as st

from spectro_ref import convert, evaluate, parse_term, write_system
from spectro_ref.cli import spectro
from spectro_ref.formats import FORMULA_SYNTAXES, ReadOptions
from spectro_ref.formats.labels import to_caal
from spectro_ref.model import InputError, Process, TransitionSystem
from tests.formats.support import AWKWARD, bisimilar, labels, read, systems

#: Labels that some syntax or tool might take for each other.
CONFUSABLE = [
    ("put(1,2)", "put(1, 2)"),
    ("a|b", "a |b"),
    ("a!", "'a"),
    ("a!", "(a!)"),
    ("tau", "tau*"),
    ("tau", "tau?"),
    ("tau", "ε"),
    ("a", " a"),
    ("a", '"a"'),
    ("a", "true"),
    ("\x1b[2J", r"\x1b[2J"),
]


def run(*arguments):
    return CliRunner().invoke(spectro, list(map(str, arguments)))


def exported(label, format, dialect=None):
    notes = []
    system = TransitionSystem(2, [(0, label, 1)], initial=0)
    return convert(system, format=format, reading=ReadOptions(dialect=dialect), on_note=notes.append), notes


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("exports")


def assert_witness_is_read_back(folder, left, right, syntax, notion="bisimulation"):
    files = [folder / "left.json", folder / "right.json"]
    for file, system in zip(files, (left, right), strict=True):
        file.write_text(write_system(system, "json"), encoding="utf-8")
    result = run("decide", notion, *files, "--formula-syntax", syntax)
    if result.exit_code != 0:
        side, witness = re.search(
            r"true of (\w+), false of \w+:\n +(?:\([\d,]+\)  )?(.*)", result.stdout
        ).groups()
        assert [evaluate(witness, file) for file in files] == [side == "left", side == "right"]
    return result


@pytest.mark.parametrize("syntax", FORMULA_SYNTAXES)
def test_a_printed_witness_tells_confusable_labels_apart(folder, syntax):
    for pair in CONFUSABLE:
        for left, right in (pair, pair[::-1]):
            sides = [TransitionSystem(2, [(0, label, 1)], initial=0) for label in (left, right)]
            result = assert_witness_is_read_back(folder, *sides, syntax)
            assert "does not hold" in result.stdout
            assert ("differ only in blanks" in result.stdout) == (
                left.replace(" ", "") == right.replace(" ", "")
            )


@pytest.mark.parametrize("syntax", FORMULA_SYNTAXES)
@given(st.data(), st.sampled_from(CONFUSABLE) | st.tuples(labels, labels))
def test_a_printed_witness_still_distinguishes(folder, syntax, data, pair):
    either = systems(st.sampled_from([*pair, "tau"]))
    notions = ["bisimulation", "sr-branching-bisimulation", "weak-bisimulation", "dp-branching-bisimulation"]
    notion = data.draw(st.sampled_from(notions))
    assert_witness_is_read_back(folder, data.draw(either), data.draw(either), syntax, notion)


@pytest.mark.parametrize(("name", "format"), [("f.ccs", "ccs"), ("f.caal", "caal")])
@given(systems(st.sampled_from(["a", "tau", "a!", "(a!)", "a'", "set", "agent"])))
def test_export_to_caal(name, format, system):
    text = convert(system, format=format, reading=ReadOptions(dialect="caal"))
    assert bisimilar(read(name, text).process(), Process(system, system.initial))


@pytest.mark.parametrize("source", ["a!b + c", "X = a!b + c", "X = 'a.b.0 + c.0;"])
def test_either_dialect_converts_to_the_other(source):
    for dialect, end in (("caal", ";\n"), ("equivio", "0\n")):
        text = run("convert", source, "--to", "ccs", "--dialect", dialect).stdout
        assert text.endswith(end)
        assert bisimilar(parse_term(text), parse_term("a!b + c"))


def test_the_dialect_still_settles_an_ambiguous_term():
    text = run("convert", "a.0 | b.0 + c.0", "--to", "ccs", "--dialect", "caal").stdout
    assert bisimilar(parse_term(text), parse_term("(a | b) + c"))


def test_labels_that_caal_lacks_are_renamed_apart_and_noted():
    names = set()
    for label in AWKWARD:
        text, notes = exported(label, "ccs", "caal")
        (name,) = parse_term(text).system.actions
        assert (name == label) == (notes == []) == (to_caal(label) is not None)
        names.add(name)
    assert len(names) == len(set(AWKWARD))
    with pytest.raises(InputError, match="one action in CAAL"):
        write_system(TransitionSystem.of([(0, "a b", 0), (0, "a#20b", 0)]), "caal")


@pytest.mark.parametrize(
    ("format", "fine", "noted"),
    [
        ("aut", ["a(", "a|b(1)", "f(|", "G !1"], ["a)", "a|", ")(", "", 'say "hi"', "y/1|x/2", "|a"]),
        ("ccs", ["a!", "17", "17!", "a-b", "tau", "X"], ["a'", "hide", "hide!", "é", "a b", "tau!", "a!!"]),
        ("csv", ["a,b", " a ", "a=b", "'a"], ['say "hi"', "=1+1", "@x", " -1"]),
        ("dot", ["a\nb", " a ", '"'], ["a\tb", "\x1b", "a\n\nb"]),
    ],
)
def test_labels_that_a_peer_cannot_take_get_a_note(format, fine, noted):
    assert [label for label in fine + noted if exported(label, format)[1]] == noted


@given(st.lists(labels | st.sampled_from(["'=1", "'", "''", "+", "' "]), min_size=1, unique=True).map(sorted))
@example(["=1+1", 'say "hi"'])
def test_csv_is_text_to_other_readers(actions):
    text = write_system(TransitionSystem.of([(0, label, 1) for label in actions]), "csv")
    assert read("f.csv", text).system.actions == tuple(actions)
    for (_, _, cell), label in zip(csv.reader(io.StringIO(text)), actions, strict=True):
        assert cell == label or (cell == f"'{label}" and not re.fullmatch(r"\w(.*\S)?", label))
        assert not cell.lstrip().startswith(tuple("=+-@"))


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_no_escape_character():
    screen, terminal = os.openpty()
    try:
        command = [sys.executable, "-m", "spectro_ref", "convert", '"\x1b[2J"']
        subprocess.run(command, stdout=terminal, check=True, timeout=60)
        assert rb'(0,"\x1b[2J",1)' in os.read(screen, 1000)
    finally:
        os.close(screen)
        os.close(terminal)
    assert "\x1b[2J" in run("convert", '"\x1b[2J"').stdout


@pytest.mark.slow
@pytest.mark.skipif(shutil.which("ltsconvert") is None, reason="needs mCRL2")
def test_mcrl2_loads_just_what_has_no_note(tmp_path):
    for label in [*AWKWARD, "f(|", ")(", "y/1|x/2", "|a"]:
        text, notes = exported(label, "aut")
        (tmp_path / "f.aut").write_text(text, encoding="utf-8")
        loading = subprocess.run(
            ["ltsconvert", "f.aut", "g.aut"], cwd=tmp_path, capture_output=True, check=False
        )
        same = loading.returncode == 0 and read(
            "g.aut", (tmp_path / "g.aut").read_bytes()
        ).system.actions == (label,)
        assert same == (notes == []), label


@pytest.mark.slow
@pytest.mark.skipif(shutil.which("ltscompare") is None, reason="needs mCRL2")
@pytest.mark.parametrize("option", ["-ebisim", "-ebranching-bisim", "-pimpossible-futures"])
def test_what_ltscompare_writes_distinguishes_for_us(tmp_path, option):
    for label in ["'a", "r(1 / 2)", "G !TRUE", "a|b", "x[1]", "a -> b", "SYN / ACK+SYN", "ε", "-"]:
        for side, term in (("left", f'go.(tau.stop + "{label}") + go.stop."{label}"'), ("right", "go.stop")):
            convert(term, tmp_path / f"{side}.aut")
        command = ["ltscompare", option, "-c", "--counter-example-file=w.mcf", "left.aut", "right.aut"]
        subprocess.run(command, cwd=tmp_path, capture_output=True, check=True, timeout=60)
        assert [evaluate(tmp_path / "w.mcf", tmp_path / f"{side}.aut") for side in ("left", "right")] == [
            True,
            False,
        ]
