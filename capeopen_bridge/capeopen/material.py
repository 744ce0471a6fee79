"""The host's material object, and how its compounds and phases map to ours."""

from collections.abc import Sequence, Sized
from typing import Any, Protocol

import numpy as np

import thermo_core as tc
from capeopen_bridge.capeopen.errors import CapeError, ErrorKind, choose, find
from thermo_core.kernels import Vector
from thermo_core.plugin import read_amounts

VAPOR, OVERALL, MOLE, MASS = "Vapor", "Overall", "Mole", "Mass"
LIQUIDS = ("Liquid", "Liquid2", "Liquid3")
LABELS = (VAPOR, *LIQUIDS)
ROUNDING = 1e-8


class Material(Protocol):
    """The methods of ICapeThermoMaterial and ICapeThermoCompounds that a host's material object must have.

    Output arguments are returned, and the standard's UNDEFINED is None. Values are in SI units. A `label` names a
    phase, such as "Vapor". A `basis` is "Mole", "Mass", or None for a property that has no basis.
    """

    def GetCompoundList(self) -> Sequence[Sequence[Any]]:
        """Six lists: identifiers, formulae, names, boiling points, molecular weights and CAS numbers."""

    def GetPresentPhases(self) -> tuple[Sequence[str], Sequence[int]]:
        """The labels of the phases that a flash may use, and the status of each."""

    def GetTPFraction(self, label: str, /) -> tuple[float, float, Sequence[float]]:
        """The temperature in K, the pressure in Pa and the mole fractions of one phase."""

    def GetOverallProp(self, name: str, basis: str | None, /) -> Sequence[float]:
        """The values of a property of the whole mixture."""

    def GetSinglePhaseProp(self, name: str, label: str, basis: str | None, /) -> Sequence[float]:
        """The values of a property of one phase."""

    def SetPresentPhases(self, labels: list[str], status: list[int], /) -> None:
        """Store the labels of the phases that a flash has found. A status of 1 means "at equilibrium"."""

    def SetOverallProp(self, name: str, basis: str | None, values: list[float], /) -> None:
        """Store a property of the whole mixture."""

    def SetSinglePhaseProp(self, name: str, label: str, basis: str | None, values: list[float], /) -> None:
        """Store a property of one phase."""

    def SetTwoPhaseProp(self, name: str, labels: list[str], basis: str | None, values: list[float], /) -> None:
        """Store a property of two phases, such as the K values."""


def phase_label(label: object) -> str:
    return choose(label, LABELS, "phase")


def kind_of(label: str) -> str:
    return "vapor" if label == VAPOR else "liquid"


def slots_of(package: tc.Package, material: Material) -> list[int]:
    """The position in the package of each of the material's compounds."""
    try:
        identifiers, *_, numbers = material.GetCompoundList()
    except Exception as error:
        raise CapeError(ErrorKind.FailedInitialisation, f"The material lists no compounds: {error}") from error
    return match_compounds(package, identifiers, numbers)


def match_compounds(package: tc.Package, identifiers: Any, numbers: Any) -> list[int]:
    """`numbers` are the CAS numbers, which a material may leave out."""
    try:
        numbers = [None] * len(identifiers) if numbers is None or len(numbers) == 0 else numbers
        listed = list(zip(identifiers, numbers, strict=True))
    except (TypeError, ValueError):
        raise CapeError(
            ErrorKind.FailedInitialisation,
            f"The material must list its compounds, with a CAS number for each or for none, not {identifiers!r:.200} "
            f"with {numbers!r:.200}.",
        ) from None
    slots = [_slot(package, identifier, cas) for identifier, cas in listed]
    if not slots or len(set(slots)) < len(slots):
        raise CapeError(
            ErrorKind.FailedInitialisation, f"A material needs compounds, each once, not {list(identifiers)}."
        )
    return slots


def _slot(package: tc.Package, identifier: str, cas: str | None) -> int:
    for slot, compound in enumerate(package.compounds):
        if cas and compound.cas == cas:
            return slot
    if name := find(identifier, [compound.name for compound in package.compounds if not (cas and compound.cas)]):
        return package.names.index(name)
    raise CapeError(
        ErrorKind.FailedInitialisation,
        f"The material's {identifier!r} (CAS {cas or 'unknown'}) is not in {package}. Add it to the package.",
    )


class Context:
    """A material with the position in the package of each of its compounds."""

    def __init__(self, package: tc.Package, material: Material, slots: list[int]) -> None:
        self.package = package
        self.material = material
        self.slots = slots

    def fractions(self, amounts: Sequence[float]) -> Vector:
        """Normalised, in the package's order. A negative amount of the size of a solver's rounding counts as 0."""
        compounds = [self.package.compounds[slot] for slot in self.slots]
        x = np.zeros(len(self.package.compounds))
        try:
            x[self.slots] = read_amounts(compounds, amounts, rounding=ROUNDING)
        except tc.InputError as error:
            counted = isinstance(amounts, Sized) and len(amounts) == len(compounds)
            raise CapeError(
                ErrorKind.ThrmPropertyNotAvailable if counted else ErrorKind.InvalidArgument, str(error)
            ) from None
        x /= x.sum()
        return x

    def phase(self, label: str, T: float, P: float, amounts: Sequence[float]) -> tc.Phase:
        return self.package.phase(self.fractions(amounts), T=T, P=P, kind=kind_of(label))

    def read_phase(self, label: str) -> tc.Phase:
        return self.phase(label, *self.material.GetTPFraction(label))
