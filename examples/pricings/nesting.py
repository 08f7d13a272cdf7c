"""A pricing for the simulations alone: how deep a formula looks, and how often it changes sides."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from spectro_ref.pricing import INF, Budget, Price, Priced, Pricing, join


class Nesting(Pricing):
    name = "nesting"
    dimensions = ("observations", "negations")
    budgets: ClassVar[Mapping[str, Budget]] = {
        "simulation": (INF, 0),
        "2-nested-simulation": (INF, 1),
        "2-step-bisimulation": (2, INF),
        "bisimulation": (INF, INF),
    }

    def observation(self, body: Priced) -> Price:
        observations, negations = body.measure
        return (observations + 1, negations)

    def negation(self, body: Priced) -> Price:
        observations, negations = body.measure
        return (observations, negations + 1)

    def conjunction(self, parts: Sequence[Priced]) -> Price:
        return join((0, 0), *(part.measure for part in parts))
