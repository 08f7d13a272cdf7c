"""How far the laboratory looks."""

from attrs import evolve, field, frozen

from spectro_ref.cases.enumeration import alphabet
from spectro_ref.model import InputError, Limits
from spectro_ref.pricing import Pricing

#: The least and the greatest value of each bound. Beyond these, no search would end or fit into memory.
RANGES = {
    "formula_size": (8, 18),
    "transitions": (0, 5),
    "actions": (1, 4),
    "samples": (0, 10**9),
    "shrinks": (1, 10**9),
    "states": (4, 12),
    "oracle_size": (1, 14),
}


@frozen(kw_only=True)
class Bounds:
    """What is searched. Every answer repeats the bounds that it holds for."""

    #: Every normal formula of at most this many nodes is tried, `T` included.
    formula_size: int = 13
    #: Every pair of processes with at most this many transitions between them is tried.
    transitions: int = 4
    #: How many actions those pairs and the sampled ones may use.
    actions: int = 3
    #: How many close pairs are drawn. Each is tried in both directions.
    samples: int = 300
    #: A sampled pair has this many states, or up to two fewer.
    states: int = 7
    seed: int = 0
    #: How many finds among the tailored pairs are shrunk, and again among the sampled ones.
    shrinks: int = 4
    #: Whether only processes without cycles count. They read better, but often have more transitions.
    acyclic: bool = False
    #: The engine's prices are held against every formula of at most this many nodes.
    oracle_size: int = 8
    #: What an engine may spend on one pair.
    limits: Limits = field(factory=Limits)
    #: If there are any, formulas and pairs are tried with these actions in every way, and not up to renaming.
    labels: tuple[str, ...] = ()
    #: Whether pairs have silent steps besides their actions.
    silent: bool = False

    def __attrs_post_init__(self) -> None:
        for name, (least, most) in RANGES.items():
            value = getattr(self, name)
            if not isinstance(value, int) or not least <= value <= most:
                raise InputError(f"the bound {name} must be from {least} to {most}, not {value!r}")

    def suited_to(self, *pricings: Pricing) -> "Bounds":
        """With labels if a pricing looks at actions. They multiply the formulas, which must then be small."""
        if not self.labels and not any(pricing.sees_actions for pricing in pricings):
            return self
        special = [action for pricing in pricings for action in pricing.special_actions]
        labels = self.labels or tuple(dict.fromkeys([*special, *alphabet(self.actions)]))[: self.actions]
        return evolve(self, labels=labels, actions=len(labels), formula_size=RANGES["formula_size"][0])

    @property
    def formulas(self) -> str:
        """The formulas that are searched, in words."""
        over = f" over the actions {', '.join(self.labels)}" if self.labels else ""
        return f"all normal formulas of at most {self.formula_size} nodes{over}"
