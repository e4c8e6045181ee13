import pytest
from project import Project


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The smoke preset, run once on two cores. Tests must not change it."""
    project = Project.create(tmp_path_factory.mktemp("smoke") / "a folder")
    project.snakemake("--cores", "2")
    return project


@pytest.fixture
def project(finished, tmp_path):
    return finished.copy(tmp_path / "a folder")
