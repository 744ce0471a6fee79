"""The streams, profile and duties of a solved column, checked against the package's own flashes."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from thermo_core.diagrams.results.diagram import by_compound
from thermo_core.distillation import limits
from thermo_core.distillation.column import Column, StalledError
from thermo_core.distillation.request import UnreachableError
from thermo_core.errors import ConvergenceError
from thermo_core.files.measurements.data import with_unit
from thermo_core.jit.blocks import Matrix, Vector
from thermo_core.packages.phase import Phase
from thermo_core.support.notebook import data_frame, html_columns, html_fields

SAME_T, SAME_FRACTION, SAME_DUTY = 1e-3, 1e-5, 1e-6


@dataclass(frozen=True, eq=False)
class ColumnStream:
    """The feed or a product of a column."""

    flow: float
    """In moles per mole of feed."""
    z: Vector
    """The mole fractions, in the order of the package's compounds."""
    T: float
    """The temperature, in K."""
    P: float
    """The pressure, in Pa."""
    enthalpy: float
    """In J per mole of the stream itself."""
    _compounds: tuple[str, ...] = field(repr=False)

    def _repr_html_(self) -> str:
        fields = {
            "flow (mol/mol of feed)": self.flow,
            "T (K)": self.T,
            "P (Pa)": self.P,
            "enthalpy (J/mol)": self.enthalpy,
        }
        return html_fields("Stream", fields | by_compound("z", self._compounds, self.z))


@dataclass(frozen=True, eq=False)
class Profile:
    """What leaves each stage of a column, from the top to the reboiler."""

    T: Vector
    """The temperature, in K."""
    P: Vector
    """The pressure, in Pa."""
    liquid_flow: Vector
    """In moles per mole of feed."""
    vapor_flow: Vector
    """In moles per mole of feed."""
    x: Matrix
    """The liquid's mole fractions, with a row for each stage and a column for each compound."""
    y: Matrix
    """The vapour's mole fractions, arranged as `x` is."""
    _compounds: tuple[str, ...] = field(repr=False)

    def to_frame(self) -> Any:
        """A pandas frame in SI units, indexed by the stage."""
        return data_frame(self._columns(), index="stage")

    def _columns(self) -> dict[str, Any]:
        columns = {name: getattr(self, name) for name in ("T", "P", "liquid_flow", "vapor_flow")}
        fractions = by_compound("x", self._compounds, self.x) | by_compound("y", self._compounds, self.y)
        return {"stage": range(1, self.T.size + 1), **columns, **fractions}

    def _repr_html_(self) -> str:
        return html_columns("Profile", {with_unit(name): values for name, values in self._columns().items()})


class Operation(NamedTuple):
    distillate: ColumnStream
    bottoms: ColumnStream
    condenser_duty: float
    reboiler_duty: float
    profile: Profile


def read_only(values: Vector) -> Vector:
    values = values.copy()
    values.setflags(write=False)
    return values


def operation(column: Column) -> Operation:
    task, mixture = column.task, column.task.mixture
    _check_equilibria(column)
    top, bottom = column.products
    D, B = float(top.sum()), float(bottom.sum())
    refluxes, boilups = column.top.rows[1:, -1], column.bottom.rows[:0:-1, -1]
    L, V = np.concatenate([refluxes, boilups + B, [B]]), np.concatenate([[D], refluxes + D, boilups])
    T, P, x, y = column.T, column.P, mixture.spread(np.exp(column.ln_x)), mixture.spread(np.exp(column.ln_y))

    def phase(row: int, kind: str) -> Phase:
        return mixture.package.phase((x if kind == "liquid" else y)[row], T=T[row], P=P[row], kind=kind)

    def stream(flow: float, flows: Vector, of: Phase) -> ColumnStream:
        return ColumnStream(
            flow, read_only(mixture.spread(flows / flow)), of.T, of.P, of.enthalpy, mixture.package.names
        )

    distillate = stream(D, top, phase(0, "liquid" if task.has_total_condenser else "vapor"))
    bottoms = stream(B, bottom, phase(-1, "liquid"))
    condenser = V[1] * phase(1, "vapor").enthalpy - L[0] * phase(0, "liquid").enthalpy - D * distillate.enthalpy
    reboiler = condenser + D * distillate.enthalpy + B * bottoms.enthalpy - task.feed_enthalpy
    if column.below and not task.has_constant_overflow:
        around_reboiler = (
            V[-1] * phase(-1, "vapor").enthalpy + B * bottoms.enthalpy - L[-2] * phase(-2, "liquid").enthalpy
        )
        if not abs(around_reboiler - reboiler) < SAME_DUTY * (condenser + abs(reboiler) + abs(task.feed_enthalpy)):
            raise StalledError("The enthalpy balance does not close.")
    if task.has_constant_overflow and reboiler <= 0.0:
        reboiler = column.reboiler_heat * (phase(-1, "vapor").enthalpy - bottoms.enthalpy)
    if min(condenser, reboiler) <= 0.0:
        raise UnreachableError(
            f"At a reflux ratio of {column.reflux:.4g}, the duties of the condenser and the reboiler would be "
            f"{condenser:.4g} and {reboiler:.4g} J/mol. Cool the feed, or give a higher reflux."
        )
    first = 1 if task.has_total_condenser else 0
    T, P, L, V, x, y = (read_only(values[first:]) for values in (T, P, L, V, x, y))
    profile = Profile(T, P, L, V, x, y, mixture.package.names)
    return Operation(distillate, bottoms, float(condenser), float(reboiler), profile)


def _check_equilibria(column: Column) -> None:
    """The stage equations know one liquid and no critical point. The flash tests what they found."""
    mixture, x, y = column.task.mixture, np.exp(column.ln_x), np.exp(column.ln_y)
    if (is_hot := limits.is_supercritical(mixture, column.T, x)).any():
        row = int(is_hot.argmax())
        limits.saturated(mixture, "liquid of a stage", x[row], column.P[row], 0.0)
    states = limits.bubble_points(mixture, x, column.P)
    miss = abs(states.x[:, 0, mixture.present] - y).max(axis=1)
    agrees = (states.phase_count == 2) & (abs(states.T - column.T) < SAME_T) & (miss < SAME_FRACTION)
    # A liquid with a light gas can have a second bubble point, and near a critical point the flash may find none.
    if not all(_is_stable(column, row) for row in np.flatnonzero(~agrees).tolist()):
        limits.refuse_two_liquids(column)
        raise StalledError("A stage is not a stable equilibrium.")


def _is_stable(column: Column, row: int) -> bool:
    mixture, x, y = column.task.mixture, np.exp(column.ln_x[row]), np.exp(column.ln_y[row])
    try:
        phases = mixture.package.flash(mixture.spread(x + y), T=column.T[row], P=column.P[row]).phases
    except ConvergenceError:
        return False
    return len(phases) == 2 and min(abs(each.x[mixture.present] - x).max() for each in phases) < SAME_FRACTION
