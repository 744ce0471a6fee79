"""The phase envelope of a feed: the choice of a window, and the tracing and naming of its lines."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from thermo_core.compounds import composition
from thermo_core.equilibrium.envelope import edges, junctions, landmarks, tracing
from thermo_core.equilibrium.envelope import network as networks
from thermo_core.equilibrium.envelope import point as points
from thermo_core.equilibrium.envelope.curves import Curve, curves_of
from thermo_core.equilibrium.envelope.edges import EdgeSearch
from thermo_core.equilibrium.envelope.landmarks import CRITICAL
from thermo_core.equilibrium.envelope.network import Network
from thermo_core.equilibrium.envelope.point import LN_P
from thermo_core.equilibrium.envelope.starts import flash_saturated, follow_quality, follow_saturation
from thermo_core.equilibrium.flash import saturated
from thermo_core.equilibrium.split import MAX_PHASES
from thermo_core.equilibrium.status import MAX_T, MIN_T
from thermo_core.errors import ConvergenceError, InputError, NoSolutionError
from thermo_core.jit.compiler import Routine
from thermo_core.kernels import Vector, view
from thermo_core.kernels.fluid import Fluid
from thermo_core.kernels.subset import ABSENT, restrict, subset_size
from thermo_core.modeling.model import Validity
from thermo_core.packages import inputs
from thermo_core.packages.buffers import Solvers
from thermo_core.packages.envelope_lines import ARRAYS, Boundaries, Conditions, EnvelopeLine, describe_point
from thermo_core.support.checks import is_sequence, number

LOWEST_P, HIGHEST_P = 1e5, 1e8
COLD = 150.0
"""In K. The window reaches down to this T, or else to just below the bubble point at its lowest pressure."""
INSOLUBLE = 0.02
"""A watery phase is free water if some compound's share in it falls below this much of its share in the feed."""
_LOSSES = {
    tracing.LOST: "could not be followed past {}.",
    tracing.FIFTH_PHASE: "is not followed past {}, where a fifth phase appears.",
}
_ENDS = {
    tracing.AT_CRITICAL: "critical point",
    tracing.NO_VAPOR: "no vapor",
    tracing.LOST: "lost",
    tracing.FIFTH_PHASE: "lost",
}


class _Feed:
    """A feed without its absent compounds, and the window in which its lines are traced."""

    def __init__(
        self, solvers: Solvers, valid: Validity, z: Vector, limits: Mapping[str, float | None], step: float
    ) -> None:
        self.present, self.fluid = z >= ABSENT, view(Fluid, solvers.memory)
        self.z, self.names = z[self.present], tuple(each.name for each in solvers.compounds)
        if self.z.size < z.size:
            memory = np.empty(subset_size(self.fluid))
            restrict.unchecked(self.fluid, z.copy(), memory, self.z)
            self.fluid = view(Fluid, memory)
        waters = [c.is_water for c, present in zip(solvers.compounds, self.present, strict=True) if present]
        self.water = waters.index(True) if any(waters) else None
        self.step, self.limits = step, self._window(valid, limits)

    def _window(self, valid: Validity, limits: Mapping[str, float | None]) -> dict[str, float]:
        given = {name: inputs.read_value(name[0], value) for name, value in limits.items() if value is not None}
        Tc, P_min = self.fluid.Tc, given.get("P_min", min(LOWEST_P, 0.1 * given.get("P_max", math.inf)))
        T_max = given.get("T_max", min(1.5 * float(Tc.max()), MAX_T))
        self.bubble = flash_saturated(self.fluid, self.z, 0.0, LN_P, math.log(P_min))
        T_min = max(0.4 * float(Tc.min()), min(0.3 * float(self.z @ Tc), COLD), MIN_T)
        if self.bubble is not None and (T_min < self.bubble.T or P_min < LOWEST_P):
            T_min = max(0.98 * self.bubble.T, MIN_T)
        P_max = valid.Pmax if P_min < valid.Pmax < HIGHEST_P else min(max(HIGHEST_P, 2.0 * P_min), 1e9)
        window = {"T_min": min(T_min, 0.9 * T_max), "P_min": P_min, "T_max": T_max, "P_max": P_max} | given
        for name in "TP":
            if not window[f"{name}_min"] * 1.001 < window[f"{name}_max"]:
                low, high = (inputs.describe(name, window[f"{name}_{end}"]) for end in ("min", "max"))
                raise InputError(f"{name}_min must lie below {name}_max, but the window is from {low} to {high}.")
        return window

    def network(self, max_phases: int, fraction: float = 0.0) -> Network:
        logarithms = [math.log(value) for value in self.limits.values()]
        stops = fraction > 0.0 or self.z.size == 1
        course = tracing.Course(
            0, longest_step=self.step, stops_at_critical=stops, least=logarithms[:2], most=logarithms[2:]
        )
        return Network(self.fluid, self.z, course, max_phases, fraction)

    def boundaries(self, max_phases: int) -> Network:
        network, pure = self.network(max_phases), self.z.size == 1
        if not pure:
            follow_saturation(network, 1.0, flash_saturated(self.fluid, self.z, 1.0, LN_P, network.least[LN_P]))
        follow_saturation(network, 0.0, self.bubble)
        if not pure:
            EdgeSearch(network).run()
        return network

    def _nearest_limit(self, T: float, P: float) -> str:
        values = {"T_min": T, "T_max": T, "P_min": P, "P_max": P}
        return min(sorted(self.limits), key=lambda name: abs(values[name] / self.limits[name] - 1.0))

    def line(self, curve: Curve, kind: NDArray[np.str_]) -> EnvelopeLine:
        T, P, x = curve.column("T").copy(), curve.column("P").copy(), np.zeros((len(kind), self.present.size))
        x[:, self.present] = curve.x(0)
        ends = []
        for k, code in ((0, curve.start), (-1, curve.end)):
            if code != tracing.AT_LIMIT:
                ends.append(_ENDS.get(code, "junction"))
                continue
            limit = self._nearest_limit(T.item(k), P.item(k))
            ends.append(limit)
            if limit.startswith("T"):
                T[k] = self.limits[limit]
            else:
                P[k] = self.limits[limit]
        return EnvelopeLine(T, P, kind, curve.column("count").astype(np.int8), x, (ends[0], ends[1]), self.names)

    def kinds(self, curve: Curve) -> NDArray[np.str_]:
        vapors = curve.column("vapor").tolist()
        if self.z.size == 1:
            return np.array(["critical" if k == CRITICAL else "saturation" for k in vapors], "U10")
        names = {CRITICAL: "critical", 0: "bubble"}
        # A liquid that appears beside a vapour is called a dew on two kinds of line: one that is a bubble line
        # elsewhere, and one on which no liquid but water was there before.
        if 0 in vapors or any(k > 0 and oils == 0 for k, oils in zip(vapors, self._oils(curve), strict=True)):
            names |= dict.fromkeys(range(1, MAX_PHASES), "dew")
        kind = np.array([names.get(k, "liquid") for k in vapors], "U10")
        if self.water is not None:
            watery = (curve.column("vapor") > 0) & (curve.x(0)[:, self.water] > 0.5)
            if (curve.x(0)[watery] < INSOLUBLE * self.z).any():
                kind[watery] = "water dew"
        return kind

    def _oils(self, curve: Curve) -> list[float]:
        """At each point that has a vapour, how many liquids other than water are present."""
        count = curve.column("count")
        oils = count - 2
        if self.water is not None:
            for k in range(1, int(count.max())):
                is_water = (k < count) & (curve.column("vapor") != k) & (curve.x(k)[:, self.water] > 0.5)
                oils[is_water] -= 1
        return list(oils.tolist())


def _summit(lines: Sequence[EnvelopeLine], name: str) -> Conditions | None:
    """The point of highest T or P, unless a line is cut off there."""
    line = max(lines, key=lambda line: getattr(line, name).max())
    k = int(getattr(line, name).argmax())
    end = {line.T.size - 1: line.ends[1], 0: line.ends[0]}.get(k)
    if end is not None and end not in ("junction", "critical point"):
        return None
    return Conditions(float(line.T[k]), float(line.P[k]))


def _read_fractions(values: Any) -> list[float]:
    fractions = [number("A quality", value) for value in (values if is_sequence(values) else [values])]
    for value in fractions:
        if not 0.0 < value < 1.0:
            raise InputError(f"A quality is a vapour fraction above 0 and below 1, not {value:g}.")
    return list(dict.fromkeys(fractions))


def _problems(network: Network, curves: Iterable[Curve], what: str) -> list[str]:
    texts = [
        _LOSSES[end].format(describe_point(curve.column("T")[k], curve.column("P")[k]))
        for curve in curves
        for k, end in ((0, curve.start), (-1, curve.end))
        if end in _LOSSES
    ]
    texts += [f"could not be solved near {describe_point(*point)}." for point in network.missed]
    return [f"{what} {text}" for text in dict.fromkeys(texts)]


def _nothing_found(solvers: Solvers, z: Vector, feed: _Feed, problems: Sequence[str]) -> Exception:
    window = ", ".join(f"{name} = {value:.6g}" for name, value in feed.limits.items())
    named = inputs.describe_feed(solvers.compounds, z)
    fault = " ".join(problems) or "No phase boundary was found."
    error = ConvergenceError if problems else NoSolutionError
    return error(f"{solvers.model_name}: {fault} Window, in K and Pa: {window}. Feed: {named}.")


def _ranked(lines: Sequence[EnvelopeLine]) -> tuple[list[EnvelopeLine], list[EnvelopeLine], list[EnvelopeLine]]:
    """All lines in order, the bubble and dew lines alone, and the same without water dew lines.

    Where a selection would be empty, the one before it takes its place.
    """
    kinds = {line: set(line.kind.tolist()) for line in lines}

    def rank(line: EnvelopeLine) -> int:
        if kinds[line] & {"bubble", "dew"}:
            return 0
        return 1 if "water dew" in kinds[line] else 2

    ordered = sorted(lines, key=rank)
    main = [line for line in ordered if kinds[line] - {"liquid", "critical"}] or ordered
    dry = [line for line in main if "water dew" not in kinds[line] or "bubble" in kinds[line]] or main
    return ordered, main, dry


def _quality_line(feed: _Feed, max_phases: int, fraction: float) -> tuple[EnvelopeLine | None, list[str]]:
    what, network = f"The line of vapour fraction {fraction:g}", feed.network(max_phases, fraction)
    follow_quality(network)
    curves = curves_of(network)
    if not curves:
        return None, [f"{what} was not found in the window."]
    line = feed.line(curves[0], np.where(curves[0].column("vapor") == CRITICAL, "critical", "quality"))
    return line, _problems(network, curves[:1], what)


def compile_envelope() -> None:
    """Compile all that an envelope needs now, or load it from the cache."""
    restrict.compile()
    saturated.compile()
    for module in (edges, junctions, landmarks, networks, points, tracing):
        for value in vars(module).values():
            if isinstance(value, Routine):
                value.compile()


def trace(
    solvers: Solvers,
    valid: Validity,
    z: Any,
    *,
    quality: Any,
    limits: Mapping[str, float | None],
    max_phases: int,
    step: float,
) -> Boundaries:
    """See `Package.envelope`."""
    z = composition.fractions(composition.read_amounts(solvers.compounds, z))
    fractions, max_phases, step = _read_fractions(quality), inputs.read_max_phases(max_phases), number("step", step)
    if max_phases == 1:
        raise InputError("An envelope needs max_phases of 2 or more: its incipient phase counts as one.")
    if not 0.02 <= step <= 2.0:
        raise InputError(f"step scales the distance between points, and must be from 0.02 to 2, not {step:g}.")
    feed = _Feed(solvers, valid, z, limits, step)
    network = feed.boundaries(max_phases)
    curves = curves_of(network)
    lines = [feed.line(curve, feed.kinds(curve)) for curve in curves]
    problems = _problems(network, curves, "A phase boundary")
    if not lines:
        raise _nothing_found(solvers, z, feed, problems)
    lines, main, dry = _ranked(lines)
    critical = [Conditions(float(e.T[k]), float(e.P[k])) for e in dry for k in (e.kind == "critical").nonzero()[0]]

    quality_lines = {}
    for fraction in fractions:
        line, faults = _quality_line(feed, max_phases, fraction)
        problems += faults
        if line is not None:
            quality_lines[fraction] = line
    return Boundaries(
        **{name: np.concatenate([getattr(line, name) for line in main]) for name in ARRAYS},
        _model_name=solvers.model_name,
        z=z,
        critical_point=max(critical, default=None),
        cricondenbar=_summit(dry, "P"),
        cricondentherm=_summit(dry, "T"),
        lines=tuple(lines),
        quality_lines=quality_lines,
        problems=tuple(problems),
    )
