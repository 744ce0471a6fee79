"""Joins between two branches of a correlation that leave no step in its value or its slope."""


def step(value: float, low: float, high: float) -> float:
    """0 up to `low`, 1 from `high`, and smooth between."""
    if value <= low:
        return 0.0
    if value >= high:
        return 1.0
    share = (value - low) / (high - low)
    return share * share * (3.0 - 2.0 * share)


def rounded_max(first: float, second: float, width: float) -> float:
    """The larger of the two, with the corner rounded where they are within `width` of each other.

    It has two continuous derivatives, and exceeds the plain maximum by at most a sixth of `width`, which may be 0.
    """
    larger, inside = (first, width - first + second) if first > second else (second, width - second + first)
    return larger + inside * (inside / width) ** 2 / 6.0 if inside > 0.0 and width > 0.0 else larger


def rounded_min(first: float, second: float, width: float) -> float:
    return -rounded_max(-first, -second, width)
