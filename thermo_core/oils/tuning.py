"""The smallest change, in units of the laboratory's uncertainty, with which fluids match their measurements."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from thermo_core.compounds import petroleum
from thermo_core.compounds.estimates import wilson_pressure
from thermo_core.errors import ConvergenceError, InputError
from thermo_core.files.names import Array
from thermo_core.gases.pressures import highest_split_near
from thermo_core.oils.assembly import is_cut
from thermo_core.oils.description import AMOUNT, GRAVITY, KIJ, MOLAR_MASS, Description, Knob, Moves
from thermo_core.oils.separation import Conditions, separate
from thermo_core.oils.splitting import lightest_mean
from thermo_core.packages.trials import quiet

SATURATION, RATIO, DENSITY = "saturation pressure", "gas-oil ratio", "stock-tank density"
SHOWN = {SATURATION: (1e-5, "bar"), RATIO: (1.0, "Sm3/Sm3"), DENSITY: (1.0, "kg/m3")}
UNCERTAINTY = {MOLAR_MASS: 0.05, GRAVITY: 0.006, AMOUNT: 0.025, KIJ: 0.015}
"""Our own judgement of one standard deviation. That of the kij stands for the error of the correlations."""
FARTHEST = {MOLAR_MASS: 0.25, GRAVITY: 0.06, AMOUNT: 0.3, KIJ: 0.15}
EXPLAINED = 2.0
"""The number of standard deviations up to which a change gives no warning."""
TOLERANCE, ACCEPTED, MOST_STEPS, PROBE = 1e-4, 1e-3, 30, 0.2


class Measurement(NamedTuple):
    fluid: int
    quantity: str
    value: float
    T: float = math.nan
    """Of a saturation pressure."""


@dataclass(frozen=True)
class Change:
    """One `quantity` that tuning has moved, with its values `before` and `after` in SI units."""

    quantity: str
    """One of "molar_mass", "specific_gravity", "amount" (the cuts' mole fraction) and "kij" (what was added)."""
    subject: str
    """What it belongs to: the name of the plus fraction, "the cuts", or for a kij the name of the gas."""
    before: float
    after: float
    is_explained: bool
    """Whether the laboratory's uncertainty, or for the kij that of the correlations, accounts for it."""

    def __str__(self) -> str:
        if self.quantity == KIJ:
            return f"the kij of {self.subject} with the cuts by {self.after - self.before:+.4f}"
        scale, unit = {MOLAR_MASS: (1e3, " g/mol"), GRAVITY: (1.0, ""), AMOUNT: (100.0, " mol %")}[self.quantity]
        return (
            f"the {self.quantity.replace('_', ' ')} of {self.subject} from {scale * self.before:.4g} to "
            f"{scale * self.after:.4g}{unit} ({100.0 * (self.after / self.before - 1.0):+.1f} %)"
        )


class Tuner:
    """Gauss and Newton's method for the shortest vector of moves, each in units of its uncertainty."""

    def __init__(self, fluids: Description, measured: Sequence[Measurement], stages: Sequence[Conditions]) -> None:
        self.fluids, self.measured, self.stages = fluids, measured, stages
        self.knobs = list(dict.fromkeys(knob for each in measured for knob in self._knobs_for(each)))
        self.scales = np.array([UNCERTAINTY[each.quantity] for each in self.knobs])
        self.low, self.high = np.array([self._bounds(each) for each in self.knobs]).reshape(-1, 2).T / self.scales

    def _knobs_for(self, measured: Measurement) -> list[Knob]:
        index, sample = measured.fluid, self.fluids.samples[measured.fluid]
        if measured.quantity == RATIO:
            return [Knob(AMOUNT, index)]
        if measured.quantity == DENSITY:
            return [Knob(GRAVITY, index)] if sample.plus or sample.cuts else []
        carbons = self.fluids.carbons[index]
        knobs = [Knob(MOLAR_MASS, index)] if carbons is not None and carbons.size > 1 else []
        compounds, feeds = self.fluids.compounds, self.fluids.feeds
        cut = next((each for each in compounds if is_cut(each)), None)
        volatility = {  # Wilson's K value, times the mole fraction
            each.name: z * wilson_pressure(each, measured.T)
            for each, z in zip(compounds, feeds[index], strict=True)
            if z and cut and not is_cut(each) and self.fluids.method.kij(each, cut) is not None
        }
        return knobs + ([Knob(KIJ, max(volatility, key=volatility.__getitem__))] if volatility else [])

    def _bounds(self, knob: Knob) -> tuple[float, float]:
        reach = FARTHEST[knob.quantity]
        if knob.quantity == MOLAR_MASS:
            plus, carbons = self.fluids.samples[int(knob.subject)].plus, self.fluids.carbons[int(knob.subject)]
            assert plus is not None and carbons is not None
            return max(-reach, math.log(lightest_mean(carbons) / plus.molar_mass)), reach
        if knob.quantity == GRAVITY and (plus := self.fluids.samples[int(knob.subject)].plus):
            low, high = (math.log(each / plus.gravity) for each in petroleum.gravity_range(plus.molar_mass))
            return max(-reach, low), min(reach, high)
        return -reach, reach

    def _moves(self, u: Array) -> Moves:
        return dict(zip(self.knobs, (u * self.scales).tolist(), strict=True))

    def _errors(self, u: Array) -> Array:
        """ln of each calculated value over the measured one; NaN where the fluid has no such value."""
        needs_volumes = any(each.quantity != SATURATION for each in self.measured)
        package, feeds = (self.fluids.build if needs_volumes else self.fluids.trial)(self._moves(u))
        package, errors = package.with_settings(solids=False), np.full(len(self.measured), math.nan)
        for row, each in enumerate(self.measured):
            z = feeds[each.fluid]
            try:
                if each.quantity == SATURATION:
                    value = highest_split_near(package, z, each.T, each.value) or 0.0
                else:
                    tank = separate(quiet(package), z, self.stages)
                    value = tank.gas_oil_ratio if each.quantity == RATIO else tank.density
            except ConvergenceError:
                continue
            if value > 0.0:
                errors[row] = math.log(value / each.value)
        return errors

    def _jacobian(self, u: Array, errors: Array) -> Array:
        columns = []
        for direction in np.eye(u.size):
            for step in (PROBE, -PROBE):
                if np.isfinite(column := (self._errors(u + step * direction) - errors) / step).all():
                    break
            columns.append(np.nan_to_num(column))
        return np.array(columns).reshape(u.size, errors.size).T

    def _shortest(self, jacobian: Array, target: Array) -> Array:
        """The shortest u within the bounds for which the linear model gives the target, or comes nearest."""
        u, free = np.zeros(self.low.size), np.ones(self.low.size, dtype=bool)
        while free.any():
            u[free] = np.linalg.lstsq(jacobian[:, free], target - jacobian[:, ~free] @ u[~free], rcond=1e-7)[0]
            if not (outside := (u < self.low) | (u > self.high)).any():
                break
            u, free = np.clip(u, self.low, self.high), free & ~outside
        return u

    def _start(self) -> tuple[Array, Array]:
        """A lean gas may have no dew point until its plus fraction is made heavier."""
        for share in (0.0, 0.25, 0.5, 1.0):
            if np.isfinite(errors := self._errors(u := share * self.high)).all():
                return u, errors
        lacking = self.measured[int(np.isnan(errors).argmax())]
        where = f" at {lacking.T:.5g} K" if lacking.quantity == SATURATION else ""
        raise InputError(
            f"Tuning cannot reach the {lacking.quantity}: the fluid has none{where}, however it is tuned. Check the "
            "temperature, which is in K, and the composition."
        )

    def solve(self) -> Moves:
        u, errors = self._start()
        for each, error in zip(self.measured, errors.tolist(), strict=True):
            if abs(error) > ACCEPTED and not self._knobs_for(each):
                scale, unit = SHOWN[each.quantity]
                raise InputError(
                    f"The fluid has no cuts that tuning can move to reach a {each.quantity} of "
                    f"{scale * each.value:.4g} {unit}. It stays at {scale * each.value * math.exp(error):.4g} {unit}."
                )
        jacobian, is_fresh = self._jacobian(u, errors), True
        for _ in range(MOST_STEPS):
            if np.abs(errors).max() < TOLERANCE:
                break
            step = self._shortest(jacobian, jacobian @ u - errors) - u
            for _ in range(6 if is_fresh else 1):
                if is_better := np.linalg.norm(after := self._errors(u + step)) < 0.999 * np.linalg.norm(errors):
                    break
                step /= 2.0
            if is_better:  # Broyden's update
                jacobian += np.outer(after - errors - jacobian @ step, step) / (step @ step)
                u, errors, is_fresh = u + step, after, False
            elif is_fresh:
                break
            else:
                jacobian, is_fresh = self._jacobian(u, errors), True
        if np.abs(errors).max() > ACCEPTED:
            raise self._unreachable(int(np.abs(errors).argmax()), errors, jacobian)
        return self._moves(u)

    def _unreachable(self, row: int, errors: Array, jacobian: Array) -> InputError:
        """The range is that between the far corners of the moves, or as near to them as the quantity exists."""
        reached, wanted = [errors[row]], self.measured[row]
        for rising in (jacobian[row] > 0.0, jacobian[row] <= 0.0):
            trials = (self._errors(share * np.where(rising, self.high, self.low))[row] for share in (1, 0.5, 0.25, 0))
            reached.append(next(filter(math.isfinite, trials), errors[row]))
        scale, unit = SHOWN[wanted.quantity]
        low, high, nearest = scale * wanted.value * np.exp([min(reached), max(reached), errors[row]])
        possible = f"from {low:.4g} to {high:.4g} {unit} is possible"
        if min(reached) < 0.0 < max(reached):
            possible = f"together with the other measurements, the nearest is {nearest:.4g} {unit}"
        return InputError(
            f"Tuning cannot reach a {wanted.quantity} of {scale * wanted.value:.4g} {unit}: {possible}. Check the "
            "measurement, its unit and the composition."
        )

    def changes(self, moves: Moves, index: int) -> list[Change]:
        """What has moved for one fluid."""
        sample, found = self.fluids.samples[index], []
        for (quantity, subject), move in moves.items():
            is_explained = abs(move) <= EXPLAINED * UNCERTAINTY[quantity]
            if quantity == KIJ:
                found.append(Change(KIJ, str(subject), 0.0, move, is_explained))
            elif subject == index and quantity == AMOUNT:
                before = 1.0 - sum(z for each, z in sample.kept.items() if not is_cut(each))
                after = before * math.exp(move) / (1.0 + before * math.expm1(move))
                found.append(Change(AMOUNT, "the cuts", before, after, is_explained))
            elif subject == index:
                cuts = [sample.plus] if sample.plus else sample.cuts
                masses = np.array([each.amount * each.molar_mass for each in cuts]) + 1e-300
                gravity = float(masses.sum() / (masses / [each.gravity for each in cuts]).sum())
                before = cuts[0].molar_mass if quantity == MOLAR_MASS else gravity
                name = sample.plus.name if sample.plus else "the cuts"
                found.append(Change(quantity, name, before, before * math.exp(move), is_explained))
        return found
