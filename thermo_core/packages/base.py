"""What a package and its results share. The results know their package only as a `PackageBase`."""

from collections.abc import Mapping
from typing import Any, Self

from thermo_core import transport
from thermo_core.compounds import Compound
from thermo_core.compounds.parameters import Parameters
from thermo_core.jit.blocks import Vector
from thermo_core.modeling.model import Model, Validity
from thermo_core.packages.buffers import Solvers
from thermo_core.packages.cautions import Cautions, Silence
from thermo_core.packages.frozen import Frozen
from thermo_core.support.lazy import Immutable, lazy


class PackageBase(Immutable):
    """The attributes of a `Package`, without its calls."""

    model: Model
    """The model. `model.name` is its name, and after "auto" that of the model that was chosen."""
    compounds: tuple[Compound, ...]
    """The compounds, in the order that feeds and mole fractions follow."""
    names: tuple[str, ...]
    """The compounds' names, in the same order."""
    options: Mapping[str, Any]
    """The model's options as they were resolved, defaults included."""
    settings: Mapping[str, bool]
    """The switches that hold whatever the model: `solids` and `smooth_transport`. See `with_settings`."""
    model_parameters: Parameters
    """The model's own parameters, without the compounds' constants."""
    fits: tuple[Mapping[str, Any], ...]
    """For each data set that parameters were fitted to: its source, range and deviations."""
    notes: tuple[str, ...]
    """Sentences on what is estimated, missing or left out. They are saved with the package."""
    _memory: Vector
    _validity: Validity | None
    _solvers: Solvers
    _components: transport.Components
    _frozen: Frozen
    _cautions: Cautions

    @lazy
    def _quiet(self) -> Self:
        """See `trials.quiet`."""
        return self._copy_with(_cautions=Silence())


def getter(name: str) -> Any:
    """The public getter of a property. The `_read` of its class gets the value, and gives any warning of it."""
    return property(lambda result: result._read(name))
