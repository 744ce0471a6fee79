"""Doubts that depend on which compounds a feed holds, and the notes that record them without a warning."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from thermo_core.modeling.advice import CHOSEN
from thermo_core.modeling.doubts import Doubt, Rule

RECORDED = "It is raised only where it matters."
MOST_NAMED = 6


@dataclass(frozen=True)
class PairRule(Rule):
    """A rule about pairs of compounds. It is asked where a feed holds enough of both, and there is a liquid.

    Flashes ask it once about each pair. It does not use `quantities`, `Tmin`, `Tmax` or `Pmin`.
    """

    judge: Callable[..., Iterable[Doubt]]
    """`judge(package, pairs)` takes a quiet package and a list of pairs of `Compound`s, and returns doubts."""
    pairs: Mapping[tuple[str, str], float] = field(default_factory=dict, kw_only=True)
    """By the two names, the product of mole fractions from which it is asked. A name may be paired with itself."""


@dataclass(frozen=True)
class ChemistryRule(PairRule):
    """It tells of what no parameter mends, so where it holds, other rules are not asked about the `reactants`."""

    reactants: Collection[str] = field(default=(), kw_only=True)
    in_vapor: bool = field(default=False, kw_only=True)
    """Whether it is asked with no liquid too."""


@dataclass(frozen=True)
class SolutionRule(PairRule):
    """The first of each pair is a solvent. It is asked where that is at least half of the feed, and otherwise when the
    composition of a liquid of that solvent is read."""


def remark(text: str) -> str:
    """Mark a text of `Resolution.warnings` as a remark: the package keeps it in its notes, but does not warn of it."""
    return f"{text} {RECORDED}"


def warnings_among(notes: Iterable[str]) -> list[str]:
    """The notes that are neither remarks nor the record of a choice by "auto"."""
    return [note for note in notes if not (note.endswith(RECORDED) or note.startswith(CHOSEN))]


def listed(items: Sequence[str]) -> str:
    more = f" and {len(items) - MOST_NAMED} more" if len(items) > MOST_NAMED else ""
    return ", ".join(items[:MOST_NAMED]) + more
