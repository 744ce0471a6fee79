"""The compound."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

from thermo_core.compounds import estimates, fields, petroleum
from thermo_core.compounds.fields import Fields, Sources
from thermo_core.compounds.parameters import Origin, Parameter, Parameters
from thermo_core.errors import InputError, did_you_mean
from thermo_core.support.notebook import html_table

Function = Callable[[float], float] | tuple[Callable[[float], float], float, float]

ESSENTIAL = ("Tc", "Pc", "omega", "molar_mass")


@dataclasses.dataclass(frozen=True, init=False, repr=False)
class Compound(Fields):
    """A pure compound or an oil fraction, in SI units per mole. To take one from the databank, use `compound`.

    Give `Tc`, `Pc`, `omega` and `molar_mass`, or for an oil fraction `specific_gravity` with `Tb` or `molar_mass`.
    Whatever else a fluid needs is estimated, and `parameters()` says so. `liquid_cp`, `enthalpy_of_formation` and the
    constants of the solid are never estimated: they are None unless they are known.

    Args:
        name: The name by which feeds and options refer to it.
        Tc: The critical temperature, in K.
        Pc: The critical pressure, in Pa.
        omega: The acentric factor.
        molar_mass: In kg/mol.
        cas: The CAS number, by which models find their parameters for it.
        ideal_gas_cp: In J/(mol K): the coefficients of a polynomial in T, constant term first.
        sources: `{field: (origin, source)}`, for the fields whose origin is not "given".
        **others: Any other of its attributes. A correlation, `ideal_gas_cp` too, may be given as a function of T or as
            `(function, Tmin, Tmax)`, and is then fitted.
    """

    def __init__(
        self,
        name: str,
        Tc: float | None = None,
        Pc: float | None = None,
        omega: float | None = None,
        molar_mass: float | None = None,
        cas: str | None = None,
        ideal_gas_cp: Sequence[float] | Function | None = None,
        *,
        sources: Mapping[str, tuple[Origin, str]] | Sources = (),
        **others: Any,
    ) -> None:
        if not isinstance(name, str) or not name.strip() or not name.isprintable():
            raise InputError(f"A compound's name must be one line of text, not {name!r}.")
        if unknown := [field for field in others if field not in _FIELDS]:
            field = unknown[0]
            cure = did_you_mean(field, _FIELDS) or f" It has {', '.join(_FIELDS)}."
            raise InputError(f"Compound {name!r} has no field {field!r}.{cure}")
        given = dict(others, Tc=Tc, Pc=Pc, omega=omega, molar_mass=molar_mass, cas=cas, ideal_gas_cp=ideal_gas_cp)
        vars(self).update(dict.fromkeys(_FIELDS), name=name.strip())
        stated = fields.read_sources(sources)
        origins: dict[str, tuple[Origin, str]] = {}
        for field in _FIELDS:
            if field == "ideal_gas_cp":
                origins |= self._complete_constants()
            if given.get(field) is not None:
                self._set(field, given[field])
                origins[field] = stated.get(field, ("given", ""))
        if self.triple_T and origins["triple_T"][0] == "given" and self.triple_T >= self.Tc:
            raise InputError(
                f"Compound {self.name!r}: triple_T = {self.triple_T:g} K must be below Tc = {self.Tc:g} K."
            )
        vars(self)["sources"] = tuple(origins.items())  # so that an estimate can tell what is known
        for field, estimate in estimates.ESTIMATES.items():
            if field not in origins:
                value, method = estimate(self)
                self._set(field, value)
                origins[field] = ("estimated", method)
        vars(self)["sources"] = tuple((field, origins[field]) for field in _FIELDS if field in origins)

    def _set(self, field: str, value: Any) -> None:
        try:
            vars(self)[field] = fields.read(field, value, self.Tc)
        except InputError as error:
            raise InputError(f"Compound {self.name!r}, {field}: {error}") from None

    def _complete_constants(self) -> dict[str, tuple[Origin, str]]:
        """Fill in the four essential constants where the boiling point allows it, and check them together."""
        values = vars(self)
        origins: dict[str, tuple[Origin, str]] = {}
        Tb, gravity = values["Tb"], self.specific_gravity
        if not Tb and gravity and self.molar_mass and None in (self.Tc, self.Pc):
            if (Tb := petroleum.boiling_point(self.molar_mass, gravity)) is None:
                raise InputError(
                    f"Compound {self.name!r}: a molar mass of {1e3 * self.molar_mass:g} g/mol with a specific gravity "
                    f"of {gravity:g} is no oil fraction. {petroleum.why_no_fraction(self.molar_mass, gravity)}"
                )
            self._set("Tb", Tb)
            origins["Tb"] = ("estimated", estimates.TWU_FROM_MASS)
        if Tb and gravity and None in (self.Tc, self.Pc, self.molar_mass):
            (low, high), (aromatic, paraffinic) = petroleum.BOILING_RANGE, petroleum.WATSON_RANGE
            if not (low <= Tb <= high and aromatic <= petroleum.watson_factor(Tb, gravity) <= paraffinic):
                raise InputError(
                    f"Compound {self.name!r}: Tb = {Tb:g} K with specific_gravity = {gravity:g} is no oil fraction "
                    f"({low:g} to {high:g} K, Watson factor 8 to 14.5). Give Tc, Pc, omega and molar_mass."
                )
            for field, value in petroleum.constants(Tb, gravity).items():
                if values[field] is None:
                    self._set(field, value)
                    origins[field] = ("estimated", estimates.TWU)
        if Tb and self.Tc and Tb >= self.Tc:
            raise InputError(f"Compound {self.name!r}: Tb = {Tb:g} K must be below Tc = {self.Tc:g} K.")
        if values["omega"] is None and Tb and self.Tc and self.Pc:
            self._set("omega", estimates.acentric_factor(Tb, self.Tc, self.Pc))
            origins["omega"] = ("estimated", estimates.FROM_BOILING_POINT)
        if absent := [field for field in ESSENTIAL if values[field] is None]:
            raise InputError(
                f"Compound {self.name!r} needs {', '.join(absent)}; an oil fraction may give specific_gravity with Tb "
                f"or molar_mass instead. For a compound of the databank, use compound({self.name!r})."
            )
        if self.molar_mass > 1.5 and self.Tc < 400.0:
            raise InputError(f"Compound {self.name!r}: molar_mass is in kg/mol; {self.molar_mass:g} looks like g/mol.")
        return origins

    def replace(self, **overrides: Any) -> Self:
        """A copy with other values. What was estimated from the old values is estimated again from the new."""
        if overrides.keys() <= {"name"}:
            kept = dict(self.sources)
        else:
            kept = {
                field: (origin, source)
                for field, (origin, source) in self.sources
                if field not in overrides and source.partition(fields.DOUBTFUL)[0] not in estimates.METHODS
            }
            Tc = overrides.get("Tc")
            if "Tb" in kept and kept["Tb"][0] != "given" and isinstance(Tc, int | float) and Tc <= self.Tb:
                del kept["Tb"]
        values = {"name": self.name, **{field: getattr(self, field) for field in kept}, **overrides}
        values["sources"] = kept | fields.read_sources(overrides.get("sources", ()))
        return type(self)(**values)

    def parameters(self) -> list[Parameter]:
        """The constants with their origins. A correlation is shown by its value at one temperature."""
        parameters = []
        for field, (origin, source) in self.sources:
            value = getattr(self, field)
            if callable(value):
                T = fields.ROOM_TEMPERATURE if field == "ideal_gas_cp" else fields.TYPICAL_REDUCED_TEMPERATURE * self.Tc
                if field == "liquid_cp":  # its range may be narrow
                    T = min(max(fields.ROOM_TEMPERATURE, value.Tmin), value.Tmax)
                value, source = value(T), f"{source} (value at {T:.5g} K)".strip()
            if isinstance(value, float):
                parameters.append(Parameter(field, (self.name,), value, origin, source))
        return parameters

    def to_frame(self) -> Any:
        """`parameters()` as a pandas frame, with a row for each constant, under its name: value, origin and source."""
        return Parameters(self.parameters()).to_frame().drop(columns="subjects").set_index("name")

    def _repr_html_(self) -> str:
        rows = [(p.name, p.value, fields.unit_of(p.name), p.origin, p.source) for p in self.parameters()]
        title = ", ".join(filter(None, (self.name, self.formula, self.cas and f"CAS {self.cas}")))
        return html_table(title, ["Constant", "Value", "Unit", "Origin", "Source"], rows)

    def to_dict(self) -> dict[str, Any]:
        """Every value, estimates included, in the types of TOML and JSON."""
        values = {field: fields.write(field, getattr(self, field)) for field, _ in self.sources}
        return {"name": self.name, **values, "sources": {field: list(source) for field, source in self.sources}}

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        """The compound that `to_dict` wrote. Values are checked, and no databank is asked."""
        if not isinstance(values, Mapping) or "name" not in values:
            raise InputError("A compound must be a table with a name.")
        if strange := [key for key in values if not isinstance(key, str) or key == "self"]:
            raise InputError(f"Compound {values['name']!r} has no field {strange[0]!r}.")
        return cls(**values)

    def __hash__(self) -> int:
        """Compounds are keys of caches and of compositions, and hashing every correlation takes ten times as long."""
        return hash((self.name, self.cas, self.Tc, self.Pc, self.omega, self.molar_mass))

    def __repr__(self) -> str:
        constants = ", ".join(f"{field}={getattr(self, field):.8g}" for field in ESSENTIAL)
        return f"Compound({self.name!r}, {constants}, cas={self.cas!r})"


_FIELDS = tuple(field.name for field in dataclasses.fields(Compound) if field.name not in ("name", "sources"))
