"""The tests together, and the verdict that they lead to."""

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from thermo_core.errors import InputError
from thermo_core.files.measurements.data import VLEData
from thermo_core.files.measurements.plausibility import unit_doubt
from thermo_core.files.names import mole_fraction
from thermo_core.fitting.consistency.area import area_test
from thermo_core.fitting.consistency.ends import end_points
from thermo_core.fitting.consistency.fugacity import NotTestable, fugacities, vapor_pressures
from thermo_core.fitting.consistency.point import point_test
from thermo_core.fitting.consistency.report import Consistency

if TYPE_CHECKING:
    from thermo_core.packages.package import Package

MOST_TERMS = 12


def check_consistency(
    data: VLEData,
    *,
    vapor: "str | Package | None" = None,
    vapor_pressure: Mapping[Any, float | Callable[[float], float]] | None = None,
    virial: Sequence[float] | None = None,
    liquid_volume: Sequence[float] | None = None,
    terms: int | None = None,
    degree: int | None = None,
) -> Consistency:
    """Test one measured isotherm or isobar of two compounds against the Gibbs-Duhem equation.

    Activity coefficients follow from the measurements by

        y_i phi_i P = x_i gamma_i Psat_i phi_sat_i exp(v_i (P - Psat_i) / RT)

    Three tests are made: the point test (`PointTest`), the area test (`AreaTest`), and a check of each pure end
    (`EndPoint`). The classes of quality are those of Henrique et al. (II CONEPETRO, Table 2).

    Args:
        data: The measurements, with their compounds named. `data.sets()` parts a file that has several sets.
        vapor: "ideal", "virial", "dimers", "auto", or an equation of state by name or as a package. The default is
            "dimers" with a light carboxylic acid, "ideal" if a compound is in no databank, and otherwise "virial".
        vapor_pressure: By compound, a function from T in K to P in Pa, or one value in Pa for an isotherm. It
            replaces the databank's.
        virial: B11, B12 and B22 of an isotherm in m3/mol, in place of Tsonopoulos's correlation.
        liquid_volume: v1 and v2 of an isotherm in m3/mol, in place of the databank's.
        terms: The number of terms in the point test's series. The default is the best of 3 to 5.
        degree: The degree of the area test's polynomial. The default is 2 to 4, by the number of points.

    Returns:
        The verdict with its reasons. Data that fail, or that cannot be tested, raise no error.
    """
    if not isinstance(data, VLEData):
        raise InputError(f"Give the data as read_vle or VLEData makes them, not {data!r:.80}.")
    for name, value in (("terms", terms), ("degree", degree)):
        if value is not None and (not isinstance(value, int | np.integer) or not 1 <= value <= MOST_TERMS):
            raise InputError(f"{name} must be a whole number from 1 to {MOST_TERMS}, not {value!r}.")
    if not data.compounds:
        raise InputError("The data name no compounds. Name the two, that of x1 first.")
    report = _test(data, vapor, vapor_pressure, virial, liquid_volume, terms, degree)
    if report.verdict != "consistent" and not vapor_pressure and (doubt := unit_doubt(data)):
        if report.point is None:
            return replace(report, reason=doubt, notes=(*report.notes, report.reason))
        return replace(report, notes=(*report.notes, doubt))
    if report.verdict == "inconsistent" and virial is None and liquid_volume is None:
        for mistake, other in _other_readings(data):
            if _test(other, vapor, vapor_pressure, None, None, terms, degree).verdict == "consistent":
                return replace(report, notes=(*report.notes, f"The data would be consistent if {mistake}. Check that."))
    return report


def _other_readings(data: VLEData) -> Iterator[tuple[str, VLEData]]:
    """The usual mistakes in a spreadsheet, each with the data that were meant."""
    first, second = data.compounds
    yield f"x1 and y1 were fractions of {data.names[1]}", data.replace(compounds=(second, first))
    if data.y1 is not None and not np.isnan(data.y1).any():
        yield "the columns x1 and y1 were exchanged", data.replace(x1=data.y1, y1=data.x1)
    with contextlib.suppress(InputError):  # a compound in no databank has no molar mass
        x1, y1 = (mole_fraction(each, first, second) for each in (data.x1, data.y1))
        yield "x1 and y1 were mass fractions", data.replace(x1=x1, y1=y1)


def _test(
    data: VLEData,
    vapor: "str | Package | None",
    vapor_pressure: Mapping[Any, Any] | None,
    virial: Sequence[float] | None,
    liquid_volume: Sequence[float] | None,
    terms: int | None,
    degree: int | None,
) -> Consistency:
    notes: list[str] = []
    inside = (data.x1 > 0.0) & (data.x1 < 1.0)
    without_y = _why_y_fails(data, inside)
    try:
        if data.kind == "mixed":
            raise NotTestable("The data are neither isothermal nor isobaric. Test each of their sets() apart.")
        if not inside.any():
            raise NotTestable("Every point is a pure compound.")
        saturation, mixtures = vapor_pressures(data, vapor_pressure, notes), data[inside]
        model = fugacities(mixtures, saturation[:, inside], vapor, virial, liquid_volume, notes)
        point = point_test(mixtures, model, terms, notes)
        ends, area = end_points(data, saturation, model, point), None
        if mixtures.y1 is not None and not without_y:
            measured = ~np.isnan(mixtures.y1)
            part = fugacities(mixtures[measured], model.vapor_pressure[:, measured], vapor, virial, liquid_volume, [])
            area = area_test(mixtures[measured], mixtures.y1[measured], part, degree, notes)
    except NotTestable as obstacle:
        return Consistency(data, "not testable", f"{without_y} {obstacle}".strip(), tuple(notes))
    except InputError as error:
        if not without_y:
            raise
        return Consistency(data, "not testable", without_y, (f"The pressures were not fitted either. {error}",))
    tests = [("the point test", point), ("the area test", area), *((f"the end point of {e.compound}", e) for e in ends)]
    failed = [name for name, test in tests if test and test.passed is not None and not test.passed]
    if without_y:
        verdict, reason = "not testable", without_y
    elif failed:
        listed = " and ".join(filter(None, [", ".join(failed[:-1]), failed[-1]]))
        verdict, reason = "inconsistent", f"The data fail {listed}."
    else:
        verdict, reason = "consistent", "The data pass every test that applies to them."
    return Consistency(data, verdict, reason, tuple(notes), model.name, point, area, ends)


def _why_y_fails(data: VLEData, inside: Any) -> str:
    if data.y1 is None or np.isnan(data.y1[inside]).all():
        return "No mixture has a measured y, and T, P and x alone cannot contradict the Gibbs-Duhem equation."
    if data.y_calculated:
        return "y was calculated from T, P and x, so it obeys the Gibbs-Duhem equation by construction."
    return ""
