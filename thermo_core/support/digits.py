"""How a number is written for reading."""


def six_figures(number: float) -> str:
    """A number for reading, with no exponent on a pressure in Pa."""
    return f"{number:.0f}" if 1e5 <= abs(number) < 1e10 else f"{number + 0.0:.6g}"
