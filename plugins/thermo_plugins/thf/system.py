"""A case's lattice, gas and solution, and what a user should be told about its results."""

import dataclasses
import functools
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import thermo_core as tc
from thermo_core.kernels import Kihara, Reference, make_lattice
from thermo_core.plugin import ActivityModel, AssessedSystem, MiscibleSystem
from thermo_plugins.thf import METHANE, THF, kernel, liquid
from thermo_plugins.thf.liquid import CONSTANTS

if TYPE_CHECKING:
    from thermo_core.plugin import Salt

ANGSTROM = 1e-10
MEASURED_X = (0.008, 0.201)
X_WITH_METHANE = (0.01, 0.101)
P_WITH_METHANE = (3e5, 15e6)
"""At the lower limit, the THF and water that the model leaves out of the gas are about 3 % of it."""
P_WITHOUT_GAS = 1e6
DIAGRAM_NOTES = (
    "The hydrate line has no measurements beyond x = 0.2. Two liquids are an artefact of the NRTL fit: the real "
    "mixture splits only from about 345 to 410 K.",
)


@dataclasses.dataclass(frozen=True)
class _System(MiscibleSystem, AssessedSystem):
    pass


def build(
    case: int,
    printed: bool,
    small_cavity: bool,
    kihara: Sequence[float | None],
    gas: Sequence[tc.Compound],
    solutes: "Sequence[tc.Compound | Salt]",
) -> MiscibleSystem:
    _check(gas, solutes, printed)
    methane, thf = CONSTANTS["methane"], CONSTANTS["cases"][str(case)]
    guests = [_cavities(methane["kihara"], (printed, printed, True, True))] * len(gas)
    constants = [given or published for given, published in zip(kihara, thf["kihara"], strict=True)]
    guests += [_cavities(constants, (False, False, small_cavity, True))] * len(solutes)
    water = [[Reference(*row) for row in CONSTANTS[phase]] for phase in ("liquid", "ice")]
    units = {name: CONSTANTS[name] for name in ("gas_constant", "reference_pressure")}
    lattice, empty = (make_lattice(water[0], water[1], each, **units) for each in (guests, []))
    public = liquid.package(case)
    assert isinstance(public.model, ActivityModel)
    nrtl = public.model.excess.build(public.compounds, public.options, public.model_parameters)
    antoine = liquid.vapor_pressure("thf").coefficients[:3]
    volume = CONSTANTS["thf_volume"]["printed" if printed else "real"]
    solution = kernel.thf_solution(len(solutes), nrtl, empty, antoine, volume, freezes=True)
    supercooled = kernel.thf_solution(len(solutes), nrtl, empty, antoine, volume, freezes=False)
    # The pressure limit of an ideal vapour does not concern a liquid under methane.
    unlimited = dataclasses.replace(public.model, validity=None)
    package = tc.Package(unlimited, public.compounds, public.options, public.model_parameters.values())
    fluid = tc.package("peng-robinson", [gas[0].replace(**methane["critical"])]) if gas else None
    is_measured = not gas and small_cavity and not any(kihara)
    error = CONSTANTS["expected_error"][str(case)] if is_measured else None
    return _System(
        lattice,
        fluid,
        solution,
        functools.partial(_review, package),
        liquid=package,
        supercooled=supercooled,
        diagram_notes=DIAGRAM_NOTES,
        assess=lambda point, fugacity: (error, ()),
        saturation=lambda T, molality: {},
    )


def _check(gas: Sequence[tc.Compound], solutes: "Sequence[tc.Compound | Salt]", printed: bool) -> None:
    if any(each.cas == THF for each in gas):
        raise tc.InputError("THF enters a hydrate from the water. Give its mass fraction there, in `aqueous`.")
    if others := [each.name for each in gas if each.cas != METHANE] + [s.name for s in solutes if s.cas != THF]:
        raise tc.InputError(
            f"The THF hydrate model has no constants for {', '.join(others)}, and those of another set do not fit it. "
            "It takes THF in the water, and methane as the only gas."
        )
    if not solutes and not printed:
        raise tc.InputError("The THF hydrate model needs THF in the water. For a gas alone, name no model.")


def _cavities(kihara: Sequence[float], enters: Sequence[bool]) -> list[Kihara | None]:
    core, sigma, epsilon = kihara
    return [
        Kihara(core * ANGSTROM, sigma * ANGSTROM, epsilon, radius * ANGSTROM, coordination) if allowed else None
        for (radius, coordination), allowed in zip(CONSTANTS["cavities"], enters, strict=True)
    ]


def _review(package: tc.Package, point: "tc.HydratePoint") -> Iterator[str]:
    if point.structure == "sI":
        yield "The structure I of the THF set is about 5 K too warm for methane. Use it for comparison only."
    mass = sum(point.aqueous.values())
    if not mass:
        return
    thf, water = package.compounds
    state = package.flash([mass / thf.molar_mass, (1.0 - mass) / water.molar_mass], T=point.T, P=point.P)
    x = state.z[0]
    if state.vapor_fraction:
        yield "The THF solution boils at this pressure, so its hydrate point is not an equilibrium state."
    elif len(state.phases) > 1:
        yield (
            "This case's NRTL splits the THF solution into two liquids, so its hydrate point, which is that of one "
            "liquid, is not an equilibrium state. The diagram and the flash with solids allow for the split."
        )
    if point.water == "ice":
        yield "Ice forms first from this THF solution and concentrates it, so its hydrate point is the eutectic."
    if point.gas:
        if not (X_WITH_METHANE[0] <= x <= X_WITH_METHANE[1] and P_WITH_METHANE[0] <= point.P <= P_WITH_METHANE[1]):
            yield (
                "THF with methane is outside its range of 1 to 10 mol % THF and 3 to 150 bar. With less THF or more "
                "pressure, methane's own structure I can be the warmer: compare with the hydrate point without THF."
            )
    elif not MEASURED_X[0] <= x <= MEASURED_X[1] or point.P > P_WITHOUT_GAS:
        yield "THF hydrate is outside its validated range: 0.8 to 20 mol % THF, near atmospheric pressure."
