"""What the user asks of a column, checked."""

from dataclasses import dataclass
from typing import Any

from thermo_core.compounds import composition, index_of
from thermo_core.errors import InputError, NoSolutionError, did_you_mean
from thermo_core.jit.blocks import Vector
from thermo_core.kernels.subset import ABSENT
from thermo_core.packages import inputs
from thermo_core.packages.package import Package
from thermo_core.packages.solids import refuse_solids
from thermo_core.support.checks import is_sequence, number, numbers

METHODS = ("rigorous", "mccabe-thiele")
CONDENSERS = ("total", "partial")
USUAL_REFLUX_FACTOR = 1.3
LEAST_REFLUX = 0.01
"""Where the minimum reflux is about zero, a multiple of it says nothing, and this is used."""
MOST_REFLUX = 1e6
MOST_STAGES = 1000


class UnreachableError(InputError, NoSolutionError):
    """No column meets the request. The message names the cause, and the limit that can be reached."""


@dataclass(frozen=True, eq=False)
class Request:
    """The arguments of `design_column`. Of each two that exclude each other, one is None."""

    package: Package
    z: Vector
    P: float
    light: int
    heavy: int
    purity: tuple[float, float] | None
    recovery: tuple[float, float] | None
    q: float | None
    feed_T: float | None
    reflux: float | None
    reflux_factor: float | None
    pressure_drop: float
    efficiency: float
    condenser: str
    method: str

    @property
    def mean_P(self) -> float:
        return self.P + 0.5 * self.pressure_drop

    @property
    def distillate_vapor_fraction(self) -> float:
        return 0.0 if self.condenser == "total" else 1.0

    @property
    def keys(self) -> tuple[str, str]:
        return self.package.names[self.light], self.package.names[self.heavy]

    @property
    def specified(self) -> tuple[str, tuple[float, float]]:
        """The name of the specification, with its two values."""
        pair = self.purity or self.recovery
        assert pair is not None
        return "purity" if self.purity else "recovery", pair

    def reflux_for(self, minimum: float) -> float:
        if self.reflux_factor is not None:
            return max(self.reflux_factor * minimum, LEAST_REFLUX)
        assert self.reflux is not None
        if self.reflux <= minimum:
            raise UnreachableError(
                f"The reflux ratio {self.reflux:.6g} is not above the minimum reflux of this split, which is "
                f"{minimum:.4g}. Give a higher one, or reflux_factor."
            )
        return self.reflux

    def __str__(self) -> str:
        kind, pair = self.specified
        feed = inputs.describe_feed(self.package.compounds, self.z)
        return f"Specification: {' from '.join(self.keys)}, {kind} = {pair}, P = {self.P:.6g} Pa. Feed: {feed}."


def read_request(package: Any, z: Any, **given: Any) -> Request:
    if isinstance(getattr(package, "package", None), Package):
        raise InputError(f"A column needs a package, not a {type(package).__name__}. Give its `package`.")
    if not isinstance(package, Package):
        raise InputError(f"A column needs a package, as from thermo_core.package(...), not {package!r:.80}.")
    refuse_solids(package.settings, "A column")
    feed = composition.fractions(composition.read_amounts(package.compounds, z))
    light, heavy = (index_of(package.compounds, given[key]) for key in ("light", "heavy"))
    if light == heavy:
        raise InputError(f"The light and the heavy key are both {package.names[light]}. Name two compounds.")
    for key in (light, heavy):
        if feed[key] < ABSENT:
            raise InputError(f"The feed has no {package.names[key]}, so that cannot be a key.")
    for first, second in (("purity", "recovery"), ("q", "feed_T"), ("reflux", "reflux_factor")):
        if given[first] is not None and given[second] is not None:
            raise InputError(f"Give {first} or {second}, not both.")
    for name, known in (("condenser", CONDENSERS), ("method", METHODS)):
        if not isinstance(given[name], str) or given[name] not in known:
            hint = did_you_mean(str(given[name]), known)
            raise InputError(f"{name} must be {' or '.join(map(repr, known))}, not {given[name]!r:.80}.{hint}")

    P, drop = inputs.read_value("P", given["P"]), number("pressure_drop", given["pressure_drop"])
    if drop < 0.0:
        raise InputError(
            f"pressure_drop is {drop:g} Pa. It is the reboiler's pressure less the condenser's: 0 or more."
        )
    inputs.read_value("P", P + drop)
    efficiency = number("efficiency", given["efficiency"])
    if not 0.01 <= efficiency <= 1.5:
        raise InputError(f"efficiency is {efficiency:g}. Give a fraction from 0.01 to 1.5, such as 0.7.")
    feed_T = None if given["feed_T"] is None else inputs.read_value("T", given["feed_T"])
    q = None if feed_T else number("q", 1.0 if given["q"] is None else given["q"])
    reflux, factor = _read_reflux(given["reflux"], given["reflux_factor"])
    purity, recovery = _read_split(given["purity"], given["recovery"])
    return Request(
        package=package,
        z=feed,
        P=P,
        light=light,
        heavy=heavy,
        purity=purity,
        recovery=recovery,
        q=q,
        feed_T=feed_T,
        reflux=reflux,
        reflux_factor=factor,
        pressure_drop=drop,
        efficiency=efficiency,
        condenser=given["condenser"],
        method=given["method"],
    )


def _read_reflux(reflux: Any, factor: Any) -> tuple[float | None, float | None]:
    if reflux is not None:
        if not 0.0 < (ratio := number("reflux", reflux)) <= MOST_REFLUX:
            raise InputError(f"reflux is {ratio:g}. The reflux ratio must be above 0 and at most {MOST_REFLUX:g}.")
        return ratio, None
    factor = USUAL_REFLUX_FACTOR if factor is None else number("reflux_factor", factor)
    if factor > MOST_REFLUX:
        raise InputError(f"reflux_factor is {factor:g}. It must be at most {MOST_REFLUX:g}.")
    return None, factor


def _read_split(purity: Any, recovery: Any) -> tuple[Any, Any]:
    if purity is None and recovery is None:
        raise InputError(
            "Give purity or recovery: the light key's in the distillate, and the heavy key's in the bottoms."
        )
    name, given = ("recovery", recovery) if purity is None else ("purity", purity)
    pair = numbers(name, given) if is_sequence(given) else ()
    if len(pair) != 2:
        raise InputError(
            f"{name} takes two numbers, the light key's in the distillate and the heavy key's in the bottoms, such as "
            f"(0.95, 0.99), not {given!r:.80}."
        )
    if not all(0.0 < each < 1.0 for each in pair):
        cause = " A perfect split takes infinitely many stages." if 1.0 in pair else ""
        raise InputError(f"{name} is {pair}. Each must be a fraction above 0 and below 1.{cause}")
    if purity is None and sum(pair) <= 1.0 + 1e-9:
        raise InputError(f"recovery is {pair}, which does not separate the keys. The two must add up to more than 1.")
    return (None, pair) if purity is None else (pair, None)
