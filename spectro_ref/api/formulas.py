"""`eval` and `price`: the truth of a formula, and what it costs."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

from attrs import evolve

from spectro_ref.api.hiding import Hiding
from spectro_ref.api.operands import Operand
from spectro_ref.api.spectra import STRONG, Spectrum, choose_spectrum
from spectro_ref.formats import DEFAULT_OPTIONS, Reader, ReadOptions
from spectro_ref.formats.labels import CADP_SILENT
from spectro_ref.model import (
    TAU,
    TRUE,
    Appraisal,
    Formula,
    InputError,
    Observation,
    Process,
    holds,
    is_weak,
    subformulas,
    suggestion,
)
from spectro_ref.pricing import LMCS2022, Pricing

_MOST_NOTES = 5


def evaluate(
    formula: Formula | str | Path,
    process: Operand,
    *,
    hide: Iterable[str] = (),
    tau: Iterable[str] = (),
    visible: Iterable[str] = (),
    syntax: str | None = None,
    reading: ReadOptions | None = None,
    on_note: Callable[[str], None] | None = None,
) -> bool:
    """Whether a formula is true of a process. Either may be a value, text or a file.

    `on_note` receives warnings, such as that the process never mentions an action of the formula.
    """
    # How the process is read depends on whether the formula is weak, and its actions on the process.
    reader = Reader(reading or DEFAULT_OPTIONS)
    outline = _outline(formula, syntax, reader)
    hiding = Hiding(hide, tau, visible, is_weak(outline))
    if CADP_SILENT in _observed(outline) - {*hiding.hide, *hiding.tau} and _of_mcrl2(formula, syntax, reader):
        # To mCRL2, `i` is visible. A witness of ours may observe the `i` of the other operand.
        hiding = evolve(hiding, visible=(*hiding.visible, CADP_SILENT))
    processes = hiding.reader(reading)
    process = process if isinstance(process, Process) else processes.process(process)
    system, notes = hiding.apply(process.system)
    if isinstance(formula, str | Path):
        formula = reader.formula(formula, syntax, system.actions)
    if on_note is not None:
        observed = _observed(formula)
        absent = [
            f"No transition is labelled {action!r}{suggestion(action, system.actions) or '.'}"
            for action in sorted(observed.difference(system.actions, [TAU] * hiding.silent))[:_MOST_NOTES]
        ]
        for note in (*reader.notes, *processes.notes, *notes, *absent):
            on_note(note)
    return holds(formula, system, process.state)


def _outline(formula: Formula | str | Path, syntax: str | None, reader: Reader) -> Formula:
    """The formula as far as it can be read without the system. Errors wait until that is known."""
    if not isinstance(formula, str | Path):
        return formula
    try:
        return reader.formula(formula, syntax, [TAU])
    except InputError:
        return TRUE


def _of_mcrl2(formula: Formula | str | Path, syntax: str | None, reader: Reader) -> bool:
    if syntax is None and isinstance(formula, str | Path):
        return re.search(r"\b(?:true|false)\b(?![^<⟨]*[>⟩])|&&", reader.formula_text(formula)[0]) is not None
    return syntax == "mcrl2"


def _observed(formula: Formula) -> set[str]:
    return {node.action for node in subformulas(formula) if isinstance(node, Observation)}


def price(
    formula: Formula | str | Path,
    pricing: Spectrum | Pricing | str = LMCS2022,
    *,
    weak: bool = False,
    syntax: str | None = None,
    reading: ReadOptions | None = None,
) -> Appraisal:
    """What a formula costs, and the notions whose budgets cover that.

    A formula with a modality for silent steps gets the `weak` price unasked, or the reason why it has none.
    """
    spectrum = choose_spectrum(pricing, weak)
    if isinstance(formula, str | Path):
        formula = Reader(reading or DEFAULT_OPTIONS).formula(formula, syntax)
    if spectrum is STRONG:
        spectrum = choose_spectrum(spectrum, is_weak(formula))
    pricing = spectrum.pricing
    cost = pricing.price(formula)
    notions = pricing.notions(cost)
    return Appraisal(
        formula=formula,
        pricing=pricing.name,
        dimensions=pricing.dimensions,
        price=cost,
        notions=notions,
        coarsest=pricing.coarsest(notions),
        normal=spectrum.in_logic(formula),
    )
