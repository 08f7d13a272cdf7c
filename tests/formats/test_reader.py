"""Operands, encodings and limits."""

import gzip
import io
import sys
from pathlib import Path

import pytest

from spectro_ref.formats import Reader, ReadOptions, parse_formula, parse_term, read_bytes
from spectro_ref.model import InputError, LimitError, Watch
from tests.formats.support import read

AUT = 'des (0,1,2)\n(0,"café",1)\n'
SAMPLES = {
    "f.aut": AUT,
    "f.csv": "0,1,café\n",
    "f.tsv": "from\tto\tlabel\n0\t1\tcafé\n",
    "f.txt": "P = café\n",
    "f.json": '{"states": 2,\n"transitions": [[0, "café", 1]]}\n',
}
SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "decomposed": lambda text: text.replace("é", "e\u0301").encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("spec.aut").write_text(AUT, encoding="utf-8")
    Path("model.ccs").write_text("Spec = a.Impl\nImpl = b\n@characterize Spec")
    return tmp_path


@pytest.mark.parametrize("saving", SAVED_AS)
def test_however_a_file_is_saved(saving):
    for name, text in SAMPLES.items():
        for called in (name, name.upper() + ".gz", "-"):
            assert read(called, SAVED_AS[saving](text)).system.transitions == ((0, "café", 1),)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_code_page_is_never_guessed(name):
    with pytest.raises(InputError, match=r"line \d: byte 0xe9 is not UTF-8.*--encoding"):
        read(name, SAMPLES[name].encode("cp1252"))
    # One option serves both sides of a comparison, so it must not garble the side that is UTF-8.
    for encoding in ("cp1252", "utf-8"):
        assert read(name, SAMPLES[name].encode(encoding), encoding="cp1252").system.actions == ("café",)


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("f.aut", b" \n", "empty"),
        ("f.aut", b"\x89PNG\0\0", "binary"),
        ("f.csv", b"PK\x03\x04", "workbook"),
        ("f.aut.gz", gzip.compress(AUT.encode())[:-9], "cut off"),
        ("f.aut", AUT.encode("utf-16")[:-1], "damaged"),
        ("f.bcg", b"\0", "bcg_io"),
        ("f.json", b"[" * 100_000, "nested"),
        ("f.json", b"1" * 5000, "digits"),
        ("f.json", b'{"states":\n}', "line 2, column 1: not valid JSON"),
        ("f.json", b'{"format": 2}', "newer"),
        ("f.json", b'{"transitions": []}', "states is missing"),
        ("f.json", b'{"states": 1, "transitions": [[0, "a", 1]]}', r"transitions\[0\]"),
        ("f.json", b'{"states": 2, "transitions": [[true, "a", 1]]}', r"transitions\[0\]"),
        ("f.json", b'{"states": 1, "transitions": [[0, "\\ud800", 0]]}', "Unicode"),
        ("f.json", b'{"states": 1, "transitions": [], "initial": 1}', "no state 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_cannot_be_read(name, data, cause):
    with pytest.raises(InputError, match=f"^{name}.*{cause}"):
        read(name, data)


@pytest.mark.parametrize(
    "settings", [{"encoding": "hex"}, {"encoding": "no"}, {"dialect": "cal"}, {"max_states": 0}]
)
def test_bad_options(settings):
    with pytest.raises(InputError):
        ReadOptions(**settings)


def test_a_file_is_read_once(folder):
    reader = Reader()
    first, second = reader.process("spec.aut:0"), reader.process("./spec.aut:1")
    assert first.system is second.system is reader.system(folder / "spec.aut")
    assert (first.state, second.state, second.title) == (0, 1, "./spec.aut:1")
    assert reader.process("model.ccs:Spec").system is reader.process("model.ccs:Impl").system


def test_a_named_process_stands_for_what_it_reaches(folder):
    system = Reader().system("model.ccs:Impl")
    assert (system.transitions, system.names, system.initial) == (((0, "b", 1),), ("Impl", "0"), 0)


@pytest.mark.parametrize(
    ("operand", "message"),
    [
        ("spek.aut", "spek.aut: no such file; did you mean 'spec.aut'"),
        ("SPEC.AUT", "no such file; did you mean 'spec.aut'"),
        ("spec.atu", "no such file; did you mean 'spec.aut'"),
        ("modell.ccs:Spec", "no such file; did you mean 'model.ccs'"),
        ("other.aut.gz:3", "no such file"),
        ("other.lts", "no such file"),
        ("other:P", "no such file"),
        ("some/where", "no such file, and no folder some"),
        ("./", "cannot be read"),
        ("model.ccs:Impel", "no process 'Impel'; did you mean 'Impl'"),
        ("model.ccs:", "must follow the colon"),
        ("spec.aut:2", "no state 2; the states are 0 to 1"),
        ("spec.aut:P", "no state P"),
        ("", "empty"),
        ("\0.aut", "no such file"),
    ],
)
def test_a_mistyped_operand_never_becomes_a_process(folder, operand, message):
    if operand == "SPEC.AUT" and Path(operand).exists():
        pytest.skip("this file system ignores case")
    with pytest.raises(InputError, match=message):
        Reader().process(operand)


@pytest.mark.parametrize(
    "term", ["spec.b", "spec.aut.0", "(spec.aut)", 'a."x.aut:1"', '"a/b"', "P = 0[b/a];"]
)
def test_terms_that_resemble_files(folder, term):
    assert Reader().process(term).system == parse_term(term).system


def test_an_operand_that_could_be_either_gets_a_note(folder):
    Path("a").write_text(AUT, encoding="utf-8")
    reader = Reader()
    assert reader.process("a").system.actions == ("café",)
    assert reader.process("spec").system.actions == ("spec",)
    assert "a is read as a file" in reader.notes[0]
    assert "did you mean the file spec.aut" in reader.notes[1]
    Path("a.out").write_bytes(b"\x7fELF\0")
    with pytest.raises(InputError, match=r"binary file(.|\n)*write \(a.out\)"):
        reader.process("a.out")


def test_terms_never_touch_the_file_system(folder):
    assert parse_term("spec.aut").system.actions == ("aut", "spec")


def test_a_file_with_only_unsupported_requests(folder):
    with pytest.raises(InputError, match="line 3: @characterize"):
        Reader().requests("model.ccs")
    reader = Reader()
    reader.process("model.ccs:Spec")
    assert reader.notes == ()


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(AUT.encode()))))
    reader = Reader()
    assert reader.process("-").system is reader.process("-:1").system


@pytest.mark.parametrize(
    ("name", "content", "settings", "option"),
    [
        ("f.aut", "des (0,0,1000000000)", {}, "--max-states"),
        ("f.json", '{"states": 1000000000, "transitions": []}', {}, "--max-states"),
        ("f.csv", "0,1,a\n1,2,a", {"max_states": 2}, "--max-states"),
        ("f.ccs", "P = a | b | c", {"max_states": 7}, "--max-states"),
        ("f.ccs", "P = a.(P | P)", {"max_states": 1000}, "--max-states"),
        ("f.ccs", "P = (((a)))", {"max_nesting": 2}, "--max-nesting"),
        ("f.aut", AUT, {"max_bytes": 10}, "--max-bytes"),
        ("f.gz", gzip.compress(b"\n" * 2**22), {"max_bytes": 2**16}, "--max-bytes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits_name_their_option(name, content, settings, option):
    with pytest.raises(LimitError) as caught:
        read(name, content, **settings).process()
    assert caught.value.option == option


def test_limits_admit_what_just_fits():
    assert read("f.ccs", "P = ((a | b | c))", max_states=8, max_nesting=2, max_bytes=17).system.states == 8


def test_the_nesting_of_formulas_is_limited():
    with pytest.raises(LimitError, match="--max-nesting"):
        parse_formula("&{(&{T})}", options=ReadOptions(max_nesting=2))


def test_a_header_allocates_nothing():
    system = read("f.aut", "des (0,0,1000000000000)", max_states=10**12).system
    assert system.states == 10**12


@pytest.mark.parametrize("name", SAMPLES)
def test_reading_looks_at_the_clock(name):
    with pytest.raises(LimitError, match="--timeout"):
        read_bytes(SAMPLES[name].encode(), name, watch=Watch(0))
