"""Each compound's m and zeta_c: from a published set, from the generalised correlation, or given."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

from thermo_core import Compound, InputError
from thermo_core.kernels import R
from thermo_core.plugin import Origin, Parameter, by_position, did_you_mean, remark
from thermo_plugins.common import POLAR_DIPOLE, Row, cas_of, read_csv
from thermo_plugins.options import bounded

SETS = {
    "patel_teja_1982": "Patel and Teja (1982)",
    "forero_velasquez_2010": "Forero and Velasquez (2010)",
    "mota_vsat": "Mota (2019), best liquid volume",
    "mota_psat": "Mota (2019), best vapour pressure",
    "mota_intermediate": "Mota (2019), compromise",
}
DEFAULT_SET = "patel_teja_1982"
GENERALISED = "generalised"
M_RANGE, ZETA_RANGE = (-0.5, 4.0), (0.15, 0.4)

ABSENT = "The parameter set lacks {}: the generalised correlation is used."
POLAR = "The generalised m and zeta_c are meant for non-polar compounds, and are rough for {}."
SUSPECT = remark("The published zeta_c is suspect, as transcriptions differ in its last digit, for {}.")
OVERRULED = "The published m and zeta_c need their own Tc and Pc, not those given, for {}; 'generalised' uses yours."


@functools.cache
def _table(name: str) -> list[Row]:
    return read_csv(f"patel_teja/{name}")


def published_rows(compound: Compound) -> dict[str, Row]:
    """The compound's row of each set that has it, with the critical constants that go with them."""
    cas = cas_of(compound)
    critical = next((row for row in _table("compounds.csv") if row["cas"] == cas), {})
    return {row["parameter_set"]: critical | row for row in _table("parameter_sets.csv") if row["cas"] == cas}


def generalised(omega: float) -> tuple[float, float]:
    """m and zeta_c from the acentric factor: Galo (2020), equations 65 and 66."""
    return 0.452413 + omega * (1.30982 - 0.295937 * omega), 0.329032 + omega * (0.0211947 * omega - 0.076799)


def _set_name(value: object) -> str:
    known = [*SETS, GENERALISED]
    name = value.replace("generalized", GENERALISED) if isinstance(value, str) else ""
    if name not in known:
        raise InputError(f"parameter_set is {value!r:.80}.{did_you_mean(name, known)} Choose from {', '.join(known)}.")
    return name


def _own(compound: Compound, m: float, zeta: float, origin: Origin, source: str) -> list[Parameter]:
    """Constants that go with the compound's own Tc and Pc."""
    subjects, sources = (compound.name,), dict(compound.sources)
    return [
        *(Parameter(f"model_{field}", subjects, getattr(compound, field), *sources[field]) for field in ("Tc", "Pc")),
        Parameter("m", subjects, m, origin, source),
        Parameter("zeta_c", subjects, zeta, origin, source),
    ]


def _given(compound: Compound, values: Sequence[Any]) -> list[Parameter]:
    if len(values) != 2:
        raise InputError(f"The parameter_set of {compound.name!r} must be a name or (m, zeta_c), not {values!r:.80}.")
    m = bounded(f"m of {compound.name!r}", values[0], *M_RANGE)
    zeta = bounded(f"zeta_c of {compound.name!r}", values[1], *ZETA_RANGE)
    return _own(compound, m, zeta, "given", "")


def _from_set(compound: Compound, name: str, row: Row, notes: dict[str, list[str]]) -> list[Parameter]:
    columns = {"model_Tc": "Tc_K", "model_Pc": "Pc_Pa", "m": "m", "zeta_c": "zeta_c"}
    values = {parameter: float(row[column]) for parameter, column in columns.items()}
    if row["status"] == "suspect":
        notes[SUSPECT].append(compound.name)
    given = [field for field, (origin, _) in compound.sources if field in ("Tc", "Pc") and origin == "given"]
    if any(abs(getattr(compound, field) / values[f"model_{field}"] - 1.0) > 1e-9 for field in given):
        notes[OVERRULED].append(compound.name)
    source = f"{SETS[name]}, in Galo (2020), Tables 1 and 2"
    return [Parameter(parameter, (compound.name,), value, "published", source) for parameter, value in values.items()]


def _measured_Zc(compound: Compound) -> Parameter:
    """Where the ramp of a saturation table ends."""
    if row := next(iter(published_rows(compound).values()), None):
        return Parameter("measured_Zc", (compound.name,), float(row["Zc"]), "published", "Galo (2020), Table 1")
    Zc = compound.Pc * compound.Vc / (R * compound.Tc)
    return Parameter("measured_Zc", (compound.name,), Zc, "estimated", "from Tc, Pc and Vc")


def resolve_constants(compounds: Sequence[Compound], parameter_set: Any) -> tuple[list[Parameter], list[str]]:
    """The parameters, and warnings. A compound that the common set lacks gets the generalised correlation."""
    common, chosen = DEFAULT_SET, dict[int, Any]()
    if isinstance(parameter_set, Mapping):
        chosen = by_position("parameter_set", parameter_set, compounds)
    elif parameter_set is not None:
        common = _set_name(parameter_set)
    parameters: list[Parameter] = []
    notes: dict[str, list[str]] = {ABSENT: [], POLAR: [], SUSPECT: [], OVERRULED: []}
    for i, compound in enumerate(compounds):
        if isinstance(chosen.get(i), list | tuple):
            parameters += _given(compound, chosen[i])
            continue
        name, rows = _set_name(chosen.get(i, common)), published_rows(compound)
        if name in rows:
            parameters += _from_set(compound, name, rows[name], notes)
            continue
        if name != GENERALISED and i in chosen:
            raise InputError(f"The set {name} lacks {compound.name!r}. Choose from {', '.join([*rows, GENERALISED])}.")
        if name != GENERALISED and isinstance(parameter_set, str):
            notes[ABSENT].append(compound.name)
        if compound.is_water or (compound.dipole or 0.0) > POLAR_DIPOLE:
            notes[POLAR].append(compound.name)
        parameters += _own(compound, *generalised(compound.omega), "estimated", "generalised: Patel and Teja (1982)")
    parameters += map(_measured_Zc, compounds)
    return parameters, [template.format(", ".join(names)) for template, names in notes.items() if names]
