"""A flash at T and P in which hydrates and ice may form."""

import contextlib
import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from thermo_core.compounds import Compound
from thermo_core.compounds.composition import named_amounts, refuse_empty
from thermo_core.errors import ConvergenceError, InputError, NoSolutionError
from thermo_core.hydrates import solver
from thermo_core.hydrates.model import HydrateModel, Salt
from thermo_core.hydrates.points import describe, point_at_pressure
from thermo_core.hydrates.results import announce
from thermo_core.hydrates.solids_phases import Named, Phases
from thermo_core.hydrates.solids_result import ORDER, SolidsPhase, SolidsState
from thermo_core.hydrates.solids_split import Division, divide
from thermo_core.hydrates.system import Composition, Mixture, System, choose_model, find_solute, refuse_repeats
from thermo_core.kernels import Matrix, Vector
from thermo_core.kernels.clathrate import STRUCTURES
from thermo_core.packages.inputs import read_value

TOLERANCE = 1e-9
BALANCE = 1e-9
SETTLED = 1e-8
MAX_ROUNDS = 150
MEMORY = 4
TRACE = 1e-30


def flash_with_solids(feed: Composition, *, T: float, P: float, model: str | HydrateModel | None = None) -> SolidsState:
    """The amounts and compositions of hydrate, ice and fluid phases at equilibrium.

    The fluids are the hydrate model's own, so no package is needed. Salt stays dissolved, even past its saturation.

    Args:
        feed: The moles of every compound, including water, inhibitors and salts.
        T: The temperature, from 120 to 400 K.
        P: The pressure, in Pa.
        model: A hydrate model, or its name. By default the compounds decide.

    Raises:
        InputError: If the feed has no water, or would boil only because of its water or inhibitor.
    """
    T, P = read_value("T", T), read_value("P", P)
    if not solver.LOWEST_T <= T <= solver.HIGHEST_T:
        limits = f"{solver.LOWEST_T:g} to {solver.HIGHEST_T:g} K"
        raise InputError(f"A flash with solids takes {limits}, not {T:g} K. Use an ordinary package's flash.")
    system, z, places = _read_feed(feed, model)
    phases = Phases(system, T, P)
    names = (*system.names, system.water.name)
    solved = _solve(phases, z)
    kept = [k for k, present in enumerate(solved[1].present) if present] if solved else []
    if not solved or abs(solved[1].amounts[kept] @ solved[1].x[kept] / z - 1.0).max() > BALANCE:
        described = ", ".join(f"{name} {value:.10g}" for name, value in zip(names, z, strict=True))
        raise ConvergenceError(
            f"{system.model.name}: the flash with solids did not converge at {T:.10g} K and {P:.10g} Pa. "
            f"Feed: {described}."
        )
    labels, division = solved
    phases.refuse_boiling(labels, division)
    masses = np.array([each.molar_mass for each in (*system.gas, *system.solutes, system.water)])
    found = []
    for k in sorted(kept, key=lambda k: (ORDER.index(labels[k]), division.x[k, -1])):
        amount, x, structure = float(division.amounts[k]), division.x[k], labels[k] if labels[k] in STRUCTURES else None
        mass = float(amount * (x @ masses) / (z @ masses))
        found.append(SolidsPhase("hydrate" if structure else labels[k], amount, mass, _frozen(x[places]), structure))
    notes = _review(phases, [labels[k] for k in kept], division.x[kept])
    announce(notes)
    phases.warn()
    ordered = tuple(names[i] for i in places)
    return SolidsState(T, P, system.model.name, ordered, _frozen(z[places]), tuple(found), notes)


def _frozen(values: Vector) -> Vector:
    values.setflags(write=False)
    return values


@functools.lru_cache(maxsize=64)
def _build(model: HydrateModel, gas: tuple[Any, ...], solutes: tuple[Any, ...]) -> System:
    return System(model, gas, solutes)


def _read_feed(feed: Composition, model: str | HydrateModel | None) -> tuple[System, Vector, list[int]]:
    """The system, the feed in its order with water last, and the position there of each compound as it was given."""
    given = [(find_solute(key), amount) for key, amount in named_amounts("the feed", feed)]
    refuse_repeats([each for each, _ in given])
    refuse_empty(amount for _, amount in given)
    amounts = {each: amount for each, amount in given if amount}
    water = [each for each in amounts if isinstance(each, Compound) and each.is_water]
    if not water:
        raise InputError("The feed has no water, and so no hydrate or ice. Add it, or use an ordinary package's flash.")
    chosen = choose_model(model, amounts)
    solutes = tuple(each for each in amounts if isinstance(each, Salt) or each.cas in chosen.solutes | chosen.needs)
    gas = tuple(each for each in amounts if each not in (*water, *solutes))
    order = [*gas, *solutes, *water]
    z = np.maximum(np.array([amounts[each] for each in order]) / max(amounts.values()), TRACE)
    return _build(chosen, gas, solutes), z / z.sum(), [order.index(each) for each in amounts]


def _make_up(division: Division, part: slice, gases: int) -> Vector:
    """The mole fractions of some fluid phases together; if all are absent, those of the one nearest to forming.

    The first `gases` compounds are the gas's. In an absent gas only they are scaled up to make the sum 1, because
    its water, scaled up with them, would be a liquid.
    """
    amounts, saturation = np.where(division.present[part], division.amounts[part], 0.0), division.saturation[part]
    weights = amounts if amounts.any() else np.where(saturation == saturation.max(), 1.0, 0.0)
    x: Vector = weights @ division.x[part]
    x = np.maximum(x / float(x.sum()), TRACE**3)
    if gases and not amounts.any():
        x[gases:] *= np.exp(min(saturation.max(), 0.0))
        x[:gases] *= max(1.0 - x[gases:].sum(), TRACE) / x[:gases].sum()
    return x


def _agree(first: Named, second: Named) -> bool:
    """Whether two lists of the solids have the same constants."""
    return all(np.allclose(a.weights, b.weights, SETTLED, 0.0) for (_, a), (_, b) in zip(first, second, strict=True))


def _solve(phases: Phases, z: Vector) -> tuple[list[str], Division] | None:
    """Substitution on the make-up of the gas and of the water, with Anderson's acceleration in a trust region."""
    g, solids = phases.gases, phases.solids(phases.P * z[:-1])
    is_gas = np.arange(z.size) < g
    of_gas, of_water = np.where(is_gas, z, TRACE**3), np.where(is_gas, TRACE**3, z)
    make_up = np.array([of_gas, of_water] if g else [of_water])
    results: list[Matrix] = []
    changes: list[Matrix] = []
    radius, step = 1.0, np.zeros_like(make_up)
    for _ in range(MAX_ROUNDS):
        make_up /= make_up.sum(axis=1, keepdims=True)
        gas, aqueous = phases.fluids(make_up[0], make_up[-1])
        labels, candidates = zip(*gas, *aqueous, *solids, strict=True)
        if (division := divide(z, candidates)) is None:
            return None
        of_water = _make_up(division, slice(len(gas), len(gas) + len(aqueous)), gases=0)
        result = np.array([_make_up(division, slice(len(gas)), gases=g), of_water] if g else [of_water])
        change = result - make_up
        solids, last = phases.solids(np.exp(division.potentials[:-1])), solids
        if abs(change).max() < TOLERANCE and _agree(solids, last):
            return list(labels), division

        if changes and abs(change).max() > 0.9 * abs(changes[-1]).max():
            overshot = np.vdot(change, step) < 0.0
            radius = 0.5 * abs(step).max() if overshot else 1.2 * radius
            results, changes = results[-1:], changes[-1:]
        results, changes = [*results[-MEMORY:], result], [*changes[-MEMORY:], change]
        target = result
        if len(results) > 1:
            differences = np.diff(changes, axis=0).reshape(len(results) - 1, -1)
            mix = np.linalg.lstsq(differences.T, change.ravel(), rcond=1e-8)[0]
            target = result - np.tensordot(mix, np.diff(results, axis=0), 1)
        if np.vdot(target - make_up, change) <= 0.0:
            target = result
        step = np.maximum(target, 0.1 * np.minimum(result, make_up)) - make_up
        step *= min(1.0, radius / abs(step).max())
        make_up = np.maximum(make_up + step, TRACE**3)
    return None


def _review(phases: Phases, labels: Sequence[str], x: Matrix) -> tuple[str, ...]:
    """The model's notes on the fluids: at their hydrate point if they have no hydrate yet, and otherwise at this T."""
    system, g = phases.system, phases.gases
    dry = np.maximum(next((row[:g] for row in x if row[:g].any()), np.ones(g)), TRACE)
    waters = [row[g:] for label, row in zip(labels, x, strict=True) if label == "aqueous"]
    water = max(waters, key=lambda row: row[-1], default=np.eye(phases.size - g)[-1])
    mass = water * [each.molar_mass for each in (*system.solutes, system.water)]
    y, solutes, w = ((each / each.sum()).tolist() for each in (dry, water, mass))
    given = Mixture(system, y, solutes[:-1], w[:-1])
    if not (waters or g):
        return ()
    has_hydrate = any(label in STRUCTURES for label in labels)
    if system.guests and not has_hydrate:
        with contextlib.suppress(NoSolutionError):
            return point_at_pressure(given, phases.P).notes
    if has_hydrate or (waters and system.solutes):
        return describe(given, phases.T, phases.P, system.potentials(phases.T, phases.P, y, given.x)).notes
    return ()
