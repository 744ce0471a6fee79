"""An oil's assay as it is given: a boiling curve, a gravity and light ends, each checked."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from thermo_core.compounds import Compound, assay
from thermo_core.compounds.lookup import find_quietly
from thermo_core.errors import InputError
from thermo_core.files.analysis import identity
from thermo_core.support.checks import is_sequence, number


def assay_moles(
    curve: Any, gravity: float, kind: str, light_ends: Any, *, by_mass: bool
) -> tuple[dict[Compound, float], list[str]]:
    """The arguments are those of `assay`. Returns the moles of the light ends and cuts, and what was assumed."""
    if not isinstance(kind, str) or kind.lower() not in assay.KINDS:
        raise InputError(f"kind must be 'tbp' or 'd86', not {kind!r:.80}.")
    pairs: list[Any] = list(curve.items() if hasattr(curve, "items") else curve if is_sequence(curve) else [None])
    if not all(is_sequence(pair) and len(pair) == 2 for pair in pairs):
        raise InputError(f"The curve must be {{share distilled: T in K}}, or such pairs, not {curve!r:.80}.")
    points = sorted((number("A share distilled", share), number("A boiling point", T)) for share, T in pairs)
    assay.check_curve([share for share, _ in points], [T for _, T in points])
    shares, T = np.array(points).T
    if kind.lower() == "d86":
        if by_mass:
            raise InputError("A D86 curve is by volume, not by mass.")
        T = assay.true_boiling(shares, T)
    light = _light_ends(light_ends)
    return assay.cut_curve(shares, T, number("specific_gravity", gravity), light, by_mass=by_mass)


def _light_ends(given: Any) -> dict[Compound, float] | None:
    if given is None:
        return None
    if isinstance(given, Mapping):
        light = {find_quietly(name): number(f"The share of {name}", share) for name, share in given.items()}
        if len(set(map(identity, light))) < len(given):
            raise InputError("The light ends have a compound twice. Give it once, with its whole share.")
    elif is_sequence(given) and len(given) == 2:
        light = assay.butanes_and_lighter(*(number("Each of light_ends", each) for each in given))
    else:
        raise InputError(
            "light_ends must be {compound: share}, or (share, specific gravity) of the butanes and lighter, not "
            f"{given!r:.80}."
        )
    if any(share < 0.0 for share in light.values()):
        raise InputError("The share of a light end is negative. It must be zero or more.")
    return {each: share for each, share in light.items() if share}
