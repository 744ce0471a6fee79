"""A gas with water: saturating it, and its two dew points. Any package will do."""

import contextlib
import math
import warnings
from dataclasses import dataclass

import numpy as np

from thermo_core.chemistry.families import Family, families_of
from thermo_core.compounds import Compound
from thermo_core.compounds.composition import Amounts
from thermo_core.compounds.formula import atoms
from thermo_core.errors import ConvergenceError, InputError, NoSolutionError, ThermoWarning
from thermo_core.files.feeds import Feed
from thermo_core.packages.feeds import fractions_of
from thermo_core.packages.inputs import read_value
from thermo_core.packages.package import Package
from thermo_core.packages.phase import Phase
from thermo_core.packages.solids import refuse_solids
from thermo_core.packages.state import State
from thermo_core.packages.trials import quiet, warn_of_conditions, warn_of_feed, warn_of_fifth_phase, warn_of_state
from thermo_core.support.notebook import html_fields
from thermo_core.support.roots import first_root

COLDEST, T_STEP = 100.0, 2.0
NUDGE = 1e-5
"""In kelvin, or in ln of the water content: to either side of a boundary, to see what changes there."""
INSIDE = 0.01
"""Kelvin below a dew point, where its liquid is surely seen."""
LEAST_JUMP = 1e-3
"""A dense fluid is called a liquid below its critical temperature. Its density changes by less than this share."""
ICE_POINT = 273.15
WATER_TRIALS = np.log(np.geomspace(1e-14, 0.999, 60))
NEARLY_WATER = 0.9
LEAST_SHIFT = 2.0
"""Kelvin by which a glycol or an alcohol must raise the dew point to be noted."""
SUPERCOOLED = "The water dew point is over supercooled water. Ice or hydrate forms at a higher temperature."


@dataclass(frozen=True)
class DewPoints:
    """Made by `dew_points`. None means that no such liquid condenses above 100 K."""

    P: float
    """The pressure, in Pa."""
    hydrocarbon_T: float | None
    """The temperature in K at which a liquid other than the aqueous one first condenses.

    It is None above the cricondenbar, and where the fluid splits at a bubble point instead.
    """
    water_T: float | None
    """The temperature in K at which an aqueous liquid first condenses: water, with any alcohol or glycol."""
    notes: tuple[str, ...]
    """Why the result may be doubtful. Each note is also given as a warning."""

    def _repr_html_(self) -> str:
        fields = {"Hydrocarbon (K)": self.hydrocarbon_T or "none", "Water (K)": self.water_T or "none"}
        return html_fields(f"Dew points at {self.P / 1e5:.6g} bar", fields, doubts=self.notes)


def read_fluid(package: Package, z: Amounts | Feed) -> np.ndarray:
    feed = fractions_of(package, z)
    refuse_solids(package.settings, "A dew point or a saturation with water")
    return feed


def is_watery(compound: Compound) -> bool:
    """Whether it counts towards an aqueous liquid, as one with both oxygen and hydrogen does."""
    return compound.is_water or bool(compound.formula and {"O", "H"} <= set(atoms(compound.formula)))


def polar_compounds(package: Package) -> list[bool]:
    return [is_watery(each) for each in package.compounds]


def divide(state: State, polar: list[bool]) -> tuple[list[Phase], list[Phase]]:
    """The aqueous liquids, and the other phases."""
    if not any(polar):  # naming the phases costs about as much as the flash
        return [], list(state.phases)
    aqueous = [phase for phase in state.phases if phase.kind == "liquid" and phase.x[polar].sum() > 0.5]
    return aqueous, [phase for phase in state.phases if phase not in aqueous]


def sign_of_liquid(package: Package, z: np.ndarray, T: float, P: float, polar: list[bool], *, aqueous: bool) -> float:
    """1 if a trial has an aqueous liquid, or with `aqueous=False` any other liquid, and -1 if it has not."""
    state = quiet(package).flash(z, T=T, P=P)
    watery, others = divide(state, polar)
    if any(phase.kind == "liquid" for phase in (watery if aqueous else others)):
        return 1.0
    warn_of_fifth_phase(package, state)  # the phase that was left out may be the liquid that is sought
    return -1.0


def saturate(package: Package, gas: Amounts | Feed, *, T: float, P: float) -> dict[str, float]:
    """The composition of a gas that holds all the water that it can. Any condensate is kept, and is saturated too.

    Args:
        package: A package with water among its compounds.
        gas: The water-free moles, by name, in the package's order, or as a `Feed`.
        T: The temperature at which the gas is saturated, in K.
        P: The pressure at which the gas is saturated, in Pa.

    Returns:
        The mole fraction of each of the package's compounds, by name.

    Raises:
        NoSolutionError: If water forms no liquid of its own there, as where it boils.
    """
    dry, T, P = read_fluid(package, gas), read_value("T", T), read_value("P", P)
    water, polar = np.array([each.is_water for each in package.compounds]), polar_compounds(package)
    if not water.any():
        raise InputError(f"The package has no water. Add it to the compounds: {', '.join(package.names)}.")
    if dry[water].any():
        raise InputError("The gas to be saturated already has water. Leave it out of the amounts.")

    def wet(ln_water: float) -> np.ndarray:
        return np.where(water, math.exp(ln_water), -math.expm1(ln_water) * dry)

    def condenses(ln_water: float) -> float:
        return sign_of_liquid(package, wet(ln_water), T, P, polar, aqueous=True)

    ln_water, where = first_root(condenses, WATER_TRIALS.tolist()), f"at {T:.6g} K and {P:.6g} Pa"
    if ln_water is None:
        raise NoSolutionError(f"No amount of water saturates the gas {where}, where water boils.")
    if ln_water == WATER_TRIALS[0]:
        raise NoSolutionError(f"The gas cannot be saturated {where}: even a trace of water is in an aqueous liquid.")
    drier, wetter = (quiet(package).flash(wet(min(ln_water + step, 0.0)), T=T, P=P) for step in (-NUDGE, NUDGE))
    warn_of_fifth_phase(package, wetter)
    if len(wetter.phases) <= len(drier.phases):
        raise NoSolutionError(
            f"The gas cannot be saturated {where}: in {package.model.name}, water mixes with its condensate and forms "
            "no liquid of its own. Use cpa or a cubic equation."
        )
    warn_of_feed(package, wet(ln_water))
    warn_of_conditions(package, T, P)
    return dict(zip(package.names, wet(ln_water).tolist(), strict=True))


def dew_points(package: Package, z: Amounts | Feed, *, P: float) -> DewPoints:
    """The hydrocarbon and the water dew point of a fluid that is cooled at constant pressure.

    Each is found with the other liquid present, if that has condensed by then.

    Args:
        package: Any package without solids.
        z: The moles, by name, in the package's order, or as a `Feed`.
        P: The pressure, in Pa.
    """
    feed, P = read_fluid(package, z), read_value("P", P)
    trials = _cooling(package, feed, P)
    hydrocarbon_T, _ = _on_cooling(package, feed, P, trials, aqueous=False)
    water_T, liquid = _on_cooling(package, feed, P, trials, aqueous=True)
    notes = []
    if water_T is not None and liquid is not None:
        if note := _solvent_note(package, feed, P, water_T, liquid):
            notes.append(note)
        elif water_T < ICE_POINT:
            notes.append(SUPERCOOLED)
    for note in notes:
        warnings.warn(note, ThermoWarning, 2)
    return DewPoints(P, hydrocarbon_T, water_T, tuple(notes))


def _on_cooling(
    package: Package, feed: np.ndarray, P: float, trials: list[float], *, aqueous: bool
) -> tuple[float | None, np.ndarray | None]:
    """The temperature at which such a liquid first condenses, and the mole fractions of the aqueous liquid."""
    polar = polar_compounds(package)

    def liquid(T: float) -> float:
        return sign_of_liquid(package, feed, T, P, polar, aqueous=aqueous)

    if not feed[np.equal(polar, aqueous)].any():
        return None, None
    T = first_root(liquid, trials)
    if T is None:
        warn_of_conditions(package, trials[-1:], P)  # that nothing condenses rests on the coldest trial
        return None, None
    if trials[0] == T:
        raise NoSolutionError(f"At {P:.6g} Pa a liquid is still there at {T:.6g} K, so it has no dew point.")
    warm, cold = (quiet(package).flash(feed, T=T + step, P=P) for step in (NUDGE, -NUDGE))
    warn_of_state(package, cold)  # this leaves ice to the note of `dew_points`
    if not _condenses(warm, cold):
        return None, None
    return T, next((phase.x for phase in divide(cold, polar)[0]), None)


def _solvent_note(package: Package, feed: np.ndarray, P: float, T: float, liquid: np.ndarray) -> str | None:
    """A trace of glycol or alcohol condenses long before the water would. A specification means the water alone."""
    water = np.array([each.is_water for each in package.compounds])
    if liquid[water].sum() >= NEARLY_WATER:
        return None
    solvents = np.array(polar_compounds(package)) & ~water
    masses = liquid * [each.molar_mass for each in package.compounds]
    main = int(np.where(solvents, masses, 0.0).argmax())
    name, rest = package.names[main], np.where(solvents, 0.0, feed)
    percent, kind = 100.0 * masses[main] / masses.sum(), "glycol" if _is_glycol(package.compounds[main]) else "solvent"
    note = f"The liquid at the water dew point of {T:.1f} K is not water but {kind}: it is {percent:.0f} wt% {name}"
    if not feed[water].any():
        return f"{note}. The feed has no water."
    rest /= rest.sum()
    try:
        alone, _ = _on_cooling(quiet(package), rest, P, _cooling(package, rest, P), aqueous=True)
    except ConvergenceError:
        alone = None
    if alone is None:
        return f"{note}. Leave it out of the feed for the dew point of water."
    if T - alone < LEAST_SHIFT:
        return None
    supercooled = ", over supercooled water" if alone < ICE_POINT else ""
    return f"{note}. Without it the water dew point is {alone:.1f} K ({alone - ICE_POINT:.1f} degC){supercooled}."


def _is_glycol(compound: Compound) -> bool:
    return Family.ALCOHOL in families_of(compound) and atoms(compound.formula or "O")["O"] > 1


def _cooling(package: Package, feed: np.ndarray, P: float) -> list[float]:
    """Even steps, and one just below the dry gas's dew point: near the cricondenbar a step can span all its liquid."""
    hottest = max(each.Tc for each, share in zip(package.compounds, feed, strict=True) if share)
    trials: list[float] = np.arange(hottest + T_STEP, COLDEST, -T_STEP).tolist()
    dry = np.where(polar_compounds(package), 0.0, feed)
    if dry.any():
        with contextlib.suppress(ConvergenceError):
            T = quiet(package).flash(dry, P=P, vapor_fraction=1.0).T - INSIDE
            if COLDEST < T < hottest:
                trials.append(T)
    return sorted(trials, reverse=True)


def _condenses(warm: State, cold: State) -> bool:
    """Whether a liquid has come out of the fluid, which is not so where a dense fluid only changes its name."""
    return len(cold.phases) > len(warm.phases) or cold.density > (1.0 + LEAST_JUMP) * warm.density
