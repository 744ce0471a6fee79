"""An assay in the rows of a file: the boiling curve, and around it the gravity and the light ends."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from thermo_core.compounds import Compound, petroleum
from thermo_core.errors import InputError
from thermo_core.files.analysis import Analysis
from thermo_core.files.assays import assay_moles
from thermo_core.files.numbers import BLANKS, decimal_marks, read_cell
from thermo_core.files.reports import labels
from thermo_core.files.reports.sheets import Line, Sheet
from thermo_core.units.quantities import Unit, find_unit

KINDS = {"tbp": r"\btbp\b|true.?boiling", "d86": r"\bd[ -]?86\b", "other": r"\bd[ -]?(1160|2887|7169)\b|sim.?dis"}
SHARE = re.compile(r"%|percent|\bpct\b|\bvol|\bwt\b|\bmass\b|weight|fraction|distilled|recovered|yield")
BY_MASS = re.compile(r"\bwt\b|\bmass\b|weight|m/m|w/w")
DEGREES = re.compile(r"(?:°|º|˚|\bdeg(?:rees?)?\.? ?|[(\[,/] ?|^)([cfkr])(?:elsius|ahrenheit|elvin|ankine)?\b(?!\d)")
ENDS = {"ibp": 0.0, "initial boiling point": 0.0, "fbp": 1.0, "ep": 1.0, "end point": 1.0, "final boiling point": 1.0}
LIGHT_CUT = re.compile(r"(butanes?|c4) (and|&) lighter|\bc4-$|\bc4- |c4 minus|light ends")
GRAVITY = re.compile(r"\bapi\b|gravity|\bsg\b|density")
DENSITIES = {r"kg ?/ ?m": 1.0, r"g ?/ ?(cm|cc|ml)|kg ?/ ?l": 1e3}
GRAVITY_TEMPERATURES = (288.0, 289.2)
"""In K: the range that takes in both 15 degC and 60 degF."""


@dataclass
class _Found:
    """What the rows of a sheet have given so far."""

    curve: list[tuple[float, float]] = field(default_factory=list)
    gravities: list[float] = field(default_factory=list)
    light_ends: dict[str, float] = field(default_factory=dict)
    light_cut: dict[str, float] = field(default_factory=dict)
    skipped: list[str] = field(default_factory=list)


def find_assay(sheets: Sequence[Sheet], *, mass: bool) -> Analysis | None:
    """The assay of the first sheet that has a boiling curve, in masses if `mass` is true and else in moles."""
    found = [(sheet, header) for sheet in sheets if (header := _header(sheet.lines))]
    if not found:
        return None
    sheet, header = found[0]
    try:
        moles, notes = _Reader(sheet, *header).read()
    except InputError as error:
        raise InputError(f"{sheet.name}: {error}") from None
    if len(found) > 1:
        notes.append(f"{sheet.name} is read, and not the other sheets with a boiling curve.")
    amounts = {each: amount * (each.molar_mass if mass else 1.0) for each, amount in moles.items()}
    total = sum(amounts.values())
    return Analysis(
        {each if each.cas is None else each.name: amount / total for each, amount in amounts.items()},
        notes=notes,
        cuts={each for each in moles if each.cas is None},
        is_total_checked=True,
        is_assay=True,
    )


def _is_figure(cell: str) -> bool:
    """Whether the cell can be a share or a temperature of the curve."""
    text = cell.lower()
    return text in ENDS or bool(re.fullmatch(r"'?[-+]?[\d.,' ]*\d[.,]?(e[-+]?\d+)? ?(%|°? ?[cfk])?", text))


def _header(lines: Sequence[Line]) -> tuple[int, int, int] | None:
    """The position of the row of titles, and the columns of the share and the temperature, if figures follow.

    Rows that each have a name are those of an analysis, with the boiling points of its compounds or cuts.
    """
    for index, (_, cells) in enumerate(lines):
        titles = [cell.lower().replace("_", " ") for cell in cells]
        heats = [
            k for k, title in enumerate(titles) if DEGREES.search(title) or re.search("temp|tbp|d.?86|boil", title)
        ]
        shares = [k for k, title in enumerate(titles) if SHARE.search(title) and k not in heats]
        if not heats or not shares:
            continue
        columns = shares[0], heats[0]
        rows = [row for _, row in lines[index + 1 : index + 6] if len(row) > max(columns)]
        points = [row for row in rows if all(_is_figure(row[k]) for k in columns)]
        is_named = all(any(re.search("[A-Za-z]", cell) and not _is_figure(cell) for cell in row) for row in points)
        if len(points) >= 2 and not is_named:
            if len(heats) > 1 or len(shares) > 1:
                several = ", ".join(repr(cells[k]) for k in (heats if len(heats) > 1 else shares))
                raise InputError(f"The boiling curve has the columns {several}. Keep one share and one temperature.")
            return index, *columns
    return None


class _Reader:
    def __init__(self, sheet: Sheet, index: int, share: int, heat: int) -> None:
        self.lines, self.index, self.share, self.heat = sheet.lines, index, share, heat
        self.titles = [cell.lower().replace("_", " ") for cell in sheet.lines[index][1]]
        marks = decimal_marks([cell for _, cells in sheet.lines for cell in cells if _is_figure(cell)])
        self.mark = marks.pop() if len(marks) == 1 else "." if sheet.delimiter in ("", ",") else None
        self.by_mass = bool(BY_MASS.search(self.titles[share]))
        self.found = _Found()

    def read(self) -> tuple[dict[Compound, float], list[str]]:
        for index, (row, cells) in enumerate(self.lines):
            try:
                if index > self.index and self._is_point(cells):
                    self._add_point(cells[self.share], cells[self.heat])
                    beside = [cell for k, cell in enumerate(cells) if cell and k not in (self.share, self.heat)]
                    self._add_other(beside, is_below=False)
                elif index != self.index and cells != self.lines[self.index][1]:
                    self._add_other([cell for cell in cells if cell], is_below=index > self.index)
            except InputError as error:
                raise InputError(f"row {row}: {error}") from None
        found = self.found
        if not found.gravities:
            raise InputError("an assay needs a row with the oil's API gravity, specific gravity or density.")
        if max(found.gravities) - min(found.gravities) > 0.003:
            raise InputError(f"the gravities {' and '.join(f'{each:.4f}' for each in found.gravities)} disagree.")
        if found.light_cut and (found.light_ends or len(found.light_cut) < 2):
            if not found.light_ends:
                raise InputError("give both the share and the density of the butanes and lighter, or each compound.")
            found.light_cut.clear()
        light = (found.light_cut["share"], found.light_cut["gravity"]) if found.light_cut else found.light_ends or None
        moles, notes = assay_moles(found.curve, found.gravities[0], self._kind(), light, by_mass=self.by_mass)
        if found.skipped:
            notes.append(f"These rows are not part of the assay: {', '.join(found.skipped[:6])}.")
        return moles, notes

    def _kind(self) -> str:
        """As the titles say, or else the rest of the sheet."""
        for text in (" ".join(self.titles), " ".join(cell.lower() for _, cells in self.lines for cell in cells)):
            kinds = [kind for kind, form in KINDS.items() if re.search(form, text)]
            if kinds in (["tbp"], ["d86"]):
                return kinds[0]
            if kinds:
                break
        raise InputError("say in the title of the temperatures whether the curve is TBP or D86. No other is read.")

    def _is_point(self, cells: list[str]) -> bool:
        return len(cells) > max(self.share, self.heat) and _is_figure(cells[self.share]) and bool(cells[self.heat])

    def _number(self, cell: str) -> tuple[float, str]:
        try:
            return read_cell(cell, self.mark, stated=False)
        except ValueError as error:
            raise InputError(f"{cell!r} {str(error).partition('. ')[0]}.") from None

    def _share(self, cell: str, label: str = "") -> float:
        value, unit = self._number(cell)
        stated = next((each for each in (unit, label, self.titles[self.share]) if re.search("%|perc|frac", each)), "")
        is_fraction = "frac" in stated and "%" not in stated
        return value if is_fraction else value / 100.0

    def _degrees(self, beside: str) -> Unit:
        below = self.lines[self.index + 1][1][self.heat : self.heat + 1]
        for text in (beside.lower(), self.titles[self.heat], *(each.lower() for each in below)):
            if found := DEGREES.search(text) or re.search(r" ([cfk])$", text):
                return find_unit(found[1], "temperature")
        raise InputError("the temperatures need a unit in their title, such as TBP (degC).")

    def _add_point(self, share: str, heat: str) -> None:
        if heat.lower() in BLANKS:
            self.found.skipped.append(share)
            return
        value, beside = self._number(heat)
        unit = self._degrees(beside)
        distilled = ENDS[share.lower()] if share.lower() in ENDS else self._share(share)
        self.found.curve.append((distilled, value * unit.scale + unit.offset))

    def _add_other(self, cells: list[str], *, is_below: bool) -> None:
        """A label and its value, in cells of their own or on either side of a colon."""
        if len(cells) == 1:
            cells = [part.strip() for part in re.split("[:=]", cells[0], maxsplit=1)]
        values = [cell for cell in cells if re.match(r"'?[-+<]?[.,]?\d[\d.,]*(e[-+]?\d+)?( |%|°|$)", cell.lower())]
        words = [cell for cell in cells if cell not in values]
        text = " ".join([*words, *(re.sub(r"^\S*\d", "", each) for each in values)]).lower().replace("_", " ")
        if not values:
            return
        if not words or re.fullmatch(r"\d\S{0,5}", words[0]):
            if is_below:
                raise InputError("a point of the curve needs both a share and a temperature.")
            return
        name = re.sub(r"(?i)[ ,]*[(\[]?((liquid )?vol|lv|wt|mass)?\.? ?%[)\]]?$", "", words[0]).strip(": ")
        is_gravity, is_light_cut = GRAVITY.search(text), LIGHT_CUT.search(text)
        is_light_end = not is_gravity and not is_light_cut and labels.is_familiar(name) and labels.find(name)
        if not (is_gravity or is_light_cut or is_light_end) or re.search("pp[mb]|mg ?/", text):
            self.found.skipped.append(words[0])
        elif len(values) > 1:
            raise InputError(f"{words[0]} has {len(values)} values. Keep one.")
        elif is_gravity and is_light_cut:
            self.found.light_cut["gravity"] = self._gravity(text, values[0])
        elif is_gravity:
            self.found.gravities.append(self._gravity(text, values[0]))
        elif "mol" in text or (BY_MASS.search(text) and not self.by_mass) or ("vol" in text and self.by_mass):
            raise InputError(f"give {name} by {'mass' if self.by_mass else 'volume'}, as the curve is.")
        elif is_light_cut:
            self.found.light_cut["share"] = self._share(values[0], text)
        elif name in self.found.light_ends:
            raise InputError(f"{name} is given twice.")
        else:
            self.found.light_ends[name] = self._share(values[0], text)

    def _gravity(self, text: str, cell: str) -> float:
        value = self._number(cell)[0]
        at = re.search(r"(\d+(?:[.,]\d+)?) ?(?:°|deg)? ?([cf])\b", text)
        if at:
            unit = find_unit(at[2], "temperature")
            T = float(at[1].replace(",", ".")) * unit.scale + unit.offset
            if not GRAVITY_TEMPERATURES[0] <= T <= GRAVITY_TEMPERATURES[1]:
                raise InputError(f"the gravity is at {at[0].upper()}. Give it at 60 degF or 15 degC.")
        if "api" in text:
            return petroleum.gravity_of_api(max(value, -100.0))
        if "density" not in text or "relative" in text:
            return value
        for form, scale in DENSITIES.items():
            if re.search(form, text):
                return value * scale / petroleum.WATER_DENSITY
        raise InputError("the density needs its unit, kg/m3 or g/cm3.")
