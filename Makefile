PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
PROCESSORS := $(BIN)/pytest --numprocesses 2 -rP tests/processors/test_processors.py
RELEASES ?= f75bd07
STUDIES ?=  # all in the registry, unless some are named

.PHONY: quick verify results analysis manifests docs test test-slow test-long test-cluster
.PHONY: test-embedding test-arm test-no-vectors test-install benchmark compare

quick: .venv/.installed
	@$(BIN)/mlift reproduce --cores $(CORES) $(FLAGS)
	@echo; $(BIN)/mlift verify || { [ $$? = 2 ] && [ -n "$(FLAGS)" ]; }  # FLAGS may change settings

verify: .venv/.installed
	@$(BIN)/mlift verify --preset paper --minutes 5

results: .venv/.installed
	$(BIN)/python tools/renew.py paper $(STUDIES) --cores $(CORES) $(FLAGS)
	$(BIN)/python docs/generate.py results/paper
	$(BIN)/python tools/schedule.py && $(BIN)/python docs/generate.py

analysis: .venv/.installed
	$(BIN)/python tools/renew.py published --cores $(CORES) $(FLAGS)
	$(BIN)/python docs/generate.py results/published

manifests: .venv/.installed
	$(BIN)/python tools/renew.py smoke $(STUDIES) --cores $(CORES) $(FLAGS)
	$(BIN)/python tools/renew.py quick $(STUDIES) --cores $(CORES) $(FLAGS)

docs: .venv/.installed-docs
	rm -rf .venv/manual && mkdir .venv/manual
	cp -R README.md CONTRIBUTING.md docs config .venv/manual
	$(BIN)/mkdocs build
	@echo "The manual is in site/index.html"

test: .venv/.installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakemake --lint
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 -m "not slow"

test-slow: .venv/.installed-test
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 -m "slow and not long"

test-long: .venv/.installed-test
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 -m long

test-cluster: .venv/.installed-test
	tests/cluster/with-slurm $(BIN)/pytest tests/cluster/test_slurm.py

test-embedding: .venv/.installed-test
	MLIFT_EMBEDDED_TARGET=all $(BIN)/pytest tests/workflow/test_embedding.py

test-arm: .venv/.installed-test
	tests/processors/with-arm $(PROCESSORS)::test_on_arm

test-no-vectors: .venv/.installed-test
	$(PROCESSORS)::test_without_vector_instructions

test-install: .venv/.installed-test
	$(BIN)/pytest tests/install/test_install.py

benchmark: .venv/.installed-bench
	$(BIN)/snakemake benchmark --cores $(CORES) --forcerun benchmark

compare: .venv/.installed-bench
	$(BIN)/python tools/compare.py $(RELEASES) $(FLAGS)

$(BIN)/python:
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'mlift needs Python 3.11 or newer: try make PYTHON=python3.11')"
	$(PYTHON) -m venv .venv

# The published run's versions, unless this Python cannot have them.
install = $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable "$(1)" || { \
	echo "The versions in constraints.txt could not be installed with this Python, so pip chooses."; \
	echo "If a number then differs, mlift verify names the versions that differ too."; \
	$(BIN)/python -m pip install --quiet --editable "$(1)"; }

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing mlift into .venv"; $(call install,.)
	@touch $@

.venv/.installed-%: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing mlift[$*] into .venv"; $(call install,.[$*])
	@touch $@
