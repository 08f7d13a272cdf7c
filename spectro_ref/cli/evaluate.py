"""`spectro eval`"""

from typing import Unpack

import click

from spectro_ref.api.formulas import evaluate
from spectro_ref.cli.options import HidingOptions, hiding_options, json_option
from spectro_ref.cli.output import finish, say, say_json
from spectro_ref.cli.reading import reading_options
from spectro_ref.formats import FORMULA_SYNTAXES, ReadOptions
from spectro_ref.formats.json_values import FORMAT


@click.command("eval", short_help="Tell whether a formula is true of a process.")
@click.argument("formula")
@click.argument("process")
@hiding_options
@json_option
@click.option(
    "--formula-syntax",
    "syntax",
    type=click.Choice(FORMULA_SYNTAXES),
    help="How to read FORMULA. By default, its operators tell.",
)
@reading_options
def command(
    formula: str,
    process: str,
    as_json: bool,
    syntax: str | None,
    reading: ReadOptions,
    **hiding: Unpack[HidingOptions],
) -> None:
    """Print whether FORMULA is true of PROCESS, and exit with 0 if it is and 1 if not.

    FORMULA is text in our syntax or that of CAAL or mCRL2, a file such as witness.mcf, or - for standard
    input.

    \b
      spectro eval '<a>!<b>T' 'a.b + a'
      spectro eval '[a]<b>tt' spec.aut
    """
    if formula == "-" and process.partition(":")[0] == "-":
        raise click.UsageError("only one of FORMULA and PROCESS can come from standard input")
    notes: list[str] = []
    holds = evaluate(formula, process, syntax=syntax, reading=reading, on_note=notes.append, **hiding)
    if as_json:
        say_json({"format": FORMAT, "formula": formula, "process": process, "holds": holds, "notes": notes})
    else:
        say("true" if holds else "false")
        for note in notes:
            say(f"Note: {note}", err=True)
    finish(holds)
