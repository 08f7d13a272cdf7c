"""The paper's pricing with one more dimension, the most conjuncts of one conjunction, and one more notion."""

from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar

from spectro_ref.pricing import (
    INF,
    TRUE,
    Budget,
    Extension,
    Formula,
    Kind,
    Negation,
    Observation,
    Price,
    Priced,
)


def is_singleton_failure(formula: Formula) -> bool:
    """A trace, after which one action may be refused."""
    while isinstance(formula, Observation):
        formula = formula.body
    return formula == TRUE or (isinstance(formula, Negation) and formula.body.children == (TRUE,))


class Width(Extension):
    name = "width"
    added = ("width",)
    added_budgets: ClassVar[Mapping[str, Budget]] = {"singleton-failure": (INF, 1, 0, 0, 1, 1, 1)}
    hierarchy = (("trace", "singleton-failure"),)
    grammars: ClassVar[Mapping[str, Callable[[Formula], bool]]] = {"singleton-failure": is_singleton_failure}

    def added_measure(self, kind: Kind, parts: Sequence[Priced]) -> Price:
        return (max([len(parts), *(part.measure[-1] for part in parts)]),)
