"""The parameters of each pair: the user's, the table's, or those of a like pair."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from thermo_core import Compound, InputError
from thermo_core.plugin import Origin, Parameter, Parameters, given_pairs, remark
from thermo_plugins.association.pairs import BondNames, can_bond, combined_bond, without_bond
from thermo_plugins.common import cas_of, listed, with_known_formula
from thermo_plugins.cpa.methanol import carbon_number, methanol_set
from thermo_plugins.cpa.pure import checked, default_values
from thermo_plugins.cpa.tables import is_aromatic, pair_table, pure_table, water_pair_table
from thermo_plugins.cubic.kij import resolve_kij
from thermo_plugins.options import bounded

TOLUENE = "108-88-3"
NUMBERS = ("kij", "kij_slope", "cross_beta")
LARGEST = {"kij": 2.0, "kij_slope": 0.05}
KIJ_LIMITS = {**LARGEST, "kij_aqueous": 2.0}
BOND = BondNames("epsilon", "beta", "cross_epsilon", "cross_beta")
WATER_SET = ("kij", "kij_slope", "kij_aqueous", "cross_epsilon", "cross_beta")


class Default(NamedTuple):
    values: dict[str, float]
    origin: Origin
    source: str
    doubtful: bool
    """Whether it rests on no measurement of this pair with these pure compounds."""


MISSING = Default({}, "missing", "no published value", doubtful=True)


def _self_associates(parameters: Parameters, name: str) -> bool:
    return parameters["donors", name].value * parameters["acceptors", name].value > 0.0


def has_weak_bond(parameters: Parameters, donor: str, other: str) -> bool:
    """Whether the pair has a bond of its own although `other` has no sites. It then accepts from this donor alone."""
    has_sites = parameters["donors", other].value or parameters["acceptors", other].value
    return not has_sites and parameters.get(("cross_beta", donor, other)) is not None


def any_weak_bond(parameters: Parameters) -> bool:
    pairs = [each.subjects for each in parameters.values() if each.name == "cross_beta"]
    return any(has_weak_bond(parameters, a, b) or has_weak_bond(parameters, b, a) for a, b in pairs)


def bond(parameters: Parameters, first: str, second: str) -> tuple[float, float]:
    """epsilon and beta between a donor of one compound and an acceptor of the other.

    The geometric mean of beta is 0 unless both self-associate, so any other pair must have its own.
    """
    epsilon, beta = combined_bond(BOND, parameters, first, second)
    if not (_self_associates(parameters, first) and _self_associates(parameters, second)):
        beta = parameters["cross_beta", first, second].value
    return epsilon, beta


def _values(row: Mapping[str, str]) -> dict[str, float]:
    return {name: float(row[name]) for name in NUMBERS if row[name]}


def _like_an_alkane(host: str, guest: Compound) -> Default | None:
    """The host's parameters with the n-alkanes, interpolated to the guest's molar mass and constant beyond them."""
    rows = [row for (first, _), row in pair_table().items() if first == host and row["carbons"]]
    if not rows:
        return None
    rows.sort(key=lambda row: float(row["carbons"]))
    carbons, series = carbon_number(guest), [float(row["carbons"]) for row in rows]
    values = {name: float(np.interp(carbons, series, [float(row[name] or 0) for row in rows])) for name in LARGEST}
    return Default(
        values, "estimated", f"as {pure_table()[host]['name']} with the n-alkane of this molar mass", doubtful=True
    )


def _tabulated(host: str, guest: Compound) -> Default:
    table = pair_table()
    if row := table.get((host, cas_of(guest))) or table.get((cas_of(guest), host)):
        origin: Origin = "published" if row["origin"] == "published" else "estimated"
        return Default(_values(row), origin, row["source"], doubtful=row["origin"] == "estimated")
    if is_aromatic(guest):
        if row := table.get((host, TOLUENE)):
            return Default(_values(row), "estimated", f"as {row['pair']}", doubtful=True)
    elif with_known_formula(guest).is_hydrocarbon and (default := _like_an_alkane(host, guest)):
        return default
    if (like := pure_table()[host].get("like")) and like != cas_of(guest):
        values, origin, _, _ = _tabulated(like, guest)
        if origin != "missing":
            return Default(values, "estimated", f"as with {pure_table()[like]['name']}", doubtful=True)
    return MISSING


def _changes(compound: Compound, own: Parameters) -> set[str]:
    """The parameters of a compound that differ from its defaults."""
    return {name for name, (value, _, _) in default_values(compound).items() if own[name, compound.name].value != value}


def _default(first: Compound, second: Compound, changes: set[str]) -> Default:
    if changes & {"donors", "acceptors"}:
        return MISSING
    partners = {cas_of(first): second, cas_of(second): first}
    # The later of two tabulated compounds is the rarer, and gives way to a like one first.
    hosts = [cas for cas, row in reversed(pure_table().items()) if cas in partners and "scheme" in row]
    default = next((d for host in hosts if (d := _tabulated(host, partners[host])) is not MISSING), MISSING)
    if changes and default is not MISSING:
        return Default(default.values, "estimated", f"{default.source}, for other pure parameters", doubtful=True)
    return default


def _given_parameter(name: str, names: tuple[str, str], value: float) -> Parameter:
    label = f"{name} of {names[0]!r} with {names[1]!r}"
    if name not in KIJ_LIMITS:
        checked(name.removeprefix("cross_"), label, value)
    else:
        bounded(label, value, -KIJ_LIMITS[name], KIJ_LIMITS[name])
    return Parameter(name, names, value, "given")


def _solvation(own: Parameters, names: tuple[str, str], default: Default) -> Parameter:
    if "cross_beta" in default.values:
        return Parameter("cross_beta", names, default.values["cross_beta"], default.origin, default.source)
    if beta := max(own.vector("beta", names)):
        return Parameter("cross_beta", names, beta, "estimated", "beta of the compound that self-associates")
    return Parameter("cross_beta", names, 0.0, "missing", MISSING.source)


def _pair_parameters(
    own: Parameters, names: tuple[str, str], given: Mapping[str, float], default: Default
) -> dict[str, Parameter]:
    found = {
        name: Parameter(name, names, default.values.get(name, 0.0), default.origin, default.source) for name in LARGEST
    }
    if "kij" in given:
        found["kij_slope"] = Parameter("kij_slope", names, 0.0, "given")
    if not can_bond(own, *names):
        given = without_bond(BOND, names, given)
    elif not all(_self_associates(own, name) for name in names):
        found["cross_beta"] = _solvation(own, names, default)
        if given.get("cross_beta") and "cross_epsilon" not in given and not any(own.vector("epsilon", names)):
            raise InputError(f"Neither {names[0]!r} nor {names[1]!r} self-associates: give their cross_epsilon too.")
    return found | {name: _given_parameter(name, names, value) for name, value in given.items()}


def _water_set(first: Compound, second: Compound) -> list[Parameter]:
    """The parameters that were fitted together for water with this compound; none for any other pair."""
    water, other = (first, second) if first.is_water else (second, first)
    if not water.is_water or not (row := water_pair_table().get(cas_of(other))):
        return []
    names = (first.name, second.name)
    return [Parameter(name, names, float(row[name]), "estimated", row["source"]) for name in WATER_SET if row[name]]


def _sentence(text: str, pairs: Sequence[str]) -> list[str]:
    return [remark(f"{text} {listed(pairs)}.")] if pairs else []


def resolve_pairs(
    compounds: Sequence[Compound], own: Parameters, options: Mapping[str, Any]
) -> tuple[list[Parameter], list[str]]:
    """Two compounds without donors take the kij that they have in `srk`."""
    chosen = {name: given_pairs(name, value, compounds) for name, value in options.items()}
    plain = [c for c in compounds if not own["donors", c.name].value]
    plain_names = {c.name for c in plain}
    given_kij = {(compounds[i].name, compounds[j].name): value for (i, j), value in chosen["kij"].items()}
    cubic, warnings = resolve_kij(plain, {pair: k for pair, k in given_kij.items() if set(pair) <= plain_names}, "srk")
    defaults = {p.subjects: Default({"kij": p.value}, p.origin, p.source, doubtful=False) for p in cubic}
    changes = [_changes(c, own) for c in compounds]

    parameters: list[Parameter] = []
    estimated: list[str] = []
    missing: list[str] = []
    for (i, first), (j, second) in itertools.combinations(enumerate(compounds), 2):
        names = (first.name, second.name)
        default = defaults.get(names) or _default(first, second, changes[i] | changes[j])
        given = {name: pairs[i, j] for name, pairs in chosen.items() if (i, j) in pairs}
        if given.get("kij_aqueous") and first.is_water == second.is_water:
            raise InputError(f"kij_aqueous is for water with another compound, not {names[0]!r} with {names[1]!r}.")
        is_untouched = not (given or changes[i] or changes[j])
        if is_untouched and not default.doubtful and (water_set := _water_set(first, second)):
            parameters += water_set
            continue
        whole = {each.name: each for each in methanol_set(first, second)} if is_untouched else {}
        found = whole or _pair_parameters(own, names, given, default)
        parameters += found.values()
        origins = {found[name].origin for name in ("kij", "cross_beta") if name in found}
        if default.doubtful and origins != {"given"}:
            (missing if "missing" in origins else estimated).append("/".join(names))
    sentences = _sentence("cpa's pair parameters are estimated for", estimated)
    sentences += _sentence("cpa has no pair parameters for", missing)
    return parameters, sentences + warnings
