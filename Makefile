# Each target sets up what it needs, in .venv. CASE picks what `make run` runs.
PYTHON ?= python3
CASE ?= cases/hot-day
BIN := .venv/bin
INSTALLED := .venv/.installed
OLDEST := build/oldest

.PHONY: run test test-oldest lint docs benchmark install libraries clean

run: install
	$(BIN)/pvtherm run $(CASE)

test: install
	$(BIN)/python -m pytest -n 2 --dist loadfile $(ARGS)

# The lowest versions that pyproject.toml allows. They have wheels for Python 3.11.
test-oldest: libraries
	$(PYTHON) -m venv --clear $(OLDEST)
	$(OLDEST)/bin/python -m pip install --quiet --disable-pip-version-check uv psutil pytest pytest-xdist
	$(OLDEST)/bin/uv pip install --quiet --python $(OLDEST) --resolution lowest-direct --editable ".[cluster]"
	export NUMBA_CACHE_DIR="$(CURDIR)/$(OLDEST)/kernels"; $(OLDEST)/bin/python -m pvtherm.warmup && \
	    $(OLDEST)/bin/python -m pytest -n 2 --dist loadfile $(ARGS)

# mypy and import-linter cannot follow the editable install, so they get the installed layout as links.
lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/typed && mkdir -p build/typed/pvtherm
	ln -s "$(CURDIR)"/app/* $(foreach part,cases geometry postprocess solvers,"$(CURDIR)/$(part)") build/typed/pvtherm
	cd build/typed && ../../$(BIN)/mypy --config-file ../../pyproject.toml --cache-dir ../../.mypy_cache -p pvtherm
	cd build/typed && ../../$(BIN)/lint-imports --no-logo --no-cache ../../pyproject.toml

docs: $(INSTALLED)
	$(BIN)/python docs/generate.py

benchmark: install
	$(BIN)/python benchmarks/speed.py $(ARGS)

install: libraries $(INSTALLED)

libraries:
	@sh .ci/system-libraries

$(INSTALLED): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
	    { echo "pvtherm needs Python 3.11 or later. Name one: make PYTHON=python3.12"; exit 1; }
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv || \
	    { echo "On Debian or Ubuntu, first run: sudo apt-get install python3-venv"; exit 1; }
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[cluster,dev]"
	$(BIN)/python -m pvtherm.warmup
	touch $@

clean:
	rm -rf build dist cases/*/results cases/*/results-*
