PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
NATIVE := CMakeLists.txt $(shell find native -type f)
BUILD_FLAGS ?=

.PHONY: demo test test-slow lint sanitize benchmark build clean

demo: build
	$(BIN)/python examples/demo.py

test: build $(VENV)/.test-tools
	$(BIN)/pytest -q -n auto --dist worksteal

test-slow: build $(VENV)/.test-tools
	$(BIN)/pytest -q -n auto --dist worksteal -m slow

lint: build $(VENV)/.test-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# A build of its own, in its own environment. Python is not built with the sanitizer, so that is loaded first.
sanitize:
	$(MAKE) VENV=.venv-sanitize BUILD_FLAGS=-Ccmake.define.PLANARCOUNT_SANITIZE=ON .venv-sanitize/.built
	.venv-sanitize/bin/pip install -q pytest pytest-xdist
	ASAN_OPTIONS=detect_leaks=0 \
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
	.venv-sanitize/bin/pytest -q -n auto tests/test_properties.py tests/test_midsize.py tests/test_sampling.py tests/ranks \
		tests/test_dense*.py tests/test_bounded.py tests/test_orders.py tests/test_weighted_*.py tests/finding \
		tests/determinant tests/batches tests/test_subgraph_tables.py tests/test_families*.py tests/test_graphlets.py \
		tests/test_credits.py tests/test_folded_packings.py tests/test_search_*.py tests/test_tiles*.py

benchmark: build
	$(INSTALL) -e ".[benchmark,dask]"
	$(BIN)/python -m benchmarks $(ARGS)

build: $(VENV)/.built
	@$(BIN)/python -m compileall -q src

INSTALL = PATH="$(abspath $(BIN)):$$PATH" $(BIN)/pip install -q --no-build-isolation \
	-Cbuild-dir=$(VENV)/build $(BUILD_FLAGS)

$(VENV)/.build-tools:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q "pip>=23.1" scikit-build-core nanobind cmake ninja
	touch $@

$(VENV)/.built: $(VENV)/.build-tools pyproject.toml $(NATIVE)
	$(INSTALL) -e .
	touch $@

# Compiling every module of the test tools takes minutes. Those in use are compiled, and kept, when first imported.
unexport PYTHONDONTWRITEBYTECODE
$(VENV)/.test-tools: pyproject.toml | $(VENV)/.built
	$(INSTALL) --no-compile -e ".[test]"
	touch $@

clean:
	rm -rf $(VENV) .venv-sanitize
