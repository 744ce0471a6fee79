"""What a package makes of mutual solubilities and tie lines, and whether it splits where they do and nowhere else."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import ndimage, special

from thermo_core.errors import InputError
from thermo_core.files.measurements.data import LIQUID_COLUMNS, LLEData
from thermo_core.files.names import Array
from thermo_core.fitting.regression.liquid_rows import liquid_ln_phi
from thermo_core.packages.package import Package
from thermo_core.units.constants import ATMOSPHERE

LOGITS = 1.2 * np.sinh(np.linspace(-3.0, 3.0, 121))
"""ln(x1 / x2) of the liquids at which a binary is looked at, closest where its two liquids merge."""
OTHER_LIQUID = 0.3
"""In ln(x1 / x2). A liquid nearer than this to a measured one is taken to be that one."""
TRACE = 1e-8
LOGIT_SCALE = 0.25
"""dx / d ln(x1 / x2) at x = 0.5, so that a miss there weighs as that of a vapour's mole fraction does."""
BOILING_MARGIN, LOW_PRESSURE = 1.2, 1e6
"""A pressure below this, which a liquid hardly feels, is kept above the vapour pressures by the margin."""
TEMPERATURES_CHECKED, STEPS_OF_TRIANGLE = 7, 40


def ln_ratio(x: Array) -> Array:
    """ln(x1 / x2) of a binary."""
    return np.asarray(special.logit(np.clip(x, 1e-300, 1.0 - 1e-16)))


class TwoLiquids:
    """One data set, tied to the compounds at these positions of a package."""

    def __init__(self, start: Package, data: LLEData, indices: Sequence[int]) -> None:
        self._data, self._indices = data, list(indices)
        self._embedding = np.eye(len(start.compounds))[self._indices]
        self._is_binary = len(indices) == 2
        self._liquids = data.liquids()
        self._P = self._pressures(start)
        self._grid = special.expit(np.column_stack([LOGITS, -LOGITS]))

    def _pressures(self, package: Package) -> Array:
        T, compounds = self._data.T, [package.compounds[i] for i in self._indices]
        given = np.full(T.size, np.nan) if self._data.P is None else self._data.P
        for each in compounds:
            if (np.isnan(given) & (each.Tc <= T)).any():
                raise InputError(
                    f"{self._data!r} states no pressure, and {each.name} is above its critical point. Give P."
                )
        boiling = BOILING_MARGIN * sum(np.asarray(each.vapor_pressure(np.minimum(T, each.Tc))) for each in compounds)
        raised = np.fmax(np.where(np.isnan(given), ATMOSPHERE, given), boiling)
        return np.where((boiling < LOW_PRESSURE) | np.isnan(given), raised, given)

    def _ln_activities(self, package: Package, point: int, x: Array) -> Array:
        """ln(x phi) of the liquids x, at the T and P of a point."""
        x = np.maximum(x, TRACE**2)
        whole = x @ self._embedding
        ln_phi = np.empty_like(whole)
        liquid_ln_phi.unchecked(package._memory, self._data.T.item(point), self._P.item(point), whole, ln_phi)
        return np.asarray(ln_phi[:, self._indices] + np.log(x))

    def guide(self, package: Package) -> dict[str, Array]:
        """Residuals that are 0 where the model meets the data, and that slope towards there even if it does not split.

        A tie line's are the differences of its activities. A lone liquid's says how far it is from saturation.
        """
        misses = np.zeros((len(self._data), 2 * (len(self._indices) - 1)))
        for point, pair in enumerate(self._liquids):
            ln_a = self._ln_activities(package, point, np.nan_to_num(pair, nan=0.5))
            if np.isfinite(pair).all():
                is_shared = (pair > TRACE).all(axis=0)
                misses[point, : pair.shape[1]] = LOGIT_SCALE * np.where(is_shared, ln_a[0] - ln_a[1], 0.0)
            else:
                known = int(np.isnan(pair[0, 0]))
                misses[point, known] = self._from_saturation(package, point, pair[known], ln_a[known])
        return self._by_column(misses.reshape(len(self._data), 2, -1))

    def _from_saturation(self, package: Package, point: int, x: Array, ln_a: Array) -> float:
        """The least tangent-plane distance of another liquid, over a measure of how far that is."""
        distances = (self._grid * (self._ln_activities(package, point, self._grid) - ln_a)).sum(axis=1)
        apart = (self._grid[:, 0] - x[0]) * np.tanh((LOGITS - ln_ratio(x[0])) / 2.0)
        return LOGIT_SCALE * float(np.min((distances / apart)[abs(LOGITS - ln_ratio(x[0])) > OTHER_LIQUID]))

    def _by_column(self, liquids: Array) -> dict[str, Array]:
        """From an array by point, liquid and compound."""
        places = {name: (k, i) for k, names in enumerate(LIQUID_COLUMNS) for i, name in enumerate(names)}
        return {name: liquids[:, *places[name]] for name in self._data.columns if name in places}

    def predict(self, package: Package) -> dict[str, Array]:
        """The model's two liquids, each in the place of the nearer measured one; NaN where it does not split."""
        found = self._split(package, self._feeds(package), self._data.T, self._P)[:, :2]
        straight, crossed = (np.nansum((each - self._liquids) ** 2, axis=(1, 2)) for each in (found, found[:, ::-1]))
        return self._by_column(np.where((crossed < straight)[:, None, None], found[:, ::-1], found))

    def _feeds(self, package: Package) -> Array:
        """For a ternary the middle of each tie line, and for a binary the model's least stable liquid."""
        if not self._is_binary:
            return np.asarray(self._liquids.mean(axis=1))
        middles, found = (LOGITS[1:] + LOGITS[:-1]) / 2.0, {}
        for point, conditions in enumerate(keys := list(zip(self._data.T.tolist(), self._P.tolist(), strict=True))):
            if conditions not in found:
                slopes = np.diff(self._ln_activities(package, point, self._grid) @ [1.0, -1.0]) / np.diff(LOGITS)
                found[conditions] = middles[np.argmin(np.nan_to_num(slopes, nan=1.0))]
        return np.asarray(special.expit(np.outer([found[each] for each in keys], [1.0, -1.0])))

    def _split(self, package: Package, feeds: Array, T: Array | float, P: Array | float) -> Array:
        """By feed, the compositions of up to three liquids, the largest first. All are NaN where there is only one."""
        states = package.flash_many(feeds @ self._embedding, T=T, P=P, threads=1, progress=False)
        is_liquid = states.kind == "liquid"
        order = np.argsort(np.where(is_liquid, -states.fraction, 1.0), axis=1)[:, :3]
        liquids = np.where(is_liquid[..., None], states.x[..., self._indices], np.nan)
        liquids = np.take_along_axis(liquids, order[..., None], axis=1)
        return np.where((is_liquid.sum(axis=1) > 1)[:, None, None], liquids, np.nan)

    def false_splits(self, package: Package) -> Iterator[str]:
        """The start of a sentence on the first temperature of the data's range with a split that they do not have."""
        T, find = self._data.T, self._second_gap if self._is_binary else self._second_region
        for each in np.unique(np.linspace(T.min(), T.max(), TEMPERATURES_CHECKED)).tolist():
            if where := find(package, each, int(abs(T - each).argmin())):
                yield f"splits at {each:.5g} K {where}"
                return

    def _second_gap(self, package: Package, T: float, nearest: int) -> str | None:
        ends = np.sort(self._split(package, self._grid, T, self._P.item(nearest))[:, :2, 0], axis=1)
        gaps = np.unique(np.round(ends[np.isfinite(ends[:, 0])], 4), axis=0)
        if len(gaps) < 2 or gaps[0, 1] > gaps[-1, 0]:
            return None
        return "in two ranges, x1 = " + " and ".join(f"{low:.3g} to {high:.3g}" for low, high in gaps[[0, -1]])

    def _second_region(self, package: Package, T: float, nearest: int) -> str | None:
        """Three liquids, or two in a region of the triangle that no measured tie line lies in."""
        steps = np.indices((STEPS_OF_TRIANGLE + 1,) * 2).transpose(1, 2, 0)
        inside = steps.sum(axis=2) <= STEPS_OF_TRIANGLE
        feeds = np.column_stack([steps[inside], STEPS_OF_TRIANGLE - steps[inside].sum(axis=1)]) / STEPS_OF_TRIANGLE
        counts = np.isfinite(self._split(package, feeds, T, self._P.item(nearest))[..., 0]).sum(axis=1)
        splits = np.zeros_like(inside)
        splits[inside] = counts > 1
        regions, _ = ndimage.label(splits, np.ones((3, 3)))
        measured = regions[tuple(np.rint(STEPS_OF_TRIANGLE * self._liquids.mean(axis=1)[:, :2]).astype(int).T)]
        for what, wrong in (("three", counts > 2), ("two", (counts > 1) & ~np.isin(regions[inside], measured))):
            if wrong.any():
                x1, x2, _ = feeds[wrong].mean(axis=0)
                return f"into {what} liquids near x1 = {x1:.2f}, x2 = {x2:.2f}"
        return None
