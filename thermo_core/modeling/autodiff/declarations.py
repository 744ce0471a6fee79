"""The parameters of a one-function model: how an author declares them, and how they get their values."""

import contextlib
import itertools
import math
import numbers
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from thermo_core.compounds.parameters import Parameter
from thermo_core.errors import InputError, PluginError, ThermoError
from thermo_core.modeling.pair_rules import listed, remark

if TYPE_CHECKING:
    from thermo_core.compounds import Compound

_CAS_NUMBER = re.compile(r"\d+-\d\d-\d")


@dataclass(frozen=True)
class PerCompound:
    """Declares a parameter with a value for each compound, which the model's function gets as a vector.

    A compound's value is the user's if there is one, or else that of `table`, or else `default`.
    """

    default: "float | Callable[[Compound], float] | None" = None
    """A function of the `Compound`, a number, or None for a value that must be given.

    A function's value has the origin "estimated". A number has the origin "missing", and gives a warning.
    """
    table: Mapping[str, float] = field(default_factory=dict)
    """Values by CAS number or by any name. They have the origin "published"."""
    source: str = ""
    """What is credited for the table and for the function. By default it is the model's reference."""

    def __post_init__(self) -> None:
        _check(self, '{"110-54-3": 0.05}', lambda key: isinstance(key, str))


@dataclass(frozen=True)
class PerPair:
    """Declares a parameter with a value for each pair, which the function gets as a matrix with a zero diagonal.

    A pair's value is the user's if there is one, or else that of `table`, or else `default`.
    """

    default: "float | Callable[[Compound, Compound], float] | None" = None
    """A function of two `Compound`s, a number, or None for a value that must be given.

    A function's value has the origin "estimated", and a number "missing". Either raises a doubt where it matters.
    """
    table: Mapping[tuple[str, str], float] = field(default_factory=dict)
    """Values by two CAS numbers or names. They have the origin "published"."""
    source: str = ""
    """What is credited for the table and for the function. By default it is the model's reference."""
    symmetric: bool = True
    """Whether both orders of a pair have the same value."""

    def __post_init__(self) -> None:
        _check(
            self,
            '{("methane", "CO2"): 0.1}',
            lambda key: isinstance(key, tuple) and len(key) == 2 and all(isinstance(each, str) for each in key),
        )


def _check(declared: PerCompound | PerPair, example: str, is_key: Callable[[Any], bool]) -> None:
    kind, default, table = type(declared).__name__, declared.default, declared.table
    if not (default is None or callable(default) or (isinstance(default, numbers.Real) and math.isfinite(default))):
        raise PluginError(
            f"The default of {kind} is a number or a function, not {default!r:.60}. "
            f"Give known values as {kind}(table={example})."
        )
    if not isinstance(table, Mapping) or not all(map(is_key, table)):
        raise PluginError(f"The table of {kind} must be like {example}, not {table!r:.60}.")


Declaration = PerCompound | PerPair | float


def resolve(
    name: str, declared: Declaration, compounds: "Sequence[Compound]", given: Any, reference: str
) -> tuple[list[Parameter], list[str]]:
    """The values of one declaration, and a warning if some deserve one."""
    from thermo_core.modeling.pairs import given_pairs
    from thermo_core.support.checks import number

    if not isinstance(declared, PerCompound | PerPair):
        if given is None:
            return [Parameter(name, (), float(declared), "published", reference)], []
        return [Parameter(name, (), number(name, given), "given")], []
    chosen: dict[Any, float] = {}
    if isinstance(declared, PerPair):
        chosen.update(given_pairs(name, given, compounds, declared.symmetric))
        form = "(first, second)"
        pairs = itertools.combinations if declared.symmetric else itertools.permutations
        subjects: list[tuple[int, ...]] = list(pairs(range(len(compounds)), 2))
    else:
        chosen.update(_given_values(name, given, compounds))
        form = "compound"
        subjects = [(i,) for i in range(len(compounds))]

    table, source = _table(name, declared, compounds), declared.source or reference
    parameters, doubtful, lacking = [], [], []
    for positions in subjects:
        members = [compounds[i] for i in positions]
        names = tuple(member.name for member in members)
        label = "/".join(names)
        if positions in chosen:
            parameters.append(Parameter(name, names, chosen[positions], "given"))
        elif positions in table:
            parameters.append(
                Parameter(name, names, number(f"{name} of {label}", table[positions]), "published", source)
            )
        elif callable(declared.default):
            value = number(f"The default {name} of {label}", _estimate(name, declared.default, members))
            parameters.append(Parameter(name, names, value, "estimated", source))
            doubtful += [label] if isinstance(declared, PerPair) else []
        elif declared.default is None:
            lacking.append(label)
        else:
            parameters.append(Parameter(name, names, float(declared.default), "missing", "the model's default"))
            doubtful.append(label)
    cure = f"Give {name}={{{form}: value}}"
    if lacking:
        raise InputError(f"There is no {name} for {listed(lacking)}. {cure}.")
    state = "estimated" if callable(declared.default) else f"missing, and taken as {declared.default},"
    note = f"{name} is {state} for {listed(doubtful)}. {cure} to set your own."
    return parameters, [remark(note) if isinstance(declared, PerPair) else note] if doubtful else []


def _estimate(name: str, function: Callable[..., float], members: "Sequence[Compound]") -> float:
    from thermo_core.modeling.autodiff.source import places_of

    try:
        return function(*members)
    except ThermoError:
        raise
    except Exception as error:
        label = "/".join(member.name for member in members)
        reason = f"The default {name} of {label} raises {type(error).__name__}: {error}"
        raise PluginError("\n".join([reason, *places_of(error)])) from None


def _positions(identifier: str, compounds: "Sequence[Compound]") -> list[int]:
    """Of the compounds that a table means. Only a name is looked up, so a long table of CAS numbers costs nothing."""
    from thermo_core.compounds import compound

    key = identifier.casefold()
    found = [i for i, each in enumerate(compounds) if key in (each.cas, each.name.casefold())]
    if not found and not _CAS_NUMBER.fullmatch(key):
        with contextlib.suppress(InputError):
            cas = compound(identifier).cas
            return [i for i, each in enumerate(compounds) if cas and each.cas == cas]
    return found


def _table(name: str, declared: PerCompound | PerPair, compounds: "Sequence[Compound]") -> dict[tuple[int, ...], float]:
    """The rows that concern these compounds, by their positions."""
    rows: dict[tuple[str, ...], float] = {(k,) if isinstance(k, str) else k: v for k, v in declared.table.items()}
    positions = {each: _positions(each, compounds) for each in set(itertools.chain(*rows))}
    table: dict[tuple[int, ...], float] = {}
    for key, value in rows.items():
        for found in itertools.product(*map(positions.__getitem__, key)):
            ordered = tuple(sorted(found)) if isinstance(declared, PerPair) and declared.symmetric else found
            if ordered in table and table[ordered] != value:
                raise PluginError(f"The table of {name} has two values for {'/'.join(key)}: {table[ordered]}, {value}.")
            table[ordered] = value
    return table


def _given_values(name: str, given: Any, compounds: "Sequence[Compound]") -> dict[tuple[int], float]:
    from thermo_core.compounds.composition import by_position
    from thermo_core.support.checks import number

    values = by_position(name, given, compounds)
    return {(i,): number(f"{name} of {compounds[i].name!r}", value) for i, value in values.items()}
