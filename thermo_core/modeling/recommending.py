"""`recommend`: the plugins' advice on a mixture, in order."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol, runtime_checkable

from thermo_core.chemistry.reactions import beyond_any_model
from thermo_core.compounds import Compound, composition
from thermo_core.compounds.composition import Amounts
from thermo_core.compounds.lookup import find_all
from thermo_core.equilibrium.status import MAX_P, MAX_T, MIN_T
from thermo_core.errors import InputError, ThermoWarning
from thermo_core.modeling.advice import Advisor, Recommendation, Recommendations, Service, Span
from thermo_core.modeling.lookup import models
from thermo_core.registry import manager
from thermo_core.support.checks import is_sequence, number, numbers

LEAST_REACTING = 1e-5
"""The product of two mole fractions from which a reaction rules out every model. Below it there is only a doubt."""

Hint = float | Sequence[float] | None


@runtime_checkable
class Mixture(Protocol):
    """Such as the `Feed` of `read_feed`."""

    @property
    def compounds(self) -> Sequence[Compound]: ...

    @property
    def z(self) -> Any: ...


def recommend(
    compounds: Iterable[str | Compound] | Mapping[Any, float] | Mixture,
    T: Hint = None,
    P: Hint = None,
    *,
    z: Amounts | None = None,
) -> Recommendations:
    """The models that can serve these compounds, best first.

    Args:
        compounds: Names or `Compound`s; or with their amounts, as `{compound: amount}` or a feed.
        T: The temperature in K, as a value or a range.
        P: The pressure in Pa, as a value or a range. Without it, a mixture that has a gas is taken to be compressed.
        z: The amounts in moles. With them, a trace counts for less than a main compound.

    Raises:
        InputError: No model describes the mixture, as for a salt in water.
    """
    found, z = compounds_and_amounts(compounds, z)
    fractions = None if z is None else tuple(composition.fractions(composition.read_amounts(found, z)).tolist())
    service = Service(tuple(found), _span("T", T, MIN_T, MAX_T, "K"), _span("P", P, 0.0, MAX_P, "Pa"), fractions)
    _refuse_chemistry(service)
    advisors, installed = manager.offers("thermo_core_advisors", Advisor).values(), models()
    offered = [each for advisor in advisors for each in _ask(advisor, service) if each.model in installed]
    if not offered:
        raise InputError(f"No installed model is advised for {', '.join(each.name for each in found)}. Name a model.")
    return Recommendations(sorted(offered, key=lambda each: each.error))


def compounds_and_amounts(given: Any, z: Amounts | None) -> tuple[list[Compound], Amounts | None]:
    """Of a list of compounds, of `{compound: amount}` or of a feed. Amounts that are given as `z` hold."""
    if isinstance(given, Mapping):
        return find_all(list(given)), list(given.values()) if z is None else z
    if isinstance(given, Mixture):
        return find_all(given.compounds), given.z if z is None else z
    return find_all(given), z


def models_for(compounds: Sequence[Compound]) -> list[str]:
    """The names of those that `recommend` gives, if any."""
    try:
        return list(dict.fromkeys(each.model for each in recommend(compounds)))
    except InputError:
        return []


def _span(name: str, hint: Hint, least: float, most: float, unit: str) -> Span | None:
    if hint is None:
        return None
    values = numbers(name, hint) if is_sequence(hint) else (number(name, hint),)
    if not values or min(values) <= 0.0 or min(values) < least or max(values) > most:
        raise InputError(f"{name} must be a value or a range from {least:g} to {most:g} {unit}, not {hint!r:.80}.")
    return min(values), max(values)


def _refuse_chemistry(service: Service) -> None:
    shares = dict(zip(service.compounds, service.z or [1.0] * len(service.compounds), strict=True))
    for reaction, pairs in beyond_any_model([each for each, share in shares.items() if share]):
        if pairs := [(first, second) for first, second in pairs if shares[first] * shares[second] >= LEAST_REACTING]:
            raise InputError(
                f"No model here describes this mixture. {reaction.finding(pairs)} {reaction.cure} "
                "To calculate it as if nothing reacted, name a model."
            )


def _ask(advisor: Advisor, service: Service) -> list[Recommendation]:
    """An advisor that fails is reported, and does not take the others down."""
    try:
        advice = list(advisor.advise(service))
        for each in advice:
            if not isinstance(each, Recommendation) or not each.error >= 0.0:
                raise TypeError(f"{each!r:.80} is not a Recommendation with an error of 0 or more")
    except Exception as error:
        warnings.warn(f"The advisor {advisor.name!r} failed and is left out: {error!r}.", ThermoWarning, 3)
        return []
    return advice
