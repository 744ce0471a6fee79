"""The parameters of one of DWSIM's packages, as options of the model that takes its place.

<parameters>                                or <factory source=>, for the kij that DWSIM ships
  <VaporPhaseFugacityCalculationMode>...    and other settings of an activity model, under DWSIM's names
  <pair first= second= kij= /> ...          or A12= A21= B12= B21= C12= C21= alpha12= volume_ratio=; 0 is left out
  <gas name= solubility= slope= permanent= />    for Henry's law
</parameters>
"""

import inspect
import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import thermo_core as tc
from capeopen_bridge.dwsim.compounds import ROOM_TEMPERATURE, HostCompound
from thermo_core import plugin

Pair = tuple[str, str]

GAS_CONSTANT = 1.98721
"""In cal/(mol K), as DWSIM rounds it. Its energies are A + B T + C T^2 in cal/mol."""
PLACEHOLDER = 0.011
"""DWSIM fills the energies of a pair that it cannot estimate with less than this."""
WATER_DENSITY = 55330.0
"""In mol/m3 at 25 degC."""
SOLVENT_TC, SOLVENT_TC_WITH_GROUPS = 400.0, 320.0
"""The core takes a compound with a lower critical temperature for a light gas."""
ENERGY_MODELS = ("nrtl", "uniquac", "wilson")
SOURCE = "the flowsheet's DWSIM package"
MOST_LISTED = 6


class Inherited(NamedTuple):
    pairs: Mapping[Pair, Mapping[str, float]]
    settings: Mapping[str, str]
    henry: Mapping[str, tuple[float, float]]
    """By gas, A and B of ln(H / Pa) = A + B / T."""
    permanent_gases: frozenset[str]
    """Those of them that are above their critical temperature throughout the flowsheet."""
    source: str
    own_heat: bool
    """Whether the model gives the enthalpies too."""


def read(request: Element) -> Inherited:
    element = next((each for each in request if each.tag in ("parameters", "factory")), Element("none"))
    pairs = {}
    for pair in element.iter("pair"):
        values = dict(pair.attrib)
        names = values.pop("first").strip(), values.pop("second").strip()
        pairs[names] = {name: float(value) for name, value in values.items()}
    settings = {each.tag: each.text or "" for each in element if each.tag not in ("pair", "gas")}
    henry = {}
    for gas in element.iterfind("gas"):
        solubility, slope = float(gas.attrib["solubility"]), float(gas.attrib["slope"])
        if solubility > 0.0:
            henry[gas.attrib["name"].strip()] = (
                math.log(WATER_DENSITY / solubility) + slope / ROOM_TEMPERATURE,
                -slope,
            )
    permanent = frozenset(gas.attrib["name"].strip() for gas in element.iterfind("gas[@permanent='true']"))
    own_heat = request.attrib["own-heat"] == "true"
    return Inherited(pairs, settings, henry, permanent, element.get("source", SOURCE), own_heat)


def as_options(
    inherited: Inherited,
    model: plugin.Model,
    compounds: Sequence[tc.Compound],
    hosts: Sequence[HostCompound],
    chosen: Mapping[str, Any],
) -> tuple[dict[str, Any], list[str]]:
    """The options, and notes on what the user might not expect of them. Those in `chosen` overrule the settings."""
    names = {compound.name for compound in compounds}
    pairs = {pair: values for pair, values in inherited.pairs.items() if names.issuperset(pair)}
    if isinstance(model, plugin.ActivityModel):
        return _of_activity_model(inherited, pairs, model, compounds, hosts, chosen)
    if pairs and "kij" in inspect.signature(model.resolve).parameters:
        kij, notes = _changed_kij(inherited.source, pairs, model, compounds, chosen)
        return {"kij": kij, **chosen}, notes
    return dict(chosen), []


def _changed_kij(
    source: str,
    pairs: Mapping[Pair, Mapping[str, float]],
    model: plugin.Model,
    compounds: Sequence[tc.Compound],
    chosen: Mapping[str, Any],
) -> tuple[dict[Pair, float], list[str]]:
    """DWSIM's kij where they are not our defaults, and notes on them.

    DWSIM ships 0 for water with most hydrocarbons and gases. That is taken only from a package that was in use.
    A pair whose kij comes from a `chosen` option, such as a predictive method, is left to that option.
    """
    defaults = plugin.Parameters(model.resolve(compounds).parameters)
    if chosen:
        with_options = plugin.Parameters(model.resolve(compounds, **chosen).parameters)
        pairs = {
            pair: values
            for pair, values in pairs.items()
            if with_options.get(("kij", *pair)) == defaults.get(("kij", *pair))
        }
    water = {compound.name for compound in compounds if compound.is_water}
    changed = {}
    for pair, values in pairs.items():
        default, value = defaults.get(("kij", *pair)), values.get("kij", 0.0)
        if default is not None and default.value != value and (source == SOURCE or water.isdisjoint(pair)):
            changed[pair] = value
    notes = []
    if twofold := [pair for pair, values in pairs.items() if "other" in values and source == SOURCE]:
        used = _listed(twofold, [pairs[pair]["kij"] for pair in twofold])
        notes.append(
            f"In {source}, kij depends on the order of the pair. One value is used here, that which gives the "
            f"solubility of the lighter compound: {used}."
        )
    absent = [pair for pair, value in changed.items() if value == 0.0]
    if dry := [pair for pair in absent if water.isdisjoint(pair)]:
        notes.append(f"kij is 0 for {_listed(dry)}, as in {source}. The package's editor can set it.")
    if wet := [pair for pair in absent if not water.isdisjoint(pair)]:
        own = _listed(wet, [defaults["kij", *pair].value for pair in wet])
        notes.append(
            f"kij with water is 0, as in {source}, which puts too much water into a compressed gas or an oil. "
            f"The package's editor can set thermo-core's own values: {own}."
        )
    return changed, notes


def _of_activity_model(
    inherited: Inherited,
    pairs: Mapping[Pair, Mapping[str, float]],
    model: plugin.Model,
    compounds: Sequence[tc.Compound],
    hosts: Sequence[HostCompound],
    chosen: Mapping[str, Any],
) -> tuple[dict[str, Any], list[str]]:
    settings = inherited.settings
    notes: list[str] = []
    # The fit of each liquid to its heat capacity is not needed where the enthalpies come from elsewhere.
    options: dict[str, Any] = {} if inherited.own_heat else {"liquid_cp": False}
    if settings:
        is_raoult = model.name == "ideal"  # DWSIM's has neither a Poynting factor nor a real vapour
        options["poynting"] = not is_raoult and settings["LiquidFugacity_UsePoyntingCorrectionFactor"] != "False"
        options["henry"] = settings["UseHenryConstants"] != "False"
        if not is_raoult and settings["VaporPhaseFugacityCalculationMode"] == "PengRobinson":
            options["vapor"] = "peng-robinson"
    options |= chosen
    if not settings:
        return options, notes
    if options["henry"] is True:
        options["henry"], notes = _henry(inherited, compounds)
    # Dissolved gases are outside the activity model, whichever it is.
    gases = set(tc.models()["ideal"].resolve(compounds, henry=options["henry"]).options["gases"])
    if condensable := sorted(gases - inherited.permanent_gases):
        notes.append(
            f"Henry's law holds for {', '.join(condensable)} at every temperature. Below a gas's critical temperature "
            "DWSIM takes its vapour pressure instead, and dissolves far more of it in water."
        )
    if model.name in ENERGY_MODELS:
        of_gases = [pair for pair in pairs if gases.intersection(pair)]
        if unused := [pair for pair in of_gases if _has_energies(pairs[pair])]:
            notes.append(f"The parameters of {_listed(unused)} are not used, as the gas dissolves by Henry's law.")
        liquids = {pair: values for pair, values in pairs.items() if pair not in of_gases}
        if twofold := [pair for pair, values in liquids.items() if "other" in values]:
            used = _listed(twofold, [liquids[pair].get("A12", 0.0) for pair in twofold])
            notes.append(
                f"In {SOURCE}, a pair has two sets of parameters, one for each order. DWSIM mixes them, which gives "
                f"the activity coefficients of neither. The set with this A12 is used here: {used}."
            )
        if settings["AutoEstimateMissingNRTLUNIQUACParameters"] == "False":
            names = [compound.name for compound in compounds if compound.name not in gases]
            liquids |= {pair: {} for pair in itertools.combinations(names, 2) if not {pair, pair[::-1]} & pairs.keys()}
        options |= _pair_terms(model.name, liquids)
    if model.name == "uniquac":
        sized = [host for host in hosts if host.name.strip() not in gases and min(host.sizes.values()) > 0.0]
        options |= {size: {host.name.strip(): host.sizes[size] for host in sized} for size in "rq"}
    return options, notes


def _has_energies(values: Mapping[str, float]) -> bool:
    return any(abs(values.get(name, 0.0)) > PLACEHOLDER for name in ("A12", "A21"))


def _henry(inherited: Inherited, compounds: Sequence[tc.Compound]) -> tuple[Any, list[str]]:
    """The option `henry`. DWSIM has constants for water, and uses them in every solvent.

    With no water, a gas that may be below its critical temperature stays a liquid like the others.
    """
    solvents = [c for c in compounds if c.Tc >= (SOLVENT_TC_WITH_GROUPS if c.unifac_groups else SOLVENT_TC)]
    has_water = any(solvent.is_water for solvent in solvents)
    gases = [
        c.name for c in compounds if c.name in inherited.henry and (has_water or c.name in inherited.permanent_gases)
    ]
    given = {(gas, solvent.name): inherited.henry[gas] for gas in gases for solvent in solvents}
    if not given or all(solvent.is_water for solvent in solvents):
        return given or True, []
    return given, [
        f"As in {SOURCE}, the Henry's constants of {', '.join(gases)} in water serve for every liquid. An organic "
        "liquid really dissolves many times as much; psrk or an equation of state gives that."
    ]


def _pair_terms(model: str, pairs: Mapping[Pair, Mapping[str, float]]) -> dict[str, dict[Pair, float]]:
    """The energy over RT is NRTL's tau. In UNIQUAC's ln tau and Wilson's ln Lambda, DWSIM gives A alone a minus."""
    terms: dict[str, dict[Pair, float]] = {"aij": {}, "bij": {}, "dij": {}}
    for pair, values in pairs.items():
        ratio = values.get("volume_ratio", 1.0)
        if not 0.0 < ratio < math.inf:
            raise tc.InputError(f"The flowsheet has no liquid density at 25 degC for Wilson's pair {_listed([pair])}.")
        for order, ordered, sign in (("12", pair, 1.0), ("21", pair[::-1], -1.0)):
            A, B, C = (values.get(letter + order, 0.0) / GAS_CONSTANT for letter in "ABC")
            terms["aij"][ordered] = B + sign * math.log(ratio)
            terms["bij"][ordered] = A if model == "nrtl" else -A
            if C:
                terms["dij"][ordered] = C
    if model == "nrtl":
        terms["alpha"] = {pair: values.get("alpha12", 0.0) for pair, values in pairs.items()}
    return {name: values for name, values in terms.items() if values}


def _listed(pairs: Sequence[Pair], values: Sequence[float] = ()) -> str:
    items = [" / ".join(pair) for pair in pairs]
    if values:
        items = [f"{item} {value:g}" for item, value in zip(items, values, strict=True)]
    text = ", ".join(items[:MOST_LISTED])
    return f"{text} and {len(items) - MOST_LISTED} more" if len(items) > MOST_LISTED else text
