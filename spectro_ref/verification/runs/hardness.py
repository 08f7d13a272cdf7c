"""How hard the pairs of a sweep are, by the oracles alone."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache

from oracles import OracleLimitError
from spectro_ref.api import STRONG, Spectrum
from spectro_ref.cases.case import Case
from spectro_ref.cases.close import is_cyclic
from spectro_ref.model import LimitError
from spectro_ref.verification.answers.of_oracles import Judges
from spectro_ref.verification.standards import standard_of


@cache
def edge_traits(spectrum: Spectrum) -> Mapping[tuple[str, str], str]:
    """For each edge of the hierarchy, the trait of a pair for which only the coarser preorder holds."""
    pricing, notions = spectrum.pricing, spectrum.notions
    return {
        (coarser, finer): f"{coarser} but not {finer}"
        for finer in notions
        for coarser in pricing.finest(n for n in notions if n != finer and pricing.is_coarser(n, finer))
    }


def all_traits(spectrum: Spectrum = STRONG) -> tuple[str, ...]:
    """What a sweep counts."""
    hard = standard_of(spectrum).hard_prices
    return ("cyclic", "bisimilar", "several minimal prices", *hard, *edge_traits(spectrum).values())


TRAITS = all_traits()


def traits(case: Case, judges: Judges) -> set[str]:
    """The traits that the pair shows in at least one direction, as far as the oracles can tell."""
    found = {"cyclic"} if is_cyclic(case.compact().system) else set()
    edges, hard = edge_traits(judges.spectrum), judges.standard.hard_prices
    for p, q in ((case.left, case.right), (case.right, case.left)):
        with suppress(LimitError, OracleLimitError):
            holds = judges.verdicts(p, [q])
            found |= {"bisimilar"} if holds[judges.standard.finest] else set()
            found |= {trait for (coarser, finer), trait in edges.items() if holds[coarser] > holds[finer]}
            front = judges.front(p, [q])
            found |= {"several minimal prices"} if len(front) > 1 else set()
            found |= {t for t, (i, least) in hard.items() if any(price[i] >= least for price in front)}
    return found
