"""The compounds of a ThermoML file: which of them a user means, what the databank calls them, and their molar masses.

The file's own formula is the judge. It gives the molar mass of a compound that no databank has, and shows where a
databank has another compound under the same name.
"""

import contextlib
import functools
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from thermo_core.compounds import Compound, compound
from thermo_core.compounds.formula import atoms
from thermo_core.compounds.lookup import find_or_none
from thermo_core.errors import InputError
from thermo_core.files.measurements.thermoml import Document
from thermo_core.files.names import Named, name_of

SAME_MASS = 1e-3
RACEMIC = re.compile(r"^(?:\((?:\.?\+/?-\.?|±|RS)\)|DL|dl|rac)-")
GREEK_LETTER = re.compile(r"\.(alpha|beta|gamma|delta|epsilon|omega)\.")


@dataclass(frozen=True)
class Substance:
    """A compound of the file, under the name or as the `Compound` that the data set will have."""

    key: str
    named: Named
    formula: str

    @functools.cached_property
    def record(self) -> Compound | None:
        """The user's `Compound`, or the databank's if it has the file's formula."""
        return self.named if isinstance(self.named, Compound) else _with_formula(self.named, self.formula)

    @functools.cached_property
    def molar_mass(self) -> float:
        if self.record is not None:
            return self.record.molar_mass
        return _molar_mass(self.formula) or compound(self.named).molar_mass


def as_in_file(document: Document, key: str) -> Substance:
    """The compound under the first of its names that the databank knows, or else under its first."""
    formula, names = document.formulas[key], _spellings(document, key)
    return _checked(document, key, next((name for name in names if _with_formula(name, formula)), names[0]))


def as_named(document: Document, named: Named) -> Substance | None:
    """The compound that the user means: by one of its names, or else by its CAS number, or else by its formula."""
    wanted = name_of(named).strip().casefold()
    keys = [key for key, names in document.aliases.items() if wanted in map(str.casefold, names)]
    keys = [key for key in keys if wanted == document.aliases[key][0].casefold()] or keys
    record = None
    if not keys:
        record = named if isinstance(named, Compound) else _with_formula(named, "")
        isomers = [key for key, formula in document.formulas.items() if not record or _agree(record, formula)]
        keys = [key for key in isomers if wanted in map(str.casefold, _spellings(document, key))]
    if not keys and record is not None:
        found = {key: _first_record(document, key) for key in isomers}
        keys = [key for key, each in found.items() if each and record.cas and each.cas == record.cas]
        if (
            not keys
            and len(isomers) == 1
            and not found[isomers[0]]
            and record.formula
            and document.formulas[isomers[0]]
        ):
            keys = isomers
            document.remarks.append(
                f"{document.aliases[keys[0]][0]!r} is taken as {name_of(named)}, by its formula alone, "
                f"{record.formula}. Check that it is no other isomer."
            )
    if len(keys) > 1:
        choices = " or ".join(repr(document.aliases[key][0]) for key in keys)
        raise InputError(f"In {document.name}, {name_of(named)!r} could be {choices:.500}. Use one of those names.")
    return _checked(document, keys[0], named) if keys else None


def _checked(document: Document, key: str, named: Named) -> Substance:
    substance = Substance(key, named, document.formulas[key])
    if substance.formula and substance.record is None and (other := _with_formula(name_of(named), "")):
        theirs = other.formula or f"of {1000.0 * other.molar_mass:.2f} g/mol"
        document.remarks.append(
            f"{name_of(named)!r} is {substance.formula} in the file, but {theirs} in the databank. The file's "
            "formula is used in reading. For a model, give the right compound."
        )
    return substance


def _spellings(document: Document, key: str) -> list[str]:
    """The file's names, and then their usual forms."""
    names = document.aliases[key]
    return list(dict.fromkeys([*names, *(form for name in names for form in _usual_forms(name))]))


def _usual_forms(name: str) -> Iterator[str]:
    """Chemical Abstracts writes `.alpha.-picoline`, `benzene, 1-bromo-` and `acetic acid, butyl ester`."""
    yield (name := RACEMIC.sub("", GREEK_LETTER.sub(r"\1", name)))
    parent, _, rest = name.partition(", ")
    if rest.endswith("-"):
        yield rest[:-1] + ("-" if parent[:1].isdigit() else "") + parent
    elif parent.endswith("ic acid") and rest.endswith(" ester"):
        yield f"{rest.removesuffix(' ester')} {parent.removesuffix('ic acid')}ate"
    elif rest:
        yield f"{parent} {rest}"


def _first_record(document: Document, key: str) -> Compound | None:
    records = (_with_formula(name, document.formulas[key]) for name in _spellings(document, key))
    return next(filter(None, records), None)


def _with_formula(name: str, formula: str) -> Compound | None:
    """The databank's compound of this name, unless its formula is another."""
    found = find_or_none(name)
    return found if found is not None and _agree(found, formula) else None


def _agree(record: Compound, formula: str) -> bool:
    if formula and record.formula:
        return atoms(record.formula) == atoms(formula)
    return math.isclose(_molar_mass(formula) or record.molar_mass, record.molar_mass, rel_tol=SAME_MASS)


def _molar_mass(formula: str) -> float | None:
    if formula:
        from chemicals.elements import molecular_weight

        with contextlib.suppress(ValueError):  # a symbol that is no element's
            return float(molecular_weight(atoms(formula))) / 1000.0
    return None
