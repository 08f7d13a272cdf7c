"""`spectro certify`"""

from typing import Unpack

import click

from spectro_ref.api import certify
from spectro_ref.cli.options import HidingOptions, hiding_options, json_option, timeout_option
from spectro_ref.cli.output import finish, say, say_json, say_notes, watched
from spectro_ref.cli.reading import reading_options
from spectro_ref.formats import ReadOptions
from spectro_ref.formats.json_values import FORMAT


@click.command("certify", short_help="Check a certificate, without trusting any engine.")
@click.argument("file")
@click.argument("left", required=False)
@click.argument("right", nargs=-1)
@hiding_options
@timeout_option
@json_option
@reading_options
def command(
    file: str,
    left: str | None,
    right: tuple[str, ...],
    timeout: float | None,
    as_json: bool,
    reading: ReadOptions,
    **hiding: Unpack[HidingOptions],
) -> None:
    """Exit with 0 if the certificate FILE establishes all of its result, and with 1 if not.

    With LEFT and RIGHT, also confirm that the system in it is theirs.

    \b
      spectro compare spec.aut impl.aut --certificate proof.json.gz
      spectro certify proof.json.gz spec.aut impl.aut
    """
    if left is not None and not right:
        raise click.UsageError("give both LEFT and RIGHT, or neither")
    with watched(timeout) as watch:
        result = certify(file, left, right, reading=reading, watch=watch, **hiding)
    if as_json:
        outcome = {"established": result.established, "failure": result.failure, "notes": result.notes}
        say_json({"format": FORMAT, "holds": bool(result), **outcome})
    else:
        say(
            "\n  ".join(["Established:", *result.established])
            if result
            else f"Not established: {result.failure}"
        )
        say_notes(result.notes)
    finish(bool(result))
