"""Whatever the proof notes name exists."""

import ast
import pkgutil
import re
from pathlib import Path

import pytest

from spectro_ref.verification.checks.table import CHECK_NAMES
from tests.faults.test_planted import ALL_FAULTS

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("proofs_notes/*.md")), ROOT / "docs/verification.md"]


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def exists(name):
    if "/" in name:
        path, _, test = name.partition("::")
        if not test:
            return (ROOT / path).exists()
        return test in [node.name for node in ast.parse(text(path)).body if isinstance(node, ast.FunctionDef)]
    try:
        pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return False
    return True


def names(prose):
    return re.findall(r"`((?:spectro_ref|oracles|tests)[./][\w./:]*)`", prose)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_names_exist(page):
    assert [name for name in names(text(page)) if not exists(name)] == []


def test_missing_names_are_noticed():
    prose = (
        "`spectro_ref.model.Gone` `oracles.gone` `tests/gone.py` `tests/theorems/test_notes.py::test_gone`"
    )
    assert [exists(name) for name in names(prose)] == [False] * 4


def test_each_row_has_code_and_a_test():
    rows = [line.split("|") for line in text("proofs_notes/traceability.md").splitlines() if "| `" in line]
    assert len(rows) >= 30
    for _, _, _, code, oracle, test, _ in rows:
        assert names(code)[0].startswith("spectro_ref.")
        assert oracle.strip() == "–" or names(oracle)[0].startswith("oracles.")
        assert "::" in names(test)[0]


def test_every_check_and_every_fault_is_documented():
    assert [name for name in CHECK_NAMES if f"| `{name}` |" not in text("docs/verification.md")] == []
    page = text("proofs_notes/fault-injection.md")
    assert [fault.name for fault in ALL_FAULTS if f"| {fault.name} | `{fault.caught_by}` |" not in page] == []
