"""From an excess Gibbs energy to a `Model`, with the options that all activity models share.

A plugin calls this when it is imported, so the modules that load numba are imported only when a package is made.
"""

import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from thermo_core.compounds.parameters import Parameters
from thermo_core.modeling.activity.model import ActivityModel, ExcessModel
from thermo_core.modeling.model import Adjustable, Resolution, Validity

if TYPE_CHECKING:
    from thermo_core.compounds import Compound
    from thermo_core.kernels import ExcessKernel, Kernel


def activity_model(
    name: str,
    summary: str,
    reference: str,
    resolve: Callable[..., Resolution],
    build: "Callable[[Sequence[Compound], Mapping[str, Any], Parameters], ExcessKernel]",
    validity: "Callable[[Sequence[Compound], Mapping[str, Any], Parameters], Validity] | None" = None,
    *,
    adjustable: Sequence[Adjustable] = (),
) -> ActivityModel:
    """Make a model of an excess Gibbs energy, by adding the pure liquids, a vapour and dissolved gases to it.

    A compound's fugacity in the liquid and in the vapour is

        f_liquid = x gamma Psat phi_sat exp(integral of v dP / RT from Psat to P)
        f_vapor  = y phi P

    where phi_sat is the fugacity coefficient of its saturated vapour, and v is the volume of its pure liquid.

    Users get the options of `resolve`, and those that all activity models share: `vapor`, `vapor_options`, `dimers`,
    `poynting`, `vapor_pressure`, `liquid_cp`, `henry` and `gases`.

    Args:
        name: The name by which users choose the model.
        summary: One line on what it is for.
        reference: Its source.
        resolve: As `Model.resolve`, for the compounds without the dissolved gases. If it has the keyword `dimers`, it
            is told whether the vapour has any, so that it can choose pair parameters that were fitted with them.
        build: As `Model.build`, for the same compounds, but it makes an `ExcessKernel`.
        validity: As `Model.validity`. The range of the vapour and of the pure liquids narrows it further.
        adjustable: The parameters that `fit` may change.
    """
    excess = ExcessModel(resolve, build, validity)
    whole = functools.partial(_resolve, excess)
    whole.__signature__ = _joint_signature(resolve)  # type: ignore[attr-defined]
    whole.__doc__ = resolve.__doc__
    whole_build, whole_validity = functools.partial(_build, excess), functools.partial(_validity, excess)
    return ActivityModel(
        name, summary, reference, whole, whole_build, whole_validity, excess=excess, adjustable=adjustable
    )


def _joint_signature(resolve: Callable[..., Resolution]) -> inspect.Signature:
    """The arguments of `resolve`, followed by the options that all activity models share."""
    own = inspect.signature(resolve).parameters.values()
    named = [each for each in own if each.kind is not each.VAR_KEYWORD and each.name != "dimers"]
    shared = [each for each in inspect.signature(_resolve).parameters.values() if each.kind is each.KEYWORD_ONLY]
    rest = [each for each in own if each.kind is each.VAR_KEYWORD]
    return inspect.Signature([*named, *shared, *rest])


def _resolve(
    excess: ExcessModel,
    compounds: "Sequence[Compound]",
    *,
    vapor: str = "ideal",
    vapor_options: Mapping[str, Any] | None = None,
    poynting: bool = True,
    vapor_pressure: Mapping[Any, Any] | None = None,
    henry: bool | Mapping[Any, Any] = True,
    gases: Sequence[Any] = (),
    liquid_cp: bool = True,
    dimers: bool | Mapping[Any, Any] = False,
    **options: Any,
) -> Resolution:
    """Every activity model takes these options, besides its own.

    A compound's fugacity in the liquid is x gamma Psat phi_sat times the Poynting factor.

    Args:
        vapor: `"ideal"`, which is the default, or the name of an equation of state.
        vapor_options: The options of that equation, such as `{"kij": ...}`.
        dimers: True adds dimers of the carboxylic acids to the vapour. `{compound: (A, B)}` or `(A, B, C)` gives the
            constants of ln(K Pa) = A + B / T + C (1 - 340 K / T)^2. The default is False.
        poynting: Whether a liquid's fugacity depends on pressure. The default is True.
        vapor_pressure: `{compound: curve}`, in K and Pa. A curve is a `VaporPressure`, a function of T, `(function,
            Tmin, Tmax)`, or one point `(T, P)` to which the compound's own curve is scaled.
        liquid_cp: Whether each pure liquid is fitted to its heat capacity as well as to its vapour pressure. The
            default is True.
        henry: True, the default, takes the published Henry's constants, and False takes none. `{(gas, solvent): H}`
            gives H in Pa, or as `(A, B, C, D)` of ln(H / Pa) = A + B / T + C ln T + D T.
        gases: Further compounds to leave out of the excess Gibbs energy and to dissolve by Henry's law.
    """
    from thermo_core.modeling.activity import assembly, solutes
    from thermo_core.modeling.activity.dimers import resolve as resolve_dimers

    paired = resolve_dimers(compounds, dimers)
    if "dimers" in inspect.signature(excess.resolve).parameters:
        options["dimers"] = bool(paired.parameters)
    return assembly.merged(
        solutes.resolve(excess, compounds, henry, gases, options),
        assembly.resolve_vapor(compounds, vapor, vapor_options),
        paired,
        assembly.resolve_liquids(compounds, poynting, vapor_pressure, liquid_cp),
    )


def _build(
    excess: ExcessModel, compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters
) -> "Kernel":
    from thermo_core.modeling.activity import assembly

    return assembly.build(excess, compounds, options, parameters)


def _validity(
    excess: ExcessModel, compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters
) -> Validity:
    from thermo_core.modeling.activity import assembly

    return assembly.validity(excess, compounds, options, parameters)
