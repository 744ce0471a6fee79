"""The package for a flowsheet's compounds."""

import dataclasses
import inspect
import itertools
import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

import thermo_core as tc
from capeopen_bridge.dwsim import inheritance
from capeopen_bridge.dwsim.compounds import HostCompound, convert
from thermo_core import plugin

AUTO = "auto"
CHOICE = "auto chose "
"""The start of the note that names the model."""
SAME_MOLAR_MASS = 1e-3
"""Relative. Databanks round molar masses by less than this."""


class Bound(NamedTuple):
    """A package, and the position in it of each of the flowsheet's compounds. Its notes are for the user."""

    package: tc.Package
    slots: Sequence[int]


def entries() -> dict[str, str]:
    """What DWSIM lists, with the descriptions."""
    summaries = {name: model.summary for name, model in tc.models().items()}
    return summaries | {AUTO: "The model that thermo-core recommends for the compounds and the feeds"}


def from_host(
    name: str,
    hosts: Sequence[HostCompound],
    inherited: inheritance.Inherited,
    chosen: Mapping[str, Any],
    feeds: Sequence[tuple[float, float]],
) -> Bound:
    """The model with DWSIM's constants and the `chosen` options. `auto` goes by the T and P of the `feeds`."""
    compounds, warnings = _extended([], hosts)
    if name == AUTO:
        best = tc.recommend(compounds, _span([T for T, _ in feeds]), _span([P for _, P in feeds]))[0]
        name, accepted = best.model, _keywords(tc.models()[best.model])
        chosen = {**best.options, **{option: value for option, value in chosen.items() if option in accepted}}
        warnings.insert(0, f"{CHOICE}{name}. {best.reason}")
    if name not in tc.models():
        raise tc.InputError(f"The model {name!r} is not installed. Install its plugin, or choose another package.")
    model = tc.models()[name]
    options, remarks = inheritance.as_options(inherited, model, compounds, hosts, chosen)
    resolution = model.resolve(compounds, **options)
    parameters = [
        dataclasses.replace(each, source=inherited.source) if each.origin == "given" and not each.source else each
        for each in resolution.parameters
    ]
    compounds, replaced = model.with_own_constants(compounds, resolution.options)
    # That a model replaces DWSIM's constants by its own is only remarked, since that is why it was chosen.
    notes = [*warnings, *remarks, *resolution.warnings, *map(plugin.remark, replaced)]
    return Bound(tc.Package(model, compounds, resolution.options, parameters, notes=notes), range(len(hosts)))


def _span(values: Sequence[float]) -> tuple[float, float] | None:
    return (min(values), max(values)) if values else None


def with_options(bound: Bound, options: Mapping[str, Any]) -> Bound:
    """The same package with other options.

    A parameter that was given always stays. Any other stays unless the new options give it another default, as a
    method that predicts kij does.
    """
    package = bound.package
    before = _resolve_like(package, package.compounds, {})
    after = _resolve_like(package, package.compounds, options)
    old_defaults, new_defaults = plugin.Parameters(before.parameters), plugin.Parameters(after.parameters)

    def stays(parameter: plugin.Parameter) -> bool:
        old, new = old_defaults.get(parameter.key), new_defaults.get(parameter.key)
        if new is None:  # such as a compound's volume shift, when the shifts are switched off
            return len(parameter.subjects) != 1
        return parameter.origin == "given" or old is None or old.value == new.value

    parameters = [*after.parameters, *filter(stays, package.model_parameters.values())]
    notes = [warning for warning in after.warnings if warning not in before.warnings]
    return Bound(rebuilt(package, package.compounds, after.options, parameters, notes), bound.slots)


def rebuilt(
    package: tc.Package,
    compounds: Sequence[tc.Compound],
    options: Mapping[str, Any],
    parameters: Sequence[plugin.Parameter],
    further_notes: Sequence[str] = (),
) -> tc.Package:
    """A package of the same model, which keeps the settings, the notes and the records of fits."""
    notes = [*package.notes, *further_notes]
    changed = tc.Package(package.model, compounds, options, parameters, package.fits, notes=notes)
    return changed.with_settings(**package.settings)


def from_package(package: tc.Package, hosts: Sequence[HostCompound]) -> Bound:
    """A configured package. A compound that it lacks is added, with DWSIM's constants and default parameters."""
    found = _match(package.compounds, hosts)
    missing = [i for i in range(len(hosts)) if i not in found]
    if missing:
        unused = ", ".join(name for slot, name in enumerate(package.names) if slot not in found.values())
        found |= {i: slot for slot, i in enumerate(missing, len(package.compounds))}
        names = ", ".join(hosts[i].name for i in missing)
        compounds, warnings = _extended(package.compounds, [hosts[i] for i in missing])
        warning = f"The configured package lacks {names}: DWSIM's constants and default parameters are used."
        if unused:
            warning += f" It has {unused}, which the flowsheet lacks: is it the right package?"
        try:
            package = _with_further_compounds(package, compounds, [*warnings, warning])
        except (tc.InputError, TypeError, KeyError) as error:
            raise tc.InputError(
                f"The configured package lacks {names}, and cannot be extended: {error} "
                "Configure one with all the flowsheet's compounds."
            ) from None
    return Bound(package, [found[i] for i in range(len(hosts))])


def mass_basis_warnings(bound: Bound, hosts: Sequence[HostCompound]) -> list[str]:
    """DWSIM converts between moles and mass by its own molar masses, so its mass units must use those to balance."""
    differences = []
    for host, slot in zip(hosts, bound.slots, strict=True):
        theirs, ours = host.constants["molar_mass"], bound.package.compounds[slot].molar_mass
        if not math.isclose(theirs, ours, rel_tol=SAME_MOLAR_MASS):
            differences.append(f"{host.name} {1e3 * theirs:.6g} g/mol against {1e3 * ours:.6g}")
    if not differences:
        return []
    return [
        f"The flowsheet's molar masses are not the package's: {', '.join(differences)}. Values per mole are the "
        "package's. Densities and values per kg use the flowsheet's molar masses."
    ]


def _with_further_compounds(
    package: tc.Package, compounds: Sequence[tc.Compound], warnings: Sequence[str]
) -> tc.Package:
    """`compounds` are the package's own, and then the further ones."""
    resolution = _resolve_like(package, compounds, {})
    parameters = [*_further_terms(package, compounds, resolution.parameters), *resolution.parameters]
    parameters += package.model_parameters.values()
    further, replaced = package.model.with_own_constants(compounds[len(package.compounds) :], resolution.options)
    return rebuilt(package, [*package.compounds, *further], resolution.options, parameters, [*warnings, *replaced])


def _resolve_like(
    package: tc.Package, compounds: Sequence[tc.Compound], changes: Mapping[str, Any]
) -> plugin.Resolution:
    """The model's defaults for these compounds, with the package's options but for the `changes`.

    A package may store options that are no keywords of its model, such as the list of pairs whose kij is constant.
    Those keep their values.
    """
    keywords = _keywords(package.model)
    given = {name: value for name, value in package.options.items() if name in keywords}
    resolution = package.model.resolve(compounds, **{**given, **changes})
    stored = {name: value for name, value in package.options.items() if name not in keywords}
    options = {name: stored.get(name, value) for name, value in resolution.options.items()}
    return dataclasses.replace(resolution, options=options)


def _keywords(model: plugin.Model) -> Collection[str]:
    return inspect.signature(model.resolve).parameters.keys()


def _further_terms(
    package: tc.Package, compounds: Sequence[tc.Compound], defaults: Sequence[plugin.Parameter]
) -> list[plugin.Parameter]:
    """Zeros for the new pairs, in each term that the package has and the model's defaults lack, such as NRTL's cij."""
    old, names = set(package.names), [compound.name for compound in compounds]
    pairs = [key for key in package.model_parameters if len(key) == 3 and old.issuperset(key[1:])]
    ordered = {name for name, first, second in pairs if (name, second, first) in pairs}
    zeros = []
    for name in sorted({key[0] for key in pairs} - {each.name for each in defaults}):
        every_pair = itertools.permutations(names, 2) if name in ordered else itertools.combinations(names, 2)
        zeros += [plugin.Parameter(name, pair, 0.0, "missing") for pair in every_pair if not old.issuperset(pair)]
    return zeros


def _extended(known: Sequence[tc.Compound], hosts: Sequence[HostCompound]) -> tuple[list[tc.Compound], list[str]]:
    compounds = list(known)
    warnings: list[str] = []
    for host in hosts:
        compound, notes = convert(host, compounds)
        compounds.append(compound)
        warnings += notes
    return compounds, warnings


def _match(compounds: Sequence[tc.Compound], hosts: Sequence[HostCompound]) -> dict[int, int]:
    """The position among `compounds` of each host compound that is there: by name, and then by CAS number."""
    by_name = {compound.name.casefold(): slot for slot, compound in enumerate(compounds)}
    found = {i: by_name.pop(host.name.casefold()) for i, host in enumerate(hosts) if host.name.casefold() in by_name}
    by_cas = {compounds[slot].cas: slot for slot in by_name.values() if compounds[slot].cas}
    for i, host in enumerate(hosts):
        if i not in found and (cas := host.valid_cas) is not None and cas in by_cas:
            found[i] = by_cas.pop(cas)
    return found
