"""The truth of formulas (section 2.2, "HML semantics")."""

from collections.abc import Iterable, Iterator

from spectro_ref.model.formula import Conjunction, Delay, Divergence, Formula, Negation, Observation, SoftStep
from spectro_ref.model.silence import diverging, silent_closure, silent_components
from spectro_ref.model.system import TAU, State, TransitionSystem

_WIDE = 8

#: For each kind of formula, the value of a premise that settles it, and its own value then.
#: No single premise settles a divergence.
_DECISIVE: dict[type, tuple[object, bool]] = {
    Observation: (True, True),
    Delay: (True, True),
    SoftStep: (True, True),
    Negation: (True, False),
    Conjunction: (False, False),
    Divergence: (object(), False),
}


class Conjuncts:
    """Conjuncts by action, so that a wide conjunction is not searched in full at every state."""

    def __init__(self, parts: Iterable[Formula] = ()) -> None:
        self.parts: list[Formula] = []
        self._refusals: dict[str, list[int]] = {}
        self._others: list[int] = []
        for part in parts:
            self.add(part)

    def add(self, part: Formula) -> None:
        """Append one conjunct."""
        if isinstance(part, Negation) and isinstance(part.body, Observation):
            self._refusals.setdefault(part.body.action, []).append(len(self.parts))
        else:
            self._others.append(len(self.parts))
        self.parts.append(part)

    def suspects(self, enabled: Iterable[str]) -> list[int]:
        """The numbers of those that can be false at a state: `¬⟨a⟩φ` cannot, unless `a` is enabled."""
        return [index for action in enabled for index in self._refusals.get(action, ())] + self._others


class ModelChecker:
    """Evaluates formulas on one system, visiting only the states that matter, and each only once."""

    def __init__(self, system: TransitionSystem) -> None:
        self._system = system
        self._known: dict[tuple[int, State], bool] = {}
        # The table is keyed by identity, so the formulas must stay alive.
        self._roots: dict[int, Formula] = {}
        self._wide: dict[int, Conjuncts] = {}
        self._silent = silent_components(system)

    def holds(self, formula: Formula, state: State) -> bool:
        """Whether `formula` is true at `state`."""
        known = self._known
        value = known.get((id(formula), state))
        if value is not None:
            return value
        self._roots[id(formula)] = formula
        stack = [(formula, state, self._premises(formula, state))]
        while stack:
            node, here, premises = stack[-1]
            sought, outcome = _DECISIVE[type(node)]
            if value is not sought:
                for child, there in premises:
                    value = known.get((id(child), there))
                    if value is None:
                        stack.append((child, there, self._premises(child, there)))
                        break
                    if value is sought:
                        break
                else:
                    value = not sought
                if value is None:
                    continue
            if isinstance(node, Divergence):
                self._settle_divergence(node, here)
            value = known.setdefault((id(node), here), (value is sought) == outcome)
            stack.pop()
        return bool(value)

    def distinguishes(self, formula: Formula, p: State, others: Iterable[State]) -> bool:
        """Whether `formula` is true at `p` and false at each of `others`."""
        return self.holds(formula, p) and not any(self.holds(formula, q) for q in others)

    def failing(self, conjuncts: Conjuncts, state: State) -> Iterator[int]:
        """The numbers of the conjuncts that are false at `state`."""
        suspects = conjuncts.suspects(self._system.steps(state))
        return (index for index in suspects if not self.holds(conjuncts.parts[index], state))

    def _premises(self, node: Formula, state: State) -> Iterator[tuple[Formula, State]]:
        if isinstance(node, Observation):
            return iter([(node.body, target) for target in self._system.steps(state).get(node.action, ())])
        if isinstance(node, Delay):
            return self._delayed(node, state)
        if isinstance(node, SoftStep):
            return iter([(node.body, t) for t in (state, *self._system.steps(state).get(TAU, ()))])
        if isinstance(node, Divergence):
            return iter([(node.body, target) for target in silent_closure(self._system, [state])])
        children = node.children
        if len(children) <= _WIDE:
            return iter([(child, state) for child in children])
        if id(node) not in self._wide:
            self._wide[id(node)] = Conjuncts(children)
        return (
            (children[index], state) for index in self._wide[id(node)].suspects(self._system.steps(state))
        )

    def _delayed(self, node: Delay, state: State) -> Iterator[tuple[Formula, State]]:
        """The first state of a silent cycle answers for all of it, so no premise depends on itself."""
        component = self._silent.of
        members = component(state)
        if state != members[0]:
            yield node, members[0]
            return
        yield from [(node.body, member) for member in members]
        for member in members:
            for target in self._system.steps(member).get(TAU, ()):
                if component(target) is not members:
                    yield node, target

    def _settle_divergence(self, node: Divergence, state: State) -> None:
        """The body is known wherever silent steps lead by now."""
        reached = silent_closure(self._system, [state])
        endless = diverging(self._system, (s for s in reached if self._known[id(node.body), s]))
        self._known.update({(id(node), s): s in endless for s in reached})


def holds(formula: Formula, system: TransitionSystem, state: State) -> bool:
    """Whether `formula` is true at `state`."""
    return ModelChecker(system).holds(formula, state)


def denotation(formula: Formula, system: TransitionSystem) -> frozenset[State]:
    """The states at which `formula` is true."""
    checker = ModelChecker(system)
    return frozenset(state for state in range(system.states) if checker.holds(formula, state))
