import fcntl
import os

import pytest
from project import Project


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The smoke preset, run once on two cores for all of pytest's workers. Do not change it."""
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    with (shared / "smoke.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (shared / "smoke.done").exists():
            Project.create(shared / "smoke" / "a folder").snakemake("--cores", "2")
            (shared / "smoke.done").touch()
    return Project(shared / "smoke" / "a folder")


@pytest.fixture
def project(finished, tmp_path):
    return finished.copy(tmp_path / "a folder")
