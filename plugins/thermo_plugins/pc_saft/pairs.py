"""The parameters of each pair: the user's, or Rehner's."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

from thermo_core import Compound, InputError
from thermo_core.plugin import Parameter, Parameters, given_pairs, remark
from thermo_plugins.association.pairs import BondNames, can_bond, without_bond
from thermo_plugins.common import listed
from thermo_plugins.options import bounded
from thermo_plugins.pc_saft.pure import checked, published
from thermo_plugins.pc_saft.tables import REHNER, pair_record

BOND = BondNames("epsilon_k_ab", "kappa_ab", "cross_epsilon_k", "cross_kappa")
CROSS = {BOND.cross_energy: BOND.energy, BOND.cross_volume: BOND.volume}
"""The parameters of a bond between two compounds, with the compounds' own that they stand in for."""


def _is_published(compound: Compound, own: Parameters) -> bool:
    table = published(compound)
    return bool(table) and all(
        math.isclose(own[name, compound.name].value, x, rel_tol=1e-5) for name, x in table.items()
    )


def _given_parameter(name: str, names: tuple[str, str], value: float) -> Parameter:
    label = f"{name} of {names[0]!r} with {names[1]!r}"
    if name in CROSS:
        checked(CROSS[name], label, value)
    else:
        bounded(label, value, -1.0, 1.0)
    return Parameter(name, names, value, "given")


def _of_pair(
    own: Parameters, names: tuple[str, str], record: Mapping[str, float] | None, given: Mapping[str, float]
) -> dict[str, Parameter]:
    """Rehner fitted either kij or the bond of a pair, so that a record with a bond has a kij of 0."""
    if not can_bond(own, *names):
        given = without_bond(BOND, names, given)
    if record is not None:
        found = {name: Parameter(name, names, x, "published", REHNER) for name, x in {"kij": 0.0, **record}.items()}
    elif any(given.values()):
        found = {"kij": Parameter("kij", names, 0.0, "given")}
    else:
        found = {"kij": Parameter("kij", names, 0.0, "missing", "no published value")}
    found |= {name: _given_parameter(name, names, value) for name, value in given.items()}
    if given.get("cross_epsilon_k") and "cross_kappa" not in found and not all(own.vector("kappa_ab", names)):
        raise InputError(f"{names[0]!r} and {names[1]!r} do not both bond with themselves: give their cross_kappa too.")
    if given.get("cross_kappa") and "cross_epsilon_k" not in found and not any(own.vector("epsilon_k_ab", names)):
        raise InputError(f"Neither {names[0]!r} nor {names[1]!r} bonds with itself: give their cross_epsilon_k too.")
    return found


def resolve_pairs(
    compounds: Sequence[Compound], own: Parameters, options: Mapping[str, Any]
) -> tuple[list[Parameter], list[str]]:
    """A record was fitted with Esper's compounds, and is not used with others."""
    chosen = {name: given_pairs(name, value, compounds) for name, value in options.items()}
    is_published = [_is_published(compound, own) for compound in compounds]
    parameters: list[Parameter] = []
    for (i, first), (j, second) in itertools.combinations(enumerate(compounds), 2):
        record = pair_record(first, second) if is_published[i] and is_published[j] else None
        given = {name: pairs[i, j] for name, pairs in chosen.items() if (i, j) in pairs}
        parameters += _of_pair(own, (first.name, second.name), record, given).values()
    missing = ["/".join(each.subjects) for each in parameters if each.origin == "missing"]
    return parameters, [remark(f"pc-saft has no pair parameters for {listed(missing)}.")] if missing else []
