"""Pricings from files, and what is said about those that are wrong."""

import pickle

import pytest

from spectro_ref.api import compare
from spectro_ref.formats import parse_formula
from spectro_ref.model import InputError
from spectro_ref.pricing import CAV2023, LMCS2022, Lmcs2022, load_pricing
from tests.lab.support import QUICK_OPTIONS, run

GOOD = """\
from spectro_ref.model import INF
from spectro_ref.pricing import Pricing

class Depth(Pricing):
    name = "depth"
    dimensions = ("depth",)
    budgets = {
        "bisimulation": (INF,),
        "1-step-bisimulation": (1,),
    }

    def observation(self, body):
        return (body.measure[0] + 1,)

    def negation(self, body):
        return body.measure

    def conjunction(self, parts):
        return (max((part.measure[0] for part in parts), default=0),)
"""
STEP = "(body.measure[0] + 1,)"
JOIN = "(max((part.measure[0] for part in parts), default=0),)"


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "my pricing.py"
    path.write_text(GOOD)
    return path


def test_a_class_or_an_instance_is_loaded_and_nothing_is_written(file):
    file.write_text(GOOD + "\nDEPTH = Depth()\n")
    for name in ("Depth", "DEPTH"):
        assert load_pricing(f"{file}:{name}").price(parse_formula("<a>!<b>T")) == (2,)
    assert list(file.parent.iterdir()) == [file]


def test_an_edit_is_seen_by_the_next_load_but_not_by_a_pickle(file):
    pickled = pickle.dumps(load_pricing(f"{file}:Depth"))
    file.write_text(GOOD.replace("+ 1", "+ 2"))
    assert load_pricing(f"{file}:Depth").price(parse_formula("<a>T")) == (2,)
    file.unlink()
    assert pickle.loads(pickled).price(parse_formula("<a>T")) == (1,)


def test_a_dataclass_with_postponed_annotations_loads(file):
    header = "from __future__ import annotations\nfrom dataclasses import dataclass\n"
    file.write_text(header + GOOD + "\n@dataclass\nclass Scaled(Depth):\n    factor: int = 2\n")
    assert compare("a", "b", pricing=f"{file}:Scaled").forward.prices == ((1,),)


def test_a_variant_cannot_pass_for_a_built_in():
    class Variant(Lmcs2022):
        pass

    result = compare("a", "b", pricing=Variant())
    assert (result.pricing, result.engine) == ("Variant", "exact")
    assert load_pricing(LMCS2022) is LMCS2022
    assert load_pricing("cav2023") is CAV2023


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("def negation(self, body):", "def negation(self, body)", 15, "SyntaxError"),
        ("import INF", "import INFINITY", 1, "running the file raised ImportError"),
        ("import Pricing\n", "import Pricing\nraise SystemExit(1)", 3, "raised SystemExit"),
        ("Depth(Pricing)", "Depth", 4, "Depth is neither a subclass of Pricing"),
        ("def negation", "def negate", 4, "Depth lacks negation()"),
        ('name = "depth"', "def __init__(self, x): pass", 4, "Depth() raised TypeError"),
        ('"depth"\n', "3\n", 5, "name must be a string"),
        ('("depth",)', '("depth")', 6, "dimensions must be a tuple of names; it is 'depth'"),
        ('("depth",)', "()", 6, "at least one dimension"),
        ('("depth",)', '("d", "d")', 6, "the name 'd' twice"),
        ("dimensions =", "dimension =", 4, "dimensions must be a tuple of names; it is missing"),
        ("budgets =", "budget_table =", 4, "budgets must map names to budgets"),
        ("(1,)", "(1, 2)", 9, "the budget of '1-step-bisimulation' has length 2 instead of 1"),
        ("(1,)", "(-1,)", 9, "has -1 for 'depth' instead of a natural number or INF"),
        ("(1,)", "(1.5,)", 9, "has 1.5 for 'depth'"),
        ("(1,)", "(float('nan'),)", 9, "has nan for 'depth'"),
        ("(1,)", "1", 9, "is not a tuple"),
        (STEP, "(1, 2)", 12, "observation() returned (1, 2) for the conjunction (0,), which has length 2"),
        (STEP, "(-1,)", 12, "has -1 for 'depth' instead of a natural number"),
        (STEP, "(0.5,)", 12, "has 0.5 for 'depth'"),
        (STEP, "(INF,)", 12, "has inf for 'depth'"),
        (STEP, "None", 12, "returned None"),
        (STEP, "(body.measure[3],)", 13, "observation() raised IndexError"),
        (STEP, "(1 + 1 // (1 - body.measure[0] // 2),)", 13, "observation() raised ZeroDivisionError"),
        (STEP, "self.observation(body)", 13, "raised RecursionError"),
        ("def negation(self, body)", "def negation(self)", 15, "negation() raised TypeError"),
        (", default=0", "", 19, "conjunction() raised ValueError"),
        (JOIN, "parts[0].measure if parts else (0,)", 18, "depends on the order of its parts"),
    ],
)
def test_a_mistake_is_reported_with_file_line_and_cause(file, old, new, line, cause):
    assert old in GOOD
    file.write_text(GOOD.replace(old, new, 1))
    result = run("compare", "a.(b.b + c)", "a.b.b + a.(b + c)", "--pricing", f"{file}:Depth")
    assert result.exit_code == 2
    assert result.stderr.startswith(f"spectro: {file}, line {line}: ")
    assert cause in result.stderr
    assert "Traceback" not in result.stderr
    assert not result.stdout


@pytest.mark.parametrize(
    ("operand", "cause"),
    [
        ("{file}:Dept", "there is no 'Dept' in this file; did you mean 'Depth'?"),
        ("{file}:X", "it defines Depth"),
        ("{file}", "say which pricing to take"),
        ("{file}:INF", "neither a subclass of Pricing nor an instance"),
        ("{folder}/other.py:Depth", "no such file"),
        ("{folder}/mine.txt:Depth", "FILE.py:NAME"),
        ("cav2032", "did you mean 'cav2023'?"),
    ],
)
def test_a_wrong_name_is_reported(file, operand, cause):
    with pytest.raises(InputError) as caught:
        load_pricing(operand.format(file=file, folder=file.parent))
    assert cause in str(caught.value)


@pytest.mark.parametrize("content", [b"\xff\xfe\x00", b"x = '\xe4'\n"])
def test_a_file_that_is_no_text_is_reported(file, content):
    file.write_bytes(content)
    with pytest.raises(InputError) as caught:
        load_pricing(f"{file}:Depth")
    assert caught.value.source == str(file)


def test_an_inherited_budget_of_the_wrong_length_is_reported(file):
    rules = GOOD.replace("import Pricing", "import Lmcs2022").replace("(Pricing)", "(Lmcs2022)")
    file.write_text(rules)
    assert run("compare", "a", "b", "--pricing", f"{file}:Depth").exit_code == 0
    result = run("decide", "3-nested-simulation", "a", "b", "--pricing", f"{file}:Depth")
    assert result.exit_code == 2
    assert "line 4: the inherited budget() returned a budget for '3-nested-simulation'" in result.stderr


def test_a_rule_that_raises_in_a_worker_is_reported(file):
    in_worker = "__import__('multiprocessing').parent_process() and body.measure[0] > 1"
    file.write_text(GOOD.replace(STEP, f"(body.measure[0] + 1 // (not ({in_worker})),)"))
    result = run("lab", "audit", f"{file}:Depth", *QUICK_OPTIONS, "--jobs", 2)
    assert result.exit_code == 2
    assert result.stderr.startswith(f"spectro: {file}, line 13: observation() raised ZeroDivisionError")
