"""From a report's file to an analysis: choosing the sheet and the column, and checking the total."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from thermo_core.compounds import Compound
from thermo_core.compounds.composition import refuse_too_many
from thermo_core.errors import InputError
from thermo_core.files.analysis import Analysis
from thermo_core.files.content import FilePath
from thermo_core.files.names import Named, name_of
from thermo_core.files.reports import amounts, bases, cuts, labels, layout
from thermo_core.files.reports.amounts import NO_UNIT, Basis, Unit
from thermo_core.files.reports.curves import find_assay
from thermo_core.files.reports.layout import Column, Table
from thermo_core.files.reports.rows import Reader, Row, Rows
from thermo_core.files.reports.sheets import Sheet, read_chosen_sheets

TOTAL_TOLERANCE = 5e-4
"""The share by which a total may differ from the sum of its rows, beyond what their rounding explains."""
SAME_SAMPLE = 0.005
"""Two columns on one basis are of one sample if no fraction differs by more."""
MOST_UNIDENTIFIED = 0.01
MUCH_OF_A_PLUS = 0.02
"""Above this share, a plus fraction is that of a condensate or an oil, and heavier than a gas's."""
MAY_BE_HEAVIER = "That of a condensate or an oil can be twice as heavy, so the results may be far off."
MOST_NAMED = 6


def read_report(path: FilePath, *, mass: bool, converts_masses: bool) -> Analysis:
    """The analysis of a file, in masses if `mass` is true and else in moles.

    A path that ends in `#NAME` chooses the sheet or the column of that name. Unless it `converts_masses`, a file
    that has only masses is refused where moles are asked for.
    """
    name, sheets, choices = read_chosen_sheets(path)
    if not choices and (assay := find_assay(sheets, mass=mass)):
        return assay
    table, columns, notes = _choose_table(name, sheets, choices)
    column, others = _choose_column(table, columns, mass)
    rows = Reader(table, column, others).read()
    refuse_too_many(table.name, len(rows.compounds))
    if all(row.unit.basis is Basis.UNSTATED for row in rows.compounds if row.value and not row.unit.is_trace):
        notes += _use_stated_basis(table, rows.compounds)
    notes += bases.fill_balance(table.name, rows.compounds)
    main = bases.main_unit(table.name, rows.compounds)
    if mass and main.basis not in (Basis.MASS, Basis.UNSTATED):
        raise InputError(f"The amounts of {table.name} are {_worded(main)}. Leave out mass=True.")
    if main.basis is Basis.MASS and not (mass or converts_masses):
        raise InputError(f"The amounts of {table.name} are {_worded(main)}. Add mass=True.")

    analysis = Analysis()
    _drop_subtotals(rows, main)
    disagreement = _check_total(rows, main)
    kept, named = _identify(table.name, rows, main, analysis)
    basis, assumed = bases.settle(table.name, kept, named, main, mass)
    values = bases.on_one_scale(kept, named, main, basis)
    wanted = Basis.MASS if mass else Basis.MOLE
    converted = bases.convert(values, named, basis, wanted)
    scale = sum(values) / sum(converted)
    if all(row.text.endswith("%") for row in kept if row.value and row.unit == main):
        analysis.in_percent, scale = True, scale / 100.0
    for each, value in zip(named, converted, strict=True):
        analysis.add(each, value * scale)
    analysis.is_total_checked = bool(disagreement)
    if main.scale is not None:  # fractions may stand under a % title, and percentages under "fraction"
        analysis.whole = next((each for each in (1.0, 100.0) if abs(sum(values) / each - 1.0) < 0.2), 1.0 / main.scale)
    analysis.notes[:0] = [*disagreement, *notes, *assumed, *dict.fromkeys(rows.notes)]
    if rows.skipped:
        analysis.notes.append(f"These rows are not part of the feed: {_listed(rows.skipped)}.")
    return analysis


def _worded(unit: Unit) -> str:
    return "masses" if unit.basis is Basis.MASS else f"by {unit.basis.value}"


def _listed(texts: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(texts))
    more = f" and {len(distinct) - MOST_NAMED} more" if len(distinct) > MOST_NAMED else ""
    return ", ".join(distinct[:MOST_NAMED]) + more


def _choose_table(name: str, sheets: list[Sheet], choices: list[str]) -> tuple[Table, list[Column], list[str]]:
    """The table of the sheet that holds an analysis, its columns of amounts, and a note if other sheets have one."""
    tables = [table for sheet in sheets if (table := layout.find_table(sheet))]
    if not tables:
        raise InputError(f"{name} has no rows of a compound and its amount.")
    found = [(table, columns) for table in tables if (columns := layout.amount_columns(table))]
    if not found:
        raise InputError(f"{tables[0].name} has no column of amounts. Give one a title such as mol %.")
    for choice in choices:
        titles = _listed(repr(column.title) for _, columns in found for column in columns)
        found = [(table, kept) for table, columns in found if (kept := _titled(columns, choice))]
        if not found:
            raise InputError(f"{name} has no sheet or column of amounts {choice!r}. Its columns are {titles}.")
    ranks = [_as_analysis(table, columns) for table, columns in found]
    best = [pair for pair, rank in zip(found, ranks, strict=True) if rank == max(ranks)]
    (table, columns), notes = best[0], []
    if others := [other.name.removeprefix(f"{name}, ") for other, _ in best[1:]]:
        notes.append(f"{table.name} is read, and not {_listed(others)}. Choose one as in '{name}#SHEET'.")
    elif len(sheets) > 1 and table.name != sheets[0].name:
        notes.append(f"{table.name} is read.")
    return table, columns, notes


def _titled(columns: Sequence[Column], choice: str) -> list[Column]:
    """The columns of that title, or else those that have it among their words."""
    exact = [column for column in columns if column.title.casefold() == choice.casefold()]
    return exact or [each for each in columns if re.search(rf"(?<!\w){re.escape(choice)}(?!\w)", each.title, re.I)]


def _as_analysis(table: Table, columns: Sequence[Column]) -> tuple[bool, bool, bool]:
    """How much a sheet looks like that of the sample."""
    has_unit = any(column.unit != NO_UNIT for column in columns) or any(
        layout.unit_column(table, place) for place in range(len(table.titles))
    )
    is_familiar = any(labels.is_familiar(cells[table.names]) for _, cells in table.lines)
    is_standard = bool(re.search(r", sheet '.*(calib|standard|blank|spec|limit)", table.name.lower()))
    return is_familiar or has_unit, not is_standard, has_unit


def _choose_column(table: Table, columns: Sequence[Column], mass: bool) -> tuple[Column, list[Column]]:
    """The column to read, and those that may give the rows which it lacks."""
    first, *rest = sorted(columns, key=lambda column: layout.preference(column, mass))
    if not table.has_titles:
        return first, []
    rivals = [each for each in rest if layout.preference(each, mass) == layout.preference(first, mass)]
    if rivals := [each for each in rivals if not _is_same_sample(table, first, each)]:
        titles = [column.title for column in (first, *rivals)]
        raise InputError(
            f"{table.name} has amounts in {_listed(map(repr, titles))}. "
            f"Keep one of them, or choose it as in '{table.name.partition(', sheet')[0]}#{titles[0]}'."
        )
    return first, [each for each in rest if each.unit.is_trace]


def _is_same_sample(table: Table, first: Column, second: Column) -> bool:
    """Whether the columns give one sample on two scales, as mol % and mole fractions do."""
    if first.unit == second.unit or first.unit.is_trace:
        return first.unit != second.unit
    fractions = []
    for column in (first, second):
        reader = Reader(table, column, [])
        values = [value if (value := reader.plain(cell)) > 0.0 else 0.0 for cell in table.cells(column.place)]
        fractions.append([value / (sum(values) or 1.0) for value in values])
    return all(abs(one - other) < SAME_SAMPLE for one, other in zip(*fractions, strict=True))


def _use_stated_basis(table: Table, rows: Sequence[Row]) -> list[str]:
    stated = layout.stated_around(table)
    if stated == NO_UNIT:
        return []
    for row in rows:
        row.unit = row.unit.within(stated)
    return [f"The amounts are taken as {_worded(stated)}, as the text around the table says."]


def _rounding(row: Row) -> float:
    """Half a unit of the last decimal. A whole number is taken as exact."""
    decimals = re.fullmatch(r"\d*[.,](\d+)\D*", row.text)
    return 0.5 * 10.0 ** -len(decimals[1]) if decimals and decimals[1] != "0" else 0.0


def _sum(rows: Sequence[Row], main: Unit) -> float:
    """In the main unit, of the rows above the total that can be added without their molar masses."""
    alike = [row for row in rows if not row.is_below_total and row.unit.basis in (main.basis, Basis.UNSTATED)]
    scaled = [row.value * row.unit.scale / main.scale for row in alike if row.unit.scale and main.scale]
    return sum(scaled) if main.scale else sum(row.value for row in alike if row.unit == main)


def _drop_subtotals(rows: Rows, main: Unit) -> None:
    """An extended analysis may list C7+ beside the cuts that it is the sum of."""
    total = _sum(rows.compounds, main)
    whole = rows.total.value if rows.total else 1.0 if total < 2.0 else 100.0
    slack = sum(map(_rounding, rows.compounds)) + 1e-9 * whole
    groups = [(row, labels.lump_in(row.label)) for row in rows.compounds if row.value]
    pluses = sorted(((group.carbons, k) for k, (_, group) in enumerate(groups) if group and group.plus), reverse=True)
    repeated: list[Row] = []
    for carbons, k in pluses:
        plus = groups[k][0]
        parts = [row for row, _ in groups if row is not plus and row not in repeated]
        parts = [row for row in parts if labels.carbon_number(row.label) >= carbons]
        if parts and abs(sum(row.value for row in parts) - plus.value) <= slack + 0.1 * plus.value:
            repeated.append(plus)
    if abs(total - sum(row.value for row in repeated) - whole) < abs(total - whole):
        rows.compounds = [row for row in rows.compounds if row not in repeated]
        rows.notes += [f"{row.label} is the sum of other rows, and is not counted again." for row in repeated]


def _check_total(rows: Rows, main: Unit) -> list[str]:
    if rows.total is None:
        return []
    total, stated = _sum(rows.compounds, main), rows.total.value
    slack = sum(_rounding(row) ** 2 for row in rows.compounds if row.unit == main) ** 0.5 * 2.0
    if any(abs(total / factor - stated) <= slack / factor + TOTAL_TOLERANCE * stated for factor in (1.0, 100.0, 0.01)):
        return []
    return [
        f"The rows add up to {total:.6g}, and the Total row says {stated:.6g}. An amount may be mistyped or missing. "
        "The rows are scaled to make a whole."
    ]


def _identify(name: str, rows: Rows, main: Unit, analysis: Analysis) -> tuple[list[Row], list[Named]]:
    """The rows that are compounds, and those compounds. What was assumed of them goes to `analysis`."""
    kept: dict[str, tuple[Row, Named]] = {}
    taken_as, none_found = [], defaultdict(list)
    total = _sum(rows.compounds, main)
    for row in rows.compounds:
        share = row.value / total if row.unit == main and total else 0.0
        if labels.is_unidentified(row.label) and share <= MOST_UNIDENTIFIED:
            rows.skipped += [f"{row.label} ({row.text})"] if row.value else []
            continue
        label, choice = labels.choose_name(row.label, row.beside)
        group = labels.group(label)
        is_known = bool(group or labels.find(label))
        if not is_known and (row.is_below_total or not (row.value or "sg" in row.details)):
            rows.skipped += [row.label] if row.text else []
            continue
        details = rows.details_of(group) | row.details
        try:
            named, assumed = cuts.identify(label, details)
        except InputError as error:
            raise InputError(f"{name}, row {row.number}: {error}") from None
        found = named if isinstance(named, Compound) else labels.find(named)
        key = (found and found.cas) or name_of(named).casefold()
        if key in kept:
            earlier = kept[key][0]
            if not row.value or (earlier.value and row.is_below_total):
                rows.skipped += [row.label] if row.value else []
                continue
            if earlier.value:
                again = "" if label == name_of(kept[key][1]) else f", once as {label}"
                raise InputError(
                    f"The feed has {name_of(kept[key][1])} twice{again}. Give it once, with its whole amount."
                )
        kept[key] = row, named
        if isinstance(named, Compound) and group:
            analysis.cuts.add(named)
        if not row.value:
            continue
        analysis.notes += filter(None, (choice, cuts.unused_molar_mass(named, details)))
        has_own_mass = details.get("mw", 0.0) >= cuts.LIGHTEST_CUT
        if assumed and group and group.plus and isinstance(named, Compound) and not has_own_mass:
            analysis.defaults[label] = _default_note(assumed, share)
        elif assumed:
            taken_as.append(assumed)
    for row, _ in kept.values():
        if not row.value and not amounts.is_number(row.text):
            none_found[row.text or "blank"].append(row.label)
    if taken_as:
        analysis.notes.append(f"With no isomer, or without both MW and SG, the reader takes {_listed(taken_as)}.")
    if none_found:
        listed = "; ".join(f"{', '.join(names)} ({text})" for text, names in none_found.items())
        analysis.notes.append(f"These amounts are taken as 0: {listed}.")
    return [row for row, _ in kept.values()], [named for _, named in kept.values()]


def _default_note(assumed: str, share: float) -> str:
    note = f"The default takes {assumed}. Give its own values in columns MW and SG."
    if share > MUCH_OF_A_PLUS:
        note += f" {MAY_BE_HEAVIER}"
    return note
