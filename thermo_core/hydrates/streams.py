"""A flashed stream as a hydrate model sees it: a water-free gas, and perhaps an aqueous phase."""

import functools
import inspect
from collections.abc import Sequence

import numpy as np

from thermo_core.compounds import Compound
from thermo_core.errors import InputError
from thermo_core.hydrates import salinity
from thermo_core.hydrates.model import HydrateModel
from thermo_core.hydrates.salinity import Salts
from thermo_core.hydrates.system import TRACE, Mixture, mixture
from thermo_core.kernels import Vector
from thermo_core.packages.package import Package, package
from thermo_core.packages.phase import Phase
from thermo_core.packages.solids import refuse_solids
from thermo_core.packages.state import State
from thermo_core.packages.trials import quiet_state

ABSENT = 1e-14
"""A smaller mole fraction is a simulator's way of writing zero."""
SUBSTITUTIONS = 12
JOB = "The stream of a hydrate calculation, which has its own ice,"


def require_partition(model: HydrateModel) -> str:
    if model.partition is None:
        raise InputError(f"The hydrate model {model.name} needs free water: it has no model of water in the gas.")
    return model.partition


@functools.lru_cache(maxsize=64)
def partition_package(model: HydrateModel, compounds: tuple[Compound, ...]) -> Package:
    return package(require_partition(model), compounds)


def extended(own: Package, extra: Sequence[Compound]) -> Package:
    """The package with more compounds. It keeps all its parameters, and takes the defaults for the new compounds."""
    model, compounds = own.model, (*own.compounds, *extra)
    keywords = inspect.signature(model.resolve).parameters
    defaults = model.resolve(compounds, **{name: value for name, value in own.options.items() if name in keywords})
    new = [each for each in defaults.parameters if not set(each.subjects) <= set(own.names)]
    options, parameters = {**defaults.options, **own.options}, [*new, *own.model_parameters.values()]
    return Package(model, compounds, options, parameters, own.fits, notes=own.notes).with_settings(**own.settings)


def repartitioned(state: State, model: HydrateModel, added: Sequence[Compound] = ()) -> tuple[Package, Vector]:
    """A package of the partition model for the stream's compounds and the `added` ones, and the feed in it.

    If the stream's own package is of that model, its parameters are kept.
    """
    own = state.package
    refuse_solids(own.settings, JOB)
    extra = [each for each in added if all(each.cas != other.cas for other in own.compounds)]
    if own.model.name == model.partition:
        return (extended(own, extra), np.append(state.z, np.zeros(len(extra)))) if extra else (own, state.z)
    present = state.z >= ABSENT
    wanted = [present[i] or any(each.cas == other.cas for other in added) for i, each in enumerate(own.compounds)]
    kept = [each for each, keep in zip(own.compounds, wanted, strict=True) if keep]
    return partition_package(model, (*kept, *extra)), np.append(state.z[wanted], np.zeros(len(extra)))


class Stream:
    """The parts of a state that holds water. Compounds are told by their positions in its package.

    Its `state` and phases are quiet copies, so that reading them gives no warning.
    """

    def __init__(self, state: State, model: HydrateModel) -> None:
        refuse_solids(state.package.settings, JOB)
        self.state = state = quiet_state(state)
        self.model, self.compounds = model, state.package.compounds
        self.brine_notes: tuple[str, ...] = ()
        """What was found of precipitation, once the aqueous phase has been asked for."""
        self.water = next(i for i, each in enumerate(self.compounds) if each.is_water)
        self.z, soluble = state.z, model.solutes | model.needs
        present = [i for i, share in enumerate(self.z.tolist()) if share >= ABSENT and i != self.water]
        self.solutes = [i for i in present if self.compounds[i].cas in soluble]
        self.others = [i for i in present if i not in self.solutes]
        polar = [self.water, *self.solutes]
        watery = [phase for phase in state.phases if phase.kind == "liquid" and sum(map(phase.x.item, polar)) > 0.5]
        self.aqueous_phase: Phase | None = max(watery, key=lambda phase: phase.x[self.water], default=None)
        self.fluids = [phase for phase in state.phases if phase not in watery]

    def _gas_amounts(self) -> list[float]:
        """Of every compound, outside the aqueous phase. With no such phase, those of the first bubble."""
        if not self.fluids:
            return list(self._first_bubble().tolist())
        shares = [phase.fraction for phase in self.fluids]
        return list(
            np.dot(shares if any(shares) else np.ones(len(shares)), [phase.x for phase in self.fluids]).tolist()
        )

    def gas(self) -> dict[Compound, float]:
        """The water-free amounts of the gas and any oil."""
        amounts = self._gas_amounts()
        return {self.compounds[i]: amounts[i] for i in self.others}

    def mixture(self, salts: Salts, like: Mixture | None = None) -> Mixture:
        """The gas over the aqueous phase. `like` is that of the same feed in another state, and saves a look-up."""
        amounts, shares = self._gas_amounts(), self._aqueous_shares(salts)
        if like is None or (len(like.y), len(like.w)) != (len(self.others), len(shares)) or not all(shares):
            gas = {self.compounds[i]: amounts[i] for i in self.others}
            return mixture(gas, self._by_solute(shares, salts), self.model)
        total = sum(amounts[i] for i in self.others)
        y = [max(amounts[i] / total, TRACE) for i in self.others]
        return Mixture(like.system, y, like.system.mole_fractions(shares), shares)

    def _first_bubble(self) -> Vector:
        state, liquid = self.state, self.state.phases[0]
        fugacity = np.zeros(len(self.compounds))
        fugacity[self.others] = (liquid.x * np.exp(liquid.ln_phi))[self.others]
        amounts = fugacity
        if not self.others:
            return amounts
        for _ in range(SUBSTITUTIONS):
            amounts = fugacity / np.exp(state.package.phase(amounts, T=state.T, P=state.P, kind="vapor").ln_phi)
        return amounts

    def _outside(self) -> float:
        """The share of the water that is in gas and oil."""
        held = [(phase.fraction * phase.x.item(self.water), phase) for phase in self.state.phases]
        return sum(moles for moles, phase in held if phase in self.fluids) / sum(moles for moles, _ in held)

    def conserved(self, salts: Salts) -> Salts:
        """The salts as a fixed amount, for this stream at other temperatures."""
        return salinity.conserved(salts, self._outside(), self.state.T, self.model) if salts.ratios else salts

    def aqueous(self, salts: Salts) -> dict[str | Compound, float]:
        """Gas-free mass fractions of the aqueous phase, with its salts. Empty if there is none."""
        return self._by_solute(self._aqueous_shares(salts), salts)

    def _by_solute(self, shares: list[float], salts: Salts) -> dict[str | Compound, float]:
        keys: list[str | Compound] = [*(self.compounds[i] for i in self.solutes), *salts.ratios]
        return dict(zip(keys, shares, strict=True)) if shares else {}

    def _aqueous_shares(self, salts: Salts) -> list[float]:
        if self.aqueous_phase is None:
            return []
        x = self.aqueous_phase.x
        water, *masses = (x.item(i) * self.compounds[i].molar_mass for i in (self.water, *self.solutes))
        if salts.ratios:
            ratios, self.brine_notes = salinity.strength(salts, self._outside(), self.state.T, self.model)
            masses += [ratio * water for ratio in ratios.values()]
        total = water + sum(masses)
        return [mass / total for mass in masses]

    def ln_water_activity(self) -> float:
        """ln of the water's activity by the state's own model, against pure liquid water."""
        state, pure = self.state, np.zeros(len(self.compounds))
        pure[self.water] = 1.0
        phase, liquid = state.phases[0], state.package.phase(pure, T=state.T, P=state.P, kind="liquid")
        return float(np.log(phase.x[self.water]) + phase.ln_phi[self.water] - liquid.ln_phi[self.water])
