"""What the two `doctor` commands find, and how they print it."""

from collections.abc import Iterable
from typing import NamedTuple


class Finding(NamedTuple):
    """The outcome of one check. The text of a fault names its cure."""

    subject: str
    sound: bool
    text: str


def report(findings: Iterable[Finding]) -> int:
    """Print each finding as it comes, and return the exit status, which is 1 if any is a fault."""
    status = 0
    for finding in findings:
        print(f"{'ok' if finding.sound else 'FAULT':7}{finding.subject:13}{finding.text}", flush=True)
        if not finding.sound:
            status = 1
    return status
