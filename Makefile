PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo serve test lint catalogue

demo: .venv/.installed  ## set up, then simulate a tested beam
	$(BIN)/flexura run santos2006-ref2

serve: .venv/.installed  ## set up, then open the workbench
	$(BIN)/flexura serve

test: .venv/.tested-with  ## set up, then run the tests
	$(BIN)/python -m pytest -q -n auto --dist worksteal

# The checkers need the checkout to be called flexura, so they see it through a link.
lint: .venv/.tested-with
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	link=$$(mktemp -d) && trap 'rm -rf "$$link"' EXIT && ln -s "$(CURDIR)" "$$link/flexura" && cd "$$link" && \
	  "$(CURDIR)/$(BIN)/mypy" --config-file flexura/pyproject.toml --cache-dir "$(CURDIR)/.mypy_cache" flexura && \
	  PYTHONPATH=. "$(CURDIR)/$(BIN)/lint-imports" --config flexura/pyproject.toml --no-cache

catalogue: .venv/.installed  ## add new messages to output/assets/pt.po, and drop unused ones
	$(BIN)/python tests/output/catalogue.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/.tested-with: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[test]"
	touch $@ .venv/.installed
