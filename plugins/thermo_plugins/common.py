"""What the model families share: reading their tables, finding a compound in them, options, and lists in messages."""

import contextlib
import csv
import itertools
import math
import tomllib
from collections.abc import Collection, Iterator, Sequence
from importlib import metadata, resources
from pathlib import Path
from typing import Any

from thermo_core import Compound, InputError
from thermo_core import compound as find_compound
from thermo_core.plugin import Parameters

WATER = "7732-18-5"
ROOM_TEMPERATURE = 298.15
POLAR_DIPOLE = 4e-30
"""In C m; that of water is 6.2e-30, and that of toluene 1.2e-30."""
MOST_NAMED = 6
HANDBOOK_SCATTER = {"Tc": (0.01, 0.0), "Pc": (0.05, 0.0), "omega": (0.0, 0.03)}
"""The relative and the absolute difference up to which a given constant is taken to describe the databank's fluid."""

Row = dict[str, str]


def _text(path: str) -> str:
    return resources.files(__package__).joinpath(path).read_text("utf-8")


def _lines(path: str) -> list[str]:
    return [line for line in _text(path).splitlines() if line and not line.startswith("#")]


def read_csv(path: str) -> list[Row]:
    """A table of ours, such as "cpa/pairs.csv". Its lines that start with # cite its source."""
    return list(csv.DictReader(_lines(path)))


def read_cells(path: str) -> Iterator[list[str]]:
    """The same as lists of cells, the header first. For a long table, that is several times as fast."""
    return csv.reader(_lines(path))


def read_toml(path: str) -> dict[str, Any]:
    return tomllib.loads(_text(path))


def read_installed(library: str, path: str) -> bytes:
    """A data file of a library, without the second that importing it takes."""
    return Path(str(metadata.distribution(library).locate_file(f"{library}/{path}"))).read_bytes()


def cas_of(compound: Compound) -> str:
    """The key of the tables: empty for a compound without a CAS number, unless it is water."""
    return WATER if compound.is_water else compound.cas or ""


def with_known_formula(compound: Compound) -> Compound:
    """The compound to ask what it is made of: itself, or the databank's of its CAS number if it has no formula."""
    if compound.formula is None and compound.cas is not None:
        with contextlib.suppress(InputError):
            return find_compound(compound.cas)
    return compound


def unused_constants(model: str, compounds: Sequence[Compound]) -> list[str]:
    """A warning if the user has changed a constant of these compounds, for which the model has its own equation."""
    found = [f"{name} of {each.name}" for each in compounds for name in _changed_constants(each)]
    if not found:
        return []
    return [
        f"{model} has its own constants, and does not use the given {listed(found)}. A cubic such as peng-robinson "
        "follows Tc, Pc and omega, and an activity model follows vapor_pressure."
    ]


def _changed_constants(compound: Compound) -> list[str]:
    """A simulator's constants are given too, but name it as their source."""
    given = [name for name, source in compound.sources if source == ("given", "")]
    changed = [name for name in given if name == "vapor_pressure"]
    with contextlib.suppress(InputError):
        for name, (relative, absolute) in HANDBOOK_SCATTER.items():
            if name in given:
                usual = getattr(find_compound(cas_of(compound)), name)
                if not math.isclose(getattr(compound, name), usual, rel_tol=relative, abs_tol=absolute):
                    changed.append(name)
    return changed


def symmetric_matrix(parameters: Parameters, name: str, subjects: Sequence[str]) -> list[list[float]]:
    """As `Parameters.matrix`. An edited file can hold a pair in both orders, which would break the derivatives."""
    matrix = parameters.matrix(name, subjects)
    for i, j in itertools.combinations(range(len(subjects)), 2):
        if matrix[i][j] != matrix[j][i]:
            raise InputError(
                f"{name} of {subjects[i]!r} with {subjects[j]!r} is both {matrix[i][j]:.15g} and {matrix[j][i]:.15g}. "
                f"{name} is symmetric: keep one value."
            )
    return matrix


def ordered_matrix(parameters: Parameters, name: str, subjects: Sequence[str]) -> list[list[float]]:
    """As `Parameters.matrix`, but a pair that lacks one order raises `KeyError` instead of taking the other's value."""
    values = {each.key: each.value for each in parameters.values() if each.name == name}
    return [[0.0 if a == b else values[name, a, b] for b in subjects] for a in subjects]


def listed(items: Sequence[str]) -> str:
    more = f" and {len(items) - MOST_NAMED} more" if len(items) > MOST_NAMED else ""
    return ", ".join(items[:MOST_NAMED]) + more


def foreign_parameter(names: Collection[str], parameters: Parameters) -> str | None:
    """The `misfit` of a model that has no parameters of these names, though a model with the same options does."""
    found = next((each for each in parameters.values() if each.name in names), None)
    return f"It has the parameter {found.name}, which this model does not have." if found else None
