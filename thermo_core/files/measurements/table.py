"""A table's columns as SI values. Every fault is reported with its row and column."""

import functools
import math
import re
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from thermo_core.compounds import compound
from thermo_core.errors import InputError
from thermo_core.files import numbers
from thermo_core.files.content import printable
from thermo_core.files.measurements.data import KINDS, LIMITS, first_outside
from thermo_core.files.measurements.headers import BY_VOLUME, Column, Share, read_share, read_unit
from thermo_core.files.measurements.layout import Body
from thermo_core.files.names import Array, Named, is_known, mole_fraction, mole_fraction_slope, position
from thermo_core.units.quantities import Unit

AGREEMENT = {"T": (0.0, 0.06), "x1": (0.0, 0.002), "y1": (0.0, 0.002)}  # relative, absolute
DENSITY = re.compile("density|rho|\u03c1", re.I)
NATURAL_LOG = re.compile("(?<![a-z])ln", re.I)
OTHER_LOG = re.compile("(?<![a-z])(?:log|lg)(?:(?![a-z])|gamma)", re.I)
AT_INFINITY = re.compile(r"(?i)(?:inf(?:inity|inite)?|∞|at|dilution|[\W12])*")


class ForeignColumn(InputError):
    """A title that starts as a quantity's does, and goes on with something else, such as t/min."""


class Table:
    """`units` and `decimal` are the user's. With `gaps`, optional columns may have blanks."""

    def __init__(
        self, body: Body, compounds: Sequence[Named], units: Mapping[str, str], decimal: str | None, gaps: bool
    ) -> None:
        self.body, self.compounds, self.units, self.decimal, self.gaps = body, compounds, units, decimal, gaps
        self.name = body.header.grid.name
        self.uncertainty: dict[str, Array] = {}
        self.calculated: set[str] = set()
        self._subjects: dict[str, set[int | None]] = {}
        self._marks = {index: numbers.decimal_marks(cells) for index, cells in body.cells.items()}

    def columns(self, quantity: str, role: str = "measured") -> list[Column]:
        return [each for each in self.body.header.columns if (each.quantity, each.role) == (quantity, role)]

    def values(self, quantity: str, optional: bool = False) -> Array | None:
        """A quantity in SI units, or None if there is no such column. Several columns of one quantity must agree."""
        columns = self.columns(quantity)
        if not columns and quantity == "x1":
            columns = self.columns("w")
        if not columns and quantity == "y1" and (columns := self.columns(quantity, "calculated")):
            self.calculated.add(quantity)
        read, foreign = [], []
        for column in columns:
            try:
                read.append((column, self._convert(column, optional)))
            except ForeignColumn as error:
                foreign.append(InputError(str(error)))
        if not read:
            if foreign:
                raise foreign[0]
            return None
        (first, values), *others = read
        for column, other in others:
            differ = ~np.isclose(other, values, *AGREEMENT.get(quantity, (0.002, 0.0)), equal_nan=True)
            if differ.any():
                cure = f"Correct it, or choose one with columns={{{quantity!r}: TITLE}}"
                raise self.fault(column, int(differ.argmax()), f"disagrees with the column {first.title!r}. {cure}")
        if np.isnan(values).all():
            self.body.remarks.append(f"The column {first.title!r} is empty.")
            return None
        if spreads := self.columns(quantity, "uncertainty"):
            self.uncertainty[quantity] = self._uncertainty(spreads[0], first, values)
        return values

    def texts(self, quantity: str, optional: bool = False) -> tuple[Column, list[str]] | None:
        """A column of words. Of several, such as `solute` and `solute CAS`, the one with the shortest title."""
        column = min(self.columns(quantity), key=lambda each: len(each.rest), default=None)
        if column is None:
            return None
        texts = [printable(numbers.tidy(str(cell))) for cell in self.body.cells[column.index]]
        if not optional and "" in texts:
            raise self.fault(column, texts.index(""), "is blank. Fill it in, or remove the row")
        return column, texts

    def share(self, column: Column) -> Share:
        """What the title of a fraction and the user's unit for it say together."""
        title, unit = f"{column.rest} {column.unit}", self.units.get(column.quantity, "")
        own, stated = read_share(title), read_share(unit)
        if stated.subject not in ("", "1"):
            raise InputError(f"{unit!r} is not a unit of {column.quantity}. Give 'mol%', 'wt%' or 'fraction'.")
        if own.percent and unit and not stated.percent:
            raise self.title_fault(column, f"it is in percent, but the unit {unit!r} was given. Use one")
        if BY_VOLUME.search(title):
            raise self.title_fault(column, "fractions by volume are not read. Give moles or masses", ForeignColumn)
        by_mass, by_moles = column.quantity == "w" or own.by_mass or stated.by_mass, own.by_moles or stated.by_moles
        if by_mass and by_moles:
            raise self.title_fault(column, "its title and unit say both by mass and by moles. Keep one")
        return Share(own.subject, own.percent or stated.percent, by_mass, by_moles)

    def fraction(self, column: Column, optional: bool = False) -> Array:
        """The fractions of a column from 0 to 1, by mass or by moles as the file has them."""
        unit = Unit("%", 0.01) if self.share(column).percent else Unit("")
        values = np.round(self._numbers(column, unit, _percent), 15)
        cure = "" if unit.name else f". For percent, put % in the title or give units={{{column.quantity!r}: '%'}}"
        return self._checked(column, values, "fraction", optional, cure)

    def whose(self, column: Column, compounds: Sequence[Named], most: int, advice: str) -> int:
        """The position of the compound that a fraction's title gives by its number, its name or both.

        A title that gives neither is the first compound's. `most` is the highest number that a title may have.
        """
        number, name = self.share(column).number_and_name
        if number is not None and not 1 <= number <= most:
            raise self.title_fault(column, f"{number} is none of the compounds, which are numbered 1 to {most}")
        if not name:
            return 0 if number is None else number - 1
        found = position(compounds, name)
        if found is None:
            none = "neither compound" if most == 2 else "none of the compounds"
            raise self.title_fault(column, f"{name!r} is {none}. {advice}", ForeignColumn)
        if number is not None and found != number - 1:
            raise self.title_fault(column, f"it makes {name} compound {number}. Give the compounds in that order")
        return found

    def fault(self, column: Column, point: int, what: str) -> InputError:
        cell = self.body.cells[column.index][point]
        shown = "the cell" if cell == "" else f"{cell!r:.60}"
        return InputError(f"{self.name}, row {self.body.rows[point]}, {_place(column)}: {shown} {what}.")

    def missing(self, quantity: str, cure: str = "") -> InputError:
        header = self.body.header
        return InputError(
            f"{self.name}, row {header.row}: no column is {quantity} among {header.titles!r:.200}. "
            f"{cure}Retitle the column, or name it with columns={{{quantity!r}: TITLE}}."
        )

    def title_fault(self, column: Column, what: str, kind: type[InputError] = InputError) -> InputError:
        return kind(f"{self.name}, row {self.body.header.row}, {_place(column)}: {what.rstrip('.')}.")

    def _convert(self, column: Column, optional: bool) -> Array:
        if column.quantity in ("x1", "y1", "w"):
            return self._binary_fraction(column, optional)
        with np.errstate(all="ignore"):
            if column.quantity == "gamma":
                if not AT_INFINITY.fullmatch(column.rest):
                    raise self.title_fault(column, f"{column.rest!r} is not understood. Retitle it", ForeignColumn)
                if OTHER_LOG.search(column.title):
                    raise self.title_fault(column, "the logarithm's base is in doubt. Give gamma or ln gamma")
                values = self._numbers(column, Unit(""), _no_unit)
                values = np.exp(values) if NATURAL_LOG.search(column.title) else values
            else:
                values = self._numbers(column, self._unit(column), functools.partial(self._find_unit, column))
                values = 1.0 / values if DENSITY.search(column.title) else values
        return self._checked(column, values, column.quantity, optional, ". Check it and its unit")

    def _binary_fraction(self, column: Column, optional: bool) -> Array:
        share = self.share(column)
        advice = f"Title it {column.quantity}, or name that compound in compounds="
        whose = self.whose(column, self.compounds or self._titled_pair, 2, advice)
        self._subjects.setdefault(column.quantity, set()).add(whose if share.subject else None)
        if {None} in self._subjects.values() and {1} in self._subjects.values():
            raise self.title_fault(column, "one of x and y is the second compound's. Say whose the other is")
        values = self.fraction(column, optional)
        if share.by_mass:
            if not self.compounds:
                raise self.title_fault(column, "mass fractions need molar masses. Give compounds=")
            values = mole_fraction(values, self.compounds[whose], self.compounds[1 - whose])
        return np.round(1.0 - values, 15) if whose else values

    @functools.cached_property
    def _titled_pair(self) -> list[str]:
        """The two compounds that the titles name, for a user who named none. One that no title names is "".

        A name with a number takes that place. The others fill the free places, those of the liquid first.
        """
        columns = [each for each in self.body.header.columns if each.role != "uncertainty"]
        fractions = [each for quantity in ("x1", "w", "y1") for each in columns if each.quantity == quantity]
        titles = [read_share(f"{each.rest} {each.unit}").number_and_name for each in fractions]
        pair = ["", ""]
        for number, name in sorted(titles, key=lambda title: title[0] is None):
            if name and is_known(name) and position(pair, name) is None:
                free = [place for place in (0, 1) if not pair[place] and number in (None, place + 1)]
                if free:
                    pair[free[0]] = name
        return pair

    def _find_unit(self, column: Column, spelling: str) -> Unit:
        """The unit that `spelling` names for a column. That of a density converts to mol/m3."""
        kind, dense = KINDS[column.quantity], bool(DENSITY.search(column.title))
        by_mass = kind.startswith("molar") and re.search(r"(?i)(?<![a-z])(?:k?g|lb)(?![a-z])(?![- ]?mol)", spelling)
        if by_mass and len(self.compounds) != 1:
            raise InputError(f"{spelling!r} is by mass. Give values per mole, or name the pure compound")
        molar_mass = compound(self.compounds[0]).molar_mass if by_mass else None
        if not dense:
            return read_unit(spelling, kind, molar_mass)
        if molar_mass:
            return Unit(spelling, read_unit(spelling, "density").scale / molar_mass)
        as_mass = re.sub("(?i)(?:(k?g|lb)[- ]?)?mole?", lambda match: match[1] or "g", spelling)  # of 1 g/mol
        try:
            return Unit(spelling, 1e3 * read_unit(as_mass, "density").scale)
        except InputError:
            raise InputError(f"{spelling!r} is not a unit of density. Units include kg/m3, g/cm3, mol/L") from None

    def _unit(self, column: Column) -> Unit | None:
        found = []
        for spelling in filter(None, (column.rest, column.unit, self.units.get(column.quantity))):
            try:
                found.append(self._find_unit(column, spelling))
            except InputError as error:
                kind = ForeignColumn if spelling in (column.rest, column.unit) else InputError
                raise self.title_fault(column, str(error), kind) from None
        if any(
            not np.allclose((each.scale, each.offset), (found[0].scale, found[0].offset), 1e-6, 0) for each in found
        ):
            raise self.title_fault(column, f"it has two units, {' and '.join(each.name for each in found)}. Keep one")
        return found[0] if found else None

    def _uncertainty(self, column: Column, measured: Column, values: Array) -> Array:
        """The uncertainties in SI units. A column with no unit of its own has that of the measured column."""
        if column.quantity in ("x1", "y1"):
            share = self.share(measured)
            percent = share.percent or self.share(column).percent
            spread = self._numbers(column, Unit("", 0.01 if percent else 1.0), _percent)
            spread = spread * mole_fraction_slope(values, *self.compounds) if share.by_mass else spread
        elif "%" in (column.rest, column.unit):
            spread = self._numbers(column, Unit("%", 0.01), _percent) * abs(values)
        elif column.quantity == "gamma":
            spread = self._numbers(column, Unit(""), _no_unit) * (values if NATURAL_LOG.search(column.title) else 1.0)
        else:
            unit = self._unit(column if column.rest or column.unit else measured)
            spread = self._numbers(column, unit and Unit(unit.name, unit.scale), _no_unit)
            spread = spread * values**2 if DENSITY.search(column.title) else spread
        if (at := first_outside(spread, "uncertainty", gaps=True)) is not None:
            raise self.fault(column, at, "is no uncertainty. It must be 0 or more")
        return spread

    def _numbers(self, column: Column, unit: Unit | None, find_unit: Callable[[str], Unit]) -> Array:
        """The numbers of a column in SI units. A unit written in a cell goes before the column's."""
        cells = self.body.cells[column.index]
        marks = self._marks[column.index] or set().union(*self._marks.values())
        marks = marks or (set() if self.body.header.grid.delimiter == ";" else {"."})
        mark = self.decimal or (next(iter(marks)) if len(marks) == 1 else None)
        if unit and (plain := numbers.plain_column(cells, mark)) is not None:
            return plain * unit.scale + unit.offset
        values, cached = np.empty(len(cells)), functools.cache(find_unit)
        for point, cell in enumerate(cells):
            try:
                value, spelling = numbers.read_cell(cell, mark, stated=self.decimal is not None)
                own = cached(spelling) if spelling else unit
            except InputError:
                raise self.fault(column, point, "is not a number with a known unit. Correct it") from None
            except ValueError as error:
                raise self.fault(column, point, str(error)) from None
            if own is None and not math.isnan(value):
                example = {"T": "K", "P": "kPa", "distance": "km"}.get(
                    column.quantity, "m3/mol" if "volume" in column.quantity else "J/mol"
                )
                cure = f"Add it to the title, as in ({example}), or give units={{{column.quantity!r}: {example!r}}}"
                raise self.title_fault(column, f"it has no unit. {cure}")
            values[point] = value * own.scale + own.offset if own else value
        return values

    def _checked(self, column: Column, values: Array, limits: str, optional: bool, cure: str) -> Array:
        at = first_outside(values, limits, gaps=optional and (self.gaps or bool(np.isnan(values).all())))
        if at is None:
            return values
        if np.isnan(values[at]):
            choice = "allow points without it by gaps=True" if optional else "remove the row"
            raise self.fault(column, at, f"holds no value. Fill it in, or {choice}")
        raise self.fault(column, at, f"is out of range. It must be {LIMITS[limits][2]}{cure}")


def _place(column: Column) -> str:
    return f"column {column.index + 1} ({column.title!r})"


def _percent(spelling: str) -> Unit:
    if spelling != "%":
        raise InputError(spelling)
    return Unit("%", 0.01)


def _no_unit(spelling: str) -> Unit:
    raise InputError(spelling)
