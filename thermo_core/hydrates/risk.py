"""How far a stream is from forming hydrate."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from thermo_core.compounds import Compound
from thermo_core.errors import InputError, NoSolutionError
from thermo_core.hydrates.cooling import Isobar
from thermo_core.hydrates.dry import COLDEST, UNVALIDATED, MoistGas, expected_error
from thermo_core.hydrates.model import HydrateModel
from thermo_core.hydrates.points import point_at_pressure, point_at_temperature
from thermo_core.hydrates.results import HydratePoint, announce, water_label
from thermo_core.hydrates.salinity import DRIES_OUT, Salts, read_salts
from thermo_core.hydrates.streams import ABSENT, Stream, repartitioned, require_partition
from thermo_core.hydrates.system import Mixture, choose_model
from thermo_core.kernels import Vector
from thermo_core.packages.package import Package
from thermo_core.packages.state import State
from thermo_core.packages.trials import warn_of_flash
from thermo_core.support.checks import number
from thermo_core.support.notebook import html_fields

LARGEST_MARGIN = 100.0
NO_FREE_GAS = "The stream has no free gas. It is judged as saturated with its dissolved gas, which is the worst case."
NEVER_STABLE = "At this pressure, hydrate is stable at no temperature over the stream's water."
ON_WARMING = (
    "The stream has no hydrate at its own temperature, but has some above it, where more of the inhibitor is in the "
    "gas. It passes through that range as it cools, and is judged by it."
)
CLOSER_ON_WARMING = "At a higher temperature, where more of the inhibitor is in the gas, the stream lacks the margin."
UNCERTAIN = "The subcooling is less than the expected error of the hydrate temperature, so the verdict is not certain."
SIGN = "Subcooling is the hydrate temperature minus T: positive is inside the hydrate region."
UNSAFE = ("hydrate", "within margin")


@dataclass(frozen=True)
class HydrateRisk:
    """Made by `hydrate_risk`: how far a stream is from forming hydrate. A value that does not exist is None."""

    verdict: str
    """One of "hydrate", "within margin", "safe", "no water" and "no former"."""
    T: float
    """The stream's temperature, in K."""
    P: float
    """The stream's pressure, in Pa."""
    margin: float
    """The margin that was asked for, in K."""
    hydrate_T: float | None = None
    """The hydrate temperature at the stream's pressure, in K.

    It is that over the stream's aqueous phase, unless cooling or warming changes the phase so that hydrate forms at a
    higher temperature. With no aqueous phase, it is where hydrate forms from the water in the gas.
    """
    hydrate_P: float | None = None
    """The lowest hydrate pressure at the stream's temperature, in Pa."""
    structure: str | None = None
    """The crystal structure that would form: "sI", "sII" or "sH"."""
    subcooling: float | None = None
    """`hydrate_T - T`, in K. It is positive inside the hydrate region, and at most `-margin` in a safe stream."""
    free_water: bool = False
    """Whether the stream has an aqueous phase."""
    free_water_T: float | None = None
    """The hydrate temperature in K over the aqueous phase as it is, or over fresh water if there is no such phase."""
    gas: Mapping[str, float] = field(default_factory=dict)
    """The water-free mole fractions of the gas and any oil together, by name."""
    aqueous: Mapping[str, float] = field(default_factory=dict)
    """The mass fractions of inhibitors and salts in the aqueous phase, by name."""
    model: str | None = None
    """The name of the hydrate model."""
    notes: tuple[str, ...] = ()
    """Why the result may be doubtful. The notes that bear on the verdict are also given as warnings."""
    expected_error: float | None = None
    """Four of five comparable measurements lie within this many K of `hydrate_T`."""

    @property
    def safe(self) -> bool:
        """Whether the stream passes: its verdict is neither "hydrate" nor "within margin"."""
        return self.verdict not in UNSAFE

    @property
    def uncertain(self) -> bool:
        """Whether the stream is nearer to its hydrate temperature than the `expected_error`."""
        return UNCERTAIN in self.notes

    def _repr_html_(self) -> str:
        fields = {
            "Verdict": self.verdict,
            "Temperature (K)": self.T,
            "Pressure (bar)": self.P / 1e5,
            "Hydrate temperature (K)": self.hydrate_T,
            "Its expected error (K)": self.expected_error,
            "Subcooling (K)": self.subcooling,
            "Margin (K)": self.margin,
            "Hydrate pressure (bar)": None if self.hydrate_P is None else self.hydrate_P / 1e5,
            "Structure": self.structure,
            "Free water": water_label(self.aqueous) if self.free_water else "none",
        }
        return html_fields("Hydrate risk", fields, notes=[SIGN], doubts=self.notes)

    def __str__(self) -> str:
        text = f"{self.verdict} at {self.T:.2f} K and {self.P / 1e5:.4g} bar"
        if self.subcooling is not None:
            error = "" if self.expected_error is None else f" +/- {self.expected_error:.1f}"
            side = "below" if self.subcooling > 0.0 else "above"
            text += (
                f": {abs(self.subcooling):.2f} K {side} the {self.structure} hydrate temperature of "
                f"{self.hydrate_T:.2f}{error} K (subcooling {self.subcooling:+.2f} K, margin {self.margin:g} K)"
            )
        return " ".join([f"{text}.", *self.notes])


def read_margin(margin: float) -> float:
    value = number("margin", margin)
    if not 0.0 <= value <= LARGEST_MARGIN:
        raise InputError(f"margin is {value:g}. It must be a temperature difference from 0 to {LARGEST_MARGIN:g} K.")
    return value


def present_in(package: Package, z: Vector) -> list[Compound]:
    return [each for each, share in zip(package.compounds, z.tolist(), strict=True) if share >= ABSENT]


def model_for(state: State, model: str | HydrateModel | None) -> HydrateModel:
    if not isinstance(state, State):
        raise InputError(f"Give the stream as a State, which is what a package's flash returns, not {state!r:.80}.")
    return choose_model(model, present_in(state.package, state.z))


def verdict_of(subcooling: float | None, margin: float) -> str:
    if subcooling is None or subcooling <= -margin:
        return "safe"
    return "hydrate" if subcooling > 0.0 else "within margin"


class Limit(NamedTuple):
    """A stream's hydrate temperature. `point` is the one over free water on which it rests."""

    T: float | None
    structure: str | None
    point: HydratePoint | None
    expected_error: float | None
    notes: list[str]


def _point_over(given: Mixture, T: float, P: float) -> HydratePoint | None:
    """None where hydrate is never stable."""
    try:
        return point_at_pressure(given, P)
    except NoSolutionError:
        at = given.system.potentials(T, P, given.y, given.x)
        if ((at.hydrate > at.liquid) & (at.hydrate > at.ice)).any():
            raise
        return None


def _wet_limit(stream: Stream, salts: Salts, given: Mixture, point: HydratePoint | None, margin: float) -> Limit:
    state, model, notes = stream.state, stream.model, list(stream.brine_notes)
    T = point.T if point else None
    if stream.others and not stream.fluids:
        notes.append(NO_FREE_GAS)
    if stream.solutes and stream.fluids and model.partition not in (None, state.package.model.name):
        notes.append(
            f"The inhibitor in the water is {state.package.model.name}'s figure; {model.partition} is surer, and gives "
            "every dose. With methanol their hydrate temperatures may differ by 10 K, beyond the expected error."
        )
    if (stream.solutes or salts.ratios) and stream.fluids and model.partition and (T is None or T < state.T):
        isobar = Isobar(stream, salts, given, point)
        if colder := isobar.on_cooling():
            T, point = colder
        elif warmer := isobar.on_warming():
            T, point = warmer
            notes.append(ON_WARMING)
        elif (T or 0.0) - state.T <= -margin < isobar.closest_on_warming():
            notes.append(CLOSER_ON_WARMING)
    if point is None:
        return Limit(None, None, None, None, [NEVER_STABLE, *notes])
    return Limit(T, point.structure, point, point.expected_error, notes)


def _dry_limit(stream: Stream, moist: MoistGas, point: HydratePoint | None, margin: float) -> Limit:
    if point is None:
        return Limit(None, None, None, None, [NEVER_STABLE])
    state = stream.state
    T, structure = moist.hydrate_temperature(state.P, point.T, state.T, state.T - margin)
    if T is None and state.T - margin < COLDEST:
        raise NoSolutionError(f"A stream with no free water cannot be judged below {COLDEST:g} K.")
    if T is not None and (condensed := moist.point_over_liquid(T, state.P)):
        return Limit(T, structure, condensed, condensed.expected_error, [])
    return Limit(T, structure, point, None if T is None else expected_error(point, T), [UNVALIDATED])


def assess(state: State, margin: float, salts: Salts, model: HydrateModel) -> HydrateRisk:
    """The risk of a stream, with everything except the hydrate pressure."""
    return _assess(state, margin, salts, model)[0]


def _assess(state: State, margin: float, salts: Salts, model: HydrateModel) -> tuple[HydrateRisk, Mixture | None]:
    """The risk, and the stream's gas over its aqueous phase if it can form hydrate."""
    T, P, compounds = state.T, state.P, state.package.compounds
    if not any(each.is_water for each in present_in(state.package, state.z)):
        return HydrateRisk("no water", T, P, margin), None
    stream = Stream(state, model)
    wet = stream.aqueous_phase is not None
    if not any(compounds[i].cas in model.guests for i in stream.others + stream.solutes):
        model.build([compounds[i] for i in stream.others], [compounds[i] for i in stream.solutes])  # it may refuse one
        return HydrateRisk("no former", T, P, margin, free_water=wet), None
    if not wet:
        require_partition(model)
    given = stream.mixture(salts)
    point = _point_over(given, T, P)
    if wet:
        limit = _wet_limit(stream, salts, given, point, margin)
    else:
        limit = _dry_limit(stream, MoistGas(given, *repartitioned(state, model), salts), point, margin)
    notes = [*(limit.point.notes if limit.point else ()), *limit.notes]
    if not wet and salts.in_all_water and salts.ratios:
        notes.append(DRIES_OUT)
    subcooling = None if limit.T is None else limit.T - T
    if subcooling is not None and limit.expected_error is not None and abs(subcooling) < limit.expected_error:
        notes.append(UNCERTAIN)
    risk = HydrateRisk(
        verdict_of(subcooling, margin),
        T,
        P,
        margin,
        hydrate_T=limit.T,
        structure=limit.structure,
        subcooling=subcooling,
        free_water=wet,
        free_water_T=point.T if point else None,
        gas=given.gas,
        aqueous=given.aqueous,
        model=model.name,
        notes=tuple(notes),
        expected_error=limit.expected_error,
    )
    return risk, given


def _with_pressure(risk: HydrateRisk, given: Mixture, state: State, salts: Salts) -> HydrateRisk:
    try:
        point = point_at_temperature(given, state.T)
    except NoSolutionError:
        return risk
    P: float | None = point.P
    if not risk.free_water:
        P = MoistGas(given, *repartitioned(state, given.system.model), salts).hydrate_pressure(state.T, point.P)
    notes = [f"Of the hydrate pressure: {note}" for note in point.notes if P and note not in risk.notes]
    return dataclasses.replace(risk, hydrate_P=P, notes=(*risk.notes, *notes))


def warn_of_partition(risk: HydrateRisk, state: State, model: HydrateModel) -> None:
    """With no free water, the partition model's flashes have set the limits. Give their warnings."""
    if risk.model and not risk.free_water:
        partition, z = repartitioned(state, model)
        warn_of_flash(partition, z, risk.hydrate_T or COLDEST, risk.P)
        warn_of_flash(partition, z, risk.T, risk.hydrate_P)


def risk_of(state: State, margin: float, salts: Salts, model: HydrateModel) -> tuple[HydrateRisk, tuple[str, ...]]:
    """The whole risk, and those of its notes that bear on the verdict."""
    risk, given = _assess(state, margin, salts, model)
    if given is None:
        return risk, risk.notes
    whole = _with_pressure(risk, given, state, salts)
    warn_of_partition(whole, state, model)
    return whole, risk.notes


def hydrate_risk(
    state: State,
    margin: float = 3.0,
    *,
    salts: Mapping[str, float] | None = None,
    model: str | HydrateModel | None = None,
) -> HydrateRisk:
    """Whether a stream is at least `margin` kelvin warmer than its hydrate temperature.

    The inhibitor in the stream's own aqueous phase is credited. The margin still holds when cooling changes that phase.
    With no aqueous phase, the water in the gas sets the limit. The state supplies only the compositions of the phases:
    the guests' fugacities are always the hydrate model's.

    Args:
        state: The stream, as a package's `flash` returns it.
        margin: How far the stream must stay above its hydrate temperature, in K.
        salts: The mass fractions of salts in the stream's liquid water, or a `Brine`. A `ProducedWater` stands for
            all of the stream's water, including that in the gas.
        model: A hydrate model, or its name. By default the compounds decide.
    """
    chosen = model_for(state, model)
    risk, warnings = risk_of(state, read_margin(margin), read_salts(salts), chosen)
    announce(warnings)
    return risk
