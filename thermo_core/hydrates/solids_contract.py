"""What a hydrate model adds if its guest mixes with water in all proportions."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from thermo_core.hydrates.model import HydrateSystem

if TYPE_CHECKING:
    from thermo_core.kernels import Solution
    from thermo_core.packages.package import Package


@dataclass(frozen=True)
class MiscibleSystem(HydrateSystem):
    """A system whose solution can boil or split in two. It has a T-x diagram, and its flash finds those phases."""

    liquid: "Package" = field(kw_only=True)
    """A package of the solutes and then water, with the same activity coefficients as `solution`."""
    supercooled: "Solution" = field(kw_only=True)
    """The liquid at its given composition, where `solution` may let ice concentrate it."""
    diagram_notes: tuple[str, ...] = field(default=(), kw_only=True)
    """Sentences on which parts of the diagram not to trust."""
