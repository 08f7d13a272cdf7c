"""The messages of the line protocol. Every reader here raises `InputError` for what does not conform."""

import json
from collections.abc import Iterable
from functools import lru_cache

from attrs import frozen

from spectro_ref.cases.case import Case
from spectro_ref.conformance.corpus.examples import case_to_json, mixed
from spectro_ref.conformance.notions import BISIMILARITIES, known_notions, prices_for, spectra_of
from spectro_ref.formats import JsonObject, parse_formula
from spectro_ref.formats.json_values import Value
from spectro_ref.formats.source import shorten
from spectro_ref.model import ByNotion, Formula, InputError, Price, Watch
from spectro_ref.pricing import LMCS2022, Pricing

PROTOCOL = 1
HELLO: JsonObject = {"type": "hello", "protocol": PROTOCOL}

_SHORT_FORMULA = 200


@frozen
class Hello:
    """What an implementation declares."""

    name: str
    notions: tuple[str, ...]
    formulas: bool = False
    #: The notions on which its verdicts are about equivalence.
    equivalences: tuple[str, ...] = ()


def declaration(
    name: str,
    notions: tuple[str, ...],
    formulas: bool = False,
    equivalences: Iterable[str] = (),
    preorders: Iterable[str] = (),
) -> Hello:
    """A weak bisimulation means the equivalence and any other notion the preorder, unless it is listed."""
    two_way, one_way = set(equivalences), set(preorders)
    if both := known_notions(two_way & one_way):
        raise InputError(f"{', '.join(both)} cannot be among both the equivalences and the preorders")
    if foreign := known_notions((two_way | one_way) - set(notions)):
        raise InputError(f"equivalences and preorders must be declared notions, unlike {', '.join(foreign)}")
    two_way |= BISIMILARITIES - one_way
    return Hello(name, notions, formulas, tuple(notion for notion in notions if notion in two_way))


@frozen
class Claim:
    """A formula that is said to distinguish, and perhaps its price and the languages it is said to be in."""

    text: str
    formula: Formula
    price: Price | None
    notions: tuple[str, ...]


@frozen
class Answer:
    """Verdicts on one case. `claims` is `None` if formulas are not declared."""

    preorders: ByNotion[bool]
    claims: tuple[Claim, ...] | None = None


@frozen
class Skip:
    """A case that the implementation declines."""

    reason: str


def case_as_sent(case: Case) -> JsonObject:
    """The members of a case. A small one is not sorted, since files are not, but has one fixed order."""
    return case_to_json(case) | {"transitions": [[p, a, q] for p, a, q in mixed(case.system.transitions)]}


def parse_line(line: bytes) -> Value:
    """The JSON object on one line."""
    try:
        raw = json.loads(line.decode(), object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except UnicodeDecodeError:
        raise InputError("the line is not UTF-8") from None
    except (ValueError, RecursionError):
        raw = None
    if not isinstance(raw, dict):
        raise InputError("the line is not a JSON object (logging belongs on standard error)")
    return Value(raw, "")


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members: dict[str, object] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {shorten(key)!r} occurs twice")
        members[key] = value
    return members


def read_hello(reply: Value) -> Hello:
    """The reply to `hello`."""
    if reply["type"].raw != "hello":
        raise reply["type"].error('"hello"')
    if reply["protocol"].of(int) != PROTOCOL:
        raise reply["protocol"].error(str(PROTOCOL))
    notions = _notions(reply["notions"])
    if not notions:
        raise reply["notions"].error("a list of at least one notion")
    name, formulas = shorten(reply["name"].of(str)), reply["formulas"].optional(bool) or False
    return declaration(name, notions, formulas, _notions(reply["equivalences"]), _notions(reply["preorders"]))


def read_reply(
    reply: Value, number: int, hello: Hello, watch: Watch, pricing: Pricing = LMCS2022
) -> Answer | Skip:
    """The reply to the case with this `id`."""
    if reply["id"].of(int) != number:
        raise reply["id"].error(f"{number}, that of the case")
    return read_answer(reply, hello, watch, pricing)


def read_answer(reply: Value, hello: Hello, watch: Watch, pricing: Pricing = LMCS2022) -> Answer | Skip:
    """A reply, apart from its `id`."""
    if reply["skip"].raw is not None:
        if reply["preorders"].raw is not None:
            raise InputError("a reply has either skip or preorders, not both")
        return Skip(shorten(reply["skip"].of(str), 200))
    for notion, _ in reply["preorders"].members():
        if notion not in hello.notions:
            raise InputError(f"preorders has {shorten(str(notion))!r}, which is not a declared notion")
    preorders = ByNotion(tuple((notion, reply["preorders"][notion].of(bool)) for notion in hello.notions))
    if not hello.formulas:
        return Answer(preorders)
    if reply["distinctions"].raw is None:
        raise reply["distinctions"].error("a list, since formulas are declared")
    pricings = (prices_for(spectrum, pricing) for spectrum in spectra_of(hello.notions))
    lengths = sorted({len(each.dimensions) for each in pricings})
    return Answer(preorders, tuple(_claim(each, lengths, watch) for each in reply["distinctions"].elements()))


def _claim(value: Value, lengths: list[int], watch: Watch) -> Claim:
    text = value["formula"].of(str)
    try:
        formula = _recurring(text) if len(text) <= _SHORT_FORMULA else parse_formula(text, watch=watch)
    except InputError as error:
        raise value["formula"].error(f"a formula ({shorten(error.cause, 200)})") from None
    price = None if value["price"].raw is None else value["price"].all_of(int)
    if price is not None and (len(price) not in lengths or not all(0 <= n < 2**63 for n in price)):
        count = " or ".join(map(str, lengths))
        raise value["price"].error(f"a list of {count} natural numbers, as the chosen pricing has")
    return Claim(text, formula, price, _notions(value["notions"]))


@lru_cache(maxsize=4096)
def _recurring(text: str) -> Formula:
    return parse_formula(text)


def _notions(value: Value) -> tuple[str, ...]:
    return known_notions(map(shorten, value.all_of(str)))
