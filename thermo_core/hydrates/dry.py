"""Gas with no free water: hydrate and ice take their water from the gas itself.

The activity of that water comes from the set's `partition` model, and everything else from the set.
"""

import math
from dataclasses import dataclass

import numpy as np

from thermo_core.errors import ConvergenceError, InputError, NoSolutionError
from thermo_core.files.feeds import Feed
from thermo_core.hydrates.model import HydrateModel
from thermo_core.hydrates.points import describe, point_at_pressure
from thermo_core.hydrates.results import HydratePoint, announce
from thermo_core.hydrates.salinity import NO_SALTS, Salts
from thermo_core.hydrates.streams import ABSENT, Stream, partition_package
from thermo_core.hydrates.system import Composition, Mixture, mixture, stable_structure
from thermo_core.kernels import Vector
from thermo_core.kernels.clathrate import ICE_POINT, STRUCTURES, Structures
from thermo_core.packages.inputs import read_value
from thermo_core.packages.package import Package
from thermo_core.packages.trials import quiet, warn_of_flash
from thermo_core.support.checks import number
from thermo_core.support.notebook import html_fields
from thermo_core.support.roots import first_root
from thermo_core.units.quantities import from_si

COLDEST = 170.0
HOTTEST_DEW = 600.0
HIGHEST_P = 1e8
T_STEP, P_FACTOR = 2.0, 1.15
"""Short steps, since a fluid that condenses may take its water up again."""
UNVALIDATED = (
    "Hydrate with no free water rests on few, old and scattered measurements. Against them its temperature is up to "
    "5 K too low above 240 K, and 8 to 14 K too low below that."
)
WATER_CONTENT_ERROR, COLD_WATER_CONTENT_ERROR, COLD = 3.5, 13.0, 235.0
"""The expected errors, in K, of a hydrate temperature above and below `COLD`: see `validation/hydrate_water.py`."""


@dataclass(frozen=True)
class WaterLimits:
    """Made by `water_limits`: the temperatures at which water leaves a gas that is cooled at constant pressure.

    Each temperature is found as if the other phases did not form. None means that there is none above 170 K.
    """

    P: float
    """The pressure, in Pa."""
    hydrate_T: float | None
    """The temperature at which hydrate forms, in K."""
    structure: str | None
    """The structure of that hydrate: "sI", "sII" or "sH"."""
    dew_T: float | None
    """The temperature at which liquid water condenses, in K. The liquid may be supercooled."""
    frost_T: float | None
    """The temperature at which ice deposits, in K. It is also None where liquid water condenses first."""
    free_water_T: float
    """The hydrate temperature over free water, in K, which is the worst case."""
    notes: tuple[str, ...]
    """Why the result may be doubtful. Each note is also given as a warning."""
    expected_error: float | None = None
    """The expected error of `hydrate_T` in K, as in `HydratePoint`."""

    def _repr_html_(self) -> str:
        fields = {
            "Hydrate temperature (K)": self.hydrate_T or "none",
            "Its expected error (K)": self.expected_error,
            "Structure": self.structure,
            "Water dew point (K)": self.dew_T or "none",
            "Frost point (K)": self.frost_T or "none",
            "Hydrate temperature over free water (K)": self.free_water_T,
        }
        return html_fields(f"Where water leaves the gas at {self.P / 1e5:.6g} bar", fields, doubts=self.notes)


@dataclass(frozen=True)
class AllowedWater:
    """Made by `allowed_water`: the most water that a gas can hold, in three units."""

    mole_fraction: float
    """The mole fraction of water in the wet gas."""
    mg_per_Sm3: float
    """In mg for each m3 of gas at 15 degC and 101325 Pa."""
    lb_per_MMscf: float
    """In pounds for each million cubic feet of gas at 60 degF and 101325 Pa."""
    limited_by: str
    """What would form first: "hydrate", "ice" or "liquid"."""
    notes: tuple[str, ...]
    """Why the result may be doubtful. Each note is also given as a warning."""

    def _repr_html_(self) -> str:
        fields = {
            "ppm by moles": 1e6 * self.mole_fraction,
            "mg/Sm3": self.mg_per_Sm3,
            "lb/MMscf": self.lb_per_MMscf,
            "Limited by": self.limited_by,
        }
        return html_fields("Allowed water content", fields, doubts=self.notes)


def expected_error(free_water: HydratePoint, T: float) -> float | None:
    """Of the temperature T at which hydrate forms from the water of a gas, given that gas's point over free water."""
    if free_water.expected_error is None:
        return None
    return math.hypot(free_water.expected_error, WATER_CONTENT_ERROR if T > COLD else COLD_WATER_CONTENT_ERROR)


def _cooling(start: float) -> list[float]:
    return [*np.arange(start, COLDEST, -T_STEP).tolist(), min(start, COLDEST)]


class MoistGas:
    """A feed of the partition model, flashed at each trial. `dry` is the same gas over fresh water."""

    def __init__(self, dry: Mixture, package: Package, z: Vector, salts: Salts) -> None:
        self.dry, self._package, self._z, self._salts = dry, package, z, salts

    def stream(self, T: float, P: float) -> Stream:
        return Stream(quiet(self._package).flash(self._z, T=T, P=P), self.dry.system.model)

    def warn_of(self, T: float | None, P: float | None) -> None:
        """Let the package judge an answer, which its trials have not done."""
        warn_of_flash(self._package, self._z, T, P)

    def potentials(self, T: float, P: float) -> Structures:
        """`liquid` is the potential of the water that there is: in the gas, or in what has condensed from it."""
        stream, system = self.stream(T, P), self.dry.system
        if stream.aqueous_phase is not None:
            wet = self._over_liquid(stream)
            return wet.system.potentials(T, P, wet.y, wet.x)
        fugacity = system.potentials(T, P, self.dry.y, self.dry.x).fugacity
        return system.enclathrate(T, P, fugacity, stream.ln_water_activity())

    def _over_liquid(self, stream: Stream) -> Mixture:
        system = self.dry.system
        return mixture(dict(zip(system.gas, self.dry.y, strict=True)), stream.aqueous(self._salts), system.model)

    def point_over_liquid(self, T: float, P: float) -> HydratePoint | None:
        """The point at a hydrate temperature, over what has condensed by then. None if nothing has."""
        if (stream := self.stream(T, P)).aqueous_phase is None:
            return None
        wet = self._over_liquid(stream)
        return describe(wet, T, P, wet.system.potentials(T, P, wet.y, wet.x))

    def force(self, T: float, P: float) -> float:
        at = self.potentials(T, P)
        k = stable_structure(at)
        return float(at.hydrate[k] - max(at.liquid[k], at.ice[k]))

    def hydrate_temperature(self, P: float, free_water_T: float, *also: float) -> tuple[float | None, str | None]:
        """The hydrate temperature and structure.

        Condensing inhibitor can narrow the hydrate's range, so the temperatures of `also` are tried too.
        """
        trials = [*_cooling(free_water_T + T_STEP / 2.0), *(T for T in also if COLDEST < T < free_water_T)]
        T = first_root(lambda T: self.force(T, P), sorted(trials, reverse=True))
        return T, None if T is None else STRUCTURES[stable_structure(self.potentials(T, P))]

    def hydrate_pressure(self, T: float, free_water_P: float) -> float | None:
        steps = np.arange(-1.0, math.log(HIGHEST_P / free_water_P, P_FACTOR))
        return first_root(lambda P: self.force(T, P), (free_water_P * P_FACTOR**steps).tolist())

    def dew_temperature(self, P: float) -> float | None:
        return first_root(lambda T: 1.0 if self.stream(T, P).aqueous_phase else -1.0, _cooling(HOTTEST_DEW))

    def frost_temperature(self, P: float) -> float | None:
        def force(T: float) -> float:
            at = self.potentials(T, P)
            return float(at.ice[0] - at.liquid[0])

        T = first_root(force, _cooling(ICE_POINT + 1.0))
        return None if T is None or self.stream(T, P).aqueous_phase else T


def _moist(dry: Mixture, water: float) -> MoistGas:
    system = dry.system
    package = partition_package(system.model, (*system.gas, system.water))
    return MoistGas(dry, package, np.append((1.0 - water) * np.array(dry.y), water), NO_SALTS)


def water_limits(
    gas: Composition | Feed, *, P: float, water: float, model: str | HydrateModel | None = None
) -> WaterLimits:
    """The hydrate point, water dew point and frost point of a gas with a given water content.

    Args:
        gas: The water-free fluid, as {compound: moles} or as a `Feed`.
        P: The pressure, in Pa.
        water: The mole fraction of water in the wet gas, such as 50e-6 for 50 ppm.
        model: A hydrate model, or its name. By default the compounds decide.
    """
    dry, P, water = mixture(gas, None, model), read_value("P", P), number("water", water)
    if not ABSENT <= water < 0.5:
        raise InputError(f"water is {water:g}. It must be a mole fraction above 0 and below 0.5: 50e-6 for 50 ppm.")
    moist, worst = _moist(dry, water), point_at_pressure(dry, P)
    T, structure = moist.hydrate_temperature(P, worst.T)
    from_gas = T is None or moist.stream(T, P).aqueous_phase is None
    notes = (*worst.notes, UNVALIDATED) if from_gas else worst.notes
    announce(notes)
    dew_T, frost_T = moist.dew_temperature(P), moist.frost_temperature(P)
    for found in (T, dew_T, frost_T):
        moist.warn_of(COLDEST if found is None else found, P)
    error = None
    if T is not None:
        error = expected_error(worst, T) if from_gas else worst.expected_error
    return WaterLimits(P, T, structure, dew_T, frost_T, worst.T, notes, error)


def _saturated(dry: Mixture, T: float, P: float) -> tuple[float, float]:
    """The gas's water content and ln activity, over so little liquid that it dissolves next to no gas."""
    for water in np.geomspace(1e-10, 0.9, 34).tolist():
        stream = _moist(dry, water).stream(T, P)
        if stream.aqueous_phase and stream.fluids:
            shares = [phase.fraction for phase in stream.fluids]
            content = np.average([phase.x[-1] for phase in stream.fluids], weights=shares)
            return float(content), stream.ln_water_activity()
    raise NoSolutionError(f"No water content up to 90 mol % saturates the gas at {T:.6g} K and {P:.6g} Pa.")


def allowed_water(
    gas: Composition | Feed, *, T: float, P: float, model: str | HydrateModel | None = None
) -> AllowedWater:
    """The water content at which hydrate, ice or liquid water first appears in a gas.

    Args:
        gas: The water-free fluid, as {compound: moles} or as a `Feed`.
        T: The temperature, in K, from 170 K up.
        P: The pressure, in Pa.
        model: A hydrate model, or its name. By default the compounds decide.
    """
    dry, T, P = mixture(gas, None, model), read_value("T", T), read_value("P", P)
    if T < COLDEST:
        raise InputError(f"T = {T:g} K is too cold for a water content. It must be at least {COLDEST:g} K.")
    system = dry.system
    water, ln_activity = _saturated(dry, T, P)
    at = system.potentials(T, P, dry.y, dry.x)
    k = stable_structure(at)
    pure = at.liquid[k] + at.ln_water_activity
    limits = {"liquid": ln_activity, "ice": pure - at.ice[k], "hydrate": pure - at.hydrate[k]}
    first = min(limits, key=limits.__getitem__)
    for _ in range(50):
        if abs(limits[first] - ln_activity) < 1e-9:
            break
        water *= math.exp(limits[first] - ln_activity)
        ln_activity = _moist(dry, water).stream(T, P).ln_water_activity()
    else:
        raise ConvergenceError(f"The water content of {dry.gas} did not converge at {T:.6g} K and {P:.6g} Pa.")
    notes = (*describe(dry, T, P, at).notes, UNVALIDATED) if first == "hydrate" else system.notes
    announce(notes)
    _moist(dry, water).warn_of(T, P)
    return AllowedWater(water, from_si(water, "mg/Sm3"), from_si(water, "lb/MMscf"), first, notes)
