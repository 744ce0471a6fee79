"""Sets of measurements, in SI units."""

import dataclasses
import functools
import itertools
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from thermo_core.compounds.composition import named_columns
from thermo_core.errors import InputError, did_you_mean
from thermo_core.files.names import Array, Named, name_of, read_compounds
from thermo_core.support.notebook import data_frame, html_columns

TINY, HUGE = 1e-100, 1e100
FRACTION = (0.0, 1.0, "from 0 to 1")
POSITIVE = (TINY, HUGE, "above 0")
LIQUID_COLUMNS = (("x1_first", "x2_first"), ("x1_second", "x2_second"))
"""Of `LLEData`, by liquid and compound."""
LIMITS = {
    "T": (1.0, 5000.0, "from 1 to 5000 K"),
    "P": (TINY, 1e9, "absolute, above 0 and at most 1 GPa"),
    "x1": FRACTION,
    "y1": FRACTION,
    **{name: FRACTION for names in LIQUID_COLUMNS for name in names},
    "fraction": FRACTION,
    "volume": POSITIVE,
    "liquid_volume": POSITIVE,
    "vapor_volume": POSITIVE,
    "gamma": POSITIVE,
    "rows": POSITIVE,
    "enthalpy_of_vaporization": (0.0, HUGE, "0 or more"),
    "uncertainty": (0.0, HUGE, "0 or more"),
    "excess_enthalpy": (-HUGE, HUGE, "finite"),
    "distance": (-HUGE, HUGE, "finite"),
}
KINDS = {
    "T": "temperature",
    "P": "pressure",
    "volume": "molar volume",
    "liquid_volume": "molar volume",
    "vapor_volume": "molar volume",
    "enthalpy_of_vaporization": "molar energy",
    "excess_enthalpy": "molar energy",
    "distance": "length",
}
SI_UNITS = {"temperature": "K", "pressure": "Pa", "molar volume": "m3/mol", "molar energy": "J/mol"}
SAME_TEMPERATURE = 0.5  # K
SAME_PRESSURE = 0.02  # in ln P
SUM_TOLERANCE = 0.005


def with_unit(name: str) -> str:
    """The heading of a column, with the SI unit of the quantity that is its last word."""
    unit = SI_UNITS.get(KINDS.get(name.split()[-1], ""))
    return f"{name} ({unit})" if unit else name


def first_outside(values: Array, limits: str, gaps: bool) -> int | None:
    """The position of the first value outside `LIMITS[limits]`. With `gaps`, NaN is inside."""
    low, high, _ = LIMITS[limits]
    inside = ((low <= values) & (values <= high)) | (gaps & np.isnan(values))
    return None if inside.all() else int(inside.argmin())


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DataSet:
    """Read-only columns of one length, in SI units. A single number given for a column stands for every point.

    `data[mask]`, `data[2:9]` and `data[[0, 3]]` are subsets. An optional column is None where it was not measured at
    all, and has NaN at the points where it was not.
    """

    T: Array
    """The temperature of each point, in K."""
    compounds: tuple[Named, ...] = ()
    """The compounds, as names or `Compound`s, in the order to which x1 and x2 refer. It may be empty."""
    source: str = ""
    """Where the data come from, such as the name of their file."""
    uncertainty: Mapping[str, Array] = dataclasses.field(default_factory=dict)
    """Standard uncertainties in SI units, by the name of the column; NaN where a point has none."""
    rows: NDArray[np.int64] = dataclasses.field(default_factory=lambda: np.empty(0, np.int64))
    """Each point's row in its file, or else its number from 1."""

    _required: ClassVar[tuple[str, ...]] = ("T",)
    _optional: ClassVar[tuple[str, ...]] = ()
    _compound_count: ClassVar[int] = 2

    def __post_init__(self) -> None:
        values = vars(self)
        given = [*self._required, *(name for name in self._optional if values[name] is not None)]
        arrays = {name: _floats(name, values[name]) for name in given}
        size = next((array.size for array in arrays.values() if array.ndim), 1)
        if not size:
            raise InputError("A data set needs at least one point, and this one has none.")
        for name, array in arrays.items():
            column = _column(name, array, size, name, gaps=name in self._optional)
            values[name] = None if np.isnan(column).all() else column
        uncertainty = _columns("uncertainty", self.uncertainty, size, "uncertainty", gaps=True)
        for name in uncertainty:
            if name not in arrays:
                hint = did_you_mean(name, given)
                raise InputError(f"There is an uncertainty of {name!r}, but no such column.{hint}")
        # A subset may have no value left in an optional column, whose uncertainty then goes with it.
        values["uncertainty"] = MappingProxyType({k: each for k, each in uncertainty.items() if values[k] is not None})
        rows = _column("rows", self.rows if np.size(self.rows) else np.arange(1, size + 1), size, "rows", gaps=False)
        values["rows"] = np.frombuffer(rows.astype(np.int64).tobytes(), np.int64)
        values["source"] = str(self.source)
        self._complete()

    def _complete(self) -> None:
        vars(self)["compounds"] = read_compounds(self.compounds, self._compound_count)

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the compounds."""
        return tuple(map(name_of, self.compounds))

    @property
    def columns(self) -> dict[str, Array]:
        """The measured columns by name, in SI units. A column that is None is left out."""
        return {name: vars(self)[name] for name in (*self._required, *self._optional) if vars(self)[name] is not None}

    @property
    def range(self) -> dict[str, tuple[float, float]]:
        """The lowest and the highest value of each column, by name."""
        return {name: (float(np.nanmin(each)), float(np.nanmax(each))) for name, each in self.columns.items()}

    def replace(self, **changes: Any) -> Self:
        """A copy in which the fields given as keywords are changed. It is checked as a new data set is."""
        return dataclasses.replace(self, **changes)

    def to_frame(self) -> Any:
        """A pandas frame in SI units, indexed by `rows`: the `columns`, and others such as "uncertainty T"."""
        return data_frame(self._flat(), index="row")

    def _flat(self) -> dict[str, Any]:
        uncertainty = {f"uncertainty {name}": values for name, values in self.uncertainty.items()}
        return {"row": self.rows, **self.columns, **uncertainty}

    def _repr_html_(self) -> str:
        title = f"{type(self).__name__}: {self._summary()}"
        columns = {with_unit(name): values for name, values in self._flat().items()}
        return html_columns(title, columns, notes=[f"From {self.source}"] if self.source else [])

    def _summary(self) -> str:
        compounds = " + ".join(self.names) if len(self.names) <= 4 else f"{len(self.names)} compounds"
        return ", ".join(filter(None, [compounds, f"{len(self)} points"]))

    def __len__(self) -> int:
        return self.T.size

    def __getitem__(self, points: Any) -> Self:
        chosen = np.atleast_1d(np.arange(len(self))[points])
        return type(self)(**{name: self._subset(name, value, chosen) for name, value in self._fields().items()})

    def _subset(self, name: str, value: Any, chosen: NDArray[np.int64]) -> Any:
        if isinstance(value, dict):
            return {key: column[chosen] for key, column in value.items()}
        return value[chosen] if isinstance(value, np.ndarray) else value

    def _fields(self) -> dict[str, Any]:
        return {name: dict(value) if isinstance(value, Mapping) else value for name, value in vars(self).items()}

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(type(self), **self._fields()), ()

    def __repr__(self) -> str:
        spans = []
        for name, (low, high) in self.range.items():
            span = f"{low:.6g} to {high:.6g}" if high > low else f"{low:.6g}"
            unit = {"T": " K", "P": " Pa"}.get(name, "")
            spans.append(f"{name} {span}{unit}")
        return f"<{type(self).__name__}: {', '.join([self._summary(), *spans])}>"


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class VLEData(DataSet):
    """Vapour-liquid equilibria of two compounds, from `read_vle` or from arrays.

    The columns are read-only arrays of one length. A single number given for a column stands for every point.
    `data[mask]`, `data[2:9]` and `data[[0, 3]]` are subsets.
    """

    P: Array
    """The absolute pressure of each point, in Pa."""
    x1: Array
    """The mole fraction of the first compound in the liquid."""
    y1: Array | None = None
    """The mole fraction of the first compound in the vapour. It is None if no point has one, and NaN in a gap."""
    y_calculated: bool = False
    """Whether y1 was derived from the other columns, and not measured."""

    _required = ("T", "P", "x1")
    _optional = ("y1",)

    @property
    def kind(self) -> str:
        """ "isothermal" if T spans at most 0.5 K, "isobaric" if P spans at most 2 %, and otherwise "mixed"."""
        in_T, in_P = (float(np.ptp(each)) for each in self._scaled())
        if min(in_T, in_P) > 1.0:
            return "mixed"
        return "isothermal" if in_T <= in_P else "isobaric"

    def sets(self) -> list[Self]:
        """The isotherms and isobars that have three points or more, in the order of the data.

        A point on both an isotherm and an isobar goes to the nearer. Any points that are left form a last set.
        """
        left, groups = np.arange(len(self)), []
        scaled = self._scaled()
        while left.size:
            near = max((_largest_cluster(each[left]) for each in scaled), key=np.count_nonzero)
            if np.count_nonzero(near) < 3:
                break
            groups.append(left[near])
            left = left[~near]
        groups = _settle_crossings(groups, scaled)
        return [self[group] for group in (*sorted(groups, key=min), left) if group.size]

    def reversed(self) -> Self:
        """The same data with the compounds in the other order."""
        y1 = None if self.y1 is None else 1.0 - self.y1
        return self.replace(compounds=self.compounds[::-1], x1=1.0 - self.x1, y1=y1)

    def _scaled(self) -> tuple[Array, Array]:
        return self.T / SAME_TEMPERATURE, np.log(self.P) / SAME_PRESSURE


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LLEData(DataSet):
    """Two liquids in equilibrium, from `read_lle` or from arrays.

    With two compounds there is no x2, and a point may have one liquid only, as a cloud point has. With three, every
    point must be a whole tie line. A liquid that was not measured is NaN.

    The columns are read-only arrays of one length. A single number given for a column stands for every point.
    `data[mask]`, `data[2:9]` and `data[[0, 3]]` are subsets.
    """

    P: Array | None = None
    """The absolute pressure in Pa, or None if it was not stated."""
    x1_first: Array | None = None
    """The mole fraction of the first compound in the first liquid."""
    x1_second: Array | None = None
    """The mole fraction of the first compound in the second liquid."""
    x2_first: Array | None = None
    """The mole fraction of the second compound in the first liquid. It is None for two compounds."""
    x2_second: Array | None = None
    """The mole fraction of the second compound in the second liquid. It is None for two compounds."""

    _optional = ("P", "x1_first", "x1_second", "x2_first", "x2_second")

    @property
    def _compound_count(self) -> int:  # type: ignore[override]
        return 2 if self.x2_first is None and self.x2_second is None else 3

    def liquids(self) -> Array:
        """All mole fractions, by point, liquid and compound. Those of a liquid that was not measured are NaN."""
        absent, columns = np.full(len(self), np.nan), self.columns
        stated = np.array([[columns.get(name, absent) for name in names] for names in LIQUID_COLUMNS])
        stated = stated[:, : self._compound_count - 1].transpose(2, 0, 1)
        return np.concatenate([stated, np.maximum(1.0 - stated.sum(axis=2, keepdims=True), 0.0)], axis=2)

    def _complete(self) -> None:
        super()._complete()
        liquids = self.liquids()
        measured = np.isfinite(liquids).all(axis=2).sum(axis=1)
        for wrong, fault in (
            (measured == 0, "no liquid has a composition"),
            (measured < self._compound_count - 1, "a tie line of three compounds needs x1 and x2 of both liquids"),
            ((liquids.sum(axis=2) > 1.0 + SUM_TOLERANCE).any(axis=1), "x1 and x2 add up to over 1"),
            ((liquids[:, 0] == liquids[:, 1]).all(axis=1), "the two liquids are the same; leave a critical point out"),
            ((liquids == 1.0).any(axis=(1, 2)), "a liquid is a pure compound; give the solubility, or leave it blank"),
        ):
            if wrong.any():
                raise InputError(f"{self.source or 'Liquid-liquid data'}, row {self.rows[wrong.argmax()]}: {fault}.")


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SaturationData(DataSet):
    """A pure fluid along its vapour-pressure curve, from `read_saturation` or from arrays.

    At least one column beside T is needed. The others are None.

    The columns are read-only arrays of one length. A single number given for a column stands for every point.
    `data[mask]`, `data[2:9]` and `data[[0, 3]]` are subsets.
    """

    P: Array | None = None
    """The vapour pressure, in Pa."""
    liquid_volume: Array | None = None
    """The molar volume of the saturated liquid, in m3/mol."""
    vapor_volume: Array | None = None
    """The molar volume of the saturated vapour, in m3/mol."""
    enthalpy_of_vaporization: Array | None = None
    """The enthalpy of the saturated vapour less that of the liquid, in J/mol."""

    _optional = ("P", "liquid_volume", "vapor_volume", "enthalpy_of_vaporization")
    _compound_count = 1

    def _complete(self) -> None:
        super()._complete()
        if len(self.columns) < 2:
            raise InputError(f"Saturation data need T and at least one of {', '.join(self._optional)}.")


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PVTData(DataSet):
    """Pressures and molar volumes of a pure fluid in one phase, from `read_pvt` or from arrays.

    The columns are read-only arrays of one length. A single number given for a column stands for every point.
    `data[mask]`, `data[2:9]` and `data[[0, 3]]` are subsets.
    """

    P: Array
    """The absolute pressure of each point, in Pa."""
    volume: Array
    """The molar volume, in m3/mol."""

    _required = ("T", "P", "volume")
    _compound_count = 1


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ExcessEnthalpyData(DataSet):
    """Heats of mixing of two liquids, from `read_excess_enthalpy` or from arrays.

    The columns are read-only arrays of one length. A single number given for a column stands for every point.
    `data[mask]`, `data[2:9]` and `data[[0, 3]]` are subsets.
    """

    x1: Array
    """The mole fraction of the first compound."""
    excess_enthalpy: Array
    """The enthalpy of the mixture less that of its pure liquids, in J/mol."""
    P: Array | None = None
    """The absolute pressure in Pa, or None if it was not stated."""

    _required = ("T", "x1", "excess_enthalpy")
    _optional = ("P",)


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class InfiniteDilutionData(DataSet):
    """Activity coefficients at infinite dilution, from `read_infinite_dilution` or from arrays.

    Each point has its own solute and solvent, and `compounds` lists them all.

    The columns are read-only arrays of one length. A single number given for a column stands for every point.
    `data[mask]`, `data[2:9]` and `data[[0, 3]]` are subsets.
    """

    gamma: Array
    """The solute's activity coefficient, relative to its pure liquid."""
    solute: Sequence[Named]
    """The dilute compound of each point."""
    solvent: Sequence[Named]
    """The solvent of each point."""

    _required = ("T", "gamma")

    def _complete(self) -> None:
        for role in ("solute", "solvent"):
            given = vars(self)[role]
            each = (given,) * len(self) if isinstance(given, Named) or not np.iterable(given) else tuple(given)
            if len(each) != len(self) or not all(isinstance(one, Named) and name_of(one).strip() for one in each):
                raise InputError(f"Give one {role}, or one for each of the {len(self)} points, not {given!r:.80}.")
            vars(self)[role] = each
        spellings: dict[str, Named] = {}
        for role in ("solute", "solvent"):
            vars(self)[role] = tuple(spellings.setdefault(name_of(one).casefold(), one) for one in vars(self)[role])
        vars(self)["compounds"] = tuple(spellings.values())

    def _flat(self) -> dict[str, Any]:
        return super()._flat() | {role: list(map(name_of, vars(self)[role])) for role in ("solute", "solvent")}

    def _subset(self, name: str, value: Any, chosen: NDArray[np.int64]) -> Any:
        return [value[i] for i in chosen] if name in ("solute", "solvent") else super()._subset(name, value, chosen)


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HydrateData(DataSet):
    """Conditions at which a hydrate forms, from `read_hydrate` or from arrays.

    `compounds` lists the compounds of the gas and the solutes of the water.

    The columns are read-only arrays of one length. A single number given for a column stands for every point.
    `data[mask]`, `data[2:9]` and `data[[0, 3]]` are subsets.
    """

    P: Array
    """The absolute pressure of each point, in Pa."""
    gas: Mapping[str, Array] = dataclasses.field(default_factory=dict)
    """Water-free mole fractions, by compound."""
    aqueous: Mapping[str, Array] = dataclasses.field(default_factory=dict)
    """Mass fractions in the water, by compound."""

    _required = ("T", "P")

    def composition(self, point: int) -> tuple[dict[str, float], dict[str, float]]:
        """The `gas` and `aqueous` of the point at this position, as `hydrate_point` takes them."""
        gas, aqueous = ({k: float(v[point]) for k, v in each.items() if v[point]} for each in (self.gas, self.aqueous))
        return gas, aqueous

    def _flat(self) -> dict[str, Any]:
        gas = {f"gas {name}": values for name, values in self.gas.items()}
        return super()._flat() | gas | {f"aqueous {name}": values for name, values in self.aqueous.items()}

    def _complete(self) -> None:
        for phase in ("gas", "aqueous"):
            vars(self)[phase] = _columns(
                phase, named_columns(phase, vars(self)[phase]), len(self), "fraction", gaps=False
            )
        vars(self)["compounds"] = tuple({**self.gas, **self.aqueous})
        gas, aqueous = (sum(each.values(), np.zeros(len(self))) for each in (self.gas, self.aqueous))
        for wrong, fault in (
            ((gas > 0.0) & (abs(gas - 1.0) > SUM_TOLERANCE), "the gas's mole fractions must add up to 1"),
            (aqueous >= 1.0, "the aqueous mass fractions leave no water; give only the solutes"),
            (gas + aqueous == 0.0, "nothing forms the hydrate; give gas= or aqueous=, or such columns"),
        ):
            if wrong.any():
                raise InputError(f"{self.source or 'Hydrate data'}, row {self.rows[wrong.argmax()]}: {fault}.")


def _floats(name: str, given: Any) -> Array:
    try:
        if given is not None and np.asarray(given).dtype.kind in "fiuO":
            return np.asarray(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be a number or a list of numbers, not {given!r:.80}.")


def _column(name: str, given: Any, size: int, limits: str, gaps: bool) -> Array:
    array = _floats(name, given)
    if array.shape not in ((), (size,)):
        raise InputError(f"{name} has the shape {array.shape}. Give one number, or one for each of {size} points.")
    column = np.frombuffer(np.broadcast_to(array, size).tobytes())
    if (at := first_outside(column, limits, gaps)) is not None:
        raise InputError(f"{name} is {column[at]:.10g} at point {at + 1}. It must be {LIMITS[limits][2]}.")
    return column


def _columns(name: str, given: Any, size: int, limits: str, gaps: bool) -> Mapping[str, Array]:
    if not isinstance(given, Mapping) or not all(isinstance(key, str) for key in given):
        raise InputError(f"Give {name} as {{name: number or list}}, not {given!r:.80}.")
    return MappingProxyType({key: _column(f"{name}[{key!r}]", v, size, limits, gaps) for key, v in given.items()})


def _largest_cluster(values: Array) -> NDArray[np.bool_]:
    """The most values that lie within 1 of each other."""
    ordered = np.sort(values)
    low = ordered[(np.searchsorted(ordered, ordered + 1.0, "right") - np.arange(ordered.size)).argmax()]
    near: NDArray[np.bool_] = (low <= values) & (values <= low + 1.0)
    return near


def _settle_crossings(groups: list[NDArray[np.int64]], scaled: Sequence[Array]) -> list[NDArray[np.int64]]:
    """A point where an isobar crosses an isotherm goes to the nearer of them, or else with the row before it."""
    held = [min(scaled, key=lambda values: float(np.ptp(values[group]))) for group in groups]
    centers = [np.median(values[group]) for values, group in zip(held, groups, strict=True)]
    for first, later in itertools.combinations(range(len(groups)), 2):
        if held[first] is held[later]:
            continue
        own, other = (abs(held[k][groups[first]] - centers[k]) for k in (first, later))
        for point, here, there in zip(groups[first], own, other, strict=True):
            joined = np.union1d(groups[later], [point]) if there <= here else None
            if joined is None or groups[first].size <= 3 or np.ptp(held[later][joined]) > 1.0:
                continue
            if there < here or point - 1 in groups[later] or (point - 1 not in groups[first] and point + 1 in joined):
                groups[first], groups[later] = groups[first][groups[first] != point], joined
    return groups
