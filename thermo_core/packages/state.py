"""The result of a flash."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from thermo_core.compounds import composition
from thermo_core.display.plots import plot_compositions, plot_path
from thermo_core.equilibrium.split import MAX_PHASES
from thermo_core.errors import InputError
from thermo_core.jit.blocks import Vector
from thermo_core.modeling.doubts import COMPOSITION, Doubt, of_phase, worst_first
from thermo_core.packages import state_table, tension
from thermo_core.packages.base import PackageBase, getter
from thermo_core.packages.cautions import FIFTH_PHASE, Cautions, Equilibrium, Found, by_message, doubtful_columns
from thermo_core.packages.expected import expected_errors
from thermo_core.packages.phase import Phase
from thermo_core.support.lazy import reader
from thermo_core.support.notebook import data_frame

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FRAME_COLUMNS = ("kind", "fraction", "T", "P", "density", "volume", "molar_mass", "enthalpy", "entropy")


class State:
    """A feed at equilibrium. Made by `Package.flash`.

    SI units, per mole of feed; each property is computed when first read.
    """

    __slots__ = ("_P", "_T", "_buffer", "_count", "_package", "_phases")

    def __init__(self, package: PackageBase, T: float, P: float, count: float, buffer: Vector) -> None:
        """The number of phases and the `buffer` are those of `Solvers.flash`."""
        self._package = package
        self._T = T
        self._P = P
        self._count = count
        self._buffer = buffer
        self._phases: tuple[Phase, ...] = ()

    package: Any = reader("_package")
    """The `Package` that made it."""
    T: float = reader("_T")
    """The temperature, in K."""
    P: float = reader("_P")
    """The pressure, in Pa."""

    @property
    def vapor_fraction(self) -> float:
        """Moles of vapour per mole of feed."""
        fraction, cautions = self._package._solvers.vapor_fraction_of(self._buffer), self._package._cautions
        if 0.0 < fraction < 1.0 and int(self._T) not in cautions.saturated_at:
            cautions.say(cautions.of_saturation(self._silent()))
        return fraction

    @property
    def z(self) -> Vector:
        """The feed's mole fractions."""
        return composition.fractions(self._package._solvers.amounts_of(self._buffer))

    @property
    def phases(self) -> tuple[Phase, ...]:
        """The vapour first, then the liquids from light to heavy, then any solids."""
        if not self._phases:
            package = self._package
            self._phases = package._solvers.phases_of(self._buffer, self._count, Phase, package, self._T, self._P)
        return self._phases

    enthalpy: float = getter("enthalpy")
    """The enthalpy of all phases together, in J/mol."""
    entropy: float = getter("entropy")
    """The entropy of all phases together, in J/(mol K)."""
    volume: float = getter("volume")
    """The volume of all phases together, in m3/mol."""
    internal_energy: float = getter("internal_energy")
    """The internal energy, H - P V, in J/mol."""
    gibbs_energy: float = getter("gibbs_energy")
    """The Gibbs energy, H - T S, in J/mol."""
    molar_mass: float = getter("molar_mass")
    """The feed's mean molar mass, in kg/mol."""
    density: float = getter("density")
    """The mass of all phases over their volume, in kg/m3."""

    @property
    def surface_tension(self) -> float:
        """The surface tension of the lightest liquid against the vapour, in N/m.

        With no vapour, it is that of the liquid at its bubble point at this temperature. With no liquid, reading it
        raises `InputError`.
        """
        vapor = self.phases[0] if self.phases[0].kind == "vapor" else None
        liquids = [phase for phase in self.phases if phase.kind == "liquid"]
        if not liquids:
            raise InputError(f"There is no liquid at {self.T:.6g} K and {self.P:.6g} Pa, and so no surface tension.")
        if vapor or len(liquids) == 1 or not self._package.settings["smooth_transport"]:
            return surface_tension(liquids[0], vapor)
        solvers, components = self._package._solvers, self._package._components
        value, doubts = tension.among_liquids(solvers, components, [each._quiet() for each in liquids])
        self._package._cautions.say(by_message(doubts))
        return _with_doubts(value, liquids)

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """What may be far off in the equilibrium or in any phase, worst first. Reading them gives no warning."""
        return worst_first([*self._package._cautions.notes, *(doubt for _, doubt in self._found())])

    @property
    def expected_error(self) -> dict[str, float]:
        """By quantity, the relative error that four of five comparable measurements lie within.

        The keys are "saturation_pressure", "volatility" (the ratio of two K values), "density" and "cp". One is absent
        where there is no evidence.
        """
        return expected_errors(self._package._cautions, self._silent(), self._found(("density", "cp")))

    def _found(self, names: Sequence[str] | None = None) -> list[Found]:
        """The doubts of the equilibrium, and of these properties of each phase or of all."""
        cautions, state = self._package._cautions, self._silent()
        found = found_in(cautions, state, names)
        if self._count == MAX_PHASES and self._package._solvers.is_limited(self._buffer):
            found.append(("phases", FIFTH_PHASE))
        return found

    def _shown(self, names: Sequence[str] | None) -> list[Doubt]:
        """Warn as a table that shows these properties of each phase must, and give their doubts."""
        found = self._found(names)
        self._package._cautions.say(found)
        return [doubt for _, doubt in found]

    def _silent(self) -> Equilibrium:
        return Equilibrium(self._package._quiet, self._T, self._P, self.z, [phase._silent() for phase in self.phases])

    def _warn_of_flash(self) -> None:
        cautions = self._package._cautions
        found = cautions.of_conditions(self._T, self._P)
        pairs = cautions.pairs.waiting
        is_reached = pairs is not None and self._package._solvers.reaches(pairs, self._buffer, self._count)
        if is_reached or cautions.asks_at(self._T, self._P):
            found += cautions.of_equilibrium(self._silent(), only_new=True)
        if found:
            cautions.say(found)

    def _read(self, quantity: str) -> float:
        value = self._total(quantity)
        cautions = self._package._cautions
        if quantity in cautions.watched:
            present = [phase for phase in self.phases if phase.fraction > 0.0]
            cautions.say([each for phase in present for each in phase._found_on_reading(quantity)])
        return value

    def _total(self, quantity: str) -> float:
        """A property of all phases together, without warnings."""
        match quantity:
            case "density":
                return self._total("molar_mass") / self._total("volume")
            case "internal_energy":
                return self._total("enthalpy") - self.P * self._total("volume")
            case "gibbs_energy":
                return self._total("enthalpy") - self.T * self._total("entropy")
        return float(sum([phase.fraction * getattr(phase._quiet(), quantity) for phase in self.phases]))

    def to_frame(self) -> Any:
        """A pandas frame with a row for each phase, in SI units.

        Its columns are `kind`, `fraction`, `T`, `P`, `density`, `volume`, `molar_mass`, `enthalpy` and `entropy`, and
        then the mole fractions, as "x methane" and so on. `frame.attrs["doubts"]` has the texts of their doubts.
        """
        doubts, phases = self._shown(("density", "enthalpy")), self._silent().phases
        columns = {name: [getattr(phase, name) for phase in phases] for name in FRAME_COLUMNS}
        for i, name in enumerate(self.package.names):
            columns[f"x {name}"] = [phase.x[i] for phase in phases]
        return data_frame(columns, doubts=worst_first([*self._package._cautions.notes, *doubts]))

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """Draw each phase's mole fractions as bars, and return the figure. A path saves it as .png, .svg or .pdf."""
        names = state_table.phase_names([(phase.kind, phase.x) for phase in self.phases], self.package.names)
        bars = {
            f"{name} ({100.0 * phase.fraction:.3g} mol %)": phase.x.tolist()
            for name, phase in zip(names, self.phases, strict=True)
        }
        return plot_compositions(plot_path(path), self._title(), self.package.names, bars)

    def _title(self) -> str:
        return f"State of {self.package.model.name} at T = {self.T:.6g} K, P = {self.P:.6g} Pa"

    def _table(self) -> state_table.Table:
        doubts, phases = self._shown(("density", "enthalpy")), self._silent().phases
        fractions = [phase.fraction for phase in phases]
        rows = [("fraction", [1.0, *fractions])]
        marks = [False, *doubtful_columns(doubts, COMPOSITION, fractions)[1:]]  # the feed is never in doubt
        for name, *values in zip(self.package.names, self.z, *(phase.x for phase in phases), strict=True):
            rows.append((name, state_table.marked(values, marks)))
        for label, quantity in (("density, kg/m3", "density"), ("enthalpy, J/mol", "enthalpy")):
            values = [self._total(quantity), *(getattr(phase, quantity) for phase in phases)]
            rows.append((label, state_table.marked(values, doubtful_columns(doubts, quantity, fractions))))
        header = ["", "feed", *(phase.kind for phase in phases)]
        return state_table.Table(self._title(), header, rows, worst_first(doubts))

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()

    def __reduce__(self) -> tuple[Any, ...]:
        return State, (self.package, self.T, self.P, self._count, self._buffer)


def surface_tension(liquid: Phase, vapor: Phase | None) -> float:
    """The surface tension of a liquid against a vapour, or against a liquid that is a dense gas, in N/m.

    If `vapor` is None, it is that of the liquid at its bubble point at its temperature, and 0 past its critical point.
    """
    return _with_doubts(liquid._quiet().surface_tension_against(vapor._quiet() if vapor else None), [liquid])


def _with_doubts(value: float, liquids: Sequence[Phase]) -> float:
    """Warn as reading the surface tension of these liquids does."""
    for liquid in liquids:
        cautions = liquid.package._cautions
        cautions.say(cautions.of_phase(liquid._silent(), ["surface_tension"]))
    return value


def found_in(cautions: Cautions, state: Equilibrium, names: Sequence[str] | None) -> list[Found]:
    found = [*cautions.of_conditions(state.T, state.P), *cautions.of_equilibrium(state)]
    for position, phase in enumerate(state.phases):
        if phase.kind == "liquid":
            dissolved = by_message(cautions.pairs.of_liquid(state.package, phase.x, state.z))
            found += [(topic, of_phase(doubt, position)) for topic, doubt in dissolved]
        found += [(topic, of_phase(doubt, position)) for topic, doubt in cautions.of_phase(phase, names)]
    return found
