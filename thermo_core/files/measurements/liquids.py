"""Mutual solubilities and tie lines, from a table and from ThermoML."""

import dataclasses
import math
import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from thermo_core.compounds import compound
from thermo_core.errors import InputError
from thermo_core.files.measurements import archive
from thermo_core.files.measurements.archive import Fields
from thermo_core.files.measurements.data import LIQUID_COLUMNS, SUM_TOLERANCE
from thermo_core.files.measurements.headers import WHOLE_WORD, Column, read_title
from thermo_core.files.measurements.substances import Substance
from thermo_core.files.measurements.table import Table
from thermo_core.files.measurements.thermoml import COMPOSITIONS, Document, Point, join
from thermo_core.files.names import Array, Named, name_of
from thermo_core.files.numbers import tidy

QUANTITIES = ("T", "P", "x1", "w")
CLOUD_POINT = "cloud point"
LIQUID_MARK = re.compile(
    "|".join(
        (
            "['\"\u2032\u2019]+",
            r"(?:(?<=[(\[,])|(?<=\bin )|(?<=\bin the ))[^()\[\]]+?[- ]rich|[^\s(\[]+[- ]rich",
            WHOLE_WORD.format(r"(?:liquid|phase|layer|l) ?(?:[12]|ii?|[ab])(?!\d)"),
            WHOLE_WORD.format("(?-i:II?)|alpha|beta|\u03b1|\u03b2"),
            WHOLE_WORD.format(
                "upper|lower|top|bottom|org(?:anic)?|aq(?:ueous)?|extract|raffinate|light|heavy|first|second"
            ),
        )
    ),
    re.I,
)
FORM = "Title each column with its compound and its liquid, as x1 (I) and x1 (II), or w ethanol (organic)"


def read_liquid_title(index: int, title: str, quantities: Collection[str]) -> Column | None:
    """As `read_title`, where a fraction's title may also say which liquid it is of."""
    rest = re.sub(WHOLE_WORD.format("layer"), " ", LIQUID_MARK.sub(" ", _spaced(title)), flags=re.I)
    column = read_title(index, rest, quantities)
    if column is None or column.quantity not in ("x1", "w"):
        return read_title(index, title, quantities)
    return dataclasses.replace(column, title=title)


def _spaced(title: str) -> str:
    return tidy(re.sub("[_^{}]", " ", title))


def _mark(column: Column) -> str:
    found = LIQUID_MARK.search(_spaced(column.title))
    return re.sub("[\u2032\u2019]", "'", found[0]).replace('"', "''").strip().casefold() if found else ""


def from_table(table: Table) -> Fields:
    """The compositions of `LLEData`. The liquid that is named first is the first."""
    columns = sorted([*table.columns("x1"), *table.columns("w")], key=lambda each: each.index)
    if not columns:
        raise InputError(f"{table.name}, row {table.body.header.row}: no column is a composition. {FORM}.")
    whose = [table.whose(each, table.compounds, len(table.compounds) or 3, FORM) for each in columns]
    marks = [_mark(each) for each in columns]
    if not any(marks):
        marks = [str(whose[:k].count(own)) for k, own in enumerate(whose)]
        if "1" in marks:
            table.body.remarks.append("Of two columns of one compound, the left one is taken as the first liquid's.")
    liquids = list(dict.fromkeys(marks))
    if len(liquids) > 2 or "" in liquids:
        raise table.title_fault(
            columns[marks.index("" if "" in liquids else liquids[2])], f"its liquid is in doubt. {FORM}"
        )
    size = len(table.compounds) or max(2, max(whose) + 1)
    fields: Fields = {}
    for liquid, names in zip(liquids, LIQUID_COLUMNS, strict=False):
        own = [(index, each) for index, each, mark in zip(whose, columns, marks, strict=True) if mark == liquid]
        fields |= dict(zip(names, _of_liquid(table, own, size)[:, :-1].T, strict=False))
    return fields


def _of_liquid(table: Table, columns: Sequence[tuple[int, Column]], size: int) -> Array:
    """The mole fractions of all compounds, from the columns of all but one or of all."""
    first, last = columns[0][1], columns[-1][1]
    by_mass = {table.share(each).by_mass for _, each in columns}
    given = dict(columns)
    if len(by_mass) > 1 or len(given) < len(columns):
        raise table.title_fault(
            last, "its liquid has a compound twice, or is partly by mass and partly by moles. Keep one"
        )
    if len(given) < size - 1:
        raise table.title_fault(first, "a liquid of three compounds needs the fractions of two")
    shares = np.zeros((len(table.body.rows), size))
    for index, column in columns:
        shares[:, index] = table.fraction(column, optional=True)
    rest = 1.0 - shares.sum(axis=1)
    if (wrong := (abs(rest) if len(given) == size else -rest) > SUM_TOLERANCE).any():
        raise table.fault(last, int(wrong.argmax()), f"does not add up to 1 with the rest of its liquid. {FORM}")
    for index in set(range(size)) - given.keys():
        shares[:, index] = np.maximum(rest, 0.0)
    if True in by_mass:
        if not table.compounds:
            raise table.title_fault(first, "mass fractions need molar masses. Give compounds=")
        shares /= [compound(each).molar_mass for each in table.compounds]
    return np.asarray(np.round(shares / shares.sum(axis=1, keepdims=True), 15))


def from_archive(document: Document, compounds: Sequence[Named]) -> Fields:
    """The fields of an `LLEData`. A point of three compounds needs both liquids, and one of two needs either."""
    wanted = {CLOUD_POINT, *COMPOSITIONS}
    blocks = [each for each in document.blocks if len(each.phases & archive.LIQUIDS) == 2 and each.properties & wanted]
    size = len(compounds) or (3 if any(len(each.components) == 3 for each in blocks) else 2)
    what = f"liquid-liquid equilibria of {'two' if size == 2 else 'three'} compounds"
    blocks, substances = archive.system(document, blocks, compounds, size, what)
    liquids = sorted({phase for block in blocks for phase in block.phases & archive.LIQUIDS}, key=lambda name: name[-1])
    if len(liquids) > 2:
        raise InputError(f"{document.name} names three liquids for {' + '.join(name_of(s.named) for s in substances)}.")
    points = join([[_at_cloud_point(point) for point in block.points()] for block in blocks])
    for point in points:
        for liquid, names in zip(liquids, LIQUID_COLUMNS, strict=True):
            point.values |= dict(
                zip(map(archive.key_of, names), _mole_fractions(point, liquid, substances), strict=False)
            )
    columns = [name for names in LIQUID_COLUMNS for name in names[: size - 1]]
    if size == 3:
        fields = archive.fields_of(document, points, ("T", *columns), ("P",))
    else:
        stated = [point for point in points if any(archive.key_of(name) in point.values for name in columns)]
        fields = archive.fields_of(document, stated, ("T",), ("P", *columns))
    return fields | {"compounds": [each.named for each in substances]}


def _at_cloud_point(point: Point) -> Point:
    archive.rename(point, archive.key_of(CLOUD_POINT), "T")
    return point


def _mole_fractions(point: Point, liquid: str, substances: Sequence[Substance]) -> list[float]:
    """Of all compounds but the last; none if the point does not settle this liquid."""
    for scale in COMPOSITIONS:
        given = {each: point.values[key] for each in substances if (key := (scale, liquid, each.key)) in point.values}
        if len(substances) == 2 and given:
            own, value = next(iter(given.items()))
            first, second = substances
            x, _ = archive.to_mole_fraction(scale, value, own, second if own is first else first)
            return [x if own is first else 1.0 - x]
        if scale.endswith("fraction") and len(given) >= len(substances) - 1:
            return _from_fractions(given, substances, by_mass=scale == "mass fraction")
    return []


def _from_fractions(given: Mapping[Substance, float], substances: Sequence[Substance], *, by_mass: bool) -> list[float]:
    rest = 1.0 - math.fsum(given.values())
    if rest < -SUM_TOLERANCE:
        return []
    moles = [given.get(each, max(rest, 0.0)) / (each.molar_mass if by_mass else 1.0) for each in substances]
    return [each / math.fsum(moles) for each in moles[:-1]]
