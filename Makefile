PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LOWEST := $(VENV)-lowest
PYTEST := $(BIN)/python -m pytest

# These tests count steps or do not search, so they can run side by side. The rest start Ray, or
# search against the clock, and have the machine to themselves.
SOLVER_TESTS := tests/solvers tests/evolve
DATA_TESTS := tests/model tests/formats tests/checker tests/present tests/experiments/report
SIDE_BY_SIDE := --jobs 2 $(if $(filter output-sync,$(.FEATURES)),--output-sync)

.PHONY: example test test-quick test-bounds test-solvers test-data test-lowest lint pictures

# Solve the example faculty; the timetable goes to results/.
example: $(VENV)/installed
	test -d faculty || $(BIN)/islands init faculty
	$(BIN)/islands solve faculty --time 10 --out results

test: $(VENV)/installed-dev
	$(MAKE) --no-print-directory $(SIDE_BY_SIDE) test-bounds test-solvers test-data
	$(PYTEST) $(addprefix --ignore ,$(SOLVER_TESTS) $(DATA_TESTS))

# No Ray, no browser and nothing slow. tests/conftest.py says which tests those are.
test-quick: $(VENV)/installed-dev
	$(PYTEST) -m "not slow"

# Kernels check no bounds, so their tests run a second time with the checks on. The two left out
# are about how kernels are compiled, and not about what they do.
test-bounds: $(VENV)/installed-dev
	NUMBA_BOUNDSCHECK=1 $(PYTEST) -p no:cacheprovider $(SOLVER_TESTS) \
		--ignore-glob '*/test_generated_code.py' --ignore tests/solvers/test_registry.py

test-solvers: $(VENV)/installed-dev
	$(PYTEST) $(SOLVER_TESTS)

test-data: $(VENV)/installed-dev
	$(PYTEST) $(DATA_TESTS)

# The quick tests, on the oldest version that pyproject.toml allows of each dependency.
test-lowest:
	$(PYTHON) -m venv $(LOWEST)
	sed -n '/^dependencies/,/^]/s/^ *"\([a-z-]*\)>=\([0-9.]*\).*/\1==\2/p' pyproject.toml \
		> $(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check \
		--constraint $(LOWEST)/constraints.txt --editable '.[dev]'
	$(LOWEST)/bin/python -m pytest -m "not slow"

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The pictures in docs/images/. Needs Chromium.
pictures: $(VENV)/installed-dev
	$(BIN)/python -m benchmarks.pictures

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev,benchmark]'
	touch $@ $(VENV)/installed
