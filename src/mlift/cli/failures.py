"""Why a job failed, in a few lines: from the scheduler's message, and from the logs."""

import re
from pathlib import Path

_LINES_OF_A_LOG = 15
_MORE = "A retry asks for more, and so does --set-resources"
# How Slurm, the shell and Python each tell of a job that was stopped from outside.
_CAUSES = {
    r"OUT_OF_MEMORY|oom[-_]kill|Out Of Memory|Exceeded job memory|MemoryError": (
        f"It ran out of memory. {_MORE} {{rule}}:mem_mb=<megabytes>."
    ),
    r"'TIMEOUT'|DUE TO TIME LIMIT": (
        f"It was killed at its time limit. {_MORE} {{rule}}:runtime=<minutes>."
    ),
    r"SIGKILL|exit status 137": "It was killed from outside, as happens when memory runs out.",
}


def explain(
    rules: dict[str, str], reason: str, exception: str, cluster_logs: list[str]
) -> list[str]:
    """`rules` gives the rule of each job's log, and `reason` is the executor's message.

    Of a group, only the jobs that began and did not end are quoted. The cluster's log is quoted if
    nothing else tells what happened.
    """
    texts = {log: _lines_of(log) for log in rules}
    unfinished = [
        log for log, lines in texts.items() if lines and not lines[-1].startswith("costs:")
    ]
    own = [line for log in unfinished for line in texts[log] if not line.startswith("settings:")]
    cluster = [line for log in cluster_logs for line in _lines_of(log)]
    evidence = "\n".join([reason, exception, *own, *cluster])
    causes = [cause for pattern, cause in _CAUSES.items() if re.search(pattern, evidence)]
    rule = next((rules[log] for log in [*unfinished, *rules]), "<rule>")
    # The call that follows a refusal is a page long, and the full record has it.
    said = re.split(r"\s*(?:sbatch call:|For further error details)", reason)[0]
    return [
        *(cause.format(rule=rule) for cause in causes[:1]),
        *(line.strip() for line in said.splitlines() if line.strip()),
        *(own or ([] if causes else cluster))[-_LINES_OF_A_LOG:],
        *(f"Its log: {log}" for log in unfinished),
        *(f"The cluster's log: {log}" for log in cluster_logs),
    ]


def _lines_of(log: str) -> list[str]:
    return Path(log).read_text("utf-8", "replace").splitlines() if Path(log).is_file() else []
