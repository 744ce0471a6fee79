"""A hydrate model's phases at one T and P, in the form that `solids_split` takes.

The compounds are those of the gas, then the solutes, then water. The potential of a guest or a gas is ln of its
fugacity, that of water ln of its activity, and that of an inhibitor or salt ln of its mole fraction in the water.
"""

import dataclasses
import functools
import warnings

import numpy as np

from thermo_core.compounds import Compound
from thermo_core.errors import InputError, ThermoWarning
from thermo_core.hydrates.model import AssessedSystem
from thermo_core.hydrates.solids_contract import MiscibleSystem
from thermo_core.hydrates.solids_split import Candidate, Division, ideal_solution
from thermo_core.hydrates.system import System
from thermo_core.kernels import Matrix, Solution, Vector, routine
from thermo_core.kernels.clathrate import CAVITIES_PER_WATER, STRUCTURES, Structures, dissolve
from thermo_core.packages.package import Package, package
from thermo_core.packages.phase import Phase
from thermo_core.packages.state import State
from thermo_core.packages.trials import quiet, warn_of_conditions, warn_of_fifth_phase

PROBE = 1e3
"""The fugacity, in Pa, at which a gas's Henry constant is read from the activity of water."""
LOWEST_LN_ACTIVITY = -30.0
SHARING_ROUNDS, ONE_PHASE_ROUNDS = 4, 2
SLIGHT_PRESSURE = 0.01
"""Water and inhibitors that make up less than this share of the pressure are not taken to make a condensate boil."""

Named = list[tuple[str, Candidate]]


@routine
def _dissolve(solution: Solution, T: float, P: float, x: Vector, out: Structures) -> None:
    dissolve(solution, T, P, x, out)


@functools.lru_cache(maxsize=64)
def supercooled(system: System) -> System:
    """The system whose liquid keeps its composition below the ice line, and past the saturation of its salts."""
    if isinstance(system.parts, MiscibleSystem):
        solution = system.parts.supercooled
    elif isinstance(system.parts, AssessedSystem) and system.parts.supersaturated:
        solution = system.parts.supersaturated
    else:
        return system
    parts = dataclasses.replace(system.parts, solution=solution)
    return System(dataclasses.replace(system.model, build=lambda *_: parts), system.gas, system.solutes)


@functools.lru_cache(maxsize=64)
def _partition(system: System) -> tuple[Package, list[int]] | None:
    """The package that puts water and inhibitors into the gas, and the positions of its compounds."""
    if not system.model.partition:
        return None
    every = (*system.gas, *system.solutes, system.water)
    volatile = {i: each for i, each in enumerate(every) if isinstance(each, Compound)}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ThermoWarning)  # pairs of gases, whose fugacities are not taken from it
        return package(system.model.partition, list(volatile.values())), list(volatile)


class Phases:
    """The solids, and the fluids that stand for a given make-up of the gas and of the water."""

    def __init__(self, system: System, T: float, P: float) -> None:
        self.system, self.T, self.P = system, T, P
        self.gases, self.size = len(system.gas), len(system.names) + 1
        self._solution, self._at = supercooled(system).parts.solution, Structures(self.size - 1)
        self._liquid = system.parts.liquid if isinstance(system.parts, MiscibleSystem) and system.solutes else None
        self._tried: list[Package] = []
        self._latest: dict[Package, State] = {}

    def _quiet(self, fluid: Package) -> Package:
        if fluid not in self._tried:
            self._tried.append(fluid)
        return quiet(fluid)

    def _split(self, fluid: Package, amounts: Vector) -> tuple[Phase, ...]:
        """The phases of a make-up. The answer rests on each package's latest flash, which is kept for `warn`."""
        state = self._latest[fluid] = self._quiet(fluid).flash(amounts, T=self.T, P=self.P)
        return state.phases

    def warn(self) -> None:
        """Give the warnings, at this T and P, of each package that the trials have used."""
        for fluid in self._tried:
            warn_of_conditions(fluid, self.T, self.P)
        for fluid, state in self._latest.items():
            warn_of_fifth_phase(fluid, state)

    def solids(self, fugacity: Vector) -> Named:
        """Ice and the hydrates. Where cavities act on each other, a hydrate is exact only at these fugacities."""
        at, water = self.system.enclathrate(self.T, self.P, fugacity, 0.0), np.eye(self.size)[-1]
        found = [("ice", Candidate(at.ice[1] - at.liquid[1], water, (), 1.0, np.zeros((0, self.size))))]
        for s, name in enumerate(STRUCTURES):
            C, counts = at.langmuir[2 * s : 2 * s + 2], CAVITIES_PER_WATER[2 * s : 2 * s + 2]
            if C.any():
                offset = at.hydrate[s] - at.liquid[s] - float(np.log1p(C @ fugacity) @ counts)
                found.append((name, Candidate(offset, water, counts, 1.0, np.column_stack([C, np.zeros(2)]))))
        return found

    def fluids(self, gas: Vector, aqueous: Vector) -> tuple[Named, Named]:
        """Each make-up is flashed, and its phases become ideal solutions with their present fugacity coefficients."""
        return self._gas(gas, aqueous) if self.gases else [], self._aqueous(aqueous)

    def _ln_water_activity(self, solutes: Vector, fugacity: Vector) -> float:
        self._at.fugacity[: self.gases], self._at.fugacity[self.gases :] = fugacity, 0.0
        _dissolve(self._solution, self.T, self.P, solutes, self._at)
        return self._at.ln_water_activity

    def _solution_weights(self, x: Vector) -> Vector:
        g = self.gases
        solutes = x[g:-1] / x[g:].sum()
        gas_free = self._ln_water_activity(solutes, np.zeros(g))
        henry = -np.expm1([self._ln_water_activity(solutes, f) - gas_free for f in PROBE * np.eye(g)]) / PROBE
        # In a trial brine that is nearly all salt, the two logarithms are so large that their difference is rounding.
        henry = np.maximum(henry, 0.0) if gas_free > LOWEST_LN_ACTIVITY else np.zeros(g)
        ln_activity = gas_free + np.log(x[g:].sum())
        fugacity = self._at.fugacity[g:] * x[g:].sum()
        guests = np.divide(x[g:-1], fugacity, out=np.ones(fugacity.size), where=fugacity > 0.0)
        return np.concatenate([henry, guests, [x[-1] * np.exp(-max(ln_activity, LOWEST_LN_ACTIVITY))]])

    def _aqueous(self, x: Vector) -> Named:
        weights, g = self._solution_weights(x), self.gases
        if self._liquid is None:
            return [("aqueous", ideal_solution(weights))]
        whole = self._quiet(self._liquid).phase(x[g:], T=self.T, P=self.P, kind="liquid").ln_phi
        found = []
        for phase in self._split(self._liquid, x[g:])[::-1]:
            own = np.concatenate([weights[:g], weights[g:] * np.exp(whole - phase.ln_phi)])
            found.append(("vapor" if phase.kind == "vapor" else "aqueous", ideal_solution(own)))
        return found

    def _gas(self, y: Vector, aqueous: Vector) -> Named:
        g, fluid = self.gases, self.system.parts.gas
        assert fluid is not None
        phases = self._split(fluid, y[:g])
        weights = np.zeros((len(phases), self.size))
        weights[:, :g] = [np.exp(-phase.ln_phi) / self.P for phase in phases]
        if partition := _partition(self.system):
            amounts = np.zeros_like(weights)
            amounts[:, :g] = [y[:g].sum() * phase.fraction * phase.x for phase in phases]
            self._add_water(weights, amounts, [phase.kind for phase in phases], y, aqueous, *partition)
        return [(phase.kind, ideal_solution(row)) for phase, row in zip(phases, weights, strict=True)]

    def _add_water(
        self, weights: Matrix, amounts: Matrix, kinds: list[str], y: Vector, x: Vector, model: Package, slots: list[int]
    ) -> None:
        """Fill in the weights of water and inhibitors, whose amounts in y are shared between the gas's phases."""
        model, g, at = self._quiet(model), self.gases, {"T": self.T, "P": self.P}
        carried, dry = slots[g:], amounts.sum(axis=1, keepdims=True)
        reference = model.phase(x[slots], kind="liquid", **at).ln_phi[g:]
        reference[-1] = model.phase(np.eye(len(slots))[-1], kind="liquid", **at).ln_phi[-1]
        rounds = SHARING_ROUNDS if len(kinds) > 1 else ONE_PHASE_ROUNDS
        for _ in range(rounds):
            ln_phi = [model.phase(row[slots], kind=k, **at).ln_phi[g:] for row, k in zip(amounts, kinds, strict=True)]
            weights[:, carried] = np.exp(reference - np.array(ln_phi))
            held = dry * weights[:, carried]
            amounts[:, carried] = y[carried] * held / held.sum(axis=0)

    def refuse_boiling(self, labels: list[str], division: Division) -> None:
        """Raise if the answer needs a vapour that was not among the candidates, or one that leaves the gas out."""
        g, fluid = self.gases, self.system.parts.gas
        found = [(label, x) for label, x, present in zip(labels, division.x, division.present, strict=True) if present]
        if self._liquid is not None:
            boils = bool(g) and any(label == "vapor" and not x[:g].any() for label, x in found)
        elif "vapor" in labels and _partition(self.system):
            boils = False
        else:
            share = self._vapor_pressure(division.potentials, division.x[labels.index("aqueous")]) / self.P
            boils = share >= 1.0
            if fluid and SLIGHT_PRESSURE < share < 1.0 and _partition(self.system):
                condensates = (x[:g] for label, x in found if label == "liquid")
                boils = any(
                    self._quiet(fluid).flash(x, T=self.T, P=(1.0 - share) * self.P).vapor_fraction for x in condensates
                )
        if boils:
            raise InputError(
                f"The feed boils or sublimes at {self.T:.6g} K and {self.P:.6g} Pa, which {self.system.model.name} "
                "does not describe for it. Use an ordinary package's flash."
            )

    def _vapor_pressure(self, potentials: Vector, aqueous: Vector) -> float:
        """The vapour pressure of the water and the inhibitors together."""
        total = float(np.exp(potentials[-1]) * self.system.water.vapor_pressure(self.T))
        if self.system.solutes and (partition := _partition(self.system)):
            (model, slots), g = partition, self.gases
            ln_gamma = self._quiet(model).phase(aqueous[slots], T=self.T, P=self.P, kind="liquid").ln_gamma
            activities = np.exp(potentials[slots][g:-1] + ln_gamma[g:-1])
            total += float(activities @ [each.vapor_pressure(self.T) for each in model.compounds[g:-1]])
        return total
