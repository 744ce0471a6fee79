"""The models that "auto" chooses among, with their options, and the rules that set one aside."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import thermo_core as tc
from thermo_core.plugin import ActivityModel, Family, Parameter, Service, families_of
from thermo_plugins.activity import tables
from thermo_plugins.advice import kinds
from thermo_plugins.advice.kinds import kind_of
from thermo_plugins.common import WATER, cas_of
from thermo_plugins.cpa.tables import pair_table, pure_table
from thermo_plugins.multifluid.tables import GERG_2008, MULTI_FLUID

HIGHEST_P_OF_ACTIVITY = 1e6
HIGHEST_TR_OF_ACTIVITY = 0.9
WET = 1e-3
"""The mole fraction of water from which a gas without hydrocarbons is taken to have liquid water beside it."""
MOSTLY, NEARLY_ALL = 0.5, 0.98
LEAN_TB, LEAST_RICH = 350.0, 0.01
"""A gas with this share of compounds that boil above hexane is a condensate, whose dew points a cubic gives as well."""
LEAST_ACID = 1e-3
HOTTEST_WET_GAS = 420.0
"""In K. The pairs of water with gases in cpa were fitted up to about this temperature."""
REFERENCES = ("multi-fluid", "gerg-2008")
METHANE, CO2, H2S = "74-82-8", "124-38-9", "7783-06-4"


class Candidate(NamedTuple):
    model: str
    options: Mapping[str, Any]
    what: str
    """What it is, as the start of a sentence."""


SHIFTED = {"volume_shift": True}
REAL_VAPOR = {"vapor": "srk"}
AS_NEEDED = {"table": "as-needed"}
CANDIDATES = (
    Candidate("multi-fluid", {}, "It has a reference equation for each compound"),
    Candidate("gerg-2008", {}, "It is the standard equation of natural gas"),
    Candidate("peng-robinson-78", SHIFTED, "It is a cubic equation for hydrocarbons and gases"),
    Candidate(
        "peng-robinson-78",
        {"alpha": "twu", "kij_from": "e-ppr78", **SHIFTED},
        "It is a cubic equation for hydrocarbons and gases that follows their vapour pressures",
    ),
    Candidate("cpa", SHIFTED, "It describes the hydrogen bonds of water, alcohols and glycols among hydrocarbons"),
    Candidate("pc-saft", {}, "It describes the size, polarity and hydrogen bonds of molecules at any pressure"),
    Candidate("psrk", SHIFTED, "It describes polar compounds and gases at any pressure"),
    Candidate(
        "srk-scmr",
        {"activity": "unifac-dortmund", "activity_options": AS_NEEDED, **SHIFTED},
        "It takes modified UNIFAC to any pressure",
    ),
    Candidate("srk-scmr", {"activity": "nrtl", **SHIFTED}, "It takes NRTL to any pressure"),
    Candidate(
        "unifac-dortmund", AS_NEEDED | REAL_VAPOR, "It follows the measured properties of each liquid at low pressure"
    ),
    Candidate("nrtl", REAL_VAPOR, "It follows the measured properties of each liquid at low pressure"),
)
WITHOUT_FITTING = {"volume_shift": False, "alpha": "soave"}
"""Values of options with which a model resolves its pairs as ever, but fits nothing to a compound."""


def is_activity(candidate: Candidate) -> bool:
    return isinstance(tc.models()[candidate.model], ActivityModel)


def completed(candidate: Candidate, compounds: Sequence[tc.Compound]) -> Candidate:
    """With the options that these compounds need."""
    pairs = itertools.combinations(compounds, 2)
    if candidate.model == MULTI_FLUID.model and any(MULTI_FLUID.pair(*pair) is None for pair in pairs):
        return candidate._replace(options={**candidate.options, "estimate_pairs": True})
    if is_activity(candidate) and any(map(_forms_dimers, compounds)):
        return candidate._replace(options={**candidate.options, "dimers": True})
    return candidate


def _forms_dimers(compound: tc.Compound) -> bool:
    return Family.CARBOXYLIC_ACID | Family.CLUSTERING in families_of(compound)


def parameters_of(candidate: Candidate, compounds: Sequence[tc.Compound]) -> Sequence[Parameter] | None:
    """Found without compiling. None if the model cannot serve these compounds."""
    options = dict(candidate.options)
    if "nrtl" in (candidate.model, options.get("activity")) and not all(
        _has_nrtl(*pair, has_dimers="dimers" in options) for pair in itertools.combinations(compounds, 2)
    ):
        return None  # its estimates come from UNIFAC, which is a candidate itself
    if "volume_shift" in options:
        options |= WITHOUT_FITTING if candidate.model in ("psrk", "srk-scmr") else {"volume_shift": False}
    try:
        return tc.models()[candidate.model].resolve(compounds, **options).parameters
    except tc.InputError:
        return None


def _has_nrtl(first: tc.Compound, second: tc.Compound, *, has_dimers: bool) -> bool:
    if has_dimers and tables.pair_with_dimers(first, second):
        return True
    a, b = cas_of(first), cas_of(second)
    return f"{a} {b}" in tables.chemsep_pairs("nrtl") and not tables.is_rejected("nrtl", a, b)


def is_ruled_out(candidate: Candidate, service: Service) -> bool:
    """An activity model needs a low pressure, and a liquid that lies well below its solvents' critical points.

    Where the conditions are not known, it serves only compounds that are liquid at room temperature. With nothing to
    associate, cpa is only SRK.
    """
    if candidate.model == "cpa":
        return not any("scheme" in pure_table().get(cas_of(each), ()) for each in service.compounds)
    if not is_activity(candidate):
        return False
    solvents = [each for each in service.compounds if not kinds.is_gas(each)]
    if service.P is None:
        if len(solvents) < len(service.compounds):
            return True
    elif service.P[1] > HIGHEST_P_OF_ACTIVITY or not solvents:
        return True
    return service.T is not None and service.T[1] > HIGHEST_TR_OF_ACTIVITY * min(each.Tc for each in solvents)


def shortcoming(candidate: Candidate, service: Service) -> str | None:
    """The end of a sentence on what it gets wrong and another candidate gets right, which bubble points do not show."""
    compounds = service.compounds
    if len(compounds) == 1 and MULTI_FLUID.fluid(compounds[0]) and candidate.model != MULTI_FLUID.model:
        return "it is not this fluid's reference equation"
    if "dimers" not in candidate.options and _share(service, _forms_dimers) > LEAST_ACID:
        return "it lacks the dimers in an acid's vapour, and with them its density and heat of vaporisation"
    if candidate.model != "cpa" and _needs_cpa(service):
        return "it misses how much water and gas or oil dissolve in each other"
    if candidate.model in REFERENCES and _water(service) > WET and any(kind_of(c) in kinds.GASES for c in compounds):
        return "it misses how much gas dissolves in water"
    if "volume_shift" in candidate.options and candidate.model != "cpa" and _is_wet_light_gas(service):
        return "it is a cubic equation, whose cold liquid water is up to 14 % too dense"
    if candidate.model not in REFERENCES and _is_standard_gas(service):
        return "it is not a reference equation, which this gas has for its density and speed of sound"
    return None


def is_gas_service(service: Service) -> bool:
    """Whether it is mostly of gases."""
    return _share(service, kinds.is_gas) > MOSTLY


def _share(service: Service, counts: Callable[[tc.Compound], Any]) -> float:
    return sum(z for z, each in zip(service.z or (), service.compounds, strict=True) if counts(each))


def _is_standard_gas(service: Service) -> bool:
    """Natural gas, air, hydrogen or carbon dioxide: a dry gas of GERG-2008's compounds, with little that is heavier."""
    if _needs_cpa(service) or _water(service) > WET or not all(map(MULTI_FLUID.fluid, service.compounds)):
        return False
    is_lean = _share(service, lambda each: each.Tb > LEAN_TB) < LEAST_RICH
    return is_gas_service(service) and is_lean and _share(service, GERG_2008.fluid) > NEARLY_ALL


def _water(service: Service) -> float:
    """Its mole fraction."""
    return _share(service, lambda each: each.is_water)


def _needs_cpa(service: Service) -> bool:
    """Whether it is a wet gas or oil, with no other polar compounds than the alcohols and glycols that cpa has.

    Liquid hydrocarbons with water and an alcohol are left to the scores, as in an azeotropic distillation.
    """
    compounds, found = service.compounds, {kind_of(each) for each in service.compounds}
    if not _water(service) or not all(map(_suits_cpa, compounds)):
        return False
    if found & kinds.HYDROCARBONS or any(each.cas == METHANE for each in compounds):
        return kinds.ALCOHOL not in found or any(kinds.is_gas(each) or kinds.is_cut(each) for each in compounds)
    described = _share(service, lambda each: each.cas in (CO2, H2S))  # cpa has no pair of water with SO2 or COS
    is_described = described > 0.0 and described >= MOSTLY * _share(service, _is_acid_gas)
    return is_described and _is_cool(service) and _water(service) > WET


def _is_wet_light_gas(service: Service) -> bool:
    """Whether it is water with nitrogen, air, hydrogen or other gases for which cpa has a fitted pair with water."""
    water = _water(service)
    described = _share(service, lambda each: kinds.is_gas(each) and (WATER, cas_of(each)) in pair_table())
    is_described = described > MOSTLY * (1.0 - water) and all(map(_suits_cpa, service.compounds))
    return water > WET and described > 0.0 and is_described and _is_cool(service)


def _is_cool(service: Service) -> bool:
    return service.T is None or service.T[1] < HOTTEST_WET_GAS


def _is_acid_gas(compound: tc.Compound) -> bool:
    """Not hydrogen cyanide, which is a polar liquid and mixes with water."""
    return kind_of(compound) == kinds.ACID_GAS and kinds.is_gas(compound)


def _suits_cpa(compound: tc.Compound) -> bool:
    is_plain = kind_of(compound) in {*kinds.HYDROCARBONS, kinds.QUANTUM_GAS, kinds.PERMANENT_GAS, kinds.NONPOLAR}
    is_sulfur = families_of(compound) == Family.REDUCER and "S" in (compound.formula or "")
    return is_plain or _is_acid_gas(compound) or is_sulfur or cas_of(compound) in pure_table()
