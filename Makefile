PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
# Without cached bytecode, each of the tests' many processes compiles the station anew.
unexport PYTHONDONTWRITEBYTECODE
# Compiling every library ahead would take longer than all the rest of the set-up.
INSTALL := $(BIN)/pip install --quiet --no-compile -c constraints.txt

.PHONY: demo test lint bench

demo: .venv/.station
	$(BIN)/station demo

test: .venv/.test
	$(BIN)/pytest -n 4

# mypy also reads the libraries that only the tests install.
lint: .venv/.test .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python -m benchmarks

.venv/.station: pyproject.toml constraints.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(INSTALL) -e .
	touch $@

.PRECIOUS: .venv/.%
.venv/.%: .venv/.station
	$(INSTALL) -e ".[$*]"
	touch $@
