"""Running independent pieces of work on threads. The kernels release the GIL."""

import os
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_worker = threading.local()


class _Abandoned(Exception):
    """Unwinds a worker whose result nobody is waiting for."""


def available_threads() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_threads(
    work: Callable[[Item], Result], items: Sequence[Item], threads: int
) -> Generator[Result, None, None]:
    """Yield work(item) for each item, in order, whatever the number of threads.

    If the caller stops early, as on Ctrl-C, the workers stop at their next `checkpoint`.
    """
    if threads == 1 or len(items) <= 1:
        yield from map(work, items)
        return
    abandoned = threading.Event()
    pool = ThreadPoolExecutor(threads, initializer=setattr, initargs=(_worker, "stop", abandoned))
    try:
        yield from pool.map(work, items)
    finally:
        abandoned.set()
        pool.shutdown(wait=False, cancel_futures=True)


def checkpoint() -> None:
    """Long work calls this between its steps."""
    if hasattr(_worker, "stop") and _worker.stop.is_set():
        raise _Abandoned
