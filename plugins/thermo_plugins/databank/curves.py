"""The published correlations of a compound, best first, each as an SI function of temperature with its range."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import chemicals
import numpy as np
from chemicals import air, dippr
from numpy.polynomial import Polynomial

from thermo_core.plugin import QUANTUM_TC
from thermo_plugins.databank import chemsep, constants, tables

PERRY = "Perry's Handbook, 8th edition"
POLING = "Poling et al. (2001)"
VDI = "VDI Heat Atlas"
POLING_CP = "Heat Capacity/PolingDatabank.tsv"
LIBRARY_FIT = "the fit in thermo"
REFERENCE_FITS = "thermo/Misc/refprop_correlations.json"
AIR = "132259-10-0"
COLDEST_REDUCED = 0.4  # for a table that states no range
POINT_WIDTH = 1.0  # K, on either side of a single measurement

Function = Callable[[float], float]


class Curve(NamedTuple):
    source: str
    function: Function
    Tmin: float
    Tmax: float

    @property
    def is_point(self) -> bool:
        """Whether it is a single measurement."""
        return self.Tmax - self.Tmin <= 2.0 * POINT_WIDTH

    def converted(self, convert: Function) -> "Curve":
        """The same curve in other units."""
        return self._replace(function=lambda T: convert(self.function(T)))


def fits(fit: Callable[[Curve], Any], candidates: Iterable[Curve]) -> Iterator[tuple[Any, Curve]]:
    """Each curve that can be evaluated over its range, fitted."""
    for curve in candidates:
        try:
            fitted = fit(curve)
        except (ArithmeticError, ValueError):
            continue
        yield fitted, curve


def _reference(cas: str, quantity: str) -> Iterator[Curve]:
    """The fits that `thermo` made to the reference equations: polynomials in T or ln(1 - Tr), scaled to -1..1."""
    for form, fits in (tables.record(REFERENCE_FITS, cas) or {}).get(quantity, {}).items():
        for fit in fits.values():
            variable = (lambda T, Tc=fit["Tc"]: math.log1p(-T / Tc)) if "ln_tau" in form else float
            series = Polynomial(fit["coeffs"][::-1], sorted(map(variable, (fit["Tmin"], fit["Tmax"]))))
            curve = Curve(constants.REFERENCE, variable, fit["Tmin"], fit["Tmax"]).converted(series)
            yield curve.converted(math.exp if form.startswith("exp") else float)


def _chemsep(cas: str, tag: str) -> Iterator[Curve]:
    if found := chemsep.correlation(cas, tag):
        yield Curve(chemsep.SOURCE, *found)


def _table(
    cas: str, source: str, table: str, equation: Callable[..., float], columns: str, span: tuple[float, ...] = ()
) -> Iterator[Curve]:
    """`equation` takes T and then the columns named. `span` is the range, or its lower end, if the table has none."""
    row = tables.row(table, cas)
    ends = dict(zip(("Tmin", "Tmax"), span, strict=False))
    if "Tmax" not in ends:
        ends |= {end: row[column] for end, column in (("Tmin", "Tm"), ("Tmax", "Tc")) if column in row}
    row = ends | row
    if all(column in row for column in (*columns.split(), "Tmin", "Tmax")):
        coefficients = [row[column] for column in columns.split()]
        yield Curve(source, lambda T: equation(T, *coefficients), row["Tmin"], row["Tmax"])


def vapor_pressure(cas: str, Tc: float) -> Iterator[Curve]:
    """The published vapour-pressure curves that reach the critical point."""
    wagner, span = "Tc Pc A B C D", (COLDEST_REDUCED * Tc,)
    yield from _reference(cas, "VaporPressure")
    yield from _table(cas, POLING, "Vapor Pressure/Wagner Collection Poling.tsv", chemicals.Wagner, wagner, span)
    table = "Vapor Pressure/Table 2-8 Vapor Pressure of Inorganic and Organic Liquids.tsv"
    yield from _table(cas, PERRY, table, dippr.EQ101, "C1 C2 C3 C4 C5")
    yield from _chemsep(cas, "VaporPressure")
    table = "Vapor Pressure/VDI PPDS Boiling temperatures at different pressures.tsv"
    yield from _table(cas, VDI, table, chemicals.Wagner, wagner, span)
    table = "Vapor Pressure/Wagner Original McGarry.tsv"
    yield from _table(cas, "McGarry (1983)", table, chemicals.Wagner_original, wagner, span)


def low_vapor_pressure(cas: str) -> Iterator[Curve]:
    """Antoine equations, which hold around the boiling point or below it."""
    natural = partial(chemicals.Antoine, base=math.e)
    yield from _table(cas, POLING, "Vapor Pressure/Antoine Collection Poling.tsv", chemicals.Antoine, "A B C")
    yield from _chemsep(cas, "AntoineVaporPressure")
    yield from _table(cas, "Landolt-Boernstein", "Vapor Pressure/Landolt_antoine_V20.tsv", natural, "A B C")


def liquid_volume(cas: str, Tc: float) -> Iterator[Curve]:
    yield from _reference(cas, "VolumeLiquid")
    for curve in _table(cas, PERRY, "Density/Perry Parameters 105.tsv", dippr.EQ105, "C1 C2 C3 C4"):
        yield curve.converted(lambda density: 1.0 / density)
    for curve in _chemsep(cas, "LiquidDensity"):
        yield curve.converted(lambda density: 1e-3 / density)
    table, columns = "Density/VDI PPDS Density of Saturated Liquids.tsv", "Tc rhoc A B C D MW"
    yield from _table(cas, VDI, table, chemicals.volume_VDI_PPDS, columns, (COLDEST_REDUCED * Tc,))


def _shomate(cas: str, phase: str) -> Iterator[Curve]:
    phases = tables.record("chemicals/Heat Capacity/webbook_shomate_coefficients.json", cas)
    ranges = phases[("solid", "liquid", "gas").index(phase)] if phases else None
    if ranges:

        def cp(T: float) -> float:
            return float(chemicals.Shomate(T, *next((each for each in ranges if each[1] >= T), ranges[-1])[2:]))

        yield Curve("NIST WebBook", cp, ranges[0][0], ranges[-1][1])


def _air(T: float) -> float:
    tau = air.lemmon2000_air_T_reducing / T
    return float(air.lemmon2000_air_R * (1.0 - tau**2 * air.lemmon2000_air_d2A0_dtau2(tau, 1.0)))


def _janaf(cas: str) -> Iterator[Curve]:
    if found := tables.record("chemicals/Heat Capacity/JANAF_1998_gas_Cp.json", cas):
        from scipy.interpolate import CubicSpline  # slow to import, and few compounds come this far

        points = {T: cp for T, cp in zip(*found, strict=True) if T > 0.0 and cp}
        spline = CubicSpline(np.log(list(points)), list(points.values()))
        yield Curve("JANAF tables (1998)", lambda T: float(spline(math.log(T))), min(points), max(points))


def _library_fits(cas: str, quantity: str) -> Any:
    """The fits that `thermo` made to measurements of inorganic compounds, by form."""
    return (tables.record("thermo/Misc/inorganic_correlations.json", cas) or {}).get(quantity, {})


def ideal_gas_cp(cas: str, Tc: float) -> Iterator[Curve]:
    """TRC's tables span more than the reference equations do, but stop above the liquid range of hydrogen."""
    if cas == AIR:
        yield Curve("Lemmon et al. (2000)", _air, 60.0, 2000.0)
    reference = list(_reference(cas, "HeatCapacityGas"))
    yield from (curve for curve in reference if curve.Tmax >= 1000.0 or Tc < QUANTUM_TC)
    table = "Heat Capacity/TRC Thermodynamics of Organic Compounds in the Gas State.tsv"
    yield from _table(cas, "TRC tables", table, chemicals.TRCCp, "a0 a1 a2 a3 a4 a5 a6 a7")
    for curve in _chemsep(cas, "IdealGasHeatCapacityCp"):
        yield curve.converted(lambda cp: cp / 1e3)
    yield from reference
    yield from _table(cas, POLING, POLING_CP, chemicals.Poling, "a0 a1 a2 a3 a4")
    yield from _shomate(cas, "gas")
    yield from _janaf(cas)
    for fit in _library_fits(cas, "HeatCapacityGas").get("DIPPR100_parameters", {}).values():
        polynomial = Polynomial([fit[letter] for letter in "ABCDEFG"])
        yield Curve(LIBRARY_FIT, polynomial, fit["Tmin"], fit["Tmax"]).converted(float)


def predicted_ideal_gas_cp(cas: str) -> Iterator[Curve]:
    yield from _table(
        cas, constants.JOBACK, constants.JOBACK_TABLE, dippr.EQ100, "Cpg0 Cpg1 Cpg2 Cpg3", (280.0, 1000.0)
    )


def _zabransky(cas: str) -> Iterator[Curve]:
    """Cubic splines through critically evaluated measurements: isobaric, along saturation, or not told apart."""
    rows = tables.rows("Heat Capacity/Zabransky.tsv", cas)
    for kind in ("p", "C", "sat"):
        pieces = [row for cells, row in rows if cells[2].strip() == kind and row.get("A1-spline")]
        if pieces:
            pieces.sort(key=lambda row: row["Tmin"])
            yield Curve("Zabransky et al. (1996)", partial(_spline, pieces), pieces[0]["Tmin"], pieces[-1]["Tmax"])
            return


def _spline(pieces: list[tables.Row], T: float) -> float:
    piece = next((each for each in pieces if each["Tmax"] >= T), pieces[-1])
    return float(chemicals.Zabransky_cubic(T, *(piece.get(f"A{k}-spline", 0.0) for k in (1, 2, 3, 4))))


def at_room_temperature(cas: str, column: str) -> Iterator[Curve]:
    """The handbooks' single values of a heat capacity: the column "Cpg" of the gas, or "Cpl" of the liquid."""
    T = constants.ROOM_TEMPERATURE
    for source, table in (("CRC Handbook", constants.CRC_STANDARD), (POLING, POLING_CP)):
        if value := tables.row(table, cas).get(column):
            yield Curve(f"{source}, at {T} K", partial(dippr.EQ100, A=value), T - POINT_WIDTH, T + POINT_WIDTH)


def liquid_cp(cas: str, Tc: float) -> Iterator[Curve]:
    yield from _reference(cas, "HeatCapacityLiquid")
    yield from _zabransky(cas)
    for curve in (
        *_table(cas, PERRY, "Heat Capacity/Perry_Table_2-153_DIPPR_100.tsv", dippr.EQ100, "A B C D E"),
        *_chemsep(cas, "LiquidHeatCapacityCp"),
    ):
        yield curve.converted(lambda cp: cp / 1e3)
    yield from _shomate(cas, "liquid")
    yield from at_room_temperature(cas, "Cpl")


def liquid_viscosity(cas: str, Tc: float) -> Iterator[Curve]:
    yield from _reference(cas, "ViscosityLiquid")
    yield from _chemsep(cas, "LiquidViscosity")
    table = "Viscosity/Table 2-313 Viscosity of Inorganic and Organic Liquids.tsv"
    yield from _table(cas, PERRY, table, dippr.EQ101, "C1 C2 C3 C4 C5")
    table = "Viscosity/VDI PPDS Dynamic viscosity of saturated liquids polynomials.tsv"
    yield from _table(cas, VDI, table, chemicals.PPDS9, "A B C D E", (COLDEST_REDUCED * Tc, 0.7 * Tc))
    for curve in _table(
        cas,
        "Viswanath and Natarajan",
        "Viscosity/Viswanath Natarajan Dynamic 3 term.tsv",
        chemicals.Viswanath_Natarajan_3,
        "A B C",
    ):
        yield curve.converted(lambda centipoise: centipoise / 1e3)


def gas_viscosity(cas: str, Tc: float) -> Iterator[Curve]:
    yield from _reference(cas, "ViscosityGas")
    table = "Viscosity/Table 2-312 Vapor Viscosity of Inorganic and Organic Substances.tsv"
    yield from _table(cas, PERRY, table, dippr.EQ102, "C1 C2 C3 C4")
    yield from _chemsep(cas, "VaporViscosity")


def liquid_conductivity(cas: str, Tc: float) -> Iterator[Curve]:
    yield from _reference(cas, "ThermalConductivityLiquid")
    table = "Thermal Conductivity/Table 2-315 Thermal Conductivity of Inorganic and Organic Liquids.tsv"
    yield from _table(cas, PERRY, table, dippr.EQ100, "C1 C2 C3 C4 C5")
    yield from _chemsep(cas, "LiquidThermalConductivity")
    table = "Thermal Conductivity/VDI PPDS Thermal conductivity of saturated liquids.tsv"
    yield from _table(cas, VDI, table, dippr.EQ100, "A B C D E", (COLDEST_REDUCED * Tc, 0.8 * Tc))


def gas_conductivity(cas: str, Tc: float) -> Iterator[Curve]:
    yield from _reference(cas, "ThermalConductivityGas")
    table = "Thermal Conductivity/Table 2-314 Vapor Thermal Conductivity of Inorganic and Organic Substances.tsv"
    yield from _table(cas, PERRY, table, dippr.EQ102, "C1 C2 C3 C4")
    yield from _chemsep(cas, "VaporThermalConductivity")


def surface_tension(cas: str, Tc: float) -> Iterator[Curve]:
    span = (COLDEST_REDUCED * Tc,)
    yield from _reference(cas, "SurfaceTension")
    table, columns = "Interface/MuleroCachadinaParameters.tsv", "Tc sigma0 n0 sigma1 n1 sigma2 n2"
    yield from _table(cas, "Mulero and Cachadina", table, chemicals.REFPROP_sigma, columns)
    yield from _table(cas, VDI, "Interface/VDI PPDS surface tensions.tsv", dippr.EQ106, "Tc A B C D E", span)
    yield from _chemsep(cas, "SurfaceTension")
    yield from _table(cas, "Jasper (1972)", "Interface/Jasper-Lange.tsv", chemicals.Jasper, "a b")
