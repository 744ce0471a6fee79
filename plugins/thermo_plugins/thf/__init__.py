"""THF hydrate, alone and with methane, and the THF / water liquid: the seven cases of Oliveira (2016)."""

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from thermo_core import InputError
from thermo_core.plugin import HydrateModel, hookimpl, number

if TYPE_CHECKING:
    from thermo_core import Package
    from thermo_core.plugin import HydrateSystem

__all__ = ["hydrate_model", "package"]

THF, METHANE = "109-99-9", "74-82-8"
REFERENCE = "Oliveira (2016)"
RECOMMENDED = 2
FITTED_TO = {
    1: "VLE at 1 atm",
    2: "VLE at 298.15 K",
    3: "all VLE",
    4: "VLE at 1 atm and infinite dilution",
    5: "VLE at 298.15 K and infinite dilution",
    6: "all VLE and infinite dilution",
    7: "infinite dilution",
}


def package(case: int = RECOMMENDED) -> "Package":
    """The `nrtl` package of tetrahydrofuran and water for one of the cases 1 to 7 of Oliveira (2016).

    It has that work's vapour pressures, and no Poynting factor.
    """
    from thermo_plugins.thf import liquid

    return liquid.package(_checked(case))


def hydrate_model(
    case: int = RECOMMENDED,
    *,
    printed: bool = False,
    small_cavity: bool = True,
    core: float | None = None,
    sigma: float | None = None,
    epsilon: float | None = None,
) -> HydrateModel:
    """The THF hydrate model of Oliveira (2016), to give as `model=` in a hydrate calculation.

    It is the model of van der Waals and Platteeuw with a Kihara cell potential, NRTL for the liquid, and
    Peng-Robinson for methane.

    Args:
        case: Which of the seven NRTL sets to use, with the Kihara constants that were fitted with it.
        printed: Whether to restore two faults of the source, for comparison: its volume of liquid THF, and its
            structure I.
        small_cavity: Whether THF may enter the small cavity. The real molecule does not fit, but the fit allowed it.
        core: Replaces the radius of THF's Kihara core, in Å.
        sigma: Replaces its Kihara collision diameter, in Å.
        epsilon: Replaces the depth of its Kihara well over Boltzmann's constant, in K.
    """
    given = {"core": core, "sigma": sigma, "epsilon": epsilon}
    kihara = tuple(None if value is None else number(name, value) for name, value in given.items())
    if any(value is not None and value <= 0.0 for value in kihara):
        raise InputError(f"Kihara constants must be above 0, not {given}.")
    return _model(_checked(case), bool(printed), bool(small_cavity), kihara)


def _checked(case: Any) -> int:
    if isinstance(case, bool) or case not in tuple(FITTED_TO):
        raise InputError(f"case must be a whole number from 1 to {len(FITTED_TO)}, not {case!r:.60}.")
    return int(case)


@functools.lru_cache(maxsize=64)
def _model(case: int, printed: bool, small_cavity: bool, kihara: tuple[float | None, ...]) -> HydrateModel:
    refitted = any(kihara)
    name, summary = f"oliveira-{case}", f"THF, alone or with methane; NRTL fitted to {FITTED_TO[case]}"
    if printed:
        name += "-printed"
        summary += ", as printed"
    if not small_cavity:
        name += "-large-cavity"
    if refitted:
        name += "-refitted"

    def build(gas: Sequence[Any], solutes: Sequence[Any]) -> "HydrateSystem":
        from thermo_plugins.thf import system

        return system.build(case, printed, small_cavity, kihara, gas, solutes)

    return HydrateModel(
        name=name,
        summary=summary,
        reference=REFERENCE,
        guests=frozenset({THF, METHANE}),
        build=build,
        needs=frozenset({THF}),
        automatic=case == RECOMMENDED and small_cavity and not printed and not refitted,
    )


@hookimpl
def thermo_core_hydrate_models() -> list[HydrateModel]:
    return [*map(hydrate_model, FITTED_TO), hydrate_model(printed=True)]
