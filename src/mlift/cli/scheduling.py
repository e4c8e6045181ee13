"""Keeping Snakemake's own process idle while jobs run."""

from typing import Any


def drop_default_rate_limit(settings: Any) -> None:
    """Under a limit on job starts, Snakemake 9.27 looks over all ready jobs once a second for every
    job that has ended, which soon takes a whole core. Its default of 100 a second is never reached
    here. Any other limit is the user's, and stays."""
    limit = settings and settings.max_jobs_per_timespan
    if limit and (limit.max_jobs, limit.timespan) == (100, 1):
        settings.max_jobs_per_timespan = None
