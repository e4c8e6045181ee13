"""Each change that we make to Snakemake takes hold.

The others are held by test_rebuilds.py (provenance), test_embedding.py (the times of scripts),
test_failures.py (the reason why a group failed), test_output_cache.py (--cache), test_locks.py
(the lock on the results) and test_braces.py (braces in paths).
"""

import sys

import pytest


@pytest.mark.slow
def test_the_scheduler_is_left_no_default_rate_limit_to_poll_for(project):
    (project.results / "tables" / "claims.csv").unlink()
    probe = "onsuccess:\n    print('limit:', workflow.scheduler.job_rate_limiter)\n"
    project.edit("workflow/Snakefile", "onsuccess:\n", probe)
    assert "limit: None" in project.snakemake("--cores", "1")


@pytest.mark.slow
def test_jobs_start_from_an_interpreter_with_a_space_in_its_path(project, tmp_path, monkeypatch):
    (tmp_path / "my venv").symlink_to(sys.prefix)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "my venv" / "bin" / "python"))
    (table := project.results / "tables" / "claims.csv").unlink()
    project.snakemake("claims", "--cores", "1")
    assert table.is_file()
