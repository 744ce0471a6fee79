"""The KLC1 and ABT equations of state of Vasquez Diaz (1995), and that work's analysis of critical isotherms."""

import functools
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from thermo_core.plugin import Adjustable, FileSchema, Model, Parameters, hookimpl
from thermo_plugins.klc import models

if TYPE_CHECKING:
    from thermo_core import Compound

SUMMARIES = {
    "klc1": "Cubic with a hard-sphere repulsion, for vapour-liquid equilibria of polar and non-polar compounds",
    "abt": "Five-parameter cubic with accurate liquid densities, for light gases and water",
}
REFERENCE = "Vasquez Diaz (1995), MSc thesis, UNICAMP"
EQUATIONS = {
    "klc1": """\
    P = RT (V + 0.77 b) / (V (V - 0.42 b)) - a / (V (V + 0.42 b))
    b_i = Omega_b R Tc / Pc""",
    "abt": """\
    P = RT / (V - b) - a (V - b - c) / ((V - b) (V^2 + (d + b) V - (e + b)^2))
    b_i = Omega_b R Tc / Pc (1 - c3 (1 - Tr)^c4) up to Tc, and Omega_b R Tc / Pc above it
    c, d and e are Omega_c, Omega_d and Omega_e times R Tc / Pc, and mix linearly""",
}
SHARED_DESCRIPTION = f"""\
    a_i = Omega_a alpha (R Tc)^2 / Pc        alpha = exp(c0 (1 - Tr^c1)) / Tr^c2 up to Tc        Tr = T / Tc
    a = sum_ij x_i x_j sqrt(a_i a_j) (1 - ka_ij)        b = sum_ij x_i x_j (b_i + b_j) / 2 (1 - kb_ij)

Source: {REFERENCE}.

Args:
    alpha: The form of alpha above Tc: `"smooth"`, which is the default, `"published"` or `"tangent"`.
    rounded_alpha: Whether the smooth form also keeps alpha's third derivative at Tc. The default is True.
    temperature: In K. Each pair's parameters come from the published data set that is nearest to it.
    data_sets: A list of the source's system numbers, whose parameters are to be used.
    ka: `{{(first, second): value}}` or a matrix. If only one of a pair's `ka` and `kb` is given, the other is 0.
    kb: As `ka`.
    kij: Another name for `ka`.
    refit: True, or a list of compounds, fits constants to the vapour pressure even where they are published.
"""


def _keep_critical_point(table: Parameters, changed: Mapping[tuple[str, ...], float]) -> dict[tuple[str, ...], float]:
    from thermo_plugins.klc.fitting import keep_critical_point

    return keep_critical_point(table, changed)


ADJUSTABLE = (
    *(Adjustable(name, -1.0, 1.0, "mixture", (-0.15, 0.25)) for name in ("ka", "kb")),
    *(Adjustable(name, default="pure") for name in ("c0", "c1", "c2")),
)
ABT_ONLY = (
    *(Adjustable(name) for name in ("c3", "c4")),
    Adjustable("Omega_b", 0.02, 0.15, usual=(0.05, 0.12), tied=_keep_critical_point),
    Adjustable("Omega_c", 0.001, 0.05, tied=_keep_critical_point),
)


def _model(name: str, adjustable: Sequence[Adjustable]) -> Model:
    resolve = functools.partial(models.resolve, name)
    resolve.__doc__ = f"{SUMMARIES[name]}.\n\n{EQUATIONS[name]}\n{SHARED_DESCRIPTION}"
    build, validity = functools.partial(models.build, name), functools.partial(models.validity, name)
    return Model(name, SUMMARIES[name], REFERENCE, resolve, build, validity, adjustable=adjustable)


@hookimpl
def thermo_core_models() -> list[Model]:
    return [_model("klc1", ADJUSTABLE), _model("abt", ADJUSTABLE + ABT_ONLY)]


def _klc1_misfit(compounds: "Sequence[Compound]", parameters: Parameters) -> str | None:
    from thermo_plugins.common import foreign_parameter

    return foreign_parameter([each.name for each in ABT_ONLY], parameters)


@hookimpl
def thermo_core_file_schemas() -> list[FileSchema]:
    options, added = ("alpha", "temperature", "data_sets"), {"rounded_alpha": False}
    return [
        FileSchema("klc1", options, added_options=added, misfit=_klc1_misfit),
        FileSchema("abt", options, added_options=added),
    ]
