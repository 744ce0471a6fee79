"""Van Ness's point test in Fredenslund's form: fit P and x alone (Barker), then compare the predicted y."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from scipy.optimize import least_squares

from thermo_core.files.measurements.data import VLEData, with_unit
from thermo_core.files.names import Array
from thermo_core.fitting.consistency.fugacity import Fugacities, NotTestable
from thermo_core.support.notebook import data_frame, html_columns

Y_LIMIT = 0.01
STRAY_P = 0.03
LARGEST_LN_GAMMA = 100.0


@dataclass(frozen=True, eq=False)
class PointTest:
    """Van Ness's point test, in Fredenslund's form. Made by `check_consistency`.

    A series of Legendre polynomials L_k is fitted to the measured P and x alone, and then predicts y:

        gE / RT = x1 x2 sum(a_k L_k(x1 - x2))
    """

    data: VLEData
    """The points that were fitted, which are all but the pure compounds."""
    coefficients: Array
    """The a_k, from k = 0."""
    P: Array
    """The calculated bubble pressure of each point, in Pa."""
    y1: Array
    """The calculated mole fraction of the first compound in the vapour."""
    gamma: Array
    """The calculated activity coefficients, with a row for each compound."""
    dP: Array
    """The calculated P over the measured one, less 1."""
    dy: Array | None
    """The calculated y1 less the measured one, or None if y was not measured."""
    mean_dP: float
    """The mean magnitude of `dP`, in percent."""
    mean_dy: float | None
    """The mean magnitude of `dy`, or None if y was not measured."""
    quality: str
    """The class by `mean_dP`, from "A" (below 0.25 %) to "E" (above 2 %)."""
    passed: bool | None
    """Whether `mean_dy` is below 0.01, or None if y was not measured."""
    reason: str
    """The outcome in words."""

    def to_frame(self) -> Any:
        """A pandas frame in SI units, indexed by the data's rows.

        It has `T`, `x1`, "measured P" and "measured y1", and then the calculated `P`, `y1`, `dP`, `dy` and `gamma`.
        """
        return data_frame(self._columns(), index="row")

    def _columns(self) -> dict[str, Any]:
        dy = np.nan * self.dP if self.dy is None else self.dy
        gamma = {f"gamma {name}": values for name, values in zip(self.data.names, self.gamma, strict=True)}
        return measured_columns(self.data) | {"P": self.P, "y1": self.y1, "dP": self.dP, "dy": dy} | gamma

    def _repr_html_(self) -> str:
        columns = {with_unit(name): values for name, values in self._columns().items()}
        return html_columns("Point test", columns, notes=[self.reason])


def measured_columns(data: VLEData) -> dict[str, Any]:
    y1 = np.full(len(data), np.nan) if data.y1 is None else data.y1
    return {"row": data.rows, "T": data.T, "x1": data.x1, "measured P": data.P, "measured y1": y1}


class Barker:
    """Bubble points from Legendre coefficients, with phi at the measured P and the calculated y."""

    def __init__(self, data: VLEData, fugacities: Fugacities, terms: int) -> None:
        self.data, self.fugacities, self.terms = data, fugacities, terms
        x1, x2 = self.x = np.array([data.x1, 1.0 - data.x1])
        values = legendre.legvander(x1 - x2, terms - 1).T
        slopes = legendre.legval(x1 - x2, legendre.legder(np.eye(terms)))
        g, dg = x1 * x2 * values, (x2 - x1) * values + 2.0 * x1 * x2 * slopes
        self.basis = np.array([g + x2 * dg, g - x1 * dg])

    def bubble(self, unknowns: Array) -> tuple[Array, Array, Array]:
        """P, y1 and gamma. Two unknowns past the coefficients are logarithms of factors on the vapour pressures."""
        ln_gamma = unknowns[: self.terms] @ self.basis
        if unknowns.size > self.terms:
            ln_gamma += unknowns[self.terms :, None]
        gamma = np.exp(ln_gamma.clip(-LARGEST_LN_GAMMA, LARGEST_LN_GAMMA))
        partial = liquid = self.x * gamma * self.fugacities.standard
        y1 = partial[0] / partial.sum(axis=0)
        last_y1 = last_result = y1
        for _ in range(200):
            partial = liquid / self.fugacities.phi(y1)
            result = partial[0] / partial.sum(axis=0)
            if abs(result - y1).max() < 1e-13:
                return partial.sum(axis=0), result, gamma
            # Wegstein's step. With dimers, plain substitution only halves the error each time.
            slope = np.divide(result - last_result, y1 - last_y1, out=np.zeros_like(y1), where=y1 != last_y1)
            last_y1, last_result = y1, result
            step = y1 + (result - y1) / (1.0 - slope.clip(-1.0, 0.6))
            y1 = np.where((step > 0.0) & (step < 1.0), step, result)
        raise NotTestable("The vapour is so far from ideal that its composition does not settle.")

    def fit(self, start: Array) -> tuple[Array, float, Array]:
        """The unknowns, the variance of P over its mean, and the Jacobian."""
        P = self.data.P
        found = least_squares(lambda a: (self.bubble(a)[0] - P) / P.mean(), start, method="lm", xtol=1e-12, ftol=1e-12)
        if not found.success:
            raise NotTestable(f"No excess Gibbs energy of {self.terms} terms fits the pressures. Check the compounds.")
        return found.x, 2.0 * found.cost / (P.size - start.size), found.jac


def point_test(data: VLEData, fugacities: Fugacities, terms: int | None, notes: list[str]) -> PointTest:
    """The point test.

    By default it takes the number of terms, from 3 to 5, that fits P best for its degrees of freedom.
    """
    count = np.unique(data.x1).size
    choices = [terms] if terms else range(3, max(3, min(5, count // 2)) + 1)
    if count <= choices[0]:
        raise NotTestable(f"A fit of {choices[0]} terms needs more liquid compositions than the {count} here.")
    models = [Barker(data, fugacities, each) for each in choices]
    model, coefficients, _, _ = min(
        ((each, *each.fit(np.zeros(each.terms))) for each in models), key=lambda fit: fit[2]
    )
    if model.terms > count / 2:
        notes.append(f"{model.terms} terms are more than half of the {count} points, so the fit may follow the noise.")
    P, y1, gamma = model.bubble(coefficients)
    dP = P / data.P - 1.0
    mean_dP = 100.0 * float(abs(dP).mean())
    quality = _quality(mean_dP)
    reason = f"A fit of {model.terms} terms to P and x misses P by {mean_dP:.2f} % on average"
    if (sizes := np.sort(abs(dP)))[-1] > max(STRAY_P, 2.0 * sizes[-2]):
        stray = int(abs(dP).argmax())
        notes.append(
            f"Row {data.rows[stray]} stands apart: the fit misses its P by {dP[stray]:+.1%}. Check its T, P and x."
        )
    if data.y1 is None or data.y_calculated:
        return PointTest(data, coefficients, P, y1, gamma, dP, None, mean_dP, None, quality, None, f"{reason}.")
    dy = y1 - data.y1
    mean_dy = float(np.nanmean(abs(dy)))
    reason += f", and y1 by {mean_dy:.4f}, which must be below {Y_LIMIT}."
    if mean_dy >= Y_LIMIT:
        worst, bias = int(np.nanargmax(abs(dy))), float(np.nanmean(dy))
        if abs(bias) > 0.7 * mean_dy:
            reason += f" The measured y1 is mostly too {'low' if bias > 0.0 else 'high'}: a bias, not scatter."
        reason += f" The largest miss is {dy[worst]:+.4f}, at x1 = {data.x1[worst]:.4g} (row {data.rows[worst]})."
    if mean_dy < 3e-4:
        notes.append("y1 agrees as closely as calculated values do. If it was not measured, flag it as calculated.")
    if np.mean(np.maximum(data.y1, 1.0 - data.y1) > 0.99) > 0.5:
        notes.append(f"Most vapours are over 99 % pure, so the limit of {Y_LIMIT} in y1 says little.")
    return PointTest(data, coefficients, P, y1, gamma, dP, dy, mean_dP, mean_dy, quality, mean_dy < Y_LIMIT, reason)


def _quality(mean_dP: float) -> str:
    """The class of the data, by the mean deviation of pressure in percent."""
    if mean_dP < 0.25:
        return "A"
    return next((name for name, most in (("B", 0.5), ("C", 1.0), ("D", 2.0)) if mean_dP <= most), "E")
