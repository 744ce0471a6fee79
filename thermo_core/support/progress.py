"""What the user sees during a wait of over a second. It goes to standard error, apart from the results.

A terminal gets one line that is rewritten and then wiped. A file or a notebook gets a new line now and then, and only
from work that reports how far it is.
"""

import contextlib
import itertools
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, TextIO

PATIENCE = 1.0
"""The seconds after which a wait is shown."""
BETWEEN_LINES = 10.0
"""The seconds between two lines where a line cannot be rewritten."""
ECHO_OF_CTRL_C = "^C"
"""What a terminal adds to the status line when Ctrl-C is pressed. It is wiped with the line."""
LONGEST_STATUS = 79 - len(ECHO_OF_CTRL_C)


def is_terminal(stream: TextIO | None) -> bool:
    try:
        return stream is not None and stream.isatty()
    except (AttributeError, ValueError):  # a host's stream, or a closed one
        return False


def say(message: str) -> None:
    """Print a line at once."""
    if sys.stderr is not None:
        print(message, file=sys.stderr, flush=True)


class _StatusLine:
    """The last line of a terminal. It is wiped before anything else is printed."""

    def __init__(self, stream: TextIO) -> None:
        self.activity = "working"
        self.lock = threading.RLock()
        self.is_line_begun = False
        self._stream, self._width = stream, 0
        self._started = self.last_output = time.monotonic()

    def show(self) -> None:
        with self.lock:
            if not self.is_line_begun and time.monotonic() - self.last_output >= PATIENCE:
                text = f"thermo-core: {self.activity} ({time.monotonic() - self._started:.0f} s)"[:LONGEST_STATUS]
                self._write(f"\r{text.ljust(self._width)}")
                self._width = max(self._width, len(text))

    def wipe(self) -> None:
        with self.lock:
            if self._width:
                self._write(f"\r{' ' * (self._width + len(ECHO_OF_CTRL_C))}\r")
                self._width = 0

    def _write(self, text: str) -> None:
        with contextlib.suppress(OSError, ValueError):
            self._stream.write(text)
            self._stream.flush()


class _Wiping:
    """A stream that shares the terminal with the status line."""

    def __init__(self, stream: TextIO, status: _StatusLine) -> None:
        self._stream, self._status = stream, status

    def write(self, text: str) -> int:
        with self._status.lock:
            self._status.wipe()
            written = self._stream.write(text)
            if text:
                self._status.is_line_begun, self._status.last_output = not text.endswith("\n"), time.monotonic()
            return written

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


_shown: _StatusLine | None = None


@contextlib.contextmanager
def status_line() -> Iterator[None]:
    """In a terminal, show the seconds passing whenever nothing has been printed for a second."""
    global _shown
    if _shown is not None or not is_terminal(sys.stderr) or threading.current_thread() is not threading.main_thread():
        yield
        return
    status, finished = _StatusLine(sys.stderr), threading.Event()

    def tick() -> None:
        while not finished.wait(0.25):
            status.show()

    ticker = threading.Thread(target=tick, name="thermo-core progress", daemon=True)
    with contextlib.ExitStack() as streams:
        streams.enter_context(contextlib.redirect_stderr(_Wiping(sys.stderr, status)))
        if is_terminal(sys.stdout):
            streams.enter_context(contextlib.redirect_stdout(_Wiping(sys.stdout, status)))
        _shown = status
        try:
            ticker.start()
            yield
        finally:
            _shown = None
            finished.set()
            ticker.join()
            status.wipe()


_next_line_at: float | None = None


@contextlib.contextmanager
def stage() -> Iterator[Callable[[str], None]]:
    """Gives a function by which long work says what it is doing. Nothing is shown unless it is called."""
    has_begun = False
    with contextlib.ExitStack() as stack:

        def report(activity: str) -> None:
            global _next_line_at
            nonlocal has_begun
            if not has_begun:
                has_begun = True
                stack.enter_context(status_line())
                if status := _shown:
                    stack.callback(setattr, status, "activity", status.activity)
            now = time.monotonic()
            if status := _shown:
                status.activity = activity
            elif _next_line_at is None:
                _next_line_at = now + PATIENCE
            elif now >= _next_line_at:
                _next_line_at = now + BETWEEN_LINES
                say(f"thermo-core: {activity}")

        yield report


@contextlib.contextmanager
def counting(activity: str, is_shown: bool | None = None) -> Iterator[Callable[[], None]]:
    """Gives a function to call at each step. `activity` is shown with the step's number, by default in a terminal."""
    steps = itertools.count(1)
    if is_shown is None:
        is_shown = is_terminal(sys.stderr)
    with stage() as report:

        def count() -> None:
            if is_shown:
                report(f"{activity} {next(steps)}")

        yield count
