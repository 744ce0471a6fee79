"""What a column's title says: the quantity, its unit, and whose it is."""

import contextlib
import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from thermo_core.errors import InputError
from thermo_core.files.numbers import tidy
from thermo_core.units.quantities import Unit, find_unit

LIQUID, VAPOR = r"(?:sat(?:urated)? )?liq(?:uid)?", r"(?:sat(?:urated)? )?(?:vap(?:ou?r)?|gas)"
SHARE = r"(?:fra[cç][aã]o|fracci[oó]n|frac(?:t(?:ion)?|n)?s?|frn?)"
FRACTION = rf"(?:mol(?:e|ar)?|mass|weight|wt)\.?[- ]?{SHARE}\.?"
# The first that fits the start of a title wins.
TITLES = {
    "T": r"(?:(?:boiling|bubble|saturation|equilibrium|hydrate)(?:[ -]point)? )?temp(?:eratur[ea]?|érature|\.)?"
    r"|boiling point|[\u03b8\u03d1](?=\W*°)|t(?: ?(?:bp?|sat|eq))?",
    "P": r"(?:(?:total|vapou?r|bubble|saturation|equilibrium|hydrate)(?:[ -]point)? )?press(?:ure|ão|ao|ion|\.)?"
    r"|presi[oó]n|druck|p(?: ?(?:sat|vap|tot|total|eq))?",
    "liquid_volume": rf"{LIQUID} (?:molar )?(?:volume|density)|(?:v|rho|\u03c1|density|volume)[ (]*(?:{LIQUID}|l)",
    "vapor_volume": rf"{VAPOR} (?:molar )?(?:volume|density)|(?:v|rho|\u03c1|density|volume)[ (]*(?:{VAPOR}|v|g)",
    "volume": r"(?:molar |specific |mass |amount )?(?:volume|density)|v ?m?|rho|\u03c1",
    "enthalpy_of_vaporization": r"(?:enthalpy|heat) of vapou?ri[sz]ation|latent heat|(?:d|δ|delta)? ?(?:h ?vap|vap ?h)",
    "excess_enthalpy": r"excess (?:molar )?enthalpy|(?:enthalpy|heat) of mixing|(?:d|δ|delta)? ?h ?m?\^? ?(?:ex?|mix)",
    "gamma": r"(?:ln[ (]*)?(?:gamma|\u03b3|idac|(?:infinite[ -]dilution |limiting )?activity coefficient)",
    "solute": "solute",
    "solvent": "solvent",
    "gas": "gas$|guests?$",
    "aqueous": "aqueous$",
    "x1": rf"x|{LIQUID}(?:[ -]phase)?|(?=.*\b{LIQUID}\b)(?={FRACTION})",
    "y1": rf"y|{VAPOR}(?:[ -]phase)?|(?=.*\b{VAPOR}\b)(?={FRACTION})",
    "w": "w",
}
STARTS = {
    name: re.compile(rf"(?:{title})(?:(?<![^\W\d])|(?![^\W\d])|(?=exp|cal|inf))", re.I)
    for name, title in TITLES.items()
}
WHOLE_WORD = r"(?<![^\W\d])(?:{})(?![^\W\d])"
"""A pattern with no letter on either side. Digits may touch it."""
WORD = WHOLE_WORD + r"\.?"
"""The same with the full stop of an abbreviation."""
MEASURED = re.compile(WORD.format("exp(?:t|tl|erimental)?|meas(?:ured)?|obs(?:erved)?"), re.I)
CALCULATED = re.compile(WORD.format("cal(?:c|cd|culated)(?!/)|cal$|model|fit(?:ted)?|pred(?:icted)?"), re.I)
UNCERTAIN = re.compile(WORD.format("uncertainty|unc|err(?:or)?|sigma|\u03c3|sd|std(?: ?dev)?|^u(?: ?c)?(?=[ (])"), re.I)
PERCENT = re.compile(r"%|" + WORD.format("(?:mole?)?(?:per ?cent|pct)"), re.I)
BY_MASS = re.compile(WORD.format(rf"(?:wt|mass|weight){SHARE}?|m[aá]ss?ica|massique|w/w|kg/kg|g/g"), re.I)
BY_MOLES = re.compile(WORD.format(rf"mol(?:e|ar|aire)?(?:per ?cent|pct|{SHARE})?|k?mole?/k?mole?"), re.I)
BY_VOLUME = re.compile(WORD.format(rf"vol(?:ume)?{SHARE}?|v/v"), re.I)
PHASES = {"x1": re.compile(WORD.format(LIQUID), re.I), "y1": re.compile(WORD.format(VAPOR), re.I)}
FRACTIONS = ("x1", "y1", "w")
FILLER = re.compile(
    WORD.format(
        rf"{FRACTION}|k?mole?/k?mole?|mol(?:e|ar|aire)?|{SHARE}|composition|by|of|in|the|phase|{LIQUID}|{VAPOR}"
    ),
    re.I,
)
SYMBOL_LAST = [
    re.compile(
        rf"(?=[a-z%])((?:{FRACTION}|mol(?:e|ar)?|per ?cent|phase|{phase}|[-%, ])+)(?<![a-z])({symbol} ?\d?(?!\w).*)",
        re.I,
    )
    for phase, symbol in ((LIQUID, "x"), (VAPOR, "y"))
]
LONGEST_TITLE = 200


@dataclass(frozen=True)
class Column:
    """A column whose title names a quantity. `rest` is what else the title says, and `unit` is given apart from it."""

    index: int
    title: str
    quantity: str
    rest: str
    role: str = "measured"
    unit: str = ""


@dataclass(frozen=True)
class Share:
    """What a title or a unit says of a fraction."""

    subject: str
    percent: bool
    by_mass: bool
    by_moles: bool

    @property
    def number_and_name(self) -> tuple[int | None, str]:
        """Of the compound that the fraction is of, as in "1 ethanol". A title may give either, both or neither."""
        numbered = re.fullmatch(r"(\d)(?: (\D.*))?", self.subject)
        return (int(numbered[1]), numbered[2] or "") if numbered else (None, self.subject)


def read_title(index: int, title: str, quantities: Collection[str]) -> Column | None:
    """The column that a title describes, or None if it names none of these quantities."""
    if len(title) > LONGEST_TITLE:
        return None
    text = tidy(re.sub(r"[_${}]", " ", title)).lstrip("#'\" ")
    text = re.sub(r"^([xyw]|Temperature|Pressure)(?=[A-Z])", r"\1 ", text)
    text = re.sub(r"^([TPtpxyXY])\.(?=\w)", r"\1 ", text)
    for words in SYMBOL_LAST:
        text = match.expand(r"\2 \1") if (match := words.fullmatch(text)) else text
    text = re.sub(r"(?i)^gau?ge (press(?!.*(?:psig|barg|\(g\))).*)", r"\1 gauge", text)
    text = re.sub(r"(?i)^gau?ge (?=press)", "", text)
    text = re.sub(r"(?i)^100 ?[*·]? ?([xyw].*)", r"\1 %", text)
    if UNCERTAIN.search(text):
        role = "uncertainty"
    elif CALCULATED.search(text):
        role = "calculated"
    else:
        role = "measured"
    for words in (UNCERTAIN, MEASURED, CALCULATED):
        text = words.sub(" ", text)
    text = text.lstrip(" (")
    for quantity, start in STARTS.items():
        if quantity in quantities and (match := start.match(text)):
            rest = CALCULATED.sub("", MEASURED.sub("", text[match.end() :]))
            role = "calculated" if role == "measured" and CALCULATED.search(text[match.end() :]) else role
            column = in_its_phase(Column(index, title, quantity, bare(rest), role))
            return column if column.quantity in quantities else None
    return None


def read_chosen(index: int, title: str, quantity: str) -> Column:
    """A column that the user says is this quantity. Its title may still give a unit, a basis or a compound."""
    column = read_title(index, title, FRACTIONS if quantity in FRACTIONS else [quantity])
    if column is not None:
        return _as(column, quantity)
    marks = [PERCENT, BY_MASS, BY_MOLES, BY_VOLUME] if quantity in FRACTIONS else []
    said: list[str] = []
    text = tidy(title.replace("_", " ")) if marks else title
    for mark in marks:
        said, text = [*said, *mark.findall(text)], mark.sub(" ", text)
    bracket = re.search(r"[(\[/].*", text)
    role = "calculated" if quantity == "y1" and CALCULATED.search(text) else "measured"
    return Column(index, title, quantity, " ".join([bare(bracket[0] if bracket else ""), *said]).strip(), role)


def in_its_phase(column: Column) -> Column:
    """A fraction is of the phase that its title names, whatever its symbol, as in "w1 (vapour)"."""
    named = [quantity for quantity, phase in PHASES.items() if phase.search(f"{column.rest} {column.unit}")]
    if column.quantity not in FRACTIONS or len(named) != 1 or (column.quantity, named[0]) == ("w", "x1"):
        return column
    return _as(column, named[0])


def _as(column: Column, quantity: str) -> Column:
    """The column as another quantity. A column titled w stays one by mass."""
    if column.quantity == "w" and quantity != "w":
        return replace(column, quantity=quantity, rest=f"{column.rest} mass")
    return replace(column, quantity=quantity)


def bare(text: str) -> str:
    """The text without the brackets and separators around it."""
    text = re.sub(r"\( *\)|\[ *\]", " ", tidy(text))
    text = re.sub(r"^(?:[-\s/,;:^()\[\]]|in\b)+", "", text).rstrip(" -/,;:")
    while text.endswith((")", "]")) and sum(map(text.count, ")]")) > sum(map(text.count, "([")):
        text = text[:-1].rstrip(" -/,;:")
    return text


def read_share(text: str) -> Share:
    subject = FILLER.sub(" ", BY_MASS.sub(" ", PERCENT.sub(" ", text)))
    subject = bare(re.sub(r"[()\[\]]", " ", subject))
    return Share(subject, *(bool(mark.search(text)) for mark in (PERCENT, BY_MASS, BY_MOLES)))


def read_unit(spelling: str, kind: str, molar_mass: float | None = None) -> Unit:
    """A unit as the command line takes it, or as titles write it: kJ_per_mol, J mol-1, KG/M3."""
    spelling = bare(spelling)
    if kind in ("temperature", "pressure", "length"):
        return find_unit(spelling, kind)
    divided = re.sub(r"[ .·*⋅]+([A-Za-z]+)\^?-(?:1|(\d))", r"/\1\2", spelling)
    divided = re.sub(r"(?i) per | (?=\w+$)", "/", divided).replace("^", "")
    with contextlib.suppress(InputError):
        return find_unit(divided, kind, molar_mass)
    return find_unit(re.sub(r"\b(k?)j\b", r"\1J", divided.lower()), kind, molar_mass)
