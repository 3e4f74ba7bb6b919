PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: example test lint

# Solve the example faculty; the timetable goes to results/.
example: $(VENV)/installed
	test -d faculty || $(BIN)/islands init faculty
	$(BIN)/islands solve faculty --time 10 --out results

# Kernels check no bounds, so their tests run a second time with the checks on.
test: $(VENV)/installed-dev
	$(BIN)/python -m pytest
	NUMBA_BOUNDSCHECK=1 $(BIN)/python -m pytest tests/solvers tests/evolve/test_island.py \
		--ignore tests/solvers/kempe/test_generated_code.py --ignore tests/solvers/test_registry.py

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev,benchmark]'
	touch $@ $(VENV)/installed
