"""The paper's pricing with the size of a formula as a seventh dimension."""

from collections.abc import Sequence

from spectro_ref.model import Kind, Price
from spectro_ref.pricing.extension import Extension
from spectro_ref.pricing.interface import Priced


class Size(Extension):
    """Size is the number of nodes in the syntax tree, `T` included."""

    name = "size"
    added = ("size",)

    def added_measure(self, kind: Kind, parts: Sequence[Priced]) -> Price:
        return (1 + sum(part.measure[-1] for part in parts),)


SIZE = Size()
