PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# A file that marks a set of extras as installed. Pass INSTALLED= to install nothing.
INSTALLED = $(VENV)/installed-$(1)
LOWEST := $(VENV)/lowest

.PHONY: run test test-lowest test-slow test-sdks test-contract test-browser
.PHONY: lint format openapi bench constraints

run: $(call INSTALLED,test)  ## Serve the demo
	$(BIN)/topsis-rad serve --demo $(ARGS)

test: $(call INSTALLED,test)  ## The quick suite; on PostgreSQL if TEST_DATABASE_URL is set
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadfile $(ARGS)

test-lowest: $(LOWEST)/installed  ## The quick suite on the lowest versions in pyproject.toml
	$(MAKE) test VENV=$(LOWEST) INSTALLED=

# It needs curl, git, jq, nginx, sqlite3 and PostgreSQL's server programs.
test-slow: $(call INSTALLED,test) $(call INSTALLED,deploy)  ## Installs, faults, deployment, the manual
	$(BIN)/pytest -q -m slow $(ARGS)

test-sdks: $(call INSTALLED,test) $(call INSTALLED,contract) node_modules  ## Needs Node.js and a JDK
	$(BIN)/pytest -q -m sdk $(ARGS)

test-contract: $(call INSTALLED,test) $(call INSTALLED,contract) node_modules  ## Needs Node.js
	$(BIN)/pytest -q -m contract -n auto --maxprocesses 4 $(ARGS)

test-browser: $(call INSTALLED,test) $(call INSTALLED,browser)  ## Needs nginx, and chromium or CHROMIUM=path
	$(BIN)/pytest -q -m browser tests/workbench $(ARGS)

lint: $(call INSTALLED,lint)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/biome ci --error-on-warnings
	$(BIN)/mypy --strict
	PYTHONPATH=service $(BIN)/lint-imports

format: $(call INSTALLED,lint)
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	$(BIN)/biome check --write

openapi: $(call INSTALLED,test)  ## Write the spec from the code
	PYTHONPATH=service $(BIN)/python -m topsis_rad openapi > openapi/openapi.new || \
		{ rm openapi/openapi.new; false; }
	mv openapi/openapi.new openapi/openapi.json

bench: $(call INSTALLED,test) $(call INSTALLED,bench)
	PYTHONPATH=service $(BIN)/python -m benchmarks $(ARGS)

constraints: $(foreach extra,test lint deploy browser contract bench,$(call INSTALLED,$(extra)))
	$(BIN)/pip freeze --exclude-editable > constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed-%: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[$*]'
	touch $@

$(LOWEST)/installed: pyproject.toml constraints.txt .ci/lowest_versions.py
	$(PYTHON) -m venv --clear $(LOWEST)
	$(PYTHON) .ci/lowest_versions.py > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/pip install --quiet --constraint $(LOWEST)/constraints.txt --editable '.[test]'
	touch $@

node_modules: package.json
	npm install --no-package-lock --no-audit --no-fund
	touch $@
