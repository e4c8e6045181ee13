"""The whole smoke preset gives the same bytes wherever and however it runs."""

from concurrent.futures import ThreadPoolExecutor

from embedding import as_module, through_storage
from project import Project, differing


def test_slurm_a_storage_plugin_and_a_module_give_the_same_bytes_as_a_local_run(tmp_path):
    local, cluster, stored, module = (
        Project.create(tmp_path / name) for name in ("local", "cluster", "stored", "module")
    )
    with ThreadPoolExecutor(1) as pool:  # these runs fill the time spent waiting on Slurm
        local_run = pool.submit(local.snakemake, "--cores", "2")
        stored_run = pool.submit(through_storage, stored, "all")
        module_run = pool.submit(as_module, module, tmp_path / "study", "mlift_all")
        output = cluster.reproduce(
            *("--profile", "slurm", "--verbose"),
            *("--slurm-no-account", "--slurm-status-command", "squeue"),
            *("--slurm-init-seconds-before-status-checks", "2"),
            *("--seconds-between-status-checks", "2"),
        )
        local_run.result()
    assert output.count("has been submitted with SLURM jobid") > 10
    assert "Group job ott" in output
    assert "threads: 4" in output
    assert differing(cluster.outputs(), local.outputs()) == ["index.html"]
    assert differing(stored_run.result()[0], local.outputs()) == []
    assert differing(module_run.result()[0], local.outputs()) == []
