"""The engines behind one interface, and the check that every witness passes before anyone sees it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol, TypeAlias

from attrs import frozen

from spectro_ref import exact, fast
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
from spectro_ref.pricing import Cav2023, Lmcs2022, Pricing, Size, Weak2024

#: The engines that every spectrum has, and the one for any pricing of the strong logic.
ENGINES = ("fast", "reference")
EXACT = "exact"
CONFERENCE_NOTE = (
    "This is the conference version's game, for study. It tries only finest partitions,"
    " so it can miss cheap formulas and claim preorders that do not hold."
)

# The pricings for which the published game misses no price, and those that are known to be sound.
_GAME_COMPLETE = (Lmcs2022, Cav2023, Weak2024)
_SOUND = (*_GAME_COMPLETE, Size)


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
        name = self.pricing.name
        if self.engine == "reference" and type(self.pricing) not in _GAME_COMPLETE:
            notes.append(
                f"Under {name}, the paper's game may miss formulas, and so claim preorders that do not hold."
                " The default engine does not."
            )
        if type(self.pricing) not in _SOUND:
            notes.append(f"Under {name}, a notion means its budget. `spectro lab audit` checks the pricing.")
        return tuple(notes)


def choose_method(
    engine: str | None,
    pricing: Spectrum | Pricing | str,
    limits: Limits | None,
    minimize: bool,
    conference: bool,
) -> Method:
    """Unless another is asked for: the fast engine where it applies, and never one that may miss formulas."""
    spectrum = choose_spectrum(pricing)
    if engine not in (None, *ENGINES, EXACT):
        raise InputError(f"unknown engine {engine!r}; there are {', '.join(ENGINES)} and {EXACT}")
    obstacles = {
        "fast": {
            f"the pricing {spectrum.pricing.name}": spectrum.rules is None,
            "the raw game": not minimize,
            "the conference game": conference,
        },
        EXACT: {f"the {spectrum.name} spectrum": not spectrum.exact, "the conference game": conference},
        "reference": {},
    }
    usable = [name for name, reasons in obstacles.items() if not any(reasons.values())]
    if engine is None:
        engine = "reference" if not minimize and type(spectrum.pricing) in _GAME_COMPLETE else usable[0]
    elif engine not in usable:
        obstacle = next(what for what, applies in obstacles[engine].items() if applies)
        others = " or ".join(f"the {name} engine" for name in reversed(usable))
        raise InputError(f"{obstacle} needs {others}, not the {engine} one")
    return Method(
        engine=engine, spectrum=spectrum, limits=limits or Limits(), minimize=minimize, conference=conference
    )


#: `p` and `Q`, with budgets that are safe. Given a front of prices, so is each that affords none.
Question: TypeAlias = tuple[State, Sequence[State], Iterable[Budget], Sequence[Price] | None]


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
        self.pricing = method.pricing
        self._method = method
        self._watch = watch
        self._quotient = method.spectrum.quotient(system, watch) if method.minimize else None
        rules = method.spectrum.rules if method.engine == "fast" else None
        self._decider = rules(self._quotient, watch) if rules and self._quotient else None
        self._setting = self._exact_setting() if method.engine == EXACT else None

    @property
    def doubt(self) -> str | None:
        """Why a budget is left open although its search has ended, if that can be."""
        breach = self._setting and self._setting.rules.breach
        if not breach:
            return None
        name = self._method.pricing.name
        return f"not refuted, but formulas may have been missed: {name} is not monotone, as {breach}"

    def inquiry(self, p: State, Q: Iterable[State], *, shown: bool = True) -> Inquiry:
        """Start on one direction. Witnesses that will not be `shown` need no polish."""
        system, others = self._original, list(Q)
        if self._quotient is not None:
            system, block = self._quotient.system, self._quotient.block
            p, others = block[p], [block[q] for q in others]
        if self._decider is not None:
            return fast.Inquiry(self._decider, p, others, trimmed=shown)
        if self._setting is not None:
            return exact.Inquiry(self._setting, p, others)
        return _GameInquiry(system, p, others, self._method, self._watch)

    def certified(self, price: Price, formula: Formula, p: State, Q: Iterable[State]) -> Distinction:
        """The witness, once it is priced afresh and checked on the system as it was given."""
        pricing = self._method.pricing
        if not self._method.spectrum.admits(formula, price):
            raise InternalError(f"a witness is not a normal formula of price {format_price(price)}")
        if not ModelChecker(self._original).distinguishes(formula, p, Q):
            raise InternalError(f"the witness of price {format_price(price)} does not distinguish")
        return Distinction(price, formula, pricing.coarsest(pricing.notions(price)))

    def safety(self, questions: Iterable[Question], watch: Watch) -> tuple[Sequence[State], fast.Safety]:
        """Each state's block, and the fast engine's reasons why these questions have no formula."""
        spectrum = self._method.spectrum
        assert spectrum.rules is not None
        merged = self._quotient or spectrum.quotient(self._original, watch)
        decider = self._decider or spectrum.rules(merged, watch)
        decider.watch, block = watch, merged.block
        return block, decider.safety(
            (block[p], [block[q] for q in Q], budget)
            for p, Q, budgets, front in questions
            for budget in (budgets if front is None else fast.corners(front, decider))
        )

    def _exact_setting(self) -> exact.Setting:
        method, merged = self._method, self._quotient
        system = merged.system if merged else self._original
        rules = exact.Rules(
            method.pricing, system.actions, self._watch, proved=type(method.pricing) in _SOUND
        )
        separation = merged.separation if merged else lambda p, q: 0
        return exact.Setting(system, separation, rules, method.limits, self._watch)
