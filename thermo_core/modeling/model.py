"""What a plugin registers: a model's description, and the two steps from compounds to a kernel."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal

from thermo_core.compounds.parameters import Key, Parameter, Parameters
from thermo_core.errors import InputError, PluginError, did_you_mean
from thermo_core.modeling.doubts import Rule

if TYPE_CHECKING:
    from thermo_core.compounds import Compound
    from thermo_core.kernels import Kernel

OWN_CONSTANTS = ("ideal_gas_cp", "molar_mass")


@dataclass(frozen=True)
class Resolution:
    """All that a model needs besides the compounds. It is what a package file stores."""

    options: Mapping[str, Any] = field(default_factory=dict)
    """The model's choices, in the types that TOML has."""
    parameters: Sequence[Parameter] = ()
    """The model's numbers, each with its origin."""
    warnings: Sequence[str] = ()
    """Sentences that become the package's notes, and one warning when it is made. See also `remark`."""


@dataclass(frozen=True)
class Validity:
    """Where a package can be trusted. Its first result outside gives a warning that ends with `reason`."""

    reason: str = ""
    """A sentence that says why the range ends where it does."""
    Tmin: float = 0.0
    """The lowest temperature, in K."""
    Tmax: float = math.inf
    """The highest temperature, in K."""
    Pmax: float = math.inf
    """The highest pressure, in Pa."""
    caution: Callable[[float, float], str | None] | None = field(default=None, kw_only=True, repr=False)
    """For T and P inside the range, a sentence on what is rough there, or None. The first is given as a warning."""

    def with_rules(self, *rules: Rule) -> "Validity":
        """The same range with these rules of doubt as well, which `dataclasses.replace` keeps."""
        values = {each.name: getattr(self, each.name) for each in fields(Validity)}
        return _WithRules(**values, rules=(*rules_of(self), *rules))


@dataclass(frozen=True)
class _WithRules(Validity):
    """A class of its own, since the arguments of `Validity` are released."""

    rules: tuple[Rule, ...] = field(default=(), kw_only=True, repr=False)


def rules_of(validity: Validity | None) -> tuple[Rule, ...]:
    return validity.rules if isinstance(validity, _WithRules) else ()


@dataclass(frozen=True)
class Adjustable:
    """Declares that `fit` may change a model's parameters of one name."""

    name: str
    """The parameters' name."""
    low: float = -math.inf
    """Their lower bound."""
    high: float = math.inf
    """Their upper bound."""
    default: Literal["mixture", "pure", "solubility curve"] | None = None
    """The kind of data to which they are fitted unless the user chooses others, if any.

    A "solubility curve" is a binary's two liquids over a span of temperatures.
    """
    usual: tuple[float, float] | None = None
    """The range in which a fit looks for start values, where that is narrower than the bounds."""
    tied: Callable[[Parameters, Mapping[Key, float]], Mapping[Key, float]] | None = None
    """Where other parameters must follow: it takes the parameters and the changed values, and returns theirs by key."""


@dataclass(frozen=True)
class Model:
    """A thermodynamic model: its description, and the two steps that lead from compounds to a compiled kernel."""

    name: str
    """The name that users give to `package`."""
    summary: str
    """One line on what it is for."""
    reference: str
    """The publication that it is from."""
    resolve: Callable[..., Resolution] = field(repr=False)
    """`resolve(compounds, **options)` turns a user's keywords and the model's tables into a `Resolution`.

    Its keyword arguments are the model's options.
    """
    build: "Callable[[Sequence[Compound], Mapping[str, Any], Parameters], Kernel]" = field(repr=False)
    """`build(compounds, options, parameters)` makes the kernel from those values alone.

    It reads no table, so that a saved package never changes. It lets a missing value raise `KeyError`.
    """
    validity: "Callable[[Sequence[Compound], Mapping[str, Any], Parameters], Validity] | None" = field(
        default=None, repr=False
    )
    """It takes the arguments of `build`, and returns the range in which the package can be trusted."""
    adjustable: Sequence[Adjustable] | Callable[[Mapping[str, Any]], Sequence[Adjustable]] = field(
        default=(), repr=False, kw_only=True
    )
    """What `fit` may change, or a function of the resolved options that says so."""
    enthalpy_of_vaporization: "Callable[[Any, Compound, float], float] | None" = field(
        default=None, repr=False, kw_only=True
    )
    """The model's own correlation, if it has one. It takes the `Package`, a compound and T.

    `fit` compares measurements with it, in place of a flash.
    """

    @property
    def is_reference_equation(self) -> bool:
        """Whether the model is better than the compounds' curves and corresponding states, which then do not judge it.

        A subclass that says so declares its own doubts of densities, heat capacities, vapour pressures and pairs.
        """
        return False

    def own_constants(self, compound: "Compound", options: Mapping[str, Any]) -> Mapping[str, Any]:
        """The `ideal_gas_cp` and `molar_mass`, or either, that the model has for a compound, as `Compound` takes them.

        A model whose equation comes with its own is a subclass that overrides this. `options` are the resolved ones.
        """
        return {}

    def with_own_constants(
        self, compounds: "Sequence[Compound]", options: Mapping[str, Any]
    ) -> "tuple[list[Compound], list[str]]":
        """The compounds for a new package, and a warning for each kind of constant in which a given value is replaced.

        A replaced constant's origin is "published", and its source is the model's name. The package's file stores it.
        """
        result = [_replaced(compound, self.own_constants(compound, options), self.name) for compound in compounds]
        warnings = []
        for constant in OWN_CONSTANTS:
            overruled = [
                old.name
                for old, new in zip(compounds, result, strict=True)
                if dict(old.sources)[constant][0] == "given" and getattr(old, constant) != getattr(new, constant)
            ]
            if overruled:
                warnings.append(f"{self.name} uses its own {constant} of {', '.join(overruled)}, not the given one.")
        return result, warnings

    def adjustable_with(self, options: Mapping[str, Any]) -> Sequence[Adjustable]:
        """The declarations that hold for a package with these options."""
        return self.adjustable(options) if callable(self.adjustable) else self.adjustable

    def check_options(self, names: Iterable[str]) -> None:
        """Raise `InputError` for a name that `resolve` does not take."""
        arguments = list(inspect.signature(self.resolve).parameters.values())[1:]
        if any(argument.kind is argument.VAR_KEYWORD for argument in arguments):
            return
        known = [argument.name for argument in arguments]
        for name in names:
            if name not in known:
                hint = did_you_mean(str(name), known) or f" Its options are: {', '.join(known) or 'none'}."
                raise InputError(f"The model {self.name} has no option {name!r}.{hint}")


def _replaced(compound: "Compound", constants: Mapping[str, Any], model: str) -> "Compound":
    """Unlike `Compound.replace`, this estimates nothing again: the model's parameters came from the other values."""
    if not constants:
        return compound
    for name in constants:
        if name not in OWN_CONSTANTS:
            raise PluginError(f"The model {model} may replace {' and '.join(OWN_CONSTANTS)}, but not {name!r}.")
    values = compound.to_dict() | dict(constants)
    values["sources"] |= dict.fromkeys(constants, ("published", model))
    return compound.from_dict(values)
