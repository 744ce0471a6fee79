"""What a plugin registers for hydrates: constants, reference properties and fugacity model, as one named set."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from thermo_core.hydrates.ions import formulas
from thermo_core.registry import manager

if TYPE_CHECKING:
    from thermo_core.compounds import Compound
    from thermo_core.hydrates.results import HydratePoint
    from thermo_core.kernels import Lattice, Solution
    from thermo_core.packages.package import Package


@dataclass(frozen=True)
class Salt:
    """A salt that dissociates fully in water. A hydrate model's `build` is given one for each salt of the solution."""

    name: str
    """The formula, such as "CaCl2"."""
    molar_mass: float
    """The molar mass, in kg/mol."""
    ions: int
    """The number of ions in a formula unit: 3 for CaCl2."""
    charge: int
    """The sum of the ions' absolute charges in a formula unit: 4 for CaCl2."""
    cas: None = None
    """Always None, so that salts and compounds can be compared by `cas`."""

    @property
    def composition(self) -> dict[str, int]:
        """The count of each ion in a formula unit, such as {"Ca": 1, "Cl": 2}."""
        return dict(formulas()[self.name.casefold()][1])


@dataclass(frozen=True)
class HydrateSystem:
    """A hydrate model built for some compounds: those of the gas, followed by the solutes of the water."""

    lattice: "Lattice"
    """The lattice, from `kernels.make_lattice`, with one row of Langmuir constants for each of those compounds."""
    gas: "Package | None"
    """The package that gives the fugacities in the water-free fluid. None if there is no such fluid."""
    solution: "Solution"
    """From `kernels.make_solution`: it gives the activity of water, and the fugacities of dissolved guests."""
    review: "Callable[[HydratePoint], Iterable[str]]" = lambda point: ()
    """Gives sentences on why a point is doubtful. Each becomes a warning, which shows once if it quotes no result."""


@dataclass(frozen=True)
class AssessedSystem(HydrateSystem):
    """A `HydrateSystem` that also gives the expected error of its points, and the saturation of its salts."""

    assess: "Callable[[HydratePoint, Sequence[float]], tuple[float | None, Iterable[str]]]" = field(kw_only=True)
    """Takes a point and the fugacities there in Pa. Returns the expected error in K or None, and further notes."""
    saturation: Callable[[float, Sequence[float]], Mapping[str, float]] = field(kw_only=True)
    """Takes T in K and the molality of each solute. Returns the saturation ratio of each mineral, by name."""
    supersaturated: "Solution | None" = field(default=None, kw_only=True)
    """The solution with all its salt dissolved, where `solution` lets some precipitate. A flash with solids uses it."""


@dataclass(frozen=True)
class HydrateModel:
    """A named set of hydrate constants, with the fugacity and solution models that they were fitted with.

    A plugin returns these from the hook `thermo_core_hydrate_models`.
    """

    name: str
    """The name that users give as `model=`."""
    summary: str
    """One line on what the model covers."""
    reference: str
    """The sources of its equations and constants."""
    guests: frozenset[str]
    """The CAS numbers of the compounds that form hydrate."""
    build: "Callable[[Sequence[Compound], Sequence[Compound | Salt]], HydrateSystem]" = field(repr=False)
    """Takes the compounds of the gas and the solutes of the water, and returns the `HydrateSystem` for them.

    It raises `InputError` for a compound that the model cannot account for.
    """
    needs: frozenset[str] = frozenset()
    """The CAS numbers of dissolved compounds that must be present for the model to be chosen automatically."""
    solutes: frozenset[str] = frozenset()
    """The CAS numbers of the compounds in a stream that belong to the aqueous solution, besides those in `needs`."""
    automatic: bool = False
    """Whether it may be chosen when no model is named. Of those whose `needs` are met, the one with most is taken."""
    partition: str | None = None
    """The name of the fluid model that shares water and inhibitor between the phases, for dry gas and for doses."""


def hydrate_models() -> dict[str, HydrateModel]:
    """Every registered hydrate model, by name."""
    return manager.offers("thermo_core_hydrate_models", HydrateModel)
