import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture
def public_instances():
    """A folder of public benchmark files with an index.tsv, named by MLIFT_INSTANCES."""
    folder = Path(os.environ.get("MLIFT_INSTANCES", "instances"))
    if not (folder / "index.tsv").is_file():
        pytest.skip("set MLIFT_INSTANCES to a folder of public benchmark files")
    return folder
