# Needs Python 3.11 or later and, for `test-newest` and `geckodriver` alone, micromamba.
# Each target installs what it uses, under this folder.
PYTHON ?= $(shell for python in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)
VENV ?= .venv
BIN = $(VENV)/bin
NEW_ENVIRONMENT = $(or $(PYTHON),$(error Python 3.11 or later was not found. Install it, or set PYTHON)) -m venv
INSTALL = -m pip install --quiet --disable-pip-version-check
NEWEST = build/newest
GECKO = build/geckodriver
# The tests most likely to break with Python itself: files, the library, the command line, replays.
QUICK_TESTS = $(patsubst %,tests/tables/test_%.py,formats cubes isolation layouts saving write) \
	tests/library tests/cli/test_commands.py tests/cli/test_fit.py tests/contract/test_replays.py \
	tests/solver
PYTEST = OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(1)/python -m pytest -q -rsfE \
	--numprocesses auto --maxprocesses 4 --dist worksteal
NO_MICROMAMBA = micromamba was not found, and it is needed to get the newest Python. Install it \
	(see "Micromamba Installation" in mamba's manual) and put it on the PATH. Or test a Python that \
	you have: make test PYTHON=python3.14 VENV=build/3.14

.PHONY: run test test-newest lint manual openapi record generators geckodriver check-install check-deploy

# Serve on http://127.0.0.1:8000. Options go in ARGS: make run ARGS="--port 9000"
run: $(VENV)/.run
	$(BIN)/fertifit serve $(ARGS)

# Tests that need FERTIFIT_DATA, Chromium, Firefox with `make geckodriver`, LibreOffice, nginx or
# `make generators` are skipped without them.
test: $(VENV)/.test
	PATH="$$PATH:$(abspath $(GECKO))/bin" $(call PYTEST,$(BIN)) $(ARGS)

# The quick tests, on the newest Python that conda-forge has. Remove build/newest to get a newer one.
test-newest: $(NEWEST)/.ready
	$(NEWEST)/bin/python --version
	$(call PYTEST,$(NEWEST)/bin) $(QUICK_TESTS) $(ARGS)

lint: $(VENV)/.lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

# Build the manual in build/manual. A broken link or anchor fails it.
manual: $(VENV)/.docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict

# Regenerate openapi/openapi.json, and the pages of the reference that follow the code.
openapi: $(VENV)/.run
	$(BIN)/python -m fertifit.api.openapi > openapi/openapi.json.new
	mv openapi/openapi.json.new openapi/openapi.json
	$(BIN)/python -m scripts.make_reference

# Record the answers that tests/contract lacks, and anew those named in ARGS. Read the diff: it is
# what callers will see.
record: $(VENV)/.test
	$(BIN)/python -m tests.contract.recordings $(ARGS)

# Install the client generators, so that `make test` runs the generated clients.
generators: build/generators/.ready

# Install the driver through which `make test` tries the page in Firefox. Debian has none.
geckodriver: $(GECKO)/bin/geckodriver

$(GECKO)/bin/geckodriver:
	micromamba create --quiet --yes --prefix $(abspath $(GECKO)) \
		--override-channels --channel conda-forge geckodriver

# Install from a wheel, from a git URL and by the Dockerfile's commands, and try each.
check-install: $(VENV)/.test
	$(BIN)/python -m tests.contract.installs

check-deploy: build/checkers/.ready
	build/checkers/bin/hadolint Dockerfile
	build/checkers/bin/check-jsonschema --builtin-schema vendor.compose-spec docker-compose.yml
	build/checkers/bin/kubernetes-validate --strict deploy/kubernetes.yaml

$(BIN)/python:
	$(NEW_ENVIRONMENT) $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	@echo "Installing fertifit in $(VENV), which takes a minute the first time."
	$(BIN)/python $(INSTALL) --editable .
	@touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.docs: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python $(INSTALL) --editable ".[$*]"
	@touch $@ $(VENV)/.run

$(NEWEST)/bin/python:
	$(if $(shell command -v micromamba),,$(error $(NO_MICROMAMBA)))
	micromamba create --quiet --yes --prefix $(abspath $(NEWEST)) \
		--override-channels --channel conda-forge python pip

$(NEWEST)/.ready: pyproject.toml | $(NEWEST)/bin/python
	$(NEWEST)/bin/python $(INSTALL) --editable ".[test]"
	@touch $@

build/generators/.ready: examples/clients/requirements.txt
build/checkers/.ready: deploy/requirements.txt
build/generators/.ready build/checkers/.ready:
	$(NEW_ENVIRONMENT) $(@D)
	$(@D)/bin/python $(INSTALL) --requirement $^
	@touch $@
