"""The cuts of an analysis: from the molar mass and gravity that it gives, or else from a stated default."""

import numpy as np

from thermo_core.compounds import Compound
from thermo_core.errors import InputError
from thermo_core.files.analysis import make_fraction
from thermo_core.files.names import Named
from thermo_core.files.reports import labels
from thermo_core.files.reports.labels import ALKANES, Group

# The molar masses in g/mol and the densities in g/mL, which serve as gravities, of n-pentane and of the cuts C6 to C45:
# Katz and Firoozabadi, "Predicting phase behavior of condensate/crude-oil systems using methane interaction
# coefficients", J. Pet. Technol. (1978) 1649, Table 1.
FIRST_CUT = 5
MOLAR_MASSES = (
    *(72.15, 84, 96, 107, 121, 134, 147, 161, 175, 190, 206, 222, 237, 251, 263, 275, 291, 305, 318, 331, 345),
    *(359, 374, 388, 402, 416, 430, 444, 458, 472, 486, 500, 514, 528, 542, 556, 570, 584, 598, 612, 626),
)
GRAVITIES = (
    *(0.631, 0.685, 0.722, 0.745, 0.764, 0.778, 0.789, 0.800, 0.811, 0.822, 0.832, 0.839, 0.847, 0.852),
    *(0.857, 0.862, 0.867, 0.872, 0.877, 0.881, 0.885, 0.889, 0.893, 0.896, 0.899, 0.902, 0.906, 0.909),
    *(0.912, 0.914, 0.917, 0.919, 0.922, 0.924, 0.926, 0.928, 0.930, 0.931, 0.933, 0.935, 0.937),
)
PLUS_SPLIT = (0.6, 0.3, 0.1)
"""The shares by mole of the first three cuts in the plus fraction of a gas, as gas meters split a C6+."""
LIQUID_GRAVITIES = (0.55, 1.25)
"""A gravity outside these is of something else: of the gas against air, or the row's share of the mixture's."""
LIGHTEST_CUT = 60.0
SAME_MOLAR_MASS, SAME_GRAVITY = 0.003, 0.015
"""Within these shares, a cut's values are those of its normal alkane."""
OTHER_MOLAR_MASS = 0.03


def identify(name: str, details: dict[str, float]) -> tuple[Named, str]:
    """The compound or cut of a row, and what was assumed of it. `details` may hold mw in g/mol, sg, and tb in K."""
    group = labels.group(name)
    if group is None:
        return _named(name, details)
    if group.carbons < 4:
        raise InputError(f"{name!r} is a mixture of gases. List its compounds.")
    usable = {key: value for key, value in details.items() if _is_of_a_cut(key, value)}
    alkane = f"n-{ALKANES[group.carbons - 1]}" if group.carbons <= len(ALKANES) else name
    is_light = group.carbons < FIRST_CUT or (group.carbons == FIRST_CUT and not group.plus)
    if is_light and not (group.plus and usable):
        return alkane, f"{name} as {alkane}"
    if not (group.plus or group.plural) and _is_alkane(alkane, usable):
        return name if labels.find(name) else alkane, ""
    if "sg" in usable and len(usable) > 1:
        return make_fraction(name, usable), ""
    if not (usable or group.plus or group.plural):
        known = name if labels.find(name) else alkane
        return known, "" if known == name and group.carbons == 6 else f"{name} as {alkane}"
    grams, gravity = _default(name, group, usable)
    return make_fraction(name, {"mw": grams, "sg": gravity}), f"{name} as a cut of MW {grams:g} and SG {gravity:g}"


def unused_molar_mass(named: Named, details: dict[str, float]) -> str:
    """A note if the file's molar mass of a pure compound is not the databank's, which is the one that counts."""
    found = None if isinstance(named, Compound) else labels.find(named)
    if found is None or "mw" not in details or details["mw"] < 1e3 * found.molar_mass / 2.0:
        return ""
    if abs(details["mw"] / (1e3 * found.molar_mass) - 1.0) < OTHER_MOLAR_MASS:
        return ""
    return (
        f"{named} is the pure compound of {1e3 * found.molar_mass:.4g} g/mol, so its MW of {details['mw']:g} is not "
        "used. If it is a cut, name it as one, such as C7."
    )


def _named(name: str, details: dict[str, float]) -> tuple[Named, str]:
    if not details or labels.find(name):
        return name, ""
    if "sg" not in details or len(details) < 2:
        raise InputError(f"{name!r} is no compound of the databank. If it is a cut, it needs SG, with MW or Tb.")
    return make_fraction(name, details), ""


def _is_of_a_cut(key: str, value: float) -> bool:
    if key == "sg":
        return LIQUID_GRAVITIES[0] <= value <= LIQUID_GRAVITIES[1]
    return value >= LIGHTEST_CUT


def _is_alkane(alkane: str, details: dict[str, float]) -> bool:
    found = labels.find(alkane) if "mw" in details else None
    if found is None or abs(details["mw"] / (1e3 * found.molar_mass) - 1.0) > SAME_MOLAR_MASS:
        return False
    if "sg" not in details:
        return True
    return found.specific_gravity is not None and abs(details["sg"] / found.specific_gravity - 1.0) < SAME_GRAVITY


def _default(name: str, group: Group, given: dict[str, float]) -> tuple[float, float]:
    """The molar mass and the gravity. Where one is given, the other is that of the generalised cut which has it."""
    if "mw" in given:
        return given["mw"], round(float(np.interp(given["mw"], MOLAR_MASSES, GRAVITIES)), 3)
    shares = np.array(PLUS_SPLIT if group.plus else [1.0])
    cuts = slice(group.carbons - FIRST_CUT, group.carbons - FIRST_CUT + len(shares))
    if cuts.start < 0 or cuts.stop > len(MOLAR_MASSES):
        raise InputError(f"There is no default for {name}. Give its molar mass and gravity in columns MW and SG.")
    masses = shares * MOLAR_MASSES[cuts]
    if "sg" in given:
        grams = np.interp(given["sg"], GRAVITIES, MOLAR_MASSES) if group.plus else masses.sum()
        return round(float(grams), 1), given["sg"]
    return round(float(masses.sum()), 1), round(float(masses.sum() / (masses / GRAVITIES[cuts]).sum()), 3)
