"""Five cubics, each a choice of equation and alpha function, with van der Waals mixing and an optional volume shift."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from thermo_core import InputError
from thermo_core.plugin import Parameters, Resolution
from thermo_plugins.cubic.equations import PENG_ROBINSON, REDLICH_KWONG, VAN_DER_WAALS, CriticalPoint, Equation

if TYPE_CHECKING:
    from thermo_core import Compound
    from thermo_core.kernels import Kernel, Matrix, Vector
    from thermo_plugins.cubic.attraction import Alpha
    from thermo_plugins.cubic.mixing import MixingRule


@dataclass(frozen=True)
class Cubic:
    summary: str
    reference: str
    equation: Equation
    pairs: str
    """The family of default kij."""
    alpha: str
    """A name in `alpha.py`."""
    slope: Callable[[float], float] | None = None
    """Soave's m from the acentric factor."""


def soave_1972(omega: float) -> float:
    return 0.480 + omega * (1.574 - 0.176 * omega)


def peng_robinson_1976(omega: float) -> float:
    return 0.37464 + omega * (1.54226 - 0.26992 * omega)


def peng_robinson_1978(omega: float) -> float:
    if omega <= 0.491:
        return peng_robinson_1976(omega)
    return 0.379642 + omega * (1.48503 + omega * (0.016666 * omega - 0.164423))


CUBICS = {
    "van-der-waals": Cubic(
        "The first cubic equation of state; for teaching",
        "van der Waals (1873)",
        VAN_DER_WAALS,
        "van-der-waals",
        "constant",
    ),
    "redlich-kwong": Cubic(
        "Cubic equation of state for simple gases",
        "Redlich and Kwong (1949)",
        REDLICH_KWONG,
        "redlich-kwong",
        "redlich_kwong",
    ),
    "srk": Cubic(
        "Soave-Redlich-Kwong cubic, for hydrocarbons and light gases",
        "Soave (1972)",
        REDLICH_KWONG,
        "srk",
        "soave",
        soave_1972,
    ),
    "peng-robinson": Cubic(
        "Peng-Robinson cubic, for hydrocarbons and light gases",
        "Peng and Robinson (1976)",
        PENG_ROBINSON,
        "peng-robinson",
        "soave",
        peng_robinson_1976,
    ),
    "peng-robinson-78": Cubic(
        "Peng-Robinson with the 1978 alpha for heavy compounds",
        "Robinson and Peng (1978)",
        PENG_ROBINSON,
        "peng-robinson",
        "soave",
        peng_robinson_1978,
    ),
}
TWU, EPPR78 = "twu", "e-ppr78"
TWU_TABLES = {"peng-robinson": "PR", "srk": "SRK"}
"""By the family of default kij, that of Twu's constants."""


def _choice(name: str, value: Any, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value.strip().casefold() not in choices:
        raise InputError(f"With this equation, {name} must be {' or '.join(map(repr, choices))}, not {value!r:.80}.")
    return value.strip().casefold()


def resolve(cubic: Cubic, compounds: "Sequence[Compound]", kij: Any = None, volume_shift: Any = False) -> Resolution:
    """For the cubics that have no choice of alpha function. `descriptions` says what the options are."""
    from thermo_plugins.cubic.kij import resolve_kij

    return _with_shifts(cubic, compounds, volume_shift, Resolution({}, *resolve_kij(compounds, kij, cubic.pairs)))


def resolve_with_parts(
    cubic: Cubic,
    compounds: "Sequence[Compound]",
    kij: Any = None,
    volume_shift: Any = False,
    *,
    alpha: Any = None,
    twu: Any = None,
    kij_from: Any = "table",
) -> Resolution:
    """For SRK and Peng-Robinson, which have a choice of alpha function and of the source of kij."""
    from thermo_core.plugin import given_pairs
    from thermo_plugins.cubic.kij import resolve_kij

    options: dict[str, Any] = {}
    own, predicted, names = [], {}, [c.name for c in compounds]
    if alpha is None:
        alpha = "soave" if twu is None else TWU
    if _choice("alpha", alpha, ("soave", TWU)) == TWU:
        from thermo_plugins.cubic.twu import resolve_twu

        options["alpha"], own = TWU, resolve_twu(compounds, TWU_TABLES[cubic.pairs], twu)
    elif twu is not None:
        raise InputError("twu holds the constants of alpha='twu', and does not go with alpha='soave'.")
    if _choice("kij_from", kij_from, ("table", EPPR78) if cubic.equation is PENG_ROBINSON else ("table",)) == EPPR78:
        from thermo_plugins.cubic import eppr78

        constant = [[names[i], names[j]] for i, j in given_pairs("kij", kij, compounds)]
        options |= {"kij_from": EPPR78, "constant_kij": constant}
        own += eppr78.group_parameters(compounds)
        pure = _pure(cubic, compounds, options, Parameters(own))
        predicted = eppr78.predicted_kij(names, Parameters(own), _cohesion(cubic, pure))
    pairs, notes = resolve_kij(compounds, kij, cubic.pairs, predicted)
    return _with_shifts(cubic, compounds, volume_shift, Resolution(options, pairs + own, notes))


def _with_shifts(cubic: Cubic, compounds: "Sequence[Compound]", volume_shift: Any, rest: Resolution) -> Resolution:
    from thermo_plugins.cubic.shift import resolve_shifts

    known = Parameters(rest.parameters)
    shifts = resolve_shifts(compounds, volume_shift, lambda c: _pure_kernel(cubic, c, rest.options, known))
    return Resolution({"volume_shift": bool(shifts), **rest.options}, [*rest.parameters, *shifts], rest.warnings)


class _Pure(NamedTuple):
    """What `cubic_kernel` is told of the compounds."""

    points: Sequence[CriticalPoint]
    alpha: "Alpha"
    coefficients: "Matrix"


def _pure(cubic: Cubic, compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> _Pure:
    import numpy as np

    from thermo_plugins.cubic import alpha

    if "alpha" not in options:
        slopes = np.array([[cubic.slope(c.omega) if cubic.slope else 0.0] for c in compounds])
        return _Pure([CriticalPoint(c.Tc, c.Pc) for c in compounds], getattr(alpha, cubic.alpha), slopes)
    from thermo_plugins.cubic.twu import CRITICAL, NAMES

    _choice("alpha", options["alpha"], (TWU,))
    table = np.array([parameters.vector(name, [c.name for c in compounds]) for name in (*CRITICAL, *NAMES)]).T
    if not (table[:, :2] > 0.0).all():
        raise InputError("Each model_Tc and model_Pc must be positive, in K and Pa.")
    return _Pure([CriticalPoint(*row) for row in table[:, :2]], alpha.twu, table[:, 2:])


def _cohesion(cubic: Cubic, pure: _Pure) -> "Vector":
    """sqrt(a) / b of each compound at 298.15 K."""
    import numpy as np

    from thermo_plugins.common import ROOM_TEMPERATURE

    rows = zip(pure.points, pure.coefficients, strict=True)
    scale = math.sqrt(cubic.equation.omega_a) / cubic.equation.omega_b
    return np.array([scale * math.sqrt(Pc) * pure.alpha(row, ROOM_TEMPERATURE / Tc)[0] for (Tc, Pc), row in rows])


def _kernel(cubic: Cubic, pure: _Pure, rule: "MixingRule") -> "Kernel":
    from thermo_plugins.cubic.kernel import cubic_kernel

    return cubic_kernel(pure.points, cubic.equation, pure.alpha, pure.coefficients, rule)


def _pure_kernel(cubic: Cubic, compound: "Compound", options: Mapping[str, Any], parameters: Parameters) -> "Kernel":
    import numpy as np

    from thermo_plugins.cubic.mixing import quadratic

    return _kernel(cubic, _pure(cubic, [compound], options, parameters), quadratic(np.zeros((1, 1))))


def build(
    cubic: Cubic, compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters
) -> "Kernel":
    import numpy as np

    from thermo_plugins.common import symmetric_matrix
    from thermo_plugins.cubic.mixing import quadratic

    names, pure = [c.name for c in compounds], _pure(cubic, compounds, options, parameters)
    kij = np.array(symmetric_matrix(parameters, "kij", names))
    if "kij_from" in options:
        from thermo_plugins.cubic.eppr78 import mixing_rule

        _choice("kij_from", options["kij_from"], (EPPR78,))
        rule = mixing_rule(names, parameters, options["constant_kij"], kij, _cohesion(cubic, pure))
    else:
        rule = quadratic(kij)
    kernel = _kernel(cubic, pure, rule)
    if not options["volume_shift"]:
        return kernel
    from thermo_plugins.cubic.shift import shifted

    return shifted(kernel, compounds, parameters.vector("volume_shift", names))


def _foreign_shift(cubic: Cubic, compounds: "Sequence[Compound]", parameters: Parameters) -> str | None:
    """A sentence if an estimated volume shift is exactly another cubic's. An edited one is no cubic's."""
    from thermo_plugins.cubic.shift import matching_shift

    def is_from(other: Cubic, compound: "Compound", shift: float) -> bool:
        return math.isclose(
            shift, matching_shift(_pure_kernel(other, compound, {}, parameters), compound), rel_tol=1e-9
        )

    for compound in compounds:
        shift = parameters.get(("volume_shift", compound.name))
        if shift is None or shift.origin != "estimated" or is_from(cubic, compound, shift.value):
            continue
        for name, other in CUBICS.items():
            if is_from(other, compound, shift.value):
                return f"Its volume_shift of {compound.name} was estimated for {name}."
    return None


def misfit(cubic: Cubic, compounds: "Sequence[Compound]", parameters: Parameters) -> str | None:
    from thermo_plugins.cubic.kij import foreign_kij

    return foreign_kij(cubic.pairs, parameters) or _foreign_shift(cubic, compounds, parameters)
