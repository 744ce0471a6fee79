"""Doubts of density, heat capacity, speed of sound and vapour pressure, from what the model gives against evidence.

A liquid is judged by its pure compounds, against their own correlations. A gas or a dense fluid is judged against Lee
and Kesler's equation. Where neither holds, the size is the usual error of equations of state against CoolProp.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from thermo_core.compounds import Compound
from thermo_core.compounds.lee_kesler import reduced_fluid
from thermo_core.compounds.parameters import Parameters
from thermo_core.modeling.activity.dimers import dimerising
from thermo_core.modeling.activity.model import ActivityModel
from thermo_core.modeling.doubts import Doubt, Rule, SaturationRule
from thermo_core.modeling.model import Model
from thermo_core.packages.rules.evidence import HOTTEST_LIQUID, Comparison, PureLiquids, is_estimated
from thermo_core.packages.rules.fluids import Mixtures, Place
from thermo_core.packages.rules.wording import NEARLY_PURE, off, subject, too_high_or_low, word_for
from thermo_core.support.digits import percent
from thermo_core.units.constants import R

TRANSPORT = ("viscosity", "thermal_conductivity")
QUANTITIES = ("density", "cp", "cv", "speed_of_sound", *TRANSPORT)
LIMITS = {"density": 0.07, "cp": 0.10, "cv": 0.15, "speed_of_sound": 0.09, "saturation_pressure": 0.10}
"""An error that the evidence puts below these raises no doubt."""
TYPED_DENSITY_LIMIT = 0.02  # for an oil fraction, whose density the user has given
UNCHECKED = 0.2  # the usual error where there is no evidence
TRACE = 1e-3
MUCH = 0.3  # the mole fraction from which a sort of compound gives a phase its character
THIN_GAS = 0.03  # below this Pr / Tr^4 a gas is within a few percent of ideal
COMPRESSED_FROM = 0.85  # of Tc; above it and above Pc a liquid is no longer like the saturated one
IDEAL_DIMERS_UP_TO, REAL_DIMERS_UP_TO = 0.1, 0.3  # of Pc; beyond, nothing checks a vapour with dimers
SATURATION_MARGIN = 0.03
DENSITY_IN_TRANSPORT = 0.12  # from this error in a dense fluid's density, its transport properties are in doubt too
NO_LIQUID_DENSITY = 0.3  # from this one, the transport correlations may not even take a liquid for one

DISAGREEING = "Its curve disagrees with its liquid's heat capacity, which this package follows too, so one is wrong."
FOLLOW_CURVE = "Give liquid_cp=False to follow the curve alone, or give a measured vapor_pressure."
REAL_VAPOR = "An ideal vapour makes a volatile liquid's Cp too low: for heat duties, give vapor='srk'."
MEASURE = "Check against measurements or a reference equation of state."
SHIFT = "For the density, give volume_shift=True (-o volume_shift=true)."
CURES = {
    "density": "For the density of a liquid, an activity model follows the compounds' data.",
    "cp": "For the heat duties of a liquid, an activity model follows the compounds' data.",
    "cv": MEASURE,
    "speed_of_sound": MEASURE,
}


def rules(
    model: Model, compounds: Sequence[Compound], options: Mapping[str, Any], parameters: Parameters
) -> list[Rule]:
    accuracy = Accuracy(model, compounds, options, dimerising(compounds, options, parameters))
    if model.is_reference_equation:
        return [Rule(accuracy.impossible, ("cp", "cv"))]
    found = [Rule(accuracy.of_phase, QUANTITIES)]
    if not isinstance(model, ActivityModel) or options.get("liquid_cp"):  # or else it has the compounds' own curves
        found.append(SaturationRule(accuracy.of_saturation))
    return found


class Accuracy:
    def __init__(
        self, model: Model, compounds: Sequence[Compound], options: Mapping[str, Any], has_dimers: Sequence[bool]
    ) -> None:
        self._compounds, self._acids = compounds, [i for i, has in enumerate(has_dimers) if has]
        self._mixtures, self._liquids = Mixtures(compounds), PureLiquids()
        self._follows_data = isinstance(model, ActivityModel)
        self._given_curves = options.get("vapor_pressure", ())
        self._has_ideal_vapor = options.get("vapor") == "ideal"
        self._can_shift = options.get("volume_shift") is False
        self._cause = f"The compounds' data and corresponding states show {model.name} to be rough for this fluid."
        if model.is_reference_equation:
            self._cause = f"{model.name} is far from the measurements that it was fitted to."

    def of_phase(self, phase: Any) -> list[Doubt]:
        if phase.kind == "solid":
            return []
        place = self._mixtures.place(phase)
        if wrong := self._wrong_phase(phase, place):
            return wrong
        compressed = place.Tr > COMPRESSED_FROM and place.Pr > 1.0 and place.polar < MUCH
        if phase.kind == "liquid" and place.Tr < HOTTEST_LIQUID and not compressed:
            found = list(self._liquid(phase))
        elif phase.kind == "vapor" and self._acids and phase.x[self._acids].sum() > TRACE:
            found = list(self._with_dimers(phase, place))
        elif phase.kind == "vapor" and place.Pr < THIN_GAS * place.Tr**4:
            found = []
        else:
            found = list(self._fluid(phase, place))
        found += self._transport(phase, place, found)
        impossible = list(self.impossible(phase))
        return impossible + [doubt for doubt in found if not any(doubt.quantity == d.quantity for d in impossible)]

    def _compared(self, phase: Any) -> Iterator[tuple[float, Compound, Comparison]]:
        """For each compound of the phase that can be a liquid at its temperature."""
        for index, (x, compound) in enumerate(zip(phase.x.tolist(), self._compounds, strict=True)):
            if x > TRACE and HOTTEST_LIQUID * compound.Tc > phase.T:
                yield x, compound, self._liquids.compare(phase.package._solvers, index, phase.T)

    def _liquid(self, phase: Any) -> Iterator[Doubt]:
        """The errors of the pure liquids add up by mole fraction, and those of the speed of sound by volume."""
        volume = volume_error = typed = cp_error = cv_error = cp_unchecked = sound_error = sound_unchecked = 0.0
        for x, compound, pure in self._compared(phase):
            volume += x * pure.volume
            volume_error += x * pure.volume_error
            cv_error += x * (pure.cv_error or 0.0)
            if compound.specific_gravity is not None and compound.formula is None:
                typed += x * pure.volume
            if pure.cp_error is None:
                cp_unchecked += x
            else:
                cp_error += x * pure.cp_error
            if pure.sound_error is None:
                sound_unchecked += x * pure.volume
            else:
                sound_error += x * pure.volume * pure.sound_error
        if not volume:
            return
        density_limit = TYPED_DENSITY_LIMIT if typed > 0.5 * volume else LIMITS["density"]
        true_cp = max(phase.cp - cp_error, R)
        for quantity, error, limit, unchecked in (
            ("density", -volume_error / phase.volume, density_limit, 0.0),
            ("cp", cp_error / true_cp, LIMITS["cp"], cp_unchecked),
            ("cv", cv_error / max(phase.cv - cv_error, R), LIMITS["cv"], 0.0),
            ("speed_of_sound", sound_error / volume, LIMITS["speed_of_sound"], sound_unchecked / volume),
        ):
            cure = MEASURE if self._follows_data else CURES[quantity]
            if quantity == "cp" and self._has_ideal_vapor and error < 0.0:
                cure = REAL_VAPOR
            if quantity == "density" and self._can_shift:
                cure = SHIFT
            if abs(error) > limit:
                yield off(phase, quantity, error, self._cause, cure, signed=True)
            elif unchecked > 0.5:
                yield off(phase, quantity, UNCHECKED, self._cause, MEASURE)

    def _fluid(self, phase: Any, place: Place) -> Iterator[Doubt]:
        errors = self._against_lee_kesler(phase, place) if place.quantum < MUCH else {}
        for quantity in ("density", "cp", "speed_of_sound"):
            cure = SHIFT if quantity == "density" and self._can_shift and place.density > 1.8 else MEASURE
            if _is_unchecked(quantity, place) or (not errors and place.quantum < MUCH):
                yield off(phase, quantity, max(abs(errors.get(quantity, 0.0)), UNCHECKED), self._cause, cure)
            elif abs(errors.get(quantity, 0.0)) > LIMITS[quantity]:
                yield off(phase, quantity, errors[quantity], self._cause, cure, signed=True)

    def _with_dimers(self, phase: Any, place: Place) -> Iterator[Doubt]:
        """Lee and Kesler's equation has no dimers. The sizes are those against acetic acid's reference equation."""
        is_dense = place.Pr > (IDEAL_DIMERS_UP_TO if self._has_ideal_vapor else REAL_DIMERS_UP_TO)
        if is_dense or phase.residual_cp > MUCH * phase.cp:
            yield off(phase, "cp", UNCHECKED, self._cause, MEASURE)
        if is_dense:
            for quantity in ("density", "speed_of_sound"):
                yield off(phase, quantity, UNCHECKED, self._cause, MEASURE)

    def _against_lee_kesler(self, phase: Any, place: Place) -> dict[str, float]:
        fluid = reduced_fluid(place.Tr, place.Pr, place.omega, liquid=place.density > 1.0)
        if fluid is None:
            return {}
        unit, ideal_cp = R * place.Tc / place.Pc, phase.cp - phase.residual_cp
        volume, dV_dP = unit * fluid.volume, unit * fluid.dV_dP / place.Pc
        cp, cv = ideal_cp + R * fluid.residual_cp, ideal_cp + R * (fluid.residual_cv - 1.0)
        if min(cp, cv, phase.cp, phase.cv) <= 0.0:
            return {}
        squares = (phase.volume / volume) ** 2 * (dV_dP / phase.dV_dP) * (phase.cp / phase.cv) / (cp / cv)
        return {
            "density": volume / phase.volume - 1.0,
            "cp": phase.cp / cp - 1.0,
            "speed_of_sound": math.sqrt(max(squares, 0.0)) - 1.0,
        }

    def _transport(self, phase: Any, place: Place, found: Sequence[Doubt]) -> list[Doubt]:
        """Viscosity and conductivity rest on the model's density, unless the fluid is thin or a cool liquid."""
        error = max((doubt.error or 0.0 for doubt in found if doubt.quantity == "density"), default=0.0)
        is_cool = place.Tr < COMPRESSED_FROM
        if error < (NO_LIQUID_DENSITY if is_cool else DENSITY_IN_TRANSPORT) or (place.density < 0.4 and not is_cool):
            return []
        size = 1.0 if error >= NO_LIQUID_DENSITY else 2.0 * error
        return [off(phase, quantity, size, self._cause, MEASURE) for quantity in TRANSPORT]

    def impossible(self, phase: Any) -> Iterator[Doubt]:
        for quantity in ("cp", "cv"):
            if getattr(phase, quantity) <= 0.0:
                finding = f"{subject(phase)}: the {word_for(quantity)} is negative, which no real fluid's is."
                yield Doubt(quantity, finding, 1.0, self._cause, "Use another model at this T and P.")

    def _wrong_phase(self, phase: Any, place: Place) -> list[Doubt]:
        """Between its true vapour pressure and the model's, a pure fluid is given the wrong phase."""
        index = int(phase.x.argmax())
        compound = self._compounds[index]
        if self._follows_data or phase.x[index] < NEARLY_PURE or compound.Tc <= phase.T:
            return []
        sign = 1.0 if phase.kind == "vapor" else -1.0
        past_true = sign * (math.log(phase.P) - compound.vapor_pressure.logarithm(phase.T))
        if past_true < SATURATION_MARGIN or is_estimated(compound, "vapor_pressure"):
            return []
        T = min(phase.T, HOTTEST_LIQUID * compound.Tc)
        error = self._liquids.compare(phase.package._solvers, index, T).ln_pressure_error
        if past_true > sign * error - SATURATION_MARGIN:
            return []  # the model has it saturated, or the phase was asked for although it is not the stable one
        other = "liquid" if phase.kind == "vapor" else "vapour"
        finding = (
            f"{subject(phase)}: by its measured vapour pressure it is a {other}, so its density, heat capacity, "
            "speed of sound, viscosity and thermal conductivity are those of the wrong phase."
        )
        cure = "An activity model has the measured vapour pressure."
        return [Doubt(name, finding, 1.0, self._cause, cure) for name in QUANTITIES]

    def _has_better_curve(self, compound: Compound, T: float) -> bool:
        """An activity model's is better than the compound's where it was given, and where that one is extrapolated."""
        return self._follows_data and (compound.name in self._given_curves or compound.vapor_pressure.Tmin > T)

    def of_saturation(self, state: Any) -> list[Doubt]:
        """The errors of the pure vapour pressures move that of a liquid in proportion to the vapour's composition."""
        kinds = [phase.kind for phase in state.phases]
        if kinds[0] != "vapor" or "liquid" not in kinds:
            return []
        vapor = state.phases[0]
        shares = [
            (y * pure.ln_pressure_error, compound.name)
            for y, compound, pure in self._compared(vapor)
            if not is_estimated(compound, "vapor_pressure") and not self._has_better_curve(compound, state.T)
        ]
        error = math.expm1(min(sum(share for share, _ in shares), 10.0))
        if abs(error) <= LIMITS["saturation_pressure"]:
            return []
        _, name = max(shares, key=lambda each: abs(each[0]))
        finding = (
            f"The vapour pressure of {name} is off, so that the saturation pressure may be "
            f"{percent(abs(error))} {too_high_or_low(error)}."
        )
        if self._follows_data:
            return [Doubt("saturation_pressure", finding, abs(error), DISAGREEING, FOLLOW_CURVE)]
        cure = "An activity model has the measured vapour pressures."
        return [Doubt("saturation_pressure", finding, abs(error), self._cause, cure)]


def _is_unchecked(quantity: str, place: Place) -> bool:
    """Whether the fluid is of a sort in which Lee and Kesler's equation is itself over 15 % off in this property."""
    if place.quantum >= MUCH:
        return place.density > (0.3 if place.Tr < 3.0 else 1.0)
    unusual = place.polar + place.guessed >= MUCH
    if quantity == "cp" and unusual and place.Tr < 1.0 and place.density < 1.0:
        return place.Pr > 0.2 * place.Tr**6  # the molecules of such a vapour cluster as it nears saturation
    if unusual:
        return place.density > 0.5 and place.Tr < 1.35
    if quantity == "cp" and 0.97 < place.Tr < 1.12 and 0.6 < place.density < 1.4:  # the ridge above the critical point
        return True
    return quantity != "density" and 0.97 < place.Tr < 1.04 and 0.5 < place.density < 1.7  # next to the critical point
