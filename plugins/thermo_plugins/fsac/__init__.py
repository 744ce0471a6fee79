"""F-SAC, the functional-segment activity coefficient model, with hydrogen bonds or with dispersion."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from thermo_core.plugin import Adjustable, FileSchema, Model, Parameters, Resolution, activity_model, hookimpl

if TYPE_CHECKING:
    from thermo_core import Compound, Package
    from thermo_core.kernels import ExcessKernel

__all__ = ["enthalpy_of_vaporization", "liquid_cp"]


def enthalpy_of_vaporization(package: "Package", compound: "str | Compound", *, T: float) -> float:
    """The enthalpy of vaporisation of one compound, from its groups alone (Flores, 2016).

    It is RT less the energy of the pure liquid's contacts. This is the model's own correlation, and it warns above
    0.8 Tc. A flash takes its enthalpies from the vapour pressure instead.

    Args:
        package: A package of `fsac-dispersion`, or of `srk-scmr` with that activity model.
        compound: One of the package's compounds.
        T: The temperature, in K.

    Returns:
        The enthalpy of vaporisation, in J/mol.
    """
    from thermo_plugins.fsac import thermal

    return thermal.properties(package, compound, T)[0]


def liquid_cp(package: "Package", compound: "str | Compound", *, T: float) -> float:
    """The heat capacity of one compound's liquid in J/(mol K), at T in K.

    It is the ideal gas's Cp less the slope of `enthalpy_of_vaporization`, whose arguments it takes.
    """
    from thermo_plugins.fsac import thermal

    return thermal.properties(package, compound, T)[1]


def _heat_for_fits(package: "Package", compound: "Compound", T: float) -> float:
    return enthalpy_of_vaporization(package, compound, T=T)


def _resolve_with_bonds(
    compounds: "Sequence[Compound]",
    *,
    groups: Any = None,
    subgroups: Any = None,
    charges: Any = None,
    hb_energy: Any = None,
    beta: Any = None,
    hb_beta: Any = None,
) -> Resolution:
    """F-SAC with hydrogen bonds. It predicts activity coefficients from the surface charges of groups.

        W_mn = theta (alpha' / 2) (sigma_m + sigma_n)^2 - theta_hb hb_energy / 2
        theta = exp(-(beta_m + beta_n) / 2 (T - 323.15 K))        theta_hb = exp(-hb_beta (T - 323.15 K))
        G_m sum_n exp(-W_mn / RT) p_n G_n = 1
        ln gamma_i = combinatorial + sum_m s_im (ln G_m - ln G_m in pure i)

    Compound i has s_im contacts of the segment m. That segment has the charge density sigma_m, and the share p_m of
    the liquid's surface. alpha' is 8544.6 kcal Å^4/(mol e^2).

    It also takes the options that all activity models share.

    Source: Soares and Gerber (2013); Soares, Gerber, Possani and Staudt (2013).

    Args:
        groups: `{compound: {subgroup: count}}`.
        subgroups: `{name: {field: value}}`, with the fields `group`, `R` (Å^3) and `Q` (Å^2).
        charges: `{group: {field: value}}`, with the fields `Q_plus` and `Q_minus` (Å^2), `sigma_plus` (e/Å^2), and the
            numbers of `acceptors` and `donors`.
        hb_energy: `{(donor group, acceptor group): value}` in J/mol.
        beta: `{group: value}` or one number, in 1/K. The default is 0.
        hb_beta: As `beta`, or by `(donor group, acceptor group)`.
    """
    from thermo_plugins.fsac.resolution import resolve

    return resolve(
        compounds, groups, subgroups, charges, dispersion=False, hb_energy=hb_energy, beta=beta, hb_beta=hb_beta
    )


def _resolve_with_dispersion(
    compounds: "Sequence[Compound]", *, groups: Any = None, subgroups: Any = None, charges: Any = None
) -> Resolution:
    """F-SAC with dispersion in place of hydrogen bonds. It is `fsac` with this energy of a contact:

        W_mn = (alpha' / 2) (sigma_m + sigma_n)^2 - D_mn
        D_mn = 2 a sqrt(delta0_m delta0_n) exp(-2 sqrt(deltaT_m deltaT_n) (T / 298.15 K - 1))

    The area of a contact, a, is pi 1.07^2 Å^2. The groups and their areas differ from those of `fsac`.

    It also takes the options that all activity models share.

    Source: Flores (2016), MSc thesis, UFRGS.

    Args:
        groups: `{compound: {subgroup: count}}`.
        subgroups: `{name: {field: value}}`, with the fields `group`, `R` (Å^3), `Q` (Å^2), `delta0` (kcal/(mol Å^2))
            and `deltaT`.
        charges: `{group: {field: value}}`, with the fields `Q_plus` and `Q_minus` (Å^2) and `sigma_plus` (e/Å^2).
    """
    from thermo_plugins.fsac.resolution import resolve

    return resolve(compounds, groups, subgroups, charges, dispersion=True)


def _build(
    compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters, *, dispersion: bool
) -> "ExcessKernel":
    from thermo_plugins.fsac import kernel, segments

    molecules, energies, _ = segments.mixture([c.name for c in compounds], parameters, dispersion)
    return kernel.fsac_kernel(molecules, energies)


SURFACES = (
    *(Adjustable(name, 0.0) for name in ("Q_plus", "Q_minus")),
    Adjustable("sigma_plus", 0.0, 0.025),
    Adjustable("Q"),
)
BONDS = (
    Adjustable("hb_energy", 0.0, 6e4, "mixture", (0.0, 2.5e4)),
    *(Adjustable(name, usual=(-0.003, 0.003)) for name in ("hb_beta", "beta")),
)
DISPERSION = (Adjustable("delta0", 0.0, default="mixture"), Adjustable("deltaT", usual=(0.0, 0.003)))


@hookimpl
def thermo_core_models() -> list[Model]:
    return [
        activity_model(
            "fsac",
            "Activity coefficients predicted from the surface charges of groups, with hydrogen bonds",
            "Soares and Gerber (2013); Soares, Gerber, Possani and Staudt (2013)",
            _resolve_with_bonds,
            partial(_build, dispersion=False),
            adjustable=(*BONDS, *SURFACES),
        ),
        replace(
            activity_model(
                "fsac-dispersion",
                "F-SAC with dispersion, for hydrocarbons and perfluoroalkanes",
                "Flores (2016), MSc thesis, UFRGS",
                _resolve_with_dispersion,
                partial(_build, dispersion=True),
                adjustable=(*DISPERSION, *SURFACES),
            ),
            enthalpy_of_vaporization=_heat_for_fits,
        ),
    ]


@hookimpl
def thermo_core_file_schemas() -> list[FileSchema]:
    groups = ("groups", "subgroups", "charges")
    return [FileSchema("fsac", (*groups, "hb_energy", "beta", "hb_beta")), FileSchema("fsac-dispersion", groups)]
