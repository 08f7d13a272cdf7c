"""What is wrong or suspect in the editor's text, and where."""

from collections.abc import Iterator
from functools import cache
from itertools import islice

from attrs import frozen

from spectro_ref.formats import Document
from spectro_ref.model import InputError, LimitError, suggestion
from spectro_ref.web.inputs import EDITOR
from spectro_ref.web.work import explained

_MOST_DOUBTS = 50
# Looking for a similar name takes time in the number of definitions.
_SUGGESTIBLE = 300


@frozen
class Flaw:
    """A message, and the characters of the text that it is about, if any."""

    message: str
    line: int | None = None
    start: int = 0
    end: int = 0


def located(error: InputError | LimitError, text: str) -> Flaw:
    """An error, at its character, or else on its whole line."""
    if not isinstance(error, InputError) or error.source != EDITOR:
        return Flaw(explained(error))
    lines = text.split("\n")
    if error.line is None or error.line > len(lines):
        return Flaw(error.cause)
    start, length = sum(len(earlier) + 1 for earlier in lines[: error.line - 1]), len(lines[error.line - 1])
    if error.column is not None and length:
        start, length = start + min(error.column, length) - 1, 1
    return Flaw(f"Line {error.line}: {error.cause}", error.line, start, start + length)


def doubts(program: Document | None, text: str) -> tuple[Flaw, ...]:
    """What can be read, but probably not as it was meant."""
    if program is None:
        return ()
    found = list(islice(_mistyped(program, text), _MOST_DOUBTS))
    try:
        _ = program.requests
    except InputError as error:
        found.append(located(error, text))
    return tuple(sorted(found, key=lambda flaw: flaw.start))


def _mistyped(program: Document, text: str) -> Iterator[Flaw]:
    """A bare name is an action unless it is defined. Suspect are those that look like processes."""
    known = program.names if len(program.names) <= _SUGGESTIBLE else ()
    lower = [name for name in known if not name[:1].isupper()]

    @cache
    def cause(name: str) -> str | None:
        capital = name[:1].isupper()
        hint = suggestion(name, known if capital else lower) if capital or len(name) > 2 else ""
        if not (capital or hint):
            return None
        return f"{name} is not defined, so it is read as the action {name}.0{hint}"

    for name, start, end in program.undefined:
        if message := cause(name):
            line = text.count("\n", 0, start) + 1
            yield Flaw(f"Line {line}: {message}", line, start, end)
