"""What a laboratory measures in a cell: the saturation point, liquid dropout, and vapour pressures."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from scipy.optimize import brentq

from thermo_core.display.plots import figure_of, plot_path, plot_to
from thermo_core.errors import InputError, NoSolutionError
from thermo_core.files.names import Array
from thermo_core.gases.pressures import HIGHEST, INSIDE, highest_split, is_dew_point, oily_phases
from thermo_core.gases.wet_gas import polar_compounds
from thermo_core.oils.separation import gas_and_oil, moles_of, volume_of
from thermo_core.packages.package import Package
from thermo_core.packages.phase import Phase
from thermo_core.packages.trials import warn_of_flash
from thermo_core.support.notebook import data_frame, html_columns, html_fields
from thermo_core.units.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure

REID_T = (100.0 + 459.67) / 1.8
REID_VAPOR_TO_LIQUID = 4.0


@dataclass(frozen=True, repr=False)
class Saturation:
    """Made by `Oil.saturation`: a bubble point or an upper dew point."""

    T: float
    """The temperature, in K."""
    P: float
    """The saturation pressure, in Pa."""
    kind: str
    """Either "bubble" or "dew"."""
    density: float
    """The density of the saturated fluid in kg/m3, without any free water."""
    volume: float
    """The volume of the saturated fluid in m3 for each mole of feed, without any free water."""

    def _repr_html_(self) -> str:
        fields = {"T (K)": self.T, "P (bar)": self.P / 1e5, "Density (kg/m3)": self.density}
        return html_fields(f"{self.kind.capitalize()} point", fields)

    def __repr__(self) -> str:
        return f"Saturation: {self.kind} point at {self.T:.2f} K and {self.P / 1e5:.5g} bar, {self.density:.4g} kg/m3"


@dataclass(frozen=True, repr=False)
class Dropout:
    """Made by `Oil.dropout`, with one value for each pressure. Volumes are shares of that at the saturation point."""

    saturation: Saturation
    """The saturation point at the same temperature."""
    P: tuple[float, ...]
    """The pressures in Pa, in the order in which they were given."""
    relative_volume: tuple[float, ...]
    """The volume of gas and liquid together, in an expansion at constant mass."""
    liquid: tuple[float, ...]
    """The liquid's volume in that expansion."""
    depleted_liquid: tuple[float, ...]
    """The liquid's volume in a depletion at constant volume, in which gas is drawn off at each pressure."""

    def _columns(self) -> dict[str, tuple[float, ...]]:
        return {name: values for name, values in vars(self).items() if name != "saturation"}

    def to_frame(self) -> Any:
        """A pandas table with a row for each pressure."""
        return data_frame(self._columns())

    def plot(self, path: str | os.PathLike[str] | None = None, *, units: str = "metric") -> "Figure":
        """Draw the liquid's share of the saturated volume against the pressure, for both experiments.

        The arguments are those of `HydrateCurve.plot`.
        """
        shown, at = Units(units), self.saturation
        unit, title = shown["pressure"], f"Liquid volume at {shown['temperature'].format(at.T)}"
        start = at.P, 0.0 if at.kind == "dew" else 1.0
        with plot_to(plot_path(path), title, f"Pressure ({unit.name})", "Liquid (% of the saturated volume)") as axes:
            for label, shares in (("Constant mass", self.liquid), ("Constant volume", self.depleted_liquid)):
                points = sorted([start, *zip(self.P, shares, strict=True)])
                axes.plot([unit.from_si(P) for P, _ in points], [100.0 * v for _, v in points], ".-", label=label)
            axes.plot(unit.from_si(at.P), 100.0 * start[1], "o", color="black", label=f"{at.kind.capitalize()} point")
        return figure_of(axes)

    def _repr_html_(self) -> str:
        columns = {
            "P (bar)": [P / 1e5 for P in self.P],
            "Relative volume": self.relative_volume,
            "Liquid at constant mass": self.liquid,
            "Liquid at constant volume": self.depleted_liquid,
        }
        return html_columns("Volumes, as shares of the saturated volume", columns, notes=[repr(self.saturation)])

    def __repr__(self) -> str:
        values = zip(*self._columns().values(), strict=True)
        rows = [f"  {P / 1e5:7.5g}  {total:15.4f}  {liquid:6.4f}  {left:15.4f}" for P, total, liquid, left in values]
        return "\n".join([repr(self.saturation), "  P (bar)  relative volume  liquid  depleted liquid", *rows])


@dataclass(frozen=True, repr=False)
class Volatility:
    """Made by `Oil.vapor_pressure`: the true and the Reid vapour pressure."""

    T: float
    """The temperature of the true vapour pressure, in K."""
    true: float
    """The bubble pressure at `T`, in Pa."""
    reid: float
    """The pressure in Pa at 100 degF with four volumes of vapour to one of liquid, as in ASTM D6377."""

    def _repr_html_(self) -> str:
        fields = {f"True, at {self.T:.2f} K (kPa)": self.true / 1e3, "Reid (kPa)": self.reid / 1e3}
        return html_fields("Vapour pressure", fields)

    def __repr__(self) -> str:
        return f"Vapour pressure: true {self.true / 1e3:.4g} kPa at {self.T:.2f} K, Reid {self.reid / 1e3:.4g} kPa"


def saturation(package: Package, z: Array, T: float) -> Saturation:
    P = highest_split(package, z, T)
    warn_of_flash(package, z, T, P)
    if P is None:
        raise NoSolutionError(
            f"The fluid has no saturation pressure at {T:.5g} K up to {HIGHEST / 1e5:g} bar. It is above its "
            "cricondentherm, or its heaviest cuts never dissolve in its gas: see its envelope."
        )
    phases = oily_phases(package, z, T, P * (1.0 + INSIDE), polar_compounds(package))
    volume, mass = volume_of(phases), sum(each.fraction * each.molar_mass for each in phases)
    return Saturation(T, P, "dew" if is_dew_point(package, z, T, P) else "bubble", mass / volume, volume)


def _cell(package: Package, z: Array, at: Saturation, P: float) -> tuple[list[Phase], list[Phase]]:
    """Gas and liquid, told apart by density and by the kind of saturation point, not by their names."""
    gas, oil = gas_and_oil(package, z, at.T, P)
    if len(phases := gas + oil) > 1 and P < at.P:
        return phases[:1], phases[1:]
    if P >= at.P:
        return (phases, []) if at.kind == "dew" else ([], phases)
    return gas, oil


def dropout(package: Package, z: Array, at: Saturation, pressures: Sequence[float]) -> Dropout:
    """The depletion goes from the highest pressure down, but the results are in the order of `pressures`."""
    totals, liquids, depleted, moles = {}, {}, {}, z
    for P in sorted(set(pressures), reverse=True):
        gas, oil = _cell(package, z, at, P)
        totals[P], liquids[P] = volume_of(gas + oil) / at.volume, volume_of(oil) / at.volume

        total, (gas, oil) = float(moles.sum()), _cell(package, moles, at, P)
        depleted[P] = total * volume_of(oil) / at.volume
        if gas and P < at.P:
            kept = min(max(at.volume / total - volume_of(oil), 0.0) / volume_of(gas), 1.0)
            moles = total * (kept * moles_of(gas) + (moles_of(oil) if oil else 0.0))
    return Dropout(at, tuple(pressures), *(tuple(each[P] for P in pressures) for each in (totals, liquids, depleted)))


def vapor_pressure(package: Package, z: Array, T: float) -> Volatility:
    reid = saturation(package, z, REID_T)
    true = reid if T == REID_T else saturation(package, z, T)
    if "dew" in (reid.kind, true.kind):
        raise InputError("The fluid is a gas, and has no vapour pressure. Take that of its stock-tank oil.")
    polar, wanted = polar_compounds(package), (1.0 + REID_VAPOR_TO_LIQUID) * reid.volume

    def excess(ln_P: float) -> float:
        return math.log(volume_of(oily_phases(package, z, REID_T, math.exp(ln_P), polar)) / wanted)

    top = math.log(reid.P) + 10.0 * INSIDE
    return Volatility(T, true.P, math.exp(brentq(excess, top - 15.0, top, xtol=1e-8)))
