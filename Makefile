PYTHON ?= python3
CORES ?= all
BIN := .venv/bin

.PHONY: quick results test test-cluster test-install benchmark rsync

quick: .venv/.installed
	@$(BIN)/mlift reproduce --cores $(CORES) $(FLAGS)

results: .venv/.installed
	$(BIN)/mlift reproduce all beyond --preset paper --cores $(CORES) $(FLAGS)
	$(BIN)/python docs/generate.py results/paper

test: .venv/.installed-test rsync
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakemake --lint
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadgroup

test-cluster: .venv/.installed-test rsync
	tests/cluster/with-slurm $(BIN)/pytest tests/cluster/test_slurm.py

test-install: .venv/.installed-test
	$(BIN)/pytest tests/install/test_install.py

benchmark: .venv/.installed-bench
	$(BIN)/snakemake benchmark --cores $(CORES) --forcerun benchmark

# The tests of the storage plugin need it. Most systems have it, but slim containers do not.
rsync:
	@command -v rsync >/dev/null || { apt-get update -qq && apt-get install -y -qq rsync >/dev/null; }

$(BIN)/python:
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'mlift needs Python 3.11 or newer: try make PYTHON=python3.11')"
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
