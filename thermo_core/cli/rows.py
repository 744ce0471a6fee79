"""Choosing the rows of a table that is too long for the screen."""

import itertools
from collections.abc import Iterable, Sequence
from typing import TypeVar

from thermo_core.display.output import Cell, Doubtful, Table

Item = TypeVar("Item")
Row = Sequence[Cell]


def thinned(table: Table, most: int, extremes: Sequence[int] = (), marks: Sequence[int] = ()) -> Table:
    """At most `most` rows of a table of curves, which empty rows separate.

    The landmarks come first: the ends of each curve, then its least and greatest value in each of the columns
    `extremes`, then the rows where a text, a blank or a number in one of the columns `marks` changes. The other rows
    are taken in even steps.
    """
    points = [k for k, row in enumerate(table.rows) if row]
    if len(points) <= most:
        return table
    kept: set[int] = set()
    for landmarks in _landmarks(table.rows, extremes, marks):
        kept.update(evenly(sorted(landmarks - kept), most - len(kept)))
    for step in range(max(len(points) // most, 1), len(points)):
        if len(with_steps := kept.union(points[::step])) <= most:
            kept = with_steps
            break
    curves = [[table.rows[k] for k in curve if k in kept] for curve in _curves(table.rows)]
    return Table(table.header, with_rules(curves))


def _curves(rows: Sequence[Row]) -> list[list[int]]:
    """The numbers of the rows, curve by curve."""
    return [list(run) for is_curve, run in itertools.groupby(range(len(rows)), lambda k: bool(rows[k])) if is_curve]


def _landmarks(rows: Sequence[Row], extremes: Sequence[int], marks: Sequence[int]) -> list[set[int]]:
    """The numbers of the rows that must not be missed, in sets from the most to the least important."""

    def nature(k: int) -> list[Cell]:
        return [cell if column in marks or not _is_number(cell) else 0.0 for column, cell in enumerate(rows[k])]

    ends, lone_points, peaks, changes = set(), set(), set(), set()
    for curve in _curves(rows):
        ends |= {curve[0], curve[-1]}
        for column in extremes:
            if values := [(rows[k][column], k) for k in curve if _is_number(rows[k][column])]:
                peaks |= {min(values)[1], max(values)[1]}
        runs = [list(run) for _, run in itertools.groupby(curve, nature)]
        lone_points |= {run[0] for run in runs if len(run) == 1}
        for before, after in itertools.pairwise(runs):
            if len(before) > 1 and len(after) > 1:  # otherwise a lone point, such as a critical one, marks the change
                changes |= {before[-1], after[0]}
    return [ends, peaks, lone_points, changes]


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, int | float)


def evenly(items: Sequence[Item], most: int) -> list[Item]:
    """At most `most` of the items, evenly spread from the first to the last."""
    if len(items) <= most:
        return list(items)
    return [items[round(k * (len(items) - 1) / max(most - 1, 1))] for k in range(most)]


def largest(sizes: Sequence[float], most: int) -> list[int]:
    """The places of the `most` largest sizes, in their own order. Of equal ones, the earlier are taken."""
    return sorted(sorted(range(len(sizes)), key=lambda k: -sizes[k])[:most])


def main_compounds(rows: Sequence[Row], most: int) -> list[Row]:
    """Of rows that hold a compound's name and its fraction in each phase, those that are largest in some phase.

    A last row has the sum of the others. It is marked as doubtful where they are.
    """
    if len(rows) <= most + 1:
        return list(rows)
    kept = largest([max(cell for cell in row if isinstance(cell, float)) for row in rows], most)
    others = [row for k, row in enumerate(rows) if k not in kept]
    sums = [type(cells[0])(sum(cells)) if _is_number(cells[0]) else cells[0] for cells in zip(*others, strict=True)]
    return [*(rows[k] for k in kept), [f"{len(others)} others", *sums[1:]]]


def between_rules(rows: Iterable[Row]) -> list[list[Row]]:
    """The groups of rows that empty rows separate."""
    return [list(group) for is_group, group in itertools.groupby(rows, bool) if is_group]


def with_rules(groups: Iterable[Sequence[Row]]) -> list[Row]:
    """The rows of the groups, with the empty row that draws a line between one group and the next."""
    return [row for group in groups if group for row in (*group, ())][:-1]


def counted(shown: Table, whole: Table, what: str = "points") -> list[str | Table]:
    """The table `shown`, and under it how many of the rows of `whole` it has, unless it has all."""
    count, total = (sum(map(bool, table.rows)) for table in (shown, whole))
    return [shown, f"These are {count:,} of {total:,} {what}."] if count < total else [shown]


def listed(names: Sequence[str], most: int) -> str:
    """The first `most` names, and the number of the others."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def first_of(texts: Sequence[str], most: int, what: str) -> list[str]:
    """The first `most` texts, and one that counts the others."""
    if len(texts) <= most + 1:
        return list(texts)
    return [*texts[:most], f"There are {len(texts) - most:,} more {what}."]


def without_blank_columns(table: Table) -> Table:
    kept = [k for k in range(len(table.header)) if any(row and row[k] is not None for row in table.rows)]
    return Table([table.header[k] for k in kept], [[row[k] for k in kept] if row else row for row in table.rows])


def rounded(table: Table, figures: int) -> Table:
    """The table with numbers to so many figures. No digit before the decimal point is given up."""

    def shorter(cell: Cell) -> Cell:
        if not isinstance(cell, float):
            return cell
        value = round(cell, 0) if abs(cell) >= 10.0**figures else float(f"{cell:.{figures}g}")
        return Doubtful(value) if isinstance(cell, Doubtful) else value

    return Table(table.header, [[shorter(cell) for cell in row] for row in table.rows])
