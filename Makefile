PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable

.PHONY: demo install test lint neo4j bench

# ARGS go to the command: make demo ARGS="--port 8080", make test ARGS="-k regex".
demo: install
	$(BIN)/derigraph demo $(ARGS)

install: .venv/has-product

test: .venv/has-test
	$(BIN)/python -m pytest --numprocesses 2 $(ARGS)

lint: .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python tools/check_source.py

neo4j: install
	$(BIN)/python tools/local_neo4j.py $(ARGS)

bench: .venv/has-bench
	$(BIN)/python bench/$(or $(NAME),querying).py $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
	  "Derigraph needs Python 3.11 or later: run make with PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/has-product: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/has-%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) '.[$*]'
	touch $@ .venv/has-product
