"""The T-x diagram of water with a hydrate former that mixes with it."""

from collections.abc import Callable, Iterable

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from thermo_core.compounds import Compound
from thermo_core.errors import InputError
from thermo_core.hydrates.diagram_result import DiagramLine, DiagramPoint, HydrateDiagram
from thermo_core.hydrates.model import HydrateModel
from thermo_core.hydrates.results import announce
from thermo_core.hydrates.solids_contract import MiscibleSystem
from thermo_core.hydrates.solids_phases import supercooled
from thermo_core.hydrates.system import System, find_solute, mixture, stable_structure
from thermo_core.kernels import Vector
from thermo_core.kernels.clathrate import CAVITIES_PER_WATER, Structures
from thermo_core.packages.inputs import read_value
from thermo_core.packages.trials import quiet, warn_of_conditions
from thermo_core.units.constants import ATMOSPHERE

LOWEST_T = 250.0
HIGHEST_MELTING_T = 320.0
HIGHEST_T = 400.0
BOILING_P_MAX = 1e6
EDGE = 1e-6
COMPOSITIONS = np.unique(
    np.concatenate([np.geomspace(1e-4, 0.02, 25), np.arange(21, 100, 3) / 1e3, np.arange(10, 100) / 1e2])
)
SPLIT_POINTS = 25


def hydrate_diagram(
    guest: str | Compound, *, P: float = ATMOSPHERE, model: str | HydrateModel | None = None
) -> HydrateDiagram:
    """The melting, boiling and liquid-liquid lines of water with a hydrate former that mixes with it.

    Args:
        guest: The hydrate former, such as "THF".
        P: The pressure, in Pa. Above 10 bar the boiling lines are left out.
        model: A hydrate model that has a liquid model for the guest, or its name. By default the guest decides.
    """
    P = read_value("P", P)
    find_solute(guest)  # it refuses what could not be a key
    system = mixture({}, {guest: 0.1}, model).system
    binary = _Binary(system, P)
    notes = list(binary.notes)
    lines = {name: _line([]) for name in ("ice", "hydrate", "bubble", "dew")}
    azeotrope = None
    if P <= BOILING_P_MAX:
        for name, fraction in (("bubble", 0.0), ("dew", 1.0)):
            lines[name] = _line([(x, binary.boiling(x, fraction)) for x in (0.0, *COMPOSITIONS, 1.0)])
        if (x := _root(binary.enrichment, EDGE, 1.0 - EDGE)) is not None:
            azeotrope = DiagramPoint(x, binary.boiling(x, 0.0))
    else:
        notes.append(f"Above {BOILING_P_MAX / 1e5:g} bar the boiling lines are left out, and the rest is extrapolated.")
    ceiling = min([HIGHEST_T, *lines["bubble"].T, *([azeotrope.T] if azeotrope else [])]) - 1e-3

    congruent = binary.congruent()
    if ceiling <= congruent.T:
        raise InputError(f"At {P:g} Pa the solution boils before its hydrate melts. Give a higher pressure.")
    at = binary.potentials(congruent.T, congruent.x)
    cavities = slice(2 * stable_structure(at), 2 * stable_structure(at) + 2)
    guests = float(at.occupancy[cavities, 0] @ CAVITIES_PER_WATER[cavities])
    if len(binary.liquids(congruent.T, congruent.x)) > 1:
        notes.append("The congruent point is that of one liquid, which this model splits in two: it is not stable.")

    eutectic = binary.eutectic(congruent.x)
    start = eutectic.x if eutectic else COMPOSITIONS[0]
    top = min(ceiling, HIGHEST_MELTING_T)
    lines["ice"] = _line([(x, T) for x in np.linspace(0.0, start, 10).tolist() if (T := binary.ice(x)) > LOWEST_T])
    lines["hydrate"] = _line([(x, binary.hydrate(x, top)) for x in (start, *COMPOSITIONS[start < COMPOSITIONS])])

    consolute = binary.consolute()
    frozen = binary.hydrate(binary.least_stable(congruent.T)[0], top) or LOWEST_T
    boils = binary.boiling(binary.least_stable(ceiling)[0], 0.0) - 1e-3 if P <= BOILING_P_MAX else HIGHEST_T
    lines["two liquids"] = binary.split(frozen, boils, consolute)
    lines["metastable two liquids"] = binary.split(LOWEST_T, frozen, consolute)
    announce(notes)
    binary.warn_of(lines.values())
    points = (eutectic, congruent, guests / (1.0 + guests), azeotrope, consolute)
    return HydrateDiagram(system.names[0], P, system.model.name, lines, *points, tuple(notes))


def _line(points: list[tuple[float, float | None]]) -> DiagramLine:
    x, T = np.array([point for point in points if point[1] is not None], dtype=float).reshape(-1, 2).T
    return DiagramLine(x, T)


def _root(function: Callable[[float], float], low: float, high: float) -> float | None:
    return float(brentq(function, low, high, xtol=1e-11)) if function(low) * function(high) < 0.0 else None


def _refined_minimum(function: Callable[[float], float], grid: Vector, k: int) -> tuple[float, float]:
    bounds = grid[max(k - 1, 0)], grid[min(k + 1, grid.size - 1)]
    found = minimize_scalar(function, bounds=bounds, method="bounded", options={"xatol": 1e-8})
    return float(found.x), float(found.fun)


class _Binary:
    def __init__(self, system: System, P: float) -> None:
        if not isinstance(system.parts, MiscibleSystem):
            raise InputError(f"{system.model.name} has no liquid model for {system.names[0]}, and so no diagram.")
        self.system, self.package, self.P = supercooled(system), quiet(system.parts.liquid), P
        self.notes = system.parts.diagram_notes
        self._liquid = system.parts.liquid

    def warn_of(self, lines: Iterable[DiagramLine]) -> None:
        for line in lines:
            warn_of_conditions(self._liquid, line.T, self.P)

    def potentials(self, T: float, x: float) -> Structures:
        return self.system.potentials(T, self.P, (), (x,))

    def boiling(self, x: float, fraction: float) -> float:
        return self.package.flash([x, 1.0 - x], P=self.P, vapor_fraction=fraction).T

    def enrichment(self, x: float) -> float:
        return float(self.package.flash([x, 1.0 - x], P=self.P, vapor_fraction=0.0).phases[0].x[0] - x)

    def liquids(self, T: float, x: float) -> list[float]:
        return sorted(float(phase.x[0]) for phase in self.package.flash([x, 1.0 - x], T=T, P=self.P).phases)

    def force(self, T: float, x: float) -> float:
        """Positive where hydrate grows from the one liquid."""
        at = self.potentials(T, x)
        return float((at.hydrate - at.liquid)[stable_structure(at)])

    def hydrate(self, x: float, top: float) -> float | None:
        """With the liquid at its own equilibrium, so that the line is level where there are two."""
        return _root(lambda T: self.force(T, self.liquids(T, x)[0]), LOWEST_T, top)

    def one_liquid_hydrate(self, x: float) -> float:
        return _root(lambda T: self.force(T, x), LOWEST_T, HIGHEST_MELTING_T) or LOWEST_T

    def ice(self, x: float) -> float:
        def force(T: float) -> float:
            at = self.potentials(T, x)
            return float((at.ice - at.liquid)[stable_structure(at)])

        return _root(force, LOWEST_T, HIGHEST_MELTING_T) or LOWEST_T

    def congruent(self) -> DiagramPoint:
        last = LOWEST_T
        for k, x in enumerate(COMPOSITIONS.tolist()):
            if (T := self.one_liquid_hydrate(x)) < last:
                x, lowered = _refined_minimum(lambda x: -self.one_liquid_hydrate(x), COMPOSITIONS, k - 1)
                return DiagramPoint(x, -lowered)
            last = T
        raise InputError(f"{self.system.names[0]} has no hydrate above {LOWEST_T:g} K at {self.P:g} Pa.")

    def eutectic(self, congruent_x: float) -> DiagramPoint | None:
        x = _root(lambda x: self.ice(x) - self.one_liquid_hydrate(x), EDGE, congruent_x)
        return None if x is None else DiagramPoint(x, self.ice(x))

    def least_stable(self, T: float) -> tuple[float, float]:
        """The liquid with the least d ln f / d ln x, and that slope. It is negative where the liquid must split."""

        def slope(x: float) -> float:
            liquid = self.package.phase([x, 1.0 - x], T=T, P=self.P, kind="liquid")
            return float(1.0 + x / (1.0 - x) * liquid.dln_phi_dn[0, 0])

        grid = np.linspace(0.02, 0.98, 17)
        return _refined_minimum(slope, grid, int(np.argmin([slope(x) for x in grid])))

    def consolute(self) -> DiagramPoint | None:
        T = _root(lambda T: self.least_stable(T)[1], LOWEST_T - 50.0, HIGHEST_T)
        return None if T is None else DiagramPoint(self.least_stable(T)[0], T)

    def split(self, low: float, high: float, consolute: DiagramPoint | None) -> DiagramLine:
        """The line of two liquids, up its water-rich side and down the other.

        Where the dome is cut off, its top is the three-phase line.
        """
        apex = [consolute] if consolute and low < consolute.T < high else []
        high = min(high, consolute.T if consolute else high)
        rising: list[tuple[float, float | None]] = []
        falling: list[tuple[float, float | None]] = []
        if low >= high:
            return _line([*apex])
        for T in (high - (high - low) * np.linspace(1.0, 0.0, SPLIT_POINTS) ** 2).tolist():
            if len(both := self.liquids(T, self.least_stable(T)[0])) == 2:
                rising.append((both[0], T))
                falling.insert(0, (both[1], T))
        return _line([*rising, *apex, *falling])
