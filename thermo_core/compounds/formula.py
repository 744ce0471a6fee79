"""Molecular formulas."""

import re
from collections import Counter

from thermo_core.errors import InputError

PLAIN_FORMULA = re.compile(r"([A-Z][a-z]?([1-9]\d{0,3})?)+")


def atoms(formula: str | None) -> Counter[str]:
    """The count of each element in a formula without brackets, such as "C2H6O" or "CH3CH2OH".

    None, the `formula` of a compound that has none, gives no elements. Anything else raises `InputError`.
    """
    if formula is None:
        return Counter()
    if not isinstance(formula, str) or not PLAIN_FORMULA.fullmatch(formula):
        raise InputError(f"formula must be element symbols and counts, such as 'C2H6O', not {formula!r}.")
    counts: Counter[str] = Counter()
    for symbol, count in re.findall(r"([A-Z][a-z]?)(\d*)", formula):
        counts[symbol] += int(count or 1)
    return counts
