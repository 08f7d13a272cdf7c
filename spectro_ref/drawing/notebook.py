"""Values that show themselves in Jupyter."""

from contextlib import suppress
from html import escape
from typing import TypeAlias

from spectro_ref.drawing.commands import draw_system
from spectro_ref.drawing.game import AnyGame, game_picture
from spectro_ref.drawing.spectrum import spectrum_picture
from spectro_ref.formats.source import shorten
from spectro_ref.model import Comparison, Decision, LimitError, Process, TransitionSystem
from spectro_ref.reference import Spectroscopy, WeakSpectroscopy

Shown: TypeAlias = TransitionSystem | Process | Comparison | Decision | AnyGame

_LONGEST_TEXT = 10_000


def mimebundle(value: Shown) -> dict[str, str]:
    """What `_repr_mimebundle_` returns: plain text, and SVG if the extra is there and it fits.

    Notebooks show one form only, so a result also has HTML, with its report above its picture.
    """
    bundle: dict[str, str] = {}
    with suppress(LimitError):
        if isinstance(value, Comparison):
            bundle = spectrum_picture(value)._repr_mimebundle_()
        elif isinstance(value, AnyGame):
            bundle = game_picture(value)._repr_mimebundle_()
        elif not isinstance(value, Decision):
            bundle = draw_system(value)._repr_mimebundle_()
    if isinstance(value, AnyGame):
        game = value.game if isinstance(value, Spectroscopy | WeakSpectroscopy) else value
        return {**bundle, "text/plain": f"<{type(value).__name__} of {len(game.graph):,} positions>"}
    if isinstance(value, Comparison | Decision):
        text = shorten(str(value), _LONGEST_TEXT)
        _, start, rest = bundle.get("image/svg+xml", "").partition("<svg ")
        picture = start and f'{start}style="max-width: 100%; height: auto" {rest}'
        return {**bundle, "text/plain": text, "text/html": f"<pre>{escape(text)}</pre>{picture}"}
    return {**bundle, "text/plain": shorten(repr(value), _LONGEST_TEXT)}
