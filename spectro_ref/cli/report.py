"""Comparisons and decisions as text for a person."""

from collections.abc import Iterator, Sequence

from spectro_ref.cli.output import complain, say, say_notes
from spectro_ref.formats import format_formula
from spectro_ref.formats.labels import TWINS_NOTE
from spectro_ref.formats.source import shorten
from spectro_ref.model import (
    Comparison,
    Decision,
    Direction,
    Distinction,
    InputError,
    LimitError,
    format_price,
)

# People lose track of repeated subformulas long before programs do.
_READABLE = 200
_WIDEST_TITLE = 100


def say_results(results: Sequence[Comparison | Decision], syntax: str) -> None:
    """Print results with their notes. A formula that `syntax` cannot express costs none of the verdicts."""
    if syntax == "mcrl2" and any(note.startswith(TWINS_NOTE) for result in results for note in result.notes):
        syntax = "ascii"
    try:
        _say(results, syntax)
    except (InputError, LimitError) as error:
        _say(results, "ascii")
        if all(result.stopped is None for result in results):
            raise
        complain(str(error))


def _say(results: Sequence[Comparison | Decision], syntax: str) -> None:
    say(f"\n\n{'─' * 40}\n".join([describe(result, syntax) for result in results]))
    say_notes(note for result in results for note in result.notes)


def describe(result: Comparison | Decision, syntax: str) -> str:
    """The result without its notes."""
    sides = [f"left:  {shorten(result.left, _WIDEST_TITLE)}"]
    sides += [f"right: {shorten(right, _WIDEST_TITLE)}" for right in result.right]
    body = _comparison(result, syntax) if isinstance(result, Comparison) else _decision(result, syntax)
    return "\n".join([*sides, "", *body])


def _comparison(result: Comparison, syntax: str) -> Iterator[str]:
    yield "left ≤ right"
    yield from _direction(result.forward, syntax)
    if result.backward is not None and result.equivalences is not None:
        yield from ("", "right ≤ left")
        yield from _direction(result.backward, syntax)
        so_far = " so far" if None in result.equivalences.values() else ""
        yield from ("", f"finest equivalences{so_far}: {_listed(result.finest_equivalences)}")
    if result.stopped is not None:
        yield from ("", f"INCOMPLETE: {result.stopped}")


def _direction(direction: Direction, syntax: str) -> Iterator[str]:
    undecided = [notion for notion, holds in direction.preorders.items() if holds is None]
    so_far = " so far" if undecided else ""
    yield f"  finest that hold{so_far}:   {_listed(direction.finest)}"
    yield f"  coarsest that fail{so_far}: {_listed(direction.coarsest_distinguishing)}"
    if undecided:
        yield f"  undecided: {_listed(undecided)}"
    distinctions = direction.distinctions or ()
    rows = [(n, d) for n in direction.coarsest_distinguishing for d in distinctions if n in d.notions]
    others = [(", ".join(d.notions), d) for d in distinctions if all(d is not shown for _, shown in rows)]
    name_width = max((len(name) for name, _ in rows + others), default=0)
    price_width = max((len(format_price(d.price)) for d in distinctions), default=0)
    for index, (name, distinction) in enumerate(rows + others):
        if index == len(rows):
            yield "  other minimal prices:" if direction.complete else "  other prices:"
        price = format_price(distinction.price)
        yield f"    {name:{name_width}}  {price:{price_width}}  {_formula(distinction, syntax)}"
    if distinctions and not direction.complete:
        yield "  cheaper formulas may exist"


def _decision(result: Decision, syntax: str) -> Iterator[str]:
    claim = f"{result.notion} equivalence" if result.equivalence else f"left ≤ right under {result.notion}"
    verdict = {True: "holds", False: "does not hold", None: f"UNDECIDED ({result.stopped})"}[result.holds]
    yield f"{claim}: {verdict}"
    if result.witness is not None:
        yield f"  true of {'right, false of left' if result.backward else 'left, false of right'}:"
        yield f"    {format_price(result.witness.price)}  {_formula(result.witness, syntax)}"


def _formula(distinction: Distinction, syntax: str) -> str:
    if syntax == "unicode":
        return format_formula(distinction.formula, syntax, huge=_READABLE)
    return format_formula(distinction.formula, syntax)


def _listed(notions: Sequence[str]) -> str:
    return ", ".join(notions) or "none"
