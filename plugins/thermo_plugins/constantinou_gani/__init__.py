"""A compound's constants from its groups, by the method of Constantinou and Gani."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from thermo_core import Compound, InputError
from thermo_core.plugin import Origin, did_you_mean, number
from thermo_plugins.common import read_csv
from thermo_plugins.options import bounded

__all__ = ["compound", "estimate", "groups"]

Counts = Mapping[str, float]
Contributions = Mapping[str, Mapping[str, float]]

_SOURCE = "Constantinou-Gani group contributions"
_FIELDS = ("Tc", "Pc", "Vc", "Tb", "omega")
# The sum of contributions that must be exceeded for the equation to mean anything, and the equation, in SI units.
_EQUATIONS: dict[str, tuple[float, Callable[[float], float]]] = {
    "Tc": (1.0, lambda S: 181.128 * math.log(S)),
    "Pc": (-0.10022, lambda S: 1e5 * ((S + 0.10022) ** -2 + 1.3705)),
    "Vc": (0.00435, lambda S: 1e-3 * (S - 0.00435)),
    "Tb": (1.0, lambda S: 204.359 * math.log(S)),
    "omega": (-0.1507, lambda S: 0.4085 * math.log(S + 1.1507) ** (1.0 / 0.5050)),
    "liquid_volume": (-0.01211, lambda S: 1e-3 * (S + 0.01211)),
}


@cache
def _table() -> dict[str, dict[str, str]]:
    return {row["group"]: row for row in read_csv("constantinou_gani/groups.csv")}


def groups(order: int = 1) -> list[str]:
    """The names of the groups of the first order (`order=1`) or of the second (`order=2`)."""
    if order not in (1, 2):
        raise InputError(f"order must be 1 or 2, not {order!r}.")
    return [name for name, row in _table().items() if int(row["order"]) == order]


def _check_group(name: Any) -> None:
    if name not in _table():
        cure = did_you_mean(str(name), _table()) or " groups(1) and groups(2) list them."
        raise InputError(f"Constantinou-Gani has no group {name!r}.{cure}")


def _read_counts(counts: Any) -> dict[str, float]:
    if not isinstance(counts, Mapping):
        raise InputError(f"Give a count for each group, such as {{'CH3': 2, 'CH2': 4}}, not {counts!r:.80}.")
    present = {}
    for name, value in counts.items():
        _check_group(name)
        if count := bounded(f"The count of {name}", value, 0.0, 1e4):
            present[name] = count
    if not any(_table()[name]["formula"] for name in present):
        raise InputError("Give at least one first-order group: those of the second order only correct them.")
    return present


def _read_contributions(contributions: Any) -> dict[tuple[str, str], float]:
    if contributions is None:
        return {}
    if not isinstance(contributions, Mapping) or not all(isinstance(row, Mapping) for row in contributions.values()):
        raise InputError(f"contributions must be {{group: {{property: value}}}}, not {contributions!r:.80}.")
    values = {}
    for name, row in contributions.items():
        _check_group(name)
        for quantity, value in row.items():
            _check_quantity(quantity)
            values[name, quantity] = number(f"The contribution of {name} to {quantity}", value)
    return values


def _check_quantity(quantity: Any) -> None:
    if quantity not in list(_EQUATIONS):
        raise InputError(f"Constantinou-Gani gives {', '.join(_EQUATIONS)}, not {quantity!r}.")


def estimate(quantity: str, counts: Counts, *, contributions: Contributions | None = None) -> float:
    """Estimate one constant of a compound from its groups.

    With S the sum of count times contribution over the groups of both orders:

        Tc = 181.128 K ln S
        Pc = ((S + 0.10022)^-2 + 1.3705) bar
        Vc = (S - 0.00435) m3/kmol
        Tb = 204.359 K ln S
        omega = 0.4085 ln(S + 1.1507)^(1 / 0.5050)
        liquid_volume = (S + 0.01211) m3/kmol, at 298 K

    The method is that of Constantinou and Gani, AIChE J. 40 (1994) 1697, and of Constantinou, Gani and O'Connell,
    Fluid Phase Equilib. 103 (1995) 11.

    Args:
        quantity: "Tc", "Pc", "Vc", "Tb", "omega" or "liquid_volume".
        counts: `{group: count}`, for groups of both orders. A count may be fractional.
        contributions: `{group: {quantity: value}}`, in the units of the equations above. It fills gaps in the
            published table, or replaces its values.

    Returns:
        The value in K, Pa or m3/mol.

    Raises:
        InputError: If a group is unknown, or has no contribution to the quantity.
    """
    _check_quantity(quantity)
    present, given = _read_counts(counts), _read_contributions(contributions)
    values = {name: given.get((name, quantity), _table()[name][quantity]) for name in present}
    if missing := [name for name, value in values.items() if value == ""]:
        raise InputError(
            f"Constantinou-Gani has no contribution of {', '.join(missing)} to {quantity}. Give the compound's own "
            f"{quantity}, or contributions={{{missing[0]!r}: {{{quantity!r}: value}}}}."
        )
    total = sum(count * float(values[name]) for name, count in present.items())
    least, equation = _EQUATIONS[quantity]
    if total <= least:
        raise InputError(
            f"The contributions to {quantity} sum to {total:g}, and the method needs more than {least:g}. "
            f"Check the groups, or give the compound's own {quantity}."
        )
    return equation(total)


def _atoms(counts: Counts) -> dict[str, float]:
    from chemicals.elements import simple_formula_parser

    atoms: Counter[str] = Counter()
    for name, count in counts.items():
        atoms.update(
            {symbol: each * count for symbol, each in simple_formula_parser(_table()[name]["formula"]).items()}
        )
    return dict(atoms)


def compound(name: str, counts: Counts, *, contributions: Contributions | None = None, **known: Any) -> Compound:
    """Make a `Compound` whose Tc, Pc, Vc, Tb and omega are estimated from its groups.

    With fractional counts, the molar mass is the mean one, and the formula is the nearest whole one.

    Args:
        name: The new compound's name.
        counts: As for `estimate`.
        contributions: As for `estimate`.
        **known: Any field of `Compound`, in SI units. It is used in place of its estimate.
    """
    from chemicals.elements import atoms_to_Hill, molecular_weight

    atoms = _atoms(_read_counts(counts))
    known = {field: value for field, value in known.items() if value is not None}
    values: dict[str, Any] = {
        field: estimate(field, counts, contributions=contributions) for field in _FIELDS if field not in known
    }
    values["molar_mass"] = 1e-3 * molecular_weight(atoms)
    values["formula"] = atoms_to_Hill({symbol: max(1, round(count)) for symbol, count in atoms.items()})
    sources: dict[str, tuple[Origin, str]] = {field: ("estimated", _SOURCE) for field in values if field not in known}
    sources.update(known.pop("sources", ()))
    return Compound(name, sources=sources, **(values | known))
