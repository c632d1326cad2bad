# Each target sets up all that it needs, in .venv/ and build/.

PYTHON ?= python3
BIN := .venv/bin
EDITABLE := FZN_SCHED_LINK_ONLY=1 $(BIN)/pip install -q --config-settings editable_mode=compat -e
SOLVERS := $(CURDIR)/build/solvers

.PHONY: demo test test-checked lint build dev clean need-minizinc need-compiler want-browser

demo: need-minizinc build
	$(BIN)/fzn-sched register --dir "$(SOLVERS)" > /dev/null
	MZN_SOLVER_PATH="$(SOLVERS)" minizinc --solver fzn-sched examples/jobshop.mzn examples/jobshop.dzn
	@echo "To use the solver on your own models: $(BIN)/fzn-sched register"

test: need-minizinc want-browser dev build
	$(BIN)/python -m pytest

# With bounds checks and a sanitizer. `make build` puts the fast modules back.
test-checked: need-minizinc need-compiler want-browser dev
	FZN_SCHED_CHECKED=1 $(BIN)/python setup.py -q build_ext --inplace
	$(BIN)/python -m pytest

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

build: need-compiler .venv/.linked
	$(BIN)/python setup.py -q build_ext --inplace
	$(BIN)/python -m compileall -q fzn_sched

dev: .venv/.dev

clean:
	rm -rf build dist *.egg-info
	find fzn_sched -name '*.so' -delete

.venv/.linked: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "fzn-sched needs Python 3.11 or later. Name one: make PYTHON=python3.12"; exit 1; }
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install -q 'pip>=22.1'
	$(EDITABLE) '.[build]'
	touch $@

.venv/.dev: .venv/.linked
	$(EDITABLE) '.[dev]'
	touch $@

need-minizinc:
	@.ci/need minizinc minizinc "Get it from https://www.minizinc.org/downloads/ and put its bin folder on PATH."

need-compiler:
	@.ci/need c++ g++ "Install a C++ compiler."

want-browser:
	-@.ci/need chromedriver "chromium chromium-driver" "Without Chromium and its driver, the pages are not tested."
