"""Finding a compound: in the registered sources, or among those of a package."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from thermo_core.compounds.blends import refuse_as_compound
from thermo_core.compounds.record import Compound
from thermo_core.errors import InputError, ThermoWarning, did_you_mean
from thermo_core.registry import manager
from thermo_core.support.checks import is_sequence

LONGEST_IDENTIFIER = 500
MAX_COMPOUNDS = 200


@dataclass(frozen=True)
class CompoundSource:
    """A databank of compounds, as the hook `thermo_core_compound_sources` offers it."""

    name: str
    """The databank's name, which no other may have."""
    find: Callable[[str], Compound | None]
    """It returns the compound of an identifier, or None. For an ambiguous one it raises `InputError`."""
    suggest: Callable[[str], Iterable[str]] | None = None
    """It returns the names that are near an unknown identifier."""
    names: Callable[[], Iterable[str]] | None = None
    """It returns the names of the databank's common compounds."""
    fallback: bool = False
    """Whether it is asked only after the others, as the built-in databank is."""


def sources() -> list[CompoundSource]:
    """The databanks that the plugins offer, in the order in which they are asked."""
    offered = manager.offers("thermo_core_compound_sources", CompoundSource)
    return sorted(offered.values(), key=lambda source: source.fallback)


def _find(identifier: str) -> Compound | None:
    return next((found for source in sources() if (found := source.find(identifier)) is not None), None)


def _text(identifier: object) -> str:
    text = " ".join(identifier.split()) if isinstance(identifier, str) else ""
    if not text or not text.isprintable() or len(text) > LONGEST_IDENTIFIER:
        raise InputError(f"{identifier!r:.80} is not a compound. Give a name, a formula, a CAS number or a Compound.")
    return text


def compound(identifier: str | Compound, **overrides: Any) -> Compound:
    """A compound of the databank.

    It keeps the name by which it was asked for, except that a CAS number gives way to the databank's name. A name that
    may mean a mixture gives a `ThermoWarning`.

    Args:
        identifier: A name, a synonym, a formula or a CAS number, in any letter case; or a `Compound`.
        **overrides: Other values for any fields of `Compound`, in SI units.

    Raises:
        InputError: The identifier is unknown or ambiguous. The message lists the nearest names.
    """
    found = find_quietly(identifier, **overrides)
    if isinstance(identifier, str) and (note := identity_note(found)):
        warnings.warn(note, ThermoWarning, 2)
    return found


def identity_note(found: Compound) -> str:
    """A sentence if the databank doubts that the compound's name means this compound."""
    if reason := found._marks().get("cas"):
        return f"{found.name!r} is taken as one pure compound, CAS {found.cas}, but {reason}."
    return ""


def find_quietly(identifier: str | Compound, **overrides: Any) -> Compound:
    """As `compound`, for a caller that gives the warning itself."""
    if isinstance(identifier, Compound):
        return identifier.replace(**overrides) if overrides else identifier
    text = _text(identifier)
    try:
        found = _find(text)
    except InputError:
        refuse_as_compound(text)
        raise
    if found is None:
        refuse_as_compound(text)
        near = [name for source in sources() if source.suggest for name in source.suggest(text)]
        hint = f" Did you mean {' or '.join(map(repr, near))}?" if near else ""
        raise InputError(
            f"Unknown compound {text!r}.{hint} Give a name, a formula or a CAS number, or define your own with "
            "Compound(name, Tc=, Pc=, omega=, molar_mass=)."
        )
    is_number = text.replace("-", "").replace(" ", "").isdecimal()
    return found.replace(**{"name": found.name if is_number else text, **overrides})


def check_compounds(compounds: Sequence[Compound]) -> None:
    _check_count(len(compounds))
    seen: dict[str, Compound] = {}
    for each in compounds:
        for key in {each.name.casefold(), each.cas or ""} - {""}:
            if key in seen:
                raise InputError(f"A compound is repeated: {seen[key].name!r} and {each.name!r} are the same.")
            seen[key] = each


def _check_count(count: int) -> None:
    if not 1 <= count <= MAX_COMPOUNDS:
        raise InputError(f"A package takes 1 to {MAX_COMPOUNDS} compounds, not {count}.")


def find_all(compounds: Iterable[str | Compound]) -> list[Compound]:
    """The compounds of a package, as a user lists them. It gives no warning."""
    if isinstance(compounds, Mapping) or not is_sequence(compounds):
        raise InputError(f"Give the compounds as a list, such as ['methane', 'water'], not {compounds!r:.80}.")
    identifiers = list(compounds)
    _check_count(len(identifiers))
    found = [find_quietly(identifier) for identifier in identifiers]
    check_compounds(found)
    return found


def find_or_none(name: str) -> Compound | None:
    """The one compound of this name, if there is one. No time goes into near matches."""
    try:
        return _find(_text(name))
    except InputError:
        return None


def index_of(compounds: Sequence[Compound], identifier: str | Compound) -> int:
    """The position of the compound with this name, CAS number or synonym, in any letter case."""
    names = [each.name for each in compounds]
    key = identifier.name if isinstance(identifier, Compound) else identifier
    if isinstance(key, str) and key in names:
        return names.index(key)
    text = _text(key)
    matches = [i for i, each in enumerate(compounds) if text.casefold() in (each.name.casefold(), each.cas)]
    if not matches:
        found = identifier if isinstance(identifier, Compound) else _find(text)
        if found is not None and found.cas is not None:
            matches = [i for i, each in enumerate(compounds) if each.cas == found.cas]
    if len(matches) > 1:
        raise InputError(f"{text!r} could be {' or '.join(repr(names[i]) for i in matches)}. Use one of those names.")
    if not matches:
        raise InputError(f"{text!r} is not among the compounds ({', '.join(names)}).{did_you_mean(text, names)}")
    return matches[0]
