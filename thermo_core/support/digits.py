"""How a number is written for reading."""


def six_figures(number: float) -> str:
    """A number for reading, with no exponent on a pressure in Pa."""
    return f"{number:.0f}" if 1e5 <= abs(number) < 1e10 else f"{number + 0.0:.6g}"


def to_figures(value: float, figures: int) -> float:
    """The value rounded to this many significant figures."""
    return float(f"{value:.{figures}g}")


def percent(share: float, figures: int = 2) -> str:
    """A share as text in percent, rounded to this many significant figures: 0.1234 gives "12 %"."""
    return f"{to_figures(100.0 * share, figures):g} %"
