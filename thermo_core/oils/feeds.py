"""The feeds of commands that are characterised: one with a plus fraction, an assay, or an E300 file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from thermo_core.compounds import Compound
from thermo_core.compounds.lookup import find_quietly
from thermo_core.files.analysis import Analysis
from thermo_core.files.content import FilePath
from thermo_core.files.e300.fluid import make_compounds
from thermo_core.files.e300.reading import read_e300
from thermo_core.files.feeds import Feed
from thermo_core.files.names import Named
from thermo_core.gases.wet_gas import saturate
from thermo_core.oils.assembly import method_kij
from thermo_core.oils.characterization import characterize
from thermo_core.oils.method import choose_method, methods
from thermo_core.oils.oil import Oil
from thermo_core.oils.samples import as_feed
from thermo_core.packages.feeds import fractions_of


def characterize_analysis(analysis: Analysis, mass: bool, keywords: Mapping[str, Any]) -> Oil:
    """The keywords are those of `characterize`. Water that saturates the feed is added to the result."""
    found = {key: find_quietly(key) for key in analysis.amounts}
    moles = analysis.moles((lambda key: found[key].molar_mass) if mass else None)
    plain = as_feed({found[key]: amount for key, amount in moles.items()})
    oil = characterize(Feed(plain.compounds, plain.z, (), analysis.equation), **keywords)
    if analysis.saturated_at is None:
        return oil
    T, P = analysis.saturated_at
    return oil._with(z=fractions_of(oil.package, list(saturate(oil.package, oil.z, T=T, P=P).values())))


def e300_alone(path: FilePath, options: Mapping[str, Any]) -> Oil:
    """The package of an E300 file, whether or not the file has a composition. One that has none gets equal parts."""
    filed = read_e300(path)
    compounds = tuple(make_compounds(filed, filed.reservoir))
    z = np.array(filed.z or [1.0 / len(compounds)] * len(compounds))
    return characterize(Feed(compounds, z, filed.notes, filed), **options)


def with_cuts(analysis: Analysis, mass: bool) -> tuple[Analysis, Oil]:
    """The analysis with its fractions characterised for a wet fluid, for a job that builds its own packages.

    Its other entries, which may be salts, stay as they are.
    """
    heavy = {key: amount for key, amount in analysis.amounts.items() if isinstance(key, Compound) and key.cas is None}
    total = sum(heavy.values())
    oil = characterize(
        {each: (amount if total else 1.0) / (each.molar_mass if mass else 1.0) for each, amount in heavy.items()},
        model=choose_method("auto", is_wet=True, is_assay=False).name,
    )
    shares = oil.z * [each.molar_mass if mass else 1.0 for each in oil.package.compounds]
    kept = {key: amount for key, amount in analysis.amounts.items() if key not in heavy}
    cuts = zip(oil.package.compounds, (total * shares / shares.sum()).tolist(), strict=True)
    return replace(analysis, amounts=kept | dict(cuts)), oil


def kij_of_cuts(model: str, names: Sequence[Named]) -> dict[tuple[str, str], float]:
    """Those of the model's method for oils; none if it has no method."""
    method = next((each for each in methods() if each.name == model), None)
    found = method_kij(method, [find_quietly(each) for each in names], set()) if method else {}
    return {pair: value for pair, (value, _, _) in found.items()}
