"""Threads, forks and Ctrl-C while code is compiled or linked.

LLVM calls back into Python, and Python prints and drops an exception that is raised in a callback or a finalizer. So
inside `exclusively` the signal is only noted. It is acted on before the compiler's next pass, or at the end.
"""

import contextlib
import os
import signal
import threading
from collections.abc import Callable, Iterator
from typing import Any

_lock = threading.RLock()
_pending: list[Callable[..., Any]] = []
"""The handler that a Ctrl-C is waiting for."""

if hasattr(os, "register_at_fork"):
    # A child has only the thread that forked. Locks that another thread held in numba or LLVM would never be released.
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release)


def deliver() -> None:
    """Act now on a Ctrl-C that has been noted."""
    if _pending and threading.current_thread() is threading.main_thread():
        handler = _pending[0]
        _pending.clear()
        handler(signal.SIGINT, None)


def _note_interrupts() -> Callable[..., Any] | None:
    """Put a handler in place that only notes Ctrl-C. Returns the one that it replaced, or None if it did nothing."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler):  # the signal is ignored, left to the system, or a host program's
        return None
    try:
        signal.signal(signal.SIGINT, lambda *_: _pending.append(handler))
    except ValueError:  # this is not the thread that gets signals
        return None
    return handler


@contextlib.contextmanager
def exclusively() -> Iterator[None]:
    """Keep out other threads that compile or link, make a fork wait, and put off Ctrl-C."""
    with _lock:
        handler = _note_interrupts()
        if handler is None:
            yield
            return
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, handler)
            deliver()
