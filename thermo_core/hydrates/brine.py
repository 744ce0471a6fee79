"""A brine given by its ions, the activity of its water, and the saturation of its salts."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from thermo_core.compounds.composition import given_twice, named_amounts
from thermo_core.errors import InputError, did_you_mean
from thermo_core.hydrates.ions import ANIONS, CATIONS, CHARGES, ion_molar_mass, salt_of
from thermo_core.hydrates.model import AssessedSystem, HydrateModel
from thermo_core.hydrates.system import Composition, solution
from thermo_core.packages.inputs import read_value
from thermo_core.support.notebook import data_frame, html_table
from thermo_core.units.constants import ATMOSPHERE

BALANCE = 1e-3
"""The share by which the charges of cations and anions may differ, as rounding makes them."""
MOST_MOLALITY = 50.0


def _ion(label: object) -> str:
    """The ion that is written as "Ca", "Ca++", "Ca2+" or "Ca+2", in any case."""
    text = re.sub(r"[\s^]", "", str(label)).casefold()
    for ion, charge in CHARGES.items():
        sign, size = "+" if charge > 0 else "-", abs(charge)
        if text in (ion.casefold() + ending for ending in ("", sign * size, f"{size}{sign}", f"{sign}{size}")):
            return ion
    raise InputError(f"Unknown ion {label!r}.{did_you_mean(str(label), CHARGES)} The ions are {', '.join(CHARGES)}.")


def _paired(molality: Mapping[str, float]) -> dict[str, float]:
    """Kilograms of salts, for each kilogram of water, that dissolve to these ions. The minor cations take chloride."""
    left = {ion: value * abs(CHARGES[ion]) for ion, value in molality.items()}
    least, masses = 1e-14 * sum(left.values()), {}
    for cation in sorted(CATIONS, key=lambda ion: ion == "Na"):
        for anion in ANIONS:
            if (charge := min(left.get(cation, 0.0), left.get(anion, 0.0))) > least:
                left[cation], left[anion] = left[cation] - charge, left[anion] - charge
                mass = sum(charge / abs(CHARGES[ion]) * ion_molar_mass(ion) for ion in (cation, anion))
                masses[salt_of(cation, anion)[0]] = mass
    return masses


class Brine(Mapping[str, float]):
    """Water with dissolved ions, such as `Brine({"Na": 1.0, "Ca": 0.1, "Cl": 1.2})`.

    A brine is also a mapping: it gives the mass fractions of salts that dissolve to its ions. It therefore serves as
    `aqueous` and as `salts` in every hydrate calculation.

    Args:
        molality: The amount of each ion, in mol/kg of water. An ion is written as "Ca", "Ca++" or "Ca2+".

    Raises:
        InputError: If an ion is unknown, or the charges do not balance.
    """

    def __init__(self, molality: Mapping[str, float]) -> None:
        ions: dict[str, float] = {}
        for label, value in named_amounts("The molalities of the ions", molality):
            if (ion := _ion(label)) in ions:
                raise given_twice(ion, label)
            if value > MOST_MOLALITY:
                raise InputError(f"The molality of {ion} is {value:g}, which no brine has. Give mol per kg of water.")
            ions[ion] = value
        positive, negative = (sum(ions.get(ion, 0.0) * z for ion, z in kind.items()) for kind in (CATIONS, ANIONS))
        if abs(positive - negative) > BALANCE * (positive + negative):
            raise InputError(
                f"The ions do not balance: the cations have {positive:.5g} and the anions {negative:.5g} mol of "
                "charge per kg of water. Make them equal, as by changing Na or Cl."
            )
        self._molality = {ion: value for ion, value in ions.items() if value}
        masses = _paired(self._molality)
        self._fractions = {salt: mass / (1.0 + sum(masses.values())) for salt, mass in masses.items()}

    @property
    def molality(self) -> dict[str, float]:
        """The amount of each ion, in mol/kg of water."""
        return dict(self._molality)

    def water_activity(self, T: float) -> float:
        """The activity of water at T in K and one atmosphere, with no dissolved gas, by Pitzer's model."""
        return water_activity(self, T)

    def saturation(self, T: float) -> dict[str, float]:
        """The saturation ratio of each mineral that the ions can form at T in K, the highest first.

        The ratio is the ion activity product over the solubility product. Above 1, the mineral can precipitate.
        """
        return saturation(self, T)

    def to_frame(self) -> Any:
        """A pandas frame with a row for each `ion`, and its `molality` in mol/kg of water."""
        return data_frame({"ion": list(self._molality), "molality": list(self._molality.values())}, index="ion")

    def _repr_html_(self) -> str:
        return html_table("Brine", ["Ion", "mol/kg of water"], self._molality.items())

    def __getitem__(self, salt: str) -> float:
        return self._fractions[salt]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fractions)

    def __len__(self) -> int:
        return len(self._fractions)

    def __repr__(self) -> str:
        return f"Brine({self._molality})"


def water_activity(aqueous: Composition, T: float, model: str | HydrateModel | None = None) -> float:
    """Of a gas-free solution of salts and inhibitors, given as mass fractions, at T in K and one atmosphere."""
    system, y, x, _ = solution(aqueous, model)
    return math.exp(system.potentials(read_value("T", T), ATMOSPHERE, y, x).ln_water_activity)


def saturation(aqueous: Composition, T: float, model: str | HydrateModel | None = None) -> dict[str, float]:
    """The saturation ratio of each mineral that the solution's ions can form, the highest first.

    The salts are taken to dissolve in the water alone. A model that knows no minerals gives none.
    """
    (system, _, _, w), T = solution(aqueous, model), read_value("T", T)
    if not isinstance(system.parts, AssessedSystem):
        return {}
    molality = [share / each.molar_mass / (1.0 - sum(w)) for share, each in zip(w, system.solutes, strict=True)]
    return dict(sorted(system.parts.saturation(T, molality).items(), key=lambda item: -item[1]))
