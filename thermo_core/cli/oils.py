"""Where a command's feed is an oil to be characterised, and saying what was done."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from thermo_core.cli.screen import note
from thermo_core.errors import InputError
from thermo_core.modeling.advice import is_auto

if TYPE_CHECKING:
    from thermo_core import Oil, Package
    from thermo_core.files.analysis import Analysis
    from thermo_core.files.names import Named


def is_characterized(model: str, analysis: "Analysis") -> bool:
    """With auto, a plus fraction and an assay are. An E300 file is, with every model that can take its kij."""
    from thermo_core.compounds import Compound, petroleum
    from thermo_core.modeling.lookup import models
    from thermo_core.oils.method import methods

    name = model.casefold()
    if analysis.equation is None:
        has_plus = any(isinstance(key, Compound) and petroleum.is_plus(key.name) for key in analysis.amounts)
        return is_auto(model) and (has_plus or analysis.is_assay)
    if is_auto(model) or any(each.name == name for each in methods()):
        return True
    if name in models():
        note(f"Warning: {model} cannot use the kij and volume shifts of {analysis.equation.name}. Name the model auto.")
    return False


def open_oil(model: str, analysis: "Analysis", mass: bool, options: Mapping[str, Any], **measured: Any) -> "Oil":
    """`options` are the typed ones of the model, and `measured` the other keywords of `characterize`."""
    from thermo_core.oils.feeds import characterize_analysis

    _refuse_tuning(options)
    return characterize_analysis(analysis, mass, {"model": model.casefold(), **measured, **options})


def announced(oil: "Oil") -> "Oil":
    for remark in oil.notes:
        note(f"Note: {remark}")
    return oil


def with_cuts(analysis: "Analysis", mass: bool) -> "Analysis":
    """The analysis with a plus fraction split as auto does it, for a command that builds its own packages."""
    if analysis.equation is not None or not is_characterized("auto", analysis):
        return analysis
    from thermo_core.oils import feeds

    analysis, oil = feeds.with_cuts(analysis, mass)
    announced(oil)
    return analysis


def with_kij_of_cuts(model: str, names: "Sequence[Named]", keywords: dict[str, Any]) -> dict[str, Any]:
    """The keywords of a package, with the kij that belong to the cuts of `with_cuts` unless the user gave some."""
    from thermo_core.compounds import Compound
    from thermo_core.packages.rules.cuts import is_bare_cut, is_estimated_cut

    given = [each for each in names if isinstance(each, Compound)]
    if "kij" in keywords or not any(is_estimated_cut(each) and not is_bare_cut(each) for each in given):
        return keywords
    from thermo_core.oils.feeds import kij_of_cuts

    return keywords | {"kij": kij_of_cuts(model, names)}


def open_e300(path: str, options: Mapping[str, Any]) -> "Package":
    """The package of an E300 file that stands in the model's place."""
    from thermo_core.oils.feeds import e300_alone

    _refuse_tuning(options)
    return announced(e300_alone(path, options)).package


def _refuse_tuning(options: Mapping[str, Any]) -> None:
    for name in ("feed", "saturation", "gas_oil_ratio", "stock_tank_density", "separators"):
        if name in options:
            raise InputError(f"{name} is no option of a model. To tune a fluid, see `thermo-core oil --help`.")
