"""A random system under construction, and the ways in which its states can be combined."""

from collections.abc import Iterable, Sequence
from random import Random
from typing import TypeAlias

from spectro_ref.model import State, TransitionSystem

Step: TypeAlias = tuple[str, State]
#: A sum of prefixed states, as in CCS.
Sum: TypeAlias = frozenset[Step]


class Sketch:
    """Starts as a pool of random states. Without `cyclic`, every step leads to an earlier state."""

    def __init__(self, rng: Random, actions: Sequence[str], pool: int, cyclic: bool) -> None:
        self.rng = rng
        self.actions = actions
        self.cyclic = cyclic
        self.sums: list[Sum] = []
        for state in range(pool):
            targets = range(pool if cyclic else state)
            for _ in range(3):  # Copies of a state add nothing.
                degree = rng.choice((0, 1, 1, 1, 2, 2, 3)) if targets else 0
                steps = frozenset((self.action(), rng.choice(targets)) for _ in range(degree))
                if steps not in self.sums:
                    break
            self.sums.append(steps)

    def action(self) -> str:
        """Any action."""
        return self.rng.choice(self.actions)

    def any_state(self) -> State:
        """Any state so far."""
        return self.rng.randrange(len(self.sums))

    def any_sum(self, least: int = 0) -> Sum:
        """The steps of some state, or a few new ones."""
        steps = self.sums[self.any_state()]
        if len(steps) >= least and self.rng.random() < 0.5:
            return steps
        count = max(least, self.rng.choice((0, 1, 1, 2)))
        return frozenset((self.action(), self.any_state()) for _ in range(count))

    def state(self, steps: Iterable[Step]) -> State:
        """The state with exactly these steps, which is added unless it exists."""
        wanted = frozenset(steps)
        if wanted not in self.sums:
            self.sums.append(wanted)
        return self.sums.index(wanted)

    def prefix(self, action: str, *bodies: Sum) -> Sum:
        """`action.body + action.body' + …`"""
        return frozenset((action, self.state(body)) for body in bodies)

    def system(self) -> TransitionSystem:
        """What has been built."""
        triples = [(p, a, q) for p, steps in enumerate(self.sums) for a, q in steps]
        return TransitionSystem(len(self.sums), triples)
