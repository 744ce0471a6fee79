"""PC-SAFT with association and dipoles, on the compounds of Esper et al. and the pairs of Rehner et al."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from thermo_core.plugin import Adjustable, FileSchema, Model, Parameters, Resolution, Validity, hookimpl

if TYPE_CHECKING:
    from thermo_core import Compound
    from thermo_core.kernels import Kernel


def _resolve(
    compounds: "Sequence[Compound]",
    kij: Any = None,
    cross_epsilon_k: Any = None,
    cross_kappa: Any = None,
    pure: Any = None,
) -> Resolution:
    """Perturbed-chain SAFT. A molecule is a chain of m spheres that attract each other, bond, and carry a dipole.

        A_residual = A_hard_chain + A_dispersion + A_association + A_dipoles
        d_i = sigma_i (1 - 0.12 exp(-3 epsilon_k_i / T))
        sigma_ij = (sigma_i + sigma_j) / 2        epsilon_ij = (1 - kij) sqrt(epsilon_i epsilon_j)
        Delta_ij = g_ij (sigma_i sigma_j)^1.5 kappa_ij (exp(epsilon_k_ab_ij / T) - 1)

    d_i is the diameter of a hard sphere, g_ij the contact value of the spheres' distribution, and Delta_ij the
    strength of a bond. Above a packing fraction of 0.57, a steep wall replaces the published equation's false roots.

    Source: Gross and Sadowski (2001, 2002); Gross and Vrabec (2006). The default compounds are those of Esper et al.
    (2023), and the pairs those of Rehner et al. (2023).

    Args:
        pure: `{compound: {parameter: value}}`, with any of `m`, `sigma` (m), `epsilon_k` (K), the dipole moment `mu` (C
            m), the numbers of `donors` and `acceptors`, `epsilon_k_ab` (K) and `kappa_ab`.
        kij: `{(first, second): value}` or a matrix.
        cross_epsilon_k: The energy of the bond between two compounds, by pairs, in K. Without a published record, it is
            the arithmetic mean of their `epsilon_k_ab`.
        cross_kappa: The volume of that bond, without a unit. Without a record, it is the geometric mean of their
            `kappa_ab`.
    """
    from thermo_plugins.common import unused_constants
    from thermo_plugins.pc_saft.pairs import resolve_pairs
    from thermo_plugins.pc_saft.pure import resolve_pure

    own = resolve_pure(compounds, pure)
    given = {"kij": kij, "cross_epsilon_k": cross_epsilon_k, "cross_kappa": cross_kappa}
    by_key = Parameters(own)
    pairs, notes = resolve_pairs(compounds, by_key, given)
    tabulated = [compound for compound in compounds if by_key["m", compound.name].origin == "published"]
    return Resolution({}, [*own, *pairs], notes + unused_constants("pc-saft", tabulated))


def _build(compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> "Kernel":
    from thermo_plugins.pc_saft.assembly import assemble

    return assemble([compound.name for compound in compounds], parameters)


def _validity(compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> Validity:
    from thermo_plugins.pc_saft.limits import validity

    return validity([compound.name for compound in compounds], parameters)


ADJUSTABLE = (
    Adjustable("kij", -1.0, 1.0, "mixture", (-0.1, 0.15)),
    Adjustable("cross_epsilon_k", 0.0, 1e4, usual=(500.0, 3500.0)),
    Adjustable("cross_kappa", 0.0, 10.0, usual=(0.0, 0.5)),
    Adjustable("m", 0.5, 200.0, "pure", (1.0, 10.0)),
    Adjustable("sigma", 1e-10, 1e-9, "pure", (2.5e-10, 4.5e-10)),
    Adjustable("epsilon_k", 1.0, 2000.0, "pure", (100.0, 400.0)),
    Adjustable("epsilon_k_ab", 0.0, 1e4, usual=(500.0, 3500.0)),
    Adjustable("kappa_ab", 0.0, 10.0, usual=(0.0, 0.5)),
)


@hookimpl
def thermo_core_models() -> list[Model]:
    summary = "PC-SAFT with association and dipoles, for polar, fluorinated and chain molecules at any pressure"
    reference = "Gross and Sadowski (2001, 2002); Gross and Vrabec (2006)"
    return [Model("pc-saft", summary, reference, _resolve, _build, _validity, adjustable=ADJUSTABLE)]


@hookimpl
def thermo_core_file_schemas() -> list[FileSchema]:
    return [FileSchema("pc-saft")]
