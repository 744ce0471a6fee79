"""KLC1 and ABT as models: from a user's options to parameters, and from parameters to a kernel."""

import functools
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from thermo_core import InputError, plugin
from thermo_core.plugin import Parameters, Resolution, Validity

if TYPE_CHECKING:
    from thermo_core import Compound
    from thermo_core.kernels import Kernel

FORMS = ("smooth", "published", "tangent")
"""Of alpha above Tc, in the order of their numbers in `alpha.py`."""
GAS_TC, NEGATIVE_CV_BELOW = 320.0, 0.7
"""ABT's liquid Cv turns negative for light gases, at up to this reduced temperature."""


def resolve(
    model: str,
    compounds: "Sequence[Compound]",
    alpha: str = "smooth",
    temperature: float | None = None,
    data_sets: Sequence[int] = (),
    ka: Any = None,
    kb: Any = None,
    kij: Any = None,
    refit: Any = False,
    rounded_alpha: bool = True,
) -> Resolution:
    """The package's `SHARED_DESCRIPTION` says what the options are."""
    from thermo_plugins.klc.constants import resolve_constants
    from thermo_plugins.klc.pairs import Choice, read_data_sets, resolve_pairs

    options: dict[str, Any] = {"alpha": FORMS[_form(alpha)]}
    if not isinstance(rounded_alpha, bool):
        raise InputError(f"rounded_alpha must be True or False, not {rounded_alpha!r:.80}.")
    options["rounded_alpha"] = rounded_alpha and alpha == "smooth"
    if temperature is not None:
        options["temperature"] = temperature = plugin.number("temperature", temperature)
        if not 1.0 <= temperature <= 5000.0:
            raise InputError(f"temperature is {temperature:g}; give it in K, from 1 to 5000.")
    if numbers := read_data_sets(model, data_sets, compounds):
        options["data_sets"] = numbers
    if kij is not None and ka is not None:
        raise InputError(f"In {model}, kij is another name for ka. Give one of the two.")
    constants, notes = resolve_constants(model, compounds, refit)
    choice = Choice(model, _form(alpha), options)
    pairs, pair_notes = resolve_pairs(choice, compounds, Parameters(constants), kij if ka is None else ka, kb)
    return Resolution(options, constants + pairs, notes + pair_notes)


def _form(alpha: object) -> int:
    if not isinstance(alpha, str) or alpha not in FORMS:
        raise InputError(f"alpha must be one of {', '.join(map(repr, FORMS))}, not {alpha!r:.80}.")
    return FORMS.index(alpha)


def build(model: str, compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> "Kernel":
    import numpy as np

    from thermo_plugins.common import symmetric_matrix
    from thermo_plugins.klc.alpha import ROUNDED
    from thermo_plugins.klc.tables import ALPHA, OMEGAS

    names, form = [c.name for c in compounds], ROUNDED if options.get("rounded_alpha") else _form(options["alpha"])

    def columns(*constants: str) -> Any:
        return np.array([parameters.vector(constant, names) for constant in constants]).T

    Tc, Pc = critical = columns("model_Tc", "model_Pc").T
    if not (critical > 0.0).all():
        raise InputError("Each model_Tc and model_Pc must be positive.")
    ka, kb = (np.array(symmetric_matrix(parameters, name, names)) for name in ("ka", "kb"))
    if model == "klc1":
        from thermo_plugins.klc.klc1 import klc1_kernel

        return klc1_kernel(Tc, Pc, columns(*ALPHA), form, ka, kb)
    from thermo_plugins.klc.abt import abt_kernel

    return abt_kernel(Tc, Pc, columns(*OMEGAS), columns(*ALPHA), columns("c3", "c4"), form, ka, kb)


def _negative_cv(name: str, limit: float, T: float, P: float) -> str | None:
    if limit <= T:
        return None
    return (
        f"Below {limit:.4g} K, abt can give a liquid with {name} a negative Cv. Cv and the speed of sound are then "
        "wrong, and a flash at given internal energy and volume may return another state with the same two values."
    )


def validity(
    model: str, compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters
) -> Validity:
    from thermo_plugins.klc.doubts import abt_rules, klc1_rules

    names = [c.name for c in compounds]
    Tmin, Tc = min(parameters.vector("model_Tmin", names)), min(parameters.vector("model_Tc", names))
    reason = f"No compound's constants were fitted below {Tmin:.5g} K."
    gas = max((c for c in compounds if c.Tc < GAS_TC and model == "abt"), key=lambda c: c.Tc, default=None)
    caution = functools.partial(_negative_cv, gas.name, NEGATIVE_CV_BELOW * gas.Tc) if gas else None
    rules = abt_rules(names, parameters) if model == "abt" else klc1_rules(names, parameters)
    if options["alpha"] != "published":
        return Validity(reason, Tmin, caution=caution).with_rules(*rules)
    jump = (
        f"With alpha='published', enthalpy and entropy jump at each Tc, from {Tc:.5g} K up: PH and PS flashes can fail."
    )
    return Validity(f"{reason} {jump}", Tmin, Tc, caution=caution).with_rules(*rules)
