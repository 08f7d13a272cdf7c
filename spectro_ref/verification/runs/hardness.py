"""How hard the pairs of a sweep are, by the oracles alone."""

from contextlib import suppress

from oracles import OracleLimitError
from spectro_ref.cases.case import Case
from spectro_ref.cases.close import is_cyclic
from spectro_ref.model import LimitError
from spectro_ref.pricing import HIERARCHY
from spectro_ref.pricing.lmcs2022 import DEEP_BRANCHES, NEGATIONS, POSITIVE_BRANCHES
from spectro_ref.verification.answers.of_oracles import Judges

#: For each edge of the hierarchy, the trait of a pair for which only the coarser preorder holds.
EDGE_TRAITS = {edge: f"{edge[0]} but not {edge[1]}" for edge in HIERARCHY}

_PRICE_TRAITS = {
    "2 or more positive branches": (POSITIVE_BRANCHES, 2),
    "3 or more positive branches": (POSITIVE_BRANCHES, 3),
    "2 or more deep branches": (DEEP_BRANCHES, 2),
    "2 or more nested negations": (NEGATIONS, 2),
}

TRAITS = ("cyclic", "bisimilar", "several minimal prices", *_PRICE_TRAITS, *EDGE_TRAITS.values())


def traits(case: Case, judges: Judges) -> set[str]:
    """The `TRAITS` that the pair shows in at least one direction, as far as the oracles can tell."""
    found = {"cyclic"} if is_cyclic(case.compact().system) else set()
    for p, q in ((case.left, case.right), (case.right, case.left)):
        with suppress(LimitError, OracleLimitError):
            holds = judges.verdicts(p, [q])
            found |= {"bisimilar"} if holds["bisimulation"] else set()
            found |= {
                trait for (coarser, finer), trait in EDGE_TRAITS.items() if holds[coarser] > holds[finer]
            }
            front = judges.front(p, [q])
            found |= {"several minimal prices"} if len(front) > 1 else set()
            found |= {
                t for t, (i, least) in _PRICE_TRAITS.items() if any(price[i] >= least for price in front)
            }
    return found
