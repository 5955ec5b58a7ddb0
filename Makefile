# Each target sets up what it needs, in .venv. Choose an interpreter with `make PYTHON=...`.

RECENT = -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$name $(RECENT) 2>/dev/null && echo $$name && break; done)
BIN = .venv/bin
INSTALL = $(BIN)/python -m pip install --disable-pip-version-check --quiet --editable
PYTEST = $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: help demo quick test lint docs kernels benchmarks

help:
	@echo 'make demo        run the daemon on a fast clock, with traffic that it makes up'
	@echo 'make quick       run all tests but the slow ones'
	@echo 'make test        run all tests'
	@echo 'make lint        check style, types and the order of imports'
	@echo 'make docs        write docs/settings.md from the settings'
	@echo 'make kernels     record which kernels to compile ahead, after their arguments change'
	@echo 'make benchmarks  compare the planner with its peers, on the days in DATA=FOLDER'

demo: .venv/.has-sectord
	$(BIN)/sectord demo $(if $(PORT),--port $(PORT))

quick: .venv/.has-dev
	$(BIN)/python -m sectord.compiling
	$(PYTEST) -m 'not slow'

test: .venv/.has-dev
	$(BIN)/python -m sectord.compiling
	$(PYTEST)

lint: .venv/.has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/.has-sectord
	$(BIN)/python -m docs.settings_page

kernels: .venv/.has-sectord
	$(BIN)/python -m tests.kernels

DATA ?= ../shared
benchmarks: .venv/.has-benchmarks
	$(BIN)/python -m benchmarks.planner $(DATA)

# pip is the last thing that venv puts in, so a set-up that was cut short is done again.
$(BIN)/pip:
	@test -n '$(PYTHON)' || { echo 'Python 3.11 or newer is needed: make PYTHON=/path/to/python' >&2; exit 1; }
	$(PYTHON) -m venv .venv

.venv/.has-sectord: pyproject.toml | $(BIN)/pip
	@echo 'Installing sectord into .venv. The first time takes a minute or two.'
	@$(INSTALL) .
	@touch $@

.venv/.has-%: pyproject.toml | $(BIN)/pip
	@echo 'Installing sectord[$*] into .venv. The first time takes a minute or two.'
	@$(INSTALL) '.[$*]'
	@touch $@ .venv/.has-sectord
