"""A feed from a laboratory's analysis in a file."""

import contextlib
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from thermo_core.compounds import Compound, compound
from thermo_core.errors import InputError
from thermo_core.files.analysis import Analysis, expand_blends, identity, read_analysis
from thermo_core.files.assays import assay_moles
from thermo_core.files.content import FilePath
from thermo_core.files.e300 import SUFFIXES
from thermo_core.files.e300.fluid import FiledFluid, make_compounds
from thermo_core.files.e300.reading import read_e300
from thermo_core.files.names import Array
from thermo_core.files.reports.reading import read_report
from thermo_core.support.notebook import data_frame, html_table

LOOKED_AT = 200_000
EQUATION_NOTE = "The file's equation, kij and volume shifts are used only by characterize(feed)."


@dataclass(frozen=True, eq=False, repr=False)
class Feed:
    """Made by `read_feed` and `assay`: compounds and their mole fractions."""

    compounds: tuple[Compound, ...]
    """The compounds and oil cuts, in the order of their file."""
    z: Array
    """The mole fractions, which add up to 1."""
    notes: tuple[str, ...]
    """What the reader assumed, such as that amounts which miss 100 are to be scaled."""
    _equation: FiledFluid | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        self.z.flags.writeable = False

    def __reduce__(self) -> tuple[Any, ...]:
        """Through the constructor, since a pickled array comes back writable."""
        return Feed, (self.compounds, self.z, self.notes, self._equation)

    def to_frame(self) -> Any:
        """A pandas frame of `z` and `molar_mass` in kg/mol, by `compound`, with the notes in `attrs["doubts"]`."""
        columns = {
            "compound": [each.name for each in self.compounds],
            "z": self.z,
            "molar_mass": [each.molar_mass for each in self.compounds],
        }
        return data_frame(columns, index="compound", doubts=self.notes)

    def _repr_html_(self) -> str:
        rows = [[each.name, 100.0 * z, 1e3 * each.molar_mass] for each, z in amounts_of(self).items()]
        return html_table("Feed", ["Compound", "mol %", "Molar mass (g/mol)"], rows, notes=self.notes)

    def __repr__(self) -> str:
        width = max(len(each.name) for each in self.compounds)
        rows = [f"  {each.name:{width}}  {z:.6g}" for each, z in zip(self.compounds, self.z, strict=True)]
        return "\n".join(["Feed, in mole fractions", *rows, *(f"Note: {note}" for note in self.notes)])


def amounts_of(feed: Feed) -> dict[Compound, float]:
    """The feed as {compound: mole fraction}."""
    return dict(zip(feed.compounds, feed.z.tolist(), strict=True))


def read_feed(path: FilePath, *, mass: bool = False) -> Feed:
    """The feed of a laboratory's analysis, an assay or an E300 file, as the commands read it.

    The file's units are converted to mole fractions. No warning is given: whatever was assumed is in the `notes`.

    Args:
        path: A CSV, TSV, text, xlsx or E300 file. `"report.xlsx#Well 7"` chooses a sheet or a column.
        mass: Whether amounts with no stated basis are masses. It also prefers a column of masses to one of moles.

    Raises:
        InputError: If the file can be read in more than one way, or holds something that is not understood.
    """
    if not isinstance(mass, bool | np.bool_):
        raise InputError(f"mass must be True or False, not {mass!r:.80}.")
    analysis = read_analysis([read_file(path, mass=bool(mass), converts_masses=True)])
    expand_blends(analysis, mass=bool(mass))
    return feed_of(analysis, mass=bool(mass))


def feed_of(analysis: Analysis, *, mass: bool) -> Feed:
    found = {key: compound(key) for key in analysis.amounts}
    compounds = tuple(found.values())
    _refuse_repeats(compounds)
    moles = analysis.moles((lambda key: found[key].molar_mass) if mass else None)
    scaled = np.array(list(moles.values())) / max(moles.values())
    notes = [*analysis.notes, EQUATION_NOTE] if analysis.equation else analysis.notes
    return Feed(compounds, scaled / scaled.sum(), tuple(notes), analysis.equation)


def assay(
    curve: Mapping[float, float] | Iterable[tuple[float, float]],
    *,
    specific_gravity: float,
    kind: str = "tbp",
    light_ends: Mapping[Any, float] | tuple[float, float] | None = None,
    mass: bool = False,
) -> Feed:
    """The light ends and cuts of an oil, from its boiling curve and its gravity. Give the result to `characterize`.

    Every cut has the same Watson factor, which is the one that gives the whole oil its gravity.

    Args:
        curve: {share distilled: boiling point in K}, with the shares from 0 to 1.
        specific_gravity: The specific gravity of the whole oil at 60 degF.
        kind: "tbp" for true boiling points, or "d86", which is converted after Riazi and Daubert (1986).
        light_ends: {compound: share of the whole oil}, or the (share, specific gravity) of the butanes and lighter
            together. By default the light ends are read from the curve.
        mass: Whether the shares are by mass. Otherwise they are by liquid volume.
    """
    moles, notes = assay_moles(curve, specific_gravity, kind, light_ends, by_mass=bool(mass))
    amounts = np.array(list(moles.values()))
    return Feed(tuple(moles), amounts / amounts.sum(), tuple(notes))


def is_e300(path: FilePath) -> bool:
    """By the file's suffix, or else by a keyword that only such a file has on a line of its own."""
    if not isinstance(path, str | os.PathLike):
        return False
    if str(path).lower().endswith(SUFFIXES):
        return True
    with contextlib.suppress(OSError, ValueError):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return bool(re.search(rb"[\r\n] *TCRIT[ \t]*(--|[\r\n])", file.read(LOOKED_AT).replace(b"\0", b"")))
    return False


def read_file(path: FilePath, *, mass: bool, converts_masses: bool) -> Analysis:
    """As `read_report`, of an analysis, an assay or an E300 file."""
    if not is_e300(path):
        return read_report(path, mass=mass, converts_masses=converts_masses)
    filed = read_e300(path)
    if mass:
        raise InputError(f"The amounts of {filed.name} are moles. Leave out mass=True.")
    if filed.z is None:
        raise InputError(
            f"{filed.name} has no ZI, nor any other one composition. Add ZI, or in a command give the file as the "
            "model and the amounts after it."
        )
    compounds = make_compounds(filed, filed.reservoir)
    analysis = Analysis(dict(zip(compounds, filed.z, strict=True)), notes=list(filed.notes), equation=filed)
    analysis.cuts, analysis.is_total_checked = set(compounds), True
    return analysis


def _refuse_repeats(compounds: tuple[Compound, ...]) -> None:
    names: dict[str, str] = {}
    for each in compounds:
        if first := names.get(identity(each)):
            raise InputError(f"The feed has {first} twice, once as {each.name}. Give it once, with its whole amount.")
        names[identity(each)] = each.name
