PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
# The tests start hundreds of processes, each of which would compile the source afresh.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint conformance fuzz lock

demo: .venv/run.stamp
	$(BIN)/grader demo --port $(PORT)

test: .venv/test.stamp
	$(BIN)/pytest -n 3 --dist loadgroup

lint: .venv/test.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

conformance: .venv/test.stamp
	CONFORMANCE_SEEDS=1000 $(BIN)/pytest -n auto tests/problems/test_every_type.py

fuzz: .venv/test.stamp
	FUZZ_EXAMPLES=100 $(BIN)/pytest -n auto tests/web/test_*_fuzzing.py

# Needs uv. Keeps the versions already locked, unless given UPGRADE=--upgrade.
lock:
	uv pip compile pyproject.toml $(UPGRADE) --quiet --universal --python-version 3.11 \
		--extra test --no-annotate --no-header --output-file requirements.lock

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed; name one with: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/run.stamp: pyproject.toml requirements.lock examples/*.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint requirements.lock --editable .
	touch $@

.venv/test.stamp: pyproject.toml requirements.lock examples/*.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint requirements.lock --editable '.[test]'
	touch $@ .venv/run.stamp
