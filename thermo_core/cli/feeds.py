"""A feed as it is typed: words for compounds with their amounts, and the names of files of them."""

import re
from collections.abc import Callable, Sequence

from thermo_core.cli.screen import note
from thermo_core.cli.words import assignment, is_feed_file
from thermo_core.compounds.lookup import find_quietly
from thermo_core.errors import InputError
from thermo_core.files.analysis import FRACTION_FORM, Analysis, Entry, expand_blends, read_analysis
from thermo_core.units.quantities import is_unit

FORM = 'COMPOUND=AMOUNT, such as methane=0.8 or "carbon dioxide=0.2"'
WATER_OF_SATURATION = 1e-3
"""About the mole fraction of water in a saturated gas."""


def read_words(words: Sequence[str], *, mass: bool, is_kept: Callable[[str], bool] = lambda name: False) -> Analysis:
    """Each word is a compound or a blend with its amount, or a file of them. A lone one needs no amount.

    A blend becomes its compounds, unless it `is_kept` as one.
    """
    if len(words) == 1 and "=" not in words[0] and not is_feed_file(words[0]):
        analysis = Analysis({words[0]: 1.0})
    else:
        analysis = read_analysis([_piece(word, mass=mass) for word in words])
    expand_blends(analysis, mass=mass, is_kept=is_kept)
    for remark in analysis.notes:
        note(f"Warning: {remark}")
    return analysis


def rough_amounts(analysis: Analysis, *, mass: bool) -> list[float]:
    """The moles of each of its compounds, as far as they are known before there is a package."""
    moles = analysis.moles((lambda key: find_quietly(key).molar_mass) if mass else None)
    return [
        moles.get(key) or (WATER_OF_SATURATION * sum(moles.values()) if analysis.saturated_at else 0.0)
        for key in analysis.amounts
    ]


def _piece(word: str, *, mass: bool) -> Entry | Analysis:
    if is_feed_file(word):
        from thermo_core.files.feeds import read_file

        try:
            return read_file(word, mass=mass, converts_masses=False)
        except InputError as error:
            raise InputError(str(error).replace("mass=True", "--mass")) from None
    if is_unit(word):
        raise InputError(f'The unit {word!r} stands alone. Put it in quotes with its number, as in "20 {word}".')
    name, value = assignment(word, FORM)
    amount, *rest = re.split(r"\s*,\s*(?=[^,=]*[A-Za-z][^,=]*=)", value.rstrip(", "))
    details = {key.lower(): text for key, text in (assignment(each, FRACTION_FORM) for each in rest)}
    if len(details) < len(rest):
        raise InputError(f"{word!r} gives a value twice. Give each once.")
    return Entry(name, amount, details)
