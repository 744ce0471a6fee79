"""Make a `Model` of one function. Nothing is read or compiled until a package needs it."""

import functools
import inspect
import numbers
import pickle
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from types import FunctionType
from typing import TYPE_CHECKING, Any

from thermo_core.compounds.parameters import Parameters
from thermo_core.errors import PluginError, did_you_mean
from thermo_core.modeling.activity.factory import activity_model
from thermo_core.modeling.activity.model import ActivityModel
from thermo_core.modeling.autodiff import declarations
from thermo_core.modeling.autodiff.declarations import Declaration, PerCompound, PerPair
from thermo_core.modeling.autodiff.function import DeclaredFunction
from thermo_core.modeling.model import Adjustable, Model, Resolution
from thermo_core.support.lazy import lazy

if TYPE_CHECKING:
    from thermo_core.compounds import Compound
    from thermo_core.modeling.autodiff.programs import Program

CONSTANTS = ("Tc", "Pc", "omega", "molar_mass", "Vc", "Tb")
"""An argument with one of these names gets that constant of each compound."""


class Potential(DeclaredFunction):
    """The function with its compiled program, and the steps that a `Model` takes."""

    @lazy
    def program(self) -> "Program":
        from thermo_core.modeling.autodiff.translation import translate

        return translate(self)

    def resolve(self, compounds: "Sequence[Compound]", /, **given: Any) -> Resolution:
        from thermo_core.modeling.autodiff.verification import doubts, verify

        parameters, warnings = [], []
        for name, declared in self.declared.items():
            found, said = declarations.resolve(name, declared, compounds, given.get(name), self.reference)
            parameters += found
            warnings += said
        values = self.values(compounds, Parameters(parameters))
        verify(self, self.program, compounds, values)
        return Resolution({}, parameters, [*warnings, *doubts(self, self.program, compounds, values)])

    def build(self, compounds: "Sequence[Compound]", options: Mapping[str, Any], parameters: Parameters) -> Any:
        make = self.program.excess_kernel if self.critical_packing is None else self.program.kernel
        return make(len(compounds), self.values(compounds, parameters))

    def resolver(self) -> Callable[..., Resolution]:
        """`resolve`, with a signature that lists the parameters as the model's options."""
        resolve, kind = functools.partial(self.resolve), inspect.Parameter
        options = [kind(name, kind.KEYWORD_ONLY, default=None) for name in self.declared]
        vars(resolve)["__signature__"] = inspect.Signature([kind("compounds", kind.POSITIONAL_ONLY), *options])
        resolve.__doc__ = self.function.__doc__
        return resolve

    def adjustable(self) -> tuple[Adjustable, ...]:
        """Every parameter. Pairs are fitted to mixtures; so is all else in an excess Gibbs energy without pairs."""
        has_pairs = any(isinstance(each, PerPair) for each in self.declared.values())
        is_excess = self.critical_packing is None
        return tuple(
            Adjustable(name, default="mixture")
            if isinstance(declared, PerPair) or (is_excess and not has_pairs)
            else Adjustable(name, default="pure" if isinstance(declared, PerCompound) and not is_excess else None)
            for name, declared in self.declared.items()
        )

    def __reduce__(self) -> tuple[Any, ...]:
        from numba.core import serialize  # unlike pickle, it takes lambdas

        return _unpickle, (serialize.dumps([getattr(self, each.name) for each in fields(self)]),)


@functools.lru_cache(maxsize=32)
def _unpickle(content: bytes) -> Potential:
    return Potential(*pickle.loads(content))


def describe_function(
    name: str, function: Any, reference: str, parameters: Mapping[str, Declaration], critical_packing: float | None
) -> Potential:
    if not isinstance(name, str) or not name.strip():
        raise PluginError(f"Give the model's name first and then its function. {name!r:.80} is no name.")
    if not isinstance(function, FunctionType):
        raise PluginError(f"The model {name} needs a plain Python function, not {function!r:.80}.")
    code, state = inspect.unwrap(function).__code__, ["T", "n"] if critical_packing is None else ["T", "V", "n"]
    where = f'{function.__name__} (File "{code.co_filename}", line {code.co_firstlineno})'
    arguments = list(inspect.signature(function).parameters.values())
    first, rest = [each.name for each in arguments[: len(state)]], arguments[len(state) :]
    if first != state:
        raise PluginError(f"The first arguments of {where} must be {', '.join(state)}, not {', '.join(first)}.")
    for key in parameters:
        if key in CONSTANTS:
            raise PluginError(f"{key} is a constant of each compound, and is not declared. Give your own another name.")
        if key not in (names := [each.name for each in rest]):
            raise PluginError(f"The parameter {key!r} is no argument of {where}.{did_you_mean(key, names)}")
    declared = {each.name: parameters.get(each.name, each.default) for each in rest if each.name not in CONSTANTS}
    for key, value in declared.items():
        if key in parameters and not isinstance(value, PerCompound | PerPair | numbers.Real):
            raise PluginError(
                f"Declare {key!r} of {where} as a number, or as PerCompound(default, table) or "
                f"PerPair(default, table), not as {value!r:.60}."
            )
        if isinstance(value, bool) or not isinstance(value, PerCompound | PerPair | numbers.Real):
            raise PluginError(
                f"The argument {key!r} of {where} must be one of {', '.join(CONSTANTS)}, or be declared in "
                f"`parameters` as PerCompound(...), PerPair(...) or a number.{did_you_mean(key, CONSTANTS)}"
            )
    constants = [each.name for each in rest if each.name in CONSTANTS]
    return Potential(name, function, reference, constants, declared, critical_packing)


def helmholtz_model(
    name: str,
    function: Callable[..., Any],
    *,
    summary: str = "",
    reference: str = "",
    parameters: Mapping[str, Declaration] | None = None,
    critical_packing: float = 0.25,
) -> Model:
    """Make an equation of state of one Python function, which is then differentiated exactly and compiled.

    Args:
        name: The name by which users choose the model.
        function: `function(T, V, n, ...)` takes T in K, V in m3 and the amounts n in mol. It returns A_residual / RT
            and the covolume in m3, both for those amounts. The covolume is the least volume at which the function
            holds. Each further argument is a constant of the compounds (`Tc`, `Pc`, `omega`, `molar_mass`, `Vc` or
            `Tb`, as a vector in SI units) or a parameter.
        summary: One line on what the model is for.
        reference: Its source.
        parameters: A `PerCompound`, a `PerPair` or a number for each parameter, by the argument's name. An argument
            with a number as its default needs no entry. Users set parameters as keywords of `package`.
        critical_packing: A rough value of the covolume divided by the critical volume, from 0.02 to 0.4. It is 0.25 for
            a cubic, and 0.13 for hard spheres.

    Raises:
        PluginError: If the function's arguments do not fit the declarations. Python that cannot be compiled is found
            later, when the first package is made.
    """
    if not 0.02 <= critical_packing <= 0.4:
        raise PluginError(f"critical_packing is covolume / critical volume, from 0.02 to 0.4, not {critical_packing}.")
    potential = describe_function(name, function, reference, parameters or {}, float(critical_packing))
    return Model(name, summary, reference, potential.resolver(), potential.build, adjustable=potential.adjustable())


def excess_gibbs_model(
    name: str,
    function: Callable[..., Any],
    *,
    summary: str = "",
    reference: str = "",
    parameters: Mapping[str, Declaration] | None = None,
) -> ActivityModel:
    """Make an activity model of one Python function, which is then differentiated exactly and compiled.

    Users also get the options that all activity models share.

    Args:
        name: The name by which users choose the model.
        function: `function(T, n, ...)` takes T in K and the amounts n in mol, and returns G_excess / RT for those
            amounts. Its further arguments are as for `helmholtz_model`.
        summary: One line on what the model is for.
        reference: Its source.
        parameters: As for `helmholtz_model`.
    """
    potential = describe_function(name, function, reference, parameters or {}, critical_packing=None)
    return activity_model(
        name, summary, reference, potential.resolver(), potential.build, adjustable=potential.adjustable()
    )
