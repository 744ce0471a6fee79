"""One phase, as a user reads it. `properties` works out the values, and this class gives their warnings."""

from typing import Any

from thermo_core.display.output import Doubtful
from thermo_core.jit.blocks import Matrix, Vector
from thermo_core.modeling.doubts import Doubt, worst_first
from thermo_core.packages.base import PackageBase, getter
from thermo_core.packages.cautions import RESTS_ON, Found, by_message
from thermo_core.packages.pair_watch import SOLVENT_SHARE
from thermo_core.packages.properties import PhaseProperties
from thermo_core.support.lazy import reader
from thermo_core.support.notebook import data_frame, html_fields

SHOWN = {"density": "kg/m3", "molar_mass": "kg/mol", "enthalpy": "J/mol", "entropy": "J/(mol K)", "cp": "J/(mol K)"}
"""The properties in a notebook's table, with their units."""


class Phase:
    """One phase. Made by `Package.phase`, or as part of a `State`.

    SI units, per mole; each property is computed when first read. Enthalpy and entropy are zero for each pure ideal
    gas at 298.15 K and 101325 Pa.
    """

    __slots__ = ("_P", "_T", "_buffer", "_fraction", "_kind", "_package", "_properties", "_root", "_spare_ln_phi", "_x")

    def __init__(
        self,
        package: PackageBase,
        T: float,
        P: float,
        x: Vector | None,
        root: int,
        kind: str | None,
        fraction: float,
        buffer: Vector | None = None,
        spare_ln_phi: Vector | None = None,
    ) -> None:
        """It takes read-only mole fractions x, or else the two results of `Solvers.one_phase`."""
        self._package = package
        self._T = T
        self._P = P
        self._x = x
        self._root = root
        self._kind = kind
        self._fraction = fraction
        self._buffer = buffer
        self._spare_ln_phi = spare_ln_phi
        self._properties: PhaseProperties | None = None

    package: Any = reader("_package")
    """The `Package` that made it."""
    T: float = reader("_T")
    """The temperature, in K."""
    P: float = reader("_P")
    """The pressure, in Pa."""
    fraction: float = reader("_fraction")
    """Moles of this phase per mole of feed. It is 0 for an incipient phase, such as the first drop at a dew point."""

    @property
    def kind(self) -> str:
        """One of "vapor", "liquid" and "solid"."""
        return self._kind or self._quiet().kind

    @property
    def x(self) -> Vector:
        """The mole fractions, in the order of the package's compounds."""
        x = self._quiet().x if self._x is None else self._x
        if self._package._cautions.guards_solutions:
            cautions = self._package._cautions
            for solvent in cautions.pairs.solvents:
                if x[solvent] >= SOLVENT_SHARE and self.kind == "liquid":
                    cautions.say(by_message(cautions.pairs.of_solution(self._package._quiet, x)))
        return x

    @property
    def ln_phi(self) -> Vector:
        """The logarithms of the fugacity coefficients. That of an absent compound is at infinite dilution."""
        # Solvers outside the core call this in their inner loops. Making no `PhaseProperties` saves them 0.5 us.
        values, self._spare_ln_phi = self._spare_ln_phi, None
        if values is not None:
            return values
        if self._buffer is not None and "ln_phi" not in self._package._cautions.watched:
            return self._package._solvers.ln_phi_of(self._buffer)
        judged: Vector = self._read("ln_phi")
        return judged

    ln_gamma: Vector = getter("ln_gamma")
    """The logarithms of the activity coefficients, against each pure compound as a phase of this kind at T and P."""
    volume: float = getter("volume")
    """The molar volume, in m3/mol."""
    Z: float = getter("Z")
    """The compressibility factor, P V / (R T)."""
    molar_mass: float = getter("molar_mass")
    """The mean molar mass, in kg/mol."""
    density: float = getter("density")
    """The mass density, in kg/m3."""
    enthalpy: float = getter("enthalpy")
    """The enthalpy, in J/mol. It does not include enthalpies of formation."""
    entropy: float = getter("entropy")
    """The entropy, in J/(mol K)."""
    internal_energy: float = getter("internal_energy")
    """The internal energy, H - P V, in J/mol."""
    gibbs_energy: float = getter("gibbs_energy")
    """The Gibbs energy, H - T S, in J/mol."""
    residual_enthalpy: float = getter("residual_enthalpy")
    """The enthalpy less that of the ideal gas at the same T, P and composition, in J/mol."""
    residual_entropy: float = getter("residual_entropy")
    """The entropy less that of the ideal gas at the same T, P and composition, in J/(mol K)."""
    residual_cp: float = getter("residual_cp")
    """Cp less that of the ideal gas at the same T and composition, in J/(mol K)."""
    excess_enthalpy: float = getter("excess_enthalpy")
    """The heat of mixing, from the pure compounds as phases of this kind at T and P, in J/mol."""
    excess_entropy: float = getter("excess_entropy")
    """The entropy less that of the ideal mixture of the same pure compounds, in J/(mol K)."""
    excess_gibbs_energy: float = getter("excess_gibbs_energy")
    """R T sum(x ln gamma), in J/mol."""
    cp: float = getter("cp")
    """The heat capacity at constant pressure, in J/(mol K)."""
    cv: float = getter("cv")
    """The heat capacity at constant volume, Cp + T (dV/dT)^2 / (dV/dP), in J/(mol K)."""
    speed_of_sound: float = getter("speed_of_sound")
    """The speed of sound, V sqrt(-Cp / (Cv M dV/dP)), in m/s."""
    joule_thomson: float = getter("joule_thomson")
    """The Joule-Thomson coefficient, dT/dP at constant enthalpy, in K/Pa."""
    dV_dT: float = getter("dV_dT")
    """The derivative of the molar volume at constant pressure, in m3/(mol K)."""
    dV_dP: float = getter("dV_dP")
    """The derivative of the molar volume at constant temperature, in m3/(mol Pa)."""
    dln_phi_dT: Vector = getter("dln_phi_dT")
    """The derivatives of `ln_phi` at constant pressure and composition, in 1/K."""
    dln_phi_dP: Vector = getter("dln_phi_dP")
    """The derivatives of `ln_phi` at constant temperature and composition, in 1/Pa."""
    dln_phi_dn: Matrix = getter("dln_phi_dn")
    """Element [i, j] is d ln phi_i / d n_j at constant T and P, for one mole of the phase, in 1/mol."""
    viscosity: float = getter("viscosity")
    """The dynamic viscosity, in Pa s. The manual's page on transport properties gives the methods."""
    thermal_conductivity: float = getter("thermal_conductivity")
    """The thermal conductivity, in W/(m K)."""

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """What may be far off in this phase's properties, worst first. Reading them gives no warning."""
        cautions = self._package._cautions
        found = [*cautions.of_conditions(self._T, self._P), *cautions.of_phase(self._silent())]
        mixture = cautions.pairs.of_feed(self._package._quiet, self._quiet().x, has_liquid=self.kind == "liquid")
        return worst_first([*mixture, *cautions.notes, *(doubt for _, doubt in found)])

    def to_frame(self) -> Any:
        """A pandas frame with `x` and `ln_phi`, in a row for each compound, and the doubts in `attrs["doubts"]`."""
        columns = {"compound": self.package.names, "x": self.x, "ln_phi": self.ln_phi}
        return data_frame(columns, index="compound", doubts=self.doubts)

    def _repr_html_(self) -> str:
        doubts, values = self.doubts, self._quiet()
        fields = {"T (K)": self.T, "P (Pa)": self.P, "fraction": self.fraction}
        for name, unit in SHOWN.items():
            is_doubtful = any(doubt.quantity in (name, RESTS_ON.get(name)) for doubt in doubts)
            fields[f"{name} ({unit})"] = Doubtful(getattr(values, name)) if is_doubtful else getattr(values, name)
        fields |= {f"x {name}": share for name, share in zip(self.package.names, values.x, strict=True)}
        return html_fields(f"Phase of {self.package.model.name}: {self.kind}", fields, doubts=doubts)

    def _read(self, quantity: str) -> Any:
        value = getattr(self._quiet(), quantity)
        cautions = self._package._cautions
        if quantity in cautions.watched:
            cautions.say(self._found_on_reading(quantity))
        return value

    def _found_on_reading(self, quantity: str) -> list[Found]:
        cautions = self._package._cautions
        if cautions.is_news(quantity, self._T, self._P, self._quiet().x, self._root):
            return cautions.of_phase(self._silent(), [quantity])
        return []

    def _silent(self) -> "Phase":
        """The same phase of the quiet package, as a rule is given it. The two share what they have worked out."""
        twin = Phase(self._package._quiet, self._T, self._P, self._x, self._root, self._kind, self._fraction)
        twin._properties = self._quiet()
        return twin

    def _quiet(self) -> PhaseProperties:
        """The same properties without warnings."""
        if self._properties is None:
            solvers, components = self._package._solvers, self._package._components
            self._properties = PhaseProperties(
                solvers, components, self._T, self._P, self._x, self._root, self._kind, self._buffer
            )
        return self._properties

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild_phase, (self.package, self.T, self.P, self.x, self._root, self.kind, self.fraction)

    def __repr__(self) -> str:
        x = ", ".join(f"{name} {value:.6g}" for name, value in zip(self.package.names, self.x, strict=True))
        return f"Phase({self.kind}, fraction {self.fraction:.6g}, {self.T:.6g} K, {self.P:.6g} Pa, {x})"


def _rebuild_phase(package: PackageBase, T: float, P: float, x: Vector, root: int, kind: str, fraction: float) -> Phase:
    x.setflags(write=False)
    return Phase(package, T, P, x, root, kind, fraction)
