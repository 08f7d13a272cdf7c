"""The paper's pricing with one more dimension, the most conjuncts of one conjunction, and one more notion."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from spectro_ref.pricing import INF, Budget, Extension, Kind, Price, Priced


class Width(Extension):
    name = "width"
    added = ("width",)
    added_budgets: ClassVar[Mapping[str, Budget]] = {"singleton-failure": (INF, 1, 0, 0, 1, 1, 1)}

    def added_measure(self, kind: Kind, parts: Sequence[Priced]) -> Price:
        return (max([len(parts), *(part.measure[-1] for part in parts)]),)
