"""How much inhibitor keeps a stream a margin above its hydrate temperature."""

import math
from collections.abc import Mapping

import numpy as np

from thermo_core.compounds import Compound
from thermo_core.compounds.composition import named_amounts
from thermo_core.errors import InputError, NoSolutionError
from thermo_core.files.analysis import identity
from thermo_core.files.feeds import Feed
from thermo_core.hydrates.dose_result import HydrateDose, InhibitorFraction
from thermo_core.hydrates.model import HydrateModel, Salt
from thermo_core.hydrates.points import dosed_water, point_at_pressure
from thermo_core.hydrates.results import announce
from thermo_core.hydrates.risk import HydrateRisk, assess, model_for, read_margin, warn_of_partition
from thermo_core.hydrates.salinity import Salts, read_salts
from thermo_core.hydrates.streams import Stream, repartitioned
from thermo_core.hydrates.system import Composition, Mixture, find_compound, find_solute, mixture
from thermo_core.kernels import Vector
from thermo_core.packages.inputs import read_value
from thermo_core.packages.phase import Phase
from thermo_core.packages.state import State
from thermo_core.packages.trials import quiet
from thermo_core.support.checks import number
from thermo_core.support.roots import first_root
from thermo_core.units.constants import SIXTY_FAHRENHEIT

HAMMERSCHMIDT = 1.297
"""K kg/mol: the depression is this times w / (M (1 - w))."""
NIELSEN_BUCKLIN = 72.0
"""K: the depression is this times -ln(1 - x)."""
STRONGEST = 0.95
"""The highest mass fraction of inhibitor that is tried."""
SPARE = 1e-3
"""Kelvin beyond the margin, so that rounding leaves a dosed stream safe."""
OVERSHOOT = 0.02
"""In K. A dose that leaves so much more than the margin gets a note."""
TRIALS = np.append(0.0, np.geomspace(1e-2, 1e6, 28))
"""Moles of lean solution for each mole of the stream's water."""
LOSS_NOTE = "The loss to condensate is a prediction: good to about 15 % for methanol, and unchecked for the others."


def hand_rules(depression: float, molar_mass: float, water_molar_mass: float) -> tuple[float, float]:
    """The mass fractions of Hammerschmidt (1934), and of Nielsen and Bucklin (1983)."""
    first = depression * molar_mass / HAMMERSCHMIDT
    second = math.expm1(depression / NIELSEN_BUCKLIN) * molar_mass / water_molar_mass
    return first / (1.0 + first), second / (1.0 + second)


def _without(aqueous: Composition, inhibitor: Compound | Salt) -> dict[str | Compound, float]:
    """The solution with the inhibitor taken out."""
    same = [key for key in aqueous if identity(find_solute(key)) == identity(inhibitor)]
    rest = 1.0 - sum(value for key, value in aqueous.items() if key in same)
    return {key: value / rest for key, value in aqueous.items() if key not in same and value}


def inhibitor_fraction(
    gas: Composition | Feed,
    *,
    T: float,
    P: float,
    margin: float = 3.0,
    inhibitor: str | Compound = "methanol",
    aqueous: Composition | None = None,
    model: str | HydrateModel | None = None,
) -> InhibitorFraction:
    """The mass fraction of inhibitor in the water that puts the hydrate temperature at `T - margin`.

    It needs no stream, and so says nothing of losses to gas and oil. `hydrate_dose` counts those.

    Args:
        gas: The water-free fluid, as {compound: moles} or as a `Feed`.
        T: The operating temperature, in K.
        P: The operating pressure, in Pa.
        margin: How far below `T` the hydrate temperature must lie, in K.
        inhibitor: An alcohol or a glycol, or the formula of a salt.
        aqueous: The mass fractions of the water before the dose, such as a brine. The inhibitor dilutes it.
        model: A hydrate model, or its name. By default the compounds decide.

    Raises:
        NoSolutionError: If no solution of up to 95 wt% is enough.
    """
    target, P = read_value("T", T) - read_margin(margin), read_value("P", P)
    chosen, solute = mixture(gas, aqueous, model).system.model, find_solute(inhibitor)
    base = {} if aqueous is None else _without(dict(named_amounts("aqueous", aqueous)), solute)
    system, y, _, _ = mixture(gas, dosed_water(base, inhibitor, 0.5), chosen)
    if solute.cas in chosen.guests:
        raise InputError(f"{solute.name!r} is a hydrate former, not an inhibitor.")

    def dosed(fraction: float) -> Mixture:
        w = list(dosed_water(base, inhibitor, fraction).values())
        return Mixture(system, y, system.mole_fractions(w), w)

    depression = max(point_at_pressure(mixture(gas, base, chosen), P).T - target, 0.0)
    fraction = first_root(lambda w: target - _temperature(dosed(w), P), np.linspace(0.0, STRONGEST, 6).tolist())
    if fraction is None:
        wanted = f"lowers the hydrate temperature by {depression:.3g} K"
        raise NoSolutionError(f"No solution of up to {100 * STRONGEST:g} wt% {solute.name} {wanted}.")
    result = dosed(fraction)
    notes = point_at_pressure(result if fraction else mixture(gas, base, chosen), P).notes
    announce(notes)
    rules = hand_rules(depression, solute.molar_mass, system.water.molar_mass)
    return InhibitorFraction(solute.name, fraction, *rules, depression, result.aqueous, notes)


def _temperature(given: Mixture, P: float) -> float:
    """0 where the solution is so strong that no hydrate forms."""
    try:
        return given.system.temperature(P, given.y, given.x)[0]
    except NoSolutionError:
        return 0.0


def _excess(risk: HydrateRisk) -> float:
    """By how many kelvin the stream is safer than it has to be."""
    return risk.T if risk.subcooling is None else -risk.subcooling - risk.margin


def _depression(stream: Stream, risk: HydrateRisk, salts: Salts, k: int, model: HydrateModel) -> float:
    """By how many kelvin compound k, the inhibitor, has to lower the hydrate temperature."""
    if risk.model is None or not risk.free_water:
        return 0.0
    given = mixture(stream.gas(), _without(stream.aqueous(salts), stream.compounds[k]), model)
    return max(_temperature(given, risk.P) - risk.T + risk.margin, 0.0)


def read_flow(flow: float) -> float:
    if (value := number("flow", flow)) < 0.0:
        raise InputError(f"flow is {value:g}. It must be the stream's molar flow in mol/s, and not negative.")
    return value


class Dosing:
    """A stream's feed, to which lean solution is added. A `mass` is in kg of it for each mole of the feed."""

    def __init__(
        self, state: State, margin: float, salts: Salts, model: HydrateModel, inhibitor: str | Compound, lean: float
    ) -> None:
        self.margin, self.salts, self.model, self.lean = margin, salts, model, number("lean", lean)
        if not 0.0 < self.lean <= 1.0:
            raise InputError(
                f"lean is {self.lean:g}. It must be a mass fraction above 0 and at most 1: 0.8 for 80 wt%."
            )
        solute = find_solute(inhibitor)
        if isinstance(solute, Salt) or solute.cas not in model.solutes - model.guests:
            known = ", ".join(sorted(find_compound(cas).name for cas in model.solutes - model.guests)) or "none"
            raise InputError(f"{solute.name!r} cannot be injected. The inhibitors of {model.name} are: {known}.")
        water = next((each for each in state.package.compounds if each.is_water), find_compound("water"))
        self.solute, self._own_model = solute, state.package.model.name
        self.package, self._z = repartitioned(state, model, [solute, water])
        compounds = self.package.compounds
        self._k = k = [each.cas for each in compounds].index(solute.cas)
        self._j = j = next(i for i, each in enumerate(compounds) if each.is_water)
        self._injected = np.zeros(self._z.size)
        self._injected[[k, j]] = self.lean / compounds[k].molar_mass, (1.0 - self.lean) / compounds[j].molar_mass

    def dosed(self, mass: float) -> tuple[Vector, Salts]:
        """The moles for each mole of the feed, and the salts, which the added water dilutes."""
        feed, water = self._z + mass * self._injected, self._z.item(self._j)
        return feed, self.salts.diluted(water / feed.item(self._j) if water else 0.0)

    def _judged(self, mass: float, T: float, P: float) -> HydrateRisk:
        feed, salts = self.dosed(mass)
        return assess(quiet(self.package).flash(feed, T=T, P=P), self.margin, salts, self.model)

    def least(self, T: float, P: float, at_least: float = 0.0) -> float:
        """The least mass, from `at_least` up, with which the stream is safe at T and P."""
        if self._judged(at_least, T, P).safe:
            return at_least
        # A lean solution that forms hydrate itself could only help by dissolving the gas.
        gas = Stream(quiet(self.package).flash(self._z, T=T, P=P), self.model).gas()
        alone = mixture(gas, {self.solute: min(self.lean, STRONGEST)}, self.model)
        trials = TRIALS.tolist() if _temperature(alone, P) < T - self.margin else []
        scale = self._z.item(self._j) / float(self._injected.sum())
        ratio = first_root(lambda ratio: _excess(self._judged(at_least + ratio * scale, T, P)) - SPARE, trials)
        if ratio is None:
            solution = f"{100 * self.lean:g} wt% {self.solute.name}"
            where = f"{T:.5g} K and {P / 1e5:.4g} bar"
            raise NoSolutionError(f"No amount of {solution} gives a margin of {self.margin:g} K at {where}.")
        return (at_least + ratio * scale) * (1.0 + 1e-6)

    def result(self, mass: float, T: float, P: float, flow: float) -> HydrateDose:
        """The dose, with where the inhibitor is at T and P."""
        (feed, salts), k, compounds = self.dosed(mass), self._k, self.package.compounds
        state = self.package.flash(feed, T=T, P=P)
        risk, stream = self._judged(mass, T, P), Stream(state, self.model)
        rate = flow * float(feed.sum()) * compounds[k].molar_mass

        def carried(phases: list[Phase]) -> float:
            return rate * float(sum(phase.fraction * phase.x[k] for phase in phases))

        in_water = carried([phase for phase in stream.state.phases if phase not in stream.fluids])
        to_gas, to_liquid = (carried([p for p in stream.fluids if p.kind == kind]) for kind in ("vapor", "liquid"))
        notes = list(risk.notes)
        if to_liquid > 0.05 * in_water:
            notes.append(LOSS_NOTE)
        if mass and (used := self.package.model.name) != self._own_model:
            notes.append(
                f"The dose is found with {used} and its default parameters, not with those of the stream's "
                f"{self._own_model} package. To use parameters of your own, give a {used} package."
            )
        if mass and _excess(risk) > OVERSHOOT:
            notes.append("The dose is set by a change in the stream's phases, and leaves more than the margin.")
        warn_of_partition(risk, state, self.model)
        depression = _depression(stream, risk, salts, k, self.model)
        rules = hand_rules(depression, self.solute.molar_mass, compounds[self._j].molar_mass)
        fraction = float(stream.aqueous(salts).get(compounds[k], 0.0))
        volume = sum(self._injected.item(i) * compounds[i].liquid_volume(SIXTY_FAHRENHEIT) for i in (k, self._j))
        rates = flow * mass, flow * mass * volume, in_water, to_gas, to_liquid
        return HydrateDose(self.solute.name, fraction, *rates, *rules, state, tuple(notes))


def hydrate_dose(
    state: State,
    margin: float = 3.0,
    *,
    inhibitor: str | Compound = "methanol",
    lean: float = 1.0,
    flow: float = 1.0,
    salts: Mapping[str, float] | None = None,
    model: str | HydrateModel | None = None,
) -> HydrateDose:
    """The least injection with which `hydrate_risk` finds a stream safe at its own temperature and pressure.

    Each trial is a flash of the dosed stream with the hydrate model's `partition` model, which is `cpa` for natural
    gas. If the state's package is of that model, its parameters are kept, and the inhibitor is added to it if need be.
    Any other package gives way to that model's default parameters, and a note says so.

    Args:
        state: The stream, as a package's `flash` returns it.
        margin: How far the stream must stay above its hydrate temperature, in K.
        inhibitor: An alcohol or a glycol that the hydrate model knows.
        lean: The mass fraction of inhibitor in what is injected. The rest is water.
        flow: The flow of the stream with its water, in mol/s.
        salts: The salts of the stream's water, as in `hydrate_risk`.
        model: A hydrate model, or its name. By default the compounds decide.

    Raises:
        NoSolutionError: If no amount of the lean solution gives the margin.
    """
    chosen, flow = model_for(state, model), read_flow(flow)
    dosing = Dosing(state, read_margin(margin), read_salts(salts), chosen, inhibitor, lean)
    dose = dosing.result(dosing.least(state.T, state.P), state.T, state.P, flow)
    announce(dose.notes)
    return dose
