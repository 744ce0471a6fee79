"""The temperature at which the first pure solid appears on cooling."""

from dataclasses import dataclass

import numpy as np

from thermo_core.compounds.composition import Amounts
from thermo_core.equilibrium.status import MIN_T
from thermo_core.errors import InputError, NoSolutionError
from thermo_core.jit.blocks import Matrix, Vector
from thermo_core.modeling.doubts import EQUILIBRIUM, Doubt
from thermo_core.packages import inputs
from thermo_core.packages.feeds import fractions_of
from thermo_core.packages.frozen import Frozen
from thermo_core.packages.package import Package
from thermo_core.packages.solids import HOTTEST, has_solid
from thermo_core.packages.trials import quiet
from thermo_core.support.notebook import html_fields
from thermo_core.units.constants import ATMOSPHERE

STEP, POINTS = 0.005, 48
"""The scan goes down by this much in ln T, with so many flashes at a time."""
NEAR_MISS = -0.2
"""A peak of supersaturation that is higher than this on the scan may pass zero between its points."""
FINER = 13
"""The points into which an interval is cut, to look at it more closely."""
TOLERANCE = 1e-9
"""In ln T."""
INSIDE = 1e-6
"""How far below the answer, in ln T, the flash is made whose doubts are those of the answer."""


@dataclass(frozen=True)
class FreezingPoint:
    """Where the first pure solid appears on cooling. Made by `freezing_point`."""

    T: float
    """The temperature, in K."""
    P: float
    """The pressure, in Pa."""
    compound: str
    """The name of the compound whose solid appears."""
    doubts: tuple[Doubt, ...]
    """What may be far off in this answer, worst first."""

    def __repr__(self) -> str:
        return f"FreezingPoint({self.compound}, {self.T:.6g} K, {self.P:.6g} Pa)"

    def _repr_html_(self) -> str:
        fields = {"Solid": self.compound, "T (K)": self.T, "P (Pa)": self.P}
        return html_fields("Freezing point", fields, doubts=self.doubts)


def freezing_point(package: Package, z: Amounts, *, P: float = ATMOSPHERE, T_max: float | None = None) -> FreezingPoint:
    """The temperature at which the first pure solid appears as a feed is cooled, from a liquid or from a vapour.

    Gas hydrates and solid solutions are not looked for.

    Args:
        package: Any package. Its setting `solids` makes no difference.
        z: The feed's amounts in moles, as a sequence or as `{compound: amount}`.
        P: The pressure, in Pa.
        T_max: The temperature in K from which cooling starts. A gas may frost and then dissolve the frost as it
            condenses, so start below the bubble point to get the liquid's freezing point.

    Raises:
        InputError: No compound of the feed has a `triple_T` and an `enthalpy_of_fusion`.
        NoSolutionError: The feed is already frozen where cooling starts, or never freezes.
    """
    feed, P = fractions_of(package, z), inputs.read_value("P", P)
    present = [each for each, share in zip(package.compounds, feed, strict=True) if share > 0.0]
    triple_points = [each.triple_T or 0.0 for each in present if has_solid(each)]
    if not triple_points:
        names = ", ".join(each.name for each in present)
        raise InputError(f"No solid is known for {names}. Give a compound its triple_T and enthalpy_of_fusion.")
    cooling = _Cooling(quiet(package._without_solids), package._frozen, feed, P)
    start = min(HOTTEST * max(triple_points), (max(triple_points) + package._frozen.slope * P) * (1.0 + STEP))
    T = cooling.first_solid(start if T_max is None else min(start, inputs.read_value("T", T_max)))
    first = int(cooling.supersaturation(np.array([T]))[0].argmax())
    state = package._with_solids.flash(feed, T=T * (1.0 - INSIDE), P=P)
    doubts = tuple(doubt for doubt in state.doubts if doubt.quantity == EQUILIBRIUM)
    return FreezingPoint(T, P, package.names[first], doubts)


class _Cooling:
    """A feed that is flashed as fluids at one pressure."""

    def __init__(self, fluids: Package, frozen: Frozen, z: Vector, P: float) -> None:
        self.fluids, self.frozen, self.z, self.P = fluids, frozen, z, P
        self.can_freeze = np.array([has_solid(each) for each in fluids.compounds])

    def supersaturation(self, T: Vector) -> Matrix:
        """Of each compound at each temperature; NaN where the flash fails."""
        found = self.fluids.flash_many(self.z, T=T, P=self.P, threads=1, progress=False)._batch.arrays
        values, solved = np.full((T.size, self.z.size), np.nan), found["status"] == 0
        first_phases = (found["kind_code"][solved, 0], found["x"][solved, 0])
        values[solved] = self.frozen.of_phases(T[solved], found["P"][solved], *first_phases)
        return np.where(self.can_freeze, values, -np.inf)

    def first_solid(self, T: float) -> float:
        """Scan down from T. A solid may dissolve again on further cooling, so the scan starts at the very top."""
        if self.supersaturation(np.array([T])).max() > 0.0:
            raise NoSolutionError(f"At {self.P:.6g} Pa the feed is already frozen at {T:.5g} K, where cooling starts.")
        while True:
            grid = np.maximum(T * np.exp(-STEP * np.arange(POINTS)), MIN_T)
            found = self._first_in(grid)
            if found is not None:
                return found
            if grid[-1] == MIN_T:
                raise NoSolutionError(f"At {self.P:.6g} Pa no solid appears above {MIN_T:g} K.")
            T = grid[-2]

    def _first_in(self, T: Vector) -> float | None:
        """The highest temperature with a solid within a falling grid whose first point has none."""
        values = self.supersaturation(T)
        is_fine = T[0] / T[-1] - 1.0 < TOLERANCE
        for k in range(1, T.size):
            if np.isnan(values[k]).any():
                self.fluids.flash(self.z, T=float(T[k]), P=self.P)  # raises the error that names the point
            if values[k].max() > 0.0:
                return float(T[k]) if is_fine else self._first_in(np.linspace(T[k - 1], T[k], FINER)) or float(T[k])
            if k + 1 < T.size and not is_fine and self._may_hide_solid(values[k - 1 : k + 2]):
                found = self._first_in(np.linspace(T[k - 1], T[k + 1], FINER))
                if found is not None:
                    return found
        return None

    def _may_hide_solid(self, values: Matrix) -> bool:
        """Whether a compound has a peak among three points, as at a dew point, which could reach zero.

        It cannot rise above the middle point by more than it does from the lower of the others to that one.
        """
        before, middle, after = values[:, values[1] > NEAR_MISS]
        return bool(((middle > before) & (middle >= after) & (2.0 * middle > np.minimum(before, after))).any())
