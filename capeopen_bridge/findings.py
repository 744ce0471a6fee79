"""What the two `doctor` commands find, and how they print it."""

from collections.abc import Iterable
from typing import NamedTuple

MOST_SOUND = 20


class Finding(NamedTuple):
    """The outcome of one check. The text of a fault names its cure."""

    subject: str
    sound: bool
    text: str


def report(findings: Iterable[Finding], everything: bool = False) -> int:
    """Print each finding as it comes, and return the exit status, which is 1 if any is a fault.

    Unless `everything` is asked for, a long run of sound findings is only counted. A fault is always printed.
    """
    status, sound = 0, 0
    for finding in findings:
        sound += finding.sound
        if everything or not finding.sound or sound <= MOST_SOUND:
            print(f"{'ok' if finding.sound else 'FAULT':7}{finding.subject:13}{finding.text}", flush=True)
        if not finding.sound:
            status = 1
    if sound > MOST_SOUND and not everything:
        print(f"{sound - MOST_SOUND} more checks are ok. Add --all to print them.")
    return status
