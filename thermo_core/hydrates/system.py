"""From a user's gas and aqueous solution to a hydrate model that is built for them."""

import functools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from thermo_core.compounds import Compound, compound
from thermo_core.compounds.composition import given_twice, named_amounts, refuse_empty
from thermo_core.errors import ConvergenceError, InputError, NoSolutionError, PluginError, did_you_mean
from thermo_core.files.analysis import identity
from thermo_core.files.feeds import Feed, amounts_of
from thermo_core.hydrates import solver, traces
from thermo_core.hydrates.model import HydrateModel, Salt, hydrate_models
from thermo_core.hydrates.salts import find_salt
from thermo_core.jit.blocks import offset_of
from thermo_core.kernels import Vector, join, size_of, view
from thermo_core.kernels.clathrate import STRUCTURES, Structures, fill_structures, is_guest

Composition = Mapping[str, float] | Mapping[Compound, float] | Mapping[str | Compound, float]
Numbers = Sequence[float] | Vector
ACTIVITY_AT, HYDRATE_AT, LIQUID_AT, ICE_AT, FUGACITY_AT = (
    offset_of(Structures, field, 0, 0) for field in ("ln_water_activity", "hydrate", "liquid", "ice", "fugacity")
)
TRACE = 1e-30
"""A smaller share of the gas is raised to this."""


class System:
    """A hydrate model for some compounds, all of them present. y is the gas's mole fractions, and x the solutes'."""

    def __init__(
        self,
        model: HydrateModel,
        gas: Sequence[Compound],
        solutes: Sequence[Compound | Salt],
        notes: Iterable[str] = (),
    ) -> None:
        self.model, self.gas, self.solutes = model, tuple(gas), tuple(solutes)
        self.notes = tuple(notes)
        """What every result of this system has to say: the traces that were left out of its gas."""
        self.parts = parts = model.build(self.gas, self.solutes)
        self.names = tuple(each.name for each in self.gas + self.solutes)
        sizes = len(parts.gas.names) if parts.gas else 0, parts.solution.n, parts.lattice.n
        if sizes != (len(gas), len(solutes), len(self.names)):
            raise PluginError(f"The hydrate model {model.name} was not built for exactly {', '.join(self.names)}.")
        self.guests = [(i, name) for i, name in enumerate(self.names) if is_guest(parts.lattice, i)]
        self.memory = join(parts.lattice, parts.solution, *([parts.gas._memory] if parts.gas else []))
        self.result_size = size_of(Structures, len(self.names))
        self.water = _named("water")

    def mole_fractions(self, mass_fractions: Numbers) -> list[float]:
        """The mole fractions of the solutes, from their mass fractions."""
        moles = [w / solute.molar_mass for w, solute in zip(mass_fractions, self.solutes, strict=True)]
        total = sum(moles) + (1.0 - sum(mass_fractions)) / self.water.molar_mass
        return [each / total for each in moles]

    def case(self, y: Numbers, x: Numbers) -> Vector:
        """The memory of a `solver.Case`."""
        if len(y) != len(self.gas) or len(x) != len(self.solutes):
            raise InputError(f"Give one mole fraction for each of {', '.join(self.names)}.")
        return np.array([len(y), len(x), *y, *x], dtype=float)

    def potentials(self, T: float, P: float, y: Numbers, x: Numbers) -> Structures:
        out = np.empty(self.result_size)
        if math.isnan(solver.force_at.unchecked(self.memory, self.case(y, x), T, P, out)):
            raise self.failure(math.nan, f"{T:.6g} K and {P:.6g} Pa", y, x)
        return view(Structures, out)

    def enclathrate(self, T: float, P: float, fugacity: Numbers, ln_water_activity: float) -> Structures:
        """The potentials at given fugacities, without the model's gas and solution."""
        out = Structures(len(self.names), fugacity=fugacity, ln_water_activity=ln_water_activity)
        fill_structures(self.parts.lattice, T, P, out)
        return out

    def temperature(self, P: float, y: Numbers, x: Numbers) -> tuple[float, Structures]:
        out = np.empty(self.result_size)
        T = solver.temperature_at.unchecked(self.memory, self.case(y, x), P, out)
        if not T > 0.0:
            raise self.failure(T, f"{P:.6g} Pa, from {solver.LOWEST_T:g} to {solver.HIGHEST_T:g} K", y, x)
        return T, view(Structures, out)

    def pressure(self, T: float, y: Numbers, x: Numbers, lowest: float = solver.LOWEST_P) -> tuple[float, Structures]:
        """The first root above `lowest`."""
        out = np.empty(self.result_size)
        P = solver.pressure_above.unchecked(self.memory, self.case(y, x), T, lowest, out)
        if not P > 0.0:
            raise self.failure(P, f"{T:.6g} K, from {lowest:g} Pa to {solver.HIGHEST_P / 1e6:g} MPa", y, x)
        return P, view(Structures, out)

    def failure(self, code: float, where: str, y: Numbers, x: Numbers) -> ConvergenceError:
        """The error for what the solver returned in place of an answer."""
        feed = ", ".join(f"{name} {value:.6g}" for name, value in zip(self.names, [*y, *x], strict=True))
        details = f"at {where}. Mole fractions: {feed}."
        if math.isnan(code):
            return ConvergenceError(f"{self.model.name}: no checked answer was found {details}")
        extent = "nowhere" if code == solver.NEVER_STABLE else "everywhere"
        return NoSolutionError(f"{self.model.name}: there is no hydrate point, as hydrate is stable {extent} {details}")


class Mixture(NamedTuple):
    """A gas and a solution, as the mole fractions y and x and as the mass fractions w of the solutes."""

    system: System
    y: list[float]
    x: list[float]
    w: list[float]

    @property
    def gas(self) -> dict[str, float]:
        return dict(zip(self.system.names, self.y, strict=False))

    @property
    def aqueous(self) -> dict[str, float]:
        return dict(zip(self.system.names[len(self.y) :], self.w, strict=True))


def stable_structure(at: Structures) -> int:
    """The position in `STRUCTURES` of the most stable structure that has guests."""
    return stablest(at.buffer[:FUGACITY_AT].tolist())


def stablest(values: list[float]) -> int:
    """`stable_structure`, from the memory of a `Structures` as a list, which is quicker to read."""
    best, greatest = 1, -math.inf
    for k in range(len(STRUCTURES)):
        hydrate = values[HYDRATE_AT + k]
        if hydrate != 0.0 and (force := hydrate - max(values[LIQUID_AT + k], values[ICE_AT + k])) > greatest:
            best, greatest = k, force
    return best


@functools.lru_cache(maxsize=1024)
def _named(name: str) -> Compound:
    return compound(name)


def find_compound(key: str | Compound) -> Compound:
    return _named(key) if isinstance(key, str) else compound(key)


def find_solute(key: str | Compound) -> Compound | Salt:
    return find_salt(key) or find_compound(key)


def refuse_repeats(group: Sequence[Compound | Salt]) -> None:
    seen: dict[str, Compound | Salt] = {}
    for each in group:
        if identity(each) in seen:
            raise given_twice(seen[identity(each)], each)
        seen[identity(each)] = each


def choose_model(given: str | HydrateModel | None, present: Iterable[Compound | Salt]) -> HydrateModel:
    if isinstance(given, HydrateModel):
        return given
    known = hydrate_models()
    if given is None:
        numbers = {each.cas for each in present}
        fitting = [model for model in known.values() if model.automatic and model.needs <= numbers]
        most = max((len(model.needs) for model in fitting), default=0)
        best = [model for model in fitting if len(model.needs) == most]
        if len(best) != 1:
            raise InputError(f"Name the hydrate model with model=. Those installed are: {', '.join(known) or 'none'}.")
        return best[0]
    for name, model in known.items():
        if isinstance(given, str) and name.casefold() == given.strip().casefold():
            return model
    hint = did_you_mean(str(given), known) or f" The hydrate models are {', '.join(sorted(known))}."
    raise InputError(f"Unknown hydrate model {given!r}.{hint}")


@functools.lru_cache(maxsize=256)
def _system(
    model: str | HydrateModel | None,
    gas_keys: tuple[Any, ...],
    solute_keys: tuple[Any, ...],
    left_out: tuple[Any, ...] = (),
    needs_guest: bool = True,
) -> System:
    gas, solutes = [find_compound(key) for key in gas_keys], [find_solute(key) for key in solute_keys]
    if any(isinstance(each, Compound) and each.is_water for each in (*gas, *solutes)):
        raise InputError("Leave water out: the gas is water-free, and the rest of the aqueous solution is water.")
    refuse_repeats(gas)
    refuse_repeats(solutes)
    chosen = choose_model(model, [*gas, *solutes])
    kept = [each for key, each in zip(gas_keys, gas, strict=True) if key not in left_out]
    system = System(chosen, kept, solutes, traces.notes([find_compound(key) for key in left_out]))
    if needs_guest and not system.guests:
        raise InputError(f"There is no hydrate former of {chosen.name} among: {', '.join(system.names) or 'nothing'}.")
    return system


def _present(what: str, given: Any) -> tuple[tuple[Any, ...], list[float]]:
    """The keys and the values of those that are not zero."""
    items = named_amounts(what, given)
    keys, values = tuple([key for key, value in items if value]), [value for _, value in items if value]
    if len(keys) < len(items):  # `_system` will not see the absent ones
        refuse_repeats([find_solute(key) for key, _ in items])
    return keys, values


def _read_aqueous(aqueous: Composition | None) -> tuple[tuple[Any, ...], list[float]]:
    keys, w = ((), []) if aqueous is None else _present("aqueous", aqueous)
    if sum(w) >= 1.0:
        raise InputError(f"aqueous adds up to {sum(w):g} and leaves no water. Give mass fractions: 0.2 for 20 wt%.")
    return keys, w


def solution(aqueous: Composition | None, model: str | HydrateModel | None = None) -> Mixture:
    """The aqueous solution alone, with no gas over it."""
    keys, w = _read_aqueous(aqueous)
    system = _system(model, (), keys, needs_guest=False)
    return Mixture(system, [], system.mole_fractions(w), w)


def mixture(
    gas: Composition | Feed, aqueous: Composition | None = None, model: str | HydrateModel | None = None
) -> Mixture:
    """`gas` is water-free amounts, which are normalised; `aqueous` is mass fractions, the rest being water.

    Traces that the model cannot account for are left out of the gas, and the system's `notes` name them.
    """
    if isinstance(gas, Feed):
        gas = amounts_of(gas)
    gas_keys, amounts = _present("gas", gas)
    solute_keys, w = _read_aqueous(aqueous)
    if not w and len(gas):
        refuse_empty(amounts)
    if not (model is None or isinstance(model, str | HydrateModel)):
        raise InputError(f"model must be the name of a hydrate model, not {model!r:.80}.")
    largest = max(amounts, default=1.0)
    scaled = [max(amount / largest, TRACE) for amount in amounts]
    try:
        system = _system(model, gas_keys, solute_keys)
    except InputError:
        gas_compounds, solutes = [find_compound(key) for key in gas_keys], tuple(map(find_solute, solute_keys))
        unknown = traces.find(choose_model(model, [*gas_compounds, *solutes]), gas_compounds, scaled, solutes)
        if not unknown:
            raise
        system = _system(model, gas_keys, solute_keys, tuple(gas_keys[i] for i in unknown))
        scaled = [amount for i, amount in enumerate(scaled) if i not in unknown]
    total = sum(scaled)
    return Mixture(system, [each / total for each in scaled], system.mole_fractions(w) if w else [], w)
