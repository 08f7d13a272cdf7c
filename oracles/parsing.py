"""A reader for the text that `str(formula)` writes: `T`, `<a>F`, `!F`, `&{F,G}` and the silent modalities.

Shared parts may have names, as in `&{<a>$1,!<b>$1} where $1 = <c>$2; $2 = <d>T`.
"""

import re
from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from oracles.formulas import SILENT_MODALITIES, TRUE, Formula, Kind, build

_OPENERS: dict[str, Kind] = {"!": "negation", "&{": "conjunction"}
_OPENERS.update((text, kind) for kind, text in SILENT_MODALITIES.items())
_TOKEN = re.compile(
    r'(?P<true>T|&\{\s*\})|<(?P<plain>[A-Za-z0-9_]+)>|<"(?P<quoted>(?:[^"\\]|\\["\\])*)">'
    r"|(?P<separator>where|;)\s*(?P<defined>\$[0-9]+)\s*=|(?P<name>\$[0-9]+)|"
    + "|".join(map(re.escape, _OPENERS))
    + r"|\S"
)


def parse_formula(text: str) -> Formula:
    """Read a formula. `T` must be written out. Raises `ValueError` with the column of a fault."""
    # The tokens of each definition, and where they end. The formula itself has the empty name.
    definitions: dict[str, list[re.Match[str]]] = {"": []}
    ends: dict[str, int] = {}
    name = ""
    for token in _TOKEN.finditer(text):
        if token["separator"] != (";" if name else "where"):
            definitions[name].append(token)
            continue
        ends[name], name = token.start(), token["defined"]
        if name in definitions:
            raise ValueError(f"column {token.start('defined') + 1}: {name} is defined twice")
        definitions[name] = []
    ends[name] = len(text)

    uses = {name: [t[0] for t in tokens if t["name"] in definitions] for name, tokens in definitions.items()}
    named: dict[str, Formula] = {}
    try:
        for name in TopologicalSorter(uses).static_order():
            named[name] = _read(definitions[name], ends[name], named)
    except CycleError as error:
        name = error.args[1][0]
        raise ValueError(f"column {definitions[name][0].start() + 1}: {name} is defined by itself") from None
    return named[""]


def _read(tokens: Sequence[re.Match[str]], end: int, named: Mapping[str, Formula]) -> Formula:
    unfinished: list[tuple[Kind, str, list[Formula]]] = []
    finished: Formula | None = None
    for token in tokens:
        if finished is not None:
            if not unfinished or token[0] not in (",", "}"):
                expected = "',' or '}'" if unfinished else "the end"
                raise ValueError(f"column {token.start() + 1}: expected {expected}, found {token[0]!r}")
            unfinished[-1][2].append(finished)
            finished = build(*unfinished.pop()) if token[0] == "}" else None
        elif token["true"]:
            finished = TRUE
        elif token["name"]:
            if token[0] not in named:
                raise ValueError(f"column {token.start() + 1}: {token[0]} is not defined")
            finished = named[token[0]]
        elif token["plain"]:
            unfinished.append(("observation", token["plain"], []))
        elif token["quoted"] is not None:
            unfinished.append(("observation", re.sub(r"\\(.)", r"\1", token["quoted"]), []))
        elif token[0] in _OPENERS:
            unfinished.append((_OPENERS[token[0]], "", []))
        else:
            raise ValueError(f"column {token.start() + 1}: expected a formula, found {token[0]!r}")
        while finished is not None and unfinished and unfinished[-1][0] != "conjunction":
            kind, label, _ = unfinished.pop()
            finished = build(kind, label, [finished])
    if finished is None or unfinished:
        raise ValueError(f"column {end + 1}: the formula is unfinished")
    return finished
