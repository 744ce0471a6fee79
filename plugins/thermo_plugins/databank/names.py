"""From what a user types to one compound, or to an error that lists the candidates.

The synonym lists come from PubChem's depositors and are loose, so the more reliable kinds of name are tried first.
"""

import difflib
import math
import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import resources
from typing import Any

from chemicals.elements import atoms_to_Hill, molecular_weight, periodic_table, simple_formula_parser

from thermo_core import InputError
from thermo_plugins.databank import chemsep, constants, nomenclature, products, supplement, tables
from thermo_plugins.databank.identities import FILES, Identity

IGNORED = " -_"
MOST_LISTED = 8
LONGEST_FORMULA = 24


def _key(name: str) -> str:
    return name.lower().translate(dict.fromkeys(map(ord, IGNORED + "\u2010\u2011\u2013"))).replace("sulph", "sulf")


@cache
def _own_words() -> dict[str, Any]:
    words = tomllib.loads(resources.files(__package__).joinpath("names.toml").read_text("utf-8"))
    keyed = {table: {_key(word): to for word, to in words[table].items()} for table in ("aliases", "ambiguous")}
    return {**keyed, "mixtures": set(map(_key, words["mixtures"])), "spellings": list(words["aliases"])}


@cache
def _trusted_names() -> dict[str, str]:
    """By key, the CAS numbers of the elements, the reference fluids with their refrigerant numbers, and ChemSep's."""
    names = {element.name: element.CAS_standard for element in periodic_table}
    for line in tables.path(f"chemicals/{constants.REVIEWED[constants.REFERENCE]}").read_text("utf-8").splitlines()[1:]:
        cas, code, name = line.split("\t")[:3]
        names |= dict.fromkeys((name, code) if re.match(r"R[CE]?\d", code) else (name,), cas)
    names |= {name: cas for cas, (name, _, _) in chemsep.listing().items()}
    return {_key(name): cas for name, cas in names.items()}


@cache
def _folded(file: str) -> bytes:
    """A file as `_key` would spell it, with a tab at the end of each line."""
    table = bytes(range(256)).lower()
    return tables.path(file).read_bytes().translate(table, f"{IGNORED}\r".encode()).replace(b"\n", b"\t\n")


def _positions(data: Any, word: bytes) -> Iterator[int]:
    position = data.find(word, 0)
    while position >= 0:
        yield position
        position = data.find(word, position + 1)


def _identity(cells: list[str]) -> Identity:
    name = re.sub(r" \([A-Z]\w*\)$", "", cells[8] or cells[7])
    if cells[1] in chemsep.listing():
        name = chemsep.listing()[cells[1]][0]
    main_names, synonyms = tuple(cells[7:9]), tuple(cells[9:])
    return Identity(cells[1], name, cells[2], float(cells[3]) / 1e3, cells[6], main_names, synonyms, cells[4])


def _with_cell(column: int, value: str) -> Iterator[Identity]:
    for file in FILES:
        for position in _positions(tables.content(file), f"\t{value}\t".encode()):
            if (cells := tables.cells_at(file, position))[column] == value:
                yield _identity(cells)


def _hyphenated(digits: str) -> str:
    return f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1]}"


def _by_cas(cas: str) -> Identity | None:
    """A compound that the identifier files lack may still be an element, or be in a table of constants."""
    if found := next(_with_cell(1, cas), None):
        return found
    if record := supplement.records().get(cas):
        return Identity(cas, record["name"], record["formula"], record["molar_mass"])
    if cas in periodic_table:
        element = periodic_table[cas]
        return Identity(cas, element.name.lower(), element.symbol, element.MW / 1e3)
    if not constants.is_tabulated(cas):
        return None
    names = [chemsep.listing()[cas][0]] if cas in chemsep.listing() else []
    names += [name for name, number in constants.table_names().items() if number == cas]
    mass = next((row["MW"] for _, row in constants.critical_rows(cas) if "MW" in row), 0.0)
    spelt = next(filter(None, (_spelt(cas, name) for name in names)), None)
    if spelt and (not mass or math.isclose(mass, 1e3 * spelt.molar_mass, rel_tol=2e-3)):
        return spelt
    return Identity(cas, names[0] if names else cas, "", mass / 1e3)


def _spelt(cas: str, name: str) -> Identity | None:
    atoms = nomenclature.formula_of(name)
    return Identity(cas, name, atoms_to_Hill(atoms), molecular_weight(atoms) / 1e3, is_spelt=True) if atoms else None


def _by_table_name(name: str, cas: str) -> Identity | None:
    """A few rows of constants carry the CAS number of another molecule, whose formula must not be taken."""
    found, spelt = _by_cas(cas), _spelt(cas, name)
    return spelt if found and spelt and found.formula not in ("", spelt.formula) else found


def _holding(key: str) -> list[Identity]:
    """Every compound that has this among its names."""
    found: dict[str, Identity] = {}
    for file in FILES:
        data = _folded(file)
        for position in _positions(data, f"\t{key}\t".encode()):
            before = data[data.rfind(b"\n", 0, position) + 1 : position].split(b"\t")
            cas = _hyphenated(before[1].decode()) if len(before) >= 7 else None
            if cas and cas not in found and (identity := _by_cas(cas)):
                found[cas] = identity
    return list(found.values())


def _standing(identity: Identity) -> int:
    """0 for one of ChemSep's common compounds, 1 for another with published critical constants, else 2."""
    if identity.cas in chemsep.listing():
        return 0
    return 1 if identity.is_tabulated else 2


def _ambiguous(text: str, candidates: Iterable[Identity]) -> InputError:
    ranked = sorted(candidates, key=lambda each: (_standing(each), len(each.cas), each.cas))
    listed = ", ".join(f"{each.name} ({each.cas})" for each in ranked[:MOST_LISTED])
    more = f" and {len(ranked) - MOST_LISTED} more" if len(ranked) > MOST_LISTED else ""
    return InputError(f"{text!r} is ambiguous: it could be {listed}{more}. Give the name or the CAS number.")


def _only(text: str, candidates: list[Identity]) -> Identity:
    """The candidate, if all are the same molecule under several CAS numbers."""
    ranked = sorted(candidates, key=_standing)
    molecules = {each.inchi_key or each.cas: each for each in reversed(ranked)}
    if len(molecules) > 1:
        raise _ambiguous(text, molecules.values())
    return ranked[0]


def _readings(text: str) -> Iterator[list[tuple[str, int]]]:
    """Every way to read `text`, whatever its letter case, as element symbols with counts."""
    if not text:
        yield []
    for length in (1, 2):
        symbol = text[:length].capitalize()
        match = re.fullmatch(r"([1-9]\d*)?(\D.*)?", text[length:])
        if len(symbol) == length and symbol.isalpha() and match and (symbol in periodic_table or symbol in "DT"):
            for rest in _readings(match[2] or ""):
                yield [(symbol, int(match[1] or 1)), *rest]


def _by_formula(text: str) -> Identity | None:
    """A molecular formula: each element once, and either in the usual order or without carbon and hydrogen together.

    Letters without a count are also abbreviations, so they must be written as the databank writes that formula.
    """
    if len(text) > LONGEST_FORMULA or not (text.isascii() and text.isalnum()):
        return None
    candidates: dict[str, list[Identity]] = {}
    for reading in _readings(text):
        counts = dict(reading)
        written = "".join(symbol + (str(count) if count > 1 else "") for symbol, count in reading)
        if len(counts) < len(reading):
            continue
        hill = atoms_to_Hill(counts)
        exact = text in (written, hill)
        holders = list({each.cas: each for each in reversed(list(_with_cell(2, hill)))}.values())
        if len(reading) == 1 and reading[0][1] == 1 and hill in periodic_table and not holders:
            holders = list(filter(None, [_by_cas(periodic_table[hill].CAS)]))
        if holders and (exact or not text.isalpha() or min(map(_standing, holders)) < 2):
            candidates[written] = holders
    common = [written for written, holders in candidates.items() if min(map(_standing, holders)) == 0]
    if len(common) == 1 and (text not in candidates or text in common):
        candidates = {common[0]: candidates[common[0]]}
    elif text in candidates and not common:
        candidates = {text: candidates[text]}
    holders = [each for group in candidates.values() for each in group]
    if not holders:
        return None
    if len(candidates) == 1:
        holders = [each for each in holders if _standing(each) < 2] or holders
    return _only(text, holders)


def _by_structure(text: str) -> Identity | None:
    """A structural formula such as CH3OCH3, as ChemSep writes it."""
    found = [cas for cas, (_, structure, _) in chemsep.listing().items() if structure.lower() == text.lower()]
    repeats = max(Counter(re.findall("[CHO]", text.upper())).values(), default=0) > 1
    return _only(text, list(filter(None, map(_by_cas, found)))) if found and repeats else None


def _refrigerant_atoms(key: str) -> dict[str, int] | None:
    """The carbon, hydrogen and fluorine that the number of a refrigerant such as R134a states."""
    if not (match := re.fullmatch(r"r(\d{2,4})[a-z]*(\([ez]\))?", key)):
        return None
    carbon, hydrogen, fluorine = map(int, match[1].zfill(3)[-3:])
    return {"C": carbon + 1, "H": hydrogen - 1, "F": fluorine}


def _without_positions(name: str) -> str:
    return _key(re.sub(r"(?<![a-z0-9])([\d,']+|[omp]|cis|trans|\([\dezrs,]+\))-", "", name.lower()))


def _checked_synonym(text: str, found: Identity) -> Identity:
    """Refuse a synonym that is a code which could stand for anything, or a name that leaves the isomer open."""
    key = _key(text)
    is_code = len(key) <= 4 or re.fullmatch(r"[a-z]{0,3}\d+[a-z]?", key)
    is_refrigerant = _is_its_refrigerant_number(key, found)
    if is_code and not is_refrigerant and (_standing(found) > 0 or len(key) < 3):
        raise InputError(
            f"{text!r} is a code that may mean other things. For {found.name}, give that name or {found.cas}."
        )
    isomers = [
        each
        for each in _with_cell(2, found.formula)
        if _standing(each) < 2 and key in map(_without_positions, (each.name, *each.main_names))
    ]
    is_primary_alcohol = key.endswith("anol") and f"1{key}" in map(_key, (found.name, *found.main_names))
    if isomers and not is_primary_alcohol:
        _only(text, [found, *isomers])
    spelt = _spelt(found.cas, text)
    if spelt and spelt.formula != found.formula:
        raise InputError(
            f"{text!r} spells {spelt.formula}, but the databank has it only as a synonym of {found.name}, "
            f"{found.formula}. If that is meant, give {found.cas}."
        )
    return found._replace(is_synonym=not is_refrigerant)


def _has_atoms(identity: Identity, atoms: dict[str, int]) -> bool:
    return all(_count(identity, atom) == count for atom, count in atoms.items())


def _is_its_refrigerant_number(key: str, found: Identity) -> bool:
    """Whether a name such as Freon 12 ends in the number that the formula has."""
    stated = _refrigerant_atoms(re.sub(r"^[a-z]+", "r", key))
    return stated is not None and _has_atoms(found, stated)


def _by_name(text: str) -> Identity | None:
    key = _key(text)
    holders = _holding(key)
    if stated := _refrigerant_atoms(key):
        holders = [each for each in holders if _has_atoms(each, stated)]
    main = [each for each in holders if key in map(_key, each.main_names)]
    if main and min(map(_standing, main)) == 2:  # the constants may be filed under a second CAS number
        skeletons = {each.inchi_key[:14] for each in main}
        main += [each for each in holders if each.inchi_key[:14] in skeletons and _standing(each) < 2]
    holders = main or holders
    if not holders:
        rows = sorted({cas: name for name, cas in constants.table_names().items() if _key(name) == key}.items())
        found = [each for cas, name in rows if (each := _by_table_name(name, cas))]
        return _only(text, found) if found else None
    holders = [each for each in holders if text.lower() in map(str.lower, each.main_names + each.synonyms)] or holders
    holders = [
        each for each in holders if text.lower() == each.main_names[1].lower() and _standing(each) < 2
    ] or holders
    if main or len({each.inchi_key[:14] for each in holders}) == 1:
        best = min(map(_standing, holders))
        holders = [each for each in holders if _standing(each) == best]
    return _only(text, holders) if main else _checked_synonym(text, _only(text, holders))


def _count(identity: Identity, symbol: str) -> int:
    return int(simple_formula_parser(identity.formula).get(symbol, 0))


def _by_number(cas: str) -> Identity | None:
    """The synonym lists also hold withdrawn numbers and those of mixtures, which are not taken on trust."""
    if (found := _by_cas(cas)) is None and (holders := _holding(_key(cas))):
        raise InputError(
            f"CAS {cas} is not a compound of the databank. If {holders[0].name} is meant, give {holders[0].cas}."
        )
    return found


def _alkane(carbons: int) -> Identity | None:
    chain = "C" * carbons
    return min(_with_cell(4, chain), key=_standing, default=None)


def identify(text: str) -> Identity | None:
    """The compound that `text` means, or None if it is unknown."""
    key, words = _key(text), _own_words()
    if key in words["mixtures"] or re.fullmatch(r"c\d+(\+|plus)", key):
        raise products.mixture_error(text)
    if key in words["ambiguous"]:
        raise _ambiguous(text, filter(None, map(identify, words["ambiguous"][key])))
    if key in words["aliases"]:
        meant = identify(words["aliases"][key])
        return meant and meant._replace(is_synonym=False)
    if key in _trusted_names():
        return _by_cas(_trusted_names()[key])
    if re.fullmatch(r"0*[1-9]\d+-\d\d-\d", number := text.replace(" ", "")):
        return _by_number(number.lstrip("0"))
    if shorthand := re.fullmatch(r"n?c([1-9]\d?)", key):
        return _alkane(int(shorthand[1]))
    if key.isdecimal() or not key:
        return None
    try:
        found = _by_structure(text) or _by_formula(text) or _by_name(text)
    except InputError:
        products.refuse_wording(text, None)
        raise
    products.refuse_wording(text, found)
    return found


@cache
def _usual_names() -> dict[str, str]:
    """By key, the names that a misspelling is most likely meant for."""
    names = [*_own_words()["spellings"]]
    for file in FILES:
        for match in re.finditer(rb"\n[^\t]*\t([\d-]+)\t", tables.content(file)):
            if match[1].decode().replace("-", "") in constants.tabulated():
                cells = tables.cells_at(file, match.end())
                names += [cells[8], _identity(cells).name]
    return {_key(name): name for name in names if name}


def near(text: str) -> list[str]:
    """Up to three names like `text`, the common compounds first among equals."""
    key, names = _key(text), _usual_names()
    if key.isdecimal():
        return []

    def likeness(other: str) -> float:
        bonus = 0.05 if other in _trusted_names() else 0.0
        return difflib.SequenceMatcher(None, key, other).ratio() + bonus

    matches = difflib.get_close_matches(key, names, n=12, cutoff=0.7)
    return [names[match] for match in sorted(matches, key=likeness, reverse=True)[:3]]
