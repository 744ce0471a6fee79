"""A line's distances, temperatures and pressures, as a pipeline simulator exports them."""

import contextlib
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from thermo_core.errors import InputError
from thermo_core.files.content import FilePath
from thermo_core.files.measurements.data import KINDS
from thermo_core.files.measurements.headers import LONGEST_TITLE, Column, bare, read_unit
from thermo_core.files.measurements.readers import Options, open_source
from thermo_core.files.measurements.table import Table
from thermo_core.files.names import Array
from thermo_core.files.numbers import tidy
from thermo_core.files.profile_plots import is_profile_plot, read_branch
from thermo_core.support.notebook import data_frame, html_columns
from thermo_core.units.quantities import Unit, Units

OF_THE_FLUID = (
    r"(?:(?:fluid|flowing|flow|mixture|bulk|stream|line|pipe(?:line)?|flowline|node|local|static|total|actual"
    r"|operating) ?)*"
)
NAMES = {
    "T": rf"{OF_THE_FLUID}(?:temp(?:eratur[ea]?|érature)?\.?|tm?)",
    "P": rf"{OF_THE_FLUID}(?P<basis>abs(?:olute)? |gau?ge )?(?:press(?:ure|ão|ao|ion)?\.?|presi[oó]n|druck|pt?)",
    "distance": rf"{OF_THE_FLUID}(?:cum(?:ulative)?\.? |horizontal |axial |measured )?"
    r"(?:dist(?:ance|[aâ]ncia|anz)?\.?|length|länge|position|chainage|station|kp|md|(?<=measured )depth|x|l)"
    r"(?: (?:along|from)(?: the)? (?:pipe(?:line)?|(?:flow)?line|inlet|start|wellhead))?",
}
TITLES = {name: re.compile(rf"(?:{form})(?![^\W\d])(?P<rest>.*)", re.IGNORECASE) for name, form in NAMES.items()}
BRACKET = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
OF_SOMETHING_ELSE = re.compile(
    r"(?i)\b(?:ambient|wall|soil|sea(?:water)?|surface|outer|hydrate|wax|dew|bubble|design|drop|gradient|loss)\b"
)
COLDEST, HOTTEST = 120.0, 700.0
"""No line is outside these, in K. Such a value has the wrong unit, or stands for a missing one."""
NEIGHBORS, FEWEST_FOR_SPIKES = 3, 20
"""A point is compared with so many on each side, on a line of at least so many points."""
SPIKE_T, SPIKE_LN_P = 20.0, 0.7
"""A point is a spike if it is so far from the median around it: in K, or by about a factor of two in pressure."""


@dataclass(frozen=True, eq=False, repr=False)
class LineProfile:
    """Made by `read_profile`: the points of a line as read-only arrays, in the order of rising distance."""

    distance: Array | None
    """The distance of each point in m, or None if the file has no such column."""
    T: Array
    """The temperature at each point, in K."""
    P: Array
    """The absolute pressure at each point, in Pa."""
    notes: tuple[str, ...]
    """What the reader assumed or left out."""
    _units: Mapping[str, Unit] = field(repr=False)
    """Those of the file, by the kind of quantity."""

    def __post_init__(self) -> None:
        for values in (self.distance, self.T, self.P):
            if values is not None:
                values.flags.writeable = False

    def __reduce__(self) -> tuple[Any, ...]:
        return LineProfile, (self.distance, self.T, self.P, self.notes, self._units)

    def _columns(self) -> dict[str, Array]:
        return {name: values for name in ("distance", "T", "P") if (values := getattr(self, name)) is not None}

    def to_frame(self) -> Any:
        """A pandas frame of `distance`, `T` and `P` in m, K and Pa, with the notes in `attrs["doubts"]`."""
        return data_frame(self._columns(), doubts=self.notes)

    def _repr_html_(self) -> str:
        """In the units of the file, so that the two can be compared."""
        units, columns = Units(None, self._units), {}
        for name, values in self._columns().items():
            unit = units[KINDS[name]]
            columns[f"{name} ({unit.name})"] = unit.from_si(values)
        return html_columns(f"Profile of {self.T.size:,} points", columns, notes=self.notes)

    def __repr__(self) -> str:
        columns = {"m": self.distance, "K": self.T, "Pa": self.P}
        spans = [f"{each[0]:.6g} to {each[-1]:.6g} {unit}" for unit, each in columns.items() if each is not None]
        return "\n".join([f"Profile of {self.T.size} points: {', '.join(spans)}", *(f"Note: {n}" for n in self.notes)])


def read_profile(
    path: FilePath,
    *,
    units: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> LineProfile:
    """The distances, temperatures and pressures of a line, from the columns of a file. Other columns are ignored.

    Args:
        path: A CSV, TSV, text or xlsx file, or a profile plot of OLGA. `"case.ppl#riser#3600"` chooses its branch and
            its time.
        units: The units that the file does not state, by "distance", "T" or "P", such as `{"P": "barg"}`.
        columns: The titles that the reader does not know, by the same keys, such as `{"T": "Bore temp (C)"}`.
        decimal: The decimal mark, "." or ",". By default it is told from the numbers.
        encoding: The encoding of a text file. By default it is told from the content.
        sheet: The name of the sheet to read in a workbook.

    Raises:
        InputError: If a unit or a value is missing, or a distance is out of order. It names the row and column.
    """
    options = Options(units=units, columns=columns, decimal=decimal, encoding=encoding, sheet=sheet)
    if is_profile_plot(path):
        if any(options.values()):
            raise InputError("A profile plot states its own columns and units. Give it with no option of a table.")
        return _of_profile_plot(path)
    table = _open_table(path, options)
    distance, T, P = (table.values(name) for name in ("distance", "T", "P"))
    if T is None or P is None:
        raise table.missing("T" if T is None else "P")
    if (outside := (T < COLDEST) | (T > HOTTEST)).any():
        at = int(outside.argmax())
        raise table.fault(table.columns("T")[0], at, f"is {T[at]:.5g} K, which no line has. Check it and its unit")
    spelt = {name: _spelling(table, name) for name in NAMES if table.columns(name)}
    notes = [*table.body.remarks, *_spikes(T, P, lambda at: f"row {table.body.rows[at]}")]
    if re.fullmatch(r"(?i)bar|psi", spelt["P"]):
        notes.append(f"The pressures in {spelt['P']} are taken as absolute. If they are gauge, write {spelt['P']}g.")
    if distance is None:
        notes.append("No column is the distance, so the points go by their numbers.")
    elif _is_reversed(table, distance):
        notes.append("The distance falls from row to row, so the rows are taken from the last to the first.")
        distance, T, P = (each[::-1].copy() for each in (distance, T, P))
    shown = {KINDS[name]: read_unit(text, KINDS[name]) for name, text in spelt.items() if text}
    return LineProfile(distance, T, P, tuple(f"{table.name}: {note}" for note in notes), shown)


def _of_profile_plot(path: FilePath) -> LineProfile:
    """Its units are the simulator's, such as Pa, and no choice of the user's. So results are not shown in them."""
    name, (distance, T, P, notes) = read_branch(path)
    if (impossible := (T < COLDEST) | (T > HOTTEST) | (P <= 0.0)).any():
        at = int(impossible.argmax())
        raise InputError(f"{name}, section {at + 1}: no line is at {T[at]:.5g} K and {P[at]:.5g} Pa.")
    notes += _spikes(T, P, lambda at: f"section {at + 1}")
    return LineProfile(distance, T, P, tuple(f"{name}: {note}" for note in notes), {})


def _open_table(path: FilePath, options: Options) -> Table:
    try:
        table = open_source(path, (), tuple(NAMES), options, _column)
    except InputError as error:
        if "has no header" in str(error):
            error.args = (f"{error} Or name yours, with columns={{'T': TITLE}} and the like.",)
        raise
    if not isinstance(table, Table):
        raise InputError(f"{table.name} is XML. Give a table of distance, temperature and pressure, as CSV or xlsx.")
    header = table.body.header
    columns = [each if each.quantity in table.units else _with_last_word(each) for each in header.columns]
    table.body = replace(table.body, header=replace(header, columns=columns))
    return table


def _with_last_word(column: Column) -> Column:
    """The column with the unit that ends its title, as in `DHAT_degC`. A lone capital may only be a sensor's label."""
    word = re.split(r"[_ ]", column.title.strip())[-1]
    if column.rest or column.unit or re.fullmatch("[A-Z]", word) or not _is_unit(word, column.quantity):
        return column
    return replace(column, rest=word)


def _spikes(T: Array, P: Array, place: Callable[[int], str]) -> list[str]:
    """Notes on points that lie far from those on both sides of them, as a gauge's faulty readings do."""
    if T.size < FEWEST_FOR_SPIKES:
        return []
    notes = []
    for name, values, limit in (("temperature", T, SPIKE_T), ("pressure", np.log(P), SPIKE_LN_P)):
        around = sliding_window_view(np.pad(values, NEIGHBORS, mode="edge"), 2 * NEIGHBORS + 1)
        spikes = np.flatnonzero(np.abs(values - np.median(around, axis=1)) > limit).tolist()
        if spikes:
            where = ", ".join(map(place, spikes[:5])) + (f" and {len(spikes) - 5} more" if len(spikes) > 5 else "")
            notes.append(
                f"The {name} jumps away and back at {where}. Such a point may set the worst case and the dose, so "
                "remove it if it is a faulty reading."
            )
    return notes


def _column(index: int, title: str, quantities: Collection[str]) -> Column | None:
    """The column of a title such as `Total distance (ft)`, `P_barg` or `TM [C] (RISER) "Fluid temperature"`."""
    if len(title) > LONGEST_TITLE or OF_SOMETHING_ELSE.search(text := tidy(title.replace("_", " "))):
        return None
    text = re.sub(r"""(?<=[\s\])])(["']).*\1""", "", text.lstrip("#'\" "))
    brackets = [square or round_ for square, round_ in BRACKET.findall(text)]
    outside = " ".join(BRACKET.sub(" ", text).split())
    for quantity in quantities:
        if not (match := TITLES[quantity].fullmatch(outside)):
            continue
        rest, basis = bare(match["rest"]), (match.groupdict().get("basis") or "").strip()
        if re.fullmatch(r"(?i)gau?ge|abs(olute)?\.?", rest):
            rest, basis = "", rest
        if rest and not _is_unit(rest, quantity):
            return None
        basis = next((each for each in brackets if re.fullmatch(r"(?i)g|gau?ge", each)), basis)
        unit = rest or next((each for each in brackets if _is_unit(each, quantity)), "".join(brackets[:1]))
        if basis[:1] in ("g", "G") and not (_is_unit(unit, "P") and read_unit(unit, "pressure").offset):
            unit = f"{unit} gauge"
        return Column(index, title, quantity, unit)
    return None


def _is_unit(spelling: str, quantity: str) -> bool:
    with contextlib.suppress(InputError):
        return bool(spelling and read_unit(spelling, KINDS[quantity]))
    return False


def _spelling(table: Table, quantity: str) -> str:
    """The unit of a quantity's column as it is written, or nothing if each cell has its own."""
    said = [text for column in table.columns(quantity) for text in (column.rest, column.unit)]
    return next((bare(text) for text in (*said, table.units.get(quantity, "")) if _is_unit(text, quantity)), "")


def _is_reversed(table: Table, distance: Array) -> bool:
    """Two points may share a distance, as on the two sides of a choke. A change of direction is refused."""
    steps = np.sign(np.diff(distance))
    if steps.size > 1 and not steps.any():
        cure = "Give the distance from the line's start, and not the length of each section"
        raise table.fault(table.columns("distance")[0], 1, f"is the same in every row. {cure}")
    direction = -1.0 if (steps < 0.0).sum() > (steps > 0.0).sum() else 1.0
    if (against := steps == -direction).any():
        cure = "Give one line at one time, with the distance from its start"
        raise table.fault(table.columns("distance")[0], int(against.argmax()) + 1, f"is out of order. {cure}")
    return direction < 0.0
