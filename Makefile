PYTHON ?= python3
VENV ?= .venv
PORT ?= 8000
BIN := $(VENV)/bin
CATALOGUES := $(wildcard locale/*/LC_MESSAGES/*.po)

.PHONY: demo test lint messages pins

demo: $(VENV)/installed
	$(BIN)/resurs serve --demo --port $(PORT)

# One worker more than CI has cores, since the tests with real processes spend time waiting.
test: $(VENV)/installed-dev
	$(BIN)/pytest -n 3 --dist worksteal $(ARGS)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	RESURS_DATA_DIR=$(VENV)/lint-data $(BIN)/mypy
	$(BIN)/lint-imports

# Brings new strings into the catalogues. Needs GNU gettext.
messages: $(VENV)/installed-dev
	$(BIN)/resurs makemessages --all

# Needs uv.
pins:
	uv export -q --no-hashes --no-header --no-annotate --no-emit-project --no-dev -o requirements.txt
	uv export -q --no-hashes --no-header --no-annotate --no-emit-project --all-extras -o requirements-dev.txt

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml requirements.txt $(CATALOGUES) | $(BIN)/pip
	$(BIN)/pip install -q -r requirements.txt -e .
	touch $@

$(VENV)/installed-dev: requirements-dev.txt $(VENV)/installed
	$(BIN)/pip install -q -r requirements-dev.txt
	touch $@
