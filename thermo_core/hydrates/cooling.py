"""Where an inhibited stream forms hydrate when its temperature changes, and its aqueous phase changes with it.

Cooling condenses water, which dilutes a glycol or a brine, so hydrate forms sooner than the present liquid suggests.
Warming drives methanol into the gas, so hydrate may be stable above a temperature at which it is not.
"""

import math
from collections.abc import Iterator

from thermo_core.errors import NoSolutionError
from thermo_core.hydrates.dry import COLDEST
from thermo_core.hydrates.points import describe
from thermo_core.hydrates.results import HydratePoint
from thermo_core.hydrates.salinity import Salts
from thermo_core.hydrates.streams import Stream
from thermo_core.hydrates.system import Mixture
from thermo_core.kernels.clathrate import Structures

TOLERANCE = 5e-4
"""In K. It bounds the error of the last step, which is mostly far smaller."""
FIRST_STOP, COOLING_STEP = 240.0, 10.0
"""In K. Cooling jumps to FIRST_STOP and then goes by steps, since flashes of a very cold stream are the least sure."""
QUICK_LOSS = 0.3
"""A warmer range of hydrate is sought only if the hydrate temperature rises by more than this for each kelvin of T.

Hydrate can overtake a warming stream only where that slope passes 1.
"""
WARMING_STEP, WARMEST = 1.0, 320.0
ITERATIONS = 60


class Isobar:
    """A stream with free water, flashed anew at other temperatures with the same feed and the same amount of salt."""

    def __init__(self, stream: Stream, salts: Salts, given: Mixture, point: HydratePoint | None) -> None:
        """`given` is the stream's own gas and aqueous phase, and `point` their hydrate point if they have one."""
        self._stream, self._salts, self._given = stream, stream.conserved(salts), given
        self._hydrate_Ts = {stream.state.T: point.T if point else 0.0}
        self._roots: dict[float, tuple[Mixture, Structures]] = {}
        self._dry: set[float] = set()

    def _hydrate_T(self, T: float) -> float:
        """Over the aqueous phase that the stream has at T, or over fresh water if it has none. 0 for no hydrate."""
        if T not in self._hydrate_Ts:
            state = self._stream.state
            stream = Stream(state.package.flash(self._stream.z, T=T, P=state.P), self._stream.model)
            if stream.aqueous_phase is None:
                self._dry.add(T)
            given = stream.mixture(self._salts, like=self._given)
            try:
                self._hydrate_Ts[T], at = given.system.temperature(state.P, given.y, given.x)
                self._roots[T] = given, at
            except NoSolutionError:
                self._hydrate_Ts[T] = 0.0
        return self._hydrate_Ts[T]

    def _point(self, T: float) -> HydratePoint:
        given, at = self._roots[T]
        return describe(given, self._hydrate_Ts[T], self._stream.state.P, at)

    def on_cooling(self) -> tuple[float, HydratePoint] | None:
        """The temperature at which cooling forms hydrate, and the point there, if that is above the present point."""
        warm = self._stream.state.T
        for T in _stops(warm, max(self._hydrate_T(warm), COLDEST)):
            if self._hydrate_T(T) > T:
                return self._onset(T, warm)
            warm = T
        return None

    def on_warming(self) -> tuple[float, HydratePoint] | None:
        """The same for the highest temperature of a range of hydrate above the stream. Call `on_cooling` first."""
        T, colder = self._stream.state.T, min(self._hydrate_Ts)
        if self._hydrate_T(T) - self._hydrate_T(colder) <= QUICK_LOSS * (T - colder):
            return None
        step, inside = WARMING_STEP, None
        while step > TOLERANCE and T < WARMEST:
            trial = T + step
            is_hydrate = self._hydrate_T(trial) > trial
            if trial in self._dry:
                step /= 2.0
            elif inside is not None and not is_hydrate:
                return self._onset(inside, trial)
            else:
                T, inside = trial, trial if is_hydrate else None
        return None if inside is None else (inside, self._point(inside))

    def closest_on_warming(self) -> float:
        """The most subcooling that `on_warming` met above the stream's temperature."""
        warmer = [T for T in self._hydrate_Ts.keys() - self._dry if self._stream.state.T < T]
        return max((self._hydrate_T(T) - T for T in warmer), default=-math.inf)

    def _onset(self, cold: float, warm: float) -> tuple[float, HydratePoint]:
        """Between a temperature with hydrate and one without. The hydrate temperature is taken as linear in T."""
        before, last = warm, cold
        estimate, slope = cold, 0.0
        for iteration in range(ITERATIONS):
            last_slope, slope = slope, (self._hydrate_T(last) - self._hydrate_T(before)) / (last - before)
            subcooling = self._hydrate_T(last) - last
            estimate = last + subcooling / (1.0 - slope) if slope < 1.0 else math.inf
            is_inside = cold <= estimate <= warm
            if (is_inside and abs((estimate - last) * (slope - last_slope)) < TOLERANCE) or warm - cold < TOLERANCE:
                break
            if not cold < estimate < warm or (iteration > 6 and iteration % 2):
                estimate = 0.5 * (cold + warm)
            before, last = last, estimate
            cold, warm = (last, warm) if self._hydrate_T(last) > last else (cold, last)
        return min(max(estimate, cold), warm), self._point(last if last in self._roots else cold)


def _stops(warm: float, coldest: float) -> Iterator[float]:
    T = warm
    while coldest < T:
        T = max(coldest, min(FIRST_STOP, T - COOLING_STEP))
        yield T
