"""The formats that list transitions."""

import os
from pathlib import Path

import pytest

from spectro_ref.formats import Reader, parse_program, read_bytes
from spectro_ref.model import InputError, LimitError, TransitionSystem
from tests.formats.support import bisimilar, read

STEPS = ((0, "a", 1), (1, "b c", 2))


@pytest.mark.parametrize(
    "text",
    [
        'des (0, 2, 3)\n(0, a, 1)\n(1, "b c", 2)\n',
        'des(0,2,3)      \n(1,"b c",2)\n(0,"a",1)',
        '\n des ( 0 , 2 , 3 )\n\n ( 0 , "a" , 1 ) \n\n(1,\t"b c",2)\n\n',
        'des (0,3,3)\n(0,a,1)\n(0,"a",1)\n(1,"b c",2)\n',
        'des (0,2,3)\n(0,a,1)\n(1,"b c",2)\n\x04\n',
    ],
)
def test_spellings_of_one_aut_file(text):
    system = read("f.aut", text).system
    assert (system.states, system.transitions, system.initial) == (3, STEPS, 0)


@pytest.mark.parametrize(
    ("field", "label"),
    [
        ('"G !"x, y" !1"', 'G !"x, y" !1'),
        ('"r(1, 2)"', "r(1, 2)"),
        ('""', ""),
        ("*", "*"),
        ('"i"', "i"),
        ("τ", "tau"),
        ('"b|a(1|2)|b"', "a(1|2)|b|b"),
        ('"G !y|x"', "G !y|x"),
        ('"cafe\u0301"', "café"),
    ],
)
def test_labels_are_the_same_in_both_formats(field, label):
    assert read("f.aut", f"des (0,1,2)\n(0,{field},1)").system.actions == (label,)
    assert read("f.csv", f"0,1,{field}").system.actions == (label,)


@pytest.mark.parametrize(
    ("label", "note"),
    [
        ("i", "--hide i"),
        ("'a", "a!"),
        ("b|a", "'a|b'"),
        ("a; prob 0.5", "probabilities"),
        ('x ""y""', "doubled"),
    ],
)
def test_labels_that_could_mislead_get_a_note(label, note):
    (only,) = read("f.csv", f'0,1,"{label}"').notes
    assert note in only


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('des (0,1,2)\n(0,"a",2)', 2, "no state 2"),
        ('des (0,1,2)\n\n(7,"a",1)', 3, "no state 7"),
        ("des (2,0,2)", 1, "no state 2"),
        ("des (0,0,0)", 1, "no state 0"),
        ('des (0,2,2)\n(0,"a",1)', 1, "announces 2 transitions, but the file has 1; it may be cut off"),
        ('des (0,0,2)\n(0,"a",1)', 1, "announces 0 transitions, but the file has 1; --ignore-counts"),
        ('des (0,2,2)\n(0,"a",1)(1,"b",0)', 1, "a line of its own"),
        ('des (0,1,3)\n(0,"toss",1 1/4 2)', 2, "probabilities are not supported"),
        ('des (0 1/2 1,1,3)\n(0,"a",1)', 1, "probabilities are not supported"),
        ("des (0, ?, ?)", 1, "did not finish"),
        ('(0,"a",1)', 1, "expected a header"),
        ('des (0,1,2)\n(0,"a', 2, "expected a transition"),
        ('des (0,1,2)\n(0,"a,1)', 2, "quotes"),
        ("des (0,1,2)\n(0,“a”,1)", 2, "typographic"),
        ("des (0,1,2)\n(0,,1)", 2, "label is missing"),
        ('des (0,1,2)\n(-1,"a",1)', 2, "expected a transition"),
        ("des (0,0,1)\n\x04\ndes (0,0,1)", 2, "second system"),
    ],
)
def test_bad_aut(text, line, cause):
    with pytest.raises(InputError, match=f"(?m)^f.aut, line {line}: .*{cause}"):
        read("f.aut", text)


@pytest.mark.parametrize(
    "text",
    [
        '0,1,a\n1,2,"b c"\n',
        " 0 , 1 , a \n\n1,2,b c\n,,\n0,1,a",
        '0,1,a,,\n1,2,"b c",,',
        '"0","1","a"\n"1","2","b c"',
        "0;1;a\n1;2;b c",
        "0\t1\ta\n1\t2\tb c",
        "sep=;\n0;1;a\n1;2;b c",
        "from,to,label\n0,1,a\n1,2,b c",
        "Label;Target;Source\na;1;0\nb c;2;1\n;;",
        ",source state,action,target state,remark\n7,0,a,1,first\n8,1,b c,2",
        '"from"\t"label"\t"to"\n00\ta\t1\n1\t"b c"\t2',
        "My model,,\n\nfrom,to,label\n0,1,a\n1,2,b c",
    ],
)
@pytest.mark.parametrize("name", ["f.csv", "-"])
def test_spellings_of_one_table(name, text):
    system = read(name, text).system
    assert (system.states, system.transitions, system.initial) == (3, STEPS, None)


def test_commas_and_quotes_in_labels():
    assert read("f.csv", "0,1,r(1,2)").system.actions == ("r(1,2)",)
    assert read("f.csv", 'label,from,to\n"say ""hi"", twice",0,1').system.actions == ('say "hi", twice',)


def test_what_may_be_a_further_column_gets_a_note():
    assert "'a,0.5' is the rest of its line" in read("f.csv", "0,1,a,0.5").notes[0]
    assert read("f.csv", '0,1,r(1,2)\n0,1,"a,b",,').notes == ()


def test_gaps_in_the_numbering_are_not_states():
    document = read("f.csv", "10,1000000000000,a\n5,10,b")
    assert document.system.names == ("5", "10", "1000000000000")
    assert list(document.system.steps(document.process("10").state)) == ["a"]
    with pytest.raises(InputError, match="no process '1'"):
        document.process("1")


def test_named_states():
    document = read("f.csv", "from,label,to\nidle,go,busy\nbusy,stop,0")
    assert document.system.names == ("idle", "busy", "0")
    assert document.process("0").state == 2
    with pytest.raises(InputError, match="did you mean 'busy'"):
        document.process("bussy")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("0,a,1", 1, "add a header row"),
        ("0;a;1", 1, "add a header row"),
        ("O,1,a\n1,2,b", 1, "expected from,to,label"),
        ("0,1,a\n1,2", 2, "expected from,to,label"),
        ("0,1,a\n1,2,", 2, "label is missing"),
        ("from,to,label\n0,1,r(1,2)", 2, "needs quotes"),
        ("from,to,label\n0,1", 2, "expected 3 cells"),
        ("from,to,label\n0,,a", 2, "state is missing"),
        ("from,to,label\n0,1,a\nfrom,to,label", 3, "repeated"),
        ('from,to,label\n0,1,"a\n1,2,b', 3, "quote missing"),
        ('from,to,label\n0,1,"cut o', 2, "quote missing"),
        ("from,to,label\n0,1.0,a", 2, "formatted number"),
        ("from,to,label\n0E+00,1,a", 2, "formatted number"),
        ("from,to,label\n０,1,a", 2, "formatted number"),
        ("from,to,label\n0,1,a\n#REF!,2,b", 3, "'#REF!' is among numbers"),
    ],
)
def test_bad_csv(text, line, cause):
    with pytest.raises(InputError, match=f"^f.csv, line {line}: .*{cause}"):
        read("f.csv", text)


def test_a_table_has_no_initial_state():
    with pytest.raises(InputError, match=r"name one, as in f\.csv:0"):
        read("f.csv", "0,1,a").process()


def test_an_export_of_equivio_is_bisimilar_to_its_source():
    export = read("export.csv", "7,3,a!\n7,9,a\n7,4,τ\n3,4,a\n9,4,a!")
    assert bisimilar(export.process("7"), parse_program("P = a! | a").process())
    assert bisimilar(export.process("7"), parse_program("P = 'a.0 | a.0;").process())


@pytest.mark.data
@pytest.mark.parametrize(
    ("name", "states", "transitions"),
    [
        ("peterson_mutex_weak", 20, 138),
        ("vasy_5_9", 5486, 9392),
        ("cwi_1_2", 1952, 2387),
        ("vasy_18_73", 18746, 73043),
    ],
)
def test_benchmark_systems_have_their_published_sizes(name, states, transitions):
    if "SPECTRO_DATA" not in os.environ:
        pytest.skip("SPECTRO_DATA does not name a folder of benchmark systems")
    system = Reader().system(next(Path(os.environ["SPECTRO_DATA"]).rglob(f"{name}.csv")))
    assert (system.states, len(system.transitions)) == (states, transitions)


@pytest.mark.parametrize("cell", ['"put("x")"', '"a"b', ' "a" "b"'])
def test_text_after_a_closing_quote_is_not_glued_on(cell):
    with pytest.raises(InputError, match="line 3: text follows a closing quote"):
        read_bytes(f"from,to,label\n0,0,a\n0,1,{cell}\n".encode(), "table.csv")


@pytest.mark.parametrize(
    ("cell", "label"), [('"put(""x"")"', 'put("x")'), (' "a,""b""" ', 'a,"b"'), ('put("x")', 'put("x")')]
)
def test_quotes_that_a_table_allows(cell, label):
    assert read_bytes(f"from,label,to\n0,{cell},1\n".encode(), "table.csv").system.actions == (label,)


@pytest.mark.parametrize(
    ("header", "notes"),
    [("des (0,3,3)", 1), ("des (0,1,3)", 1), ("des (0,2,2)", 1), ("des (0,2,0)", 1), ("des (0, ?, ?)", 2)],
)
def test_a_header_that_miscounts_can_be_ignored(header, notes):
    text = f"{header}\n(0,a,1)\n(1,b,2)\n"
    with pytest.raises(InputError, match="--ignore-counts"):
        read("f.aut", text)
    document = read("f.aut", text, ignore_counts=True)
    assert document.system == TransitionSystem(3, [(0, "a", 1), (1, "b", 2)], initial=0)
    assert len(document.notes) == notes


def test_ignoring_counts_neither_glues_lines_nor_lifts_the_limit():
    with pytest.raises(InputError, match="a line of its own"):
        read("f.aut", "des (0,2,3)\n(0,a,1) (1,b,2)", ignore_counts=True)
    with pytest.raises(LimitError, match="--max-states"):
        read("f.aut", "des (0,1,2)\n(0,a,99999999999)", ignore_counts=True)
