"""The result of a flash with solids, with its table and its figure."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from thermo_core.display.plots import figure_of, plot_path, plot_to
from thermo_core.errors import InputError
from thermo_core.kernels import Vector
from thermo_core.kernels.clathrate import STRUCTURES
from thermo_core.support.notebook import data_frame, html_table
from thermo_core.units.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ORDER = ("vapor", "liquid", "aqueous", *STRUCTURES, "ice")


@dataclass(frozen=True, eq=False)
class SolidsPhase:
    """Made by `flash_with_solids`: one phase."""

    kind: str
    """One of "vapor", "liquid" (condensate), "aqueous", "hydrate" and "ice"."""
    fraction: float
    """The moles of this phase for each mole of feed. A hydrate's moles include its guests."""
    mass_fraction: float
    """This phase's share of the feed's mass."""
    x: Vector
    """The mole fractions, in the order of the state's `names`."""
    structure: str | None = None
    """For a hydrate, "sI", "sII" or "sH". For any other phase, None."""


@dataclass(frozen=True, eq=False)
class SolidsState:
    """Made by `flash_with_solids`: the phases at equilibrium, with any hydrate and ice."""

    T: float
    """The temperature, in K."""
    P: float
    """The pressure, in Pa."""
    model: str
    """The name of the hydrate model."""
    names: tuple[str, ...]
    """The compounds that are present, in the order in which they were given."""
    z: Vector
    """The mole fractions of the feed, in the order of `names`."""
    phases: tuple[SolidsPhase, ...]
    """The phases that are present, in the order of vapour, liquid, aqueous, hydrate and ice."""
    notes: tuple[str, ...] = ()
    """Why the result may be doubtful. Each note is also given as a warning."""

    def fraction(self, kind: str) -> float:
        """The share of the feed's moles in all the phases of a kind or of a structure, such as "hydrate" or "sII"."""
        if kind not in (*ORDER, "hydrate"):
            raise InputError(f"kind must be 'hydrate' or one of {', '.join(ORDER)}, not {kind!r:.60}.")
        return sum((phase.fraction for phase in self.phases if kind in (phase.kind, phase.structure)), 0.0)

    def to_frame(self) -> Any:
        """A pandas frame with a row for each phase.

        Its columns are `kind`, `structure`, `fraction`, `mass_fraction`, and the mole fraction of each compound under
        the compound's name. The notes are in `attrs["doubts"]`.
        """
        attributes = ("kind", "structure", "fraction", "mass_fraction")
        columns = {name: [getattr(phase, name) for phase in self.phases] for name in attributes}
        columns |= {name: [phase.x[i] for phase in self.phases] for i, name in enumerate(self.names)}
        return data_frame(columns, doubts=self.notes)

    def plot(self, path: str | os.PathLike[str] | None = None, *, units: str = "metric") -> "Figure":
        """Draw a bar for each phase, divided by compound. The arguments are those of `HydrateCurve.plot`."""
        shown = Units(units)
        where = f"{shown['temperature'].format(self.T)} and {shown['pressure'].format(self.P)}"
        return draw_solids(plot_path(path), self, self._labels(), where)

    def _labels(self) -> list[str]:
        return [f"{phase.kind} {phase.structure or ''}".strip() for phase in self.phases]

    def _repr_html_(self) -> str:
        rows = [
            ["Share by moles", 1.0, *(phase.fraction for phase in self.phases)],
            ["Share by mass", 1.0, *(phase.mass_fraction for phase in self.phases)],
            *([name, self.z[i], *(phase.x[i] for phase in self.phases)] for i, name in enumerate(self.names)),
        ]
        title = f"Phases and their mole fractions at {self.T:.6g} K and {self.P / 1e5:.6g} bar ({self.model})"
        return html_table(title, ["", "feed", *self._labels()], rows, doubts=self.notes)

    def __repr__(self) -> str:
        rows = [["", "feed", *(phase.structure or phase.kind for phase in self.phases)]]
        rows.append(["fraction", "1", *(f"{phase.fraction:.6g}" for phase in self.phases)])
        for i, name in enumerate(self.names):
            rows.append([name, f"{self.z[i]:.6g}", *(f"{phase.x[i]:.6g}" for phase in self.phases)])
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        lines = ("  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in rows)
        return "\n".join([f"State of {self.model} at T = {self.T:.6g} K, P = {self.P:.6g} Pa", *lines])


def draw_solids(path: Path | None, state: SolidsState, labels: Sequence[str], where: str) -> "Figure":
    """A bar for each phase, divided by compound. `where` gives T and P in the title."""
    with plot_to(path, f"Phases at {where} ({state.model})", "", "Moles per mole of feed") as axes:
        bottom = np.zeros(len(labels))
        for i, name in enumerate(state.names):
            amounts = np.array([phase.fraction * phase.x[i] for phase in state.phases])
            axes.bar(range(len(labels)), amounts, 0.6, bottom, label=name, tick_label=list(labels))
            bottom += amounts
        axes.set_ylim(0.0, 1.05 * bottom.max())
    return figure_of(axes)
