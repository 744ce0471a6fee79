"""Run every check on a model, and report those that fail."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from thermo_core.compounds import Compound
from thermo_core.errors import ConvergenceError, InputError, ThermoWarning
from thermo_core.modeling.model import Model
from thermo_core.packages.package import package
from thermo_core.packages.trials import quiet
from thermo_core.testing import identities, invariance
from thermo_core.testing.trial import Conditions, Faults, Trial, default_conditions

CHECKS: tuple[Callable[[Trial], Faults], ...] = (
    identities.derivatives,
    identities.extensivity,
    identities.ideal_gas_limit,
    identities.pure_liquid_limit,
    identities.gibbs_duhem,
    identities.gibbs_helmholtz,
    identities.clapeyron,
    invariance.absent_compound,
    invariance.compound_order,
    invariance.pickling,
    invariance.package_files,
    invariance.threads,
)


class ConformanceError(AssertionError):
    """Raised by `check_model` when a model fails one or more checks."""

    model: str
    """The model's name."""
    faults: dict[str, str]
    """The first fault of each failed check, by the check's name. It gives the quantity, both values and the state."""

    def __init__(self, model: str, faults: Mapping[str, str]) -> None:
        super().__init__(model, faults)
        self.model, self.faults = model, dict(faults)

    def __str__(self) -> str:
        return "\n".join([f"{self.model} fails:", *(f"- {check}: {fault}" for check, fault in self.faults.items())])


def _require_phases(trial: Trial) -> None:
    """Without its phases every check would fail, and for the same reason."""
    __tracebackhide__ = True
    for T, P, kind in trial.conditions:
        try:
            for x in trial.feeds:
                trial.package.phase(x, T=T, P=P, kind=kind)
        except ConvergenceError as error:
            cure = 'Try a model of gases alone with conditions=[(T, P, "vapor"), ...].'
            raise ConformanceError(trial.package.model.name, {"phases": f"no {kind}. {error} {cure}"}) from None


def _checked(conditions: Sequence[Conditions]) -> Sequence[Conditions]:
    for each in conditions:
        if not (isinstance(each, tuple | list) and len(each) == 3 and each[2] in ("liquid", "vapor")):
            raise InputError(f'conditions must be a list of (T, P, "liquid" or "vapor"), but it holds {each!r:.60}.')
    return conditions


def check_model(
    model: str | Model,
    compounds: Iterable[str | Compound],
    *,
    conditions: Sequence[Conditions] | None = None,
    **options: Any,
) -> None:
    """Check that a model obeys the identities of thermodynamics, and that harmless changes leave its results alone.

    The checks test consistency. A wrong coefficient passes them, so compare some values with your source too.

    Args:
        model: A model, or the name of a registered one.
        compounds: At least two compounds. Give three unlike ones, so that every term of the model counts.
        conditions: The states to test, each as (T in K, P in Pa, "liquid" or "vapor"). By default there are two liquids
            and two gases, chosen by the critical constants. With no liquid among them, the model need not condense.
        **options: The model's options, as `package` takes them. Give pair parameters that are not zero.

    Raises:
        ConformanceError: If a check fails.
    """
    __tracebackhide__ = True
    faults = {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ThermoWarning)
        tried = package(model, compounds, **options)
        if len(tried.names) < 2:
            raise InputError("The conformance kit checks mixtures: give it at least two compounds.")
        trial = Trial(quiet(tried), options, _checked(list(conditions or default_conditions(tried))))
        _require_phases(trial)
        for check in CHECKS:
            try:
                fault = next(check(trial), None)
            except Exception as error:
                fault = f"{type(error).__name__}: {error}"
            if fault:
                faults[check.__name__] = fault
    if faults:
        raise ConformanceError(tried.model.name, faults)
