"""Reference equations in the Helmholtz energy: GERG-2008, and the best pure equations with their published pairs."""

import functools
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from thermo_core.plugin import Adjustable, FileSchema, Model, Parameters, Resolution, Validity, hookimpl

if TYPE_CHECKING:
    from thermo_core import Compound
    from thermo_core.kernels import Kernel
    from thermo_plugins.multifluid.tables import Library

ADJUSTABLE = (
    Adjustable("beta_T", 0.5, 2.0, "mixture", (0.95, 1.05)),
    Adjustable("gamma_T", 0.4, 4.0, "mixture", (0.85, 1.3)),
    Adjustable("beta_V", 0.5, 2.0, None, (0.95, 1.05)),
    Adjustable("gamma_V", 0.4, 2.0, None, (0.9, 1.2)),
    Adjustable("F", -10.0, 10.0, None, (0.0, 2.0)),
)
DESCRIPTIONS = {
    "gerg-2008": (
        "The standard equation for natural gas, LNG and their 21 compounds",
        "Kunz and Wagner, J. Chem. Eng. Data 57 (2012) 3032",
    ),
    "multi-fluid": (
        "Reference equations of 131 fluids and their mixtures: steam, CO2, hydrogen, refrigerants",
        "The pure equations and pairs that CoolProp 8.1 collects; each parameter names its source",
    ),
}
SHARED_DESCRIPTION = """\
{summary}.

    A_residual / RT = sum_i x_i alpha_i(delta, tau) + sum_i<j x_i x_j F_ij alpha_ij(delta, tau)
    delta = V_r / V        tau = T_r / T
    Y_r = sum_i x_i^2 Y_i + sum_i<j 2 beta gamma Y_ij x_i x_j (x_i + x_j) / (beta^2 x_i + x_j)
    T_ij = sqrt(T_i T_j)        V_ij = (V_i^(1/3) + V_j^(1/3))^3 / 8

alpha_i is a pure fluid's own equation, and alpha_ij a pair's departure function. Y stands for the reducing temperature
or the reducing volume. This is the mixture model of Kunz and Wagner (2012). Each fluid also has its equation's
ideal-gas heat capacity and molar mass.

Source: {reference}.

Args:
    estimate_pairs: Whether a pair with no published parameters is estimated. If not, it is refused.
    beta_T: `{{(first, second): value}}`, the asymmetry of the reducing temperature. The other order has the inverse.
    gamma_T: By pairs, the factor on the pair's reducing temperature. A lower one acts as a higher kij.
    beta_V: As `beta_T`, for the reducing volume.
    gamma_V: As `gamma_T`, for the reducing volume.
    F: By pairs, the weight of the pair's departure function, if it has one.
"""


def _library(model: str) -> "Library":
    from thermo_plugins.multifluid.tables import GERG_2008, MULTI_FLUID

    return GERG_2008 if model == GERG_2008.model else MULTI_FLUID


class ReferenceModel(Model):
    """Each equation comes with its own ideal gas and molar mass."""

    @property
    def is_reference_equation(self) -> bool:
        return True

    def own_constants(self, compound: "Compound", options: Mapping[str, Any]) -> Mapping[str, Any]:
        from thermo_plugins.common import cas_of
        from thermo_plugins.multifluid.ideal_gas import as_polynomials

        library, cas = _library(self.name), cas_of(compound)
        return {"ideal_gas_cp": as_polynomials(library, cas), "molar_mass": library.fluids[cas]["molar_mass"]}


def _resolve(
    model: str,
    compounds: "Sequence[Compound]",
    estimate_pairs: bool = False,
    beta_T: Any = None,
    gamma_T: Any = None,
    beta_V: Any = None,
    gamma_V: Any = None,
    F: Any = None,
) -> Resolution:
    from thermo_plugins.multifluid.resolution import resolve

    given = {"beta_T": beta_T, "gamma_T": gamma_T, "beta_V": beta_V, "gamma_V": gamma_V, "F": F}
    return resolve(_library(model), compounds, estimate_pairs, given)


def _build(compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> "Kernel":
    from thermo_plugins.multifluid.building import build

    return build([compound.name for compound in compounds], parameters)


def _validity(
    model: str, compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters
) -> Validity:
    from thermo_plugins.multifluid.doubts import validity

    return validity(model, compounds, parameters)


def _model(name: str, summary: str, reference: str) -> Model:
    resolve = functools.partial(_resolve, name)
    resolve.__doc__ = SHARED_DESCRIPTION.format(summary=summary, reference=reference)
    validity = functools.partial(_validity, name)
    return ReferenceModel(name, summary, reference, resolve, _build, validity, adjustable=ADJUSTABLE)


@hookimpl
def thermo_core_models() -> list[Model]:
    return [_model(name, summary, reference) for name, (summary, reference) in DESCRIPTIONS.items()]


@hookimpl
def thermo_core_file_schemas() -> list[FileSchema]:
    return [FileSchema(name, (), added_options={"estimate_pairs": None}) for name in DESCRIPTIONS]
