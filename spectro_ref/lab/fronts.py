"""Asking an engine about one pair, the way that `compare` and `decide` do."""

from collections.abc import Iterable

from spectro_ref.api.engines import Engine, Method, choose_method
from spectro_ref.cases.case import Case
from spectro_ref.lab.bounds import Bounds
from spectro_ref.model import Budget, Distinction, Watch, minimal, within
from spectro_ref.pricing import Pricing


def method_for(pricing: Pricing, bounds: Bounds, engine: str | None = None) -> Method:
    """The named engine, or else the one that `compare` would choose."""
    return choose_method(engine, pricing, bounds.limits, minimize=True, conference=False)


def front(method: Method, case: Case, watch: Watch) -> list[Distinction]:
    """A checked witness for each minimal price that the engine finds."""
    engine = Engine(case.system, method, watch)
    inquiry = engine.inquiry(case.left, case.Q)
    inquiry.settle_prices()
    return [engine.certified(p, inquiry.witnesses[p], case.left, case.Q) for p in minimal(inquiry.witnesses)]


def affordable(distinctions: Iterable[Distinction], budget: Budget) -> Distinction | None:
    """The first of the witnesses that is within `budget`."""
    return next((distinction for distinction in distinctions if within(distinction.price, budget)), None)
