"""A play as the game page shows it."""

from collections.abc import Mapping

from attrs import field, frozen
from markupsafe import Markup

from spectro_ref.drawing.system import state_label
from spectro_ref.model import UNICODE, State, TransitionSystem, Watch
from spectro_ref.play import Attack, Observe, Play, Puzzle, Split
from spectro_ref.web.graph import Graph, laid_out
from spectro_ref.web.inputs import MOST_PLAYED


@frozen
class Side:
    """The picture of one process, whose state 0 is the puzzle's state `first`."""

    first: State
    graph: Graph


def lay_out_sides(puzzle: Puzzle, watch: Watch) -> tuple[Side, ...]:
    """Left and right."""
    system, sides = puzzle.system, []
    for first, end in ((0, puzzle.right), (puzzle.right, system.states)):
        steps = [(p - first, a, q - first) for p, a, q in system.transitions if first <= p < end]
        own = TransitionSystem(end - first, steps, system.names[first:end])
        sides.append(Side(first, laid_out(own, (), watch, most=MOST_PLAYED)))
    return tuple(sides)


def finest_groups(play: Play) -> dict[State, int]:
    """Each of the defender's states in a group of its own."""
    return {} if play.won else {q: group for group, q in enumerate(sorted(play.goal.position.Q))}


@frozen
class Board:
    """A play, its pictures, and the split that the player is putting together."""

    play: Play
    sides: tuple[Side, ...]
    #: The group of each of the defender's states.
    groups: Mapping[State, int] = field()

    @groups.default
    def _finest(self) -> Mapping[State, int]:
        return finest_groups(self.play)

    @property
    def split(self) -> Split:
        """The move that the groups stand for."""
        used = set(self.groups.values())
        return Split([q for q, group in self.groups.items() if group == number] for number in used)

    @property
    def hopeless(self) -> bool:
        """Whether the attacker has no move but to go back."""
        goal = self.play.goal
        return not (self.play.observations or goal.may_negate or goal.may_split)

    def name(self, state: State) -> str:
        """A state's label in its picture."""
        side = self._side(state)
        return state_label(side.graph.system, state - side.first)

    def role(self, side: Side) -> str:
        """Who is on this side."""
        if self.play.won:
            return ""
        return "attacker" if self._side(self.play.goal.position.p) is side else "defender"

    def key(self, step: Observe) -> int:
        """The number of a step among the transitions, which stays the same throughout the play."""
        return self.play.puzzle.system.transitions.index(
            (self.play.goal.position.p, step.action, step.target)
        )

    def words(self, attack: Attack) -> str:
        """A move as advice."""
        if isinstance(attack, Observe):
            return f"Observe {UNICODE.observation(attack.action)} to {self.name(attack.target)}."
        if isinstance(attack, Split):
            blocks = ("{" + ", ".join(map(self.name, block)) + "}" for block in attack.blocks)
            return f"Split into {' and '.join(blocks)}."
        return "Negate."

    def picture(self, side: Side, advice: Attack | None) -> Markup:
        """One side, with the players on it and the attacker's steps ready to be clicked."""
        marks: dict[str, dict[str, str]] = {}
        role = self.role(side)
        if role == "defender":
            marks = {f"state-{q - side.first}": {"data-role": role} for q in self.play.goal.position.Q}
        elif role == "attacker":
            steps = self.play.observations
            earlier = sum(p < side.first for p, _, _ in self.play.puzzle.system.transitions)
            for step in steps:
                control = {"data-do": "observe", "data-arg": str(self.key(step))}
                marks[f"step-{self.key(step) - earlier}"] = {
                    **control,
                    "data-advised": str(step == advice).lower(),
                }
                if sum(other.target == step.target for other in steps) == 1:
                    marks[f"state-{step.target - side.first}"] = control
            marks[f"state-{self.play.goal.position.p - side.first}"] = {"data-role": role}
        return side.graph.marked("The right process" if side.first else "The left process", marks)

    def _side(self, state: State) -> Side:
        return self.sides[state >= self.play.puzzle.right]
