"""The default kij of the cubic equations."""

import itertools
import json
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from thermo_core import Compound, Doubt
from thermo_core.plugin import Origin, PairRule, Parameter, Parameters, given_pairs, remark
from thermo_plugins.common import WATER, cas_of, listed, read_installed, read_toml, with_known_formula
from thermo_plugins.options import bounded

CHEMSEP_FILE = "Interaction Parameters/ChemSep/pr.json"
CHEMSEP_SOURCE = "ChemSep (DECHEMA)"
WATER_SOURCE_OF_FORMAT_1 = "Soreide-Whitson non-aqueous value (Burgoyne and Nielsen, 2026)"
"""As release 1.0.0 wrote it into files. Loading a file reads no table, so it cannot come from water_kij.toml."""
FITTED_EQUATION = "peng-robinson"
CARBON_DIOXIDE = "124-38-9"
LIGHT_GAS_TC = 400.0
PERMANENT_GAS_TC = 300.0

# With these, the first compound dissolves at least twice as much as in psrk, and more than with a kij of 0.
DOUBTFUL = {
    frozenset(("7727-37-9", "111-65-9")),  # nitrogen, n-octane: -0.4, between 0.14 for heptane and 0.11 for decane
    frozenset(("1333-74-0", "106-97-8")),  # hydrogen, n-butane
    frozenset(("1333-74-0", "108-88-3")),  # hydrogen, toluene
    frozenset(("1333-74-0", "92-51-3")),  # hydrogen, bicyclohexyl
    frozenset(("1333-74-0", "91-22-5")),  # hydrogen, quinoline
    frozenset(("74-86-2", "115-07-1")),  # acetylene, propylene
    frozenset(("7440-37-1", "7664-41-7")),  # argon, ammonia
}

WATERY = (
    "kij with water is published or estimated to give the water content of gas and oil, not solubility in water: {}."
)
SUSPECT = "ChemSep's kij is far from those of like pairs, and dissolves too much gas: {}."
BORROWED = "kij is estimated by the Peng-Robinson value: {}."
MISSING = "kij is missing, and taken as 0: {}."
CURE = "Set your own with kij={(first, second): value}, or --kij A,B=VALUE."
LEAST_OF_SUSPECT = 1e-3
"""The product of two mole fractions from which a suspect kij is raised."""

Default = tuple[float, Origin, str]


@cache
def _chemsep() -> dict[frozenset[str], float]:
    table = json.loads(read_installed("thermo", CHEMSEP_FILE))
    return {frozenset(pair.split()): float(entry["kij"]) for pair, entry in table["data"].items()}


@cache
def _water() -> dict[str, Any]:
    return read_toml("cubic/water_kij.toml")


def _with_water(other: Compound) -> Default | None:
    """The kij of water with a hydrocarbon, an oil fraction or a light gas; None for any other compound."""
    water = _water()
    if other.cas in water["kij"]:
        return water["kij"][other.cas], "published", water["source"]
    if other.Tc < PERMANENT_GAS_TC or with_known_formula(other).is_hydrocarbon:
        return water["typical"], "estimated", "typical of water with alkanes"
    if other.Tc < LIGHT_GAS_TC:
        return _chemsep()[frozenset((CARBON_DIOXIDE, WATER))], "estimated", "as water with carbon dioxide"
    return None


def _default(first: Compound, second: Compound, equation: str) -> Default:
    default: Default | None = None
    if (pair := frozenset((cas_of(first), cas_of(second)))) in _chemsep():
        default = _chemsep()[pair], "published", CHEMSEP_SOURCE
    elif first.is_water != second.is_water:
        default = _with_water(second if first.is_water else first)
    if default is None:
        return 0.0, "missing", "no published value"
    value, origin, source = default
    if origin == "published" and equation != FITTED_EQUATION:
        return value, "estimated", f"{source}, fitted for {FITTED_EQUATION}"
    return default


def _is_gas_with_water(first: Compound, second: Compound) -> bool:
    return (first.is_water or second.is_water) and min(first.Tc, second.Tc) < LIGHT_GAS_TC


def _listed(parameters: list[Parameter], values: bool) -> str:
    return listed(["/".join(each.subjects) + (f" {each.value:g}" if values else "") for each in parameters])


def resolve_kij(
    compounds: Sequence[Compound],
    given: Any,
    equation: str,
    predicted: Mapping[tuple[str, str], Parameter] | None = None,
) -> tuple[list[Parameter], list[str]]:
    """A kij for each pair i < j, and at most one remark, which sums up the defaults that deserve a look.

    A `predicted` one comes before the table's.
    """
    chosen = given_pairs("kij", given, compounds)
    parameters, watery, borrowed, missing, doubtful = [], [], [], [], []
    for (i, first), (j, second) in itertools.combinations(enumerate(compounds), 2):
        names = (first.name, second.name)
        if (i, j) in chosen:
            value = bounded(f"kij of {' with '.join(names)}", chosen[i, j], -2.0, 2.0)
            parameters.append(Parameter("kij", names, value, "given"))
            continue
        if predicted and names in predicted:
            parameters.append(predicted[names])
            continue
        parameter = Parameter("kij", names, *_default(first, second, equation))
        parameters.append(parameter)
        if parameter.origin == "missing":
            missing.append(parameter)
        elif not parameter.source.startswith(CHEMSEP_SOURCE) or _is_gas_with_water(first, second):
            watery.append(parameter)
        elif frozenset((first.cas, second.cas)) in DOUBTFUL:
            doubtful.append(parameter)
        elif parameter.origin == "estimated":
            borrowed.append(parameter)
    sentences = [
        text.format(_listed(group, values=group is watery or group is doubtful))
        for text, group in ((WATERY, watery), (SUSPECT, doubtful), (BORROWED, borrowed), (MISSING, missing))
        if group
    ]
    return parameters, [remark(" ".join(sentences))] if sentences else []


def suspect_rules(compounds: Sequence[Compound], parameters: Parameters) -> list[PairRule]:
    """For any model that has taken one of ChemSep's suspect values."""
    names = {c.cas: c.name for c in compounds}
    pairs = {}
    for first, second in (sorted(pair) for pair in DOUBTFUL if pair <= names.keys()):
        kij = parameters.get(("kij", names[first], names[second]))
        if kij and CHEMSEP_SOURCE in kij.source:
            pairs[names[first], names[second]] = LEAST_OF_SUSPECT
    return [PairRule(_of_suspects, pairs=pairs)] if pairs else []


def _of_suspects(package: Any, pairs: Sequence[tuple[Compound, Compound]]) -> list[Doubt]:
    finding = SUSPECT.format(listed([f"{first.name}/{second.name}" for first, second in pairs]))
    return [Doubt("equilibrium", f"{finding} The solubility may be twice the true one or more.", 0.9, cure=CURE)]


def foreign_kij(equation: str, parameters: Parameters) -> str | None:
    """A sentence if a default kij is marked as `resolve_kij` marks it for another equation only."""
    for each in parameters.values():
        pair = " and ".join(each.subjects)
        is_borrowed = each.source.endswith(f", fitted for {FITTED_EQUATION}")
        is_as_published = each.origin == "published" and each.source in (CHEMSEP_SOURCE, WATER_SOURCE_OF_FORMAT_1)
        if equation == FITTED_EQUATION and is_borrowed:
            return f"Its kij of {pair} is marked as borrowed from {FITTED_EQUATION} by another equation."
        if equation != FITTED_EQUATION and is_as_published:
            return f"Its kij of {pair} is marked as published, which it is for {FITTED_EQUATION} only."
    return None
