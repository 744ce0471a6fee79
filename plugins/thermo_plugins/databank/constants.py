"""The constants of a compound, each from the best table that has it."""

import math
import tomllib
from functools import cache
from importlib import resources

from thermo_core.plugin import R
from thermo_plugins.databank import chemsep, tables

REFERENCE = "reference equation of state (REFPROP)"
JOBACK = "Joback's group contributions"
WILSON_JASPERSON = "Wilson and Jasperson's group contributions"
YAWS = "Yaws's collection, partly predicted"
JOBACK_TABLE = "Misc/joback_predictions.tsv"

# Best first; ChemSep has no table of this kind and follows the critical reviews.
REVIEWED = {
    REFERENCE: "Misc/heos_constants.tsv",
    "IUPAC review": "Critical Properties/IUPACOrganicCriticalProps.tsv",
    "Mathews (1972)": "Critical Properties/Mathews1972InorganicCriticalProps.tsv",
    "CRC Handbook": "Critical Properties/CRCCriticalOrganics.tsv",
}
COMPILED = {
    "PSRK revision 4": "Critical Properties/Appendix to PSRK Revision 4.tsv",
    "Passut and Danner (1973)": "Critical Properties/PassutDanner1973.tsv",
    "NIST WebBook": "Misc/webbook_constants.tsv",
    "Pina-Martinez et al.": "Critical Properties/DIPPRPinaMartines.tsv",
    YAWS: "Critical Properties/Yaws Collection.tsv",
}
PREDICTED = {
    JOBACK: JOBACK_TABLE,
    WILSON_JASPERSON: "Critical Properties/wilson_jasperson_Tc_Pc_predictions.tsv",
}
BOILING_POINTS = {
    REFERENCE: REVIEWED[REFERENCE],
    "CRC Handbook, organic": "Misc/Physical Constants of Organic Compounds.csv",
    "CRC Handbook, inorganic": "Misc/Physical Constants of Inorganic Compounds.csv",
    "Yaws's collection": "Phase Change/Yaws Boiling Points.tsv",
    "NIST WebBook": COMPILED["NIST WebBook"],
}
DIPOLES = {
    "NIST CCCBDB": "Misc/cccbdb.nist.gov Dipoles.csv",
    "Poling et al. (2001)": "Misc/Poling Dipole.csv",
    "Muller et al.": "Misc/Muller Supporting Info Dipoles.csv",
}
COMMON_CHEMISTRY = "Misc/common_chemistry_data.tsv"
CRC_STANDARD = "Heat Capacity/CRC Standard Thermodynamic Properties of Chemical Substances.tsv"
ROOM_TEMPERATURE = 298.15
DENSITY_T = 293.15  # K, at which the handbooks' densities are mostly taken
WATER_DENSITY = 999.0  # kg/m3, of which a specific gravity is a multiple
LARGEST_ZC = 0.36
DEBYE = 1e-21 / 299792458.0


def _holders(names: list[str]) -> frozenset[str]:
    Tc, Pc = (frozenset().union(*(tables.holders(name, column) for name in names)) for column in ("Tc", "Pc"))
    return Tc & Pc


@cache
def tabulated() -> frozenset[str]:
    """The CAS numbers, without hyphens, that have a Tc and a Pc in a published table."""
    return _holders([*REVIEWED.values(), *COMPILED.values()]) | {cas.replace("-", "") for cas in chemsep.listing()}


def is_tabulated(cas: str) -> bool:
    """Whether it is one of `tabulated`. For ChemSep's compounds, which are the common ones, no table is read."""
    return cas in chemsep.listing() or cas.replace("-", "") in tabulated()


@cache
def table_names() -> dict[str, str]:
    """The CAS number of each name in the tables of critical constants."""
    names: dict[str, str] = {}
    for table in reversed((REVIEWED | COMPILED).values()):
        header, *lines = (
            line.split("\t") for line in tables.path(f"chemicals/{table}").read_text("utf-8").splitlines()
        )
        if header[1] == "Chemical":
            names |= {cells[1].strip(): cells[0] for cells in lines}
    return names


def _is_outvoted(source: str, published: dict[str, float]) -> bool:
    """Whether a Tc stands alone against sources that agree: two with a review among them, or else three.

    A review alone against compilations is usually the newer measurement, and stays.
    """
    others = {other: Tc for other, Tc in published.items() if other != source}
    if source == REFERENCE or any(math.isclose(Tc, published[source], rel_tol=0.015) for Tc in others.values()):
        return False
    camps = ({other for other in others if math.isclose(others[other], Tc, rel_tol=0.005)} for Tc in others.values())
    return any(
        len(camp) >= 2 if camp & REVIEWED.keys() else len(camp) >= 3 and source not in REVIEWED for camp in camps
    )


def _impossible(rows: dict[str, tables.Row]) -> list[str]:
    """The published critical points whose Z is too large with every source's Vc, provided that another is left."""
    volume = min((row["Vc"] for row in rows.values() if row.get("Vc", 0.0) > 0.0), default=0.0)
    points = {source: row for source, row in rows.items() if source not in PREDICTED and row.keys() >= {"Tc", "Pc"}}
    found = [source for source, row in points.items() if row["Pc"] * volume > LARGEST_ZC * R * row["Tc"]]
    return found if len(found) < len(points) else []


def critical_rows(cas: str) -> list[tuple[str, tables.Row]]:
    """What each source says, best first."""
    rows = {source: tables.row(table, cas) for source, table in REVIEWED.items()}
    rows[chemsep.SOURCE] = chemsep.constants(cas)
    rows |= {source: tables.row(table, cas) for source, table in (COMPILED | PREDICTED).items()}
    published = {source: row["Tc"] for source, row in rows.items() if "Tc" in row and source not in PREDICTED}
    for source in published:
        if _is_outvoted(source, published):
            rows[source] = {column: value for column, value in rows[source].items() if column in ("Pc", "MW")}
    for source in _impossible(rows):
        rows[source] = {column: value for column, value in rows[source].items() if column in ("Vc", "MW")}
    if (ratio := _joback_ratio(cas)) and (measured := measured_boiling_points(cas)):
        rows[JOBACK]["Tc"] = measured[0][0] / ratio
    if is_tabulated(cas):  # that method starts from a boiling point, which may be the table's fault
        rows[WILSON_JASPERSON].pop("Tc", None)
    return list(rows.items())


def _count_predicted(*sources: str) -> int:
    return sum(source in PREDICTED for source in sources)


def critical_points(rows: list[tuple[str, tables.Row]]) -> list[tuple[float, str, float, str]]:
    """Tc and its source, then Pc and its source, best first: published before predicted, one source before two."""
    pairs = [
        (_count_predicted(first, second), first != second, i, j, (a["Tc"], first, b["Pc"], second))
        for i, (first, a) in enumerate(rows)
        for j, (second, b) in enumerate(rows)
        if "Tc" in a and "Pc" in b
    ]
    return [pair[-1] for pair in sorted(pairs)]


def _joback_ratio(cas: str) -> float | None:
    """Tb / Tc, which Joback's groups give far better than either temperature."""
    row = tables.row(JOBACK_TABLE, cas)
    return row["Tb"] / row["Tc"] if row.get("Tc", 0.0) > 0.0 and row.get("Tb", 0.0) > 0.0 else None


def measured_boiling_points(cas: str) -> list[tuple[float, str]]:
    """The normal boiling points of the tables, best first."""
    rows = [(source, tables.row(table, cas)) for source, table in BOILING_POINTS.items()]
    rows.insert(1, (chemsep.SOURCE, chemsep.constants(cas)))
    return [(row["Tb"], source) for source, row in rows if row.get("Tb", 0.0) > 0.0]


def boiling_points(cas: str, Tc: float, Tc_source: str) -> list[tuple[float, str]]:
    """The normal boiling points, best first, and last an estimate from Tc, unless that Tc is the more doubtful."""
    ratio, measured = _joback_ratio(cas), measured_boiling_points(cas)
    if ratio is None or (measured and Tc_source in (YAWS, *PREDICTED)):
        return measured
    return [*measured, (ratio * Tc, JOBACK)]


def specific_gravity(cas: str) -> tuple[float, str] | None:
    """The specific gravity of a liquid at room temperature, where the handbook's densities are mostly taken."""
    for source in ("CRC Handbook, organic", "CRC Handbook, inorganic"):
        row = tables.row(BOILING_POINTS[source], cas)
        is_molten = row["Tm"] < 293.0 if "Tm" in row else row.get("Tb", 0.0) < 450.0
        if is_molten and row.get("Tb", 0.0) > 298.0 and 500.0 < row.get("rho", 0.0) < 2e4:
            return row["rho"] / WATER_DENSITY, source
    return None


def listed_volume(cas: str) -> tuple[float, str] | None:
    """The volume of a liquid at about room temperature, from a list that has many and holds some misprints."""
    row = tables.row(COMMON_CHEMISTRY, cas)
    return (row["Vml"], "CAS Common Chemistry") if "Vml" in row and row.get("Tm", 0.0) < 303.0 else None


def critical_volumes(rows: list[tuple[str, tables.Row]], trusts_joback: bool) -> list[tuple[float, str]]:
    """Best first.

    For all but small organic molecules, Joback's groups give the liquid's density with half the error of Yaws's
    predictions, and show which values were not measured but worked out from an assumed Zc.
    """
    volumes = {source: row["Vc"] for source, row in rows if row.get("Vc", 0.0) > 0.0}

    def is_worse_than_joback(source: str) -> bool:
        if not trusts_joback or JOBACK not in volumes or source == REFERENCE:
            return False
        return source == YAWS or not math.isclose(volumes[source], volumes[JOBACK], rel_tol=0.13)

    return [(volumes[source], source) for source in sorted(volumes, key=is_worse_than_joback)]


def dipole(cas: str) -> tuple[float, str] | None:
    """The dipole moment, in C m."""
    rows = ((tables.row(table, cas), source) for source, table in DIPOLES.items())
    return next(((row["dipole_moment"] * DEBYE, source) for row, source in rows if row), None)


def aqueous_viscosity(cas: str) -> tuple[list[float], str] | None:
    """The coefficients of the excess viscosity in water."""
    table = tomllib.loads(resources.files(__package__).joinpath("aqueous_viscosity.toml").read_text("utf-8"))
    return (table["coefficients"][cas], table["source"]) if cas in table["coefficients"] else None
