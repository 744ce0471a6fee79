"""The user's subgroups, groups and hydrogen bonds: checked, and brought to the types of TOML."""

from collections.abc import Collection, Mapping
from typing import Any

from thermo_core import InputError
from thermo_core.plugin import did_you_mean
from thermo_plugins.fsac.tables import Row
from thermo_plugins.options import bounded

LARGEST_SIGMA = 0.025
LIMITS = {
    "R": (0.0, 1e5, "Å^3"),
    "Q": (-1e5, 1e5, "Å^2"),
    "delta0": (0.0, 5.0, "kcal/(mol Å^2)"),
    "deltaT": (0.0, 10.0, ""),
    "Q_plus": (0.0, 1e5, "Å^2"),
    "Q_minus": (0.0, 1e5, "Å^2"),
    "sigma_plus": (0.0, LARGEST_SIGMA, "e/Å^2 (divide e/nm^2 by 100)"),
    "acceptors": (0.0, 100.0, ""),
    "donors": (0.0, 100.0, ""),
    "hb_energy": (0.0, 1e5, "J/mol"),
    "beta": (-0.1, 0.1, "1/K"),
    "hb_beta": (-0.1, 0.1, "1/K"),
}
OPTIONAL = {"acceptors": 0.0, "donors": 0.0}
LEAST_BOND_ENERGY = 50.0
"""J/mol. Anything between 0 and this was meant in kJ/mol or kcal/mol."""
SEPARATOR = "/"


def known_name(kind: str, name: Any, names: Collection[str]) -> str:
    """The table's spelling of `name`."""
    if name in names:
        return str(name)
    for each in names:
        if each.casefold() == str(name).casefold():
            return each
    hint = did_you_mean(str(name), names) or f" There are: {', '.join(names)}."
    raise InputError(f"There is no {kind} {name!r}.{hint}")


def _bounded(field: str, subject: str, given: Any) -> float:
    value = bounded(f"{field} of {subject}", given, *LIMITS[field])
    if field == "hb_energy" and 0.0 < value < LEAST_BOND_ENERGY:
        raise InputError(f"hb_energy of {subject} is {value:g}, which looks like kJ/mol or kcal/mol. Give J/mol.")
    return value


def _mapping(option: str, given: Any, form: str) -> Mapping[Any, Any]:
    if not isinstance(given, Mapping | None):
        raise InputError(f"{option} must be {form}, not {given!r:.80}.")
    return given or {}


def read_rows(option: str, given: Any, table: Mapping[str, Row], groups: Collection[str] = ()) -> dict[str, Row]:
    """Changes to some fields of a row of `table`, or whole new rows. A field "group" names one of `groups`."""
    fields, rows = list(next(iter(table.values()))), dict[str, Row]()
    form = f"{{name: {{field: value}}}} with the fields {', '.join(fields)}"
    for name, changes in _mapping(option, given, form).items():
        if not isinstance(name, str) or not name or SEPARATOR in name:
            raise InputError(f"Each key of {option} must be a name without {SEPARATOR!r}, not {name!r}.")
        row: Row = {} if name in table else {field: OPTIONAL[field] for field in fields if field in OPTIONAL}
        rows[name] = row
        for field, value in _mapping(option, changes, form).items():
            if field not in fields:
                raise InputError(f"{option} of {name!r} has no field {field!r}. It has {', '.join(fields)}.")
            is_name = field == "group"
            row[field] = known_name("group", str(value), groups) if is_name else _bounded(field, repr(name), value)
        if name not in table and (lacking := [field for field in fields if field not in row]):
            raise InputError(
                f"{name!r} in {option} is new, so it needs {', '.join(lacking)}.{did_you_mean(name, table)}"
            )
    return rows


def read_by_groups(option: str, given: Any, groups: Collection[str], sizes: Collection[int]) -> dict[str, float]:
    """Values by a group or by "donor/acceptor", as `sizes` allows. A bare number is that of every group."""
    forms = {1: "{group: value}", 2: "{(donor group, acceptor group): value}"}
    form = " or ".join(forms[size] for size in sizes)
    if 1 in sizes and not isinstance(given, Mapping | None):
        return dict.fromkeys(groups, _bounded(option, "every group", given))
    values = {}
    for key, value in _mapping(option, given, form).items():
        parts = key if isinstance(key, tuple) else str(key).split(SEPARATOR)
        if len(parts) not in sizes:
            raise InputError(f"{option} must be {form}, but has the key {key!r}.")
        name = SEPARATOR.join(known_name("group", part, groups) for part in parts)
        if name in values:
            raise InputError(f"{option} gives {name} twice, once as {key!r}. Give it once.")
        values[name] = _bounded(option, name, value)
    return values
