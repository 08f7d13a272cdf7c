"""Generators and shorthands for the tests of reading and writing."""

from pathlib import Path

from hypothesis import strategies as st

from oracles import bisimilarity
from spectro_ref.formats import ReadOptions, normal_label, read_bytes
from spectro_ref.model import (
    TRUE,
    Kind,
    Negation,
    Observation,
    TransitionSystem,
    build,
    conjunction,
    disjoint_union,
)

EXAMPLES = Path(__file__).parents[2] / "examples"

AWKWARD = [
    *["a", "b", "tau", "i", "a!", "a!!", "tau!", "!", "'a", "(a!)", "0", "17", "²", "1 1/4 2"],
    *[
        "hide",
        "X",
        "S0",
        "T",
        "true",
        "tt",
        "where",
        "aut",
        "x.aut:1",
        "A:",
        "a_b",
        "r(1, 2)",
        "f(",
        "a|b",
        "|",
    ],
    *["", " ", " a ", "log in", "G !TRUE", 'say "hi"', '"', '""', '"a"', "a,b", "a,", "a;b", "a\tb"],
    *["\\", "a\\", "\\n", "\\rangle", "a.b", "a/b", "a=b", "*", "-", "%", "$1", "<a>", "]", "{", "&amp;"],
    *["ε", "ϵ", "Δ", "(τ)", "tau*", "tau?", "tau^w", "tau + false*", "F", "nu", "a+b", "=1+1", "a)", "a|"],
    *["café", "行动", "😀", "\u2028", "\x04"],
]

labels = st.sampled_from(AWKWARD) | st.text(
    st.characters(codec="utf-8", exclude_characters="\n\r\0"), max_size=5
).map(normal_label)


@st.composite
def systems(draw, labels=labels):
    """Small systems with an initial state."""
    state = st.integers(0, (states := draw(st.integers(1, 5))) - 1)
    return TransitionSystem(
        states, draw(st.lists(st.tuples(state, labels, state), max_size=8)), (), draw(state)
    )


def formulas(labels, silent=(Kind.DELAY, Kind.SOFT_STEP, Kind.DIVERGENCE)):
    """Formulas of any shape, normal or not."""
    return st.recursive(
        st.just(TRUE),
        lambda inner: (
            st.builds(Observation, labels, inner)
            | st.builds(Negation, inner)
            | st.builds(build, st.sampled_from(silent or [Kind.NEGATION]), st.just(""), st.tuples(inner))
            | st.builds(conjunction, st.lists(st.builds(Observation, labels, inner) | inner, max_size=3))
        ),
        max_leaves=8,
    )


def read(name, content, **options):
    """The document in a file of this name and content."""
    return read_bytes(content.encode() if isinstance(content, str) else content, name, ReadOptions(**options))


def bisimilar(left, right):
    """What the independent oracle says about two processes."""
    system, (p, q) = disjoint_union([left, right])
    return (p, q) in bisimilarity(system.transitions, range(system.states))
