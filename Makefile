PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
# Without cached bytecode, each of the tests' many processes compiles the station anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint bench

demo: .venv/.station
	$(BIN)/station demo

test: .venv/.test
	$(BIN)/pytest -n 4

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python -m benchmarks

.venv/.station: pyproject.toml constraints.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -c constraints.txt -e .
	touch $@

.PRECIOUS: .venv/.%
.venv/.%: .venv/.station
	$(BIN)/pip install --quiet -c constraints.txt -e ".[$*]"
	touch $@
