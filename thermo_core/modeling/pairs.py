"""Pair parameters as users give them."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from thermo_core.compounds import Compound, index_of
from thermo_core.errors import InputError
from thermo_core.support.checks import is_sequence, number

Pairs = dict[tuple[int, int], float]


def given_pairs(name: str, value: Any, compounds: Sequence[Compound], symmetric: bool = True) -> Pairs:
    """The values of an option for pairs, by the positions of their two compounds.

    Args:
        name: The option's name, for messages.
        value: None, `{(first, second): number}`, or a square matrix with a zero diagonal. A matrix gives every pair,
            zeros included.
        compounds: The package's compounds.
        symmetric: Whether the order of a pair makes no difference. The keys (i, j) then have i < j.
    """
    if value is None:
        return {}
    entries = (
        _from_mapping(name, value, compounds) if isinstance(value, Mapping) else _from_matrix(name, value, compounds)
    )
    pairs: Pairs = {}
    for i, j, entry in entries:
        label = f"{name} of {compounds[i].name!r} with {compounds[j].name!r}"
        amount = number(label, entry)
        if i == j:
            if amount != 0.0:
                raise InputError(f"{label} is {amount:g}, but that of a compound with itself must be 0.")
            continue
        earlier = pairs.setdefault((j, i) if symmetric and j < i else (i, j), amount)
        if not math.isclose(earlier, amount, rel_tol=1e-12, abs_tol=1e-15):
            cure = f"{name} is symmetric: give one value." if symmetric else "Give one value."
            raise InputError(f"{label} is given as both {earlier:.15g} and {amount:.15g}. {cure}")
    return pairs


def _from_mapping(name: str, value: Mapping[Any, Any], compounds: Sequence[Compound]) -> list[tuple[int, int, Any]]:
    entries = []
    for key, entry in value.items():
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(f"Each key of {name} must be two compounds, such as ('methane', 'water'), not {key!r}.")
        try:
            entries.append((index_of(compounds, key[0]), index_of(compounds, key[1]), entry))
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return entries


def _from_matrix(name: str, value: Any, compounds: Sequence[Compound]) -> list[tuple[int, int, Any]]:
    size = len(compounds)
    rows = [list(row) if is_sequence(row) else None for row in value] if is_sequence(value) else []
    if not rows or None in rows:
        raise InputError(f"{name} must be {{(first, second): value}} or a {size} by {size} matrix, not {value!r:.80}.")
    lengths = sorted({len(row or ()) for row in rows})
    if len(rows) != size or lengths != [size]:
        shape = f"{len(rows)} by {' or '.join(map(str, lengths))}"
        raise InputError(f"The {name} matrix has the shape {shape}, but {size} compounds need {size} by {size}.")
    return [(i, j, entry) for i, row in enumerate(rows) for j, entry in enumerate(row or ())]
