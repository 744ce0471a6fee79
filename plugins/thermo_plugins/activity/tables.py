"""Published parameters, as `thermo` and `chemicals` ship them. What is slow to get is cached on disk."""

import functools
import json
from collections.abc import Callable
from importlib import metadata
from typing import Any
from xml.etree import ElementTree

from thermo_core import Compound
from thermo_core.plugin import read_cache, write_cache
from thermo_plugins.common import cas_of, read_installed, read_toml

CHEMSEP = "ChemSep"
AROMATIC = 9
"""The subgroup ACH of original UNIFAC."""
LAYOUT = 2
"""Part of the cached files' names; raised when their content changes."""
GROUP_TABLES = {
    "dortmund-2.0": ("DOUFSG", "DOUF2IP"),
    "unifac": ("UFSG", "UFIP"),
    "dortmund": ("DOUFSG", "DOUFIP2016"),
    "psrk": ("PSRKSG", "PSRKIP"),
}
SCALAR_TABLES = {
    "chemsep_regular_solution": {"delta": "RegularSolutionSP", "volume": "RegularSolutionV"},
    "chemsep_PSRK_matthias_copeman": {"c1": "MCSRKC1", "c2": "MCSRKC2", "c3": "MCSRKC3"},
}


def cached(name: str, make: Callable[[], Any]) -> Any:
    path = f"activity/{name}-{LAYOUT}-{metadata.version('thermo')}-{metadata.version('chemicals')}"
    content = read_cache(path)
    if content is None:
        content = json.dumps(make()).encode()
        write_cache(path, content)
    return json.loads(content)


def is_oil(compound: Compound) -> bool:
    """Whether it is known to be a hydrocarbon, by its formula or by the specific gravity of an oil fraction.

    A compound that has neither may be any solvent that a user has defined for an activity model.
    """
    return compound.is_hydrocarbon and (compound.formula is not None or compound.specific_gravity is not None)


def is_aliphatic_oil(compound: Compound) -> bool:
    return is_oil(compound) and AROMATIC not in dict(compound.unifac_groups or ())


def _read_groups(variant: str) -> dict[str, Any]:
    from thermo import unifac

    subgroups, pairs = (getattr(unifac, name) for name in GROUP_TABLES[variant])
    mains = {each.main_group_id: each.main_group for each in subgroups.values()}
    names = [each.group for each in subgroups.values()]
    labels = {k: f"{each.group} #{k}" if names.count(each.group) > 1 else each.group for k, each in subgroups.items()}
    return {
        "subgroups": {k: [labels[k], mains[each.main_group_id], each.R, each.Q] for k, each in subgroups.items()},
        "pairs": {
            mains[first]: {
                mains[k]: terms if isinstance(terms, tuple) else [terms] for k, terms in row.items() if k in mains
            }
            for first, row in pairs.items()
            if first in mains
        },
    }


@functools.cache
def groups(variant: str) -> Any:
    """`subgroups[number]` is name, main group, R and Q. `pairs[main][main]` is a, or a, b and c."""
    return cached(variant, lambda: _read_groups(variant))


def _read_constants() -> dict[str, dict[str, float]]:
    found: dict[str, dict[str, float]] = {}
    for element in ElementTree.fromstring(read_installed("chemicals", "Misc/ChemSep8.32.xml")):
        values = {child.tag: child.get("value", "") for child in element}
        tags = {"r": "UniquacR", "q": "UniquacQ"}
        found[values["CAS"]] = {key: float(values[tag]) for key, tag in tags.items() if tag in values}
    for name, keys in SCALAR_TABLES.items():
        for cas, row in json.loads(read_installed("thermo", f"Scalar Parameters/{name}.json"))["data"].items():
            found.setdefault(cas, {}).update({k: row[c] for k, c in keys.items() if row.get(c) is not None})
    return found


@functools.cache
def _constants() -> Any:
    return cached("constants", _read_constants)


def constants(compound: Compound) -> dict[str, float]:
    """Those that ChemSep has of UNIQUAC's r and q and of the keys in SCALAR_TABLES."""
    return dict(_constants().get(cas_of(compound), {}))


@functools.cache
def chemsep_pairs(model: str) -> Any:
    """ChemSep's parameters of pairs, keyed by two CAS numbers with a space between them."""
    return json.loads(read_installed("thermo", f"Interaction Parameters/ChemSep/{model}.json"))["data"]


@functools.cache
def _own(name: str) -> dict[str, Any]:
    return read_toml(f"activity/{name}.toml")


def is_rejected(model: str, first: str, second: str) -> bool:
    return f"{first} {second}" in _own("rejected_pairs")[model] or f"{second} {first}" in _own("rejected_pairs")[model]


def pair_with_dimers(first: Compound, second: Compound) -> dict[str, tuple[float, float]] | None:
    """NRTL's parameters that go with a vapour of dimers, each for the pair in this order and in reverse."""
    for order in (1, -1):
        if row := _own("pairs_with_dimers").get(" ".join((cas_of(first), cas_of(second))[::order])):
            return {"bij": tuple(row["bij"][::order]), "alpha": (row["alpha"], row["alpha"])}
    return None


@functools.cache
def _miscible() -> dict[frozenset[str], float]:
    return {
        frozenset((first, second)): each["Tmax"]
        for each in _own("miscible_pairs")["sets"]
        for first in each["first"].values()
        for second in each["second"].values()
    }


def miscible_up_to(first: Compound, second: Compound) -> float:
    """The temperature up to which two liquids are known to mix in all proportions, or 0."""
    return _miscible().get(frozenset((cas_of(first), cas_of(second))), 0.0)


def psrk_molecule(compound: Compound) -> int | None:
    """The PSRK subgroup that is the whole compound, if there is one."""
    return _own("psrk_molecules").get(compound.cas or "")
