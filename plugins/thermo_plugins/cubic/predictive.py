"""SRK with an activity model inside its mixing rule: `psrk` and `srk-scmr`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import thermo_core
from thermo_core import Doubt, InputError, plugin
from thermo_core.plugin import ActivityModel, Adjustable, FileSchema, Model, Parameters, Resolution, Validity, hookimpl
from thermo_plugins.activity import UNIFAC_PSRK
from thermo_plugins.cubic.equations import REDLICH_KWONG

if TYPE_CHECKING:
    from thermo_core import Compound
    from thermo_core.kernels import Kernel
    from thermo_plugins.cubic.mixing import MixingRule

REDUCED_TMIN = 0.25
GAS_TC, SOLVENT_TC = 320.0, 500.0
LEAST_OF_GAS = 1e-3


def _activity(name: Any) -> ActivityModel:
    known = {key: model for key, model in thermo_core.models().items() if isinstance(model, ActivityModel)}
    known.setdefault(UNIFAC_PSRK.name, UNIFAC_PSRK)
    if not isinstance(name, str) or name not in known:
        raise InputError(
            f"activity must name an activity model, not {name!r:.80}. They are {', '.join(sorted(known))}."
        )
    return known[name]


def _resolve_activity(model: ActivityModel, compounds: "Sequence[Compound]", options: Any) -> Resolution:
    if not isinstance(options, Mapping):
        raise InputError(f"activity_options must be a dict of the options of {model.name}, not {options!r:.80}.")
    if "dimers" in options:
        raise InputError(f"A mixing rule has no vapour with dimers. For dimers, use {model.name} itself.")
    replace(model, name=f"{model.name}, inside a mixing rule,", resolve=model.excess.resolve).check_options(options)
    return model.excess.resolve(compounds, **options)


def _kernel(compounds: "Sequence[Compound]", parameters: Parameters, rule: "MixingRule", rounded: bool) -> "Kernel":
    import numpy as np

    from thermo_plugins.cubic.kernel import cubic_kernel
    from thermo_plugins.cubic.mathias_copeman import NAMES, ROUNDING, mathias_copeman

    width = ROUNDING if rounded else 0.0
    coefficients = np.array([[*(parameters[name, c.name].value for name in NAMES), width] for c in compounds])
    return cubic_kernel(compounds, REDLICH_KWONG, mathias_copeman, coefficients, rule)


def _resolve_pure(
    compounds: "Sequence[Compound]", alpha: Any, constants: Any, volume_shift: Any, rounded: Any
) -> Resolution:
    from thermo_plugins.activity.regular import ideal_kernel
    from thermo_plugins.cubic.excess_mixing import predictive_srk
    from thermo_plugins.cubic.mathias_copeman import resolve_alpha
    from thermo_plugins.cubic.shift import resolve_shifts

    if rounded is None:
        rounded = alpha != "soave" and constants is None
    if not isinstance(rounded, bool):
        raise InputError(f"rounded_alpha must be True or False, not {rounded!r:.80}.")
    parameters = resolve_alpha(compounds, alpha, constants)
    table = Parameters(parameters)
    shifts = resolve_shifts(
        compounds, volume_shift, lambda c: _kernel([c], table, predictive_srk(ideal_kernel(1)), rounded)
    )
    options = {"alpha": alpha, "volume_shift": bool(shifts), "rounded_alpha": rounded}
    return Resolution(options, parameters + shifts)


def _of_gases(package: Any, pairs: "Sequence[tuple[Compound, Compound]]") -> list[Doubt]:
    gases = ", ".join(dict.fromkeys(gas.name for gas, _ in pairs))
    finding = (
        f"The default groups were fitted with psrk's mixing rule: here the solubility of {gases} can be two or three "
        "times too high."
    )
    return [Doubt("equilibrium", finding, 0.9, cure="Choose psrk.")]


def _resolve_scmr(
    compounds: "Sequence[Compound]",
    *,
    activity: str = UNIFAC_PSRK.name,
    activity_options: Mapping[str, Any] | None = None,
    alpha: str = "mathias-copeman",
    mathias_copeman: Any = None,
    volume_shift: Any = False,
    rounded_alpha: bool | None = None,
) -> Resolution:
    """SRK with the self-consistent mixing rule, which takes any activity model to high pressure.

        q I(v, b) = G_excess / RT - sum_i x_i ln((v_i - b_i) / (v - b)) + sum_i x_i q_i I(v_i, b_i)
        q = a / (b RT)        I(v, b) = ln(v / (v + b))        b = sum_i x_i b_i        v = sum_i x_i v_i

    v_i is the pure liquid's volume at zero pressure, which is continued smoothly for q_i below 11. The equation of
    state and its alpha function are those of `psrk`.

    Source: Staudt and Soares (2012); Flores (2016), MSc thesis, UFRGS.

    Args:
        activity: The name of an activity model. The default, `"unifac-psrk"`, is UNIFAC with PSRK's table.
        activity_options: That model's own options, such as `{"bij": ...}`.
        alpha: `"mathias-copeman"`, which is the default, or `"soave"` for c1 from the acentric factor alone.
        mathias_copeman: `{compound: (c1, c2, c3)}`.
        rounded_alpha: Whether c2 and c3 fade between Tc and 1.08 Tc, so that Cp has no step at Tc. It is True unless
            `mathias_copeman` is given or `alpha` is `"soave"`.
        volume_shift: True, or `{compound: c}` in m3/mol, as for `srk`.
    """
    liquid = _resolve_activity(_activity(activity), compounds, {} if activity_options is None else activity_options)
    pure = _resolve_pure(compounds, alpha, mathias_copeman, volume_shift, rounded_alpha)
    return Resolution(
        {**pure.options, "activity": activity, "activity_options": dict(liquid.options)},
        [*pure.parameters, *liquid.parameters],
        [
            *(f"In the activity model (see activity_options): {warning}" for warning in liquid.warnings),
            *pure.warnings,
        ],
    )


def _resolve_psrk(
    compounds: "Sequence[Compound]",
    *,
    groups: Any = None,
    subgroups: Any = None,
    aij: Any = None,
    bij: Any = None,
    cij: Any = None,
    alpha: str = "mathias-copeman",
    mathias_copeman: Any = None,
    volume_shift: Any = False,
    rounded_alpha: bool | None = None,
) -> Resolution:
    """Predictive SRK: the SRK equation with UNIFAC inside its mixing rule.

        P = RT / (V - b) - a / (V (V + b))        b = sum_i x_i b_i
        a / (b RT) = sum_i x_i a_i / (b_i RT) - (G_excess / RT + sum_i x_i ln(b / b_i)) / 0.64663
        sqrt(alpha) = 1 + c1 s + c2 s^2 + c3 s^3        s = 1 - sqrt(T / Tc)

    G_excess is that of original UNIFAC with PSRK's table, which has groups for gases. Above Tc, c2 and c3 are 0.

    Source: Holderbaum and Gmehling (1991). The alpha function is that of Mathias and Copeman (1983).

    Args:
        groups: `{compound: {subgroup: count}}`, with subgroups by name or number.
        subgroups: `{name: {"group": main group, "R": value, "Q": value}}`, to add or change subgroups.
        aij: `{(main group, main group): value}` in K, as for `unifac`.
        bij: As `aij`, without a unit.
        cij: As `aij`, in 1/K.
        alpha: `"mathias-copeman"`, which is the default, or `"soave"` for c1 from the acentric factor alone.
        mathias_copeman: `{compound: (c1, c2, c3)}`.
        rounded_alpha: Whether c2 and c3 fade between Tc and 1.08 Tc, so that Cp has no step at Tc. It is True unless
            `mathias_copeman` is given or `alpha` is `"soave"`.
        volume_shift: True, or `{compound: c}` in m3/mol, as for `srk`.
    """
    liquid = UNIFAC_PSRK.excess.resolve(compounds, groups=groups, subgroups=subgroups, aij=aij, bij=bij, cij=cij)
    pure = _resolve_pure(compounds, alpha, mathias_copeman, volume_shift, rounded_alpha)
    return Resolution(
        {**pure.options, **liquid.options}, [*pure.parameters, *liquid.parameters], [*liquid.warnings, *pure.warnings]
    )


def _build(rule: str, compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> "Kernel":
    from thermo_plugins.cubic.excess_mixing import predictive_srk, self_consistent
    from thermo_plugins.cubic.shift import shifted

    if rule == "psrk":
        mixing = predictive_srk(UNIFAC_PSRK.excess.build(compounds, options, parameters))
    else:
        excess = _activity(options["activity"]).excess
        mixing = self_consistent(excess.build(compounds, options["activity_options"], parameters))
    kernel = _kernel(compounds, parameters, mixing, options.get("rounded_alpha", False))
    if not options["volume_shift"]:
        return kernel
    return shifted(kernel, compounds, parameters.vector("volume_shift", [c.name for c in compounds]))


def _validity(compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> Validity:
    own = _activity(options["activity"]).excess.validity if "activity" in options else None
    valid = own(compounds, options["activity_options"], parameters) if own else Validity()
    Tmin = REDUCED_TMIN * max(c.Tc for c in compounds)
    reason = f"Below {Tmin:.4g} K its alpha function and group parameters are far from their data. {valid.reason}"
    valid = replace(valid, reason=reason.strip(), Tmin=max(Tmin, valid.Tmin))
    if options.get("activity") != UNIFAC_PSRK.name:
        return valid
    solvents = [c.name for c in compounds if c.Tc >= SOLVENT_TC]
    pairs = {(gas.name, solvent): LEAST_OF_GAS for gas in compounds if gas.Tc < GAS_TC for solvent in solvents}
    return valid.with_rules(plugin.PairRule(_of_gases, pairs=pairs))


def _adjustable(options: Mapping[str, Any]) -> list[Adjustable]:
    liquid = _activity(options["activity"]) if "activity" in options else UNIFAC_PSRK
    alpha = [Adjustable(name, -10.0, 10.0, "pure", (-1.0, 1.5)) for name in ("c1", "c2", "c3")]
    return [*alpha, *liquid.adjustable_with(options.get("activity_options", options))]


@hookimpl
def thermo_core_models() -> list[Model]:
    return [
        Model(
            "psrk",
            "Predictive SRK from groups, for polar mixtures with gases at high pressure",
            "Holderbaum and Gmehling (1991)",
            _resolve_psrk,
            partial(_build, "psrk"),
            _validity,
            adjustable=_adjustable,
        ),
        Model(
            "srk-scmr",
            "SRK with the self-consistent mixing rule, which takes any activity model to high pressure",
            "Staudt and Soares (2012); Flores (2016)",
            _resolve_scmr,
            partial(_build, "scmr"),
            _validity,
            adjustable=_adjustable,
        ),
    ]


@hookimpl
def thermo_core_file_schemas() -> list[FileSchema]:
    pure, added = ("alpha", "volume_shift"), {"rounded_alpha": False}
    return [
        FileSchema("psrk", (*pure, "groups", "subgroups"), added_options=added),
        FileSchema(
            "srk-scmr",
            (*pure, "activity", "activity_options"),
            added_options=added,
            inner_options={"activity_options": "activity"},
        ),
    ]
