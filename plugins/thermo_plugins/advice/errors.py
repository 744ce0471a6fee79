"""The errors that four of five measurements lie within, for one state.

A pure compound's is read from the table. A pair's is that of ln gamma at infinite dilution, and is spread over the
compositions as the one constant of Margules's equation would spread it. The errors add as squares.
"""

import contextlib
import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from thermo_core import Compound
from thermo_core.plugin import ActivityModel, Family, Parameters, families_of, wilson_pressure
from thermo_plugins.advice import factors, terms
from thermo_plugins.advice.factors import NoEvidence, Table
from thermo_plugins.advice.kinds import UNKNOWN, is_cut, kind_of

NEGLIGIBLE = 1e-4
"""A compound or a pair of less weight is not looked up."""
MOSTLY = 0.5
LEAST_CLUSTERING = 0.01
"""The mole fraction in a vapour from which dimers that the model lacks outweigh the usual errors of a gas."""
EXPONENT = "exponent"


def usual_errors(options: Mapping[str, Any], parameters: Parameters, state: Any) -> dict[str, float]:
    package = state.package
    if sum(z for z, each in zip(state.z, package.compounds, strict=True) if kind_of(each) == UNKNOWN) > MOSTLY:
        return {}
    method = terms.method_of(package.model.name, options, is_activity=isinstance(package.model, ActivityModel))
    estimator = Estimator(
        factors.shipped(), method, package.compounds, terms.sources_of(parameters.values(), package.compounds)
    )
    estimates = {"saturation_pressure": estimator.saturation_pressure, "volatility": estimator.volatility}
    if not _lacks_clusters(options, state):
        estimates |= {"density": estimator.density, "cp": estimator.cp}
    found = {}
    for quantity, estimate in estimates.items():
        with contextlib.suppress(NoEvidence):
            found[quantity] = estimate(state)
    return found


def _lacks_clusters(options: Mapping[str, Any], state: Any) -> bool:
    """Whether the state has a vapour of HF, NO2 or a light acid, and the model takes that for single molecules."""
    vapor = state.phases[0]
    if vapor.kind != "vapor" or vapor.fraction == 0.0:
        return False
    described = Family.CARBOXYLIC_ACID if options.get("dimers") else Family(0)
    families = zip(vapor.x, map(families_of, state.package.compounds), strict=True)
    return bool(sum(x for x, each in families if Family.CLUSTERING in each and not each & described) > LEAST_CLUSTERING)


class Estimator:
    """Each method that takes a state gives the error of the quantity that it is named for."""

    def __init__(
        self, table: Table, method: terms.Method, compounds: Sequence[Compound], sources: terms.Sources
    ) -> None:
        self._table, self._method, self._compounds = table, method, compounds
        self._sources = sources

    def saturation_pressure(self, state: Any) -> float:
        """The table has no oil fractions. The core states their error, from measured fluids."""
        if any(z >= NEGLIGIBLE and is_cut(each) for z, each in zip(state.z, self._compounds, strict=True)):
            raise NoEvidence
        return self.of_bubble_point(*self._saturated(state))

    def of_bubble_point(self, x: Any, y: Any, P: float) -> float:
        region = terms.region_of(P)
        pure = self.mean_of_pure("vapor_pressure", y, region)
        return math.hypot(pure, self._sum_of_pairs("pair", sensitivities(x, y), region))

    def volatility(self, state: Any) -> float:
        return self.of_volatility(*self._saturated(state))

    def of_volatility(self, x: Any, y: Any, P: float) -> float:
        """A power of the error in ln K. Each pair weighs as much as it makes up of the two phases."""
        both, region = (x + y) / 2.0, terms.region_of(P)
        weights = np.triu(np.outer(both, both), 1)
        if not weights.any():
            raise NoEvidence
        weights = np.sqrt(weights / weights.sum())
        parts = self.mean_of_pure("vapor_pressure", both, region), self._sum_of_pairs("pair", weights, region)
        law = self._table["volatility"]
        return math.exp(law[factors.EVERY_CASE] + math.exp(law[EXPONENT]) * math.log(math.hypot(*parts)))

    def density(self, state: Any) -> float:
        return self._of_phases("density", "volume", state)

    def cp(self, state: Any) -> float:
        return self._of_phases("cp", "cp", state)

    def _of_phases(self, quantity: str, share: str, state: Any) -> float:
        """The phases' errors, each weighted by its share of the total."""
        phases = [phase for phase in state.phases if phase.fraction > 0.0]
        if any(phase.kind == "solid" for phase in phases):
            raise NoEvidence
        weights = [phase.fraction * abs(getattr(phase, share)) for phase in phases] if len(phases) > 1 else [1.0]
        return float(np.average([self._of_phase(quantity, phase) for phase in phases], weights=weights))

    def _of_phase(self, quantity: str, phase: Any) -> float:
        Tc, Vc = phase.x @ np.array([(each.Tc, each.Vc) for each in self._compounds])
        return self.mean_of_pure(quantity, phase.x, terms.state_of(phase.kind, Vc / phase.volume, phase.T / Tc))

    def _saturated(self, state: Any) -> tuple[Any, Any, float]:
        """A liquid, its vapour and their pressure. A phase that the state lacks is guessed with Wilson's K values."""
        liquids = [phase for phase in state.phases if phase.kind == "liquid"]
        if liquids and state.phases[0].kind == "vapor":
            return max(liquids, key=lambda phase: phase.fraction).x, state.phases[0].x, state.P
        present = [each for z, each in zip(state.z, self._compounds, strict=True) if z > 0.0]
        if max(each.Tc for each in present) <= state.T:
            raise NoEvidence
        pressures = np.array([wilson_pressure(each, state.T) for each in self._compounds])
        if liquids:
            P = float(state.z @ pressures)
            return state.z, state.z * pressures / P, P
        P = 1.0 / float(state.z @ (1.0 / pressures))
        return state.z * P / pressures, state.z, P

    def mean_of_pure(self, quantity: str, weights: Any, state: str) -> float:
        return sum(
            float(weight)
            * factors.error_of(self._table, quantity, terms.pure_terms(self._method, quantity, compound, state))
            for weight, compound in zip(weights, self._compounds, strict=True)
            if weight > NEGLIGIBLE
        )

    def _sum_of_pairs(self, score: str, weights: Any, region: str) -> float:
        parts = []
        for (i, first), (j, second) in itertools.combinations(enumerate(self._compounds), 2):
            if abs(weights[i, j]) > NEGLIGIBLE:
                source = self._sources[frozenset((first.name, second.name))]
                described = terms.pair_terms(self._method, first, second, source, region)
                parts.append(weights[i, j] * factors.error_of(self._table, score, described))
        return math.hypot(*parts)


def sensitivities(x: Any, y: Any) -> Any:
    """d ln P / d A of a bubble point, for the Margules constant A of each pair."""
    return np.outer(y, x) + np.outer(x, y) - np.outer(x, x)
