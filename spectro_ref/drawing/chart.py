"""Where the notions of a spectrum stand, in the pictures and on the page."""

from collections.abc import Collection, Mapping, Sequence
from itertools import permutations
from typing import TypeAlias

from attrs import field, frozen

from spectro_ref.pricing import NOTIONS, Pricing, is_coarser

#: A share of the width, and a row from the bottom.
Place: TypeAlias = tuple[float, int]


@frozen(eq=False)
class Chart:
    """A layout in which no two edges cross, and none runs behind a box."""

    places: Mapping[str, Place]
    #: The share of the width that a box takes.
    box: float
    #: Edges that run straight up beside other boxes, off the centres of their own.
    lanes: Mapping[tuple[str, str], float] = field(factory=dict)

    @property
    def rows(self) -> int:
        """How many rows there are."""
        return 1 + max(row for _, row in self.places.values())

    def ends(self, coarser: str, finer: str) -> tuple[Place, Place]:
        """Where an edge starts and ends."""
        (x1, y1), (x2, y2) = self.places[coarser], self.places[finer]
        lane = self.lanes.get((coarser, finer))
        return ((x1, y1), (x2, y2)) if lane is None else ((lane, y1), (lane, y2))


CHARTS = (
    Chart(
        {
            "bisimulation": (0.5, 8),
            "2-nested-simulation": (0.5, 7),
            "ready-simulation": (0.15, 6),
            "possible-future": (0.85, 6),
            "ready-trace": (0.5, 5),
            "failure-trace": (0.34, 4),
            "readiness": (0.66, 4),
            "revivals": (0.5, 3),
            "impossible-future": (0.85, 3),
            "simulation": (0.15, 2),
            "failure": (0.5, 2),
            "trace": (0.5, 1),
            "enabledness": (0.5, 0),
        },
        0.295,
    ),
    Chart(
        {
            "sr-branching-bisimulation": (0.41, 9),
            "branching-bisimulation": (0.29, 8),
            "sr-delay-bisimulation": (0.53, 8),
            "eta-bisimulation": (0.18, 7),
            "delay-bisimulation": (0.4, 7),
            "stable-bisimulation": (0.61, 7),
            "eta-simulation": (0.095, 6),
            "weak-bisimulation": (0.31, 6),
            "stable-ready-simulation": (0.89, 6),
            "2-nested-weak-simulation": (0.21, 5),
            "contrasimulation": (0.41, 5),
            "stable-ready-trace": (0.755, 5),
            "weak-ready-simulation": (0.15, 4),
            "weak-possible-future": (0.35, 4),
            "stable-failure-trace": (0.655, 4),
            "stable-readiness": (0.855, 4),
            "weak-readiness": (0.2, 3),
            "weak-impossible-future": (0.4, 3),
            "stable-impossible-future": (0.6, 3),
            "stable-revivals": (0.8, 3),
            "weak-simulation": (0.095, 2),
            "weak-failure": (0.36, 2),
            "stable-failure": (0.64, 2),
            "stable-simulation": (0.905, 2),
            "weak-trace": (0.5, 1),
            "weak-enabledness": (0.5, 0),
        },
        0.186,
        {
            ("weak-simulation", "eta-simulation"): 0.03,
            ("weak-simulation", "weak-ready-simulation"): 0.083,
            ("weak-impossible-future", "contrasimulation"): 0.467,
            ("stable-impossible-future", "stable-bisimulation"): 0.54,
            ("stable-simulation", "stable-ready-simulation"): 0.966,
        },
    ),
)


def chart_of(notions: Collection[str]) -> Chart | None:
    """The layout for exactly these notions, if there is one."""
    return next((chart for chart in CHARTS if set(chart.places) == set(notions)), None)


def covers(notions: Sequence[str], pricing: Pricing | None) -> list[tuple[str, str]]:
    """The pairs `(coarser, finer)` with nothing in between."""
    known = [notion for notion in notions if notion in (NOTIONS if pricing is None else pricing.budgets)]
    below = is_coarser if pricing is None else pricing.is_coarser
    order = dict.fromkeys((x, y) for x, y in permutations(known, 2) if below(x, y) and not below(y, x))
    return [(x, y) for x, y in order if not any((x, z) in order and (z, y) in order for z in known)]
