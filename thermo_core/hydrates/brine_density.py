"""The density of a brine at 20 degC, from the mass fractions of its ions."""

from collections.abc import Mapping

WATER_DENSITY = 998.2
DENSITY_GAIN = {"K": 0.566, "Ca": 0.999, "Mg": 1.093, "SO4": 0.963, "Br": 0.822}
USUAL_GAIN, CROWDING = 0.683, 1.9e-4
"""With c the kg/m3 of each ion, the density is WATER_DENSITY + sum(gain c) (1 - CROWDING sum(c)).

These are our fit to Laliberté's densities of six salts, as the library `thermo` gives them, and are within 0.3 %.
"""
LIGHTEST, DENSEST = 950.0, 2000.0
"""In kg/m3. No brine lies outside these."""
ROUNDS = 8
"""Of successive substitution, since the concentrations depend on the density."""


def improved_density(fractions: Mapping[str, float], guess: float) -> float:
    """In kg/m3, after one round from a guess. `fractions` are the mass fractions of the ions."""
    gain = guess * sum(DENSITY_GAIN.get(ion, USUAL_GAIN) * share for ion, share in fractions.items())
    crowding = 1.0 - CROWDING * guess * sum(fractions.values())
    return min(max(WATER_DENSITY + gain * crowding, WATER_DENSITY), DENSEST)
