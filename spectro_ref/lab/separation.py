"""`separate`: a pair of processes that tells two budgets apart."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from itertools import islice

from attrs import frozen
from more_itertools import interleave_longest

from spectro_ref.api.engines import Method
from spectro_ref.cases.case import Case
from spectro_ref.lab.bounds import Bounds
from spectro_ref.lab.fronts import affordable, front, method_for
from spectro_ref.lab.pairs import tailored_pairs
from spectro_ref.lab.results import Exhibit, Finding, Gap, Separation
from spectro_ref.lab.search import Answers, Tailored, check_pairs
from spectro_ref.lab.shapes import Shapes, all_shapes
from spectro_ref.model import Budget, OutOfTime, Watch, within
from spectro_ref.model.price import budget_name
from spectro_ref.pricing import LMCS2022, Lmcs2022, Pricing, load_pricing, normalise

_TAILORED = 300


def separate(
    first: str | Sequence[float],
    second: str | Sequence[float],
    *,
    pricing: Pricing | str = LMCS2022,
    equivalence: bool = False,
    bounds: Bounds | None = None,
    jobs: int = 1,
    timeout: float | None = None,
    watch: Watch | None = None,
) -> Separation:
    """Search for a smallest pair of processes that one budget relates and the other does not, each way round.

    A budget is a notion's name or is spelled out. With `equivalence`, the budget that relates the processes
    must do so in both directions. The other arguments are those of `audit`.
    """
    pricing, bounds, watch = load_pricing(pricing), bounds or Bounds(), watch or Watch(timeout)
    a, b = (_Side(name, pricing.budget(name)) for name in map(budget_name, (first, second)))
    ways = {"forward": (a, b), "backward": (b, a)}
    possible = {way: (x, y) for way, (x, y) in ways.items() if not _includes(pricing, x.budget, y.budget)}
    shapes: Shapes = ()
    with suppress(OutOfTime):  # The search for pairs will say so.
        shapes = all_shapes(pricing, bounds.formula_size, watch) if possible else ()
    extra = [
        [s.formula for s in shapes if within(s.price, y.budget) and not within(s.price, x.budget)]
        for x, y in possible.values()
    ]
    pairs = list(islice(tailored_pairs(interleave_longest(*extra)), _TAILORED))
    tailored = Tailored(pairs, f"formulas of at most {bounds.formula_size} nodes that only one budget admits")
    probe = _GapProbe(method_for(pricing, bounds), tuple(possible.items()), equivalence)
    checks = {
        c.name: c for c in check_pairs(probe, dict.fromkeys(possible, ""), tailored, bounds, jobs, watch)
    }

    def gap(way: str) -> Gap:
        x, y = ways[way]
        if (check := checks.get(way)) is None:
            return Gap(relates=x.name, distinguishes=y.name, impossible=True)
        finding = check.findings[0] if check.findings else None
        return Gap(
            relates=x.name, distinguishes=y.name, finding=finding, bound=check.bound, stopped=check.reason
        )

    return Separation(
        pricing=pricing.name,
        budgets=(a.budget, b.budget),
        equivalence=equivalence,
        gaps=(gap("forward"), gap("backward")),
    )


@frozen
class _Side:
    name: str
    budget: Budget


@frozen
class _GapProbe:
    method: Method
    ways: tuple[tuple[str, tuple[_Side, _Side]], ...]
    equivalence: bool

    def __call__(self, case: Case, names: Collection[str], watch: Watch) -> Answers:
        found, answers = front(self.method, case, watch), {}
        for way, (x, y) in self.ways:
            witness = affordable(found, y.budget)
            if way not in names or witness is None or affordable(found, x.budget):
                continue
            if self.equivalence and affordable(front(self.method, case.swapped(), watch), x.budget):
                continue
            relation = "the processes are equivalent" if self.equivalence else "left is below right"
            exhibit = Exhibit.of("witness", witness.formula, self.method.pricing)
            answers[way] = Finding(f"{relation} under {x.name}, but not under {y.name}", (exhibit,))
        return answers


def _includes(pricing: Pricing, larger: Budget, smaller: Budget) -> bool:
    """By the numbers, not by the names: under a user's pricing, a name may promise what is not so."""
    if type(pricing) is Lmcs2022:
        return within(normalise(smaller), normalise(larger))
    return within(smaller, larger)
