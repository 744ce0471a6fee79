"""A request in the solver's terms: only the compounds of the feed, and the specification as two losses."""

import dataclasses
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from thermo_core.distillation.request import Request
from thermo_core.distillation.stage import ENERGY, Section
from thermo_core.jit.blocks import Matrix, Vector, view
from thermo_core.kernels.fluid import Fluid
from thermo_core.kernels.subset import ABSENT, restrict, subset_size
from thermo_core.packages.package import Package
from thermo_core.packages.state import State
from thermo_core.support.lazy import lazy

TRACE = 1e-60
"""Stands in for a smaller mole fraction in a flash, which then still gives its K value."""


def ln_total(ln_amounts: Vector) -> float:
    return float(np.logaddexp.reduce(ln_amounts))


def ln_shares(splits: Vector) -> tuple[Vector, Vector]:
    """ln of the share of each compound that goes to the distillate, and to the bottoms. A split is ln(d/b)."""
    return -np.logaddexp(0.0, -splits), -np.logaddexp(0.0, splits)


@dataclass(frozen=True, eq=False)
class Mixture:
    """The compounds that the feed has, in a quiet package."""

    request: Request
    package: Package

    @lazy
    def present(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.request.z >= ABSENT)

    @lazy
    def z(self) -> Vector:
        return self.request.z[self.present]

    @lazy
    def ln_z(self) -> Vector:
        return np.log(self.z)

    @lazy
    def light(self) -> int:
        return int(self.present.searchsorted(self.request.light))

    @lazy
    def heavy(self) -> int:
        return int(self.present.searchsorted(self.request.heavy))

    @lazy
    def names(self) -> list[str]:
        return [self.package.names[i] for i in self.present.tolist()]

    @lazy
    def fluid(self) -> Fluid:
        whole = view(Fluid, self.package._memory)
        if self.z.size == whole.n:
            return whole
        memory = np.zeros(subset_size(whole))
        restrict(whole, self.request.z.copy(), memory, np.empty(self.z.size))
        return view(Fluid, memory)

    def spread(self, values: Vector) -> Vector:
        """With a zero for each compound of the package that the feed lacks."""
        everything = np.zeros((*values.shape[:-1], self.request.z.size))
        everything[..., self.present] = values
        return everything

    def saturated(self, x: Vector, P: float, vapor_fraction: float) -> State:
        return self.package.flash(self.spread(np.maximum(x, TRACE)), P=P, vapor_fraction=vapor_fraction)

    def ln_K(self, state: State) -> Vector:
        """The vapour over all the liquid of a saturated state."""
        vapor, *liquids = state.phases
        weights = np.array([each.fraction for each in liquids]) + 1e-300
        liquid = weights / weights.sum() @ np.array([each.x for each in liquids])
        K: Vector = np.maximum(vapor.x, 1e-300) / np.maximum(liquid, 1e-300)
        return np.log(K[self.present])

    def products(self, splits: Vector) -> tuple[Vector, Vector]:
        """The flows of each compound in the distillate and in the bottoms."""
        up, down = ln_shares(splits)
        return self.z * np.exp(up), self.z * np.exp(down)

    def describe(self, x: Vector) -> str:
        """The main compounds of a composition."""
        main = [i for i in np.argsort(-x)[:4].tolist() if x[i] >= 5e-4 * x.sum()]
        return ", ".join(f"{self.names[i]} {x[i] / x.sum():.4g}" for i in main)


@dataclass(frozen=True, eq=False)
class Task:
    """A separation to be made, whose specification is a limit on two losses.

    A loss is what a product holds and should not, per mole of feed. With recoveries, the losses are the heavy key in
    the distillate and the light key in the bottoms. With purities, they are each product's impurity times its expected
    flow. A column meets the specification if neither of its losses is above that of `splits`.
    """

    mixture: Mixture
    splits: Vector
    """ln(d/b) of each compound, for products that just meet the specification."""
    q: float
    feed_enthalpy: float
    P: float
    pressure_drop: float
    ln_K_shift: Vector
    is_by_purity: bool

    @property
    def request(self) -> Request:
        return self.mixture.request

    @property
    def has_total_condenser(self) -> bool:
        return self.request.condenser == "total"

    @property
    def condenser_stages(self) -> int:
        """A partial condenser is an ideal stage, and a total one is not."""
        return 0 if self.has_total_condenser else 1

    @property
    def has_constant_overflow(self) -> bool:
        return self.request.method == "mccabe-thiele"

    @property
    def feed_heat(self) -> float:
        """The feed's enthalpy as the stage equations count it."""
        return 1.0 - self.q if self.has_constant_overflow else self.feed_enthalpy / ENERGY

    @lazy
    def level(self) -> "Task":
        """The same task with no pressure drop: every stage has the mean pressure."""
        if not self.pressure_drop:
            return self
        return dataclasses.replace(self, P=self.P + 0.5 * self.pressure_drop, pressure_drop=0.0)

    @lazy
    def allowed(self) -> Vector:
        """ln of the two losses that the specification allows."""
        return self.losses(self.splits)[0]

    @lazy
    def _ln_product_flows(self) -> list[float]:
        return [ln_total(self.mixture.ln_z + ln_share) for ln_share in ln_shares(self.splits)]

    def losses(self, splits: Vector) -> tuple[Vector, Matrix]:
        """ln of the two losses, and their derivatives by the splits."""
        mixture, (up, down) = self.mixture, ln_shares(splits)
        values, slopes = np.empty(2), np.zeros((2, splits.size))
        ends = ((up, np.exp(down), mixture.light, mixture.heavy), (down, -np.exp(up), mixture.heavy, mixture.light))
        for end, (ln_share, slope, own_key, other_key) in enumerate(ends):
            ln_flows = mixture.ln_z + ln_share
            if not self.is_by_purity:
                values[end], slopes[end, other_key] = ln_flows[other_key], slope[other_key]
            else:
                ln_impurities = ln_flows.copy()
                ln_impurities[own_key] = -np.inf
                ln_impurity, ln_flow = ln_total(ln_impurities), ln_total(ln_flows)
                values[end] = ln_impurity - ln_flow + self._ln_product_flows[end]
                slopes[end] = (np.exp(ln_impurities - ln_impurity) - np.exp(ln_flows - ln_flow)) * slope
        return values, slopes

    def sections(self, splits: Vector, enthalpy_flow: float) -> tuple[Section, Section]:
        """The rectifying and the stripping section, with this net flow of enthalpy up the first."""
        up, down = ln_shares(splits)
        n = splits.size
        shared = {"has_constant_overflow": self.has_constant_overflow, "ln_K_shift": self.ln_K_shift}
        rectifying = Section(n, n + 2, is_rectifying=True, has_total_condenser=self.has_total_condenser, **shared)
        stripping = Section(n, n + 2, **shared)
        rectifying.enthalpy_flow, stripping.enthalpy_flow = enthalpy_flow, self.feed_heat - enthalpy_flow
        rectifying.ln_product[:], stripping.ln_product[:] = self.mixture.ln_z + up, self.mixture.ln_z + down
        return rectifying, stripping

    def pressures(self, above: int, below: int) -> tuple[Vector, Vector]:
        """For each section, with so many rows before the feed stage. The drop is the same from each row to the next."""
        P = self.P + self.pressure_drop / (above + below) * np.arange(above + below + 1)
        return P[: above + 1], P[: above - 1 : -1].copy()
