"""The paper's pricing, with the size of a formula as a seventh dimension.

It is the built-in pricing `size`, with its rules written out. The paper's game is incomplete for it.
"""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from spectro_ref.pricing import INF, LMCS2022, Budget, Price, Priced, Pricing


def without_size(priced: Priced) -> Priced:
    return Priced(priced.kind, priced.measure[:-1])


class WithSize(Pricing):
    name = "with-size"
    dimensions = (*LMCS2022.dimensions, "size")
    budgets: ClassVar[Mapping[str, Budget]] = {n: (*budget, INF) for n, budget in LMCS2022.budgets.items()}

    def observation(self, body: Priced) -> Price:
        return (*LMCS2022.observation(without_size(body)), 1 + body.measure[-1])

    def negation(self, body: Priced) -> Price:
        return (*LMCS2022.negation(without_size(body)), 1 + body.measure[-1])

    def conjunction(self, parts: Sequence[Priced]) -> Price:
        node = 0 if len(parts) == 1 else 1  # The conjunction around a bare negation is never written.
        size = node + sum(part.measure[-1] for part in parts)
        return (*LMCS2022.conjunction([without_size(part) for part in parts]), size)
