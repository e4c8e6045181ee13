from project import Project, differing


def test_slurm_gives_the_same_bytes_as_a_local_run(tmp_path):
    local, cluster = (Project.create(tmp_path / name) for name in ("local", "cluster"))
    local.snakemake("--cores", "2")
    output = cluster.snakemake(
        *("--profile", "workflow/profiles/slurm"),
        *("--slurm-no-account", "--slurm-status-command", "squeue"),
        *("--slurm-init-seconds-before-status-checks", "2", "--seconds-between-status-checks", "2"),
    )
    assert output.count("has been submitted with SLURM jobid") > 10
    assert "Group job ott" in output
    assert "threads: 4" in output
    assert differing(cluster.outputs(), local.outputs()) == []
