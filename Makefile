PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LOWEST := $(VENV)-lowest
PYTEST := $(BIN)/python -m pytest

# Kernels check no bounds, so their own tests run with the checks on. Every other test that solves
# anything runs them as users do.
KERNEL_TESTS := tests/solvers/general tests/solvers/kempe tests/solvers/paper \
	tests/solvers/test_contract.py
# A file's tests share their Ray cluster or browser, so each file stays in one process.
TWO_PROCESSES := --numprocesses 2 --dist loadfile
SIDE_BY_SIDE := --jobs 2 $(if $(filter output-sync,$(.FEATURES)),--output-sync)

.PHONY: example test test-quick test-kernels test-others test-lowest lint pictures

# Solve the example faculty; the timetable goes to results/.
example: $(VENV)/installed
	test -d faculty || $(BIN)/islands init faculty
	$(BIN)/islands solve faculty --time 10 --out results

test: $(VENV)/installed-dev
	$(MAKE) --no-print-directory $(SIDE_BY_SIDE) test-kernels test-others

# No Ray, no browser and nothing slow. tests/conftest.py says which tests those are.
test-quick: $(VENV)/installed-dev
	$(PYTEST) $(TWO_PROCESSES) -m "not slow"

test-kernels: $(VENV)/installed-dev
	NUMBA_BOUNDSCHECK=1 $(PYTEST) -p no:cacheprovider $(KERNEL_TESTS)

test-others: $(VENV)/installed-dev
	$(PYTEST) $(TWO_PROCESSES) $(addprefix --ignore ,$(KERNEL_TESTS))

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
