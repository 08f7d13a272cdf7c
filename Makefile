# Needs only Python 3.11 or newer. Everything is installed into .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test slow thorough lint proofs wheel

demo: .venv/has-core
	$(BIN)/spectro compare "a.(b + c) + a.d" "a.(b + d) + a.(c + d)"

test: .venv/has-test
	$(BIN)/pytest -n auto --maxprocesses 8 --dist loadfile -m "not slow"

slow: .venv/has-test
	$(BIN)/pytest -n auto --maxprocesses 8 --dist loadfile -m slow

thorough: .venv/has-test
	HYPOTHESIS_PROFILE=thorough $(BIN)/pytest -n auto --dist loadfile

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

# Needs Coq and OCaml.
proofs:
	$(MAKE) -C proofs_notes/coq

wheel: .venv/has-dev
	$(BIN)/python -m build --wheel

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/has-core: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/has-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@
