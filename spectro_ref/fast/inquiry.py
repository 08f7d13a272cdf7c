"""All that the fast engine finds out about one position `(p, Q)`."""

from collections.abc import Iterable
from contextlib import suppress

from spectro_ref.fast.decider import Postponed, Rules
from spectro_ref.fast.front import search_front
from spectro_ref.fast.trimming import trim
from spectro_ref.model import INF, Budget, Formula, Price, State, format_price, within


class Inquiry:
    """Collects answers about states of the decider's quotient. They stay valid if a limit stops the work."""

    def __init__(self, decider: Rules, p: State, Q: Iterable[State], *, trimmed: bool = True) -> None:
        #: Formulas that are true of `p` and false throughout `Q`, by price.
        self.witnesses: dict[Price, Formula] = {}
        #: Whether every minimal price is among them.
        self.settled = False
        self._hopeless: list[Budget] = []
        self._decider = decider
        self._budgets = decider.pricing.budgets
        self._p = p
        self._Q = frozenset(Q)
        self._trimmed = trimmed

    def excluded(self, budget: Budget) -> bool:
        """Whether it is already known that no formula within `budget` distinguishes."""
        normal = self._decider.normalise(budget)
        return any(within(normal, hopeless) for hopeless in self._hopeless)

    def ask(self, budget: Budget, *, patient: bool = True) -> Price | None:
        """The price of some distinguishing formula within `budget`, if there is one."""
        known = min((price for price in self.witnesses if within(price, budget)), default=None)
        if known is not None or self.excluded(budget):
            return known
        decider = self._decider
        decider.watch.report(f"budget {format_price(budget)}")
        witness = decider.attack(self._p, self._Q, budget, patient=patient)
        if witness is None:
            self._hopeless.append(self._decider.normalise(budget))
            return None
        formula, price = witness.formula, witness.price
        if self._trimmed:
            formula = trim(formula, decider.quotient.system, self._p, self._Q, decider.watch, decider.pricing)
            price = price if formula is witness.formula else decider.pricing.price(formula)
        self.witnesses[price] = formula
        return price

    def glance(self) -> None:
        """Decide the coarsest notion, which takes no search."""
        self.ask(next(iter(self._budgets.values())))

    def settle_easy_notions(self) -> None:
        """Decide the named notions that take polynomial time, and try the others briefly."""
        for notion in self._decider.polynomial:
            self.ask(self._budgets[notion])
        for notion in self._budgets:
            with suppress(Postponed):
                self.ask(self._budgets[notion], patient=False)

    def settle_notions(self) -> None:
        """Decide all named notions."""
        for notion in (*self._decider.preliminary, *reversed(tuple(self._budgets))):
            self.ask(self._budgets[notion])

    def settle_prices(self) -> None:
        """Find a witness for every minimal price."""
        if self._p in self._Q:
            self.ask((INF,) * len(self._decider.lowering))
        else:
            search_front(self.ask, self._decider, self._decider.least_depth(self._p, self._Q))
        self.settled = True
