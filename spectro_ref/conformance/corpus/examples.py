"""Cases together with their right answers, and how they are written down."""

from __future__ import annotations

from attrs import evolve, frozen

from spectro_ref.cases.case import Case
from spectro_ref.formats import JsonObject, load_comparison, to_json, write_system
from spectro_ref.formats.json_values import Value
from spectro_ref.model import Comparison, Direction, InputError, State, TransitionSystem
from spectro_ref.pricing import LMCS2022, NOTIONS

#: What ends the name of an example whose sides are swapped.
REVERSED = ":reversed"

# The classical oracle, which confirms each expected verdict, relates all pairs of states.
_MOST_STATES = 200


@frozen(kw_only=True)
class Example:
    """A named case. `forward` says whether left is below right, and `backward` the converse."""

    name: str
    case: Case
    forward: Direction
    backward: Direction
    description: str = ""

    def swapped(self) -> Example:
        """The same pair, asked in the other direction."""
        name = self.name.removesuffix(REVERSED) if self.name.endswith(REVERSED) else self.name + REVERSED
        return evolve(self, name=name, case=self.case.swapped(), forward=self.backward, backward=self.forward)

    def holds(self, notion: str, *, equivalence: bool = False) -> bool:
        """The right verdict on the preorder, or on the equivalence."""
        return bool(self.forward.preorders[notion] and (not equivalence or self.backward.preorders[notion]))


def case_to_json(case: Case) -> JsonObject:
    """A case as the protocol sends it."""
    return {
        "states": case.system.states,
        "transitions": [[p, a, q] for p, a, q in case.system.transitions],
        "left": case.left,
        "right": case.right,
    }


def read_case(value: Value) -> Case:
    """The inverse of `case_to_json`."""
    states = value["states"].of(int)
    if not 1 <= states <= _MOST_STATES:
        raise value["states"].error(f"from 1 to {_MOST_STATES}")

    def state(number: Value) -> State:
        if not 0 <= number.of(int) < states:
            raise number.error(f"a state, from 0 to {states - 1}")
        return number.of(int)

    if value["transitions"].raw is None:
        raise value["transitions"].error("a list")
    triples = []
    for triple in value["transitions"].elements():
        if len(parts := triple.elements()) != 3:
            raise triple.error("[source, label, target]")
        triples.append((state(parts[0]), parts[1].of(str), state(parts[2])))
    return Case(TransitionSystem(states, triples), state(value["left"]), state(value["right"]))


def example_to_json(example: Example) -> JsonObject:
    """An example as the corpus holds it. The answers have the shape of `compare --json`."""
    both = to_json(
        Comparison(
            left="",
            right=(),
            pricing=LMCS2022.name,
            engine="",
            forward=example.forward,
            backward=example.backward,
            equivalences=None,
            finest_equivalences=(),
        )
    )
    left, right = example.case.ccs
    return {
        "name": example.name,
        "description": example.description,
        "ccs": {"left": left, "right": right},
        **case_to_json(example.case),
        "forward": both["forward"],
        "backward": both["backward"],
        "equivalences": {notion: example.holds(notion, equivalence=True) for notion in NOTIONS},
    }


def read_example(value: Value) -> Example:
    """The inverse of `example_to_json`."""
    case = read_case(value)
    for side in ("forward", "backward"):
        for notion in NOTIONS:
            value[side]["preorders"][notion].of(bool)
    assert isinstance(value.raw, dict)
    try:
        both = load_comparison({**value.raw, "pricing": LMCS2022.name, "engine": "", "left": "", "right": []})
    except InputError as error:
        raise InputError(f"{value.path}.{error.cause}", value.source) from None
    assert both.backward is not None
    return Example(
        name=value["name"].of(str),
        description=value["description"].optional(str) or "",
        case=case,
        forward=both.forward,
        backward=both.backward,
    )


def as_aut(case: Case) -> tuple[str, str]:
    """One `.aut` text for each side, starting in state 0. States that neither side reaches go into both."""
    system = case.system
    stray = sorted(set(range(system.states)).difference(system.reachable(case.roots)))

    def text(root: State) -> str:
        number = {state: new for new, state in enumerate(system.reachable([root, *stray]))}
        triples = [(number[p], a, number[q]) for p, a, q in system.transitions if p in number]
        return write_system(TransitionSystem(len(number), triples, initial=0), "aut")

    return text(case.left), text(case.right)
