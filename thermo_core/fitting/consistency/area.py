"""The area test of Redlich and Kister, in Herington's form for isobaric data."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from thermo_core.files.measurements.data import VLEData
from thermo_core.files.names import Array
from thermo_core.fitting.consistency.fugacity import Fugacities
from thermo_core.support.notebook import data_frame, html_fields

LEAST_RATIO = 0.7
HERINGTON_LIMIT = 10.0
LEAST_AREA = 0.05  # below it, 1 % in the ratio of the vapour pressures decides the test
COVERAGE = 0.2
CLASS_RATIOS = {"A": 0.95, "B": 0.9, "C": 0.8, "D": 0.7}


@dataclass(frozen=True, eq=False)
class AreaTest:
    """The area test of Redlich and Kister, in Herington's form for an isobar. Made by `check_consistency`.

    A polynomial in x1 is fitted to ln(gamma1 / gamma2). For a consistent isotherm, its integral from 0 to 1 is zero.

        D = 100 |above - below| / (above + below)
        J = 150 (Tmax - Tmin) / Tmin
    """

    x1: Array
    """The mole fraction of the first compound in the liquid, at the points that were used."""
    ln_gamma_ratio: Array
    """ln(gamma1 / gamma2) at those points, from the measurements."""
    coefficients: Array
    """The polynomial's coefficients, with the constant term first."""
    above: float
    """The area of the polynomial above zero."""
    below: float
    """The area below zero, as a positive number."""
    ratio: float
    """The smaller area over the larger. An isotherm passes above 0.7."""
    D: float
    """The difference of the areas in percent of their sum. An isobar passes if D - J is below 10."""
    J: float | None
    """Herington's allowance for the heat of mixing, or None for an isotherm."""
    quality: str | None
    """The class by `ratio`, from "A" to "E". It is None for an isobar, and where `passed` is None."""
    passed: bool | None
    """Whether the data pass. It is None if the areas are near zero, or x1 does not span 0.2 to 0.8."""
    reason: str
    """The outcome in words."""

    def to_frame(self) -> Any:
        """A pandas frame of `x1` and `ln_gamma_ratio`, with a row for each point."""
        return data_frame({"x1": self.x1, "ln_gamma_ratio": self.ln_gamma_ratio})

    def _repr_html_(self) -> str:
        names = ("passed", "above", "below", "ratio", "D", "J", "quality")
        return html_fields("Area test", {name: getattr(self, name) for name in names}, notes=[self.reason])


def area_test(
    data: VLEData, y1: Array, fugacities: Fugacities, degree: int | None, notes: list[str]
) -> AreaTest | None:
    """The area test, or None if too few points have both compounds in the vapour."""
    usable = (y1 > 0.0) & (y1 < 1.0)
    if not usable.all():
        notes.append(f"The area test leaves out {np.count_nonzero(~usable)} mixtures whose y1 is 0 or 1.")
    count = np.unique(data.x1[usable]).size
    degree = degree or min(4, max(2, count // 2))
    if count < degree + 2:
        notes.append(f"The area test needs {degree + 2} liquid compositions, and has {count}.")
        return None
    x, y, ratios = data.x1[usable], y1[usable], (fugacities.phi(y1) / fugacities.standard)[:, usable]
    values = np.log(y * (1.0 - x) * ratios[0] / ((1.0 - y) * x * ratios[1]))
    curve = Polynomial(np.polynomial.polynomial.polyfit(x, values, degree))
    zeros = sorted(root.real for root in map(complex, curve.roots()) if not root.imag and 0.0 < root.real < 1.0)
    pieces = np.diff(curve.integ()(np.array([0.0, *zeros, 1.0])))
    above, below = float(pieces[pieces > 0.0].sum()), float(abs(pieces[pieces < 0.0].sum()))
    ratio = min(above, below) / max(above, below) if above + below else 1.0
    D = 100.0 * (1.0 - ratio) / (1.0 + ratio)
    J = 150.0 * float(np.ptp(data.T) / data.T.min()) if data.kind == "isobaric" else None
    passed: bool | None
    if J is None:
        passed, reason = ratio > LEAST_RATIO, f"The ratio of the areas is {ratio:.3f}, and must exceed {LEAST_RATIO}."
    else:
        passed = D - J < HERINGTON_LIMIT
        reason = f"Herington's D - J is {D - J:.1f} (D = {D:.1f}, J = {J:.1f}), and must be below {HERINGTON_LIMIT:g}."
    if above + below < LEAST_AREA:
        passed, reason = None, f"Both areas are near zero ({above:.2g} and {below:.2g}), so their ratio means nothing."
    elif x.min() > COVERAGE or x.max() < 1.0 - COVERAGE:
        passed, reason = None, f"x1 covers only {x.min():.3g} to {x.max():.3g}; the areas need 0.2 to 0.8 or more."
    else:
        reason += (
            " This test is weak: the total pressure cancels out of it, and a change of "
            f"{100.0 * np.expm1(above - below):+.1f} % in P1sat/P2sat would make the areas equal."
        )
    step = next((10.0**-digits for digits in range(1, 9) if abs(y.round(digits) - y).max() < 1e-12), 0.0)
    if np.minimum(y, 1.0 - y).min() < 9.5 * step:
        notes.append(
            f"y1 is rounded to {step:g}, which leaves a trace compound one digit. That can fail the area test."
        )
    quality = None
    if J is None and passed is not None:
        quality = next((name for name, least in CLASS_RATIOS.items() if ratio >= least), "E")
    return AreaTest(x, values, curve.coef.astype(float), above, below, ratio, D, J, quality, passed, reason)
