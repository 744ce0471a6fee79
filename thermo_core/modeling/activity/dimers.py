"""The option `dimers`: which compounds pair up in an activity model's vapour, and with what constants."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from thermo_core.chemistry.families import Family, families_of
from thermo_core.compounds import Compound
from thermo_core.compounds.composition import by_position
from thermo_core.compounds.formula import atoms
from thermo_core.compounds.parameters import Parameter, Parameters
from thermo_core.errors import InputError
from thermo_core.modeling.activity.tables import constants, shipped
from thermo_core.modeling.model import Resolution
from thermo_core.support.checks import numbers
from thermo_core.units.constants import ATMOSPHERE

NAMES = ("dimer_A", "dimer_B", "dimer_C")
"""In ln(K Pa) = A + B / T + C (1 - 340 K / T)^2. K is the dimer's pressure over the square of the monomer's."""
LIMITS = ((-60.0, -10.0), (100.0, 2e4), (0.0, 20.0))
"""Wide: they are there to catch a constant of dissociation, or one in other units."""
MILLIMETRE_OF_MERCURY = ATMOSPHERE / 760.0
TYPICAL = "typical of the fatty acids"


def _default(compound: Compound) -> list[Parameter]:
    row = shipped("dimers", compound)
    if row is None and Family.CARBOXYLIC_ACID not in families_of(compound):
        return []
    row = row or constants()["dimers"]["typical"] | {"origin": "estimated", "source": TYPICAL}
    origin, source, (A, B) = row["origin"], row["source"], row["log10_K"]
    values = math.log(10.0) * A - math.log(MILLIMETRE_OF_MERCURY), math.log(10.0) * B
    line = [Parameter(name, (compound.name,), x, origin, source) for name, x in zip(NAMES[:2], values, strict=True)]
    bend = TYPICAL if source == TYPICAL else "fitted to the liquid's heat capacity"
    return [*line, Parameter(NAMES[2], (compound.name,), row["C"], "estimated", bend)]


def _given(compound: Compound, entry: Any) -> list[Parameter]:
    label = f"dimers of {compound.name!r}"
    values = [*numbers(label, entry)]
    if len(values) == 2:
        values.append(0.0)
    if len(values) != len(NAMES) or not all(low <= x <= high for x, (low, high) in zip(values, LIMITS, strict=True)):
        raise InputError(
            f"{label} must be (A, B) of ln K = A + B / T, with K of the association in 1/Pa and T in K, such as "
            f"(-28.9, 7290), or (A, B, C) with C from 0 to 20; not {entry!r:.80}."
        )
    return [Parameter(name, (compound.name,), value, "given") for name, value in zip(NAMES, values, strict=True)]


def resolve(compounds: Sequence[Compound], dimers: Any) -> Resolution:
    """A package in which nothing pairs up is the same as one without the option."""
    if not isinstance(dimers, Mapping):
        if not isinstance(dimers, Hashable) or dimers not in (True, False):
            raise InputError(f"dimers must be True, False or {{compound: (A, B)}}, not {dimers!r:.80}.")
        if not dimers:
            return Resolution()
        dimers = {}
    given = by_position("dimers", dimers, compounds)
    parameters = [
        parameter
        for i, compound in enumerate(compounds)
        for parameter in (_given(compound, given[i]) if i in given else _default(compound))
    ]
    return Resolution({"dimers": True} if parameters else {}, parameters)


def dimerising(compounds: Sequence[Compound], options: Mapping[str, Any], parameters: Parameters) -> list[bool]:
    """For each compound of a package of any model, whether its vapour has dimers."""
    return [bool(options.get("dimers")) and (NAMES[0], compound.name) in parameters for compound in compounds]


def is_guessed(compound: Compound, parameters: Parameters) -> bool:
    """Whether a compound with dimers has the fatty acids' constants, although it is none of them."""
    elements = atoms(compound.formula) if compound.formula else {}
    carbons = elements.get("C", 0)
    is_fatty_acid = elements == {"C": carbons, "H": 2 * carbons, "O": 2}
    return parameters[NAMES[0], compound.name].source == TYPICAL and not is_fatty_acid
