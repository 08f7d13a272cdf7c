"""The picture of the spectrum, bare or with the verdicts of a comparison."""

from collections.abc import Iterator, Mapping, Sequence
from enum import StrEnum

from spectro_ref.api import SPECTRA
from spectro_ref.drawing.chart import Place, chart_of, covers
from spectro_ref.drawing.picture import (
    ACCENT,
    CONVERSE,
    CONVERSE_TINT,
    INK,
    MUTED,
    TINT,
    WARM,
    Picture,
    digraph,
    statement,
)
from spectro_ref.formats.source import shorten
from spectro_ref.model import Comparison, format_price
from spectro_ref.pricing import BUILT_IN, LMCS2022, Pricing

_BOX_INCHES_A_LETTER, _ROW_INCHES, _POINTS = 0.088, 0.82, 72
_LONGEST_TITLE = 60


class Standing(StrEnum):
    """How far a notion relates the two sides."""

    BOTH = "both"
    FORWARD = "forward"
    BACKWARD = "backward"
    NEITHER = "neither"
    UNDECIDED = "undecided"


_STYLES: dict[Standing, dict[str, object]] = {
    Standing.BOTH: {"fillcolor": ACCENT, "color": ACCENT, "fontcolor": "white"},
    Standing.FORWARD: {"fillcolor": TINT, "color": ACCENT, "penwidth": 2},
    Standing.BACKWARD: {"style": "filled", "fillcolor": CONVERSE_TINT, "color": CONVERSE, "penwidth": 2},
    Standing.NEITHER: {"style": "rounded,filled,dashed", "fontcolor": MUTED},
    Standing.UNDECIDED: {"style": "rounded,filled,dotted", "color": WARM, "fontcolor": WARM, "penwidth": 2},
}
_AGAINST_ONE = {
    (True, True): (Standing.BOTH, "≡ both ways"),
    (True, False): (Standing.FORWARD, "left ≤ right"),
    (False, True): (Standing.BACKWARD, "right ≤ left"),
    (False, False): (Standing.NEITHER, "neither way"),
    (True, None): (Standing.UNDECIDED, "≤ holds, ≥ ?"),
    (False, None): (Standing.UNDECIDED, "≤ fails, ≥ ?"),
    (None, True): (Standing.UNDECIDED, "≤ ?, ≥ holds"),
    (None, False): (Standing.UNDECIDED, "≤ ?, ≥ fails"),
    (None, None): (Standing.UNDECIDED, "undecided"),
}
_AGAINST_SET = {
    True: (Standing.FORWARD, "left ≤ right"),
    False: (Standing.NEITHER, "left ≰ right"),
    None: (Standing.UNDECIDED, "undecided"),
}


def standing(result: Comparison, notion: str) -> tuple[Standing, str]:
    """What a result says about one notion, and the same in words."""
    forward = result.forward.preorders[notion]
    if result.backward is None:
        return _AGAINST_SET[forward]
    return _AGAINST_ONE[forward, result.backward.preorders.get(notion)]


def spectrum_picture(result: Comparison | None = None, pricing: Pricing | None = None) -> Picture:
    """The hierarchy, finer notions on top, with the verdicts of `result` or else the budgets of `pricing`.

    Notions of a user's own are joined by lines only if their pricing is given.
    """
    name = LMCS2022.name if result is None else result.pricing
    known = (*BUILT_IN, *(spectrum.pricing for spectrum in SPECTRA))
    pricing = pricing or next((candidate for candidate in known if candidate.name == name), None)
    nodes: dict[str, dict[str, object]] = {}
    if result is None:
        pricing = pricing or LMCS2022
        caption = f"Budgets of {pricing.name}"
        for notion, budget in pricing.budgets.items():
            nodes[notion] = {"label": f"{notion}\n{format_price(budget)}", "color": INK}
    else:
        caption = "\n".join(_caption(result))
        for notion in result.forward.preorders:
            how, words = standing(result, notion)
            nodes[notion] = {"label": f"{notion}\n{words}", **_STYLES[how]}
    dot = _diagram(nodes, covers(list(nodes), pricing), caption)
    if result is None:
        return Picture(dot, "the spectrum")
    return Picture(dot, "the spectrum of a comparison", result.notes, result.stopped)


def _diagram(
    nodes: Mapping[str, Mapping[str, object]], edges: Sequence[tuple[str, str]], caption: str
) -> str:
    """On the chart of these notions if there is one, or else as Graphviz sees fit."""
    chart, name = chart_of(nodes), {notion: f"n{index}" for index, notion in enumerate(nodes)}
    box = 1.6 if chart is None else _BOX_INCHES_A_LETTER * max(map(len, nodes))

    def at(place: Place) -> str:
        assert chart is not None
        return f"{place[0] * box / chart.box * _POINTS:.0f},{place[1] * _ROW_INCHES * _POINTS:.0f}"

    lines = [statement("node", width=f"{box:.2f}", height=0.5), statement("edge", arrowhead="none")]
    for notion, attributes in nodes.items():
        placed = {} if chart is None else {"pos": at(chart.places[notion])}
        lines.append(statement(name[notion], **attributes, **placed))
    for lower, upper in edges:
        # A straight line is a Bézier curve whose control points are its ends.
        placed = (
            {} if chart is None else {"pos": " ".join(f"{at(e)} {at(e)}" for e in chart.ends(lower, upper))}
        )
        lines.append(statement(f"{name[upper]} -> {name[lower]}", **placed))
    return digraph(
        lines, layout="dot" if chart is None else "nop2", outputorder="edgesfirst", label=f"\n{caption}"
    )


def _caption(result: Comparison) -> Iterator[str]:
    yield f"left: {shorten(result.left, _LONGEST_TITLE)}"
    yield f"right: {shorten(', '.join(result.right), _LONGEST_TITLE)}"
    if all(result.pricing != spectrum.pricing.name for spectrum in SPECTRA):
        yield f"pricing: {shorten(result.pricing, _LONGEST_TITLE)}"
    if result.engine == "conference":
        yield "By the conference version's game, which can be wrong"
    if result.stopped is not None:
        yield f"INCOMPLETE: {shorten(result.stopped, 2 * _LONGEST_TITLE)}"
