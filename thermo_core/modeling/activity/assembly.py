"""The vapour and the pure liquids of an activity model, and the kernel that joins all parts."""

import dataclasses
import functools
import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from thermo_core.compounds import Compound, VaporPressure, fields
from thermo_core.compounds.composition import by_position, is_labelled
from thermo_core.compounds.parameters import Parameter, Parameters
from thermo_core.errors import InputError
from thermo_core.kernels.contract import Kernel
from thermo_core.kernels.dimer_vapor import dimer_vapor
from thermo_core.kernels.dissolved import with_gases
from thermo_core.kernels.gamma_phi import gamma_phi_kernel
from thermo_core.kernels.ideal_vapor import ideal_vapor
from thermo_core.kernels.pure_liquid import LAST_WITH_REAL_VAPOR, pure_liquids
from thermo_core.modeling.activity import dimers, solutes
from thermo_core.modeling.activity.model import ActivityModel, ExcessModel
from thermo_core.modeling.activity.standard_state import follow_heat_capacity
from thermo_core.modeling.activity.tables import shipped
from thermo_core.modeling.lookup import find_model
from thermo_core.modeling.model import Model, Resolution, Validity
from thermo_core.support.checks import is_sequence, numbers

IDEAL = "ideal"
VAPOR_PREFIX = "vapor_"
IDEAL_VAPOR_PMAX = 1e6
IDEAL_VAPOR_CALORIC_PMAX = 4e5
"""At this vapour pressure, a liquid's Cp is about a fifth too low with an ideal vapour."""
REAL_VAPOR_PMAX = 5e6
REAL_VAPOR_REDUCED_PMAX = 0.6
"""Nearer to a solvent's critical point, the vapour model's root can end while it is still the stable phase."""
REDUCED_TMIN = 0.3
"""Below this every solvent has frozen, and its curves are extrapolated."""
OTHER_UNIT = 50.0
"""A vapour pressure that is off by this factor was probably not given in Pa. The nearest other unit, mbar, is 100."""
MODULUS_FIT = (9.560, 0.862, 0.6706)
"""ln K = a + b omega + c ln Pc at 0.65 Tc: our fit to 118 liquids of CoolProp, with a mean error of 8 %."""


def merged(*parts: Resolution) -> Resolution:
    return Resolution(
        {name: value for part in parts for name, value in part.options.items()},
        [parameter for part in parts for parameter in part.parameters],
        [warning for part in parts for warning in part.warnings],
    )


def _equation_of_state(name: Any) -> Model:
    if not isinstance(name, str):
        raise InputError(f"vapor must be 'ideal' or the name of an equation of state, not {name!r:.80}.")
    model = find_model(name)
    if isinstance(model, ActivityModel):
        raise InputError(f"vapor={name!r} is an activity model. Give 'ideal' or an equation of state, such as 'srk'.")
    return model


def resolve_vapor(compounds: Sequence[Compound], vapor: Any, options: Any) -> Resolution:
    if not isinstance(options, Mapping | None):
        raise InputError(f"vapor_options must be a dict of the vapour model's options, not {options!r:.80}.")
    if isinstance(vapor, str) and vapor.strip().casefold() == IDEAL:
        if options:
            raise InputError("An ideal vapour has no vapor_options. Name an equation of state, as in vapor='srk'.")
        return Resolution({"vapor": IDEAL})
    model = _equation_of_state(vapor)
    model.check_options(options or ())
    own = model.resolve(compounds, **(options or {}))
    return Resolution(
        {"vapor": model.name, "vapor_options": dict(own.options)},
        [dataclasses.replace(each, name=VAPOR_PREFIX + each.name) for each in own.parameters],
        [f"In the vapour (see vapor_options): {warning}" for warning in own.warnings],
    )


def _curve(compound: Compound, given: Any) -> VaporPressure:
    """One point (T, P) scales the compound's own curve."""
    if is_sequence(given) and len(given) == 2:
        T, P = numbers("the point (T, P)", given)
        if min(T, P) <= 0.0:
            raise InputError(f"the point (T, P) must be positive, in K and Pa, not {given!r}.")
        own = compound.vapor_pressure
        if own.Tmin > T or own.Tmax < T:
            raise InputError(f"{T:g} K is outside the curve that it would scale, {own.Tmin:g} to {own.Tmax:g} K.")
        A, *others = own.coefficients
        return VaporPressure((A + math.log(P) - own.logarithm(T), *others), own.Tmin, own.Tmax)
    curve: VaporPressure = fields.read("vapor_pressure", given, compound.Tc)
    return curve


def _modulus(compound: Compound) -> Parameter:
    a, b, c = MODULUS_FIT
    fitted = shipped("bulk_modulus", compound)
    value = fitted or math.exp(a + b * min(compound.omega, 1.5) + c * math.log(compound.Pc))
    source = "fitted to CoolProp" if fitted else "from Pc and omega"
    return Parameter("bulk_modulus", (compound.name,), value, "estimated", f"{source} (value at 0.65 Tc)")


def resolve_liquids(compounds: Sequence[Compound], poynting: Any, given: Any, liquid_cp: Any) -> Resolution:
    for name, switch in (("poynting", poynting), ("liquid_cp", liquid_cp)):
        if not isinstance(switch, Hashable) or switch not in (True, False):
            raise InputError(f"{name} must be True or False, not {switch!r:.80}.")
    if given is not None and not is_labelled(given):
        raise InputError(f"vapor_pressure must be {{compound: curve or (T, P)}}, not {given!r:.80}.")
    curves, shown, notes = {}, [], []
    for i, value in by_position("vapor_pressure", given, compounds).items():
        compound = compounds[i]
        try:
            curve = _curve(compound, value)
        except InputError as error:
            raise InputError(f"vapor_pressure of {compound.name!r}: {error}") from None
        T = fields.TYPICAL_REDUCED_TEMPERATURE * compound.Tc
        curves[compound.name] = curve.to_dict()
        shown.append(Parameter("vapor_pressure", (compound.name,), curve(T), "given", f"(value at {T:.5g} K)"))
        if not 1.0 / OTHER_UNIT < (ratio := curve(T) / compound.vapor_pressure.at(T)) < OTHER_UNIT:
            notes.append(
                f"At {T:.5g} K the vapor_pressure given for {compound.name} is {ratio:.3g} times the compound's own. "
                "Is it in Pa, with T in K?"
            )
    options = {"poynting": bool(poynting), "vapor_pressure": curves, "liquid_cp": bool(liquid_cp)}
    return Resolution(options, [*shown, *map(_modulus, compounds)], notes)


def _vapor(compounds: Sequence[Compound], options: Mapping[str, Any], parameters: Parameters) -> Kernel:
    if options["vapor"] == IDEAL:
        room = 2.0 if options.get("dimers") else 1.0  # dimers halve the volume, which must stay above the liquid's
        return ideal_vapor([room * c.liquid_volume.at(fields.TYPICAL_REDUCED_TEMPERATURE * c.Tc) for c in compounds])
    own = Parameters(
        Parameter(each.name.removeprefix(VAPOR_PREFIX), each.subjects, each.value, each.origin)
        for each in parameters.values()
        if each.name.startswith(VAPOR_PREFIX)
    )
    return _equation_of_state(options["vapor"]).build(compounds, options["vapor_options"], own)


def _curve_in_use(compound: Compound, options: Mapping[str, Any]) -> VaporPressure:
    given = options["vapor_pressure"].get(compound.name)
    return VaporPressure(**given) if given else compound.vapor_pressure


def build(
    excess: ExcessModel, compounds: Sequence[Compound], options: Mapping[str, Any], parameters: Parameters
) -> Kernel:
    vapor, curves = _vapor(compounds, options, parameters), [_curve_in_use(c, options) for c in compounds]
    moduli = parameters.vector("bulk_modulus", [c.name for c in compounds])
    if min(moduli) <= 0.0:
        raise InputError(f"Each bulk_modulus must be positive, in Pa, not {min(moduli):g}.")
    real_vapor, smooth = options["vapor"] != IDEAL, options.get("liquid_cp", False)
    paired = dimers.dimerising(compounds, options, parameters)
    if any(paired):
        A, B, C = (
            [parameters[name, c.name].value if has else 0.0 for c, has in zip(compounds, paired, strict=True)]
            for name in dimers.NAMES
        )
        vapor = dimer_vapor(vapor, A, B, C)
    liquids = pure_liquids(
        compounds,
        curves,
        moduli,
        vapor,
        real_vapor=real_vapor,
        has_dimers=any(paired),
        poynting=options["poynting"],
        smooth=smooth,
    )
    if smooth:
        follow_heat_capacity(liquids, vapor, compounds, curves, paired, real_vapor=real_vapor)
    is_gas = [c.name in options["gases"] for c in compounds]
    activity = excess.build([c for c in compounds if c.name not in options["gases"]], options, parameters)
    if any(is_gas):
        pairs = solutes.henry_rows(compounds, is_gas, parameters)
        activity = with_gases(activity, is_gas, pairs, liquids, vapor, smooth=smooth)
    return gamma_phi_kernel(liquids, activity, vapor, has_gases=any(is_gas))


def _caloric_caution(name: str, curve: VaporPressure, own: Validity, T: float, P: float) -> str | None:
    if P <= IDEAL_VAPOR_CALORIC_PMAX or curve.at(T) <= IDEAL_VAPOR_CALORIC_PMAX:
        return own.caution(T, P) if own.caution else None
    return (
        f"At {T:.5g} K the vapour pressure of {name} is over {IDEAL_VAPOR_CALORIC_PMAX / 1e5:g} bar. With an ideal "
        "vapour, its liquid's Cp is then about 20 % too low or worse, and its heat of vaporisation too high. For heat "
        "duties, give vapor='srk'."
    )


def validity(
    excess: ExcessModel, compounds: Sequence[Compound], options: Mapping[str, Any], parameters: Parameters
) -> Validity:
    described = [c for c in compounds if c.name not in options["gases"]]
    solvents = [c for c in described if not solutes.is_light(c)] or described
    lightest = min(solvents, key=lambda c: c.Tc)
    own = excess.validity(described, options, parameters) if excess.validity else Validity()
    caution = own.caution
    if options["vapor"] == IDEAL:
        Tmax, Pmax, cure = lightest.Tc, IDEAL_VAPOR_PMAX, "give vapor='srk', or use an equation of state"
        volatile = min(solvents, key=lambda c: c.Tb)
        caution = functools.partial(_caloric_caution, volatile.name, _curve_in_use(volatile, options), own)
    else:
        Pmax = min(max(REAL_VAPOR_REDUCED_PMAX * min(c.Pc for c in solvents), IDEAL_VAPOR_PMAX), REAL_VAPOR_PMAX)
        Tmax, cure = LAST_WITH_REAL_VAPOR * lightest.Tc, "use an equation of state"
    Tmin = max(REDUCED_TMIN * lightest.Tc, own.Tmin)
    reason = (
        f"With this vapour it holds up to {Pmax / 1e5:.3g} bar, and a liquid with {lightest.name} from {Tmin:.4g} K "
        f"up to {Tmax:.5g} K; beyond that, {cure} such as psrk. {own.reason}"
    )
    ends = [each for each in parameters.values() if each.name == "henry_Tmax" and each.value < Tmax]
    if end := min(ends, key=lambda each: each.value, default=None):
        Tmax = end.value
        reason = f"The Henry's constant of {' in '.join(end.subjects)} is known up to {Tmax:.5g} K. {reason}"
    valid = replace(
        own, reason=reason.strip(), Tmin=Tmin, Tmax=min(Tmax, own.Tmax), Pmax=min(Pmax, own.Pmax), caution=caution
    )
    return valid.with_rules(*solutes.rules(compounds, options["gases"], parameters))
