"""Run `thermo-core` with these arguments, and fail if it prints over 60 lines without having been asked to."""

import shutil
import subprocess
import sys

MOST_LINES = 60


def asks_for_more(words):
    return "--all" in words or "--json" in words or (words[:1] == ["column"] and "--profile" in words)


def run(words):
    """The exit status, or a message that says the output is too long."""
    done = subprocess.run([shutil.which("thermo-core"), *words], capture_output=True)
    sys.stderr.buffer.write(done.stderr)
    sys.stdout.buffer.write(done.stdout)
    count = len(done.stdout.splitlines()) + len(done.stderr.splitlines())
    if count > MOST_LINES and not asks_for_more(words):
        return f"`thermo-core {' '.join(words)}` printed {count} lines. A screenful is {MOST_LINES}."
    return done.returncode


if __name__ == "__main__":
    sys.exit(run(sys.argv[1:]))
