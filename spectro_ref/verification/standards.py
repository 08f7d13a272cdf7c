"""What each spectrum is held to: the oracles' own reading of its logic, its prices and its notions."""

from collections.abc import Callable, Mapping

from attrs import frozen

import oracles
from spectro_ref.api import STRONG, WEAK, Spectrum
from spectro_ref.model import InputError
from spectro_ref.pricing import lmcs2022, weak2024


@frozen(kw_only=True)
class Standard:
    """The oracles' side of a `Spectrum`."""

    notions: tuple[str, ...]
    #: The classical notion that relates the states which no formula tells apart.
    finest: str
    #: Members of infinite families of notions.
    families: tuple[str, ...]
    in_logic: Callable[[oracles.Formula], bool]
    price: Callable[[oracles.Formula], oracles.Vector]
    #: The named notions that a formula belongs to.
    languages: Callable[[oracles.Formula], tuple[str, ...]]
    #: What makes a minimal price hard to find: at least so much in some dimension.
    hard_prices: Mapping[str, tuple[int, int]]
    #: By default, the reference engine sees one system in so many of a sweep.
    reference_every: int


def _weak_languages(formula: oracles.Formula) -> tuple[str, ...]:
    """The weak notions have no grammars of their own: a language is what a budget affords."""
    price = oracles.weak_price(formula)
    return tuple(n for n in oracles.WEAK_NOTIONS if oracles.within(price, oracles.budget_of(n)))


_STANDARDS = {
    STRONG.pricing.name: Standard(
        notions=oracles.NOTIONS,
        finest="bisimulation",
        families=("3-nested-simulation", "1-step-bisimulation", "2-step-bisimulation", "3-step-bisimulation"),
        in_logic=oracles.is_normal,
        price=oracles.price,
        languages=oracles.languages,
        hard_prices={
            "2 or more positive branches": (lmcs2022.POSITIVE_BRANCHES, 2),
            "3 or more positive branches": (lmcs2022.POSITIVE_BRANCHES, 3),
            "2 or more deep branches": (lmcs2022.DEEP_BRANCHES, 2),
            "2 or more nested negations": (lmcs2022.NEGATIONS, 2),
        },
        reference_every=1,
    ),
    WEAK.pricing.name: Standard(
        notions=oracles.WEAK_NOTIONS,
        finest="sr-branching-bisimulation",
        families=(),
        in_logic=oracles.in_weak_fragment,
        price=oracles.weak_price,
        languages=_weak_languages,
        hard_prices={
            "a branching conjunction": (weak2024.BRANCHING, 1),
            "an immediate conjunction": (weak2024.IMMEDIATE, 1),
            "2 or more nested stable conjunctions": (weak2024.STABLE, 2),
            "a secondary depth": (weak2024.SECONDARY, 1),
            "2 or more nested negations": (weak2024.NEGATIONS, 2),
        },
        # Its game has a move for every subset of a set of states.
        reference_every=25,
    ),
}


def standard_of(spectrum: Spectrum) -> Standard:
    """The standard of a built-in spectrum."""
    if spectrum.pricing.name not in _STANDARDS:
        raise InputError(
            f"the oracles do not know {spectrum.pricing.name}; `spectro lab audit` checks a pricing"
        )
    return _STANDARDS[spectrum.pricing.name]
