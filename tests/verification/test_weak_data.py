"""Answers that others have recorded for weak cases and real models, if SPECTRO_DATA names their folder."""

import gzip
import json
import os
from pathlib import Path

import pytest

from spectro_ref import classes, compare, convert, decide
from spectro_ref.model import Process, TransitionSystem

DATA = Path(os.environ.get("SPECTRO_DATA", ""))
PRESENT = "SPECTRO_DATA" in os.environ
pytestmark = [
    pytest.mark.data,
    pytest.mark.skipif(not PRESENT, reason="set SPECTRO_DATA to the folder of the public benchmark systems"),
]


def recorded(name):
    return json.loads((DATA / name).read_text(encoding="utf-8")) if PRESENT else {}


def each(records):
    return pytest.mark.parametrize("record", records or [None], ids=lambda record: record and record["name"])


def model(name):
    return DATA / "models" / f"{name}.aut.gz"


MODELS = recorded("models.json")


@each(recorded("weak-cases.json"))
def test_small_cases(record):
    system = TransitionSystem(record["states"], map(tuple, record["steps"]))
    left, right = Process(system, 0), Process(system, 1)
    result = compare(left, right, weak=True)
    for way, direction, sides in (
        ("forward", result.forward, (left, right)),
        ("backward", result.backward, (right, left)),
    ):
        assert list(map(list, direction.prices)) == sorted(record[way])
        further = record[f"further_{way}"]
        assert {notion: decide(notion, *sides).holds for notion in further} == further


def test_the_alternating_bit_protocol_is_a_buffer_that_may_diverge(tmp_path):
    buffer = tmp_path / "buffer.aut"
    buffer.write_text('des (0,4,3)\n(0,"r1(d1)",1)\n(1,"s4(d1)",0)\n(0,"r1(d2)",2)\n(2,"s4(d2)",0)\n')
    hidden = ["c2", "c3", "c5", "c6", "i"]
    assert decide("branching-bisimulation", model("abp"), buffer, tau=hidden)
    assert not decide("dp-branching-bisimulation", model("abp"), buffer, tau=hidden)
    assert not decide("branching-bisimulation", model("abp"), buffer)


@pytest.mark.slow
@each(MODELS.get("models"))
def test_class_counts_of_models(record):
    for notion, count in record["classes"].items():
        reduced = json.loads(convert(model(record["name"]), format="json", reduce=notion))
        assert reduced["states"] == count, notion
    if record["states"] < 1_000:
        counts = classes(
            model(record["name"]), notions=["weak-bisimulation", "branching-bisimulation"]
        ).counts
        assert dict(counts) == {notion: record["classes"][notion] for notion in counts}


@pytest.mark.slow
@each(MODELS.get("pairs"))
def test_pairs_of_models(record, tmp_path):
    left, right = model(record["model"]), tmp_path / "edited.aut"
    head, *rows = gzip.decompress(left.read_bytes()).decode().splitlines()
    rows.remove(record["remove"])
    start, _, states = head.split(",")
    right.write_text("\n".join([f"{start},{len(rows)},{states}", *rows]))
    for notion, holds in record["equivalences"].items():
        assert decide(notion, left, right).holds is holds, notion
    for way, sides in ("forward", (left, right)), ("backward", (right, left)):
        assert {notion: decide(notion, *sides).holds for notion in record[way]} == record[way]
    if "forward_prices" in record:
        result = compare(left, right, weak=True)
        assert list(map(list, result.forward.prices)) == record["forward_prices"]
        assert list(map(list, result.backward.prices)) == record["backward_prices"]
