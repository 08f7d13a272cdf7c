"""The equivalence classes of all states, without comparing all pairs. See proofs_notes/classes.md."""

from collections.abc import Iterator, Sequence

from spectro_ref.fast.classes.blocks import numbered
from spectro_ref.fast.classes.splitter import classes_under
from spectro_ref.fast.minimise import Quotient
from spectro_ref.fast.strong.decider import Decider
from spectro_ref.model import Watch

__all__ = ["classes_under", "equivalence_classes", "numbered"]


def equivalence_classes(quotient: Quotient, watch: Watch) -> Iterator[tuple[str, Sequence[int]]]:
    """Each strong notion as it gets settled, with a class number for each state of the quotient."""
    decider = Decider(quotient, watch)
    return classes_under(decider, decider.pricing.budgets)
