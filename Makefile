PYTHON ?= python3
BIN := .venv/bin
# Without bytecode, every start compiles Django and SciPy afresh.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo test lint bench messages lock

install: .venv/installed

.venv/installed: requirements/dev.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --no-compile -r requirements/dev.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	$(BIN)/python manage.py check --settings tests.settings
	touch $@

demo: install
	$(BIN)/depot demo

# One worker more than two cores, since many tests wait for other processes.
test: install
	$(BIN)/pytest -n 3 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

bench: install
	$(BIN)/python -m pip install --quiet --no-deps -r requirements/peers.txt
	$(BIN)/depot bench $(ARGS)

# Needs gettext. The compiled catalogue is committed, so that installing the product does not.
messages: install
	$(BIN)/python manage.py makemessages --settings tests.settings --locale ru --no-location --no-obsolete --no-wrap --ignore tests
	msgfmt --check -o depot/locale/ru/LC_MESSAGES/django.mo depot/locale/ru/LC_MESSAGES/django.po

LOCK := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml
lock:
	$(LOCK) --extra dev --extra peers -o requirements/peers.txt
	$(LOCK) --extra dev -c requirements/peers.txt -o requirements/dev.txt
	$(LOCK) -c requirements/peers.txt -o requirements/runtime.txt
