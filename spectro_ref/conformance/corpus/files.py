"""The corpus: small cases with all their answers, as shipped, and as JSON and `.aut` files."""

import json
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from spectro_ref.conformance.corpus.examples import REVERSED, Example, as_aut, example_to_json, read_example
from spectro_ref.conformance.notions import STRONG, Spectrum
from spectro_ref.conformance.stored import header, read_stored
from spectro_ref.formats import write_atomically
from spectro_ref.model import InputError, suggestion
from spectro_ref.pricing import LMCS2022, NOTIONS

CORPUS_FILE = Path(__file__).with_name("corpus.json")
SCHEMA_FILE = Path(__file__).with_name("corpus.schema.json")

_KIND = "corpus"


def load_corpus(path: str | Path | None = None) -> tuple[Example, ...]:
    """The shipped corpus, or one that was exported."""
    return (
        shipped(STRONG)
        if path is None
        else tuple(map(read_example, read_stored(path, _KIND)["cases"].elements()))
    )


@cache
def shipped(spectrum: Spectrum) -> tuple[Example, ...]:
    """The corpus that the package holds for a spectrum."""
    return load_corpus(CORPUS_FILE)


def find_example(name: str) -> Example:
    """An example of the shipped corpus. With `:reversed` after its name, its sides are swapped."""
    examples = {example.name: example for example in load_corpus()}
    plain = name.removesuffix(REVERSED)
    if plain not in examples:
        hint = suggestion(plain, examples) or "; `spectro corpus --list` names them"
        raise InputError(f"the corpus has no case {plain!r}{hint}")
    return examples[plain] if name == plain else examples[plain].swapped()


def corpus_text(examples: Iterable[Example] | None = None) -> str:
    """The corpus as JSON, with one case on each line so that changes to it can be read."""
    opening = {
        **header(_KIND),
        "pricing": LMCS2022.name,
        "dimensions": LMCS2022.dimensions,
        "notions": NOTIONS,
    }
    cases = (example_to_json(example) for example in (load_corpus() if examples is None else examples))
    lines = ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases)
    return f'{json.dumps(opening).removesuffix("}")}, "cases": [\n{lines}\n]}}\n'


def corpus_schema() -> str:
    """The JSON Schema of the corpus."""
    return SCHEMA_FILE.read_text(encoding="utf-8")


def export_corpus(folder: str | Path, examples: Sequence[Example] | None = None) -> None:
    """Write `NAME.left.aut` and `NAME.right.aut` for each case, the answers, and their schema.

    Nothing is written if that would change a file that is already there.
    """
    examples = load_corpus() if examples is None else examples
    root = Path(folder)
    files = {root / CORPUS_FILE.name: corpus_text(examples), root / SCHEMA_FILE.name: corpus_schema()}
    for example in examples:
        if {"", ".."} & set(example.name.split("/")):
            raise InputError(f"the name {example.name!r} would lead out of the folder")
        for side, text in zip(("left", "right"), as_aut(example.case), strict=True):
            files[root / f"{example.name}.{side}.aut"] = text
    for path, text in files.items():
        if path.exists() and not (path.is_file() and path.read_bytes() == text.encode()):
            raise InputError("is there already, with other content; choose a new folder", str(path))
    for parent in sorted({path.parent for path in files}):
        try:
            parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot be made a folder: {error.strerror}", str(parent)) from None
    for path, text in files.items():
        write_atomically(path, text)
