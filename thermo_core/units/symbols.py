"""The size of a unit that is made of symbols, such as kJ/(kg K).

pint takes a third of a second to start, which is as long as the rest of a command. So the symbols that engineers type
every day stand in a table, with pint's values, and pint is imported only for a unit with another symbol in it.
"""

import functools
import re
from collections import Counter
from typing import Any

POUND, FOOT, GALLON = 0.45359237, 0.3048, 3.785411784e-3
HOUR, DAY = 3600.0, 86400.0
BARREL = 42.0 * GALLON
LONGEST_SPELLING = 40

# For each dimension: the powers of the SI's base units in it, and the size of each of its symbols in SI.
EVERYDAY: tuple[tuple[dict[str, int], dict[str, float]], ...] = (
    ({"kg": 1}, {"kg": 1.0, "g": 1e-3, "mg": 1e-6, "t": 1e3, "tonne": 1e3, "lb": POUND}),
    ({"mol": 1}, {"mol": 1.0, "kmol": 1e3, "kgmol": 1e3, "lbmol": 1e3 * POUND}),
    ({"s": 1}, {"s": 1.0, "min": 60.0, "h": HOUR, "hr": HOUR, "d": DAY, "day": DAY}),
    ({"K": 1}, {"K": 1.0, "degR": 5 / 9}),
    ({"m": 1}, {"m": 1.0, "dm": 0.1, "cm": 1e-2, "ft": FOOT}),
    ({"m": 3}, {"L": 1e-3, "l": 1e-3, "mL": 1e-6, "ml": 1e-6, "cc": 1e-6, "gal": GALLON, "oil_barrel": BARREL}),
    ({"kg": 1, "m": 1, "s": -2}, {"N": 1.0, "mN": 1e-3, "dyn": 1e-5}),
    ({"kg": 1, "m": 2, "s": -2}, {"J": 1.0, "kJ": 1e3, "MJ": 1e6, "cal": 4.184, "kcal": 4184.0, "Btu": 1055.056}),
    ({"kg": 1, "m": 2, "s": -3}, {"W": 1.0, "mW": 1e-3, "kW": 1e3, "MW": 1e6}),
    ({"kg": 1, "m": -1, "s": -1}, {"cP": 1e-3}),
    (
        {"kg": 1, "m": -1, "s": -2},
        {"Pa": 1.0, "mPa": 1e-3, "kPa": 1e3, "MPa": 1e6, "bar": 1e5, "psi": POUND * 9.80665 / (FOOT / 12) ** 2},
    ),
)
SYMBOLS = {symbol: (size, powers) for powers, sizes in EVERYDAY for symbol, size in sizes.items()}


def size_in(spelling: str, si: str) -> float | None:
    """How many of the unit `si` make one of the unit `spelling`. None if that is no unit, or of another dimension."""
    if len(spelling) > LONGEST_SPELLING or re.search(r"\d\W*\d", spelling):  # pint would work out any tower of powers
        return None
    expressions = as_expression(spelling), as_expression(si)
    typed, wanted = map(_from_table, expressions)
    if typed and wanted:
        return typed[0] / wanted[0] if typed[1] == wanted[1] else None
    try:
        return float(pint_registry().Quantity(1.0, expressions[0]).m_as(expressions[1]))
    except Exception:  # pint's parser raises errors of many unrelated types
        return None


def as_expression(spelling: str) -> str:
    """Engineers' shorthand in full: m3 is m**3, J/mol.K is J/(mol*K), and a degree is a step of temperature."""
    text = re.sub(r"(?<=[A-Za-z])\^?(\d)", r"**\1", spelling.replace("²", "2").replace("³", "3"))
    text = re.sub(r"(?<!_)(bbl|barrel)s?\b", "oil_barrel", text)  # pint's own barrel is of 31.5 gallons
    text = re.sub(r"\b(lb|kg)[- ]?mole?\b", r"\1mol", text).replace("BTU", "Btu")
    text = re.sub(r"(?:°|\bdeg ?|\b)([CFR])\b", lambda match: "K" if match[1] == "C" else "degR", text)
    text = re.sub(r"(?<=[A-Za-z])[ .·-](?=[A-Za-z])", "*", text)
    return "/".join(f"({part})" for part in text.split("/"))


def _from_table(expression: str) -> tuple[float, Counter[str]] | None:
    """The size in SI and the powers of the base units, if the expression is products of the table's symbols."""
    size, dimension = 1.0, Counter[str]()
    for place, part in enumerate(expression.split("/")):
        if part.count("(") != part.count(")"):
            return None
        for factor in part.strip("()").replace("**", "^").split("*"):
            match = re.fullmatch(r"(\w+)(?:\^([1-9]))?", factor)
            if not match or match[1] not in SYMBOLS:
                return None
            exponent = int(match[2] or 1) * (1 if place == 0 else -1)
            own_size, powers = SYMBOLS[match[1]]
            size *= own_size**exponent
            dimension.update({base: power * exponent for base, power in powers.items()})
    return size, dimension


@functools.cache
def pint_registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("lbmol = mol * lb / g")
    registry.define("kgmol = kmol")
    return registry
