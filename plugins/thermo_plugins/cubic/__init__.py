"""The classic cubic equations of state."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

from thermo_core.plugin import Adjustable, FileSchema, Model, RuleSet, hookimpl
from thermo_plugins.cubic import classic
from thermo_plugins.cubic.descriptions import description

ADJUSTABLE = (Adjustable("kij", -1.0, 1.0, "mixture", (-0.15, 0.25)), Adjustable("volume_shift", usual=(-1e-5, 1e-5)))
TWU_ADJUSTABLE = (
    Adjustable("twu_L", 0.0, 10.0, "pure", (0.05, 2.0)),
    Adjustable("twu_M", 0.0, 1.0, "pure", (0.7, 1.0)),
    Adjustable("twu_N", 0.0, 10.0, usual=(0.5, 4.0)),
)
LATER_OPTIONS = dict.fromkeys(("alpha", "kij_from", "constant_kij"))


def _adjustable(options: Mapping[str, Any]) -> Sequence[Adjustable]:
    return ADJUSTABLE + TWU_ADJUSTABLE if "alpha" in options else ADJUSTABLE


def _model(name: str) -> Model:
    cubic = classic.CUBICS[name]
    resolve = functools.partial(classic.resolve_with_parts if cubic.slope else classic.resolve, cubic)
    resolve.__doc__ = description(name)
    build = functools.partial(classic.build, cubic)
    return Model(name, cubic.summary, cubic.reference, resolve, build, adjustable=_adjustable)


@hookimpl
def thermo_core_models() -> list[Model]:
    return [_model(name) for name in classic.CUBICS]


def _suspect_rules(model: Model, compounds: Any, options: Any, parameters: Any) -> Any:
    from thermo_plugins.cubic.kij import suspect_rules

    return suspect_rules(compounds, parameters)


@hookimpl
def thermo_core_rule_sets() -> list[RuleSet]:
    return [RuleSet("suspect kij", _suspect_rules)]


@hookimpl
def thermo_core_file_schemas() -> list[FileSchema]:
    return [
        FileSchema(
            name,
            ("volume_shift",),
            added_options=LATER_OPTIONS if cubic.slope else {},
            misfit=functools.partial(classic.misfit, cubic),
        )
        for name, cubic in classic.CUBICS.items()
    ]
