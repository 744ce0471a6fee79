"""Produced water: from a laboratory's concentrations to molalities whose charges balance."""

from collections.abc import Mapping
from typing import Any

from thermo_core.compounds.composition import given_twice, named_amounts
from thermo_core.display.output import Cell, Table
from thermo_core.errors import InputError, did_you_mean
from thermo_core.files import water as reports
from thermo_core.files.content import FilePath
from thermo_core.files.reports.waters import read_water_report
from thermo_core.files.water import DENSITY, TDS, Concentration, Per, WaterReport
from thermo_core.hydrates.brine import Brine
from thermo_core.hydrates.brine_density import DENSEST, LIGHTEST, ROUNDS, WATER_DENSITY, improved_density
from thermo_core.hydrates.ions import CHARGES, ion_molar_mass
from thermo_core.hydrates.salts import find_salt
from thermo_core.support.checks import number
from thermo_core.support.notebook import html_table

GOOD_BALANCE, WORST_BALANCE = 0.05, 0.25
"""Of the charges' difference over their sum. Beyond the first there is a note, and beyond the second a refusal."""
MOST_UNKNOWN = 0.01
"""The share of the dissolved mass that may be left out because its ions are not known."""
TDS_AGREES = 0.1
"""The share by which the stated dissolved solids may differ from the sum of the ions without a note."""
MOST_SALT = 0.6
"""The greatest mass fraction of salt that is believed."""


class ProducedWater(Brine):
    """Made by `produced_water` and `read_water`: a `Brine`, with what was found of its analysis.

    As the `salts` of a stream it stands for all of the stream's water. So its salt stays in what is left when water
    evaporates, and is diluted when water condenses.
    """

    def __init__(
        self, molality: Mapping[str, float], charge_balance: float, density: float, notes: tuple[str, ...]
    ) -> None:
        super().__init__(molality)
        self._charge_balance, self._density, self._notes = charge_balance, density, notes

    @property
    def tds(self) -> float:
        """The total dissolved solids, as a mass fraction of the brine."""
        return sum(self.values())

    @property
    def density(self) -> float:
        """The density in kg/m3: as it was given, or else estimated at 20 degC."""
        return self._density

    @property
    def charge_balance(self) -> float:
        """The charge of the cations minus that of the anions, over their sum, in the analysis as it was given."""
        return self._charge_balance

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, changed or left out."""
        return self._notes

    def diluted(self, share: float) -> "ProducedWater":
        """This water mixed with fresh water. `share`, from 0 to 1, is the part of all the H2O that it brings."""
        if not 0.0 <= (share := number("share", share)) <= 1.0:
            raise InputError(f"share is {share:g}. It must be from 0 to 1.")
        molality = {ion: share * value for ion, value in self.molality.items()}
        density = WATER_DENSITY + share * (self.density - WATER_DENSITY)
        return ProducedWater(molality, self.charge_balance, density, self.notes)

    def to_frame(self) -> Any:
        """A pandas frame with a row for each `ion` and its `molality`, and the notes in `attrs["doubts"]`."""
        frame = super().to_frame()
        frame.attrs["doubts"] = list(self.notes)
        return frame

    def _title(self) -> str:
        return f"Produced water of {100 * self.tds:.4g} wt% salt, charge balance {100 * self.charge_balance:+.1f} %"

    def _repr_html_(self) -> str:
        table = ions_table(self)
        notes = [f"These are the ions after balancing. The density is {self.density:.0f} kg/m3.", *self.notes]
        return html_table(self._title(), table.header, table.rows, notes=notes)

    def __repr__(self) -> str:
        rows = [f"  {ion:7}{value:.5g} mol/kg" for ion, value in self.molality.items()]
        return "\n".join([self._title(), *rows, *(f"Note: {note}" for note in self.notes)])


def ions_table(water: ProducedWater) -> Table:
    rows: list[list[Cell]] = []
    for ion, molality in water.molality.items():
        concentration = 1e3 * molality * ion_molar_mass(ion) * (1.0 - water.tds) * water.density
        rows.append([ion, float(f"{concentration:.4g}"), float(f"{molality:.4g}")])
    return Table(["Ion", "mg/L", "mol/kg of water"], rows)


def produced_water(ions: Mapping[str, float], unit: str, *, density: float | None = None) -> ProducedWater:
    """The water of a laboratory's analysis, with its charges balanced.

    Whichever of the cations and the anions has the greater charge is scaled down, so that no salt is credited which
    was not found on both sides.

    Args:
        ions: The concentration of each ion, such as `{"Na": 31000, "Ca": 4200, "Cl": 55000}`. Total dissolved solids
            alone, as in `{"TDS": 3.5}`, are taken as sodium chloride.
        unit: One of "mg/L", "g/L", "ppm", "mg/kg", "wt%", "meq/L", "mmol/L", "mol/L" and "mol/kg".
        density: The sample's density in kg/m3, which turns litres into kilograms. By default it is estimated.

    Raises:
        InputError: If the charges are over 25 % out of balance, or unknown ions are over 1 % of the salt.
    """
    concentration = _read_unit(unit)
    report = WaterReport(density=None if density is None else number("density", density))
    for label, value in named_amounts("The ions", ions):
        key = reports.key_of(str(label)) or str(label)
        if key == DENSITY:
            raise InputError("The density is no ion. Give it as density=, in kg/m3.")
        if key in report.amounts:
            raise given_twice(key, label, "The analysis")
        report.amounts[key] = value, reports.expressed_as(concentration, str(label)) or concentration
    return _water_of(report)


def read_water(path: FilePath, *, unit: str | None = None, decimal: str | None = None) -> ProducedWater:
    """The water of a laboratory's analysis in a file, as `produced_water` makes it. Its `notes` say what was assumed.

    Args:
        path: A CSV, TSV, text or xlsx file. `"water.xlsx#Well 7"` chooses a sheet or a sample.
        unit: The unit of concentration, for a file that states none.
        decimal: The decimal mark, "." or ",", for a file in which a number such as 1,234 could mean either.
    """
    name, report = read_water_report(path, None if unit is None else _read_unit(unit), decimal)
    try:
        return _water_of(report)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _read_unit(unit: object) -> Concentration:
    if not isinstance(unit, str) or (found := reports.concentration_in(unit)) is None:
        raise InputError(f"{unit!r:.80} is not a unit of concentration. Give {reports.UNITS}.")
    return found


def _water_of(report: WaterReport) -> ProducedWater:
    notes = list(report.notes)
    if report.density is not None and not LIGHTEST <= report.density <= DENSEST:
        raise InputError(f"The density is {report.density:g} kg/m3, which no brine has. Check it and its unit.")
    masses = {key: (_kilograms(key, value, unit), unit.per) for key, (value, unit) in report.amounts.items() if value}
    total = masses.pop(TDS, None)
    known = {ion: mass for ion, mass in masses.items() if ion in CHARGES}
    if not known and total:
        notes.append("With no ions given, the dissolved solids are taken as sodium chloride.")
        sodium = ion_molar_mass("Na") / (ion_molar_mass("Na") + ion_molar_mass("Cl"))
        known = {"Na": (sodium * total[0], total[1]), "Cl": ((1.0 - sodium) * total[0], total[1])}
    if unknown := {label: mass for label, mass in masses.items() if label not in CHARGES}:
        notes.append(_leave_out(unknown, known))
    if missing := _missing_ion(known):
        notes.append(f"The analysis has no {missing}, so as much is added as balances the charges.")
    density = report.density or WATER_DENSITY
    for _ in range(ROUNDS):  # the density and the ion that balances depend a little on each other
        fractions = _mass_fractions(known, density, missing)
        density = report.density or improved_density(fractions, density)
    if (salt := sum(fractions.values())) > MOST_SALT:
        raise InputError(f"The ions make up {100 * salt:.3g} % of the mass, which no brine has. Check their unit.")
    if total and abs((stated := _fraction(*total, density, salt)) - salt) > TDS_AGREES * salt:
        notes.append(
            f"The ions add up to {100 * salt:.3g} wt%, but the TDS is {100 * stated:.3g} wt%. The ions are used."
        )
    molality = {ion: share / ion_molar_mass(ion) / (1.0 - salt) for ion, share in fractions.items()}
    balanced, balance = _balanced(molality, notes)
    return ProducedWater(balanced, balance, density, tuple(notes))


def _kilograms(key: str, value: float, unit: Concentration) -> float:
    """The mass of an ion in one of `unit.per`: a cubic metre of the brine, or a kilogram of it or of its water."""
    if unit.salt and key in CHARGES:
        return value * unit.scale / reports.EQUIVALENT_MASSES[unit.salt] * ion_molar_mass(key) / abs(CHARGES[key])
    if unit.measure == "kg":
        return value * unit.scale
    if key == TDS:
        raise InputError("Total dissolved solids are a mass. Give them in mg/L, ppm or wt%.")
    ion = key if key in CHARGES else "Na"  # an unknown ion is only weighed to see whether it matters
    return value * unit.scale * ion_molar_mass(ion) / (abs(CHARGES[ion]) if unit.measure == "eq" else 1)


def _leave_out(unknown: Mapping[str, tuple[float, Per]], known: Mapping[str, tuple[float, Per]]) -> str:
    """The note on ions that the model does not have. More than traces of them are refused."""
    shares = {label: _fraction(*mass, WATER_DENSITY, 0.0) for label, mass in unknown.items()}
    if sum(shares.values()) > MOST_UNKNOWN * sum(_fraction(*mass, WATER_DENSITY, 0.0) for mass in known.values()):
        label = max(shares, key=shares.__getitem__)
        spelt_out = (words.removesuffix("s?") for words in reports.WORDS.values())
        hint = did_you_mean(label, [*CHARGES, *filter(str.isalpha, spelt_out)])
        raise InputError(f"Unknown ion {label!r}.{hint} Correct it or leave it out. The ions are {', '.join(CHARGES)}.")
    return f"Left out as unknown, and under {100 * MOST_UNKNOWN:g} % of the salt: {', '.join(unknown)}."


def _missing_ion(known: Mapping[str, tuple[float, Per]]) -> str | None:
    """Na or Cl, if it was not measured and its side lacks charge. Older analyses give sodium only by difference."""
    moles = {ion: _fraction(*mass, WATER_DENSITY, 0.0) / ion_molar_mass(ion) for ion, mass in known.items()}
    charge, whole = sum(CHARGES[ion] * amount for ion, amount in moles.items()), sum(moles.values())
    wanted = "Na" if charge < 0.0 else "Cl"
    return wanted if wanted not in known and abs(charge) > GOOD_BALANCE * whole else None


def _fraction(mass: float, per: Per, density: float, salt: float) -> float:
    """The mass fraction in a brine that has the mass fraction `salt` in all."""
    return mass * {Per.VOLUME: 1.0 / density, Per.BRINE: 1.0, Per.WATER: 1.0 - salt}[per]


def _mass_fractions(known: Mapping[str, tuple[float, Per]], density: float, missing: str | None) -> dict[str, float]:
    def with_salt(salt: float) -> dict[str, float]:
        fractions = {ion: _fraction(*mass, density, salt) for ion, mass in known.items()}
        if missing:
            charge = sum(CHARGES[ion] * share / ion_molar_mass(ion) for ion, share in fractions.items())
            fractions[missing] = abs(charge) * ion_molar_mass(missing)
        return fractions

    fresh, dry = (sum(with_salt(salt).values()) for salt in (0.0, 1.0))  # the sum is linear in the salt
    return with_salt(fresh / (1.0 + fresh - dry))


def brine_density(salts: Mapping[str, float]) -> float:
    """In kg/m3, from the mass fractions of salts. That of a `ProducedWater` is its own."""
    if isinstance(salts, ProducedWater):
        return salts.density
    fractions: dict[str, float] = {}
    for name, share in salts.items():
        if salt := find_salt(name):
            for ion, count in salt.composition.items():
                fractions[ion] = fractions.get(ion, 0.0) + share * count * ion_molar_mass(ion) / salt.molar_mass
    density = WATER_DENSITY
    for _ in range(ROUNDS):
        density = improved_density(fractions, density)
    return density


def _balanced(molality: Mapping[str, float], notes: list[str]) -> tuple[dict[str, float], float]:
    """The molalities with the side in excess scaled down, so that no salt is credited that was not found on both."""
    positive = sum(value * CHARGES[ion] for ion, value in molality.items() if CHARGES[ion] > 0)
    negative = -sum(value * CHARGES[ion] for ion, value in molality.items() if CHARGES[ion] < 0)
    if not positive + negative:
        return {}, 0.0
    balance = (positive - negative) / (positive + negative)
    excess = "cations" if balance > 0.0 else "anions"
    finding = f"The charges are {100 * abs(balance):.1f} % out of balance, with too many {excess}"
    if abs(balance) > WORST_BALANCE:
        raise InputError(f"{finding}. An ion is missing, mistyped or in another unit.")
    if abs(balance) > GOOD_BALANCE:
        notes.append(f"{finding}, which are scaled down. A good analysis is within {100 * GOOD_BALANCE:g} %.")
    least = min(positive, negative)
    return {ion: m * least / (positive if CHARGES[ion] > 0 else negative) for ion, m in molality.items()}, balance
