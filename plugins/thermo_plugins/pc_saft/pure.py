"""The parameters of each compound: the user's, or Esper's."""

from collections.abc import Mapping, Sequence
from typing import Any

from thermo_core import Compound, InputError
from thermo_core.plugin import Parameter
from thermo_plugins.common import listed
from thermo_plugins.options import bounded, read_pure
from thermo_plugins.pc_saft.tables import ESPER, compound_record

ANGSTROM, DEBYE = 1e-10, 1e-21 / 299792458.0
# The lowest and highest value and the unit. The limits are wide: they are there to catch a wrong unit.
LIMITS = {
    "m": (0.5, 200.0, ""),
    "sigma": (1e-10, 1e-9, "m"),
    "epsilon_k": (1.0, 2000.0, "K"),
    "mu": (0.0, 5e-29, "C m"),
    "donors": (0.0, 100.0, ""),
    "acceptors": (0.0, 100.0, ""),
    "epsilon_k_ab": (0.0, 1e4, "K"),
    "kappa_ab": (0.0, 10.0, ""),
}
HINTS = {"sigma": "An angstrom is 1e-10 m.", "mu": "A debye is 3.33564e-30 C m."}
TABLE_UNITS = {"sigma": ANGSTROM, "mu": DEBYE}
ESSENTIAL = ("m", "sigma", "epsilon_k")


def checked(name: str, label: str, value: Any) -> float:
    """`value` as the parameter `name` of `LIMITS`."""
    return bounded(label, value, *LIMITS[name], hint=HINTS.get(name, ""))


def published(compound: Compound) -> dict[str, float]:
    """Esper's parameters in SI units; none if the table lacks the compound."""
    return {name: value * TABLE_UNITS.get(name, 1.0) for name, value in (compound_record(compound) or {}).items()}


def _parameters(compound: Compound, given: Mapping[str, float]) -> list[Parameter]:
    """A set that has m, sigma and epsilon_k is whole: it takes no dipole and no sites from the table."""
    subject = (compound.name,)
    if all(name in given for name in ESSENTIAL):
        found = {name: Parameter(name, subject, 0.0, "given") for name in LIMITS}
    else:
        found = {name: Parameter(name, subject, x, "published", ESPER) for name, x in published(compound).items()}
    found |= {name: Parameter(name, subject, value, "given") for name, value in given.items()}
    needed = [name for name in ("donors", "acceptors", "epsilon_k_ab", "kappa_ab") if not found[name].value]
    if needed and (given.get("epsilon_k_ab") or given.get("kappa_ab")):
        raise InputError(f"For {compound.name!r} to bond with itself, pure needs {' and '.join(needed)} too.")
    return list(found.values())


def resolve_pure(compounds: Sequence[Compound], pure: Any) -> list[Parameter]:
    given = {
        i: {key: checked(key, f"{key} of {compounds[i].name!r}", value) for key, value in entry.items()}
        for i, entry in read_pure(pure, compounds, list(LIMITS)).items()
    }
    lacking = [
        compound.name
        for i, compound in enumerate(compounds)
        if compound_record(compound) is None and not all(name in given.get(i, {}) for name in ESSENTIAL)
    ]
    if lacking:
        raise InputError(
            f"pc-saft has no parameters for {listed(lacking)}. Give pure={{compound: {{'m': ..., 'sigma': ..., "
            "'epsilon_k': ...}}, or choose a model that needs only critical constants: peng-robinson, srk or cpa."
        )
    return [each for i, compound in enumerate(compounds) for each in _parameters(compound, given.get(i, {}))]
