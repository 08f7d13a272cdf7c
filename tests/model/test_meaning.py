"""Witnesses in plain sentences."""

from itertools import combinations

import pytest

from spectro_ref.formats import parse_formula
from spectro_ref.model import TRUE, Conjunction, Delay, Negation, Observation
from spectro_ref.model.meaning import STABILITY, meaning


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("<coin>!<tea>T", "after coin, L can refuse tea, and R cannot"),
        ('<a><"b c">T', 'after a, L can do "b c", and R cannot'),
        ("<a>&{<b>T,!<c>T}", "after a, L can offer b but refuse c, and R cannot"),
        ("!<a>!<d>T", "after a, R can refuse d, and L cannot"),
        ("<a>!<b><d>T", "after a, L, unlike R, can be in a state that cannot do b d"),
        (
            "<a>&{!<a>T,<b>!<b>T}",
            "after a, L, unlike R, can be in a state that cannot do a and can refuse b after b",
        ),
        ("<tau*><a><tau*>!<tau>T", "after a, L can stabilise, and R cannot"),
        ("<tau*><a>!<tau*><b>T", "immediately after a, L can refuse b, and R cannot"),
        (
            "<tau*>&{<a>T,<tau*><b>T}",
            "at the start, L, unlike R, can be in a state that can do a without a silent step first"
            " and can do b",
        ),
        ("<tau*><a><tau*><tau^w>T", "after a, L can take silent steps forever, and R cannot"),
        ("T", None),
        ("<a>!<b>!<c>T", None),
        ("<tau*>&{<tau?>!<tau*><a>T,<tau*><b>T}", None),
        ("<a>" * 13 + "T", None),
    ],
)
def test_sentences(formula, words):
    assert meaning(parse_formula(formula), "L", "R") == words


@pytest.mark.parametrize("weak", [False, True])
def test_different_formulas_never_share_a_sentence(weak):
    delayed = Delay if weak else lambda body: body
    level = [TRUE]
    for _ in range(2):
        steps = [Observation(action, body) for action in "ab" for body in level]
        parts = [*map(delayed, steps), *(Negation(delayed(step)) for step in steps)]
        extras = [STABILITY, *steps[:2]] if weak else []
        pairs = [Conjunction(pair) for pair in combinations(parts + extras, 2)]
        level = [
            TRUE,
            *parts,
            *map(delayed, pairs),
            *([delayed(Negation(delayed(steps[0])))] if weak else []),
        ]
    formulas = {*level, *(delayed(Observation("a", body)) for body in level)}
    said = [words for words in map(meaning, formulas) if words]
    assert len(set(said)) == len(said) > 200
