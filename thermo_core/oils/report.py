"""All the experiments of a PVT report that a fluid allows."""

from collections.abc import Sequence
from dataclasses import dataclass

from thermo_core.errors import NoSolutionError
from thermo_core.oils.assembly import is_cut
from thermo_core.oils.experiments import Dropout, Saturation, Volatility
from thermo_core.oils.oil import Oil
from thermo_core.oils.separation import Conditions, Separation
from thermo_core.packages.inputs import read_value

MOST_GAS_OF_STABILIZED = 2.0
"""In Sm3/Sm3. With no more gas than this and no separator, the vapour pressures are those of the fluid itself."""


@dataclass(frozen=True)
class Report:
    """None stands for what the fluid does not have, or what needs a temperature that is not known."""

    oil: Oil
    saturation: Saturation | None
    dropout: Dropout | None
    separation: Separation | None
    vapor_pressure: Volatility | None
    is_stabilized: bool
    notes: tuple[str, ...]


def make_report(oil: Oil, T: float | None, separators: Sequence[Conditions], P: Sequence[float] | None) -> Report:
    oil, notes = oil._with(T=read_value("T", T)) if T else oil, list(oil.notes)
    saturation = dropout = separation = volatility = None
    is_stabilized = False
    try:
        separation = oil.separate(separators)
        is_stabilized = not separators and separation.gas_oil_ratio <= MOST_GAS_OF_STABILIZED
        volatility = (oil if is_stabilized else oil.stock_tank_oil(separators)).vapor_pressure()
    except NoSolutionError as error:
        notes.append(str(error))
    try:
        if oil.T is not None:
            saturation = oil.saturation()
            dropout = oil.dropout(P=P) if P or not is_stabilized else None
        elif not is_stabilized:
            notes.append("The saturation pressure and the liquid dropout need the reservoir's temperature.")
    except NoSolutionError as error:
        notes.append(str(error))
    if not (saturation or separation or any(map(is_cut, oil.package.compounds))):
        raise NoSolutionError(" ".join(notes))
    return Report(oil, saturation, dropout, separation, volatility, is_stabilized, tuple(notes))
