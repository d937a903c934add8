# Every target sets up what it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin
NODE_BIN := tools/page/node_modules/.bin
PAGE := builder/bandpath/page/static
EXTRAS_test := [test]
EXTRAS_bench := [test,bench]
C_SOURCES := $(wildcard runtime/native/core/* runtime/native/cpython/*)

# Many containers set this. Each command that a test starts would then compile scipy again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test quick lint bench bench-detector bench-minimal bench-quality bench-classes bench-clips bench-always-on bench-label bench-tuning bench-first bench-planted bench-long paper native-modules boards clean

demo: .venv/demo.ready
	$(BIN)/bandpath demo

# The tests share two cores already, so BLAS gets no threads of its own.
test:
	$(MAKE) -j2 .venv/test.ready boards
	$(MAKE) lint
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist worksteal -m "not long"

# The linters, and the tests that need no emulator and are not marked slow.
quick: lint
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist worksteal -m "not emulated and not slow"

lint: .venv/test.ready $(NODE_BIN)/tsc
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/clang-format --dry-run --Werror $(wildcard runtime/native/*/*.[ch])
	$(BIN)/mypy
	for example in firmware_examples/*/main.py; do MYPYPATH=$$(dirname $$example):firmware_examples/wearable $(BIN)/mypy $$example || exit 1; done
	$(NODE_BIN)/eslint --config tools/page/eslint.config.js $(PAGE)
	$(NODE_BIN)/prettier --check --print-width 110 $(PAGE)
	$(NODE_BIN)/tsc --project tools/page

bench: .venv/bench.ready boards
	$(BIN)/python -m benchmarks.speed $(ARGS)

bench-detector: .venv/test.ready boards
	$(BIN)/python -m benchmarks.detector

bench-minimal: .venv/test.ready boards
	$(BIN)/python -m benchmarks.minimal

bench-quality: .venv/bench.ready $(if $(findstring --boards,$(ARGS)),boards)
	$(BIN)/python -m benchmarks.quality $(ARGS)

bench-classes: .venv/bench.ready boards
	$(BIN)/python -m benchmarks.classes

bench-clips: .venv/bench.ready boards
	$(BIN)/python -m benchmarks.clips

bench-always-on: .venv/bench.ready boards
	$(BIN)/python -m benchmarks.always_on $(ARGS)

bench-label: .venv/test.ready boards
	$(BIN)/python -m benchmarks.labelling

bench-tuning: .venv/test.ready
	$(BIN)/python -m benchmarks.tuning

bench-first: .venv/test.ready boards
	$(BIN)/python -m benchmarks.first_run

bench-planted: .venv/test.ready
	$(BIN)/python -m benchmarks.planted

bench-long: .venv/test.ready boards
	$(BIN)/pytest -m long
	$(BIN)/python -m benchmarks.long_runs

paper: .venv/test.ready
	$(BIN)/python -m benchmarks.paper "$$DATA"

# The native .mpy files that `bandpath bundle --native` ships. A test fails when they are stale.
native-modules: .venv/test.ready boards
	$(BIN)/python -m tools.boards.native_modules

boards:
	bash tools/boards/setup.sh

$(NODE_BIN)/tsc: tools/page/package.json
	npm install --prefix tools/page --no-package-lock --no-audit --no-fund
	touch $@

.venv/%.ready: pyproject.toml runtime/VERSION $(C_SOURCES)
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --editable ".$(EXTRAS_$*)"
	touch $@

clean:
	rm -rf .venv build *.egg-info runtime/bandpath_rt/*.so
