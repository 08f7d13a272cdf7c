"""The built-in pricings besides the paper's, and the examples."""

import json
import subprocess
import sys

import pytest

from spectro_ref.api import compare, decide
from spectro_ref.cases.close import close_pairs
from spectro_ref.formats import parse_formula
from spectro_ref.model import INF, InputError
from spectro_ref.pricing import (
    BUILT_IN,
    CAV2023,
    FLAT_BRANCHES,
    NOTIONS,
    SIZE,
    built_in_pricing,
    load_pricing,
)
from spectro_ref.verification.bridge import classical
from tests.lab.support import NESTING, WITH_SIZE, run


@pytest.mark.parametrize(
    ("formula", "price"),
    [
        ("T", (0, 0, 0, 0, 0, 0)),
        ("<a><b>T", (2, 0, 0, 0, 0, 0)),
        ("!<a>T", (1, 1, 0, 0, 1, 1)),
        ("<a>!<b><c>T", (3, 1, 0, 0, 2, 1)),
        ("&{<a>T,!<b>T}", (1, 1, 1, 0, 1, 1)),
        ("&{<a>T,<b><b><b>T,<c><c>T}", (3, 1, 3, 2, 0, 0)),
        ("&{<a><a>T,<b><b>T}", (2, 1, 2, 2, 0, 0)),
        # The deepest conjunct is set apart, but the conjunctions inside it still count.
        ("&{!<b>T,<a>&{<a>T,<b>T}}", (2, 2, 2, 1, 1, 1)),
        ("!<a>!<b>T", (2, 2, 0, 0, 2, 2)),
    ],
)
def test_cav2023_prices(formula, price):
    assert CAV2023.price(parse_formula(formula)) == price


@pytest.mark.parametrize(
    ("formula", "price"),
    [
        ("&{<a><a>T,<b>T}", (2, 1, 1, 1, 0, 0)),
        ("&{<a><a>T,<b><b>T}", (2, 1, 2, 0, 0, 0)),
        ("!<a>!<b>T", (2, 2, 0, 0, 2, 3)),
        ("!<a>&{!<b>T,!<a>T}", (2, 2, 0, 0, 2, 4)),
    ],
)
def test_flat_branches_prices_the_formulas_of_the_papers_remark(formula, price):
    assert FLAT_BRANCHES.price(parse_formula(formula)) == price


def test_each_built_in_has_all_notions_and_both_families():
    for pricing in BUILT_IN:
        assert tuple(pricing.budgets) == NOTIONS
        assert pricing.budget("1-nested-simulation") == pricing.budgets["simulation"]
        assert pricing.budget("2-nested-simulation") == pricing.budgets["2-nested-simulation"]
        assert pricing.budget("7-step-bisimulation") == (7, *[INF] * (len(pricing.dimensions) - 1))
        with pytest.raises(InputError, match="unknown notion"):
            pricing.budget("0-nested-simulation")


def test_cav2023_gives_the_verdicts_of_lmcs2022_and_the_same_prices_in_both_engines():
    for case in close_pairs(7, 40):
        ours, theirs = (compare(*case.processes, pricing=name) for name in ("lmcs2022", "cav2023"))
        played = compare(*case.processes, pricing="cav2023", engine="reference")
        assert (played.forward.prices, played.backward.prices) == (
            theirs.forward.prices,
            theirs.backward.prices,
        )
        assert theirs.engine == "exact"
        assert theirs.complete
        assert theirs.forward.preorders == ours.forward.preorders, case
        assert theirs.backward.preorders == ours.backward.preorders, case


@pytest.mark.parametrize("notion", ["3-nested-simulation", "2-step-bisimulation", "3-step-bisimulation"])
def test_cav2023_decides_the_families(notion):
    cases = list(close_pairs(8, 25))
    expected = [classical(case.system).holds(notion, case.left, case.right) for case in cases]
    assert [decide(notion, *case.processes, pricing="cav2023").holds for case in cases] == expected
    assert len(set(expected)) == 2


def test_the_size_example_counts_nodes():
    for text in ("T", "!<a>T", "<a>!<b>T", "<a>&{!<b>T,<c><d>T}"):
        formula = parse_formula(text)
        assert load_pricing(WITH_SIZE).price(formula) == SIZE.price(formula)
        assert SIZE.price(formula)[-1] == formula.size


@pytest.mark.parametrize(
    ("pricing", "name", "price"),
    [
        ("cav2023", "cav2023", [2, 1, 1, 1, 0, 0]),
        ("flat-branches", "flat-branches", [2, 1, 0, 2, 0, 0]),
        (WITH_SIZE, "with-size", [2, 1, 0, 2, 0, 0, 6]),
        ("size", "size", [2, 1, 0, 2, 0, 0, 6]),
        (NESTING, "nesting", [2, 0]),
    ],
)
def test_every_command_takes_every_kind_of_pricing(pricing, name, price):
    options, pair = ("--pricing", pricing, "--json"), ("a.(b + c)", "a.b + a.c")
    compared = json.loads(run("compare", *pair, *options).stdout)
    assert (compared["pricing"], compared["engine"]) == (name, "exact")
    assert price in [distinction["price"] for distinction in compared["forward"]["distinctions"]]
    assert run("decide", "simulation", *pair, *options).exit_code == 1
    assert run("decide", "simulation", *reversed(pair), *options).exit_code == 3 * (name == "flat-branches")
    assert run("decide", "simulation", *reversed(pair), *options, "--engine", "reference").exit_code == 0
    assert run("decide", ",".join(map(str, price)), *pair, *options).exit_code == 1
    assert json.loads(run("price", "<a>&{<b>T,<c>T}", *options).stdout)["price"] == price
    assert run("compare", *pair, *options, "--engine", "fast").exit_code == 2


def test_built_in_pricing_runs_no_file(tmp_path):
    file = tmp_path / "mine.py"
    file.write_text(f"open({str(tmp_path / 'ran')!r}, 'w').close()")
    with pytest.raises(InputError, match="unknown pricing"):
        built_in_pricing(f"{file}:Mine")
    assert not (tmp_path / "ran").exists()


def test_importing_the_pricings_loads_nothing_heavy():
    code = "import sys, spectro_ref.pricing; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert {"z3", "lark", "oracles", "spectro_ref.pricing.loading"}.isdisjoint(modules.split())
