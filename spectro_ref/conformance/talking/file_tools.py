"""Tools that are run once for each question, on two `.aut` files."""

import re
from collections.abc import Collection, Iterable
from contextlib import closing
from itertools import accumulate, count
from pathlib import Path
from tempfile import TemporaryDirectory

from attrs import evolve, frozen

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

_LTSCOMPARE_PREORDERS = {
    "trace": "-ptrace",
    "failure": "-pfailures",
    "impossible-future": "-pimpossible-futures",
    "simulation": "-psim",
    "ready-simulation": "-pready-sim",
    "bisimulation": "-ebisim",
}
_LTSCOMPARE_EQUIVALENCES = {
    "trace": "-etrace",
    "simulation": "-esim",
    "ready-simulation": "-eready-sim",
    "bisimulation": "-ebisim",
}


@frozen
class Call:
    """The command for one notion. `reserved` labels mean something else to it, and are renamed."""

    notion: str
    template: tuple[str, ...]
    reserved: tuple[str, ...] = ()


@frozen
class FileTool:
    """A tool that takes files. Make one with `file_tool` or `ltscompare`."""

    calls: tuple[Call, ...]
    verdict: str
    _arguments: tuple[str, ...]
    #: The commands for `Settings.equivalence`, where they differ.
    equivalence_calls: tuple[Call, ...] = ()

    def connect(self, settings: Settings, watch: Watch) -> Connection:
        calls = self.equivalence_calls if settings.equivalence and self.equivalence_calls else self.calls
        return _Runs(calls, self.verdict, settings, watch)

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
    return FileTool(tuple(Call(notion, command) for notion in decided), verdict, (*options, "--", *command))


def ltscompare(command: Iterable[str] = ("ltscompare",)) -> FileTool:
    """mCRL2's `ltscompare`, for each strong notion that it has an option for."""
    program = words(command)

    def calls(options: dict[str, str]) -> tuple[Call, ...]:
        # Its impossible futures are always weak, and equal the strong ones only without tau.
        return tuple(
            Call(notion, (*program, option, "{left}", "{right}"), (TAU,) * (notion == "impossible-future"))
            for notion, option in options.items()
        )

    arguments = ("--preset", "ltscompare", "--", *program)
    return FileTool(calls(_LTSCOMPARE_PREORDERS), "output", arguments, calls(_LTSCOMPARE_EQUIVALENCES))


class _Runs:
    def __init__(self, calls: tuple[Call, ...], verdict: str, settings: Settings, watch: Watch) -> None:
        self._name = shorten(Path(calls[0].template[0]).name)
        # Each notion costs a process, so those that are not judged are not asked.
        self._calls = [call for call in calls if call.notion in settings.notions] or list(calls)
        self._verdict = verdict
        self._watch = watch
        self._folder = TemporaryDirectory(prefix="spectro-check-", ignore_cleanup_errors=True)

    def greet(self) -> Hello:
        return declaration(self._name, tuple(call.notion for call in self._calls))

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
