"""Both engines behind one interface, and the check that every witness passes before anyone sees it."""

from collections.abc import Iterable, Mapping
from typing import Protocol

from attrs import frozen

from spectro_ref import fast
from spectro_ref.api.spectra import Spectrum, choose_spectrum
from spectro_ref.model import (
    Budget,
    Distinction,
    Formula,
    InputError,
    InternalError,
    Limits,
    ModelChecker,
    Price,
    State,
    TransitionSystem,
    Watch,
    format_price,
    within,
)
from spectro_ref.pricing import Lmcs2022, Pricing, Weak2024
from spectro_ref.pricing.cav2023 import Cav2023

ENGINES = ("fast", "reference")
CONFERENCE_NOTE = (
    "This is the conference version's game, for study. It tries only finest partitions,"
    " so it can miss cheap formulas and claim preorders that do not hold."
)


@frozen(kw_only=True)
class Method:
    """How a question is to be answered."""

    engine: str
    spectrum: Spectrum
    limits: Limits
    minimize: bool
    conference: bool

    @property
    def pricing(self) -> Pricing:
        """That of the spectrum."""
        return self.spectrum.pricing

    @property
    def name(self) -> str:
        """The engine as results report it."""
        return "conference" if self.conference else self.engine

    @property
    def notes(self) -> tuple[str, ...]:
        """What the reader of a result must know about the method."""
        notes = [CONFERENCE_NOTE] if self.conference else []
        if type(self.pricing) not in (Lmcs2022, Cav2023, Weak2024):
            notes.append(
                f"Under {self.pricing.name}, the game may miss formulas and a budget may differ from the"
                " notion that it is named after. `spectro lab audit` checks a pricing for both."
            )
        return tuple(notes)


def choose_method(
    engine: str | None,
    pricing: Spectrum | Pricing | str,
    limits: Limits | None,
    minimize: bool,
    conference: bool,
) -> Method:
    """The fast engine where it applies, unless another is asked for."""
    spectrum = choose_spectrum(pricing)
    if engine not in (None, *ENGINES):
        raise InputError(f"unknown engine {engine!r}; there are {' and '.join(ENGINES)}")
    obstacles = {
        f"the pricing {spectrum.pricing.name}": spectrum.rules is None,
        "the raw game": not minimize,
        "the conference game": conference,
    }
    obstacle = next((what for what, applies in obstacles.items() if applies), None)
    if engine == "fast" and obstacle:
        raise InputError(f"{obstacle} needs the reference engine, not the fast one")
    engine = engine or ("reference" if obstacle else "fast")
    return Method(
        engine=engine, spectrum=spectrum, limits=limits or Limits(), minimize=minimize, conference=conference
    )


class Inquiry(Protocol):
    """What an engine has found out about one direction so far."""

    @property
    def witnesses(self) -> Mapping[Price, Formula]:
        """Distinguishing formulas by price."""

    @property
    def settled(self) -> bool:
        """Whether every minimal price has its witness."""

    def excluded(self, budget: Budget) -> bool:
        """Whether it is known that no formula within `budget` distinguishes."""

    def ask(self, budget: Budget) -> Price | None:
        """Decide one budget: the price of a witness within it, if there is one."""

    def settle_easy_notions(self) -> None:
        """Decide the named notions that take little work, for the sake of a result that gets cut short."""

    def settle_notions(self) -> None:
        """Decide all named notions."""

    def settle_prices(self) -> None:
        """Find a witness for every minimal price."""


class _GameInquiry:
    """The reference engine answers everything at once, or nothing."""

    def __init__(
        self, system: TransitionSystem, p: State, Q: list[State], method: Method, watch: Watch
    ) -> None:
        self.witnesses: dict[Price, Formula] = {}
        self.settled = False
        self._position = (system, p, Q)
        self._method = method
        self._watch = watch

    def excluded(self, budget: Budget) -> bool:
        return self.settled and self.ask(budget) is None

    def ask(self, budget: Budget) -> Price | None:
        self.settle_prices()
        return min((price for price in self.witnesses if within(price, budget)), default=None)

    def settle_easy_notions(self) -> None:
        pass

    def settle_notions(self) -> None:
        self.settle_prices()

    def settle_prices(self) -> None:
        if not self.settled:
            method = self._method
            solved = method.spectrum.game(
                *self._position,
                method.pricing,
                conference=method.conference,
                limits=method.limits,
                watch=self._watch,
            )
            self.witnesses, self.settled = dict(solved.cheapest), True


class Engine:
    """One method at work on one system."""

    def __init__(self, system: TransitionSystem, method: Method, watch: Watch) -> None:
        self._original = system
        self._method = method
        self._watch = watch
        self._quotient = method.spectrum.quotient(system, watch) if method.minimize else None
        rules = method.spectrum.rules if method.engine == "fast" else None
        self._decider = rules(self._quotient, watch) if rules and self._quotient else None

    def inquiry(self, p: State, Q: Iterable[State], *, shown: bool = True) -> Inquiry:
        """Start on one direction. Witnesses that will not be `shown` need no polish."""
        system, others = self._original, list(Q)
        if self._quotient is not None:
            system, block = self._quotient.system, self._quotient.block
            p, others = block[p], [block[q] for q in others]
        if self._decider is not None:
            return fast.Inquiry(self._decider, p, others, trimmed=shown)
        return _GameInquiry(system, p, others, self._method, self._watch)

    def certified(self, price: Price, formula: Formula, p: State, Q: Iterable[State]) -> Distinction:
        """The witness, once it is priced afresh and checked on the system as it was given."""
        pricing = self._method.pricing
        if not self._method.spectrum.admits(formula, price):
            raise InternalError(f"a witness is not a normal formula of price {format_price(price)}")
        if not ModelChecker(self._original).distinguishes(formula, p, Q):
            raise InternalError(f"the witness of price {format_price(price)} does not distinguish")
        return Distinction(price, formula, pricing.coarsest(pricing.notions(price)))
