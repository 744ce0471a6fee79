"""The published compounds and pairs, by CAS number. Nothing here compiles or loads numba."""

import functools
from collections.abc import Mapping

from thermo_core import Compound
from thermo_plugins.common import cas_of, read_cells

ESPER = "Esper et al. (2023)"
REHNER = "Rehner et al. (2023)"


@functools.cache
def _table(name: str, key_columns: int) -> tuple[list[str], dict[frozenset[str], list[str]]]:
    """The names of the parameters, and their texts by the CAS numbers that begin a row."""
    header, *rows = read_cells(f"pc_saft/{name}.csv")
    return header[key_columns:], {frozenset(row[:key_columns]): row[key_columns:] for row in rows}


def _texts(name: str, *compounds: Compound) -> dict[str, str] | None:
    columns, rows = _table(name, len(compounds))
    row = rows.get(frozenset(map(cas_of, compounds)))
    return None if row is None else dict(zip(columns, row, strict=True))


def compound_record(compound: Compound) -> Mapping[str, float] | None:
    """Esper's parameters in the units of the paper, or None if the table lacks the compound."""
    row = _texts("compounds", compound)
    return None if row is None else {name: float(text or 0.0) for name, text in row.items()}


def pair_record(first: Compound, second: Compound) -> Mapping[str, float] | None:
    """Rehner's `kij`, or `cross_epsilon_k` with `cross_kappa`; None if the table lacks the pair."""
    row = _texts("pairs", first, second)
    return None if row is None else {name: float(text) for name, text in row.items() if text}
