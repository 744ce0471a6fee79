"""`Oil`: a package with a fluid in it, and the experiments of a PVT report."""

import contextlib
import copy
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from thermo_core.compounds.composition import Amounts
from thermo_core.errors import InputError, NoSolutionError
from thermo_core.files.e300.writing import write_e300
from thermo_core.files.feeds import Feed
from thermo_core.files.names import Array
from thermo_core.oils import eclipse, experiments, separation
from thermo_core.oils.experiments import REID_T, Dropout, Saturation, Volatility
from thermo_core.oils.separation import STANDARD, Conditions, Separation
from thermo_core.oils.tuning import Change
from thermo_core.packages.feeds import fractions_of
from thermo_core.packages.inputs import read_value
from thermo_core.packages.package import Package
from thermo_core.support.checks import is_sequence
from thermo_core.support.notebook import data_frame, html_table

USUAL_STEPS = np.linspace(0.9, 0.1, 9)
"""The pressures of a dropout test, as shares of the saturation pressure."""


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Oil:
    """An oil or a condensate with its package, on which the experiments of a PVT report can be run.

    `characterize` returns one. Call the constructor to run the experiments on any other fluid.

    Args:
        package: The package that describes the fluid.
        z: The moles, by name, in the package's order, or as a `Feed`.
        T: The reservoir's temperature, in K.
    """

    package: Package
    """The package, which has the cuts among its compounds."""
    z: Array
    """The mole fractions, in the order of the package's compounds."""
    T: float | None
    """The reservoir's temperature in K, if a measurement or a file gave it. It is the default of the experiments."""
    changes: tuple[Change, ...]
    """What tuning has moved. Each has `quantity`, `subject`, `before` and `after` in SI units, and `is_explained`.

    `is_explained` says whether the change is within two standard deviations of that quantity.
    """
    notes: tuple[str, ...]
    """What was done and assumed."""
    surface_package: Package | None
    """The package for separators and tanks, if an E300 file has other parameters for them. Otherwise None."""

    def __init__(self, package: Package, z: Amounts | Feed, *, T: float | None = None) -> None:
        vars(self).update(package=package, z=fractions_of(package, z), T=None if T is None else read_value("T", T))
        vars(self).update(changes=(), notes=(), surface_package=None)

    def _with(self, **fields: Any) -> "Oil":
        """A copy with other values of some fields, which are not checked."""
        other = copy.copy(self)
        vars(other).update(fields)
        return other

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickled array comes back writable."""
        vars(self).update(state)
        self.z.flags.writeable = False

    def _temperature(self, T: float | None) -> float:
        if T is None and self.T is None:
            raise InputError("Give the reservoir's temperature T, in K.")
        return read_value("T", self.T if T is None else T)

    def saturation(self, T: float | None = None) -> Saturation:
        """The bubble point or the upper dew point at T in K, which is by default the reservoir's temperature.

        Returns:
            A result with `T` in K, `P` in Pa, and `kind`, which is "bubble" or "dew". Its `density` is in kg/m3, and
            its `volume` in m3 for each mole of feed. Both leave out any free water.

        Raises:
            NoSolutionError: If the fluid has no saturation pressure up to 2000 bar.
        """
        return experiments.saturation(self.package, self.z, self._temperature(T))

    def separate(
        self, separators: Sequence[Conditions] = (), *, T: float | None = None, standard: Conditions = STANDARD
    ) -> Separation:
        """The gas-oil ratio and the stock-tank oil after a train of separators. Water is drained at each stage.

        Args:
            separators: The (T in K, P in Pa) of each, from the highest pressure down. A tank at the standard conditions
                follows the last, unless that is at 1.3 bar or less.
            T: The reservoir's temperature in K, for the formation volume factor. By default it is the oil's `T`.
            standard: The standard conditions as (T in K, P in Pa). By default they are 60 degF and one atmosphere.

        Returns:
            A result with the total `gas_oil_ratio` in Sm3/Sm3, and the `formation_volume_factor` or None. Of the tank's
            oil it has the `density` in kg/m3, the `api_gravity`, the mole fractions `x`, and the `oil_volume` in m3 for
            each mole of feed. Each of its `stages` has `T`, `P`, `gas_oil_ratio` and `gas_gravity`, which `to_frame()`
            gives as a table.

        Raises:
            NoSolutionError: If the fluid leaves no oil in one of the stages.
        """
        stages, standard = separation.read_stages(separators), separation.read_conditions("standard", standard)
        found = separation.separate(self.surface_package or self.package, self.z, stages, standard)
        if T is not None or self.T is not None:
            with contextlib.suppress(NoSolutionError):
                return replace(found, formation_volume_factor=self.saturation(T).volume / found.oil_volume)
        return found

    def stock_tank_oil(self, separators: Sequence[Conditions] = ()) -> "Oil":
        """The oil that `separate` leaves in the tank, after separators at each (T in K, P in Pa)."""
        package = self.surface_package or self.package
        return Oil(package, separation.separate(package, self.z, separation.read_stages(separators)).x)

    def dropout(self, T: float | None = None, P: Sequence[float] | None = None) -> Dropout:
        """The liquid's volume as the pressure falls: in an expansion at constant mass, and at constant volume.

        Args:
            T: The temperature, in K. By default it is the reservoir's.
            P: The pressures, in Pa. By default there are nine, from 90 % to 10 % of the saturation pressure.

        Returns:
            A result with the `saturation` point, and for each `P` three volumes, as shares of the saturated volume.
            `relative_volume` is that of gas and liquid together at constant mass, and `liquid` is that of the liquid
            alone. `depleted_liquid` is that of the liquid at constant volume. It has `to_frame()` and `plot()`.
        """
        at = self.saturation(T)
        if P is None:
            P = (at.P * USUAL_STEPS).tolist()
        pressures: Any = P if is_sequence(P) else [P]
        return experiments.dropout(self.package, self.z, at, [read_value("P", each) for each in pressures])

    def vapor_pressure(self, T: float = REID_T) -> Volatility:
        """The true and the Reid vapour pressure of the fluid as it is. For a live oil, ask its `stock_tank_oil`.

        Args:
            T: The temperature of the true vapour pressure, in K. By default it is 100 degF.

        Returns:
            A result with `T`, and with `true` and `reid` in Pa. `true` is the bubble pressure at T. `reid` is the
            pressure at 100 degF with four volumes of vapour to one of liquid, as in ASTM D6377.
        """
        return experiments.vapor_pressure(self.surface_package or self.package, self.z, read_value("T", T))

    def save_e300(self, path: str | os.PathLike[str]) -> None:
        """Write the fluid and its equation of state as an E300 file, in metric units."""
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"Give the path of a file, not {path!r:.80}.")
        write_e300(Path(path), eclipse.to_file(self.package, self.z, self.T, self.surface_package))

    def to_frame(self) -> Any:
        """A pandas frame with a row for each `compound`, and the notes in `attrs["doubts"]`.

        Its columns are `z`, `molar_mass` in kg/mol, `specific_gravity`, `Tc` in K, `Pc` in Pa and `omega`.
        """
        names = ("molar_mass", "specific_gravity", "Tc", "Pc", "omega")
        constants = {name: [getattr(each, name) for each in self.package.compounds] for name in names}
        return data_frame(
            {"compound": self.package.names, "z": self.z, **constants}, index="compound", doubts=self.notes
        )

    def _repr_html_(self) -> str:
        header = ["Compound", "mol %", "Molar mass (g/mol)", "Specific gravity", "Tc (K)", "Pc (bar)"]
        rows = [
            [
                each.name,
                100.0 * z,
                1e3 * each.molar_mass,
                None if each.cas else each.specific_gravity,
                each.Tc,
                each.Pc / 1e5,
            ]
            for each, z in zip(self.package.compounds, self.z.tolist(), strict=True)
        ]
        return html_table(f"Oil in {self.package.model.name}", header, rows, notes=self.notes)

    def __repr__(self) -> str:
        width = max(map(len, self.package.names))
        lines = [f"Oil in {self.package.model.name}", f"  {'':{width}}      mol %   g/mol  gravity  Tc (K)  Pc (bar)"]
        for each, z in zip(self.package.compounds, self.z, strict=True):
            gravity = f"{each.specific_gravity:.4f}" if each.cas is None and each.specific_gravity else ""
            lines.append(
                f"  {each.name:{width}}  {100.0 * z:9.4g}  {1e3 * each.molar_mass:6.1f}  {gravity:>7}  {each.Tc:6.1f}  "
                f"{each.Pc / 1e5:8.2f}"
            )
        return "\n".join([*lines, *(f"Note: {note}" for note in self.notes)])
