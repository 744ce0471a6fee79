"""The property package. Its methods have CAPE-OPEN's names, and return what the standard passes out by reference."""

import copy
import json
import math
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, BinaryIO, NoReturn

import thermo_core as tc
from capeopen_bridge.capeopen import compounds, equilibrium, properties
from capeopen_bridge.capeopen.derivatives import BY_MOLES, BY_PRESSURE, BY_TEMPERATURE
from capeopen_bridge.capeopen.equilibrium import Words
from capeopen_bridge.capeopen.errors import CapeError, Component, ErrorKind, choose, find, gather, operation, strings
from capeopen_bridge.capeopen.material import LABELS, LIQUIDS, VAPOR, Context, Material, kind_of, phase_label, slots_of
from capeopen_bridge.formats import FORMAT, check_format

Names = Iterable[str] | None

_LENGTH_BYTES = 4
_ACCEPTED = (*properties.SINGLE_PHASE, *properties.OLD_NAMES)
_DENSITIES = dict(zip(LIQUIDS, ("Light", "Heavy", "Heavy"), strict=True))


class PropertyPackage(Component):
    """A `Package` behind the interfaces of CAPE-OPEN Thermo 1.1. `name` is what the host shows.

    Its methods have the standard's names and return the standard's output arguments. UNDEFINED is None, and a failure
    is a `CapeError`. It holds one material at a time, so give each thread its own.
    """

    package: tc.Package
    """The package that does the calculations."""

    def __init__(self, package: tc.Package, *, name: str | None = None) -> None:
        if not isinstance(package, tc.Package):
            raise tc.InputError(f"Expected a Package, as from thermo_core.package or load, not {package!r}.")
        super().__init__(name or f"thermo-core: {package.model.name}", package.model.summary)
        self.package = package
        self._context: Context | None = None
        self._saved: bytes | None = None

    @property
    def _current(self) -> Context:
        if self._context is None:
            raise CapeError(ErrorKind.BadInvOrder, "There is no material. Call SetMaterial first.")
        return self._context

    @operation("ICapeUtilities", ErrorKind.FailedInitialisation)
    def Initialize(self) -> None:
        """Load or compile the solvers now, so that no calculation waits for them."""
        try:
            self.package.warm_up()
        except tc.PluginError as error:
            raise CapeError(ErrorKind.FailedInitialisation, str(error)) from error

    def Terminate(self) -> None:
        """Release the material."""
        self.UnsetMaterial()

    @operation("ICapeUtilities")
    def Edit(self) -> None:
        """Always fails with `LimitedImpl`, because there is no editor."""
        raise CapeError(ErrorKind.LimitedImpl, "There is no editor. Change the package file and load it again.")

    @operation("ICapeThermoMaterialContext")
    def SetMaterial(self, material: Material | None) -> None:
        """Set the material that calculations read from and write to. None releases it.

        It may hold any of the package's compounds, in any order. They are matched by CAS number, or by identifier
        where one side has none.
        """
        self.UnsetMaterial()
        if material is not None:
            self._context = Context(self.package, material, slots_of(self.package, material))

    def UnsetMaterial(self) -> None:
        """Release the material."""
        self._context = None

    def GetNumCompounds(self) -> int:
        """The number of the package's compounds."""
        return len(self.package.compounds)

    def GetCompoundList(self) -> tuple[list[Any], ...]:
        """Six lists: identifiers, formulae, names, normal boiling points in K, molar masses in g/mol, CAS numbers."""
        rows = [
            (c.name, c.formula or "", c.name, c.Tb, 1e3 * c.molar_mass, c.cas or "") for c in self.package.compounds
        ]
        return tuple(map(list, zip(*rows, strict=True)))

    def GetConstPropList(self) -> list[str]:
        """The names that `GetCompoundConstant` takes."""
        return list(compounds.CONSTANTS)

    def GetTDependentPropList(self) -> list[str]:
        """The names that `GetTDependentProperty` takes."""
        return list(compounds.OF_TEMPERATURE)

    def GetPDependentPropList(self) -> list[str]:
        """The names that `GetPDependentProperty` takes."""
        return list(compounds.OF_PRESSURE)

    @operation("ICapeThermoCompounds")
    def GetCompoundConstant(self, names: Names, identifiers: Names) -> list[float | str]:
        """Constants of pure compounds, in SI units per mole, except that "molecularWeight" is in g/mol.

        The list has the first constant of every compound, then the second, and so on. With None as `identifiers`, it is
        for all the package's compounds.
        """
        constants = [compounds.CONSTANTS[choose(name, compounds.CONSTANTS, "constant")] for name in strings(names)]
        slots = self._slots(identifiers)
        return gather(partial(constant, self.package.compounds[slot]) for constant in constants for slot in slots)

    @operation("ICapeThermoCompounds")
    def GetTDependentProperty(self, names: Names, T: float, identifiers: Names) -> list[float]:
        """Properties of pure compounds at `T` in K, in SI units per mole, ordered as by `GetCompoundConstant`."""
        return self._along(compounds.OF_TEMPERATURE, names, T, identifiers)

    @operation("ICapeThermoCompounds")
    def GetPDependentProperty(self, names: Names, P: float, identifiers: Names) -> list[float]:
        """Properties of pure compounds at `P` in Pa, in SI units, ordered as by `GetCompoundConstant`."""
        return self._along(compounds.OF_PRESSURE, names, P, identifiers)

    def _slots(self, identifiers: Names) -> list[int]:
        names = self.package.names
        return [names.index(choose(each, names, "compound")) for each in strings(identifiers) or names]

    def _along(self, curves: compounds.Curves, names: Names, at: float, identifiers: Names) -> list[float]:
        chosen = [curves[choose(name, curves, "property")] for name in strings(names)]
        if not 0.0 < at < math.inf:
            raise CapeError(ErrorKind.OutOfBounds, f"A temperature or pressure must be positive and finite, not {at}.")
        slots = self._slots(identifiers)
        values = gather(partial(curve, self.package, slot, at) for curve in chosen for slot in slots)
        return [float(value) for value in values]

    def GetNumPhases(self) -> int:
        """The number of phases that the package knows, which is 4: a vapour and three liquids."""
        return len(LABELS)

    def GetPhaseList(self) -> tuple[list[str], list[str], list[None]]:
        """Three lists: the phases' labels, their states of aggregation, and their key compounds, which are None."""
        return list(LABELS), [kind_of(label).title() for label in LABELS], [None] * len(LABELS)

    @operation("ICapeThermoPhases")
    def GetPhaseInfo(self, label: str, attribute: str) -> str | None:
        """An attribute of a phase, such as "StateOfAggregation" or "DensityDescription". None if it is undefined."""
        label = phase_label(label)
        info = {
            "StateOfAggregation": kind_of(label).title(),
            "KeyCompoundId": None,
            "ExcludedCompoundId": None,
            "DensityDescription": _DENSITIES.get(label),
            "UserDescription": "The vapour" if label == VAPOR else f"Liquid {LABELS.index(label)}, by rising density",
            "TypeOfSolid": None,
        }
        return info[choose(attribute, info, "phase attribute")]

    def GetSinglePhasePropList(self) -> list[str]:
        """The names that `CalcSinglePhaseProp` takes, derivatives included."""
        return list(properties.SINGLE_PHASE)

    def GetTwoPhasePropList(self) -> list[str]:
        """The names that `CalcTwoPhaseProp` takes, derivatives included."""
        return list(properties.TWO_PHASE)

    @operation("ICapeThermoPropertyRoutine")
    def CheckSinglePhasePropSpec(self, name: str, label: str) -> bool:
        """Whether `CalcSinglePhaseProp` offers this property for this phase."""
        return bool(find(name, _ACCEPTED) and find(label, LABELS))

    @operation("ICapeThermoPropertyRoutine")
    def CheckTwoPhasePropSpec(self, name: str, labels: Names) -> bool:
        """Whether `CalcTwoPhaseProp` offers this property for these two phases."""
        pair = {find(label, LABELS) for label in _pair(labels)}
        found = find(name, properties.TWO_PHASE)
        if not found or None in pair or len(pair) < 2:
            return False
        return found != properties.SURFACE_TENSION or VAPOR in pair

    @operation("ICapeThermoPropertyRoutine")
    def CalcSinglePhaseProp(self, names: Names, label: str) -> None:
        """Calculate properties of one phase of the material at its T, P and composition, and store them there.

        The values are in SI units per mole. If one property fails, none is stored.
        """
        context, label = self._current, phase_label(label)
        wanted = [properties.identify(name, _ACCEPTED) for name in strings(names)]
        phase = context.read_phase(label)
        results = {name: properties.single_phase(name, phase, context.slots) for name in wanted}
        for name, values in results.items():
            context.material.SetSinglePhaseProp(name, label, properties.basis_of(name), values)

    @operation("ICapeThermoPropertyRoutine")
    def CalcTwoPhaseProp(self, names: Names, labels: Names) -> None:
        """Calculate properties of two phases of the material, and store them there.

        The surface tension is in N/m. A K value is that of the first phase over the second:

            K_i = phi_i(second) / phi_i(first)
        """
        context, pair = self._current, [phase_label(label) for label in _pair(labels)]
        if pair[0] == pair[1]:
            raise CapeError(ErrorKind.InvalidArgument, f"Give two different phases, not {pair}.")
        wanted = [properties.identify(name, properties.TWO_PHASE) for name in strings(names)]
        first, second = map(context.read_phase, pair)
        results = {name: properties.two_phase(name, first, second, context.slots) for name in wanted}
        for name, values in results.items():
            context.material.SetTwoPhaseProp(name, pair, None, values)

    @operation("ICapeThermoPropertyRoutine")
    def CalcAndGetLnPhi(
        self, label: str, T: float, P: float, amounts: Sequence[float], flags: int
    ) -> tuple[list[float] | None, ...]:
        """The logarithms of the fugacity coefficients of one phase, and their derivatives.

        Args:
            label: The phase, such as "Vapor" or "Liquid".
            T: Temperature, in K.
            P: Pressure, in Pa.
            amounts: Moles of the material's compounds, in its order. They are normalised.
            flags: The sum of 1 for ln phi, 2 for its derivative by T, 4 for that by P, and 8 for those by moles.

        Returns:
            Those four lists, with None for each that was not asked for. The derivatives are in 1/K, 1/Pa and 1/mol,
            the last for one mole in all.
        """
        context = self._current
        if flags not in range(16):
            raise CapeError(ErrorKind.InvalidArgument, f"The flags are a sum of 1, 2, 4 and 8, not {flags}.")
        phase = context.phase(phase_label(label), T, P, amounts)
        return tuple(
            properties.single_phase(f"logFugacityCoefficient{by}", phase, context.slots) if flags >> bit & 1 else None
            for bit, by in enumerate(("", BY_TEMPERATURE, BY_PRESSURE, BY_MOLES))
        )

    @operation("ICapeThermoEquilibriumRoutine")
    def CheckEquilibriumSpec(self, first: Words, second: Words, solution_type: str | None) -> bool:
        """Whether `CalcEquilibrium` supports these arguments."""
        return equilibrium.read_problem(first, second, solution_type) is not None

    @operation("ICapeThermoEquilibriumRoutine", ErrorKind.SolvingError)
    def CalcEquilibrium(self, first: Words, second: Words, solution_type: str | None) -> None:
        """Flash the material among its present phases, and store the phases that are found.

        Args:
            first: A specification: a property, a basis and a phase, as in `["temperature", None, "Overall"]`. Its value
                is read from the material.
            second: The other specification, as in `["phaseFraction", "Mole", "Vapor"]`.
            solution_type: "Unspecified", "Normal" or "Retrograde". The last gives the other of two states that have
                the same vapour fraction.

        Raises:
            CapeError: Its kind is `LimitedImpl` for a pair that is not supported, and `SolvingError` if no state is
                found.
        """
        context = self._current
        if (problem := equilibrium.read_problem(first, second, solution_type)) is None:
            raise CapeError(
                ErrorKind.LimitedImpl,
                f"{list(first)} with {list(second)} ({solution_type}) is not supported: see CheckEquilibriumSpec.",
            )
        equilibrium.calculate(context, problem)

    def GetUniversalConstantList(self) -> list[str]:
        """The names that `GetUniversalConstant` takes."""
        return list(compounds.universal_constants())

    @operation("ICapeThermoUniversalConstant")
    def GetUniversalConstant(self, name: str) -> float:
        """A physical constant, such as "molarGasConstant", in SI units."""
        constants = compounds.universal_constants()
        return constants[choose(name, constants, "universal constant")]

    def _content(self) -> bytes:
        saved = {"name": self.ComponentName, "description": self.ComponentDescription, "package": self.package.dumps()}
        return json.dumps({"format": FORMAT, **saved}).encode()

    @operation("IPersistStream")
    def GetClassID(self) -> NoReturn:
        """Always fails with `LimitedImpl`. Only a package that was created through COM has a class ID."""
        raise CapeError(ErrorKind.LimitedImpl, "Only a package that was created through COM has a class ID.")

    def IsDirty(self) -> bool:
        """Whether the package, its name or its description has changed since it was last saved or loaded."""
        return self._content() != self._saved

    def GetSizeMax(self) -> int:
        """The number of bytes that `Save` would write."""
        return _LENGTH_BYTES + len(self._content())

    @operation("IPersistStream")
    def Save(self, stream: BinaryIO, clear_dirty: bool = True) -> None:
        """Write the name, the description and the package file to a binary stream.

        The length goes first, because the host may keep more in the same stream. With `clear_dirty`, `IsDirty` is
        False afterwards.
        """
        content = self._content()
        stream.write(len(content).to_bytes(_LENGTH_BYTES, "little") + content)
        if clear_dirty:
            self._saved = content

    @operation("IPersistStream")
    def Load(self, stream: BinaryIO) -> None:
        """Become the package that `Save` wrote to a binary stream, and release the material."""
        found = read_saved(stream)
        self.ComponentName, self.ComponentDescription = found.ComponentName, found.ComponentDescription
        self.package, self._saved = found.package, found._saved
        self.UnsetMaterial()


def read_saved(stream: BinaryIO) -> PropertyPackage:
    """The package that `Save` wrote."""
    try:
        length = int.from_bytes(stream.read(_LENGTH_BYTES), "little")
        saved = json.loads(stream.read(length))
        check_format(saved["format"], "It")
        found = PropertyPackage(tc.loads(saved["package"]))
        found.ComponentName, found.ComponentDescription = saved["name"], saved["description"]
    except (KeyError, ValueError, TypeError) as error:
        raise CapeError(ErrorKind.FailedInitialisation, f"The stream holds no usable package: {error}") from error
    found._saved = found._content()
    return found


def with_material(package: PropertyPackage, material: Material, slots: list[int]) -> PropertyPackage:
    """A copy for one call, on a material whose compounds have been matched. Threads can share the original."""
    twin = copy.copy(package)
    twin._context = Context(package.package, material, slots)
    return twin


def _pair(labels: Names) -> list[str]:
    pair = strings(labels)
    if len(pair) == 1 and find(pair[0], ["VaporLiquid"]):  # DWSIM's way to ask for the surface tension
        return [VAPOR, LIQUIDS[0]]
    if len(pair) != 2:
        raise CapeError(ErrorKind.InvalidArgument, f"Give two phase labels, not {pair}.")
    return pair
