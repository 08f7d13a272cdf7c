"""The silent modalities: their text, their truth and their prices."""

import pickle

import pytest
from hypothesis import given

from oracles import (
    PAPER,
    TAU,
    TRUE,
    WEAK_NOTIONS,
    budget_of,
    conjoin,
    defender_wins,
    delay,
    denotation,
    diverge,
    expr,
    in_language,
    in_weak_fragment,
    languages,
    negate,
    observe,
    parse_formula,
    price,
    price_under,
    satisfies,
    soft_step,
    subformulas,
    weak_price,
)
from tests.oracle_tests.cases import silent_formulas, silent_pairs, system, weak_formulas


@given(silent_formulas())
def test_text_and_pickle_round_trip(formula):
    assert parse_formula(str(formula)) == formula == pickle.loads(pickle.dumps(formula))


def test_a_quoted_label_is_no_modality():
    assert parse_formula("<tau*><tau?><tau^w>T") == delay(soft_step(diverge()))
    assert parse_formula('<"tau*">T') == observe("tau*") != delay(TRUE)


@pytest.mark.parametrize("names", ["$1 = <c>$2; $2 = <where>T", "$2=<where>T;$1=<c>$2"])
def test_named_parts(names):
    expected = parse_formula("&{<a><c><where>T,!<b><c><where>T}")
    assert parse_formula("&{<a>$1,!<b>$1} where " + names) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<a>$1", r"column 4: \$1 is not defined"),
        ("$1 where $1 = <a>$1", r"column 15: \$1 is defined by itself"),
        ("$1 where $1 = T; $1 = T", r"column 18: \$1 is defined twice"),
        ("<a> where $1 = T", "column 5: the formula is unfinished"),
        ("$1 where $1 =", "column 14: the formula is unfinished"),
        ("$1; $1 = T", r"column 1: \$1 is not defined"),
        ("<tau+>T", "column 1: expected a formula"),
    ],
)
def test_bad_text(text, message):
    with pytest.raises(ValueError, match=message):
        parse_formula(text)


@pytest.mark.parametrize(
    ("text", "true_of"),
    [
        ("<tau*><a>T", {0, 1, 2, 3, 4}),
        ("<tau?><a>T", {1, 2}),
        ("<tau*><c>T", set()),
        ("!<tau*><c>T", {0, 1, 2, 3, 4, 5}),
        ("<tau*>!<tau>T", {0, 1, 2, 3, 4}),
        ("<tau^w>T", {3, 4, 5}),
        ("!<tau^w>T", {0, 1, 2}),
        ("<tau^w><b>T", set()),
        ("<tau^w><tau*><b>T", {3, 4}),
        ("<tau^w>!<tau*><b>T", {5}),
        ("<tau*>!<tau^w>!<tau*><a>T", {0, 1, 2, 3, 4}),
    ],
)
def test_truth(text, true_of):
    triples, formula = system("0t1 1t2 2a5 3t4 4t3 3t0 3b5 5t5"), parse_formula(text)
    assert denotation(triples, formula) == defender_wins(triples, range(6), formula) == true_of


@given(silent_pairs(), silent_formulas())
def test_the_game_agrees_with_set_semantics(case, formula):
    triples, states = case
    for part in subformulas(negate(delay(diverge(formula)))):
        assert defender_wins(triples, states, part) == denotation(triples, part, states)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("T", "000000000"),
        ("<tau*>T", "000000000"),
        ("<tau*><a><tau*><b>T", "200000000"),
        ("<tau*>&{<a>T}", "100000000"),
        ("<tau*>!<tau>T", "000100001"),
        ("<tau*>!<tau*><a>T", "101000011"),
        ("<tau*><tau*><a>T", "101001000"),
        ("<tau*><tau?>T", "111001000"),
        ("!<tau*><a>T", "101010011"),
        ("<tau*><a>!<tau*><b>T", "201010011"),
        ("&{<tau*><a>T,<tau*><b>T}", "101011000"),
        ("<tau*>&{<b><tau*><b>T,!<tau*><a>T}", "211002011"),
        ("<tau*>&{!<tau>T,!<tau*><a>T}", "100100011"),
        ("<tau*>&{!<tau>T,<tau*><a><tau*><a>T}", "200102001"),
        ("<tau*>&{!<tau>T,<tau*><a><tau*><a>T,<tau*><b>T,<tau*>T}", "200102101"),
        ("<tau*>&{!<tau>T,<tau*><a>T,<tau*><b>T}", "100101101"),
        ("<tau*>!<tau*>!<tau>T", "001100002"),
    ],
)
def test_prices(text, expected):
    assert weak_price(parse_formula(text)) == tuple(map(int, expected))


@pytest.mark.parametrize(
    "text",
    [
        "<a>T",
        "!<tau>T",
        "<tau^w>T",
        "<tau*><tau>T",
        "<tau*><a><b>T",
        "<tau*>!<a>T",
        "<tau*>&{<a>T,<b>T}",
        "<tau*>&{<a>T,!<tau>T}",
        "<tau*>&{<tau>T,<tau*>T}",
        "&{<tau?>T,<tau*>T}",
    ],
)
def test_outside_the_fragment(text):
    with pytest.raises(ValueError, match="outside the weak fragment"):
        weak_price(parse_formula(text))


def test_the_fragment_is_what_the_grammar_generates():
    of_size = {1: [TRUE]}
    operators = (delay, soft_step, negate, lambda f: observe("a", f), lambda f: observe(TAU, f))
    for n in range(2, 7):
        pairs = [(f, g) for k in range(2, n - 2) for f in of_size[k] for g in of_size[n - 1 - k] if f != g]
        of_size[n] = [*(op(f) for op in operators for f in of_size[n - 1]), *map(conjoin, pairs)]
    assert {f for some in of_size.values() for f in some if in_weak_fragment(f)} == set(weak_formulas(6))


@pytest.mark.parametrize("judge", [price, expr, languages, lambda formula: price_under(PAPER, formula)])
@pytest.mark.parametrize("operator", [delay, soft_step, diverge])
def test_the_strong_spectrum_refuses_silent_modalities(judge, operator):
    with pytest.raises(ValueError, match="outside the logic of the strong spectrum"):
        judge(observe("a", operator(TRUE)))


def test_names():
    assert len({budget_of(notion) for notion in WEAK_NOTIONS}) == 26
    with pytest.raises(ValueError, match="coupled-simulation has no budget"):
        budget_of("coupled-simulation")
    with pytest.raises(ValueError, match="only the strong spectrum"):
        in_language(TRUE, "weak-trace")


def test_deep_formulas_and_long_silent_runs():
    formula = TRUE
    for _ in range(1500):
        formula = delay(observe("a", formula))
    assert weak_price(formula)[0] == 1500
    assert satisfies(system("0t1 1a0"), 0, formula)
    chain = [(i, TAU, i + 1) for i in range(3000)]
    assert not satisfies(chain, 0, diverge())
    assert len(denotation([*chain, (3000, TAU, 3000)], diverge())) == 3001
