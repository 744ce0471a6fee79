"""The part of reading a feed that needs a package: its order of compounds, and water by saturation."""

import math
import warnings
from collections.abc import Callable

from thermo_core.compounds import Compound, index_of, petroleum
from thermo_core.errors import InputError, ThermoWarning
from thermo_core.files.analysis import Analysis
from thermo_core.files.names import Named, name_of
from thermo_core.packages.package import Package
from thermo_core.packages.rules.cuts import is_estimated_cut


def saturated(analysis: Analysis, dry: dict[Named, float], package: Callable[[], Package]) -> dict[Named, float]:
    """The `dry` moles of an analysis, with the water that saturates them if it asks for that.

    Only then is `package` called.
    """
    if analysis.saturated_at is None:
        return dry
    from thermo_core.gases.wet_gas import saturate  # it brings the readers of files, which a typed feed does not need

    (T, P), saturating = analysis.saturated_at, package()
    wet = saturate(saturating, {name_of(key): moles for key, moles in dry.items()}, T=T, P=P)
    return analysis.with_water(dry, sum(wet[each.name] for each in saturating.compounds if each.is_water))


def mole_fractions(analysis: Analysis, package: Package, source: str, *, mass: bool) -> list[float]:
    """Of all the package's compounds, in its order. `source` names the package in a message."""
    places: dict[Named, int] = {}
    for key in analysis.amounts:
        index = _place(package, key, source)
        if index in places.values():
            raise InputError(f"The feed has {package.names[index]} twice. Give it once, with its whole amount.")
        own = package.compounds[index]
        if isinstance(key, Compound) and not _is_same(key, own):
            differs = f"'{source}' has its own {key.name}, which differs"
            if key not in analysis.cuts:
                raise InputError(f"{differs}. Give only the amount, or name a model.")
            warnings.warn(f"{differs} from the analysis's and is used instead.", ThermoWarning, 2)
        places[key] = index
    moles = analysis.moles((lambda key: package.compounds[places[key]].molar_mass) if mass else None)
    moles = saturated(analysis, moles, lambda: package)
    largest = max(moles.values())
    scaled = {places[key]: amount / largest for key, amount in moles.items()}
    total = sum(scaled.values())
    return [scaled.get(index, 0.0) / total for index in range(len(package.compounds))]


def _place(package: Package, key: Named, source: str) -> int:
    try:
        return index_of(package.compounds, key if isinstance(key, Compound) and key.cas else name_of(key))
    except InputError as error:
        if petroleum.is_plus(name_of(key)):
            error.args = (f"{error} If '{source}' has it split, give the feed that `thermo-core oil --csv` writes.",)
        raise


def _is_same(given: Compound, own: Compound) -> bool:
    """A characterised cut is known by its molar mass and gravity, since its boiling point is only an estimate."""
    pairs = [(given.molar_mass, own.molar_mass), (given.Tb, own.Tb)]
    if is_estimated_cut(own) and dict(given.sources)["Tb"][0] != "given":
        pairs[1] = (given.specific_gravity or 0.0, own.specific_gravity or 0.0)
    return all(math.isclose(*pair, rel_tol=1e-9) for pair in pairs)
