"""The command, and what it makes of files that are no certificates."""

import gzip
import json
import subprocess
import sys

import pytest

from oracles.certificate import NotACertificate, check
from oracles.certificate.__main__ import main
from tests.certificate.forgeries import copy, honest
from tests.certificate.test_results import changed, comparison, decision

GOOD = json.dumps(comparison()).encode()


@pytest.fixture
def run(tmp_path, capsys):
    def run(data, *options):
        (tmp_path / "file").write_bytes(data)
        code = main([str(tmp_path / "file"), *options])
        return code, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize("data", [GOOD, gzip.compress(GOOD), b"\xef\xbb\xbf\r\n" + GOOD], ids=range(3))
def test_a_good_file(run, data):
    code, text = run(data)
    assert (code, text.splitlines()[0]) == (0, "Established:")


def test_the_first_failing_claim_is_named(run):
    certificate = comparison()
    certificate["claims"] += [[0, 2, 3, 0]] * 2
    code, text = run(json.dumps(certificate).encode())
    assert code == 1
    assert text.startswith(f"Not established: claim {len(certificate['claims']) - 2}, block 2 against {{3}}")


BAD = {
    "empty": (b"", "bad JSON"),
    "other format": (b"des (0,0,1)", "does not start as a JSON object"),
    "zeros": (gzip.compress(bytes(2**21)), "does not start as a JSON object"),
    "bomb": (gzip.compress(b"{" + b" " * 2**22), "more than 2,000,000 bytes"),
    "cut short": (GOOD[:-9], "bad JSON"),
    "cut gzip": (gzip.compress(GOOD)[:-9], "cannot read"),
    "broken gzip": (gzip.compress(GOOD)[:12] + bytes(50), "cannot read"),
    "not UTF-8": (b'{"\xff": 1}', "bad JSON"),
    "deep": (b'{"a":' + b"[" * 200_000, "nested too deeply"),
    "long number": (b'{"format":' + b"9" * 100_000 + b"}", "bad JSON"),
    "two results": (b'{"result": 1,' + GOOD[1:], "two members of the same name"),
    "a result alone": (json.dumps(comparison()["result"]).encode(), "result must be an object"),
}


@pytest.mark.parametrize("name", BAD)
def test_no_certificate(run, name):
    code, text = run(BAD[name][0], "--max-bytes", "2000000")
    assert code == 2
    assert BAD[name][1] in text


def test_the_module_runs_without_the_product_or_z3(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "oracles.certificate", tmp_path / "missing"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2
    assert "No such file" in done.stderr
    assert {line.split()[-1] for line in done.stderr.splitlines()}.isdisjoint({"z3", "spectro_ref"})


@pytest.mark.parametrize(
    ("path", "value"),
    [
        *[("format", 2), ("format", True), ("result/format", 2), ("system/states", 10**12)],
        *[("system/labels", ["a", "a"]), ("system/transitions", [0, 0]), ("system/left", -1)],
        *[("system/transitions/0", -1), ("system/transitions/1", 2), ("system/transitions/2", 4)],
        *[("system/transitions/0", 0.0), ("system/right", [4]), ("blocks/0", -1), ("blocks", [0, 0, 3, 3])],
        *[("budgets/0", [0]), ("budgets/0/0", -1), ("budgets/0/0", float("nan")), ("sets", [[9]])],
        *[("claims/0", [0, 0, 0]), ("claims/0/0", 2), ("claims/0/1", -1), ("claims/0/2", -99)],
        *[("claims/0/3", -1), ("claims/0/3", False), ("hints", [[0, -1]]), ("hints", [[0, 999]])],
    ],
)
def test_numbers_must_be_in_range(path, value):
    with pytest.raises(NotACertificate, match=path.split("/")[0].replace("system", "system|blocks")):
        check(changed(comparison(), path, value))


def paths(value, way=""):
    keys = value if isinstance(value, dict) else range(min(len(value), 5)) if isinstance(value, list) else ()
    for key in list(keys)[
        : 2 if way.endswith(("preorders/", "equivalences/", "claims/", "budgets/")) else None
    ]:
        yield f"{way}{key}"
        yield from paths(value[key], f"{way}{key}/")


@pytest.mark.slow
@pytest.mark.parametrize("good", [comparison(), decision("trace"), honest(3, weak=True)], ids=range(3))
def test_no_value_in_any_place_gives_a_traceback(good):
    refused = 0
    for path in paths(good):
        for value in None, -7, 10**400, "\ud800", [[]], {}:
            try:
                (check(changed(copy(good), path, value)).failure or "").encode()
            except NotACertificate:
                refused += 1
    assert refused > 100
