"""What turns measured T, P, x and y into activity coefficients: vapour pressures, and a model of the vapour."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from thermo_core.chemistry.families import Family, families_of
from thermo_core.chemistry.reactions import clustering
from thermo_core.compounds import Compound, compound, index_of
from thermo_core.errors import InputError
from thermo_core.files.measurements.data import VLEData
from thermo_core.files.names import Array, is_known, position
from thermo_core.fitting.consistency import dimers
from thermo_core.support.checks import numbers, positive_value
from thermo_core.units.constants import R

IDEAL_BELOW = 5e5
LARGEST_VIRIAL_TERM = 0.25
LEAST_VAPOR_Z = 0.3


class NotTestable(Exception):
    """The tests do not apply to these data. The message says why."""


@dataclass(frozen=True)
class Fugacities:
    """x gamma `standard` = y phi P. Arrays have a row for each compound and a column for each point."""

    name: str
    vapor_pressure: Array
    standard: Array
    phi: Callable[[Array], Array]
    """Of the vapours with these y1."""


def vapor_pressures(data: VLEData, given: Mapping[Any, Any] | None, notes: list[str]) -> Array:
    """The user's or the databank's; never the data's own end points, and never an estimate."""
    if not isinstance(given, Mapping | None):
        raise InputError(f"Give vapor_pressure as {{compound: Pa or a function of T}}, not {given!r:.80}.")
    curves: dict[int, Any] = {}
    for key, value in (given or {}).items():
        index = position(data.compounds, key) if isinstance(key, str | Compound) else None
        if index is None or index in curves:
            raise InputError(f"vapor_pressure names {key!r}. Name each of {' and '.join(data.names)} at most once.")
        if not callable(value) and data.kind != "isothermal":
            raise InputError(f"One vapour pressure of {key!r} serves isothermal data only. Give a function of T.")
        curves[index] = value if callable(value) else lambda _, value=value: value
    for index in sorted({0, 1} - curves.keys()):
        curves[index] = _published(data, index, notes)
    T, places = np.unique(data.T, return_inverse=True)
    try:
        return np.array([[positive_value(curves[index], each) for each in T.tolist()] for index in (0, 1)])[:, places]
    except InputError as error:
        raise InputError(f"vapor_pressure: {error}") from None


def fugacities(data: VLEData, saturation: Array, vapor: Any, virial: Any, volume: Any, notes: list[str]) -> Fugacities:
    """The model of the phases."""
    clusters = clustering([compound(each) for each in data.compounds if is_known(each)])
    if vapor is None:
        vapor = "virial" if virial is not None else _default_vapor(data, clusters)
    elif clusters and vapor in ("ideal", "virial"):
        notes.append(f"The vapour of {clusters[0].name} associates, so the {vapor} vapour can fail good data.")
    if virial is not None and vapor != "virial":
        raise InputError("Virial coefficients are given, but the vapour is not 'virial'. Omit one.")
    if (virial is not None or volume is not None) and data.kind != "isothermal":
        raise InputError("Constant virial coefficients and liquid volumes serve isothermal data only. Omit them.")
    if volume is not None:
        volumes = _constants("liquid_volume", volume, 2, "[v1, v2]")[:, None]
    elif vapor == "ideal" or (vapor == "dimers" and not all(map(is_known, data.compounds))):
        volumes = np.zeros((2, 1))
    else:
        volumes = np.array([compound(each).liquid_volume(data.T) for each in data.compounds])
    standard = saturation * np.exp(volumes * (data.P - saturation) / (R * data.T))
    if vapor == "ideal":
        if data.P.max() > IDEAL_BELOW:
            notes.append("Above 5 bar an ideal vapour can fail good data. Choose 'virial' or an equation of state.")
        return Fugacities("ideal", saturation, standard, lambda _: np.ones_like(standard))
    if vapor == "virial":
        return _virial(data, saturation, standard, virial)
    if vapor == "dimers":
        return _with_dimers(data, saturation, standard, notes)
    return _equation_of_state(data, saturation, standard, vapor)


def _default_vapor(data: VLEData, clusters: list[Compound]) -> str:
    for each in clusters:
        if Family.CARBOXYLIC_ACID not in families_of(each):
            raise NotTestable(f"The vapour of {each.name} forms clusters, which no built-in vapour describes.")
    if clusters:
        return "dimers"
    return "virial" if all(map(is_known, data.compounds)) else "ideal"


def _with_dimers(data: VLEData, saturation: Array, standard: Array, notes: list[str]) -> Fugacities:
    none = np.zeros(len(data))
    roots = np.array(
        [dimers.root_of_constant(compound(each), data.T) if is_known(each) else none for each in data.compounds]
    )
    if not roots.any():
        raise InputError(f"Neither of {' and '.join(data.names)} is a carboxylic acid, so the vapour has no dimers.")
    if data.P.max() > IDEAL_BELOW:
        notes.append("Apart from its dimers the vapour is taken as ideal, which above 5 bar can fail good data.")
    saturated = [dimers.fugacity_coefficients(roots, np.eye(2)[:, [i]], saturation[i])[i] for i in (0, 1)]

    def phi(y1: Array) -> Array:
        return dimers.fugacity_coefficients(roots, np.array([y1, 1.0 - y1]), data.P)

    return Fugacities("ideal with dimers", saturation, standard * np.array(saturated), phi)


def _published(data: VLEData, index: int, notes: list[str]) -> Any:
    try:
        pure = compound(data.compounds[index])
    except InputError as error:
        raise InputError(f"{error} For these tests its vapor_pressure is enough.") from None
    curve, (low, high) = pure.vapor_pressure, data.range["T"]
    if high >= pure.Tc:
        raise NotTestable(
            f"At {high:.5g} K {pure.name} is above its critical temperature, so it has no vapour pressure."
        )
    if dict(pure.sources)["vapor_pressure"][0] == "estimated":
        form = "" if data.kind == "isothermal" else ", in Python as a function of T"
        raise NotTestable(
            f"The vapour pressure of {pure.name} is only an estimate. Give a measured vapor_pressure{form}."
        )
    if low < curve.Tmin or high > curve.Tmax:
        notes.append(f"The vapour pressure of {pure.name} is used outside {curve.Tmin:.4g} to {curve.Tmax:.4g} K.")
    return curve


def _constants(name: str, given: Any, count: int, form: str) -> Array:
    values = np.array(numbers(name, given))
    if values.size != count or abs(values).max() > 0.1:
        raise InputError(f"Give {name} as {form} in m3/mol, not {given!r:.80}.")
    return values


def _virial(data: VLEData, saturation: Array, standard: Array, given: Any) -> Fugacities:
    B = _tsonopoulos(data) if given is None else _constants("virial", given, 3, "[B11, B12, B22]")[:, None]
    own, delta, RT = B[::2], 2.0 * B[1] - B[0] - B[2], R * data.T
    if abs(own * saturation / RT).max() > LARGEST_VIRIAL_TERM or abs(B[1] * data.P / RT).max() > LARGEST_VIRIAL_TERM:
        raise NotTestable("The vapour is too dense for the virial equation. Name an equation of state as the vapour.")

    def phi(y1: Array) -> Array:
        return np.asarray(np.exp((own + np.array([1.0 - y1, y1]) ** 2 * delta) * data.P / RT))

    return Fugacities("virial", saturation, standard * np.exp(own * saturation / RT), phi)


def _tsonopoulos(data: VLEData) -> Array:
    """B11, B12 and B22, with the cross constants of Tarakad and Danner."""
    from chemicals import virial

    pair = [compound(each) for each in data.compounds]
    Tc, Pc, Vc, omega = ([getattr(each, name) for each in pair] for name in ("Tc", "Pc", "Vc", "omega"))
    Tcs = virial.Tarakad_Danner_virial_CSP_Tcijs(Tc, virial.Tarakad_Danner_virial_CSP_kijs(Vc))
    constants = (
        Tcs,
        virial.Tarakad_Danner_virial_CSP_Pcijs(Tc, Pc, Vc, Tcs),
        virial.Tarakad_Danner_virial_CSP_omegaijs(omega),
    )
    triples = [[each[i][j] for each in constants] for i, j in ((0, 0), (0, 1), (1, 1))]
    return np.array([[virial.BVirial_Tsonopoulos(T, *triple) for T in data.T.tolist()] for triple in triples])


def _equation_of_state(data: VLEData, saturation: Array, standard: Array, vapor: Any) -> Fugacities:
    from thermo_core.modeling.activity.model import ActivityModel
    from thermo_core.modeling.advice import is_auto
    from thermo_core.modeling.lookup import find_model
    from thermo_core.modeling.recommending import recommend
    from thermo_core.packages.package import Package, package
    from thermo_core.packages.trials import quiet, warn_of_conditions

    if is_auto(vapor):
        ranked = recommend(data.compounds, data.T.tolist(), data.P.tolist())
        best = next((each for each in ranked if not isinstance(find_model(each.model), ActivityModel)), ranked[0])
        vapor = package(best.model, data.compounds, **best.options)
    fluid = vapor if isinstance(vapor, Package) else package(vapor, data.compounds)
    if isinstance(fluid.model, ActivityModel):
        raise InputError(
            f"{fluid.model.name} is a model of liquids. Give 'ideal', 'virial', 'dimers' or an equation of state."
        )
    places = [index_of(fluid.compounds, each) for each in data.compounds]

    def ln_phi(y1: Array, pressures: Array) -> Array:
        found, y = [], np.zeros(len(fluid.names))
        for first, T, P in zip(y1.tolist(), data.T.tolist(), pressures.tolist(), strict=True):
            y[places] = first, 1.0 - first
            phase = quiet(fluid).phase(y, T=T, P=P, kind="vapor")
            if phase.Z < LEAST_VAPOR_Z:
                raise NotTestable(f"{fluid.model.name} has no vapour at {T:.5g} K, {P:.5g} Pa and y1 = {first:.3g}.")
            found.append(phase.ln_phi[places])
        warn_of_conditions(fluid, data.T, pressures)
        return np.array(found).T

    saturated = [ln_phi(np.full(len(data), 1.0 - index), saturation[index])[index] for index in (0, 1)]
    return Fugacities(fluid.model.name, saturation, standard * np.exp(saturated), lambda y1: np.exp(ln_phi(y1, data.P)))
