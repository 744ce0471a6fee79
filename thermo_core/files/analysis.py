"""What the entries of a feed mean, filed or typed: amounts, oil fractions, and water by content or by saturation."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from thermo_core.compounds import Compound
from thermo_core.compounds.blends import blend, blend_by_mass, standard_name
from thermo_core.compounds.composition import refuse_too_many
from thermo_core.errors import InputError
from thermo_core.files.e300.fluid import FiledFluid
from thermo_core.files.names import Named, name_of, position
from thermo_core.units.quantities import NUMBER, read_number, read_quantity

FRACTION_FORM = "C7+=0.6,MW=110,SG=0.75"
SATURATED_FORM = "water=saturated,T=100F,P=1000psig"
FRACTION_FIELDS = ("mw", "sg", "tb")
SHORTEST_ANALYSIS = 5


class Identified(Protocol):
    """A compound or a salt."""

    @property
    def name(self) -> str: ...

    @property
    def cas(self) -> str | None: ...


class Entry(NamedTuple):
    """One compound of a feed, still as text. The keys of `details` are in lower case."""

    name: str
    amount: str
    details: Mapping[str, str]


@dataclass
class Analysis:
    """A feed as it was given, before its names are looked up.

    Water that is given by its `content`, or as `saturated_at` T and P, has the amount 0 here.
    """

    amounts: dict[Named, float] = field(default_factory=dict)
    water: str | None = None
    content: float | None = None
    saturated_at: tuple[float, float] | None = None
    notes: list[str] = field(default_factory=list)
    """What the reader assumed."""
    defaults: dict[str, str] = field(default_factory=dict)
    """By name, the note of each plus fraction that was given default values. A typed fraction may replace it."""
    cuts: set[Compound] = field(default_factory=set)
    """The cuts that a file names by carbon number. A package file's own compound of that name may stand for one."""
    whole: float | None = None
    """What the amounts should add up to, where their unit says so."""
    in_percent: bool = False
    """Whether the amounts had a % sign, which has divided them by 100."""
    is_total_checked: bool = False
    """Whether a note already says that the amounts miss their total."""
    is_assay: bool = False
    """Whether its cuts come from a boiling curve."""
    equation: FiledFluid | None = None
    """The E300 file that its compounds come from, which has their kij and volume shifts too."""

    def add(self, key: Named, amount: float) -> None:
        if name_of(key) in map(name_of, self.amounts):
            raise InputError(f"The feed has {name_of(key)} twice. Give it once, with its whole amount.")
        self.amounts[key] = amount

    def moles(self, molar_mass: Callable[[Named], float] | None) -> dict[Named, float]:
        """The amounts in moles, with any water that is given by its content. Masses need a `molar_mass`."""
        moles = dict(self.amounts)
        if molar_mass:
            largest = max(moles.values())
            moles = {key: mass / largest / molar_mass(key) for key, mass in moles.items()}
        return self.with_water(moles, self.content or 0.0)

    def with_water(self, dry: dict[Named, float], mole_fraction: float) -> dict[Named, float]:
        """The `dry` moles, and as much of this feed's `water` as makes up that fraction of the whole."""
        if self.water is None:
            return dry
        return dry | {self.water: sum(dry.values()) * mole_fraction / (1.0 - mole_fraction)}


def identity(compound: Identified) -> str:
    """The same text however a compound was spelt: its CAS number, or the name of a salt or an oil fraction."""
    return compound.cas or compound.name.casefold()


def read_analysis(pieces: Sequence[Entry | Analysis]) -> Analysis:
    """One feed from typed entries and the analyses of files, checked one by one and together."""
    refuse_too_many("The feed", sum(len(piece.amounts) if isinstance(piece, Analysis) else 1 for piece in pieces))
    feed, in_percent = Analysis(), set()
    for piece in pieces:
        if isinstance(piece, Analysis):
            _add_file(feed, piece)
            in_percent.add(piece.in_percent)
        elif _is_water_content(piece):
            _add_water(feed, piece)
        else:
            amount = read_number(piece.amount, f"The amount of {piece.name}")
            if amount < 0:
                raise InputError(f"The amount of {piece.name} is {piece.amount}. It must be zero or more.")
            if piece.details and feed.defaults.pop(piece.name, ""):
                feed.amounts = {key: value for key, value in feed.amounts.items() if name_of(key) != piece.name}
            feed.add(_oil_fraction(piece) if piece.details else piece.name, amount)
            if amount > 0:
                in_percent.add(piece.amount.endswith("%"))
    if not in_percent:
        raise InputError("Every amount is zero. At least one must be above zero.")
    if len(in_percent) > 1:
        raise InputError("Some amounts have a % sign and some do not. Write them all alike.")
    if not feed.is_total_checked:
        _remark_on_total(feed, 100.0 if True in in_percent else 1.0)
    feed.notes += feed.defaults.values()
    return feed


def expand_blends(feed: Analysis, *, mass: bool, is_kept: Callable[[str], bool] = lambda name: False) -> None:
    """Replace each blend by its compounds, which join those that the feed has besides. The amounts may be by `mass`."""
    blends = [key for key in feed.amounts if isinstance(key, str) and standard_name(key) and not is_kept(key)]
    for name in blends:
        whole = feed.amounts.pop(name)
        for part, share in (blend_by_mass(name) if mass else blend(name)).items():
            keys = list(feed.amounts)
            key = part if (index := position(keys, part)) is None else keys[index]
            feed.amounts[key] = feed.amounts.get(key, 0.0) + share * whole


def _add_file(feed: Analysis, filed: Analysis) -> None:
    for key, amount in filed.amounts.items():
        feed.add(key, amount)
    feed.notes += filed.notes
    feed.is_assay |= filed.is_assay
    if feed.equation and filed.equation:
        raise InputError("A feed can have only one E300 file, since each has an equation of its own.")
    feed.equation = feed.equation or filed.equation
    feed.defaults |= filed.defaults
    feed.cuts |= filed.cuts
    feed.whole = feed.whole or filed.whole
    feed.is_total_checked |= filed.is_total_checked


def _is_water_content(entry: Entry) -> bool:
    is_number = re.fullmatch(rf"{NUMBER}\s*%?", entry.amount)
    if entry.name.casefold() in ("water", "h2o"):
        return not is_number and bool(re.search(r"[A-Za-z]", entry.amount))
    if re.fullmatch(rf"{NUMBER}\s*ppm\w*", entry.amount, re.IGNORECASE):
        raise InputError(f"Only water takes a unit. Give {entry.name} on the others' scale: 100 ppm is 0.01 in 100.")
    return False


def _add_water(feed: Analysis, entry: Entry) -> None:
    if feed.water is not None:
        raise InputError("The feed has water twice. Give it once, with its whole amount.")
    feed.add(entry.name, 0.0)
    feed.water = entry.name
    if entry.amount.casefold().startswith("sat"):
        if entry.details.keys() != {"t", "p"}:
            raise InputError(f"Say where the gas was saturated, such as at its separator: {SATURATED_FORM}")
        T, P = read_quantity(entry.details["t"], "temperature"), read_quantity(entry.details["p"], "pressure")
        feed.saturated_at = T.value, P.value
        return
    feed.content = read_quantity(entry.amount, "water content").value
    if entry.details or not 0.0 <= feed.content < 1.0:
        raise InputError(f"Cannot use that water content. Write it as water=7lb/MMscf, or {SATURATED_FORM}")


def _oil_fraction(entry: Entry) -> Compound:
    name, _, details = entry
    if details.keys() - FRACTION_FIELDS:
        raise InputError(
            f"Put a space after {name}={entry.amount}, and before each compound. "
            f"Only an oil fraction has commas, as in {FRACTION_FORM}, with MW, SG or Tb."
        )
    values = {key: read_number(details[key], f"The {key.upper()} of {name}") for key in details.keys() - {"tb"}}
    if "tb" in details:
        values["tb"] = read_quantity(details["tb"], "temperature").value
    return make_fraction(name, values)


def make_fraction(name: str, values: Mapping[str, float]) -> Compound:
    """An oil fraction from its sg, with its mw in g/mol or its tb in K."""
    if "sg" not in values or len(values) < 2:
        raise InputError(f"The oil fraction {name} needs SG, with MW or Tb, as in {FRACTION_FORM}.")
    grams = values.get("mw")
    if grams is not None and not 16.0 <= grams <= 3000.0:
        raise InputError(f"The MW of {name} is {grams:g}. It must be in g/mol or lb/lbmol, from 16 to 3000.")
    molar_mass = None if grams is None else grams / 1e3
    return Compound(name, molar_mass=molar_mass, specific_gravity=values["sg"], Tb=values.get("tb"))


def _remark_on_total(feed: Analysis, scale: float) -> None:
    """Percentages that miss 100, or a long list that nearly adds up to 1 or 100, lack a compound or have a slip."""
    total = scale * sum(feed.amounts.values())
    is_long = len(feed.amounts) >= SHORTEST_ANALYSIS
    near = (whole for whole in (1.0, 100.0) if is_long and abs(total / whole - 1.0) < 0.2)
    whole = feed.whole or next(near, None)
    if whole and abs(total / whole - 1.0) > 0.0101:
        feed.notes.insert(0, f"The amounts add up to {total:.6g}, and are scaled to {whole:g}.")
