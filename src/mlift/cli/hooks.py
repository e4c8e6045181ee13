"""What the workflow does to Snakemake's own process, besides giving it rules."""

import os
import shlex
import sys
from collections import Counter
from collections.abc import AsyncIterator, Collection
from pathlib import Path
from typing import Any

from snakemake import jobs as snakemake_jobs
from snakemake.logging import logger

from mlift.cli.forecast import Job
from mlift.cli.owners import this_run

_SHARED = "tables"  # the jobs that belong to no one study


def use_shell_safe_interpreter() -> None:
    """Snakemake hands the interpreter's path to the shell without quotes. If it has a space or the
    like, let this same interpreter be found by name instead."""
    if shlex.quote(sys.executable) != sys.executable:
        path = Path(sys.executable)
        os.environ["PATH"] = os.pathsep.join([str(path.parent), *os.get_exec_path()])
        sys.executable = path.name


def _drop_default_rate_limit(scheduler: Any) -> None:
    """Under a limit on job starts, Snakemake 9.27 looks over all ready jobs once a second for every
    job that has ended, which soon takes a whole core. Its default of 100 a second is never reached
    here. Any other limit is the user's, and stays."""
    limit = scheduler.job_rate_limiter
    if limit and (limit.max_jobs, limit.timespan) == (100, 1):
        scheduler.job_rate_limiter = None


def redo_files_of_unknown_origin() -> None:
    """Snakemake keeps a file of which it has no record, whatever code and settings made it. So a
    copied folder would mix old results with new ones. Let such a file count as older than its code.
    """
    kind: Any = snakemake_jobs.Job
    older_than_script = kind.outputs_older_than_script_or_notebook

    async def outdated(job: Any) -> AsyncIterator[Any]:
        async for path in older_than_script(job):
            yield path
        for path in job.output:
            if job.dag.workflow.persistence.metadata(path) is None and await path.exists():
                yield path

    kind.outputs_older_than_script_or_notebook = outdated


def enter_folder(workflow: Any, results: str) -> None:
    if workflow.is_main_process:
        this_run().enter(results)


def on_start(workflow: Any, studies: Collection[str]) -> None:
    """Once the lock is taken: note that, and tell the logger which study each job belongs to."""
    if not workflow.is_main_process:
        return
    _drop_default_rate_limit(workflow.scheduler)
    this_run().note(workflow.executor_plugin.name)
    dag, order = workflow.dag, [*studies, _SHARED]
    jobs_of = Counter(job.rule.name for job in dag.jobs)
    jobs = {
        dag.jobid(job): Job(
            _study_of(job, studies), job.rule.name, _weight_of(job) / jobs_of[job.rule.name]
        )
        for job in dag.needrun_jobs()
        if job.output
    }
    jobs = dict(sorted(jobs.items(), key=lambda item: order.index(item[1].study)))
    logger.info(f"Results go to {this_run().results}", extra={"jobs_by_study": jobs})


def _study_of(job: Any, studies: Collection[str]) -> str:
    for paths in (job.output, job.input):
        named = {part for path in paths for part in Path(path).with_suffix("").parts[2:]}
        named = {"quench" if part == "schematic" else part for part in named} & set(studies)
        if len(named) == 1:
            return named.pop()
    return _SHARED


def _weight_of(job: Any) -> float:
    long = {"runs", "tuning", "references"} & set(Path(job.output[0]).parts[2:3])
    return float(job.resources.get("runtime", 1)) if long else 0.0
