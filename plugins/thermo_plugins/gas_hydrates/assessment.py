"""How far to trust a point of the default set: its expected error, and the doubts where it lies outside the data.

The error of the lattice goes by the kind of system. Those of the solutes and of a diluent are in proportion to their
effect. `python -m validation hydrate_refit` sets them all from laboratories that were left out of the fit.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from thermo_core import Compound, HydratePoint
from thermo_core.plugin import Salt
from thermo_plugins.gas_hydrates.review import COLDEST, LEAN, OUTSIDE, STRONG_FORMERS, may_form_structure_H
from thermo_plugins.gas_hydrates.solutes import NO_EFFECTS, SLIGHT_DEPRESSION, Effects, Solutes
from thermo_plugins.gas_hydrates.tables import HELIUM, HYDROGEN, Table, read

METHANE, ETHANE, NITROGEN, CARBON_DIOXIDE, HYDROGEN_SULFIDE = "74-82-8", "74-84-0", "7727-37-9", "124-38-9", "7783-06-4"
PURE = 0.999
"""From this share of the guests on, one guest counts as pure."""
SOUR, RICH_IN_CO2, FLUE_GAS, IN_FLUE_GAS = 0.002, 0.2, 0.8, 0.02
"""Shares of the guests: of H2S; of CO2; of CO2 and nitrogen together; and of each of those two."""
HIGH_P = 1e8
HIGHEST_P = {METHANE: 5e8, ETHANE: 5e8, NITROGEN: 5e8, CARBON_DIOXIDE: 5e8}
HIGHEST_MIXED_P = 5e7
"""For mixtures and the other guests. They were measured to about 30 MPa, and held near Munck's model up to here."""
COLDEST_PURE_ICE = {METHANE: 148.0, ETHANE: 200.0, CARBON_DIOXIDE: 150.0}
ALLOWANCE = 0.15
"""By how much a guest's occupancy may exceed the greatest at any measured point."""
UNMEASURED = 2.0
"""The factor on an expected error outside the data. It is a judgement, since no measurement can set it."""
SLIGHT_DILUENT = 0.02
KELVIN_PER_E_FOLD = 3.0
"""The rise of sH's temperature with ln of its large guest's fugacity: 1/34 over 0.01 of driving force per kelvin."""
OVER_ICE = 3.0
"""Over ice, the same driving force is this many times as many kelvin."""
BOILING_TEMPERATURES = (265.0, 295.0)


class Grounds(NamedTuple):
    """What the expected error of a point rests on."""

    kind: str
    salt: float
    """About how many kelvin the salts lower the hydrate temperature."""
    inhibitor: float
    diluent: float
    """The square of the mole fraction of hydrogen and helium."""

    def error(self, figures: Mapping[str, float], lattice: float = 1.0, solutes: float = 1.0) -> float:
        """In K. `lattice` and `solutes` are factors on those parts of it."""
        of_solutes = figures["salt"] * self.salt + figures["inhibitor"] * self.inhibitor
        return math.hypot(lattice * figures[self.kind], solutes * of_solutes, figures["diluent"] * self.diluent)


class _LargeGuest(NamedTuple):
    """A compound that may enter sH, whose vapour pressure is exp(a + b / T)."""

    place: int
    name: str
    is_fitted: bool
    a: float
    b: float


def _large_guest(place: int, each: Compound, is_fitted: bool) -> _LargeGuest:
    cold, warm = BOILING_TEMPERATURES
    low, high = (math.log(each.vapor_pressure(T)) for T in (cold, warm))
    b = (high - low) / (1.0 / warm - 1.0 / cold)
    return _LargeGuest(place, each.name, is_fitted, low - b / cold, b)


class Assessment:
    """Called for each point, so whatever the compounds alone decide is worked out here once."""

    def __init__(self, table: Table, gas: Sequence[Compound], solutes: Sequence[Compound | Salt]) -> None:
        self._figures, self._gain = table["expected_error"], table["structure_H_gain"]
        self._guests = {each.cas: each.name for each in gas if each.cas and each.cas in read("published")["guests"]}
        self._strong = [name for cas, name in self._guests.items() if cas in STRONG_FORMERS]
        self._diluents = [each.name for each in gas if each.cas in (HYDROGEN, HELIUM)]
        large = [(i, each) for i, each in enumerate(gas) if may_form_structure_H(each)]
        self._large = [_large_guest(i, each, each.cas in table["guests"]) for i, each in large]
        self._limits = {
            structure: [
                (name, small + ALLOWANCE, large + ALLOWANCE)
                for cas, name in self._guests.items()
                for small, large in [reach.get(cas, (0.0, 0.0))]
            ]
            for structure, reach in table["reach"].items()
        }
        self._solutes = Solutes(solutes) if solutes else None

    def __call__(self, point: HydratePoint, fugacity: Sequence[float]) -> tuple[float, list[str]]:
        effects, remarks = self._solutes(point) if self._solutes else (NO_EFFECTS, [])
        pure, grounds = self._classify(point, effects)
        notes = self._outside(point, pure)
        lattice, solutes = UNMEASURED if notes else 1.0, 1.0 + (UNMEASURED - 1.0) * effects.unmeasured
        notes += remarks
        if grounds.diluent > SLIGHT_DILUENT**2:
            notes.append(
                f"The model lets {' and '.join(self._diluents)} only dilute the gas. That was checked for hydrogen in "
                "CO2 alone, where it is 0.4 K too warm at 42 mol % and 2 K at 61 mol %."
            )
        error = grounds.error(self._figures, lattice, solutes)
        if self._large and (gain := self._unmodelled_gain(point, fugacity)) > SLIGHT_DEPRESSION:
            names = ", ".join(each.name for each in self._large if not each.is_fitted)
            notes.append(
                f"Structure H is modelled for methylcyclohexane only. This lean gas may form it with {names}, at a "
                "temperature that is higher than the one given by up to the expected error."
            )
            error = math.hypot(error, gain)
        return error, notes

    def grounds(self, point: HydratePoint) -> Grounds:
        return self._classify(point, self._solutes(point)[0] if self._solutes else NO_EFFECTS)[1]

    def _classify(self, point: HydratePoint, effects: Effects) -> tuple[str | None, Grounds]:
        """The CAS number of the guest if it is pure, and the grounds of the expected error."""
        gas, pure, kind = point.gas, None, "hydrocarbons"
        total = sum([gas[name] for name in self._guests.values()]) or 1.0
        acid = nitrogen = 0.0
        for cas, name in self._guests.items():
            share = gas[name] / total
            if share > PURE:
                pure = cas
            if cas == HYDROGEN_SULFIDE and share > SOUR:
                kind = "sour gas"
            elif cas == CARBON_DIOXIDE:
                acid = share
            elif cas == NITROGEN:
                nitrogen = share
        if point.water == "ice":
            kind = "ice"
        elif point.P > HIGH_P:
            kind = "over 100 MPa"
        elif point.structure == "sH":
            kind = "structure H"
        elif kind != "sour gas":
            if pure:
                kind = "pure guest"
            elif acid + nitrogen > FLUE_GAS and min(acid, nitrogen) > IN_FLUE_GAS:
                kind = "CO2 with nitrogen"
            elif acid > RICH_IN_CO2:
                kind = "CO2 with hydrocarbons"
        diluent = sum([gas[name] for name in self._diluents], 0.0)
        return pure, Grounds(kind, effects.salt, effects.inhibitor, diluent * diluent)

    def _outside(self, point: HydratePoint, pure: str | None) -> list[str]:
        """Where the lattice has not been compared with measurements."""
        notes = []
        if point.P > HIGHEST_MIXED_P and (highest := HIGHEST_P.get(pure or "", HIGHEST_MIXED_P)) < point.P:
            notes.append(f"{OUTSIDE} for this gas it ends at {highest / 1e6:g} MPa.")
        coldest = COLDEST[point.water]
        if point.water == "ice" and pure in COLDEST_PURE_ICE:
            coldest = COLDEST_PURE_ICE[pure]
        if coldest > point.T:
            notes.append(f"{OUTSIDE} from {COLDEST['liquid']:g} K over a liquid, and {COLDEST['ice']:g} K over ice.")
        for name, most_small, most_large in self._limits[point.structure]:
            small, large = point.occupancy[name]
            if small > most_small or large > most_large:
                notes.append(f"{OUTSIDE} no measured hydrate of structure {point.structure[1:]} holds so much {name}.")
        return notes

    def _unmodelled_gain(self, point: HydratePoint, fugacity: Sequence[float]) -> float:
        """How much warmer sH would be if all that may enter it were as strong a former as methylcyclohexane."""
        gas = point.gas
        if sum([gas[name] for name in self._strong]) >= LEAN * sum([gas[name] for name in self._guests.values()]):
            return 0.0
        fitted = others = 1e-300
        for place, _, is_fitted, a, b in self._large:
            activity = fugacity[place] * math.exp(-a - b / point.T)
            if is_fitted:
                fitted += activity
            else:
                others += activity
        gain = self._gain + KELVIN_PER_E_FOLD * math.log(min(fitted + others, 1.0))
        gain = min(gain, KELVIN_PER_E_FOLD * math.log1p(others / fitted) if others > 1e-300 else 0.0)
        return float(gain * OVER_ICE if point.water == "ice" else gain)
