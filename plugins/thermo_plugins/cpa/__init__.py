"""Cubic-Plus-Association: SRK with hydrogen bonds."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from thermo_core import InputError
from thermo_core.plugin import (
    Adjustable,
    FileSchema,
    Model,
    Parameter,
    Parameters,
    Resolution,
    RuleSet,
    Validity,
    hookimpl,
)

if TYPE_CHECKING:
    from thermo_core import Compound
    from thermo_core.kernels import Kernel

KIJ_SPAN = 150.0
LOWEST_T = 150.0
CUBIC_PARAMETERS = ("a0", "b", "c1", "model_Tc")


def _resolve(
    compounds: "Sequence[Compound]",
    kij: Any = None,
    kij_slope: Any = None,
    kij_span: Any = None,
    cross_epsilon: Any = None,
    cross_beta: Any = None,
    pure: Any = None,
    kij_aqueous: Any = None,
    volume_shift: Any = False,
) -> Resolution:
    """Simplified Cubic-Plus-Association: SRK with a term for hydrogen bonds.

        A_residual / RT = -ln(1 - b/V) - a / (b RT) ln(1 + b/V) + sum_i x_i sum_A (ln X_Ai - X_Ai / 2 + 1/2)
        a = sum_ij x_i x_j sqrt(a_i a_j) (1 - k_ij)        b = sum_i x_i b_i
        a_i = a0 (1 + c1 (1 - sqrt(T / model_Tc)))^2
        X_Ai = 1 / (1 + sum_j x_j sum_B X_Bj Delta_ij / V)
        Delta_ij = (exp(epsilon_ij / RT) - 1) beta_ij (b_i + b_j) / 2 / (1 - 1.9 b / (4 V))
        k_ij = kij + kij_slope kij_span tanh((T - 298.15 K) / kij_span) + kij_aqueous x_water^6

    X_Ai is the share of the sites A on compound i that are not bonded. Donor sites bond with acceptor sites only.

    Source: Kontogeorgis and Folas, *Thermodynamic Models for Industrial Applications* (2010). The terms in `kij_slope`
    and `kij_aqueous` are ours.

    Args:
        pure: `{compound: {parameter: value}}`, with any of `a0` (Pa m6/mol2), `b` (m3/mol), `c1`, `model_Tc` (K),
            `epsilon` (J/mol) and `beta`. The sites are a `scheme` (`"2B"`, `"4C"` or `"inert"`), or else the numbers of
            `donors` and `acceptors`.
        kij: `{(first, second): value}` or a matrix. It is constant unless the pair also gets a `kij_slope`.
        kij_slope: By pairs, in 1/K.
        kij_aqueous: By pairs of water with another compound.
        kij_span: In K. The default is 150, and a large value makes kij linear in T.
        cross_epsilon: The energy of the bond between two compounds, by pairs, in J/mol. Unless the pair has a fitted
            value, it is the arithmetic mean of their `epsilon`.
        cross_beta: The volume of that bond, without a unit. Unless the pair has a fitted value, it is the geometric
            mean of their `beta`.
        volume_shift: As for `srk`. True shifts only the compounds that have SRK's parameters.
    """
    from thermo_core.plugin import number
    from thermo_plugins.cpa.pairs import any_weak_bond, resolve_pairs
    from thermo_plugins.cpa.pure import resolve_pure

    span = Parameter("kij_span", (), KIJ_SPAN, "estimated", "the default pairs were fitted with it")
    if kij_span is not None:
        span = Parameter("kij_span", (), number("kij_span", kij_span), "given")
    if span.value < 1.0:
        raise InputError(f"kij_span is {span.value:g}; it must be 1 K or more. A large one makes kij linear in T.")
    own, own_warnings = resolve_pure(compounds, pure)
    given = {"kij": kij, "kij_slope": kij_slope, "cross_epsilon": cross_epsilon, "cross_beta": cross_beta}
    pairs, pair_warnings = resolve_pairs(compounds, Parameters(own), given | {"kij_aqueous": kij_aqueous})
    parameters = [*own, *pairs, span]
    # Release 1.0.0 would pass over these parameters in silence. Either option makes the file one of format 2.
    options = {"aqueous_term": True} if any(pair.name == "kij_aqueous" for pair in pairs) else {}
    if any_weak_bond(Parameters(parameters)):
        options["weak_bonds"] = True
    if shifts := _shifts(compounds, Parameters(own), volume_shift):
        options["volume_shift"] = True
    return Resolution(options, [*parameters, *shifts], [*own_warnings, *pair_warnings])


def _shifts(compounds: "Sequence[Compound]", own: Parameters, given: Any) -> list[Parameter]:
    from thermo_plugins.cubic import classic

    if given is False or given is None:
        return []
    of_srk = Parameters(classic.resolve(classic.CUBICS["srk"], compounds, volume_shift=given).parameters)
    shifts = []
    for compound in compounds:
        has_srk_parameters = all(own[name, compound.name].origin == "estimated" for name in CUBIC_PARAMETERS)
        if given is True and not has_srk_parameters:
            source = "none, as its parameters are not those of srk"
            shifts.append(Parameter("volume_shift", (compound.name,), 0.0, "estimated", source))
        else:
            shifts.append(of_srk["volume_shift", compound.name])
    return shifts


def _build(compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> "Kernel":
    from thermo_plugins.cpa.kernel import cpa_kernel

    kernel = cpa_kernel(compounds, parameters)
    if not options.get("volume_shift"):
        return kernel
    from thermo_plugins.cubic.shift import shifted

    return shifted(kernel, compounds, parameters.vector("volume_shift", [c.name for c in compounds]))


def _validity(compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> Validity:
    from thermo_plugins.cpa import wet_co2

    if not any(parameters["donors", c.name].value for c in compounds):
        return Validity()
    reason = f"Its association term is checked from {LOWEST_T:g} K up, and it knows no solids."
    return Validity(reason, Tmin=LOWEST_T).with_rules(*wet_co2.rules(compounds))


ADJUSTABLE = (
    Adjustable("kij", -1.0, 1.0, "mixture", (-0.15, 0.25)),
    Adjustable("kij_slope", -0.01, 0.01, "solubility curve", (-0.001, 0.001)),
    Adjustable("kij_aqueous", -1.0, 1.0, usual=(-0.2, 0.1)),
    Adjustable("cross_beta", 0.0, 2.0, usual=(0.0, 0.2)),
    Adjustable("cross_epsilon", 0.0, 5e4),
    Adjustable("a0", 0.0, default="pure"),
    Adjustable("b", 0.0, default="pure"),
    Adjustable("c1", -1.0, 5.0, "pure", (0.3, 1.5)),
    Adjustable("epsilon", 0.0, 5e4),
    Adjustable("beta", 0.0, 2.0, usual=(0.0, 0.2)),
)


@hookimpl
def thermo_core_models() -> list[Model]:
    summary = "Cubic-Plus-Association, for water, alcohols and glycols with gas and oil"
    return [Model("cpa", summary, "Kontogeorgis and Folas (2010)", _resolve, _build, _validity, adjustable=ADJUSTABLE)]


@hookimpl
def thermo_core_file_schemas() -> list[FileSchema]:
    return [FileSchema("cpa", added_options={"aqueous_term": None, "weak_bonds": None, "volume_shift": None})]


def _rules(model: Model, compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> Any:
    if model.name != "cpa":
        return ()
    from thermo_plugins.cpa.pure import association_rules

    return association_rules(compounds, parameters)


@hookimpl
def thermo_core_rule_sets() -> list[RuleSet]:
    return [RuleSet("cpa association", _rules)]
