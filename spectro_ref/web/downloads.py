"""The files that the spectroscope hands out."""

import json
from functools import partial
from io import BytesIO

from spectro_ref.api import compare
from spectro_ref.drawing import PICTURE_FORMATS, draw_game, draw_system, spectrum_picture
from spectro_ref.formats import to_json
from spectro_ref.model import Comparison, LimitError, Watch
from spectro_ref.web.inputs import LIMITS, Pair, pricing_named

DOWNLOADS = (
    "comparison.json",
    "certificate.json",
    *(f"{what}.{format}" for what in ("spectrum", "system", "game") for format in PICTURE_FORMATS),
)


def download(file: str, pair: Pair, result: Comparison, watch: Watch) -> bytes:
    """The content of one of `DOWNLOADS`."""
    what, _, format = file.partition(".")
    if what == "comparison":
        return (json.dumps(to_json(result), indent=2) + "\n").encode()
    if what == "certificate":
        return _certificate(pair, result.pricing, watch)
    if what == "spectrum":
        picture = spectrum_picture(result)
    elif what == "system":
        picture = draw_system(pair.left, pair.right, watch=watch)
    else:
        draw = partial(
            draw_game,
            pair.left,
            pair.right,
            pricing=pricing_named(result.pricing),
            limits=LIMITS,
            watch=watch,
        )
        try:
            picture = draw()
        except LimitError as limit:
            if limit.option != "--max-nodes":
                raise
            picture = draw(winning_only=True)
    return picture.text(format, watch).encode()


def _certificate(pair: Pair, pricing: str, watch: Watch) -> bytes:
    """The search is run again: keeping its evidence would burden every comparison for the sake of a few."""
    stream = BytesIO()
    result = compare(pair.left, pair.right, pricing=pricing_named(pricing), certificate=stream, watch=watch)
    if result.stopped is not None:
        raise LimitError(result.stopped)
    return stream.getvalue()
