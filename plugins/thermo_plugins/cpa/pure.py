"""The parameters of each compound: the user's, the table's, or SRK's from the critical constants."""

from collections.abc import Mapping, Sequence
from typing import Any

from thermo_core import Compound, Doubt, InputError
from thermo_core.kernels import R
from thermo_core.plugin import Origin, PairRule, Parameter, Parameters, atoms, remark
from thermo_plugins.common import cas_of, unused_constants
from thermo_plugins.cpa.tables import is_aromatic, pure_table
from thermo_plugins.cubic.classic import soave_1972
from thermo_plugins.cubic.equations import REDLICH_KWONG
from thermo_plugins.options import bounded, read_pure

LEAST_OF_LACKING = 1e-3
"""The product of two mole fractions from which a compound that lacks its bonds is raised."""
# The lowest and highest value and the unit. The limits are wide: they are there to catch a wrong unit.
LIMITS = {
    "a0": (1e-4, 1e3, "Pa m6/mol2"),
    "b": (1e-6, 0.02, "m3/mol"),
    "c1": (-1.0, 6.0, ""),
    "model_Tc": (1.0, 3e4, "K"),
    "donors": (0.0, 1000.0, ""),
    "acceptors": (0.0, 1000.0, ""),
    "epsilon": (0.0, 6e4, "J/mol"),
    "beta": (0.0, 10.0, ""),
}
LEAST_EPSILON = 500.0
"""J/mol. A smaller energy was meant in kJ/mol or in bar L/mol."""
SCHEMES = {"inert": (0.0, 0.0), "2B": (1.0, 1.0), "4C": (2.0, 2.0)}
"""Donors and acceptors."""
DONOR_SUBGROUPS = {14, 15, 16, 17, *range(28, 34), 36, 42, 43, 62, 94, 95, 96, 100, 101, 105}
"""Those of original UNIFAC with hydrogen on oxygen or nitrogen."""

Values = dict[str, tuple[float, Origin, str]]


def checked(name: str, label: str, value: Any) -> float:
    """`value` as the parameter `name` of `LIMITS`."""
    amount = bounded(label, value, *LIMITS[name])
    if name == "epsilon" and 0.0 < amount < LEAST_EPSILON:
        raise InputError(f"{label} is {amount:g}, too small to be in J/mol. Multiply a value in bar L/mol by 100.")
    return amount


def default_values(compound: Compound) -> Values:
    Tc, Pc = compound.Tc, compound.Pc
    from_constants = {
        "a0": REDLICH_KWONG.omega_a * (R * Tc) ** 2 / Pc,
        "b": REDLICH_KWONG.omega_b * R * Tc / Pc,
        "c1": soave_1972(compound.omega),
        "model_Tc": Tc,
    }
    values: Values = {name: (value, "estimated", "SRK from Tc, Pc and omega") for name, value in from_constants.items()}
    values |= dict.fromkeys(("donors", "acceptors", "epsilon", "beta"), (0.0, "estimated", "does not self-associate"))
    row = pure_table().get(cas_of(compound), {})
    if "scheme" in row:
        numbers = dict(zip(("donors", "acceptors"), SCHEMES[row["scheme"]], strict=True)) | row
        values = {name: (numbers[name], "published", row["source"]) for name in LIMITS}
    elif row or is_aromatic(compound):
        values["acceptors"] = (row.get("acceptors", 1.0), "estimated", "is solvated by compounds with donors")
    return values


def _read_entry(name: str, entry: Mapping[str, Any]) -> dict[str, float]:
    given = {key: checked(key, f"{key} of {name!r}", value) for key, value in entry.items() if key != "scheme"}
    if "scheme" in entry:
        if entry["scheme"] not in list(SCHEMES) or given.keys() & {"donors", "acceptors"}:
            raise InputError(
                f"The scheme of {name!r} is {entry['scheme']!r}. Give one of {', '.join(SCHEMES)}, "
                "or else the numbers of donors and acceptors."
            )
        given["donors"], given["acceptors"] = SCHEMES[entry["scheme"]]
    return given


def _with_given(compound: Compound, given: Mapping[str, float]) -> Values:
    """The cubic term's constants are fitted together with the association's, so neither may be swapped in alone."""
    values = default_values(compound)
    before = values["donors"][0] * values["acceptors"][0] > 0.0
    values |= {name: (value, "given", "") for name, value in given.items()}
    after = values["donors"][0] * values["acceptors"][0] > 0.0
    needed = ("a0", "b", "c1", "epsilon", "beta") if after else ("a0", "b", "c1")
    if before != after and (absent := [name for name in needed if name not in given]):
        raise InputError(
            f"{compound.name!r} {'self-associates' if after else 'does not self-associate'} with the sites given, "
            f"so its defaults do not hold. Give {', '.join(absent)} too."
        )
    if not after:
        if given.get("epsilon") or given.get("beta"):
            raise InputError(
                f"epsilon and beta of {compound.name!r} need both donors and acceptors: give a scheme. "
                "For bonds with another compound, give cross_epsilon and cross_beta."
            )
        values |= dict.fromkeys(("epsilon", "beta"), (0.0, "estimated", "does not self-associate"))
    return values


def _ought_to_associate(compound: Compound) -> bool:
    if compound.unifac_groups:
        return any(group in DONOR_SUBGROUPS for group, _ in compound.unifac_groups)
    present = set(atoms(compound.formula))
    return present == {"H", "F"} or ("H" in present and bool(present & {"O", "N"}))


def resolve_pure(compounds: Sequence[Compound], pure: Any) -> tuple[list[Parameter], list[str]]:
    entries = read_pure(pure, compounds, ["scheme", *LIMITS])
    given = {i: _read_entry(compounds[i].name, entry) for i, entry in entries.items()}
    parameters, lacking, tabulated = [], [], []
    for i, compound in enumerate(compounds):
        values = _with_given(compound, given.get(i, {}))
        parameters += [Parameter(name, (compound.name,), *value) for name, value in values.items()]
        if i not in given and not values["donors"][0] and _ought_to_associate(compound):
            lacking.append(compound.name)
        if values["a0"][1] == "published":
            tabulated.append(compound)
    notes = [remark(f"cpa has no association parameters for {', '.join(lacking)}.")] if lacking else []
    return parameters, notes + unused_constants("cpa", tabulated)


def association_rules(compounds: Sequence[Compound], parameters: Parameters) -> list[PairRule]:
    """The doubt of mixtures with a compound that ought to associate, and has SRK's parameters."""
    lacking = [
        c.name
        for c in compounds
        if not parameters["donors", c.name].value
        and all(parameters[name, c.name].origin != "given" for name in ("donors", "a0"))
        and _ought_to_associate(c)
    ]
    pairs = {(name, other.name): LEAST_OF_LACKING for name in lacking for other in compounds if other.name != name}
    return [PairRule(_of_lacking, pairs=pairs)] if pairs else []


def _of_lacking(package: Any, pairs: Sequence[tuple[Compound, Compound]]) -> list[Doubt]:
    finding = (
        f"cpa has no association parameters for {', '.join(dict.fromkeys(first.name for first, _ in pairs))}, and uses "
        "plain SRK where hydrogen bonds are likely: its K value may be off by a factor of 2 or more."
    )
    cure = "Give pure={compound: {'scheme': ..., 'a0': ..., 'b': ..., 'c1': ..., 'epsilon': ..., 'beta': ...}}."
    return [Doubt("equilibrium", finding, 1.0, cure=cure)]
