"""Hydrates of natural gas, after Munck, Skjold-Jorgensen and Rasmussen."""

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING

from thermo_core.plugin import HydrateModel, HydrateSystem, Salt, hookimpl
from thermo_plugins.gas_hydrates import tables

if TYPE_CHECKING:
    from thermo_core import Compound

REFERENCE = "Munck, Skjold-Jorgensen and Rasmussen (1988); Klauda and Sandler (2000); Hu, Sa, Lee and Sum (2018)"
FITTED_REFERENCE = f"Our fit, from {REFERENCE}; Pitzer parameters of Toner and Catling"


def _published(refit: tables.Refit, gas: "Sequence[Compound]", solutes: "Sequence[Compound | Salt]") -> HydrateSystem:
    from thermo_plugins.gas_hydrates.assembly import assemble_published

    return assemble_published(refit, gas, solutes)


def _fitted(table: tables.Table, gas: "Sequence[Compound]", solutes: "Sequence[Compound | Salt]") -> HydrateSystem:
    from thermo_plugins.gas_hydrates.assembly import assemble_fitted

    return assemble_fitted(table, gas, solutes)


def natural_gas(name: str, summary: str, refit: tables.Refit) -> HydrateModel:
    """The published set with some of its Langmuir constants replaced."""
    guests, solutes = (frozenset(tables.read("published")[group]) for group in ("guests", "inhibitors"))
    build = functools.partial(_published, refit)
    return HydrateModel(name, summary, REFERENCE, guests, build, solutes=solutes, partition="cpa")


def fitted(table: tables.Table) -> HydrateModel:
    """The default set, with the constants of `table`. A guest of structure H alone forms no hydrate by itself."""
    guests, solutes = (frozenset(tables.read("published")[group]) for group in ("guests", "inhibitors"))
    summary, build = "Structures I, II and H up to 500 MPa, with Pitzer's brines", functools.partial(_fitted, table)
    return HydrateModel(
        "natural-gas", summary, FITTED_REFERENCE, guests, build, solutes=solutes, automatic=True, partition="cpa"
    )


@hookimpl
def thermo_core_hydrate_models() -> list[HydrateModel]:
    return [
        fitted(tables.read("fitted")),
        natural_gas("natural-gas-1.0", "The default of release 1.0.0", tables.read("release_1")),
        natural_gas("natural-gas-published", "Munck's set as published, with SRK fugacities", {}),
    ]
