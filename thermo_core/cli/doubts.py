"""Doubts in a command's JSON, and expected errors in its text."""

import contextlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from thermo_core.errors import ConvergenceError
from thermo_core.support.digits import percent

if TYPE_CHECKING:
    from thermo_core import Doubt, Package


def as_data(doubts: "Iterable[Doubt]") -> dict[str, Any]:
    """The entry `doubts` of a result."""
    names = ("quantity", "message", "error", "phase")
    return {"doubts": [{name: getattr(doubt, name) for name in names} for doubt in doubts]}


def raised_by(*packages: "Package") -> dict[str, Any]:
    """The same for a result of many states, from what its packages have warned of."""
    from thermo_core.packages.trials import raised_doubts

    return as_data(raised_doubts(*packages))


def with_notes(notes: Iterable[str], *packages: "Package") -> dict[str, Any]:
    """The same for a hydrate result: its notes, and what its packages have warned of."""
    from thermo_core.modeling.doubts import Doubt
    from thermo_core.packages.trials import raised_doubts

    return as_data([*(Doubt("hydrate_T", note) for note in dict.fromkeys(notes)), *raised_doubts(*packages)])


def plus_or_minus(error: float) -> str:
    """A relative error in percent, to two figures."""
    return f"+/- {percent(error)}"


def saturation_error(package: "Package", z: Any, T: float, P: float) -> list[str]:
    """The line that gives the expected error of a saturation pressure near T and P; no line if none is known."""
    from thermo_core.packages.trials import expected_error, quiet

    with contextlib.suppress(ConvergenceError):
        if error := expected_error(package, quiet(package).flash(z, T=T, P=P)).get("saturation_pressure"):
            return [f"Expected error of a saturation pressure: {plus_or_minus(error)}"]
    return []
