import compileall
import os
from pathlib import Path

import pytest
from hypothesis import settings

# The workers have a core each, on which idle BLAS threads would spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


def pytest_sessionstart():
    """Where Python is told to write no bytecode, each process of a test would compile mlift."""
    if "PYTEST_XDIST_WORKER" not in os.environ:
        compileall.compile_dir(Path(__file__).parents[1] / "src", quiet=2)


@pytest.fixture
def public_instances():
    """A folder of public benchmark files with an index.tsv, named by MLIFT_INSTANCES."""
    folder = Path(os.environ.get("MLIFT_INSTANCES", "instances"))
    if not (folder / "index.tsv").is_file():
        pytest.skip("set MLIFT_INSTANCES to a folder of public benchmark files")
    return folder
