"""Which options a model's package files hold, and what an older file means by leaving one out."""

import copy
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from thermo_core.compounds.parameters import Parameters
from thermo_core.errors import InputError, did_you_mean
from thermo_core.modeling.activity.model import ActivityModel
from thermo_core.modeling.model import Model
from thermo_core.registry import manager

if TYPE_CHECKING:
    from thermo_core.compounds import Compound


@dataclass(frozen=True)
class FileSchema:
    """What the package files of one model may hold, as the hook `thermo_core_file_schemas` offers it.

    A file with any other option is refused. An activity model lists only its own options, not the shared ones.
    """

    name: str
    """The model's name."""
    options: Collection[str] = ()
    """The keys that its resolved options may have had since its first release."""
    added_options: Mapping[str, Any] = field(default_factory=dict, kw_only=True)
    """Each later option, with the value that gives the earlier numbers; None if leaving it out does that.

    A file that lacks the option gets this value. A package with another value is saved in format 2.
    """
    inner_options: Mapping[str, str] = field(default_factory=dict, kw_only=True)
    """Each option that holds the options of another model, with the option that names that model."""
    misfit: "Callable[[Sequence[Compound], Parameters], str | None] | None" = field(
        default=None, kw_only=True, repr=False
    )
    """It takes compounds and parameters, and returns a sentence if they are another model's, or else None.

    It is asked of a file of release 1.0.0, which does not record the model that it was saved from.
    """


GAMMA_PHI = FileSchema(
    "every activity model",
    ("henry", "gases", "vapor", "vapor_options", "poynting", "vapor_pressure"),
    added_options={"liquid_cp": False, "dimers": None},
    inner_options={"vapor_options": "vapor"},
)


def declared_schema(name: object) -> FileSchema | None:
    return manager.offers("thermo_core_file_schemas", FileSchema).get(str(name))


class OptionTable:
    """Translates one table of options between a package and its file, with the tables inside it."""

    def __init__(self, name: str, shared: Sequence[FileSchema] = ()) -> None:
        declared = declared_schema(name)
        schemas = [*shared, declared] if declared else shared
        self._name = name
        self._added = {key: value for schema in schemas for key, value in schema.added_options.items()}
        self._inner = {key: naming for schema in schemas for key, naming in schema.inner_options.items()}
        # A model without a schema may resolve options of any name, so that none can be called unknown.
        self._known = {*self._added, *(key for schema in schemas for key in schema.options)} if declared else None

    @classmethod
    def of(cls, model: Model) -> "OptionTable":
        return cls(model.name, [GAMMA_PHI] if isinstance(model, ActivityModel) else [])

    def _inner_tables(self, options: Mapping[str, Any]) -> dict[str, "OptionTable"]:
        return {
            key: OptionTable(str(options.get(naming)))
            for key, naming in self._inner.items()
            if isinstance(options.get(key), Mapping)
        }

    def for_file(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """The options without the later ones that have the value which their absence means."""
        stored = {key: value for key, value in options.items() if key not in self._added or value != self._added[key]}
        return stored | {key: table.for_file(stored[key]) for key, table in self._inner_tables(stored).items()}

    def from_file(self, stored: Mapping[str, Any]) -> dict[str, Any]:
        """The options with the later ones put back. Raises `InputError` for one that the model does not have."""
        for key in stored:
            if self._known is not None and key not in self._known:
                hint = did_you_mean(key, self._known) or " The file was edited, or a later version wrote it."
                raise InputError(f"A saved package of the model {self._name} has no option {key!r}.{hint}")
        absent = {key: value for key, value in self._added.items() if key not in stored and value is not None}
        inner = {key: table.from_file(stored[key]) for key, table in self._inner_tables(stored).items()}
        return {**stored, **copy.deepcopy(absent), **inner}

    def later_options(self, stored: Mapping[str, Any]) -> list[str]:
        """The names of those in a file's table that format 1 does not have."""
        names = [key for key in stored if key in self._added]
        for key, table in self._inner_tables(stored).items():
            names += table.later_options(stored[key])
        return names
