"""What the engines say about one case, asked in the way that users ask."""

import json
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from io import BytesIO
from random import Random
from typing import TypeVar

from attrs import evolve, frozen

from spectro_ref.api import classes, compare, convert, decide
from spectro_ref.api.spectra import Solved
from spectro_ref.cases.case import AnyCase, Case
from spectro_ref.formats import ReadOptions
from spectro_ref.formats.json_values import Value
from spectro_ref.formats.source import Source
from spectro_ref.formats.system_json import read_system_json
from spectro_ref.model import (
    Budget,
    Classes,
    Comparison,
    Decision,
    Direction,
    LimitError,
    Limits,
    Process,
    State,
    TransitionSystem,
    Watch,
)
from spectro_ref.verification.answers.of_oracles import Judges

_T = TypeVar("_T")


class EngineFailure(Exception):
    """An engine raised something that is not a limit. That counts as a disagreement."""


@frozen
class Answer:
    """What an engine says about telling `p` from `Q`."""

    p: State
    Q: tuple[State, ...]
    direction: Direction


class Examination:
    """Asks each question once. A limit raises `LimitError`, and a crash `EngineFailure`, every time."""

    def __init__(self, case: AnyCase, judges: Judges, z3_size: int, limits: Limits, watch: Watch) -> None:
        self.case = case
        self.judges = judges
        self.spectrum = judges.spectrum
        self.z3_size = z3_size
        self.watch = watch
        #: The directions of the case: two for a pair, one against a set.
        self.positions = [(case.left, case.Q)]
        if isinstance(case, Case):
            self.positions.append((case.right, (case.left,)))
        self._limits = limits
        self._comparisons: dict[tuple[str, bool], Comparison | Exception] = {}
        self._games: dict[State, Solved | Exception] = {}

    def comparison(self, engine: str, *, verdicts_only: bool = False) -> Comparison:
        """The result of `compare`."""
        left, *right = self.case.processes
        operand = right[0] if isinstance(self.case, Case) else right
        if (engine, verdicts_only) not in self._comparisons:
            self._comparisons[engine, verdicts_only] = _attempt(
                lambda: compare(
                    left,
                    operand,
                    engine=engine,
                    pricing=self.spectrum,
                    verdicts_only=verdicts_only,
                    limits=self._limits,
                    watch=self.watch,
                )
            )
        result = _outcome(self._comparisons[engine, verdicts_only])
        _require_complete(result.stopped)
        return result

    def answers(self, engine: str, *, verdicts_only: bool = False) -> list[Answer]:
        """The result of `compare` for each direction."""
        result = self.comparison(engine, verdicts_only=verdicts_only)
        directions = [result.forward, *([result.backward] if result.backward else [])]
        return [Answer(p, Q, direction) for (p, Q), direction in zip(self.positions, directions, strict=True)]

    def decision(self, engine: str, notion: str | Budget, p: State, Q: State | Iterable[State]) -> Decision:
        """The result of `decide`: against a set the preorder, and against one state what the name means."""
        system, single = self.case.system, isinstance(Q, int)
        right = Process(system, Q) if isinstance(Q, int) else [Process(system, q) for q in Q]
        result = _outcome(
            _attempt(
                lambda: decide(
                    notion,
                    Process(system, p),
                    right,
                    preorder=not single,
                    engine=engine,
                    pricing=self.spectrum,
                    limits=self._limits,
                    watch=self.watch,
                )
            )
        )
        _require_complete(result.stopped)
        return result

    def classes(self) -> Classes:
        """The result of `classes` for the whole system."""
        result = _outcome(
            _attempt(lambda: classes(self.case.system, weak=self.spectrum.silent, watch=self.watch))
        )
        _require_complete(result.stopped)
        return result

    def certified(self, notion: str | Budget | None = None) -> tuple[Comparison | Decision, object]:
        """The result of `compare`, or of `decide` for a notion, and the JSON value of its certificate."""
        left, *others = self.case.processes
        right = others[0] if isinstance(self.case, Case) else others
        stream = BytesIO()
        ask: Callable[..., Comparison | Decision] = (
            partial(decide, notion, preorder=True) if notion else compare
        )
        result = _outcome(
            _attempt(lambda: ask(left, right, pricing=self.spectrum, certificate=stream, watch=self.watch))
        )
        _require_complete(result.stopped)
        return result, json.loads(stream.getvalue())

    def reduced(self, notion: str) -> TransitionSystem:
        """The result of `convert --reduce` for the whole system, started in the left state."""
        system = evolve(self.case.system, initial=self.case.left, names=())
        text = _outcome(_attempt(lambda: convert(system, format="json", reduce=notion, watch=self.watch)))
        source = Source("the quotient", text, ReadOptions(), self.watch)
        return read_system_json(source, Value.parse(source)).system

    def games(self) -> Iterator[Solved]:
        """The reference game of each direction, played on the states as given rather than on a quotient."""
        for p, Q in self.positions:
            yield self._game(p, Q)

    def _game(self, p: State, Q: tuple[State, ...]) -> Solved:
        spectrum = self.spectrum
        if p not in self._games:
            self._games[p] = _attempt(
                lambda: spectrum.game(
                    self.case.system,
                    p,
                    Q,
                    spectrum.pricing,
                    conference=False,
                    limits=self._limits,
                    watch=self.watch,
                )
            )
        return _outcome(self._games[p])

    def chance(self) -> Random:
        """Choices that depend on the case alone, so that a replay makes the same."""
        return Random(repr((self.judges.triples, self.case.roots)))

    def where(self, p: State, Q: Iterable[State]) -> str:
        """A position in words."""
        name = self.case.system.name
        return f"{name(p)} against {{{', '.join(map(name, sorted(Q)))}}}"


def _attempt(question: Callable[[], _T]) -> _T | Exception:
    try:
        return question()
    except (LimitError, MemoryError) as limit:
        return limit
    except Exception as error:
        return EngineFailure(f"the engine failed with {type(error).__name__}: {error}")


def _outcome(attempt: _T | Exception) -> _T:
    if isinstance(attempt, Exception):
        raise attempt
    return attempt


def _require_complete(stopped: str | None) -> None:
    if stopped is not None:
        raise LimitError(stopped)
