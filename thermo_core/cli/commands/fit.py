"""`thermo-core fit`."""

import contextlib
import dataclasses
import functools
import inspect
import itertools
import pkgutil
import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import thermo_core as tc
from thermo_core.cli import data_options
from thermo_core.cli.arguments import (
    AllOption,
    CsvOption,
    JsonOption,
    ModelArgument,
    ModelOption,
    PlotOption,
    UnitsOption,
    flag,
    is_model,
    open_package_for,
)
from thermo_core.cli.data_options import read_constants, read_pairs, read_rows, reworded
from thermo_core.cli.rows import counted, with_rules
from thermo_core.cli.screen import EVERY_ROW, note, show_screenful
from thermo_core.display.output import Cell, Table, show_json
from thermo_core.errors import InputError, ThermoWarning
from thermo_core.units.quantities import Units, read_number

if TYPE_CHECKING:
    from thermo_core import Fit, HydrateFit, Package
    from thermo_core.files.measurements.data import DataSet

KINDS = ("vle", "lle", "saturation", "pvt", "excess-enthalpy", "infinite-dilution", "hydrate")
DATA_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xml")
FLAGS = {"T": "-T", "P": "-P", "y_calculated": "--y-calculated"}
NONE = "-"
"""Stands for a file that needs no value, where an option is given once for each file."""
SHARES = (0.99, 0.9, 0.7, 0.5, 0.3, 0.1, 0.01)
Words = list[str] | None


def fit(
    model: ModelArgument,
    inputs: Annotated[
        list[str],
        typer.Argument(metavar="FILE... COMPOUND...", help="Data files, then the compound of x1 and the other."),
    ],
    save: Annotated[Path | None, flag(form="FILE", text="Write the fitted package file.")] = None,
    compare: Annotated[Words, flag(form="MODEL", text="Also fit this model, and rank them. Repeatable.")] = None,
    pareto: Annotated[bool, typer.Option("--pareto", help="Trade vapour pressure against liquid volume.")] = False,
    parameter: Annotated[
        Words, flag("--parameter", "-p", form="NAME", text="Fit this parameter, such as alpha or bij:A:B. Repeatable.")
    ] = None,
    fix: Annotated[Words, flag(form="NAME=VALUE", text="Hold a parameter at a value.")] = None,
    bound: Annotated[Words, flag(form="NAME=LOW:HIGH", text="Keep a parameter within bounds.")] = None,
    weight: Annotated[
        list[float] | None, flag(form="NUMBER", text="A file's weight. Give it once for each file.")
    ] = None,
    quantity_weight: Annotated[Words, flag(form="NAME=NUMBER", text="A quantity's weight, such as y1=0.")] = None,
    objective: Annotated[str | None, flag(form="NAME", text="least-squares (the default) or absolute.")] = None,
    method: Annotated[str | None, flag(form="NAME", text="multistart (the default), swarm or local.")] = None,
    seed: Annotated[int | None, flag(form="N", text="The seed of the random search.")] = None,
    option: ModelOption = None,
    kind: Annotated[
        Words, flag(form="KIND", text=f"The kind of data, once for all files or once for each: {', '.join(KINDS)}.")
    ] = None,
    T: Annotated[Words, flag("-T", "--temperature", text="For a file with no T column, such as 50C.")] = None,
    P: Annotated[Words, flag("-P", "--pressure", text="For a file with no P column, such as 1atm.")] = None,
    unit: data_options.UnitOption = None,
    column: data_options.ColumnOption = None,
    decimal: data_options.DecimalOption = None,
    encoding: data_options.EncodingOption = None,
    sheet: Annotated[Words, flag(form="NAME", text="The sheet to read from a workbook.")] = None,
    rows: Annotated[
        Words, flag(form="FIRST:LAST", text="Read only these rows, from the header to the last point.")
    ] = None,
    gaps: data_options.GapsOption = False,
    y_calculated: data_options.CalculatedOption = False,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    plot: PlotOption = None,
) -> None:
    """Fit a model's parameters to measurements. No start values are needed.

    Give -T, -P, --sheet and --rows once for all files, or once for each, with - for a file that needs none.
    For hydrate points, MODEL is a function that makes a hydrate model, and each --bound is a keyword to fit.

    \b
    Examples:
      thermo-core fit nrtl run.xlsx ethanol water --compare wilson --plot fit.png --save still.toml
      thermo-core fit nrtl boiling.csv ties.csv 1-butanol water --kind vle --kind lle
      thermo-core fit patel-teja propane.csv propane --kind saturation --pareto
      thermo-core fit thermo_plugins.thf:hydrate_model thf.csv --kind hydrate --bound epsilon=280:340
    """
    files = [inputs[0], *itertools.takewhile(_is_file, inputs[1:])]
    names, kinds = inputs[len(files) :], kind or ["vle"]
    if model.lower().endswith(DATA_SUFFIXES):
        raise InputError(f"Name a model before the data file, as in: thermo-core fit nrtl {model} ...")
    fixed: Any = {_selector(name): read_number(text, name) for name, text in read_pairs("--fix", fix).items()}
    bounds: Any = {
        _selector(name): [read_number(each, f"A bound of {name}") for each in text.split(":")]
        for name, text in read_pairs("--bound", bound).items()
    }
    shares = {name: read_number(text, name) for name, text in read_pairs("--quantity-weight", quantity_weight).items()}
    settings = _given(parameters=[*map(_selector, parameter or ())], weights=weight, quantity_weights=shares)
    settings |= _given(objective=objective, method=method, seed=seed)
    reading = _given(units=read_pairs("--unit", unit), columns=read_pairs("--column", column), gaps=gaps)
    reading |= _given(decimal=decimal, encoding=encoding)
    if "hydrate" in kinds and (len(inputs) > 1 or save or compare or pareto or option or settings or not bounds):
        raise InputError("A hydrate fit takes one file, a --bound for each constant to fit, and --fix for any other.")
    if pareto and (save or compare or shares):
        raise InputError(
            "--pareto goes without --save, --compare and --quantity-weight. To save one of its fits, "
            "give that fit's shares by --quantity-weight, with --objective absolute."
        )
    per_file = {"-T": T, "-P": P, "--sheet": sheet, "--rows": rows}
    in_some = {name for name, words in (("T", T), ("P", P)) if NONE in (words or ())}
    stated, layouts = [], []
    for own_T, own_P, own_sheet, own_rows in zip(*(_for_each(files, *each) for each in per_file.items()), strict=True):
        stated.append(read_constants(own_T, own_P, units)[0] | _given(y_calculated=y_calculated or None))
        own = _without_columns(reading, stated[-1].keys() & in_some)
        layouts.append(own | _given(sheet=own_sheet, rows=read_rows(own_rows)))
    first_T, first_P = (next((word for word in words or () if word != NONE), None) for words in (T, P))
    shown = read_constants(first_T, first_P, units)[1]
    fits: Sequence[Any]
    try:
        sets = _read(kinds, files, names, stated, layouts)
        if "hydrate" in kinds:
            fits = [tc.fit_hydrate(functools.partial(_function(model), **fixed), sets[0], bounds)]
        else:
            settings |= {"fixed": fixed, "bounds": bounds}
            first, *others = (_package(each, names, sets, option) for each in (model, *(compare or ())))
            if pareto:
                fits = tc.pareto_front(first, sets, shares=SHARES, **settings)
            else:
                fits = tc.compare_fits([first, *others], sets, **settings)
    except InputError as error:
        raise InputError(reworded(str(error))) from None
    if csv:
        from thermo_core.fitting.regression.deviations import tabulate

        tabulate([each.sets for each in fits], shown).save_csv(csv)
    if plot:
        _draw(fits, plot, shown, pareto=pareto)
    if as_json:
        show_json({"fits": [_plain(each) for each in fits], **({"shares": SHARES} if pareto else {})})
    else:
        show_screenful(functools.partial(_front if pareto else _page, fits, shown), everything)
    if save:
        fits[0].package.save(save)
        note(f"Saved the fitted {fits[0].package.model.name} package to {save}.")


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value not in (None, [], {})}


def _is_file(word: str) -> bool:
    return word.lower().endswith(DATA_SUFFIXES) or Path(word).is_file()


def _for_each(files: Sequence[str], option: str, words: Words) -> list[str | None]:
    """An option's value for each file. It was given once for all, once for each, or not at all."""
    values = [None if word == NONE else word for word in words or [NONE]]
    if len(values) not in (1, len(files)):
        count = "1 file" if len(files) == 1 else f"{len(files)} files"
        raise InputError(f"{option} is given {len(values)} times for {count}. Give it once, or once for each.")
    return values * len(files) if len(values) == 1 else values


def _without_columns(reading: Mapping[str, Any], constants: set[str]) -> dict[str, Any]:
    """The options less the units and titles of a file's constants, which are columns in the other files."""
    return {**reading} | {
        option: {name: text for name, text in reading[option].items() if name.upper() not in constants}
        for option in ("units", "columns")
        if option in reading
    }


def _read(
    kinds: Sequence[str],
    files: Sequence[str],
    names: Sequence[str],
    stated: Sequence[Mapping[str, Any]],
    layouts: Sequence[Mapping[str, Any]],
) -> list[Any]:
    """Each file's reader gets the file's entry of `layouts`, and what it can use of its entry of `stated`."""
    for kind in kinds:
        if kind not in KINDS:
            raise InputError(f"--kind must be one of {', '.join(KINDS)}, not {kind!r}.")
    own_kinds = _for_each(files, "--kind", list(kinds))
    readers = {kind: getattr(tc, f"read_{kind.replace('-', '_')}") for kind in kinds}
    takes = {kind: inspect.signature(reader).parameters for kind, reader in readers.items()}
    for name in itertools.chain(*stated):
        if not any(name in taken for taken in takes.values()):
            raise InputError(f"{FLAGS[name]} does not apply to {' or '.join(readers)} data. Leave it out.")

    def read(file: str, kind: Any, constants: Mapping[str, Any], layout: Mapping[str, Any]) -> Any:
        usable = {name: value for name, value in constants.items() if name in takes[kind]}
        reader = functools.partial(readers[kind], file, **usable, **layout)
        if kind == "infinite-dilution" and len(readers) > 1:
            with contextlib.suppress(InputError):  # its own columns may name each compound in the other
                return reader()
        return reader(names) if names and kind != "hydrate" else reader()

    return [read(*each) for each in zip(files, own_kinds, stated, layouts, strict=True)]


def _package(model: str, names: Sequence[str], sets: "Sequence[DataSet]", options: Words) -> "Package":
    from thermo_core.files.names import distinct, name_of

    found = [name_of(each) for each in distinct([*names, *(each for data in sets for each in data.compounds)])]
    if not found and is_model(model):
        raise InputError("Name the compounds after the file, as in: thermo-core fit nrtl run.csv ethanol water")
    hints = {name: [v for data in sets for v in data.columns.get(name, ()) if v > 0.0] or None for name in ("T", "P")}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ThermoWarning)  # those that the fit does not mend are among its notes
        return open_package_for(model, found, None, options, **hints)


def _function(name: str) -> Any:
    try:
        found = pkgutil.resolve_name(name) if ":" in name else None
    except (ImportError, AttributeError, ValueError):
        found = None
    if not callable(found):
        raise InputError(f"{name!r} is no function. Give MODULE:FUNCTION, such as thermo_plugins.thf:hydrate_model.")
    return found


def _selector(word: str) -> str | tuple[str, ...]:
    return tuple(part.strip() for part in word.split(":")) if ":" in word else word


def _draw(fits: Sequence[Any], path: Path, units: Units, *, pareto: bool) -> None:
    from thermo_core.fitting.regression import drawing

    drawn = [each._drawn() for each in fits]
    if pareto:
        drawing.draw_front(drawn, path)
    else:
        drawing.draw(drawn, path, units)


def _front(fits: Sequence["Fit"], units: Units, most: int) -> list[Table]:
    header = ["share of P", *(key[0] for key in fits[0].values)]
    rows: list[list[Cell]] = [[share, *each.values.values()] for share, each in zip(SHARES, fits, strict=True)]
    return [_table(header, rows, fits, units, by_set=most == EVERY_ROW)]


def _page(fits: Sequence[Any], units: Units, most: int) -> Iterator[str | Table]:
    """The ranking, and each fit's report. With too little room, the report of the best fit alone."""
    if len(fits) > 1:
        ranks = [[k, each.package.model.name, len(each.values), each.objective] for k, each in enumerate(fits, 1)]
        ranking = _table(["rank", "model", "parameters", "objective"], ranks, fits, units, by_set=most == EVERY_ROW)
        yield from (*counted(Table(ranking.header, ranking.rows[:most]), ranking, "models"), "")
    if most == EVERY_ROW or not isinstance(fits[0], tc.Fit):
        yield "\n\n".join(each._describe(units) for each in fits)
    else:
        yield from _short_report(fits[0], units, most)


def _short_report(fit: "Fit", units: Units, most: int) -> Iterator[str | Table]:
    """The parameters without their correlations, and for each quantity the sets that are fitted worst."""
    from thermo_core.fitting.regression.deviations import deviation_unit

    yield f"{fit.package.model.name}: objective {fit.objective_before:.6g} before, {fit.objective:.6g} after\n"
    values: list[list[Cell]] = [
        [":".join(key), value, _three_figures(fit.standard_errors[key])] for key, value in fit.values.items()
    ]
    parameters = Table(["Parameter", "Value", "Standard error"], values)
    yield from (*counted(Table(parameters.header, values[:most]), parameters, "parameters"), "")
    groups: dict[str, list[list[Cell]]] = {}
    for name in _quantities(fit):
        unit = deviation_unit(name, units)
        sets = [each for each in fit.sets if name in each.after]
        for each in sorted(sets, key=lambda each: (each.after[name].failed, each.after[name].mean), reverse=True):
            errors = (each.before[name].mean, each.after[name].mean, each.after[name].largest)
            source = Path(each.data.source).name or " + ".join(each.data.names)
            row: list[Cell] = [f"{name} ({unit.name})", source, *(_three_figures(unit.from_si(e)) for e in errors)]
            groups.setdefault(name, []).append(row)
    header = ["Deviation of", "Set", "Mean before", "Mean after", "Largest"]
    worst = Table(header, with_rules(rows[: max(most // len(groups), 1)] for rows in groups.values()))
    yield from counted(worst, Table(header, with_rules(groups.values())), "rows: the worst sets of each quantity")


def _three_figures(value: float) -> float:
    return float(f"{value:.3g}")


def _quantities(fit: "Fit") -> list[str]:
    return list(dict.fromkeys(name for each in fit.sets for name in each.after))


def _table(header: list[str], rows: list[list[Cell]], fits: Sequence["Fit"], units: Units, *, by_set: bool) -> Table:
    """A table of one row for each fit, to which the fit's mean deviations are added: of each set, or of the worst."""
    from thermo_core.fitting.regression.deviations import deviation_unit

    sets = fits[0].sets
    if by_set or len(sets) == 1:
        title, columns = "mean error", [(name, [k]) for k, each in enumerate(sets) for name in each.after]
    else:
        title = "worst set's mean error"
        columns = [(name, [k for k, each in enumerate(sets) if name in each.after]) for name in _quantities(fits[0])]
    titles = [f"{title} in {name}, {deviation_unit(name, units).name}" for name, _ in columns]

    def mean(fit: "Fit", name: str, numbers: list[int]) -> Cell:
        largest: float = deviation_unit(name, units).from_si(max(fit.sets[k].after[name].mean for k in numbers))
        return largest

    means = ([mean(fit, *column) for column in columns] for fit in fits)
    return Table(header + titles, [[*row, *own] for row, own in zip(rows, means, strict=True)])


def _plain(fit: "Fit | HydrateFit") -> dict[str, Any]:
    if isinstance(fit, tc.Fit):
        head = {"model": fit.package.model.name, "objective": fit.objective, "objective_before": fit.objective_before}
        keys = list(fit.values)
    else:
        head, keys = {"model": fit.model.name}, [(name,) for name in fit.values]
    return head | {
        "parameters": [
            {"name": key[0], "of": key[1:], "value": value, "standard_error": error}
            for key, value, error in zip(keys, fit.values.values(), fit.standard_errors.values(), strict=True)
        ],
        "correlations": fit.correlations,
        "sets": [
            {
                "source": each.data.source,
                "before": {name: dataclasses.asdict(deviation) for name, deviation in each.before.items()},
                "after": {name: dataclasses.asdict(deviation) for name, deviation in each.after.items()},
            }
            for each in fit.sets
        ],
        "notes": fit.notes,
    }
