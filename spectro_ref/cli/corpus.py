"""`spectro corpus`"""

import click

from spectro_ref.cli.options import weak_option
from spectro_ref.cli.output import say, watched
from spectro_ref.conformance import build_corpus, corpus_schema, corpus_text, export_corpus, load_corpus
from spectro_ref.formats import write_atomically


@click.command("corpus", short_help="Export test cases with their answers.")
@weak_option
@click.option("-o", "--output", metavar="FILE", help="Write to this file, not to standard output.")
@click.option(
    "--aut", metavar="FOLDER", help="Write two .aut files for each case, and the answers beside them."
)
@click.option("--list", "listing", is_flag=True, help="Only name and describe the cases.")
@click.option("--schema", is_flag=True, help="Write the JSON Schema of the corpus instead.")
@click.option("--regenerate", is_flag=True, help="Build the corpus afresh, and have the oracles confirm it.")
@click.option("--json", "as_json", is_flag=True, help="Write the corpus as JSON, which is the default.")
def command(
    weak: bool,
    output: str | None,
    aut: str | None,
    listing: bool,
    schema: bool,
    regenerate: bool,
    as_json: bool,
) -> None:
    """Export small pairs of processes with all their verdicts, minimal prices and witnesses.

    \b
      spectro corpus -o corpus.json
      spectro corpus --weak --aut cases
    """
    if (aut is not None) + listing + schema + as_json > 1:
        raise click.UsageError("choose one of --json, --aut, --list and --schema")
    if aut is not None and output is not None:
        raise click.UsageError("--aut writes a folder, so it takes no --output")
    if schema:
        text = corpus_schema()
    else:
        with watched() as watch:
            examples = build_corpus(watch, weak=weak) if regenerate else load_corpus(weak=weak)
        if aut is not None:
            export_corpus(aut, examples)
            say(f"Wrote {len(examples)} cases to {aut}", err=True)
            return
        lines = (f"{example.name}\t{example.description}\n" for example in examples)
        text = "".join(lines) if listing else corpus_text(examples)
    if output in (None, "-"):
        click.echo(text, nl=False)
    else:
        write_atomically(str(output), text)
