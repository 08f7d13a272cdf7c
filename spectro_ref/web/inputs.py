"""From what a browser sent to two processes. Names are only ever looked up in memory, never on disk."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias
from urllib.parse import urlencode

from attrs import evolve, frozen

from spectro_ref.api import STRONG, Hiding, Spectrum, spectrum_of_result
from spectro_ref.formats import Document, ReadOptions, Request, as_ccs, parse_program, read_bytes
from spectro_ref.formats.document import with_silent_i
from spectro_ref.formats.labels import CADP_NOTE, CADP_SILENT
from spectro_ref.formats.operands import EXTENSIONS, extension
from spectro_ref.formats.source import decode
from spectro_ref.model import (
    InputError,
    LimitError,
    Limits,
    Process,
    State,
    TransitionSystem,
    Watch,
    disjoint_union,
)
from spectro_ref.pricing import Pricing, built_in_pricing

READING = ReadOptions(max_bytes=16 * 2**20, max_states=100_000, max_nesting=10_000)
LIMITS = Limits(max_positions=50_000, max_formulas=300_000)
LONGEST_TEXT = 200_000
EDITOR = "editor"
#: The states of one side of the game.
MOST_PLAYED = 60

_MOST_CHOICES = 500


@frozen
class Pick:
    """A process of the editor, or of an uploaded `file`, where no name means the initial state."""

    name: str
    file: str | None = None

    def __str__(self) -> str:
        return self.name if self.file is None else f"{self.file}:{self.name}" if self.name else self.file


#: What the user has chosen on the left and on the right, if anything.
Wanted: TypeAlias = tuple[Pick | None, Pick | None]


@frozen
class Menu:
    """The processes to choose from, and the two that are chosen."""

    choices: tuple[Pick, ...] = ()
    picks: tuple[Pick, ...] = ()

    @property
    def lonely(self) -> bool:
        """Whether there is only one process, which has nothing to be compared with."""
        return len(self.choices) == 1 and self.picks[0] == self.picks[1]


@frozen
class Pair:
    """Two processes in one system, which holds just what they reach."""

    left: Process
    right: Process
    notes: tuple[str, ...]
    spectrum: Spectrum

    @property
    def system(self) -> TransitionSystem:
        """The system of both."""
        return self.left.system

    @property
    def states(self) -> tuple[State, State]:
        """Left and right."""
        return self.left.state, self.right.state

    def game_link(self) -> str | None:
        """Where to play on this pair, unless it is too large. In the game, no step is silent."""
        if self.spectrum.silent or any(
            len(self.system.reachable([state])) > MOST_PLAYED for state in self.states
        ):
            return None
        left, right = as_ccs(self.system, self.states)
        return "/game?" + urlencode({"left": left, "right": right})


def pricing_named(name: str) -> Pricing:
    """A built-in pricing of either spectrum."""
    own = spectrum_of_result(name).pricing
    return own if own.name == name else built_in_pricing(name)


def read_editor(text: str, watch: Watch) -> Document | None:
    """The editor's program, unless it is blank."""
    if len(text) > LONGEST_TEXT:
        raise LimitError(f"the editor takes {LONGEST_TEXT:,} characters; upload longer texts as files")
    return parse_program(text, READING, watch, name=EDITOR) if text.strip() else None


def read_upload(data: bytes, name: str, watch: Watch, *, editable: bool = True) -> str | Document:
    """If `editable`, CCS comes back as text for the editor, where its mistakes can be mended."""
    short = editable and len(data) <= LONGEST_TEXT and not name.lower().endswith(".gz")
    if short and extension(name) == "ccs":
        return decode(data, name, READING, watch)
    document = read_bytes(data, name, READING, watch)
    if short and extension(name) == "txt" and document.names:
        return decode(data, name, READING, watch)
    return document


def offer(program: Document | None, files: Mapping[str, Document], wanted: Wanted) -> Menu:
    """Keep the `wanted` picks while they exist. Otherwise take what the text asks for, or the first two."""
    names = () if program is None else program.names or program.system.names[:1]
    known = [*map(Pick, names), *(Pick("", file) for file in files)]
    if not known:
        return Menu()
    request = first_request(program)
    defaults = tuple(map(Pick, request.names)) if request else (known[0], known[min(1, len(known) - 1)])
    left, right = (pick if pick and (pick in known or pick.file in files) else None for pick in wanted)
    # A side that nobody chose takes another process than the other side, if there is one.
    if not (left or right):
        left, right = defaults
    left = left or next((pick for pick in (defaults[0], *known) if pick != right), known[0])
    right = right or next((pick for pick in (defaults[1], *known) if pick != left), known[0])
    picks = (left, right)
    listed = [*known[: min(len(names), _MOST_CHOICES)], *known[len(names) :]]
    return Menu(tuple(dict.fromkeys([*listed, *(pick for pick in picks if pick.file is None)])), picks)


def first_request(program: Document | None) -> Request | None:
    """The first comparison that a text asks for."""
    try:
        return next(iter(program.requests), None) if program else None
    except InputError:
        # The user chooses here, so a directive that cannot be followed only loses its say.
        return None


def pair_of(
    program: Document | None,
    files: Mapping[str, Document],
    picks: tuple[Pick, ...],
    spectrum: Spectrum = STRONG,
    tau: Sequence[str] = (),
) -> Pair:
    """The processes of a menu's picks, with the actions named in `tau` hidden."""
    hiding = Hiding(tau=tau, silent=spectrum.silent)
    processes = []
    notes: list[str] = []
    for pick in picks:
        document = program if pick.file is None else files[pick.file]
        assert document is not None
        if spectrum.silent and _is_table_with_i(document):
            document = with_silent_i(document, CADP_SILENT not in tau)
        bare_term = pick.file is None and not document.names
        processes.append(document.process(None if bare_term else pick.name or None))
        notes += document.notes
    system, states = disjoint_union(processes)
    system, remarks = hiding.apply(system)
    left, right = (Process(system, state, str(pick)) for state, pick in zip(states, picks, strict=True))
    return Pair(left, right, tuple(dict.fromkeys((*notes, *remarks))), spectrum)


def _is_table_with_i(document: Document) -> bool:
    """Uploads are read before the spectrum is chosen, so the rule for CADP's `i` is applied afterwards."""
    noted = any(note.endswith(CADP_NOTE) for note in document.notes)
    return noted and EXTENSIONS.get(extension(document.name)) in ("aut", "csv", None)


def first_pick(file: str, document: Document) -> Pick:
    """What to show of a file that was just uploaded."""
    pick = Pick("", file)
    try:
        document.process()
    except InputError:
        return evolve(pick, name=(document.names or (document.system.name(0),))[0])
    return pick
