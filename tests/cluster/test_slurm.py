from concurrent.futures import ThreadPoolExecutor

from project import Project, differing


def test_slurm_gives_the_same_bytes_as_a_local_run(tmp_path):
    local, cluster = (Project.create(tmp_path / name) for name in ("local", "cluster"))
    with ThreadPoolExecutor() as pool:  # the local run fills the time spent waiting on Slurm
        local_run = pool.submit(local.snakemake, "--cores", "2")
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
