"""The notions that an implementation may declare, and the spectrum that each is judged in."""

from collections.abc import Iterable

from attrs import frozen

from spectro_ref.formats.options import require_choice
from spectro_ref.pricing import LMCS2022, Pricing


@frozen
class Spectrum:
    """Notions that are decided together."""

    name: str
    pricing: Pricing
    notions: tuple[str, ...]
    further: tuple[str, ...] = ()


STRONG = Spectrum("strong", LMCS2022, tuple(LMCS2022.budgets))
SPECTRA = (STRONG,)


def notions_of(spectrum: Spectrum, among: Iterable[str] | None = None) -> tuple[str, ...]:
    """The notions of a spectrum, with and without a budget."""
    own = (*spectrum.notions, *spectrum.further)
    return own if among is None else tuple(notion for notion in among if notion in own)


ALL_NOTIONS = tuple(notion for spectrum in SPECTRA for notion in notions_of(spectrum))
#: Their names stand for the equivalence, although each has a preorder that is not symmetric.
BISIMILARITIES = tuple(notion for notion in ALL_NOTIONS if notion.endswith("-bisimulation"))


def known_notions(notions: Iterable[str]) -> tuple[str, ...]:
    """The notions in the order of the spectra. An unknown one is an `InputError`."""
    given = [notions] if isinstance(notions, str) else list(notions)
    for notion in given:
        require_choice("notion", notion, ALL_NOTIONS)
    return tuple(notion for notion in ALL_NOTIONS if notion in given)


def spectra_of(notions: Iterable[str]) -> tuple[Spectrum, ...]:
    """The spectra that have some of the notions."""
    given = tuple(notions)
    return tuple(spectrum for spectrum in SPECTRA if notions_of(spectrum, given))


def has_silent_steps(spectrum: Spectrum) -> bool:
    """Whether `tau` is silent to the spectrum's notions."""
    return spectrum != STRONG
