"""Which compounds are dissolved gases, and their Henry's constants: ln(H / Pa) = A + B / T + C ln T + D T."""

import functools
import itertools
import json
import math
from collections.abc import Mapping, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

from thermo_core.compounds import Compound, index_of
from thermo_core.compounds.fields import ROOM_TEMPERATURE, WATER_CAS
from thermo_core.compounds.parameters import Origin, Parameter, Parameters
from thermo_core.equilibrium.status import MAX_T, MIN_T
from thermo_core.errors import InputError
from thermo_core.modeling.activity.model import ExcessModel
from thermo_core.modeling.activity.tables import shipped
from thermo_core.modeling.doubts import EQUILIBRIUM, Doubt
from thermo_core.modeling.model import Resolution
from thermo_core.modeling.pair_rules import PairRule, listed, remark
from thermo_core.support.checks import is_sequence, number, numbers

NAMES = ("henry_A", "henry_B", "henry_C", "henry_D", "henry_Tmin", "henry_Tmax")
SUPERCRITICAL_TC = 320.0
LIGHT_TC = 400.0
LEAST_OF_GAS = 1e-4
"""The product of the mole fractions of a gas and a solvent from which a missing constant is raised."""
AGREEMENT = 0.5
"""In ln H. Some of ChemSep's constants are wrong by a factor of five or more, which this catches."""


class Henry(NamedTuple):
    values: tuple[float, ...]
    """In the order of NAMES."""
    origin: Origin
    source: str = ""

    def logarithm(self, T: float) -> float:
        A, B, C, D = self.values[:4]
        return A + B / T + C * math.log(T) + D * T


Constants = dict[tuple[int, int], Henry]


def is_light(compound: Compound) -> bool:
    """Supercritical near room temperature; or a gas, such as hydrogen sulfide, that UNIFAC has no groups for."""
    return compound.Tc < (SUPERCRITICAL_TC if compound.unifac_groups else LIGHT_TC)


@functools.cache
def _table(file: str) -> Any:
    path = metadata.distribution("thermo").locate_file(f"thermo/Interaction Parameters/{file}")
    return json.loads(Path(str(path)).read_bytes())["data"]


def published_henry(gas: Compound, solvent: Compound) -> Henry | None:
    """Our own table's; or else ChemSep's, which span more temperatures, where Sander's compilation bears them out."""
    if solvent.is_water and (terms := shipped("henry_in_water", gas)):
        return Henry((*terms, 273.15, 450.0), "published", "IAPWS guideline, in this form")
    key, found = f"{gas.cas} {WATER_CAS if solvent.is_water else solvent.cas}", []
    for file, Tmax, source in (("ChemSep/henry.json", 450.0, "ChemSep"), ("Sander_henry_T_dep.json", 333.15, "Sander")):
        if row := _table(file).get(key):
            found.append(Henry((*(row[letter] for letter in "ABCD"), 273.15, Tmax), "published", source))
    if not found:
        return None
    agree = abs(found[0].logarithm(ROOM_TEMPERATURE) - found[-1].logarithm(ROOM_TEMPERATURE)) < AGREEMENT
    return found[0] if agree else found[-1]


def _given(compounds: Sequence[Compound], henry: Any) -> Constants:
    if isinstance(henry, bool):
        return {}
    if not isinstance(henry, Mapping):
        raise InputError(f"henry must be True, False or {{(gas, solvent): H in Pa}}, not {henry!r:.80}.")
    constants = {}
    for key, value in henry.items():
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(f"Each key of henry must be (gas, solvent), such as ('oxygen', 'water'), not {key!r}.")
        if is_sequence(value):
            terms = numbers(f"henry of {key}", value)
        else:
            terms = (math.log(value),) if number(f"henry of {key}", value) > 0.0 else ()
        constant = Henry((*terms, *[0.0] * (4 - len(terms)), MIN_T, MAX_T), "given")
        if not 1 <= len(terms) <= 4 or not 0.0 < constant.logarithm(ROOM_TEMPERATURE) < 40.0:
            raise InputError(
                f"henry of {key} is {value!r}. Give fugacity over mole fraction in Pa, "
                "or (A, B, C, D) of ln(H / Pa) = A + B / T + C ln T + D T."
            )
        i, j = (index_of(compounds, each) for each in key)
        gas, solvent = compounds[i].name, compounds[j].name
        if (i, j) in constants:
            raise InputError(f"henry gives {gas!r} in {solvent!r} twice, once as {key!r}. Give it once.")
        if is_light(compounds[j]) and not is_light(compounds[i]):
            raise InputError(
                f"henry of {key} makes the light gas {solvent!r} a solvent of {gas!r}. "
                f"Name the gas first: ({solvent!r}, {gas!r})."
            )
        constants[i, j] = constant
    return constants


def _order_warnings(compounds: Sequence[Compound], given: Constants) -> list[str]:
    """A liquefied gas can be a solvent, but more often the key is in the wrong order."""
    return [
        f"henry takes {gas.name} as a gas dissolved in liquid {solvent.name}. For the reverse, name the gas first."
        for gas, solvent in ((compounds[i], compounds[j]) for i, j in given)
        if solvent.Tb < ROOM_TEMPERATURE < gas.Tb
    ]


def _resolve_without(excess: ExcessModel, compounds: Sequence[Compound], gases: set[int], options: Any) -> Resolution:
    try:
        return excess.resolve([c for i, c in enumerate(compounds) if i not in gases], **options)
    except InputError as error:
        if not gases or not options:
            raise
        names = ", ".join(compounds[i].name for i in sorted(gases))
        hint = f"Note that {names} dissolves by Henry's law, outside the activity model; henry=False puts it in."
        raise InputError(f"{error} {hint}") from None


def resolve(
    excess: ExcessModel, compounds: Sequence[Compound], henry: Any, named: Any, options: Mapping[str, Any]
) -> Resolution:
    """The activity model's own resolution, less the gases that have a constant or that it cannot describe."""
    if not is_sequence(named):
        raise InputError(f"gases must be a list of compounds, not {named!r:.80}.")
    constants = _given(compounds, henry)
    doubts = _order_warnings(compounds, constants)
    gases = {gas for gas, _ in constants} | {index_of(compounds, each) for each in named}
    if len(gases) == len(compounds) or any(solvent in gases for _, solvent in constants):
        raise InputError("A dissolved gas needs a solvent that is not itself among `gases` or the gases of `henry`.")
    solvents = [i for i, c in enumerate(compounds) if i not in gases and not is_light(c)]
    light = {i for i, c in enumerate(compounds) if solvents and is_light(c)} - {solvent for _, solvent in constants}
    if henry is not False:
        for gas, solvent in itertools.product(sorted(light | gases), solvents):
            if (gas, solvent) not in constants and (found := published_henry(compounds[gas], compounds[solvent])):
                constants[gas, solvent] = found
                gases.add(gas)
    try:
        own = _resolve_without(excess, compounds, gases, options)
    except InputError as error:
        if light <= gases:
            raise
        gases |= light
        try:
            own = _resolve_without(excess, compounds, gases, options)
        except InputError:
            raise error from None
    names = [c.name for c in compounds]
    parameters = [
        Parameter(name, (names[gas], names[solvent]), value, constant.origin, constant.source)
        for (gas, solvent), constant in constants.items()
        for name, value in zip(NAMES, constant.values, strict=True)
    ]
    lacking = [f"{names[i]} in {names[j]}" for i in sorted(light | gases) for j in solvents if (i, j) not in constants]
    warnings = [*doubts, *own.warnings]
    if lacking:
        warnings.append(remark(f"There is no Henry's constant for {listed(lacking)}."))
    return Resolution(
        {**own.options, "henry": henry is not False, "gases": [names[i] for i in sorted(gases)]},
        [*own.parameters, *parameters],
        warnings,
    )


def rules(compounds: Sequence[Compound], gases: Sequence[str], parameters: Parameters) -> list[PairRule]:
    """The doubt of each gas in a solvent for which it has no Henry's constant."""
    solvents = [c for c in compounds if c.name not in gases and not is_light(c)]
    lacking = {
        (gas.name, solvent.name): LEAST_OF_GAS
        for gas in compounds
        for solvent in solvents
        if (gas.name in gases or is_light(gas)) and ("henry_A", gas.name, solvent.name) not in parameters
    }
    return [PairRule(_of_lacking, pairs=lacking)] if lacking else []


def _of_lacking(package: Any, pairs: Sequence[tuple[Compound, Compound]]) -> list[Doubt]:
    finding = (
        f"There is no Henry's constant for {listed([f'{gas.name} in {solvent.name}' for gas, solvent in pairs])}, so "
        "the solubility rests on an extrapolated vapour pressure and may be off by a factor of 3 or more."
    )
    return [Doubt(EQUILIBRIUM, finding, 0.8, cure="Give henry={(gas, solvent): H}, or choose psrk.")]


def henry_rows(compounds: Sequence[Compound], is_gas: Sequence[bool], parameters: Parameters) -> list[list[float]]:
    """For each pair with a constant, the two positions and then the values of NAMES."""
    return [
        [i, j, *(parameters[name, gas.name, solvent.name].value for name in NAMES)]
        for i, gas in enumerate(compounds)
        for j, solvent in enumerate(compounds)
        if is_gas[i] and not is_gas[j] and any((name, gas.name, solvent.name) in parameters for name in NAMES)
    ]
