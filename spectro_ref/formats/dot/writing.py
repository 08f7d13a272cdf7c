"""From a system to DOT."""

import re

from spectro_ref.model import TransitionSystem

# Graphviz expands entities and backslash sequences even in quoted strings.
_ESCAPES = {code: chr(0x2400 + code) for code in range(32)} | str.maketrans(
    {"\\": "\\\\", '"': '\\"', "&": "&amp;", "\n": "\\n", "\ufffe": "\ufffd", "\uffff": "\ufffd"}
)
# Graphviz reads a quoted string of at most 16,384 bytes, but joins strings at `+`.
_PIECE = 2_000


def quote_dot(text: str) -> str:
    """A DOT string, quotes included, that shows exactly `text` as a label of any shape but a record."""
    # Graphviz 14 leaves an empty line of a label uninitialised, and may crash when it frees it.
    text = text and "\n".join(line or " " for line in text.split("\n"))
    pieces = [text[start : start + _PIECE] for start in range(0, len(text), _PIECE)] or [""]
    return " + ".join(f'"{piece.translate(_ESCAPES)}"' for piece in pieces)


def _quote_action(label: str) -> str:
    """Readers trim labels, so a blank at either end is written as an entity."""
    quoted = quote_dot(label)[1:-1]
    if "\n" not in label:
        quoted = re.sub(r"^\s|\s$", lambda blank: f"&#{ord(blank[0])};", quoted)
    return f'"{quoted}"'


def write_dot(system: TransitionSystem) -> str:
    """The DOT text of a system."""
    lines = ["digraph {", "  node [shape=box, style=rounded];"]
    if system.initial is not None:
        lines += ['  start [shape=point, label=""];', f"  start -> {system.initial};"]
    lines += [f"  {state} [label={quote_dot(system.name(state))}];" for state in range(system.states)]
    quoted = {label: _quote_action(label) for label in system.actions}
    lines += [f"  {p} -> {q} [label={quoted[label]}];" for p, label, q in system.transitions]
    return "\n".join([*lines, "}\n"])
