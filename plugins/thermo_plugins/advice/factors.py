"""The table of scores. An error is the product of the factors of all the terms that describe a case.

`validation/error_table.py` fits the table, and uses the same terms.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from thermo_plugins.common import read_cells

Terms = Sequence[str]
"""The first names the model. A term that the table lacks has the factor 1."""
Table = Mapping[str, Mapping[str, float]]
"""By score, the logarithm of each term's factor."""

EVERY_CASE = "all"


class NoEvidence(LookupError):
    """The table says nothing of this model, or of this state."""


@functools.cache
def shipped() -> Table:
    table: dict[str, dict[str, float]] = defaultdict(dict)
    rows = read_cells("advice/factors.csv")
    next(rows)  # the header
    for score, term, factor in rows:
        table[score][term] = math.log(float(factor))
    return dict(table)


def error_of(table: Table, score: str, terms: Terms) -> float:
    logarithms = table[score]
    if terms[0] not in logarithms:
        raise NoEvidence(f"{terms[0]} has no score for {score}")
    return math.exp(logarithms[EVERY_CASE] + sum(logarithms.get(term, 0.0) for term in terms))
