"""How to read, and how much."""

from attrs import frozen

from spectro_ref.model import InputError, LimitError, suggestion

DIALECTS = ("equivio", "caal")
INPUT_FORMATS = ("aut", "csv", "ccs", "caal", "json", "dot")

#: Unless told otherwise: how many states a file may list, and how many CCS may unfold to.
LISTED_STATES = 5_000_000
UNFOLDED_STATES = 250_000


def require_choice(what: str, given: str, known: tuple[str, ...]) -> None:
    """Raise `InputError` unless `given` is one of `known`."""
    if given not in known:
        hint = suggestion(given, known) or f"; there are {', '.join(known)}"
        raise InputError(f"unknown {what} {given!r}{hint}")


@frozen(kw_only=True)
class ReadOptions:
    """Settings for every input of one command. What is `None` is detected from the input."""

    #: One of `DIALECTS`.
    dialect: str | None = None
    #: One of `INPUT_FORMATS`.
    input_format: str | None = None
    #: The code page of those files that are not in a Unicode encoding.
    encoding: str | None = None
    #: The size of one input, after decompression.
    max_bytes: int = 256 * 2**20
    #: The states of one system; by default `LISTED_STATES` or `UNFOLDED_STATES`.
    max_states: int | None = None
    #: How many brackets may be open at once in a term or formula.
    max_nesting: int = 250_000
    #: For a weak question: whether `i` is `tau` in an `.aut` or CSV file that has no `tau` of its own.
    #: `False` says that the user has decided about `i`, and needs no note on it.
    silent_i: bool | None = None
    #: Whether an `.aut` file is read although its header miscounts its states or transitions.
    ignore_counts: bool = False
    #: Without a `dialect`: the one for terms that are valid in both, and for texts that are valid only in it.
    preferred_dialect: str | None = None

    def __attrs_post_init__(self) -> None:
        for dialect in (self.dialect, self.preferred_dialect):
            if dialect is not None:
                require_choice("dialect", dialect, DIALECTS)
        if self.input_format is not None:
            require_choice("input format", self.input_format, INPUT_FORMATS)
        if self.encoding is not None:
            try:
                b"\n".decode(self.encoding, "replace")
            except (LookupError, ValueError):
                raise InputError(f"unknown encoding {self.encoding!r}; try cp1252 or latin-1") from None
        if min(self.max_bytes, self.max_nesting, 1 if self.max_states is None else self.max_states) < 1:
            raise InputError("limits on bytes, states and nesting must be at least 1")

    def admit_states(self, states: int, source: str) -> None:
        """Raise `LimitError` if a file lists too many states."""
        limit = self.max_states or LISTED_STATES
        if states > limit:
            raise LimitError(f"{source} has {states:,} states, over the limit of {limit:,}", "--max-states")


DEFAULT_OPTIONS = ReadOptions()
