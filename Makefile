PYTHON ?= python3
BIN := .venv/bin
# A strict editable install is a tree of links to the source files, laid out as they install.
# Editors and mypy can follow that, but a file that is added or removed needs a new one.
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt \
	--config-settings editable_mode=strict --editable
SOURCE := api cli enrich formats harmonise induce loader model output query service

.PHONY: demo install test test-quick lint neo4j bench FORCE

# ARGS go to the command: make demo ARGS="--port 8080", make test ARGS="-k regex".
demo: install
	$(BIN)/derigraph demo $(ARGS)

install: .venv/has-product

test: .venv/has-test
	$(BIN)/python -m pytest --numprocesses 2 $(ARGS)

# Without Neo4j, a browser, LaTeX, real data, and the tests marked as slow.
test-quick: .venv/has-test
	$(BIN)/python -m pytest --numprocesses 2 -m "not slow" $(ARGS)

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

# It is rewritten only when the set of source files changes, or the tree of links is gone.
.venv/source-files: FORCE | $(BIN)/python
	@find $(SOURCE) -type f -not -name '*.pyc' | sort >$@.new
	@if test -d build && cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

.venv/has-product: pyproject.toml constraints.txt .venv/source-files
	$(INSTALL) .
	touch $@

.venv/has-%: pyproject.toml constraints.txt .venv/source-files
	$(INSTALL) '.[$*]'
	touch $@ .venv/has-product
