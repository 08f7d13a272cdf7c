"""The game: be the attacker, and build a cheapest formula move by move."""

import asyncio
import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from urllib.parse import parse_qsl, urlencode

from attrs import evolve
from markupsafe import Markup
from nicegui import ui

from spectro_ref.formats import parse_term
from spectro_ref.model import InputError, LimitError, Watch
from spectro_ref.play import (
    LEVELS,
    PRICING,
    Attack,
    Hint,
    Level,
    Negate,
    Observe,
    Play,
    Puzzle,
    Score,
    Split,
    hint,
    pose_puzzle,
    score,
    start,
)
from spectro_ref.web.board import Board, lay_out_sides
from spectro_ref.web.formulas import play_markup
from spectro_ref.web.inputs import MOST_PLAYED, READING
from spectro_ref.web.page import Action, Page, chosen, fits
from spectro_ref.web.work import explained

_OWN_PAIR = ("a.(b + c)", "a.b + a.c")
_MOST_MOVES = 200
_STARS = "spectro-ref stars: "
_ANSWER_SECONDS = 10


class GamePage(Page):
    """The page at `/game`. A link gives it a `level`, or the terms `left` and `right`."""

    levels, pricing = LEVELS, PRICING

    def __init__(self, timeout: float, query: Mapping[str, str]) -> None:
        super().__init__(timeout)
        self._linked = bool(query)
        self.terms = _OWN_PAIR
        #: `None` while the user's own pair is played.
        self.level: Level | None = None
        self._follow(query)
        self.stars: dict[Level, int] = {}
        self.board: Board | None = None
        self.error = ""
        self.score: Score | None = None
        self.hint: Hint | None = None
        #: Whether a hint was asked for, and found the play lost.
        self.lost = False

    def formula(self) -> Markup:
        """The formula so far."""
        assert self.board is not None
        return play_markup(self.board.play)

    def _build(self) -> None:
        self._region("game/header")
        with ui.element().classes("game"):
            self._region("game/levels")
            with ui.element("section").classes("card table"):
                self._region("game/task")
                self._region("game/sides")
            self._region("game/panel")
        self._common_regions()

    def _actions(self) -> Mapping[str, Action]:
        actions: dict[str, Action] = {"level": self._choose_level, "own": self._choose_terms}
        if self.board is None:
            return actions
        board, play = self.board, self.board.play
        actions["restart"] = lambda _: self._go_on(start(play.puzzle))
        if play.history:
            actions["undo"] = lambda _: self._go_on(play.undone())
        if play.won:
            return actions
        return actions | {
            "observe": partial(self._observe, play),
            "negate": lambda _: self._move(play, Negate()),
            "split": lambda _: self._move(play, board.split),
            "group": partial(self._regroup, board),
            "branch": partial(self._change_branch, play),
            "hint": lambda _: self.worker.start(partial(self._advise, board)),
        }

    # Choosing a puzzle

    def _follow(self, query: Mapping[str, str]) -> None:
        if "left" in query and "right" in query:
            self.level, self.terms = None, (query["left"], query["right"])
        else:
            self.level = chosen((None, *LEVELS), query.get("level", "")) or LEVELS[0]

    async def _recall(self) -> None:
        """The tab's last puzzle, and the stars, which the browser keeps beyond the life of the server."""
        if not self._linked and isinstance(last := self._tab.get("game"), str):
            self._follow(dict(parse_qsl(last, keep_blank_values=True)))
        keys = json.dumps([_STARS + level.title for level in LEVELS])
        with suppress(TimeoutError):
            script = f"try {{ return {keys}.map((key) => localStorage.getItem(key)) }} catch {{ return [] }}"
            kept = await self._client.run_javascript(script, timeout=_ANSWER_SECONDS)
            for level, stars in zip(LEVELS, kept if isinstance(kept, list) else (), strict=False):
                self.stars[level] = chosen(range(4), str(stars)) or 0

    def _choose_level(self, sent: Sequence[str]) -> None:
        self.level = chosen(LEVELS, sent[0])
        self._begin()

    def _choose_terms(self, sent: Sequence[str]) -> None:
        self.level, self.terms = None, (sent[1], sent[2])
        self._begin()

    def _begin(self) -> None:
        self.board, self.score, self.hint, self.lost, self.error = None, None, None, False, ""
        if self.level is None:
            query = urlencode({"left": self.terms[0], "right": self.terms[1]}, errors="replace")
            pose: Callable[[Watch], Puzzle] = partial(_own_puzzle, self.terms)
        else:
            query, pose = f"level={LEVELS.index(self.level) + 1}", self.level.puzzle
        self._tab["game"] = query
        self._set_address(f"/game?{query}" if fits(query) else "/game")
        self.worker.start(partial(self._set_up, pose))

    async def _set_up(self, pose: Callable[[Watch], Puzzle], watch: Watch) -> None:
        try:
            puzzle = await asyncio.to_thread(pose, watch)
            self.board = Board(start(puzzle), await asyncio.to_thread(lay_out_sides, puzzle, watch))
        except (InputError, LimitError) as error:
            too_large = isinstance(error, LimitError) and error.option in ("--max-states", "--max-nodes")
            self.error = f"This is too large to play on: {error.cause}." if too_large else explained(error)

    # Playing

    def _go_on(self, play: Play) -> None:
        assert self.board is not None
        self.worker.drop()
        self.board, self.hint, self.lost = Board(play, self.board.sides), None, False
        self.score = score(play) if play.won else None
        if self.score is not None and self.level is not None:
            self.stars[self.level] = max(self.score.stars, self.stars.get(self.level, 0))
            # Another tab may have done better meanwhile.
            key, stars = json.dumps(_STARS + self.level.title), self.score.stars
            self._client.run_javascript(
                f"if (!(localStorage[{key}] > {stars})) localStorage[{key}] = {stars}"
            )

    def _move(self, play: Play, attack: Attack) -> None:
        if len(play.history) >= _MOST_MOVES:
            self.notice = f"A play may take {_MOST_MOVES} moves. Undo some, or start again."
            return
        try:
            self._go_on(play.after(attack))
        except InputError as refusal:
            self.notice = f"Not now: {refusal}."

    def _observe(self, play: Play, sent: Sequence[str]) -> None:
        step = chosen(play.puzzle.system.transitions, sent[0])
        if step is not None and step[0] == play.goal.position.p:
            self._move(play, Observe(step[1], step[2]))

    def _regroup(self, board: Board, sent: Sequence[str]) -> None:
        row, _, column = sent[0].partition(":")
        state, group = chosen(sorted(board.groups), row), chosen(range(len(board.groups)), column)
        if state is not None and group is not None:
            self.board = evolve(board, groups={**board.groups, state: group})

    def _change_branch(self, play: Play, sent: Sequence[str]) -> None:
        number = chosen(range(len(play.goals)), sent[0])
        if number is not None and number in play.branches:
            self._go_on(play.focused_on(number))

    async def _advise(self, board: Board, watch: Watch) -> None:
        self.hint = await asyncio.to_thread(hint, board.play, watch)
        self.lost = self.hint is None
        if self.hint is not None and isinstance(self.hint.attack, Split):
            groups = {q: group for group, block in enumerate(self.hint.attack.blocks) for q in block}
            self.board = evolve(board, groups=groups)


def _own_puzzle(terms: tuple[str, str], watch: Watch) -> Puzzle:
    reading = evolve(READING, max_states=MOST_PLAYED)
    left, right = (parse_term(term, reading, watch) for term in terms)
    return pose_puzzle(left, right, watch=watch)
