"""The records of an activity model, and of the excess Gibbs energy inside it."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from thermo_core.compounds.parameters import Parameters
from thermo_core.modeling.model import Model, Resolution, Validity

if TYPE_CHECKING:
    from thermo_core.compounds import Compound
    from thermo_core.kernels import ExcessKernel


@dataclasses.dataclass(frozen=True)
class ExcessModel:
    """An excess Gibbs energy alone, without a vapour or pure liquids."""

    resolve: Callable[..., Resolution]
    """As `Model.resolve`, with the options of the excess Gibbs energy only."""
    build: "Callable[[Sequence[Compound], Mapping[str, Any], Parameters], ExcessKernel]"
    """As `Model.build`, but it makes an `ExcessKernel`."""
    validity: "Callable[[Sequence[Compound], Mapping[str, Any], Parameters], Validity] | None" = None
    """As `Model.validity`."""


@dataclasses.dataclass(frozen=True)
class ActivityModel(Model):
    """A `Model` whose liquid follows an excess Gibbs energy. `activity_model` and `excess_gibbs_model` return one."""

    excess: ExcessModel = dataclasses.field(kw_only=True, repr=False)
    """The excess Gibbs energy alone, which is what a mixing rule takes."""
