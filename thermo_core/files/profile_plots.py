"""A profile plot file of the pipeline simulator OLGA: one branch's temperatures and pressures at one time.

The file lists each branch with the lengths and then the elevations of its section boundaries, then a catalog of
variables, and then for each time the values of every variable in the catalog's order.
"""

import os
import re
from typing import NamedTuple

import numpy as np

from thermo_core.errors import InputError
from thermo_core.files import content as files
from thermo_core.files.content import FilePath
from thermo_core.files.measurements.headers import read_unit
from thermo_core.files.names import Array

PATH = re.compile(r"(?i)(.+?\.ppl)(?:#([^#]*)(?:#(.+))?)?")
GEOMETRY = re.compile(r"(?m)^GEOMETRY *' *\((.*?)\)")
BRANCH = re.compile(r"(?m)^(?:BRANCH|ANNULUS) *\n'(.*)' *\n *\d+ *\n([-+.\deE\s]+)$")
CATALOG = re.compile(r"(?m)^CATALOG *\n *(\d+) *\n")
TIMES = re.compile(r"(?m)^TIME SERIES *' *\((.*?)\).*\n")
VARIABLE = re.compile(r"(PT|TM) +'SECTION:' +'(?:BRANCH|ANNULUS):' +'(.*?)' +'\((.*?)\)'")
KINDS = {"PT": "pressure", "TM": "temperature"}
SAME_TIME = 1e-4
"""A time that is asked for may differ by this share from the file's, which is that of a step of the simulation."""


class Branch(NamedTuple):
    """The middles of a branch's sections, in SI units."""

    distance: Array
    T: Array
    P: Array
    notes: list[str]


def is_profile_plot(path: FilePath) -> bool:
    return isinstance(path, str | os.PathLike) and bool(PATH.fullmatch(str(path)))


def read_branch(path: FilePath) -> tuple[str, Branch]:
    """The file's name and a branch. "case.ppl#riser#3600" chooses the branch and the time, which is else the last."""
    match = PATH.fullmatch(str(path))
    assert match is not None
    name, content = files.read_bytes(match[1])
    text = files.decode(name, content, None)
    geometry, catalog, series = (each.search(text) for each in (GEOMETRY, CATALOG, TIMES))
    if not (geometry and catalog and series):
        raise InputError(f"{name} is no profile plot of OLGA: it lacks GEOMETRY, CATALOG or TIME SERIES.")
    variables = {}
    for place, line in enumerate(text[catalog.end() : series.start()].splitlines(), 1):
        if found := VARIABLE.match(line):
            variables[found[2], found[1]] = place, read_unit(found[3], KINDS[found[1]])
    branch = _chosen_branch(
        name, [each for each, key in variables if key == "PT" and (each, "TM") in variables], match[2]
    )
    outline = dict(BRANCH.findall(text[: catalog.start()])).get(branch)
    if outline is None:
        raise InputError(f"{name} has no geometry of the branch {branch!r}.")

    lines, step = text[series.end() :].rstrip().splitlines(), int(catalog[1]) + 1
    if not lines or len(lines) % step:
        raise InputError(f"{name} is cut short: its last time does not have all of its {step - 1} variables.")
    times = _numbers(name, " ".join(lines[::step]))
    if times.size * step != len(lines):
        raise InputError(f"{name} does not have one line for each time and for each of its variables.")
    at, time_unit = _chosen_time(name, times, match[3]), series[1].strip().lower()
    values = {}
    for key in KINDS:
        place, unit = variables[branch, key]
        values[key] = _numbers(name, lines[at * step + place]) * unit.scale + unit.offset
    ends = _numbers(name, outline)
    if any(2 * (each.size + 1) != ends.size for each in values.values()):
        raise InputError(f"{name} does not have one PT and one TM for each section of {branch!r}.")
    lengths = ends[: ends.size // 2] * read_unit(geometry[1].lower(), "length").scale
    notes = []
    if times.size > 1 and not match[3]:
        other = f"{name}#{branch}#{times[0]:g}"
        notes.append(
            f"Of its {times.size} times, only the last is read: {times[at]:g} {time_unit}. An earlier one may be "
            f"colder. Choose it as in '{other}'."
        )
    return name, Branch(0.5 * (lengths[1:] + lengths[:-1]), values["TM"], values["PT"], notes)


def _numbers(name: str, text: str) -> Array:
    try:
        values = np.array(text.split(), dtype=float)
    except ValueError as error:
        raise InputError(f"{name} has a word among its numbers: {error!s:.80}.") from None
    if not np.isfinite(values).all():
        raise InputError(f"{name} has a value that is not finite. Check that the simulation converged.")
    return values


def _chosen_branch(name: str, branches: list[str], wanted: str | None) -> str:
    if not branches:
        raise InputError(f"{name} has no branch with both PT and TM. Add them to the case's PROFILEDATA.")
    fitting = [each for each in branches if not wanted or each.casefold() == wanted.strip().casefold()]
    if len(fitting) != 1:
        raise InputError(f"{name} has the branches {branches!r:.300}. Choose one, as in '{name}#{branches[0]}'.")
    return fitting[0]


def _chosen_time(name: str, times: Array, wanted: str | None) -> int:
    if not wanted:
        return times.size - 1
    try:
        time = float(wanted)
    except ValueError:
        raise InputError(f"The time {wanted!r:.40} of {name} must be a number, in the file's own unit.") from None
    nearest = int(np.abs(times - time).argmin())
    if not np.isclose(times[nearest], time, rtol=SAME_TIME, atol=0.0):
        raise InputError(f"{name} has no profile at the time {time:g}. The nearest is at {times[nearest]:g}.")
    return nearest
