"""The design of a column: from the request to the result, with its doubts and notes."""

import contextlib
import math
import warnings

from thermo_core.compounds import Compound
from thermo_core.compounds.composition import Amounts
from thermo_core.distillation import limits
from thermo_core.distillation.column import Column, StalledError
from thermo_core.distillation.comparison import shortcut_design
from thermo_core.distillation.evidence import unsupported
from thermo_core.distillation.profile import ColumnStream, Operation, operation, read_only
from thermo_core.distillation.request import LEAST_REFLUX, Request, read_request
from thermo_core.distillation.result import ColumnDesign
from thermo_core.distillation.sizing import MulticomponentSizing, Sizing, design
from thermo_core.distillation.task import Mixture
from thermo_core.distillation.uncertainty import assess
from thermo_core.errors import ConvergenceError, InputError, ThermoWarning
from thermo_core.modeling.doubts import EQUILIBRIUM, Doubt, worst_first
from thermo_core.packages.package import Package
from thermo_core.packages.trials import quiet, warn_of_equilibria
from thermo_core.support.checks import number

UNSETTLED = 0.02
"""The minimum reflux is doubted if the longest column that was solved still changed it by this share."""
LOOSE = 2.0
"""Purities are doubted if a key's split, ln(d/b), is sharper by this at the minimum reflux than in the design."""


def design_column(
    package: Package,
    z: Amounts,
    *,
    P: float,
    light: str | Compound,
    heavy: str | Compound,
    purity: tuple[float, float] | None = None,
    recovery: tuple[float, float] | None = None,
    q: float | None = None,
    feed_T: float | None = None,
    reflux_factor: float | None = None,
    reflux: float | None = None,
    pressure_drop: float = 0.0,
    efficiency: float = 1.0,
    condenser: str = "total",
    method: str = "rigorous",
    volatility_error: float | None = None,
) -> ColumnDesign:
    """Design the column with the fewest ideal stages that splits a feed between two key compounds.

    The column has one feed and two products. It is solved stage by stage, and needs no start values. Two compounds
    are stepped off as by Ponchon and Savarit, or by McCabe and Thiele. For more compounds, the shortcut of Fenske,
    Underwood, Gilliland and Kirkbride gives the start.

    Args:
        package: Any package without solids.
        z: The feed's amounts in moles, as a list or by compound.
        P: The condenser's pressure, in Pa.
        light: The light key, which goes mostly to the distillate.
        heavy: The heavy key, which goes mostly to the bottoms.
        purity: The light key's mole fraction in the distillate, and the heavy key's in the bottoms.
        recovery: In place of `purity`, the share of each key that reaches its product.
        q: The feed's liquid fraction at the column's mean pressure. The default is 1, a boiling liquid. Below 0 and
            above 1, q = (H_dew - H_feed) / (H_dew - H_bubble).
        feed_T: In place of `q`, the feed's temperature in K.
        reflux_factor: The reflux ratio over its minimum. The default is 1.3.
        reflux: In place of `reflux_factor`, the reflux ratio: moles of reflux per mole of distillate.
        pressure_drop: The reboiler's pressure less the condenser's, in Pa.
        efficiency: The overall tray efficiency, as a fraction. It only turns ideal stages into `trays`.
        condenser: "total", or "partial" for a distillate that is all vapour.
        method: "rigorous" for an enthalpy balance on every stage, or "mccabe-thiele" for constant molar overflow.
        volatility_error: The relative error of the keys' relative volatility from which `uncertainty` follows, such
            as 0.05. By default it follows from the package's fit or its expected error.

    Returns:
        The design, in SI units per mole of feed.

    Raises:
        InputError: An argument is wrong. If no column can make the split, as beyond an azeotrope, the error is also
            a `NoSolutionError`, and its message gives the limit that can be reached.
        ConvergenceError: No column was found, and no cause.
    """
    request = read_request(
        package,
        z,
        P=P,
        light=light,
        heavy=heavy,
        purity=purity,
        recovery=recovery,
        q=q,
        feed_T=feed_T,
        reflux_factor=reflux_factor,
        reflux=reflux,
        pressure_drop=pressure_drop,
        efficiency=efficiency,
        condenser=condenser,
        method=method,
    )
    if volatility_error is not None:
        volatility_error = number("volatility_error", volatility_error)
        if not 0.0 <= volatility_error <= 1.0:
            raise InputError(f"volatility_error is {volatility_error:g}. Give a fraction from 0 to 1, such as 0.05.")
    mixture = Mixture(request, quiet(package))
    try:
        sizing, sized = design(mixture)
        found, minimum_stages = operation(sized.column), sizing.minimum_stages
    except StalledError as error:
        _warn_of_feed(mixture)
        limits.explain_stall(mixture, error.last)
        raise ConvergenceError(f"{package.model.name}: no column was found. {error} {request}") from None
    except InputError:
        _warn_of_feed(mixture)
        raise

    column, feed = sized.column, sizing.feed
    uncertainty, risks = assess(sizing, sized, volatility_error)
    if uncertainty and uncertainty.source == "covariance":
        risks += unsupported(request, found)
    risks += _unbalanced(column, found) + _unsettled(sizing) + _loosely_specified(sizing, column)
    doubts = [*_doubts(sizing, found), *(Doubt(EQUILIBRIUM, text, 1.0) for text in risks)]
    for text in risks:
        warnings.warn(text, ThermoWarning, 2)
    trays, feed_tray = _trays(request, column)
    return ColumnDesign(
        _request=sizing.task.request,
        minimum_reflux=sizing.minimum_reflux,
        minimum_stages=min(minimum_stages, sized.stages),
        pinch=sizing.pinch,
        reflux=sizing.reflux,
        stages=column.stages,
        feed_stage=column.feed_stage,
        trays=trays,
        feed_tray=feed_tray,
        q=feed.q,
        feed=ColumnStream(1.0, read_only(request.z), feed.state.T, feed.state.P, feed.state.enthalpy, package.names),
        **found._asdict(),
        shortcut=shortcut_design(sizing, column) if isinstance(sizing, MulticomponentSizing) else None,
        uncertainty=uncertainty,
        notes=tuple(_notes(sizing, request)),
        doubts=worst_first(doubts),
    )


def _trays(request: Request, column: Column) -> tuple[int, int | None]:
    """The reboiler and a partial condenser are ideal stages, and no trays. A feed into the reboiler has no tray."""

    def real(ideal: int) -> int:
        return math.ceil(ideal / request.efficiency - 1e-9)

    trays = real(column.above - 1 + column.below)
    return trays, min(real(column.above - 1) + 1, trays) if column.below else None


def _doubts(sizing: Sizing, found: Operation) -> tuple[Doubt, ...]:
    """Those of the equilibria at the feed and at both ends, and of the heat that a cold or hot feed takes."""
    package, states = sizing.task.request.package, [sizing.feed.saturated]
    ends = ((found.distillate, sizing.task.request.distillate_vapor_fraction), (found.bottoms, 0.0))
    for stream, vapor_fraction in ends:
        with contextlib.suppress(ConvergenceError):
            states.append(quiet(package).flash(stream.z, P=stream.P, vapor_fraction=vapor_fraction))
    doubts = warn_of_equilibria(package, states)
    if 0.0 <= sizing.feed.q <= 1.0:
        return doubts
    return tuple(dict.fromkeys([*doubts, *warn_of_equilibria(package, [sizing.feed.state], ["enthalpy"])]))


def _warn_of_feed(mixture: Mixture) -> None:
    """A refusal rests on the model too: an azeotrope may be false."""
    with contextlib.suppress(ConvergenceError):
        warn_of_equilibria(mixture.request.package, [mixture.saturated(mixture.z, mixture.request.mean_P, 0.5)])


def _unbalanced(column: Column, found: Operation) -> list[str]:
    heat = sum(each.flow * each.enthalpy for each in (found.distillate, found.bottoms)) - column.task.feed_enthalpy
    if found.condenser_duty + heat > 0.0:
        return []
    return [
        "Constant molar overflow does not hold here: by the enthalpy balance, this reflux does not condense the "
        "bottoms. The reboiler's duty is that of the boil-up in the construction. Leave out the method."
    ]


def _unsettled(sizing: Sizing) -> list[str]:
    if not isinstance(sizing, MulticomponentSizing) or sizing.least.last_change < UNSETTLED:
        return []
    longest = sizing.least.columns[-1]
    return [
        f"The minimum reflux is not well determined. No column of more than {longest.stages} stages was solved, and "
        f"that one needs a reflux ratio of {longest.reflux:.4g}."
    ]


def _loosely_specified(sizing: Sizing, column: Column) -> list[str]:
    """Purities that add up to about 1, or that other compounds mostly decide, can be met by very different splits."""
    if not isinstance(sizing, MulticomponentSizing) or not sizing.task.is_by_purity or sizing.pinch != "pinch":
        return []
    keys = [sizing.task.mixture.light, sizing.task.mixture.heavy]
    sharper = (sizing.least.columns[-1].splits - column.splits)[keys] * (1.0, -1.0)
    if sharper.max() < LOOSE and column.stages >= sizing.minimum_stages:
        return []
    return [
        "These purities hardly fix how the keys are split. The column meets them, but another split may do so with "
        "less than the minimum reflux or stages that are stated. Give recovery instead."
    ]


def _notes(sizing: Sizing, asked: Request) -> list[str]:
    request, notes = sizing.task.request, []
    if request is not asked:
        notes.append(
            f"No column was found with just the purities {asked.purity}. These recoveries give at least those."
        )
    if request.reflux_factor and request.reflux_factor * sizing.minimum_reflux < LEAST_REFLUX:
        notes.append(f"The split needs no reflux, so a ratio of {LEAST_REFLUX:g} is used. Give reflux for another.")
    aim = limits.reached(sizing.task, sizing.task.splits)
    if request.purity and max(abs(a - b) for a, b in zip(aim, request.purity, strict=True)) > 1e-7:
        top, bottom = map(limits.fraction, aim)
        notes.append(f"No split gives exactly both purities. The design is for {top} and {bottom}, which meet them.")
    return notes
