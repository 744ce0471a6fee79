"""The arguments that commands share, and their reading: a model or package file, a feed, model options."""

import os
import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import thermo_core as tc
from thermo_core.cli import oils
from thermo_core.cli.screen import note
from thermo_core.cli.words import assignment, is_e300_file, is_feed_file
from thermo_core.display.plots import check_plot_path
from thermo_core.errors import InputError
from thermo_core.modeling.advice import is_auto
from thermo_core.units.quantities import UnitSystem, read_number

if TYPE_CHECKING:
    from thermo_core import Package
    from thermo_core.files.names import Named

KINDS = {"T": "temperature", "P": "pressure"}
"""The kinds of quantity of the conditions, by their symbols."""
LOCANTS = r"\b(?:\d+|N)'*(?:,(?:\d+|N)'*)+-"


def flag(*names: str, text: str, form: str = "VALUE") -> Any:
    """An option that takes a value, shown in the help as `form`."""
    return typer.Option(*names, metavar=form, help=text)


FEED_HELP = (
    "Moles on any scale, or a .csv or .xlsx file of them. Write an oil fraction as C7+=0.6,MW=110,SG=0.75, "
    "and water also as water=7lb/MMscf or water=saturated,T=100F,P=1000psig."
)
ModelArgument = Annotated[
    str, typer.Argument(metavar="MODEL", help="auto, a name from `thermo-core models`, or a package file.")
]
"""The argument MODEL: "auto", a model's name or a package file. `open_package` and `open_feed` read it."""
FeedArgument = Annotated[list[str], typer.Argument(metavar="COMPOUND=AMOUNT", help=FEED_HELP)]
"""The words of a feed, such as `methane=0.8` or the name of a file. `open_feed` reads them."""
TemperatureOption = Annotated[str | None, flag("-T", "--temperature", text='Such as "4 degC", 40F, or 300 (K).')]
"""`-T`: a temperature with its unit, as it was typed. `read_quantity` reads it."""
PressureOption = Annotated[str | None, flag("-P", "--pressure", text='Such as "70 bar", 1000psig, or 1e5 (Pa).')]
"""`-P`: a pressure with its unit, as it was typed. `read_quantity` reads it."""
MassOption = Annotated[bool, typer.Option("--mass", help="The feed's amounts are masses.")]
"""`--mass`: whether the amounts of the feed are masses. It is the `mass` of `open_feed`."""
KijOption = Annotated[
    list[str] | None, typer.Option("--kij", metavar="A,B=VALUE", help="Set the kij of a pair. Repeatable.")
]
"""`--kij A,B=VALUE`, any number of times. It is the `kij` of `open_package` and `open_feed`."""
ModelOption = Annotated[
    list[str] | None,
    typer.Option("--option", "-o", metavar="NAME=VALUE", help="Set an option of the model. Repeatable."),
]
"""`--option NAME=VALUE`, any number of times. It is the `options` of `open_package` and `open_feed`."""
UnitsOption = Annotated[
    UnitSystem | None,
    typer.Option("--units", case_sensitive=False, help="Units of the results. Default: metric, with T and P as typed."),
]
"""`--units`: "metric", "field" or "si". It is the `system` of `Units`."""
AllOption = Annotated[bool, typer.Option("--all", help="Print everything, however long.")]
"""`--all`: whether to print more than a screenful. Name the argument `everything`, and pass it to `show_screenful`."""
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON in SI units, not tables.")]
"""`--json`: whether to print the result with `show_json`. Name the argument `as_json`."""
CsvOption = Annotated[
    Path | None, typer.Option("--csv", metavar="FILE", help="Write the whole table, as CSV or .xlsx.")
]
"""`--csv FILE`: the path for `Table.save_csv`."""
PlotOption = Annotated[
    Path | None,
    typer.Option("--plot", metavar="FILE", callback=check_plot_path, help="Draw to a .png, .svg or .pdf file."),
]
"""`--plot FILE`: the path for `plot_to`. An unknown suffix is refused before the command runs."""
MarginOption = Annotated[str, flag("--margin", text="How far to stay above the hydrate temperature, such as 5F.")]
"""`--margin`: a temperature difference with its unit, as it was typed. `read_quantity` reads it."""
InhibitorOption = Annotated[str, flag("--inhibitor", form="NAME", text="What to inject.")]
"""`--inhibitor`: the name of a hydrate inhibitor."""
LeanOption = Annotated[str, flag("--lean", text="The inhibitor's purity by mass, such as 85%.")]
"""`--lean`: the inhibitor's mass fraction in the solution that is injected, as it was typed. `read_number` reads it."""
HydrateModelOption = Annotated[
    str | None, flag("--model", form="NAME", text="A hydrate model. Default: chosen from the guests.")
]
"""`--model`: the name of a hydrate model."""


def is_model(word: str) -> bool:
    return is_auto(word) or word in tc.models()


def refuse_feed_as_model(model: str) -> None:
    if is_e300_file(model):
        return
    if is_feed_file(model) or ("=" in model and not os.path.isfile(model) and not model.endswith(".toml")):
        raise InputError(f"Name a model before the feed, as in: auto {model} ...")


def _is_package_file(model: str) -> bool:
    return bool(not is_model(model) and (os.path.isfile(model) or re.search(r"[/\\]|\.toml$", model)))


def open_package(
    model: str, names: "Sequence[Named]", *, kij: Sequence[str] | None = None, options: Sequence[str] | None = None
) -> "Package":
    """The package that a command's words ask for.

    Args:
        model: "auto", the name of a model, or a package file. A file gives its whole package, whatever `names` are.
        names: The compounds.
        kij: The words of `--kij`, each of the form `A,B=VALUE`.
        options: The words of `--option`, each of the form `NAME=VALUE`.

    Raises:
        InputError: A word cannot be read, or the model cannot serve these compounds.
    """
    return open_package_for(model, names, kij, options)


def open_package_for(
    model: str, names: "Sequence[Named]", kij: Sequence[str] | None, options: Sequence[str] | None, **hints: Any
) -> "Package":
    """As `open_package`. The model "auto" is chosen with the `hints` T, P and z, any of which may be None."""
    if is_e300_file(model):
        return oils.open_e300(model, model_keywords(kij, options))
    refuse_feed_as_model(model)
    if _is_package_file(model):
        given = _read_options(options or ())
        if kij or given.keys() - {"solids"}:
            raise InputError(f"'{model}' already fixes every parameter. Edit it, or name a model to use --kij or -o.")
        return tc.load(model).with_settings(**given)
    keywords = model_keywords(kij, options)
    if not is_auto(model):
        return tc.package(model, list(names), **oils.with_kij_of_cuts(model, names, keywords))
    chosen = tc.package(model, list(names), **(hints | keywords))
    note(chosen.notes[0])
    return chosen


def open_feed(
    model: str,
    feed: Sequence[str],
    *,
    kij: Sequence[str] | None = None,
    options: Sequence[str] | None = None,
    mass: bool = False,
) -> tuple["Package", list[float]]:
    """The package and the feed that a command's words ask for.

    Args:
        model: "auto", the name of a model, or a package file. With "auto", a plus fraction is split into cuts.
        feed: Words such as `methane=0.8`, and names of feed files.
        kij: The words of `--kij`, each of the form `A,B=VALUE`.
        options: The words of `--option`, each of the form `NAME=VALUE`.
        mass: Whether the amounts are masses.

    Returns:
        The package, and the feed's mole fractions in the order of the package's compounds.

    Raises:
        InputError: A word or a file cannot be read, or the model cannot serve the feed.
    """
    return open_feed_for(model, feed, kij, options, mass)


def open_feed_for(
    model: str, feed: Sequence[str], kij: Sequence[str] | None, options: Sequence[str] | None, mass: bool, **hints: Any
) -> tuple["Package", list[float]]:
    """As `open_feed`. The model "auto" is chosen for the feed's amounts, with the `hints` T and P."""
    from thermo_core.cli.feeds import read_words, rough_amounts

    def is_one_compound(name: str) -> bool:
        """Air is also one compound of the databank, which a package file may have, or a parameter name."""
        if _is_package_file(model):
            return name.casefold() in (each.casefold() for each in open_package(model, ()).names)
        return is_named_in([*(kij or ()), *(options or ())], name)

    analysis = read_words(feed, mass=mass, is_kept=is_one_compound)
    if oils.is_characterized(model, analysis):
        oil = oils.announced(oils.open_oil(model, analysis, mass, model_keywords(kij, options)))
        return oil.package, oil.z.tolist()
    if is_auto(model):
        hints["z"] = rough_amounts(analysis, mass=mass)
    package = open_package_for(model, list(analysis.amounts), kij, options, **hints)
    from thermo_core.gases.feeds import mole_fractions

    return package, mole_fractions(analysis, package, model, mass=mass)


def is_named_in(words: Sequence[str], name: str) -> bool:
    """Whether one of the words of --kij or --option names this compound."""
    return any(re.search(rf"(?<!\w){re.escape(name)}(?!\w)", word, re.IGNORECASE) for word in words)


def model_keywords(kij: Sequence[str] | None, options: Sequence[str] | None) -> dict[str, Any]:
    """The words of --kij and --option as keywords of `package`."""
    keywords = _read_options(options or ())
    if kij:
        if "kij" in keywords:
            raise InputError("kij is given by both --kij and --option. Use one.")
        keywords["kij"] = _read_pairs(kij)
    return keywords


def _read_pairs(words: Sequence[str]) -> dict[tuple[str, str], float]:
    form = "A,B=VALUE, such as --kij methane,water=0.5"
    pairs = {}
    for word in words:
        pair, value = assignment(word, form)
        # The comma of 1,3-butadiene or N,N-dimethylformamide belongs to the name; A:B is never in doubt.
        names = re.split("[:/]", pair) if re.search("[:/]", pair) else re.findall(rf"(?:{LOCANTS}|[^,])+", pair)
        if len(names) != 2:
            names = pair.split(",")
        if len(names) != 2:
            raise InputError(f"Cannot tell the two compounds in {word!r}. Write {form}, or A:B=VALUE.")
        first, second = (name.strip() for name in names)
        if (first, second) in pairs:
            raise InputError(f"--kij has {first} and {second} twice. Give the pair once.")
        pairs[first, second] = read_number(value, f"The kij of {first} and {second}")
    return pairs


def _read_options(words: Sequence[str]) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for word in words:
        name, text = assignment(word, "NAME=VALUE, such as --option alpha=twu")
        name = name.replace("-", "_")
        if name in options or name in ("model", "compounds"):
            raise InputError(f"The option {name!r} is given twice. Give it once.")
        try:
            options[name] = tomllib.loads(f"value = {text.lower() if text in ('True', 'False') else text}")["value"]
        except (ValueError, RecursionError):
            options[name] = text
    return options
