PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
export PYTHON

.PHONY: demo run setup test test-slow test-postgres test-deployment lint bench dev system lock

demo: setup
	GRUNTWEB_DATA="$${GRUNTWEB_DATA:-gruntweb-demo}" $(BIN)/gruntweb demo --port $(PORT)

run: setup
	$(BIN)/gruntweb serve --port $(PORT)

setup: .venv/installed

test: dev
	@scripts/system-packages test
	$(BIN)/pytest --numprocesses 2 --dist loadgroup -m "not slow"

test-slow: dev
	@scripts/system-packages test
	$(BIN)/pytest --numprocesses 2 -m slow

test-postgres: dev
	@scripts/system-packages test
	@scripts/system-packages servers
	scripts/with-postgres $(BIN)/pytest --numprocesses 2 --dist loadgroup -m "not slow" --ignore tests/gost

test-deployment: dev
	@scripts/system-packages test
	@scripts/system-packages servers
	scripts/with-postgres $(BIN)/pytest --numprocesses 2 --dist loadgroup tests/deployment

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

bench: dev
	@scripts/system-packages test
	@scripts/system-packages servers
	$(BIN)/python -m benchmarks.long_journal
	$(BIN)/python -m benchmarks.query
	$(BIN)/python -m benchmarks.statistics
	$(BIN)/python -m benchmarks.statement
	$(BIN)/python -m benchmarks.importing
	$(BIN)/python -m benchmarks.ags
	$(BIN)/python -m benchmarks.issuing
	scripts/with-postgres $(BIN)/python -m benchmarks.load

dev: .venv/installed-dev

system:
	@scripts/system-packages run

.venv/installed: pyproject.toml requirements.txt package-lock.json scripts/build_hook.py | system
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	$(BIN)/pip install --quiet --no-deps -r requirements-dev.txt
	touch $@

# Pins what pyproject.toml asks for. Needs uv.
COMPILE := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml
lock:
	$(COMPILE) -o requirements.txt
	$(COMPILE) --extra dev -c requirements.txt -o requirements-dev.txt
