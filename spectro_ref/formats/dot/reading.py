"""From a DOT graph to a system: each edge label is an action, and an arrow from nowhere marks the start."""

import re
from collections.abc import Iterator

from spectro_ref.formats.document import Document, Listing, by_source
from spectro_ref.formats.dot.graph import Attributes, Edge, Graph, parse_dot, shown, unquoted
from spectro_ref.formats.labels import LabelTable, label_notes
from spectro_ref.formats.source import Source, shorten
from spectro_ref.model import InputError, Transition, TransitionSystem

_NO_OUTLINE = ("none", "plain", "plaintext")


class _Labels(LabelTable):
    """Labels as Graphviz shows them."""

    def spelling(self, field: str) -> str:
        return shown(field)


def read_dot(source: Source) -> Document:
    """The system in a DOT text."""
    graph = parse_dot(source)
    edges = [edge for edge in _as_drawn(graph.edges) if "invis" not in _value(edge.attributes, "style")]
    markers = _markers(graph, edges)
    nodes = {name: attributes for name, attributes in graph.nodes.items() if name not in markers}
    if not nodes:
        raise InputError("the graph has no states", source.name)
    source.options.admit_states(len(nodes), source.name)
    order, names = _states(nodes)
    number = {name: state for state, name in enumerate(order)}
    labels = _Labels()
    transitions: list[Transition] = []
    for edge in edges:
        if edge.tail not in markers:
            if (label := _label(edge)) is None:
                cause = 'this edge has no label; give it an action, as in [label="a"] or [label="tau"]'
                raise source.error(
                    f"{cause}, or if it marks the start, give its tail [shape=point]", edge.offset
                )
            transitions.append((number[edge.tail], labels[label], number[edge.head]))

    notes = list(_ignored(nodes))
    starts = list(dict.fromkeys(edge.head for edge in edges if edge.tail in markers))
    if any(shown(_label(edge) or "") for edge in edges if edge.tail in markers):
        notes.append("the label of the arrow that marks the start is not an action")
    if len(starts) > 1:
        notes.append(f"several states are marked as the start ({shorten(', '.join(starts))}), so none is")
    if not starts and (starts := _ringed_start(nodes)):
        notes.append(f"no arrow marks the start, so it is {starts[0]}, which has a double outline")
    if broken := next((label for label in labels.spellings if "\n" in label), None):
        notes.append(f"a label of several lines, such as {shorten(broken)!r}, is one action")
    if graph.strict and len({(p, q) for p, _, q in transitions}) < len(set(transitions)):
        notes.append("parallel edges all count, although Graphviz draws only one of them in a strict graph")
    initial = number[starts[0]] if len(starts) == 1 else None
    system = TransitionSystem(len(order), by_source(transitions), names, initial)
    notes = [f"{source.name}: {note}" for note in notes]
    return Listing(source.name, system, notes + label_notes(labels.spellings, source.name))


def _value(attributes: Attributes, key: str) -> str:
    return unquoted(attributes[key]).lower() if key in attributes else ""


def _label(edge: Edge) -> str | None:
    label = edge.attributes.get("label")
    return edge.attributes.get("xlabel", label) if label in (None, '""') else label


def _as_drawn(edges: list[Edge]) -> Iterator[Edge]:
    for edge in edges:
        direction = _value(edge.attributes, "dir")
        if direction != "back":
            yield edge
        if direction in ("back", "both"):
            yield Edge(edge.head, edge.tail, edge.attributes, edge.offset)


def _markers(graph: Graph, edges: list[Edge]) -> set[str]:
    """The nodes that are no states, but only the tails of arrows that point at one."""
    leaving: dict[str, list[Edge]] = {name: [] for name in graph.nodes}
    for edge in edges:
        leaving[edge.tail].append(edge)
    entered = {edge.head for edge in edges}

    def invisible(name: str) -> bool:
        attributes = graph.nodes[name]
        shape, blank = _value(attributes, "shape"), not shown(attributes.get("label", f'"{name}"'))
        return "invis" in _value(attributes, "style") or shape == "point" or (blank and shape in _NO_OUTLINE)

    def marks(name: str) -> bool:
        if name.startswith("__start"):
            return True
        if not leaving[name]:
            return False
        if any(shown(_label(edge) or "") for edge in leaving[name]):
            # Where all states are drawn as points, the first one is a state like the others.
            return invisible(name) and len(leaving[name]) == 1 and not invisible(leaving[name][0].head)
        if _value(graph.nodes[name], "shape") in _NO_OUTLINE or invisible(name):
            return True
        return re.fullmatch(r"(?i)_*(start|init|initial|)_*", name) is not None

    return {name for name in graph.nodes if name not in entered and marks(name)}


def _states(nodes: dict[str, dict[str, str]]) -> tuple[list[str], list[str]]:
    """The nodes in the order of the states, and their names. Numbered nodes go by their labels too."""
    numbers = [str(state) for state in range(len(nodes))]
    if nodes.keys() != set(numbers):
        return list(nodes), list(nodes)
    names = [_caption(number, nodes[number]) or number for number in numbers]
    # A label that is another node's number would make `FILE:3` mean two things.
    confusing = any(
        name != number and name in nodes and name != "0" for name, number in zip(names, numbers, strict=True)
    )
    return numbers, [] if names == numbers or confusing or len(set(names)) < len(names) else names


def _caption(name: str, attributes: Attributes) -> str:
    return shown(attributes.get("label", "")).replace("\\N", name)


def _ringed_start(nodes: dict[str, dict[str, str]]) -> list[str]:
    """mCRL2 writes the initial state first, and it alone with `peripheries=2`."""
    ringed = [name for name, attributes in nodes.items() if _value(attributes, "peripheries") == "2"]
    return ringed if ringed == [next(iter(nodes))] else []


def _ignored(nodes: dict[str, dict[str, str]]) -> Iterator[str]:
    """What an automaton says in its states would be silently lost, and with it a difference."""
    advice = "only edges count, so add a labelled loop to each state where it should"
    ringed = (
        _value(a, "shape").startswith("double") or _value(a, "peripheries") == "2" for a in nodes.values()
    )
    if any(ringed) and not _ringed_start(nodes):
        yield f"which states are accepting is ignored; {advice}"
    captions = [caption for name, attributes in nodes.items() if (caption := _caption(name, attributes))]
    records = any("record" in _value(a, "shape") and "|" in a.get("label", "") for a in nodes.values())
    if records or len(set(captions)) < len(captions):
        yield f"the outputs of states are ignored; {advice}"
