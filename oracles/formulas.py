"""Hennessy–Milner formulas. Nothing here recurses, and shared subformulas are visited once."""

import hashlib
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Literal, TypeAlias, TypeVar

import attrs

Kind: TypeAlias = Literal["observation", "negation", "conjunction", "delay", "soft_step", "divergence"]
SILENT_MODALITIES: dict[Kind, str] = {"delay": "<tau*>", "soft_step": "<tau?>", "divergence": "<tau^w>"}
_Row: TypeAlias = tuple[Kind, str, tuple[int, ...]]
_V = TypeVar("_V")


@attrs.frozen(repr=False, getstate_setstate=False)
class Formula:
    """A formula, made by `observe`, `negate`, `conjoin` and their like, or by `parse_formula`.

    `parts` holds the body of a modality or negation, or the distinct conjuncts in a canonical
    order. `label` is empty except in observations. Formulas are compared by a 256-bit digest of their
    structure, so `==` and `hash` take constant time at any depth.
    """

    kind: Kind = attrs.field(eq=False)
    label: str = attrs.field(eq=False)
    parts: tuple["Formula", ...] = attrs.field(eq=False)
    height: int = attrs.field(eq=False)
    digest: bytes

    @property
    def body(self) -> "Formula":
        """The formula under a modality or a negation."""
        if self.kind == "conjunction":
            raise ValueError("a conjunction has parts, not a body")
        return self.parts[0]

    def __str__(self) -> str:
        return "".join(_tokens(self))

    def __repr__(self) -> str:
        # Written out, a formula with shared parts can be exponentially long.
        tokens = list(islice(_tokens(self), 201))
        return f"Formula({''.join(tokens[:200]) + ('...' if len(tokens) > 200 else '')!r})"

    def __reduce__(self) -> tuple[Callable[[Sequence[_Row]], "Formula"], tuple[Sequence[_Row]]]:
        index = {node: i for i, node in enumerate(subformulas(self))}
        return _from_rows, ([(f.kind, f.label, tuple(index[part] for part in f.parts)) for f in index],)


def build(kind: Kind, label: str, parts: Iterable[Formula]) -> Formula:
    """The formula with this top operator. A repeated part counts once."""
    ordered = tuple(sorted(set(parts), key=lambda f: (f.height, f.kind, f.label, f.digest)))
    if kind != "conjunction" and len(ordered) != 1:
        raise ValueError(f"a formula of kind {kind!r} has exactly one part, not {len(ordered)}")
    label = label if kind == "observation" else ""
    header = f"{kind} {len(label)} {label}".encode(errors="surrogatepass")
    digest = hashlib.sha256(header + b"".join(part.digest for part in ordered)).digest()
    return Formula(kind, label, ordered, ordered[-1].height + 1 if ordered else 0, digest)


TRUE = build("conjunction", "", ())


def observe(label: str, body: Formula = TRUE) -> Formula:
    """`<label>body`."""
    return build("observation", label, (body,))


def negate(body: Formula) -> Formula:
    """`!body`."""
    return build("negation", "", (body,))


def conjoin(parts: Iterable[Formula]) -> Formula:
    """`&{parts}`, as a set. It is not flattened, and one part still makes a conjunction."""
    return build("conjunction", "", parts)


def delay(body: Formula) -> Formula:
    """`<tau*>body`: zero or more silent steps lead to `body`."""
    return build("delay", "", (body,))


def soft_step(body: Formula) -> Formula:
    """`<tau?>body`: at most one silent step leads to `body`."""
    return build("soft_step", "", (body,))


def diverge(body: Formula = TRUE) -> Formula:
    """`<tau^w>body`: an infinite silent run starts here, and `body` is true of each state on it."""
    return build("divergence", "", (body,))


def subformulas(formula: Formula) -> list[Formula]:
    """Each distinct subformula once, parts before wholes, so `formula` comes last."""
    found = [formula]
    seen = {formula}
    for node in found:
        for part in node.parts:
            if part not in seen:
                seen.add(part)
                found.append(part)
    return sorted(found, key=lambda node: node.height)


def fold(formula: Formula, combine: Callable[[Formula, list[_V]], _V]) -> _V:
    """Structural recursion without a stack: `combine` gets a subformula and the values of its parts."""
    values: dict[Formula, _V] = {}
    for node in subformulas(formula):
        values[node] = combine(node, [values[part] for part in node.parts])
    return values[formula]


def size(formula: Formula) -> int:
    """The number of nodes in the syntax tree. Each `T` is a node, so `<a>T` has two."""

    def count(_: Formula, sizes: list[int]) -> int:
        return 1 + sum(sizes)

    return fold(formula, count)


def require_strong(formula: Formula) -> Formula:
    """`formula`, if it is plain HML. The strong prices and grammars say nothing of any other."""
    for node in subformulas(formula):
        if node.kind in SILENT_MODALITIES:
            raise ValueError(f"{SILENT_MODALITIES[node.kind]} is outside the logic of the strong spectrum")
    return formula


def is_normal(formula: Formula) -> bool:
    """Flattened, with no double negation, negated conjunction or one-element conjunction.

    `T` is a conjunction, so neither `!T` nor a conjunct `T` is normal.
    """
    for node in subformulas(formula):
        if node.kind == "negation" and node.body.kind in ("negation", "conjunction"):
            return False
        if node.kind == "conjunction" and (
            len(node.parts) == 1 or any(part.kind == "conjunction" for part in node.parts)
        ):
            return False
    return True


def flatten(formula: Formula) -> Formula:
    """Merge conjunctions nested directly in conjunctions, and read `&{F}` as `F`."""

    def merge(node: Formula, parts: list[Formula]) -> Formula:
        if node.kind != "conjunction":
            return build(node.kind, node.label, parts)
        merged = conjoin(f for part in parts for f in (part.parts if part.kind == "conjunction" else [part]))
        return merged.parts[0] if len(merged.parts) == 1 else merged

    return fold(formula, merge)


def _from_rows(rows: Sequence[_Row]) -> Formula:
    built: list[Formula] = []
    for kind, label, parts in rows:
        built.append(build(kind, label, [built[i] for i in parts]))
    return built[-1]


def _tokens(formula: Formula) -> Iterator[str]:
    todo: list[Formula | str] = [formula]
    while todo:
        item = todo.pop()
        if isinstance(item, str):
            yield item
        elif item.kind == "observation":
            plain = re.fullmatch(r"[A-Za-z0-9_]+", item.label)
            yield f"<{item.label}>" if plain else '<"' + re.sub(r'(["\\])', r"\\\1", item.label) + '">'
            todo.append(item.body)
        elif item.kind != "conjunction":
            yield "!" if item.kind == "negation" else SILENT_MODALITIES[item.kind]
            todo.append(item.body)
        elif not item.parts:
            yield "T"
        else:
            yield "&{"
            todo.append("}")
            for part in reversed(item.parts[1:]):
                todo += [part, ","]
            todo.append(item.parts[0])
