"""Every vector that a normal formula up to a size has, for every set of states.

Nothing is assumed of the pricing, and no vector is dropped for being dear.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

import attrs

from oracles.formulas import Kind
from oracles.pricings import Priced, Pricing, vector_of
from oracles.state_sets import Recipe, StateSets, Table
from oracles.systems import OracleLimitError


@attrs.frozen
class _Entry:
    size: int
    states: int
    priced: Priced
    recipe: Recipe


def enumerate_table(sets: StateSets, pricing: Pricing, max_size: int, max_entries: int) -> Table:
    """The table of all normal formulas of at most `max_size` nodes, each with a smallest witness."""
    entries: list[_Entry] = []
    alike: Counter[tuple[int, int, Priced]] = Counter()
    tried = 0

    def add(size: int, kind: Kind, label: str, parts: Sequence[_Entry], states: int) -> None:
        nonlocal tried
        tried += 1
        if tried > max_entries:
            raise OracleLimitError(f"formulas of {size} nodes need more than {max_entries} entries")
        priced = kind, vector_of(pricing, kind, [part.priced for part in parts], label)
        # Formulas alike in size, denotation and price can only be told apart by standing side by side
        # as conjuncts, so it is enough to keep as many as fit into one formula.
        alike[size, states, priced] += 1
        if alike[size, states, priced] <= max_size // size:
            entries.append(_Entry(size, states, priced, Recipe(kind, label, tuple(p.recipe for p in parts))))

    add(1, "conjunction", "", [], sets.everything)
    for size in range(2, max_size + 1):
        conjuncts = [entry for entry in entries if entry.priced[0] != "conjunction"]
        for body in [entry for entry in entries if entry.size == size - 1]:
            for label in sets.labels:
                add(size, "observation", label, [body], sets.before(label, body.states))
            if body.priced[0] == "observation":
                add(size, "negation", "", [body], sets.everything ^ body.states)
        for parts, states in _selections(conjuncts, size - 1, sets.everything):
            add(size, "conjunction", "", parts, states)

    table: Table = {}
    for entry in entries:
        table.setdefault(entry.priced, {}).setdefault(entry.states, entry.recipe)
    return table


def _selections(
    entries: Sequence[_Entry], total: int, everything: int
) -> Iterator[tuple[tuple[_Entry, ...], int]]:
    """Each choice of two or more `entries`, sorted by size, that has `total` nodes, and what it denotes."""
    todo: list[tuple[tuple[_Entry, ...], int, int, int]] = [((), everything, 0, total)]
    while todo:
        chosen, states, start, room = todo.pop()
        for i in range(start, len(entries)):
            entry = entries[i]
            if entry.size > room:
                break
            if entry.size == room and chosen:
                yield (*chosen, entry), states & entry.states
            elif 2 * entry.size <= room:
                todo.append(((*chosen, entry), states & entry.states, i + 1, room - entry.size))
