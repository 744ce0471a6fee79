"""Patel-Teja as a model: from a user's options to parameters, and from parameters to a kernel."""

import dataclasses
import itertools
import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from thermo_core.plugin import Parameter, Parameters, Resolution, Validity

if TYPE_CHECKING:
    from thermo_core import Compound
    from thermo_core.kernels import Kernel


def resolve(compounds: "Sequence[Compound]", parameter_set: Any = None, kij: Any = None) -> Resolution:
    """The three-parameter cubic of Patel and Teja.

        P = RT / (V - b) - a / (V (V + b) + c (V - b))
        a_i = Omega_a (R Tc)^2 / Pc (1 + m (1 - sqrt(T / Tc)))^2
        b_i = Omega_b R Tc / Pc        c_i = (1 - 3 zeta_c) R Tc / Pc

    zeta_c is the equation's own critical compressibility factor, and fixes Omega_a and Omega_b. In a mixture, a is
    quadratic with the factor 1 - kij, and b and c are linear.

    Source: Patel and Teja (1982). The parameter sets are from Galo (2020), MSc dissertation, UERJ.

    Args:
        parameter_set: One name for all compounds, or `{compound: name or (m, zeta_c)}`. The names are
            `"patel_teja_1982"` (the default), `"forero_velasquez_2010"`, `"mota_vsat"`, `"mota_psat"`,
            `"mota_intermediate"` and `"generalised"`.
        kij: `{(first, second): value}` or a matrix. The default is converted from Peng-Robinson's.
    """
    from thermo_plugins.cubic.kij import resolve_kij
    from thermo_plugins.patel_teja.constants import resolve_constants

    constants, notes = resolve_constants(compounds, parameter_set)
    pairs, pair_notes = resolve_kij(compounds, kij, "patel-teja")
    options = {"parameter_set": parameter_set} if isinstance(parameter_set, str) else {}
    notes += pair_notes
    return Resolution(options, constants + _converted(compounds, constants, pairs), notes)


def _converted(compounds: "Sequence[Compound]", constants: list[Parameter], pairs: list[Parameter]) -> list[Parameter]:
    """The pairs, with each that is borrowed from Peng-Robinson made to mix alike. Those with water carry over."""
    from thermo_plugins.cubic.matching import match_peng_robinson

    by_place = dict(zip(itertools.combinations(range(len(compounds)), 2), pairs, strict=True))
    dry = [pair for pair in by_place if not any(compounds[i].is_water for i in pair)]
    if borrowed := {pair: by_place[pair] for pair in dry if by_place[pair].origin == "estimated"}:
        for pair, (value,) in match_peng_robinson("patel-teja", compounds, {}, constants, ["kij"], borrowed).items():
            source = f"matches Peng-Robinson with kij = {borrowed[pair].value:g}: {borrowed[pair].source}"
            by_place[pair] = dataclasses.replace(borrowed[pair], value=value, source=source)
    return list(by_place.values())


def build(compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> "Kernel":
    import numpy as np

    from thermo_plugins.common import symmetric_matrix
    from thermo_plugins.patel_teja.kernel import patel_teja_kernel

    names = [c.name for c in compounds]
    Tc, Pc, m, zeta = (np.array(parameters.vector(name, names)) for name in ("model_Tc", "model_Pc", "m", "zeta_c"))
    return patel_teja_kernel(Tc, Pc, m, zeta, np.array(symmetric_matrix(parameters, "kij", names)))


def validity(compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> Validity:
    def zero_of_alpha(name: str) -> float:
        m = parameters["m", name].value
        return parameters["model_Tc", name].value * (1.0 + 1.0 / m) ** 2 if m > 0.0 else math.inf

    Tmax, name = min((zero_of_alpha(c.name), c.name) for c in compounds)
    return Validity(f"The alpha of {name} reaches zero at {Tmax:.4g} K and rises again above it.", Tmax=Tmax)
