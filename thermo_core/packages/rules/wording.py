"""The words in which the general rules state a doubt."""

from collections.abc import Iterable, Sequence
from typing import Any

from thermo_core.compounds import Compound
from thermo_core.modeling.doubts import Doubt
from thermo_core.support.digits import percent

WORDS = {
    "cp": "heat capacity Cp",
    "cv": "heat capacity Cv",
    "joule_thomson": "Joule-Thomson coefficient",
    "saturation_pressure": "vapour pressure",
}
MOST_NAMED = 3
NEARLY_PURE = 0.99


def word_for(quantity: str) -> str:
    return WORDS.get(quantity, quantity.replace("_", " "))


def names(compounds: Iterable[Compound]) -> str:
    listed = [compound.name for compound in compounds]
    return ", ".join(listed[:MOST_NAMED]) + (" and others" if len(listed) > MOST_NAMED else "")


def subject(phase: Any) -> str:
    """Such as "Liquid water" or "The vapour rich in methane"."""
    compounds: Sequence[Compound] = phase.package.compounds
    main, kind = int(phase.x.argmax()), "vapour" if phase.kind == "vapor" else phase.kind
    if phase.x[main] < NEARLY_PURE:
        return f"The {kind} rich in {compounds[main].name}"
    return f"Liquid {compounds[main].name}" if kind == "liquid" else f"The {kind} of {compounds[main].name}"


def too_high_or_low(error: float) -> str:
    return "too high" if error > 0.0 else "too low"


def off(phase: Any, quantity: str, error: float, cause: str, cure: str = "", *, signed: bool = False) -> Doubt:
    """The doubt that a property is off by this share, which is `signed` where the evidence says in which direction."""
    direction = too_high_or_low(error) if signed else "off"
    finding = f"{subject(phase)}: the {word_for(quantity)} may be {percent(abs(error))} {direction}."
    return Doubt(quantity, finding, abs(error), cause, cure)
