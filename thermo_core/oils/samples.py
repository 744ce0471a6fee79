"""A fluid as a laboratory describes it: compounds, measured cuts and a plus fraction, each checked."""

import math
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from thermo_core.compounds import Compound, petroleum
from thermo_core.compounds.composition import fractions, read_amounts, refuse_too_many
from thermo_core.compounds.lookup import check_compounds, find_quietly
from thermo_core.errors import InputError, ThermoWarning
from thermo_core.files.feeds import Feed, amounts_of
from thermo_core.files.names import Named
from thermo_core.files.reports import cuts as generalised
from thermo_core.files.reports import labels
from thermo_core.modeling.pair_rules import listed
from thermo_core.packages.rules.cuts import is_bare_cut

FIRST_PLUS, LAST_PLUS = 5, 79
WIDE_CUT = 0.11
"""In kg/mol. A heavier fraction that is a fluid's only one probably stands for all its heavy part."""
FIRST_CUT = 7
"""From this carbon number on, a row such as C8 beside a plus fraction is a cut and no normal alkane."""


class Cut(NamedTuple):
    """A measured cut or a plus fraction, with its mole fraction in the fluid."""

    name: str
    carbons: int
    """Of a plus fraction, its first carbon number."""
    amount: float
    molar_mass: float
    gravity: float
    Tb: float = math.nan
    """Only if it was measured."""


@dataclass(frozen=True)
class Sample:
    kept: Mapping[Compound, float]
    """The compounds whose constants are known, with their mole fractions."""
    cuts: tuple[Cut, ...]
    """From the lightest on."""
    plus: Cut | None
    notes: tuple[str, ...]

    @property
    def is_assay(self) -> bool:
        return self.plus is None and bool(self.cuts) and not any(math.isnan(each.Tb) for each in self.cuts)


def carbon_number(molar_mass: float) -> int:
    return round((1e3 * molar_mass + 4.0) / 14.0)


def as_feed(given: object) -> Feed:
    """A feed as it is, or one made from {compound: moles}."""
    if isinstance(given, Feed):
        return given
    if not hasattr(given, "items"):
        raise InputError(f"Give a feed from read_feed or assay, or {{compound: moles}}, not {given!r:.80}.")
    pairs = list(given.items())
    refuse_too_many("The feed", len(pairs))
    if not pairs:
        raise InputError("The feed is empty. Give {compound: moles}.")
    for key, _ in pairs:
        if isinstance(key, str) and petroleum.is_plus(key):
            example = f"Compound({key!r}, molar_mass=0.218, specific_gravity=0.85)"
            raise InputError(f"{key} needs its molar mass and gravity, as in {example}.")
    meant = [_meant(key) for key, _ in pairs]
    compounds = tuple(find_quietly(each) for each, _ in meant)
    check_compounds(compounds)
    assumed = [remark for _, remark in meant if remark]
    notes = (f"With no isomer named, the characterisation takes {', '.join(assumed)}.",) if assumed else ()
    return Feed(compounds, fractions(read_amounts(compounds, [amount for _, amount in pairs])), notes)


def _meant(key: Named) -> tuple[Named, str]:
    """A lump of isomers, such as "C4" or "Heptanes", means what it does in a file. Also returns what was assumed."""
    if isinstance(key, str) and labels.group(key) and not labels.find(key):
        return generalised.identify(key, {})
    return key, ""


def read_sample(feed: Feed) -> Sample:
    amounts = amounts_of(feed)
    lumps = [each for each in amounts if _is_open(each) and petroleum.is_plus(each.name)]
    if len(lumps) > 1:
        raise InputError(
            f"The fluid has the plus fractions {listed([each.name for each in lumps])}. Keep the heaviest, and give "
            "what lies below it as cuts. For a mixture of two fluids, use characterize_together."
        )
    kept, cuts, unmeasured = {}, [], []
    for each, amount in amounts.items():
        if each in lumps:
            continue
        if _is_open(each):
            cuts.append(_measured(each, amount))
        elif lumps and (cut := _generalised(each, amount)):
            cuts.append(cut)
            unmeasured.append(each.name)
        else:
            kept[each] = amount
    cuts.sort(key=lambda cut: (cut.carbons, cut.molar_mass))
    notes = []
    if unmeasured:
        notes.append(
            f"For the characterisation, {listed(unmeasured)} are not normal alkanes but Katz and Firoozabadi's cuts."
        )
    if whole := [each.name for each in kept if petroleum.is_plus(each.name) and feed._equation is None]:
        notes.append(f"{listed(whole)} has critical constants of its own, so it is kept whole.")
    plus = _plus(lumps[0], amounts[lumps[0]], cuts) if lumps else None
    if plus is None and len(cuts) == 1:
        notes.append(f"{cuts[0].name} is kept as one cut. If it is a plus fraction, name it as one, such as C7+.")
        if cuts[0].molar_mass > WIDE_CUT and labels.group(cuts[0].name) is None:
            warnings.warn(notes[-1], ThermoWarning, 4)
    return Sample(kept, tuple(cuts), plus, tuple(notes))


def _is_open(compound: Compound) -> bool:
    """Whether it is a fraction of which only the gravity and the molar mass or boiling point are known."""
    origins = dict(compound.sources)
    return is_bare_cut(compound) and all(origins[name][0] == "estimated" for name in ("Tc", "Pc", "omega"))


def _measured(compound: Compound, amount: float) -> Cut:
    assert compound.specific_gravity is not None
    group = labels.group(compound.name)
    carbons = group.carbons if group else carbon_number(compound.molar_mass)
    Tb = compound.Tb if dict(compound.sources)["Tb"][0] == "given" else math.nan
    return Cut(compound.name, carbons, amount, compound.molar_mass, compound.specific_gravity, Tb)


def _generalised(compound: Compound, amount: float) -> Cut | None:
    match = re.fullmatch(r"[Cc] ?(\d+)", compound.name)
    if not match or compound.cas is None or int(match[1]) < FIRST_CUT:
        return None
    row = int(match[1]) - generalised.FIRST_CUT
    if row >= len(generalised.GRAVITIES):
        return None
    return Cut(compound.name, int(match[1]), amount, 1e-3 * generalised.MOLAR_MASSES[row], generalised.GRAVITIES[row])


def molar_mass_range(carbons: int) -> tuple[float, float]:
    """Of a plus fraction: from that of an aromatic first cut alone, to that of the same part of a bitumen."""
    return 1e-3 * max(14.0 * carbons - 7.0, 70.0), 1e-3 * (560.0 + 20.0 * carbons)


def _plus(compound: Compound, amount: float, cuts: list[Cut]) -> Cut:
    plus = _measured(compound, amount)
    if labels.group(compound.name) is None:
        written = re.search(r"[Cc] ?(\d+)\W*(\+|[Pp])", compound.name)
        after_cuts = cuts[-1].carbons + 1 if cuts else FIRST_CUT
        plus = plus._replace(carbons=int(written[1]) if written else after_cuts)
    name, carbons = plus.name, plus.carbons
    if not FIRST_PLUS <= carbons <= LAST_PLUS:
        raise InputError(f"{name} cannot be split: a plus fraction starts at C{FIRST_PLUS} to C{LAST_PLUS}.")
    if within := [cut.name for cut in cuts if cut.carbons >= carbons and labels.group(cut.name)]:
        raise InputError(f"{name} includes {listed(within)}. Give those cuts and what is heavier, or {name} alone.")
    low, high = molar_mass_range(carbons)
    if not low <= plus.molar_mass <= high:
        raise InputError(
            f"The molar mass of {name} is {1e3 * plus.molar_mass:.4g} g/mol. That of a fraction that starts at "
            f"C{carbons} lies between {1e3 * low:.0f} and {1e3 * high:.0f} g/mol."
        )
    low, high = petroleum.gravity_range(plus.molar_mass)
    if not low <= plus.gravity <= high:
        raise InputError(
            f"The specific gravity of {name} is {plus.gravity:g}. At {1e3 * plus.molar_mass:.4g} g/mol it lies between "
            f"{low:.3f} and {high:.3f}."
        )
    return plus


def gravity_before(sample: Sample) -> float:
    """That of the cut below the plus fraction: the measured one, or else the generalised one."""
    assert sample.plus is not None
    carbons = sample.plus.carbons - 1
    if sample.cuts and sample.cuts[-1].carbons == carbons:
        return sample.cuts[-1].gravity
    table = generalised.GRAVITIES
    return float(np.interp(carbons - generalised.FIRST_CUT, range(len(table)), table))
