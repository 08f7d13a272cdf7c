"""Fixed cases that every check must pass, and on which every planted fault must fail."""

from functools import cache

from spectro_ref.cases.close import seeded
from spectro_ref.model import TransitionSystem
from spectro_ref.verification import SetCase, close_pair, close_set, wide_set
from tests.terms import GAME_LEFT, GAME_RIGHT, P1, P2, P3, P4
from tests.theorems.support import pair

#: The paper's pairs, the errata's, and pairs of kinds that the generators rarely hit.
PAIRS = (
    ("X = b.X + b", "b.b"),
    (GAME_LEFT, GAME_RIGHT),
    (P1, P2),
    (P3, P4),
    ("a.a.a", "a.(a + a.a) + a.a"),
    ("X = a + b.Y, Y = a.a.a.Y + b", "X = a.Y + b.Z, Y = a.a.a.Y + b, Z = a.Z"),
    # Impossible futures and failure traces hold, and simulation fails.
    ("a.b.(c + d)", "a.(b.c + b.d)"),
    # The search for one budget ends while claims are open that a later budget needs.
    ("X = a.X + b.X", "X = a.X + b + b.a"),
    # A conjunct is built for one state and then kept for another, which needs only a part of it.
    (
        "a.(x.(b + c) + y.(b + c))",
        "a.(x.b + x.c + y.b + y.c) + a.(x.c + y.(b + c)) + a.(x.(b + c) + y.b + y.c)",
    ),
)

SETS = (
    # One state meets sets that contain each other.
    SetCase(
        TransitionSystem.of(
            [(0, "a", 2), (0, "b", 1), (1, "a", 3), (1, "b", 2), (2, "a", 1), (3, "a", 0), (3, "b", 1)]
        ),
        0,
        (1, 2, 3),
    ),
)

KNOWN = (*(pair(left, right) for left, right in PAIRS), *SETS)

_D, _E = "D = tau.D", "E = tau.E + tau"
#: These separate every edge of the weak hierarchy. Quick ones and those that catch many faults come first.
WEAK_PAIRS = (
    ("a", "0"),
    ("a", "a + b + tau"),
    ("0", _D),
    ("a + tau", "a.b + tau + tau.a"),
    ("a", "a + a.b + tau"),
    ("a.(b + c)", "a.b + a.c"),
    ("a", "a + a.b"),
    ("a", "a + tau"),
    ("a + b", "a + tau.b"),
    ("a + b", "tau.a + tau.b"),
    ("a + tau", "tau + tau.a"),
    ("a + a.(b + tau)", "a.(b + tau)"),
    ("a + tau + tau.(b + tau)", "a + tau.(b + tau)"),
    ("0", f"X = tau + tau.D, {_D}"),
    ("X = c.X + tau.b.X", "X = b.X + c.X"),
    ("a.(b + c)", "a.c + a.(b + c.d)"),
    ("a.b", "a"),
    ("a", "a + c + tau.a.b"),
    ("a + tau + tau.a", "tau + tau.a"),
    ("a", "a + tau.a.b"),
    ("a.b.(c + tau)", "a.b + a.b.c"),
    (f"X = a.D, {_D}", "a"),
    (f"X = a + a.D + tau.a, {_D}", f"X = a.D + tau.a, {_D}"),
    ("a + b + tau.b", "a + tau.b"),
    # These separate the notions without a budget from their neighbours.
    ("a.(tau + tau.b)", "a + a.b"),
    ("F = tau.F + a", "tau.a"),
    (f"X = a.E, {_E}", f"X = a + a.E, {_E}"),
    # The budget of stable ready traces sees more than they do.
    ("a + b", f"X = tau.(a + b.D) + tau.(a.D + b), {_D}"),
    # Three states that lead to no other, one of them divergent.
    ("d.(a + b + c)", "X = d.(a + b) + d.(a + c) + d.Y, Y = tau.Y + b + c"),
)
WEAK_KNOWN = tuple(pair(left, right) for left, right in WEAK_PAIRS)


@cache
def weak_corpus():
    makers = (close_pair, close_set)
    return (
        *WEAK_KNOWN,
        *(make(seeded(0, i), states=(4, 6), silent=True) for i in range(10) for make in makers),
    )


@cache
def corpus():
    drawn = [make(seeded(0, index)) for index in range(30) for make in (close_pair, wide_set, close_set)]
    return (*KNOWN, *drawn)
