"""FeOs with the parameters of one of our pc-saft packages, for the tests and the benchmark."""

import itertools
import json

import feos

from thermo_plugins.association.pairs import combined_bond
from thermo_plugins.pc_saft.pairs import BOND
from thermo_plugins.pc_saft.pure import ANGSTROM, DEBYE


def _pure_record(package, compound):
    own = {key[0]: each.value for key, each in package.parameters.items() if key[1:] == (compound.name,)}
    record = {"identifier": {"name": compound.name}, "molarweight": 1e3 * compound.molar_mass, "m": own["m"]}
    record |= {"sigma": own["sigma"] / ANGSTROM, "epsilon_k": own["epsilon_k"], "mu": own["mu"] / DEBYE}
    if own["donors"] or own["acceptors"]:
        strength = {name: own[name] for name in ("kappa_ab", "epsilon_k_ab") if own["kappa_ab"]}
        record["association_sites"] = [{"na": own["donors"], "nb": own["acceptors"], **strength}]
    return feos.PureRecord.from_json_str(json.dumps(record))


def _pair_record(package, first, second):
    """A pair without a bond of its own is left to FeOs's combining rules."""
    record = {"id1": {"name": first}, "id2": {"name": second}, "k_ij": package.parameters["kij", first, second].value}
    if ("cross_epsilon_k", first, second) in package.parameters:
        epsilon, kappa = combined_bond(BOND, package.parameters, first, second)
        record["association_sites"] = [{"epsilon_k_ab": epsilon, "kappa_ab": kappa}]
    return feos.BinaryRecord.from_json_str(json.dumps(record))


def equation_like(package):
    pure = [_pure_record(package, compound) for compound in package.compounds]
    pairs = [_pair_record(package, *pair) for pair in itertools.combinations(package.names, 2)]
    return feos.EquationOfState.pcsaft(feos.Parameters.from_records(pure, pairs, feos.IdentifierOption.Name))
