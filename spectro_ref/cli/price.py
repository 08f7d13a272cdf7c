"""`spectro price`"""

import click

from spectro_ref.api.formulas import price
from spectro_ref.cli.options import json_option, pricing_option, syntax_option, weak_option
from spectro_ref.cli.output import say, say_json, say_notes
from spectro_ref.cli.reading import formula_reading_options
from spectro_ref.formats import ReadOptions, format_formula, to_json
from spectro_ref.model import format_price

_NOT_NORMAL = (
    "This formula negates a negation or a conjunction, so it may be within a notion's budget"
    " without being in its observation language."
)


@click.command("price", short_help="Tell what a formula costs, and which notions can afford it.")
@click.argument("formula")
@weak_option
@pricing_option
@json_option
@syntax_option
@formula_reading_options
def command(formula: str, weak: bool, pricing: str, as_json: bool, syntax: str, reading: ReadOptions) -> None:
    """Print the price of FORMULA and the notions whose budgets cover it.

    FORMULA is text in our syntax or that of CAAL or mCRL2, a file such as witness.mcf, or - for standard
    input.

    \b
      spectro price '<a>&{!<b>T,<c>T}'
      spectro price '<tau*><a><tau*>!<tau>T'
      spectro price '<a>[b]ff' --formula-syntax latex
    """
    appraisal = price(formula, pricing, weak=weak, reading=reading)
    if as_json:
        say_json(to_json(appraisal))
        return
    say(f"Formula:  {format_formula(appraisal.formula, syntax)}")
    say(f"Price:    {format_price(appraisal.price)} under {appraisal.pricing}")
    for dimension, value in zip(appraisal.dimensions, appraisal.price, strict=True):
        say(f"  {value:>6}  {dimension}")
    say(f"Coarsest: {', '.join(appraisal.coarsest) or 'none'}")
    say(f"Within:   {', '.join(appraisal.notions) or 'no named budget'}")
    say_notes([] if appraisal.normal else [_NOT_NORMAL])
