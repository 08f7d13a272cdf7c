"""Printing comparisons and decisions for a person."""

from collections.abc import Sequence

from spectro_ref.api.report import describe
from spectro_ref.cli.output import complain, say, say_notes
from spectro_ref.formats.labels import TWINS_NOTE
from spectro_ref.model import Comparison, Decision, InputError, LimitError


def say_results(results: Sequence[Comparison | Decision], syntax: str, *, all_prices: bool = False) -> None:
    """Print results with their notes. A formula that `syntax` cannot express costs none of the verdicts."""
    if syntax == "mcrl2" and any(note.startswith(TWINS_NOTE) for result in results for note in result.notes):
        syntax = "ascii"
    try:
        _say(results, syntax, all_prices)
    except (InputError, LimitError) as error:
        _say(results, "ascii", all_prices)
        if all(result.stopped is None for result in results):
            raise
        complain(str(error))


def _say(results: Sequence[Comparison | Decision], syntax: str, all_prices: bool) -> None:
    say(f"\n\n{'─' * 40}\n".join([describe(result, syntax, all_prices=all_prices) for result in results]))
    say_notes(note for result in results for note in result.notes)
