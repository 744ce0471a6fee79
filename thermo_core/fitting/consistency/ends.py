"""The end-point check: do the data lead to the pure compounds' vapour pressures?"""

from dataclasses import dataclass

import numpy as np

from thermo_core.files.measurements.data import VLEData
from thermo_core.files.names import Array
from thermo_core.fitting.consistency.fugacity import Fugacities, NotTestable
from thermo_core.fitting.consistency.point import Barker, PointTest
from thermo_core.support.notebook import html_fields

LIMIT = 2.0  # percent, as between the classes D and E
REACH = 0.1


@dataclass(frozen=True)
class EndPoint:
    """Whether the data lead to a pure compound's vapour pressure. Made by `check_consistency`."""

    compound: str
    """The name of the compound."""
    deviation: float | None
    """How far the measured or extrapolated P lies above the vapour pressure, in percent. None if not checked."""
    passed: bool | None
    """Whether that is within 2 %, plus two standard errors of an extrapolation. None if not checked."""
    reason: str
    """The outcome in words."""

    def _repr_html_(self) -> str:
        fields = {"passed": self.passed, "deviation (%)": self.deviation}
        return html_fields(f"End point of {self.compound}", fields, notes=[self.reason])


def end_points(data: VLEData, saturation: Array, fugacities: Fugacities, point: PointTest) -> tuple[EndPoint, ...]:
    """The test of each end, by the pure compound's own points or else by extrapolation.

    `data` and `saturation` include the pure points.
    """
    extrapolated, found = _extrapolate(point, fugacities), []
    for index, (name, x) in enumerate(zip(data.names, (data.x1, 1.0 - data.x1), strict=True)):
        if (pure := x == 1.0).any():
            deviation, doubt = 100.0 * float(np.mean(data.P[pure] / saturation[index, pure]) - 1.0), 0.0
            how = f"Pure {name} was measured"
        elif extrapolated and x.max() >= 1.0 - REACH and extrapolated[index][1] < LIMIT:
            (deviation, doubt), how = extrapolated[index], f"Extrapolated to pure {name}, the data lie"
        else:
            found.append(EndPoint(name, None, None, f"The data cannot be extrapolated safely to pure {name}."))
            continue
        limit = LIMIT + doubt
        digits = 2 if abs(abs(deviation) - limit) < 0.1 else 1
        reason = f"{how} {deviation:+.2f} % from its vapour pressure; the limit is {limit:.{digits}f} %."
        if abs(deviation) > limit:
            reason += " Check the units, the order of the compounds, their purity and the vapour pressure."
        found.append(EndPoint(name, deviation, abs(deviation) <= limit, reason))
    return tuple(found)


def _extrapolate(point: PointTest, fugacities: Fugacities) -> list[tuple[float, float]]:
    """For each compound, the deviation and twice its standard error, from a fit with free vapour pressures."""
    terms = point.coefficients.size
    if np.unique(point.data.x1).size < terms + 4:
        return []
    try:
        unknowns, variance, jacobian = Barker(point.data, fugacities, terms).fit(np.append(point.coefficients, [0, 0]))
        errors = np.sqrt(abs(variance * np.linalg.inv(jacobian.T @ jacobian).diagonal()))
    except (NotTestable, np.linalg.LinAlgError):
        return []
    return [(100.0 * float(np.expm1(min(unknowns[i], 100.0))), 200.0 * float(errors[i])) for i in (-2, -1)]
