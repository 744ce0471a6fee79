"""The models with parameters for each pair of compounds: NRTL, UNIQUAC and Wilson.

In each, aij + bij / T + cij ln T + dij T is one quantity: NRTL's tau, UNIQUAC's ln tau, Wilson's ln Lambda.
"""

import itertools
import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from thermo_core import Compound, InputError
from thermo_core.kernels import ExcessKernel, R, Vector
from thermo_core.plugin import Origin, Parameter, Parameters, Resolution, given_pairs, number, remark
from thermo_plugins.activity import estimation, tables, unifac
from thermo_plugins.activity.nrtl import nrtl_kernel
from thermo_plugins.activity.options import per_compound
from thermo_plugins.activity.pair_terms import TERMS
from thermo_plugins.activity.regular import reference_temperature
from thermo_plugins.activity.surfaces import surface_kernel
from thermo_plugins.common import cas_of, listed, ordered_matrix, symmetric_matrix

TERM_NAMES = ("aij", "bij", "cij", "dij")
ENERGY_UNITS = {"J/mol": R, "kJ/mol": R / 1e3, "cal/mol": R / 4.184, "K": 1.0}
"""The gas constant in each."""
USUAL_ALPHA = 0.3
FITTED_WITH_DIMERS = "fitted to measurements, with dimers in the vapour"

Given = dict[str, dict[tuple[int, int], float]]
Values = dict[str, tuple[float, float]]
"""By a parameter's name, its values for a pair in order and in reverse."""


def _volume_term(first: Compound, second: Compound) -> float:
    """Wilson's aij, ln(v_j / v_i)."""
    v_i, v_j = (c.liquid_volume.at(reference_temperature(c)) for c in (first, second))
    return math.log(v_j / v_i)


def _given_terms(model: str, compounds: Sequence[Compound], terms: Sequence[Any], energy: Any, unit: Any) -> Given:
    given = {
        name: given_pairs(name, each, compounds, symmetric=False) for name, each in zip(TERM_NAMES, terms, strict=True)
    }
    energies = given_pairs("energy", energy, compounds, symmetric=False)
    if energies and not (isinstance(unit, str) and unit in ENERGY_UNITS):
        raise InputError(
            f"State the unit of energy: energy_unit must be one of {', '.join(ENERGY_UNITS)}, not {unit!r}."
        )
    if unit is not None and not energies:
        raise InputError("energy_unit is the unit of energy={(first, second): value}; bij is always in K.")
    for (i, j), value in energies.items():
        if (i, j) in given["bij"]:
            raise InputError(f"{compounds[i].name!r} with {compounds[j].name!r} has both energy and bij. Give one.")
        given["bij"][i, j] = (value if model == "nrtl" else -value) / ENERGY_UNITS[unit]
        if model == "wilson":
            given["aij"].setdefault((i, j), _volume_term(compounds[i], compounds[j]))
    ordered = {pair for values in given.values() for pair in values}
    for i, j in sorted(ordered):
        if (j, i) not in ordered:
            first, second = compounds[i].name, compounds[j].name
            raise InputError(f"The pair ({first!r}, {second!r}) is given in one order. Add ({second!r}, {first!r}).")
    return given


def _given_alphas(compounds: Sequence[Compound], alpha: Any, slope: Any) -> Given:
    if isinstance(alpha, Real):
        pairs = dict.fromkeys(itertools.combinations(range(len(compounds)), 2), number("alpha", alpha))
    else:
        pairs = given_pairs("alpha", alpha, compounds)
    for (i, j), value in pairs.items():
        if abs(value) > 2.0:
            raise InputError(f"alpha of {compounds[i].name!r} with {compounds[j].name!r} is {value:g}, not -2 to 2.")
    return {"alpha": pairs, "alpha_slope": given_pairs("alpha_slope", slope, compounds)}


def _sizes(compounds: Sequence[Compound], r: Any, q: Any) -> Parameters:
    """UNIQUAC's r and q. ChemSep's pairs belong with ChemSep's sizes, which for alcohols are not UNIFAC's."""
    given = per_compound("r", r, compounds, 0.1, 1e5) | per_compound("q", q, compounds, 0.1, 1e5)
    parameters = []
    for compound, name in itertools.product(compounds, "rq"):
        row, subjects = tables.constants(compound), (compound.name,)
        if (name, compound.name) in given:
            parameters.append(given[name, compound.name])
        elif row.get(name):
            parameters.append(Parameter(name, subjects, row[name], "published", tables.CHEMSEP))
        elif compound.unifac_groups:
            total = sum(n * getattr(each, name.upper()) for each, n in unifac.groups_of("unifac", compound).items())
            parameters.append(Parameter(name, subjects, total, "estimated", "the sum of its UNIFAC groups"))
        else:
            raise InputError(f"{compound.name!r} has no UNIFAC groups to estimate {name} from. Give r= and q= for it.")
    return Parameters(parameters)


def _published(model: str, first: Compound, second: Compound) -> Values | None:
    table, (a, b) = tables.chemsep_pairs(model), map(cas_of, (first, second))
    if f"{a} {b}" not in table or tables.is_rejected(model, a, b):
        return None
    rows = table[f"{a} {b}"], table[f"{b} {a}"]
    columns = {"aij": "aij", "bij": "bij", "alpha": "alphaij"}
    return {name: (rows[0][key], rows[1][key]) for name, key in columns.items() if key in rows[0]}


def _uniquac_kernel(terms: Vector, sizes: Parameters, names: Sequence[str]) -> ExcessKernel:
    return surface_kernel(np.array(sizes.vector("r", names)), np.diag(sizes.vector("q", names)), terms)


def _wilson_kernel(terms: Vector) -> ExcessKernel:
    return surface_kernel(np.ones(len(terms)), np.eye(len(terms)), terms.transpose(1, 0, 2))


def _estimated(model: str, pair: Sequence[Compound], sizes: Parameters, alpha: float | None) -> tuple[Values, str]:
    """Raises `InputError` where UNIFAC cannot describe the pair. Either order gives the same bits."""
    if (pair[0].Tc, pair[0].name) > (pair[1].Tc, pair[1].name):
        values, source = _estimated(model, pair[::-1], sizes, alpha)
        return {name: (second, first) for name, (first, second) in values.items()}, source
    a = _volume_term(*pair) if model == "wilson" else 0.0
    terms = np.zeros((2, 2, TERMS))
    terms[0, 1, 0], terms[1, 0, 0] = a, -a

    def kernel(b12: float, b21: float, free_alpha: float) -> ExcessKernel:
        terms[0, 1, 1], terms[1, 0, 1] = b12, b21
        if model == "nrtl":
            return nrtl_kernel(terms, free_alpha if alpha is None else alpha, 0.0)
        if model == "uniquac":
            return _uniquac_kernel(terms, sizes, [c.name for c in pair])
        return _wilson_kernel(terms)

    b12, b21, found_alpha, source = estimation.match_unifac(pair, kernel)
    return {"aij": (a, -a), "bij": (b12, b21), "alpha": (found_alpha, found_alpha)}, source


def _pair(
    model: str, compounds: Sequence[Compound], i: int, j: int, given: Given, sizes: Parameters, has_dimers: bool
) -> tuple[Values, Origin, str]:
    if any((i, j) in given[name] for name in TERM_NAMES):
        return {name: (given[name].get((i, j), 0.0), given[name].get((j, i), 0.0)) for name in TERM_NAMES}, "given", ""
    pair = compounds[i], compounds[j]
    if has_dimers and (i, j) not in given["alpha"] and (values := tables.pair_with_dimers(*pair)):
        return values, "estimated", FITTED_WITH_DIMERS
    resized = model == "uniquac" and any(
        abs(sizes[name, c.name].value / tables.constants(c).get(name, math.inf) - 1.0) > 0.02
        for c in pair
        for name in "rq"
        if sizes[name, c.name].origin == "given"
    )
    if not resized and (values := _published(model, *pair)):
        return values, "published", "ChemSep (DECHEMA)"
    try:
        values, source = _estimated(model, pair, sizes, given.get("alpha", {}).get((i, j)))
    except InputError as error:
        return {}, "missing", str(error).split(". Give")[0]
    return values, "estimated", source


def resolve(
    model: str,
    compounds: Sequence[Compound],
    terms: Sequence[Any],
    energy: Any,
    energy_unit: Any,
    *,
    alpha: Any = None,
    alpha_slope: Any = None,
    has_dimers: bool = False,
    r: Any = None,
    q: Any = None,
) -> Resolution:
    """`terms` holds the options of TERM_NAMES. The first three keywords are NRTL's, and the last two UNIQUAC's."""
    given = _given_terms(model, compounds, terms, energy, energy_unit)
    if model == "nrtl":
        given |= _given_alphas(compounds, alpha, alpha_slope)
    sizes = _sizes(compounds, r, q) if model == "uniquac" else Parameters()
    stored_terms = [name for name in TERM_NAMES if name in ("aij", "bij") or given[name]]
    parameters, estimated, altered, missing = list(sizes.values()), [], [], {}
    for i, j in itertools.combinations(range(len(compounds)), 2):
        names = compounds[i].name, compounds[j].name
        values, origin, source = _pair(model, compounds, i, j, given, sizes, has_dimers)
        for name in stored_terms:
            for subjects, value in zip((names, names[::-1]), values.get(name, (0.0, 0.0)), strict=True):
                parameters.append(Parameter(name, subjects, value, origin, source))
        if model == "nrtl":
            if (i, j) in given["alpha"]:
                parameters.append(Parameter("alpha", names, given["alpha"][i, j], "given"))
                if origin == "published" and given["alpha"][i, j] != values["alpha"][0]:
                    altered.append("/".join(names))
            elif "alpha" in values:
                parameters.append(Parameter("alpha", names, values["alpha"][0], origin, source))
            else:
                parameters.append(Parameter("alpha", names, USUAL_ALPHA, "estimated", "the usual value"))
            if given["alpha_slope"]:
                parameters.append(Parameter("alpha_slope", names, given["alpha_slope"].get((i, j), 0.0), "given"))
        if origin == "estimated" and source != FITTED_WITH_DIMERS:
            estimated.append("/".join(names))
        elif origin == "missing":
            missing["/".join(names)] = source
    notes = []
    if estimated:
        notes.append(remark(f"{model} parameters are estimated from UNIFAC for {listed(estimated)}."))
    if altered:
        advice = "Give bij={(first, second): value in K} in both orders to set your own."
        notes.append(f"ChemSep's bij were fitted with another alpha than yours for {listed(altered)}. {advice}")
    if missing:
        reasons = listed(list(dict.fromkeys(missing.values())))
        notes.append(remark(f"{model} parameters are missing, and taken as 0, for {listed(list(missing))}: {reasons}."))
    return Resolution({}, parameters, notes)


def build(model: str, compounds: Sequence[Compound], parameters: Parameters) -> ExcessKernel:
    names = [c.name for c in compounds]
    present = {key[0] for key in parameters} | {"aij", "bij"}
    terms = np.zeros((len(names), len(names), TERMS))
    for k, name in enumerate(TERM_NAMES):
        if name in present:
            terms[..., k] = ordered_matrix(parameters, name, names)
    if model == "nrtl":
        slope = symmetric_matrix(parameters, "alpha_slope", names) if "alpha_slope" in present else 0.0
        return nrtl_kernel(terms, symmetric_matrix(parameters, "alpha", names), slope)
    return _uniquac_kernel(terms, parameters, names) if model == "uniquac" else _wilson_kernel(terms)
