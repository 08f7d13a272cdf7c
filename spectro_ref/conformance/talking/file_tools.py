"""Tools that are run once for each question, on two `.aut` files."""

import re
from collections.abc import Collection, Iterable
from contextlib import closing
from itertools import accumulate, count
from pathlib import Path
from tempfile import TemporaryDirectory

from attrs import evolve, frozen

from spectro_ref.api.names import spectrum_of_notion
from spectro_ref.cases.case import Case
from spectro_ref.conformance.corpus.examples import as_aut
from spectro_ref.conformance.notions import known_notions
from spectro_ref.conformance.outcomes import Fault, Outcome
from spectro_ref.conformance.settings import Settings
from spectro_ref.conformance.talking.child import Child, ending
from spectro_ref.conformance.talking.implementations import Connection, words
from spectro_ref.conformance.talking.protocol import Answer, Hello, declaration
from spectro_ref.formats.labels import multi_action, normal_label
from spectro_ref.formats.options import require_choice
from spectro_ref.formats.source import shorten
from spectro_ref.model import TAU, ByNotion, InputError, TransitionSystem, Watch

VERDICT_SOURCES = ("output", "exit-code")

_PLACEHOLDER = re.compile(r"\{(left|right|notion)\}")
_QUOTABLE = re.compile(r"[ !#-~]+")

# For each notion, the options of ltscompare for its preorder and for its equivalence.
_LTSCOMPARE = {
    "trace": ("-ptrace", "-etrace"),
    "failure": ("-pfailures", None),
    "impossible-future": ("-pimpossible-futures", None),
    "simulation": ("-psim", "-esim"),
    "ready-simulation": ("-pready-sim", "-eready-sim"),
    "bisimulation": ("-ebisim", "-ebisim"),
    "weak-trace": ("-pweak-trace", "-eweak-trace"),
    "weak-impossible-future": ("-pimpossible-futures", None),
    "weak-bisimulation": (None, "-eweak-bisim"),
    "branching-bisimulation": (None, "-ebranching-bisim"),
    "stable-failure": ("-pweak-failures", None),
    "failures-divergences": ("-pfailures-divergence", None),
    "coupled-simulation": (None, "-ecoupled-sim"),
    "dp-weak-bisimulation": (None, "-edpweak-bisim"),
    "dp-branching-bisimulation": (None, "-edpbranching-bisim"),
}


@frozen
class Call:
    """The command for one notion. `reserved` labels mean something else to it, and are renamed."""

    notion: str
    template: tuple[str, ...]
    reserved: tuple[str, ...] = ()
    #: Whether it decides the equivalence or the preorder; `None` if that is for the settings to say.
    equivalence: bool | None = None
    #: Whether it is run only if its notion is asked for by name.
    on_request: bool = False


@frozen
class FileTool:
    """A tool that takes files. Make one with `file_tool` or `ltscompare`."""

    calls: tuple[Call, ...]
    verdict: str
    _arguments: tuple[str, ...]

    def connect(self, settings: Settings, watch: Watch) -> Connection:
        wanted = (
            {None, settings.equivalence} if settings.equivalence or settings.preorder else {None, True, False}
        )
        calls: dict[str, Call] = {}
        for call in self.calls:
            if call.equivalence in wanted and (not call.on_request or call.notion in settings.notions):
                calls.setdefault(call.notion, call)
        return _Runs(tuple(calls.values()), self.verdict, settings, watch)

    def arguments(self) -> tuple[str, ...]:
        return self._arguments

    def takes(self, label: str) -> bool:
        """Whether the label reaches the tool as it is."""
        return fits_aut(label) and any(label not in call.reserved for call in self.calls)


def file_tool(template: Iterable[str], notions: Iterable[str], *, verdict: str = "output") -> FileTool:
    """A command in which `{left}` and `{right}` stand for `.aut` files, and `{notion}` for a notion.

    The `verdict` is the last line of `output`, `true` or `false`; or it is the `exit-code`, 0 or 1.
    """
    command, decided = words(template), known_notions(notions)
    require_choice("source of the verdict", verdict, VERDICT_SOURCES)
    used = {name for word in command for name in _PLACEHOLDER.findall(word)}
    if not used >= {"left", "right"}:
        raise InputError("the command needs the placeholders {left} and {right} for the two .aut files")
    if not decided:
        raise InputError("say which notion the tool decides, as in --notion trace")
    if len(decided) > 1 and "notion" not in used:
        raise InputError("with several notions, the command needs the placeholder {notion}")
    options = ("--files",) if verdict == "output" else ("--files", "--verdict", verdict)
    # Whether `i` is silent depends on who reads the file.
    calls = (Call(notion, command, ("i",) * spectrum_of_notion(notion).silent) for notion in decided)
    return FileTool(tuple(calls), verdict, (*options, "--", *command))


def ltscompare(command: Iterable[str] = ("ltscompare",)) -> FileTool:
    """mCRL2's `ltscompare`, for each notion that it has an option for; for coupled simulation if named."""
    program = words(command)
    calls = (
        Call(
            notion,
            (*program, option, "{left}", "{right}"),
            # Its impossible futures are always weak, and equal the strong ones only without tau.
            reserved=(TAU,) * (notion == "impossible-future"),
            equivalence=bool(equivalence),
            # Version 202607 often does not end on it.
            on_request=notion == "coupled-simulation",
        )
        for notion, options in _LTSCOMPARE.items()
        for equivalence, option in enumerate(options)
        if option
    )
    return FileTool(tuple(calls), "output", ("--preset", "ltscompare", "--", *program))


class _Runs:
    def __init__(self, calls: tuple[Call, ...], verdict: str, settings: Settings, watch: Watch) -> None:
        self._name = shorten(Path(calls[0].template[0]).name)
        # Each notion costs a process, so those that are not judged are not asked.
        self._calls = [call for call in calls if call.notion in settings.notions] or list(calls)
        self._verdict = verdict
        self._watch = watch
        self._folder = TemporaryDirectory(prefix="spectro-check-", ignore_cleanup_errors=True)

    def greet(self) -> Hello:
        notions, two_way = [c.notion for c in self._calls], [c.notion for c in self._calls if c.equivalence]
        return declaration(self._name, tuple(notions), equivalences=two_way)

    def ask(self, case: Case, notions: Collection[str], seconds: float) -> Answer:
        calls = [call for call in self._calls if call.notion in notions]
        texts = {
            reserved: as_aut(evolve(case, system=portable(case.system, reserved)), tidy=False)
            for reserved in {call.reserved for call in calls}
        }
        return Answer(ByNotion(tuple((c.notion, self._run(c, texts[c.reserved], seconds)) for c in calls)))

    def part(self) -> None:
        return None

    def close(self) -> None:
        self._folder.cleanup()

    def _run(self, call: Call, texts: tuple[str, str], seconds: float) -> bool:
        values = {"notion": call.notion}
        for side, text in zip(("left", "right"), texts, strict=True):
            path = Path(self._folder.name, f"{side}.aut")
            path.write_text(text, encoding="ascii")
            values[side] = str(path)
        command = [_PLACEHOLDER.sub(lambda match: values[match[1]], word) for word in call.template]
        with closing(Child(command, self._watch)) as child:
            try:
                code, output = child.finish(seconds)
            except Fault as fault:
                raise Fault(fault.outcome, f"asked about {call.notion}, {fault.cause}", fault.log) from None
            if self._verdict == "exit-code" and code in (0, 1):
                return code == 0
            if code != 0:
                raise child.fault(Outcome.CRASH, f"asked about {call.notion}, it {ending(code)}")
            last = output.decode(errors="replace").strip().rpartition("\n")[2].strip()
            if last.lower() not in ("true", "false"):
                cause = f"the last line must be true or false; it wrote: {shorten(last, 200) or 'nothing'}"
                raise child.fault(Outcome.MALFORMED, f"asked about {call.notion}, {cause}")
            return last.lower() == "true"


def fits_aut(label: str) -> bool:
    """Whether the `.aut` format, as both CADP and mCRL2 define it, has this label and means just it."""
    nesting = [0, *accumulate((c == "(") - (c == ")") for c in label)]
    balanced = min(nesting) == nesting[-1] == 0
    return (
        bool(_QUOTABLE.fullmatch(label))
        and balanced
        and normal_label(label) == label
        and all(multi_action(label))
    )


def portable(system: TransitionSystem, reserved: Iterable[str] = ()) -> TransitionSystem:
    """The system with new names for the labels that `.aut` lacks, and for the `reserved` ones."""
    fresh = (name for number in count() if (name := f"label{number}") not in system.actions)
    awkward = frozenset(reserved)
    names = {a: a if fits_aut(a) and a not in awkward else next(fresh) for a in system.actions}
    return TransitionSystem(system.states, [(p, names[a], q) for p, a, q in system.transitions])
