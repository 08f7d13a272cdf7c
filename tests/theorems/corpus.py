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
    # Possible futures hold and simulation fails, which takes more states than the drawn pairs have.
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


@cache
def corpus():
    drawn = [make(seeded(0, index)) for index in range(30) for make in (close_pair, wide_set, close_set)]
    return (*KNOWN, *drawn)
