"""Doubts that come from a compound's constants: an estimated or extrapolated curve, and the quantum gases."""

import functools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from thermo_core.compounds import Compound, estimates
from thermo_core.compounds.correlations import Correlation, GasCurve
from thermo_core.compounds.formula import atoms
from thermo_core.compounds.parameters import Parameters
from thermo_core.modeling.doubts import Doubt, Rule, SaturationRule
from thermo_core.modeling.model import Model
from thermo_core.packages.rules.evidence import HOTTEST_LIQUID, is_estimated, is_polar, is_quantum
from thermo_core.packages.rules.wording import names, off, subject

ESTIMATE_ERRORS = {
    "ideal_gas_cp": (0.04, 0.25, 0.25),
    "liquid_volume": (0.02, 0.08, 0.15),
    "liquid_viscosity": (0.25, 0.3, 1.0),
    "gas_viscosity": (0.04, 0.12, 0.15),
    "liquid_conductivity": (0.3, 0.3, 0.5),
    "gas_conductivity": (0.09, 0.2, 0.2),
    "surface_tension": (0.09, 0.15, 0.3),
}
"""For a hydrocarbon, another compound, and a polar one.

The first two columns are about what nine in ten estimates keep within, against the databank's published curves.
"""
GROUP_CP_ERROR = 0.1  # of an ideal-gas Cp that a databank has estimated from the molecule's groups
UNKNOWN_CP_ERROR = 0.4  # of one from the molar mass alone, or for a molecule without carbon and hydrogen
CURVES = {
    ("density", "liquid"): "liquid_volume",
    ("viscosity", "liquid"): "liquid_viscosity",
    ("viscosity", "vapor"): "gas_viscosity",
    ("thermal_conductivity", "liquid"): "liquid_conductivity",
    ("thermal_conductivity", "vapor"): "gas_conductivity",
    ("surface_tension", "liquid"): "surface_tension",
}
"""The compound's curve on which a property of a kind of phase rests."""
LIMITS = {"density": 0.07, "cp": 0.07}
LIMIT = 0.11
TRACE = 1e-3
MOSTLY = 0.5
THROTTLED_FROM = 50e5  # Pa

SOURCES = "Some of the compounds' constants are estimated or extrapolated: see `parameters`."
QUANTUM = "Hydrogen, helium and neon are quantum gases, which an equation fitted to their critical points misses."


def rules(model: Model, compounds: Sequence[Compound], options: Mapping[str, Any], _: Parameters) -> list[Rule]:
    of_curves = {quantity: Rule(functools.partial(_curve, quantity), [quantity]) for quantity, _ in CURVES}
    if model.is_reference_equation:  # it takes only transport properties and surface tension from the compounds
        return [rule for quantity, rule in of_curves.items() if quantity != "density"]
    found = list(of_curves.values())
    found += [Rule(_ideal_gas_cp, ["cp"]), SaturationRule(_vapor_pressure)]
    if any(map(is_quantum, compounds)):
        found.append(Rule(_quantum, ["joule_thomson", "enthalpy"]))
    return found


def _present(phase: Any) -> list[tuple[float, Compound]]:
    """Each compound with its share: by moles in a gas, and by mass in a liquid."""
    shares = phase.x.tolist()
    if phase.kind == "liquid":
        shares = [x * c.molar_mass / phase.molar_mass for x, c in zip(shares, phase.package.compounds, strict=True)]
    return [(share, c) for share, c in zip(shares, phase.package.compounds, strict=True) if share > TRACE]


def _summed(phase: Any, quantity: str, field: str, errors: list[tuple[float, Compound]]) -> list[Doubt]:
    error = sum(each for each, _ in errors)
    if error < LIMITS.get(quantity, LIMIT):
        return []
    worst = [compound for each, compound in sorted(errors, key=lambda each: -each[0]) if each > 0.1 * error]
    how = "is estimated" if not worst or is_estimated(worst[0], field) else "is used outside its range"
    cure = f"The {field} of {names(worst) or 'its many compounds'} {how}: give a measured one."
    return [off(phase, quantity, error, SOURCES, cure)]


def _estimate_error(compound: Compound, field: str) -> float:
    of_hydrocarbon, of_other, of_polar = ESTIMATE_ERRORS[field]
    if compound.is_hydrocarbon:
        return of_hydrocarbon
    return of_polar if is_polar(compound) else of_other


def _extrapolation_error(curve: Correlation, T: float) -> float:
    """A quarter of a gas's extrapolated change, and half of a liquid's. A curve that levels off goes by T instead."""
    end = min(max(T, curve.Tmin), curve.Tmax)
    if end == T:
        return 0.0
    change = abs(curve.logarithm(T) - curve.logarithm(end))
    if isinstance(curve, GasCurve):
        return 0.25 * change
    return min(max(0.5 * change, 0.3 * abs(math.log(T / end))), 3.0)


def _curve(quantity: str, phase: Any) -> list[Doubt]:
    if not (field := CURVES.get((quantity, phase.kind))):
        return []
    errors = []
    for share, compound in _present(phase):
        if phase.kind == "liquid" and HOTTEST_LIQUID * compound.Tc < phase.T:
            continue  # a dissolved gas, for which the mixing rule and not the curve is the guess
        if is_estimated(compound, field):
            errors.append((share * _estimate_error(compound, field), compound))
        else:
            errors.append((share * _extrapolation_error(getattr(compound, field), phase.T), compound))
    return _summed(phase, quantity, field, errors)


def _cp_error(compound: Compound, T: float) -> float:
    origin, method = dict(compound.sources)["ideal_gas_cp"]
    if origin != "estimated":
        pieces = compound.ideal_gas_cp.pieces
        # A fitted curve has one piece below its range and two above, in which it levels off.
        is_fitted = len(pieces) > 3 and len(pieces[-1][1]) == 1 and compound.ideal_gas_cp.at(T) > 36.0
        return 0.3 * math.log(max(pieces[0][0] / T, T / pieces[-3][0], 1.0)) if is_fitted else 0.0
    if method == estimates.MONATOMIC:
        return 0.0
    if method not in estimates.METHODS:
        return GROUP_CP_ERROR
    if method != estimates.KESLER_LEE and not {"C", "H"} <= set(atoms(compound.formula)):
        return UNKNOWN_CP_ERROR
    return _estimate_error(compound, "ideal_gas_cp")


def _ideal_gas_cp(phase: Any) -> list[Doubt]:
    """A liquid with a measured heat capacity is judged by that instead."""
    errors = [
        (share * _cp_error(compound, phase.T), compound)
        for share, compound in _present(phase)
        if phase.kind == "vapor" or compound.liquid_cp is None
    ]
    return _summed(phase, "cp", "ideal_gas_cp", errors)


def _vapor_pressure(state: Any) -> list[Doubt]:
    """A twentieth of the extrapolated change in ln P is taken as its error."""
    if state.phases[0].kind != "vapor" or not any(phase.kind == "liquid" for phase in state.phases):
        return []
    errors = []
    for y, compound in _present(state.phases[0]):
        curve = compound.vapor_pressure
        if curve.Tmin > state.T and compound.name not in state.package.options.get("vapor_pressure", ()):
            errors.append((y * min(0.05 * (curve.logarithm(curve.Tmin) - curve.logarithm(state.T)), 1.0), compound))
    return _summed(state.phases[0], "saturation_pressure", "vapor_pressure", errors)


def _quantum(phase: Any) -> Iterator[Doubt]:
    if sum(x for x, compound in zip(phase.x, phase.package.compounds, strict=True) if is_quantum(compound)) < MOSTLY:
        return
    cure = "Check the temperature after a valve against a reference equation of state."
    finding = f"{subject(phase)}: the Joule-Thomson coefficient may be 100 % off, or have the wrong sign."
    yield Doubt("joule_thomson", finding, 1.0, QUANTUM, cure)
    if phase.P > THROTTLED_FROM:
        finding = f"{subject(phase)}: the enthalpy may put the temperature after a valve 1 to 3 K off for each 100 bar."
        yield Doubt("enthalpy", finding, None, QUANTUM, cure)
