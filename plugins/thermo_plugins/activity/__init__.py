"""The classic activity models. The functions here name and describe each model's options, and import the work late."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from thermo_core.plugin import Adjustable, FileSchema, Model, Parameters, Resolution, RuleSet, activity_model, hookimpl

if TYPE_CHECKING:
    from thermo_core import Compound
    from thermo_core.kernels import ExcessKernel
    from thermo_core.plugin import Rule


def _resolve_ideal(compounds: "Sequence[Compound]") -> Resolution:
    """The ideal solution, which with an ideal vapour is Raoult's law.

        gamma_i = 1

    It takes only the options that all activity models share.

    Source: Raoult (1887).
    """
    return Resolution()


def _resolve_regular(
    compounds: "Sequence[Compound]", *, solubility_parameter: Any = None, molar_volume: Any = None
) -> Resolution:
    """The regular solution, for non-polar liquids.

        RT ln gamma_i = v_i (delta_i - delta)^2        delta = sum_j x_j v_j delta_j / sum_j x_j v_j

    The defaults are ChemSep's, or else come from the vapour pressure and the liquid volume.
    It also takes the options that all activity models share.

    Source: Scatchard (1931); Hildebrand and Wood (1933).

    Args:
        solubility_parameter: `{compound: delta}` in Pa^0.5.
        molar_volume: `{compound: v}` in m3/mol.
    """
    from thermo_plugins.activity import regular

    return regular.resolve(compounds, solubility_parameter, molar_volume)


def _resolve_nrtl(
    compounds: "Sequence[Compound]",
    *,
    aij: Any = None,
    bij: Any = None,
    cij: Any = None,
    dij: Any = None,
    energy: Any = None,
    energy_unit: str | None = None,
    alpha: Any = None,
    alpha_slope: Any = None,
    dimers: bool = False,
) -> Resolution:
    """The non-random two-liquid model.

        G_excess / RT = sum_j x_j (sum_i x_i tau_ij G_ij) / (sum_i x_i G_ij)
        tau_ij = aij + bij / T + cij ln T + dij T        G_ij = exp(-(alpha + alpha_slope T) tau_ij)

    Default pairs are ChemSep's. A pair that ChemSep lacks is fitted to UNIFAC.
    It also takes the options that all activity models share.

    Source: Renon and Prausnitz (1968).

    Args:
        aij: `{(i, j): value}` in both orders, or a matrix. It has no unit. A pair that is given in any of the four
            terms takes 0 in the others.
        bij: As `aij`, in K.
        cij: As `aij`, with T in K inside the logarithm.
        dij: As `aij`, in 1/K.
        energy: `{(i, j): A}` with tau_ij = A / RT, in place of `bij`.
        energy_unit: The unit of `energy`: `"J/mol"`, `"kJ/mol"`, `"cal/mol"` or `"K"`.
        alpha: `{(i, j): value}`, or one number for all pairs. It is 0.3 for a pair whose other terms are given.
        alpha_slope: `{(i, j): value}` in 1/K.
        dimers: As for every activity model. With it, acetic acid and water have a pair that was fitted with dimers.
    """
    from thermo_plugins.activity import binary

    return binary.resolve(
        "nrtl",
        compounds,
        (aij, bij, cij, dij),
        energy,
        energy_unit,
        alpha=alpha,
        alpha_slope=alpha_slope,
        has_dimers=dimers,
    )


def _resolve_uniquac(
    compounds: "Sequence[Compound]",
    *,
    r: Any = None,
    q: Any = None,
    aij: Any = None,
    bij: Any = None,
    cij: Any = None,
    dij: Any = None,
    energy: Any = None,
    energy_unit: str | None = None,
) -> Resolution:
    """The universal quasi-chemical model.

        G_excess / RT = sum_i x_i (ln(Phi_i / x_i) + 5 q_i ln(theta_i / Phi_i) - q_i ln(sum_j theta_j tau_ji))
        Phi_i = x_i r_i / sum_j x_j r_j        theta_i = x_i q_i / sum_j x_j q_j
        ln tau_ij = aij + bij / T + cij ln T + dij T

    Default pairs are ChemSep's. A pair that ChemSep lacks is fitted to UNIFAC.
    It also takes the options that all activity models share.

    Source: Abrams and Prausnitz (1975).

    Args:
        r: `{compound: value}`, the relative volume. The default is ChemSep's, or else the sum over the UNIFAC groups.
        q: The relative area, in the same way.
        aij: `{(i, j): value}` in both orders, or a matrix. It has no unit. A pair that is given in any of the four
            terms takes 0 in the others.
        bij: As `aij`, in K.
        cij: As `aij`, with T in K inside the logarithm.
        dij: As `aij`, in 1/K.
        energy: `{(i, j): A}` with tau_ij = exp(-A / RT), in place of `bij`.
        energy_unit: The unit of `energy`: `"J/mol"`, `"kJ/mol"`, `"cal/mol"` or `"K"`.
    """
    from thermo_plugins.activity import binary

    return binary.resolve("uniquac", compounds, (aij, bij, cij, dij), energy, energy_unit, r=r, q=q)


def _resolve_wilson(
    compounds: "Sequence[Compound]",
    *,
    aij: Any = None,
    bij: Any = None,
    cij: Any = None,
    dij: Any = None,
    energy: Any = None,
    energy_unit: str | None = None,
) -> Resolution:
    """Wilson's model, which never gives two liquids.

        G_excess / RT = -sum_i x_i ln(sum_j x_j Lambda_ij)
        ln Lambda_ij = aij + bij / T + cij ln T + dij T

    Default pairs are ChemSep's. A pair that ChemSep lacks is fitted to UNIFAC.
    It also takes the options that all activity models share.

    Source: Wilson (1964).

    Args:
        aij: `{(i, j): value}` in both orders, or a matrix. It has no unit. A pair that is given in any of the four
            terms takes 0 in the others.
        bij: As `aij`, in K.
        cij: As `aij`, with T in K inside the logarithm.
        dij: As `aij`, in 1/K.
        energy: `{(i, j): A}` with Lambda_ij = (v_j / v_i) exp(-A / RT), in place of `bij`. The liquid volumes v are
            taken at 298.15 K, or at the normal boiling point if that is lower.
        energy_unit: The unit of `energy`: `"J/mol"`, `"kJ/mol"`, `"cal/mol"` or `"K"`.
    """
    from thermo_plugins.activity import binary

    return binary.resolve("wilson", compounds, (aij, bij, cij, dij), energy, energy_unit)


def _resolve_unifac(
    compounds: "Sequence[Compound]",
    *,
    groups: Any = None,
    subgroups: Any = None,
    aij: Any = None,
    bij: Any = None,
    cij: Any = None,
) -> Resolution:
    """Original UNIFAC, which predicts activity coefficients from the groups of each molecule.

        ln gamma_i = 1 - V_i + ln V_i - 5 q_i (1 - V_i / F_i + ln(V_i / F_i))
                     + sum_k nu_ik (ln Gamma_k - ln Gamma_k in pure i)
        ln Gamma_k = Q_k (1 - ln(sum_m theta_m psi_mk) - sum_m theta_m psi_km / sum_n theta_n psi_nm)
        V_i = r_i / sum_j x_j r_j        F_i = q_i / sum_j x_j q_j        psi = exp(-(aij + bij T + cij T^2) / T)

    Compound i has nu_ik subgroups of kind k, whose R and Q add up to its r and q. theta_k is that subgroup's share of
    the liquid's area.

    It also takes the options that all activity models share.

    Source: Fredenslund, Jones and Prausnitz (1975), with the table that `thermo` ships.

    Args:
        groups: `{compound: {subgroup: count}}`, with subgroups by name or number.
        subgroups: `{name: {"group": main group, "R": value, "Q": value}}`, to add or change subgroups.
        aij: `{(main group, main group): value}` in K. A pair that is given in any of the three terms takes 0 in the
            others.
        bij: As `aij`, without a unit.
        cij: As `aij`, in 1/K.
    """
    from thermo_plugins.activity import unifac

    return unifac.resolve("unifac", compounds, groups, subgroups, (aij, bij, cij))


def _resolve_psrk(
    compounds: "Sequence[Compound]",
    *,
    groups: Any = None,
    subgroups: Any = None,
    aij: Any = None,
    bij: Any = None,
    cij: Any = None,
) -> Resolution:
    """Original UNIFAC with PSRK's table, which has groups for gases. It serves mixing rules only."""
    from thermo_plugins.activity import unifac

    return unifac.resolve("psrk", compounds, groups, subgroups, (aij, bij, cij))


def _resolve_dortmund(
    compounds: "Sequence[Compound]",
    *,
    groups: Any = None,
    subgroups: Any = None,
    aij: Any = None,
    bij: Any = None,
    cij: Any = None,
    table: Any = "2016",
) -> Resolution:
    """Modified UNIFAC (Dortmund). It has its own groups, and its group parameters depend on temperature.

        ln gamma_i = 1 - W_i + ln W_i - 5 q_i (1 - V_i / F_i + ln(V_i / F_i))
                     + sum_k nu_ik (ln Gamma_k - ln Gamma_k in pure i)
        W_i = r_i^(3/4) / sum_j x_j r_j^(3/4)        psi = exp(-(aij + bij T + cij T^2) / T)

    The other symbols are those of `unifac`.

    It also takes the options that all activity models share.

    Source: Weidlich and Gmehling (1987). Modified UNIFAC 2.0 is doi:10.1021/acs.iecr.5c00077.

    Args:
        groups: `{compound: {subgroup: count}}`, with subgroups by name or number.
        subgroups: `{name: {"group": main group, "R": value, "Q": value}}`, to add or change subgroups.
        aij: `{(main group, main group): value}` in K, as for `unifac`.
        bij: As `aij`, without a unit.
        cij: As `aij`, in 1/K.
        table: `"2016"` is the default. `"2.0"` is modified UNIFAC 2.0, which has every pair of main groups.
            `"as-needed"` takes that only if the table of 2016 lacks a pair.
    """
    from thermo_plugins.activity import unifac

    return unifac.resolve("dortmund", compounds, groups, subgroups, (aij, bij, cij), table)


def _build(
    kind: str, compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters
) -> "ExcessKernel":
    from thermo_plugins.activity import binary, regular, unifac

    if kind == "ideal":
        return regular.ideal_kernel(len(compounds))
    if kind == "regular":
        return regular.build(compounds, parameters)
    return (unifac.build if kind in unifac.VARIANTS else binary.build)(kind, compounds, parameters)


def _pair_terms(usual: tuple[float, float]) -> tuple[Adjustable, ...]:
    return (
        Adjustable("aij", -50.0, 50.0, "solubility curve", (-3.0, 3.0)),
        Adjustable("bij", -1e4, 1e4, "mixture", usual),
        Adjustable("cij", usual=(-0.5, 0.5)),
        Adjustable("dij", usual=(-0.01, 0.01)),
    )


NRTL_TERMS = (
    *_pair_terms((-400.0, 1400.0)),
    Adjustable("alpha", 0.01, 1.0, usual=(0.2, 0.5)),
    Adjustable("alpha_slope", usual=(-0.001, 0.001)),
)
GROUP_TERMS = (
    Adjustable("aij", -1e4, 1e4, "mixture", (-400.0, 1200.0)),
    Adjustable("bij", -50.0, 50.0, usual=(-3.0, 3.0)),
    Adjustable("cij", -0.1, 0.1, usual=(-0.005, 0.005)),
)
UNIFAC_PSRK = activity_model(
    "unifac-psrk",
    "UNIFAC with PSRK's table, which has gases; for mixing rules only",
    "Holderbaum and Gmehling (1991)",
    _resolve_psrk,
    partial(_build, "psrk"),
    adjustable=GROUP_TERMS,
)


@hookimpl
def thermo_core_models() -> list[Model]:
    return [
        activity_model(
            "ideal",
            "Raoult's law, for like molecules at low pressure",
            "Raoult (1887)",
            _resolve_ideal,
            partial(_build, "ideal"),
        ),
        activity_model(
            "nrtl",
            "Activity model with pair parameters, for polar and partly miscible liquids",
            "Renon and Prausnitz (1968)",
            _resolve_nrtl,
            partial(_build, "nrtl"),
            adjustable=NRTL_TERMS,
        ),
        activity_model(
            "uniquac",
            "Activity model with pair parameters and molecular sizes, for polar and partly miscible liquids",
            "Abrams and Prausnitz (1975)",
            _resolve_uniquac,
            partial(_build, "uniquac"),
            adjustable=_pair_terms((-700.0, 300.0)),
        ),
        activity_model(
            "wilson",
            "Activity model with pair parameters, for liquids that do not split",
            "Wilson (1964)",
            _resolve_wilson,
            partial(_build, "wilson"),
            adjustable=_pair_terms((-1200.0, 300.0)),
        ),
        activity_model(
            "unifac",
            "Activity coefficients predicted from groups",
            "Fredenslund, Jones and Prausnitz (1975)",
            _resolve_unifac,
            partial(_build, "unifac"),
            adjustable=GROUP_TERMS,
        ),
        activity_model(
            "unifac-dortmund",
            "Modified UNIFAC, better with temperature and at infinite dilution",
            "Weidlich and Gmehling (1987)",
            _resolve_dortmund,
            partial(_build, "dortmund"),
            adjustable=GROUP_TERMS,
        ),
        activity_model(
            "scatchard-hildebrand",
            "Regular solution from solubility parameters, for non-polar liquids",
            "Scatchard (1931); Hildebrand and Wood (1933)",
            _resolve_regular,
            partial(_build, "regular"),
            adjustable=(Adjustable("solubility_parameter", 0.0, default="mixture"),),
        ),
    ]


def _miscibility_rules(
    model: Model, compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters
) -> "Iterable[Rule]":
    if len(compounds) < 2 or all(c.is_hydrocarbon and c.formula for c in compounds):
        return ()
    from thermo_plugins.activity import miscibility

    return miscibility.rules(model, compounds, options, parameters)


@hookimpl
def thermo_core_rule_sets() -> list[RuleSet]:
    return [RuleSet("miscibility", _miscibility_rules)]


PAIR_TERMS = {"aij", "bij", "cij", "dij"}
PARAMETER_NAMES: dict[str, set[str]] = {
    "ideal": set(),
    "nrtl": {*PAIR_TERMS, "alpha", "alpha_slope"},
    "uniquac": {*PAIR_TERMS, "r", "q"},
    "wilson": PAIR_TERMS,
    "scatchard-hildebrand": {"solubility_parameter", "molar_volume"},
}
"""Of the models that store no options of their own, so that only their parameters tell their files apart."""


def _misfit(model: str, compounds: "Sequence[Compound]", parameters: Parameters) -> str | None:
    from thermo_plugins.common import foreign_parameter

    every_name = {name for names in PARAMETER_NAMES.values() for name in names}
    return foreign_parameter(every_name - PARAMETER_NAMES[model], parameters)


def _unifac_misfit(variant: str, compounds: "Sequence[Compound]", parameters: Parameters) -> str | None:
    from thermo_plugins.activity import unifac

    return unifac.foreign_table(variant, parameters)


@hookimpl
def thermo_core_file_schemas() -> list[FileSchema]:
    schemas = [FileSchema(name, misfit=partial(_misfit, name)) for name in PARAMETER_NAMES]
    for name, variant in (("unifac", "unifac"), ("unifac-dortmund", "dortmund"), (UNIFAC_PSRK.name, "psrk")):
        added = {"table": None} if variant == "dortmund" else {}
        schemas.append(
            FileSchema(name, ("groups", "subgroups"), added_options=added, misfit=partial(_unifac_misfit, variant))
        )
    return schemas
