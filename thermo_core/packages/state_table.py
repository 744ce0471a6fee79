"""A state's table, as text and as HTML."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from thermo_core.display.output import MARK, Doubtful
from thermo_core.modeling.doubts import Doubt
from thermo_core.support.notebook import html_table

FOOTNOTE = f"{MARK} may be far off: see .doubts"


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[tuple[str, list[float]]]
    """Each is a label and its numbers, of which some may be `Doubtful`."""
    doubts: Sequence[Doubt]

    def text(self) -> str:
        """The first column is aligned left, and the others right."""
        rows = [self.header, *([label, *map(_cell, values)] for label, values in self.rows)]
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        lines = ["  ".join([label.ljust(first), *map(str.rjust, cells, widths)]) for label, *cells in rows]
        return "\n".join([self.title, *lines, *self._footnote()])

    def html(self) -> str:
        rows = [[label, *values] for label, values in self.rows]
        return html_table(self.title, self.header, rows, doubts=self.doubts, notes=self._footnote())

    def _footnote(self) -> list[str]:
        is_marked = any(isinstance(value, Doubtful) for _, values in self.rows for value in values)
        return [FOOTNOTE] if is_marked else []


def marked(values: Sequence[float], marks: Sequence[bool]) -> list[float]:
    """The values, as `Doubtful` where they have a mark."""
    return [Doubtful(value) if mark else value for value, mark in zip(values, marks, strict=True)]


def phase_names(phases: Sequence[tuple[str, Any]], compounds: Sequence[str]) -> list[str]:
    """Such as "Vapour", "Liquid 1" and "Solid benzene", from the kind and the mole fractions of a state's phases."""
    kinds = [kind for kind, _ in phases]
    names = ["Vapour"] if "vapor" in kinds else []
    liquids = kinds.count("liquid")
    names += ["Liquid"] if liquids == 1 else [f"Liquid {number + 1}" for number in range(liquids)]
    return names + [f"Solid {compounds[x.argmax()]}" for kind, x in phases if kind == "solid"]


def _cell(value: float) -> str:
    return f"{value:.6g}{MARK}" if isinstance(value, Doubtful) else f"{value:.6g}"
