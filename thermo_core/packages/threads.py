"""Sharing a long job between threads, with a progress bar and a prompt end on Ctrl-C."""

import contextlib
import math
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent import futures
from typing import Any

import numpy as np

from thermo_core.errors import InputError
from thermo_core.support.progress import is_terminal

QUIET_SECONDS = 1.0
POLL_SECONDS = 0.1


def read_threads(threads: Any) -> int:
    if threads is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if isinstance(threads, bool) or not isinstance(threads, int | np.integer) or not 1 <= threads <= 1024:
        raise InputError(f"threads must be a whole number from 1 to 1024, or None for one a core, not {threads!r}.")
    return int(threads)


@contextlib.contextmanager
def _progress_bar(total: int, *, is_kept: bool) -> Iterator[Callable[[int], None]]:
    from rich import console, progress

    columns = (*progress.Progress.get_default_columns(), progress.MofNCompleteColumn())
    screen = console.Console(stderr=True)
    with progress.Progress(*columns, console=screen, redirect_stdout=False, transient=not is_kept) as bar:
        task = bar.add_task("Flashing", total=total)
        yield lambda done: bar.update(task, completed=done)


def _seconds_until_progress(progress: bool | None) -> float:
    if progress:
        return 0.0
    if progress is None and is_terminal(sys.stderr):
        return QUIET_SECONDS
    return math.inf


def share(
    solve: Callable[[int], int], starts: range, threads: int, stop: Callable[[], None], progress: bool | None
) -> None:
    """Let threads solve the chunks at `starts`. This one only waits, so that Ctrl-C reaches it at once.

    `solve` returns how many points its chunk had, and `stop` makes the calls of it that are under way return early.
    """
    pending, lock, stopped = iter(starts), threading.Lock(), threading.Event()
    done = [0] * min(threads, len(starts))

    def work(worker: int) -> None:
        while not stopped.is_set():
            with lock:
                start = next(pending, None)
            if start is None:
                return
            done[worker] += solve(start)

    show_at = time.monotonic() + _seconds_until_progress(progress)
    with futures.ThreadPoolExecutor(len(done), "thermo-core") as pool, contextlib.ExitStack() as stack:
        try:
            running, show = {pool.submit(work, worker) for worker in range(len(done))}, None
            while running:
                finished, running = futures.wait(running, POLL_SECONDS, futures.FIRST_EXCEPTION)
                for each in finished:
                    each.result()
                if show is None and time.monotonic() >= show_at:
                    show = stack.enter_context(_progress_bar(starts.stop, is_kept=bool(progress)))
                if show is not None:
                    show(sum(done))
        finally:
            stopped.set()
            stop()
