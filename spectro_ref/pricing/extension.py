"""A pricing that adds dimensions and notions to another one."""

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import ClassVar

from spectro_ref.model import INF, Budget, InputError, Kind, Price
from spectro_ref.pricing.interface import Priced, Pricing, takes_action
from spectro_ref.pricing.lmcs2022 import LMCS2022


class Extension(Pricing):
    """The dimensions of `base`, then the `added` ones, which the notions of `base` leave unbounded."""

    base: ClassVar[Pricing] = LMCS2022
    added: ClassVar[tuple[str, ...]] = ()
    #: Further notions, with an entry for every dimension.
    added_budgets: ClassVar[Mapping[str, Budget]] = MappingProxyType({})

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if not isinstance(cls.base, Pricing):
            raise TypeError(f"base must be an instance of Pricing, such as LMCS2022, not {cls.base!r}")
        if not isinstance(cls.added, tuple | list):
            raise TypeError(f"added must be a tuple of names, not {cls.added!r}")
        if declared := [name for name in ("dimensions", "helpers", "budgets") if name in vars(cls)]:
            raise TypeError(f"an Extension declares added and added_budgets, and derives {declared[0]}")
        cls.dimensions = (*cls.base.dimensions, *cls.added)
        cls.helpers = cls.base.helpers
        cls.hierarchy = (*cls.base.hierarchy, *cls.hierarchy)
        cls.special_actions = cls.special_actions or cls.base.special_actions
        inherited = {notion: cls._unbounded(budget) for notion, budget in cls.base.budgets.items()}
        cls.budgets = MappingProxyType({**inherited, **cls.added_budgets})

    @abstractmethod
    def added_measure(self, kind: Kind, parts: Sequence[Priced]) -> Price:
        """The added dimensions of a formula as it is written: a bare negation is in no conjunction.

        It may take a further parameter `action`, which is empty unless the formula is an observation.
        """

    @cached_property
    def sees_actions(self) -> bool:
        """Whether the added rule or the base looks at actions."""
        return self._added_sees_actions or self.base.sees_actions

    def observation(self, body: Priced, action: str = "") -> Price:
        return self._measure(Kind.OBSERVATION, [body], action)

    def negation(self, body: Priced) -> Price:
        return self._measure(Kind.NEGATION, [body])

    def conjunction(self, parts: Sequence[Priced]) -> Price:
        return self._measure(Kind.CONJUNCTION, parts)

    def standalone(self, priced: Priced) -> Price:
        """Only the base counts an implicit conjunction."""
        start = len(self.base.dimensions)
        added = priced.measure[start : len(self.dimensions)]
        return self._merged(self.base.standalone(self._of_base(priced)), added)

    def budget(self, notion: str) -> Budget:
        """Also knows the names that the base knows beyond its table."""
        try:
            return super().budget(notion)
        except InputError as unknown:
            try:
                if "," not in notion:
                    return self._unbounded(self.base.budget(notion))
            except InputError:
                pass
            raise unknown from None

    @cached_property
    def _added_sees_actions(self) -> bool:
        return takes_action(self.added_measure)

    @classmethod
    def _unbounded(cls, budget: Budget) -> Budget:
        return (*budget, *[INF] * len(cls.added))

    def _measure(self, kind: Kind, parts: Sequence[Priced], action: str = "") -> Price:
        rule: Callable[..., Price] = self.added_measure
        added = rule(kind, parts, action=action) if self._added_sees_actions else rule(kind, parts)
        if not isinstance(added, tuple | list) or len(added) != len(self.added):
            raise TypeError(f"added_measure() must return a tuple as long as {self.added}, not {added!r}")
        return self._merged(self.base.compose(kind, list(map(self._of_base, parts)), action).measure, added)

    def _of_base(self, priced: Priced) -> Priced:
        measure = priced.measure
        return Priced(priced.kind, measure[: len(self.base.dimensions)] + measure[len(self.dimensions) :])

    def _merged(self, of_base: Price, added: Price) -> Price:
        start = len(self.base.dimensions)
        return (*of_base[:start], *added, *of_base[start:])
