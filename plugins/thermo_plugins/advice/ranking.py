"""Each candidate's score for a mixture, from the table, and the sentence that explains it."""

import copy
import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import thermo_core as tc
from thermo_core.plugin import Service, percent
from thermo_plugins.advice import candidates, factors, kinds, terms
from thermo_plugins.advice.candidates import Candidate
from thermo_plugins.advice.factors import Table
from thermo_plugins.advice.terms import Method, Sources

THERMAL_SHARE = 0.2
"""How much the errors of density and Cp count beside that of the bubble pressure."""
SHORTCOMING = 0.5
"""It is added to the score of a candidate that a rule sets aside."""
USUAL_REGIONS = {"vacuum": 0.2, "low pressure": 0.7, "high pressure": 0.1}
REGIONS_OF_GASES = {"low pressure": 0.25, "high pressure": 0.5, "very high pressure": 0.25}
"""Where a mixture is taken to lie if no pressure is given: one of liquids, and one that has a gas."""


def advise(service: Service, table: Table | None = None) -> Iterator[tc.Recommendation]:
    """`table` stands in for the shipped one when that is cross-validated."""
    table, installed = table or factors.shipped(), tc.models()
    shares = dict(zip(service.compounds, service.z or [1.0] * len(service.compounds), strict=True))
    shares = {each: share / sum(shares.values()) for each, share in shares.items() if share > 0.0}
    present = service._replace(compounds=tuple(shares), z=tuple(shares.values()))
    for usual in candidates.CANDIDATES:
        if usual.model not in installed or candidates.is_ruled_out(usual, present):
            continue
        candidate = candidates.completed(usual, service.compounds)
        if (parameters := candidates.parameters_of(candidate, service.compounds)) is not None:
            yield _judged(table, candidate, present, terms.sources_of(parameters, service.compounds))


def _judged(table: Table, candidate: Candidate, service: Service, sources: Sources) -> tc.Recommendation:
    method = terms.method_of(candidate.model, candidate.options, is_activity=candidates.is_activity(candidate))
    regions = _regions(service)
    if len(service.compounds) > 1:
        pressure = _of_pairs(table, method, service, sources, regions)
        reason = f"{candidate.what}, with {_coverage(service.compounds, sources)}"
        score = f"its bubble pressures of like mixtures are about {percent(pressure, figures=1)} off"
    else:
        pressure = _of_pure(table, method, service, "vapor_pressure", regions)
        reason = candidate.what
        score = f"its vapour pressures of like compounds are within {percent(pressure, figures=1)}"
    states = {"liquid": 0.5, "dense fluid": 0.5} if candidates.is_gas_service(service) else {"liquid": 1.0}
    thermal = sum(_of_pure(table, method, service, quantity, states) for quantity in ("density", "cp"))
    error = pressure + THERMAL_SHARE * thermal
    if shortcoming := candidates.shortcoming(candidate, service):
        sentence, error = f"{reason}, but {shortcoming}.", error + SHORTCOMING
    else:
        sentence = f"{reason}, and {score}."
    return tc.Recommendation(candidate.model, copy.deepcopy(candidate.options), sentence, error=error)


def _regions(service: Service) -> Mapping[str, float]:
    """Each region of pressure that the service reaches, with its weight."""
    if service.P is None:
        T = service.T[1] if service.T else 0.0
        is_pressed = any(
            kinds.is_gas(each) or candidates.HIGHEST_TR_OF_ACTIVITY * each.Tc < T for each in service.compounds
        )
        return REGIONS_OF_GASES if is_pressed else USUAL_REGIONS
    names = [name for name, _ in terms.REGIONS]
    first, last = (names.index(terms.region_of(P)) for P in service.P)
    return dict.fromkeys(names[first : last + 1], 1.0 / (last - first + 1))


def _of_pairs(table: Table, method: Method, service: Service, sources: Sources, regions: Mapping[str, float]) -> float:
    """The mean over the pairs, each weighted by the root of its mole fractions, so that a trace still counts a little.

    Of the pairs with the same kinds and source, the weightiest stands for all.
    """
    alike = defaultdict(list)
    described = zip(service.compounds, service.z or (), map(kinds.kind_of, service.compounds), strict=True)
    for (first, z1, kind1), (second, z2, kind2) in itertools.combinations(described, 2):
        source = sources[frozenset((first.name, second.name))]
        alike[frozenset((kind1, kind2)), source].append((math.sqrt(z1) * math.sqrt(z2), first, second))
    total = weights = 0.0
    for (_, source), pairs in alike.items():
        _, first, second = max(pairs, key=lambda each: (each[0], *sorted((each[1].Tc, each[2].Tc))))
        weight = sum(each[0] for each in pairs)
        weights += weight
        for region, share in regions.items():
            described_pair = terms.pair_terms(method, first, second, source, region)
            total += weight * share * factors.error_of(table, "bubble_pressure", described_pair)
    return total / weights


def _of_pure(table: Table, method: Method, service: Service, quantity: str, states: Mapping[str, float]) -> float:
    """The mean over the compounds, and over the states with their weights."""
    return sum(
        z * share * factors.error_of(table, quantity, terms.pure_terms(method, quantity, compound, state))
        for z, compound in zip(service.z or (), service.compounds, strict=True)
        for state, share in states.items()
    )


def _coverage(compounds: Sequence[tc.Compound], sources: Sources) -> str:
    found = [sources[frozenset(pair)] for pair in itertools.combinations((each.name for each in compounds), 2)]
    counts = {words: found.count(source) for source, words in terms.SOURCES.items() if source in found}
    if len(counts) == 1:
        return f"{next(iter(counts))} for {'the pair' if len(found) == 1 else f'all {len(found)} pairs'}"
    (words, count), *others, (last_words, last_count) = counts.items()
    middle = "".join(f", {each} for {number}" for each, number in others)
    return f"{words} for {count} of the {len(found)} pairs{middle} and {last_words} for {last_count}"
