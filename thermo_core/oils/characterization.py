"""From a laboratory's analysis, an assay or an E300 file to a package and its feed."""

import operator
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from thermo_core.compounds import Compound, petroleum
from thermo_core.errors import InputError, ThermoWarning
from thermo_core.files.feeds import EQUATION_NOTE, Feed
from thermo_core.files.reports.reading import MAY_BE_HEAVIER
from thermo_core.gases.pressures import highest_split
from thermo_core.gases.wet_gas import is_watery
from thermo_core.oils import assembly, eclipse
from thermo_core.oils.description import Description, Moves
from thermo_core.oils.method import OilMethod, choose_method
from thermo_core.oils.oil import Oil
from thermo_core.oils.samples import Sample, as_feed, read_sample
from thermo_core.oils.separation import Conditions, read_conditions, read_stages
from thermo_core.oils.tuning import DENSITY, RATIO, SATURATION, Measurement, Tuner
from thermo_core.packages.package import Package
from thermo_core.support.checks import is_sequence, number

HEAVY_PLUS = 0.2
"""In kg/mol. A lighter plus fraction is not checked for asphaltenes."""
LAST_OF_WHOLE_PLUS = 12
"""A plus fraction that starts at a higher carbon number is a residue. It is dense in any oil, and is not checked."""
ASPHALTIC = 0.56
"""A gravity beyond this share of the way from that of paraffins to that of aromatics points to asphaltenes."""

Fluid = Feed | Mapping[Any, float]


def characterize(
    feed: Fluid,
    *,
    model: str = "auto",
    cuts: int | None = None,
    saturation: Conditions | None = None,
    gas_oil_ratio: float | None = None,
    stock_tank_density: float | None = None,
    separators: Sequence[Conditions] = (),
    **options: Any,
) -> Oil:
    """A package and its feed for an oil or a condensate, with the plus fraction split into cuts.

    Within the plus fraction the mole fractions fall exponentially with the carbon number n, as in Pedersen's method:

        ln z_n = A + B n

    A and B conserve its moles and its mass, and the cuts' gravities conserve its volume. Neighbouring cuts are then
    lumped. If measurements are given, the fluid is tuned to them by the smallest change that matches them all.

    Args:
        feed: {compound: moles} with a plus fraction, or what `read_feed` or `assay` returns.
        model: "srk", "cpa", "peng-robinson-78" or "peng-robinson". "auto" takes `cpa` for a fluid with water, an
            alcohol or a glycol, `peng-robinson-78` for an assay, an E300 file's own equation, and otherwise `srk`.
        cuts: The number of cuts in all. By default measured cuts are kept, and the plus fraction makes up to seven.
        saturation: A measured bubble or dew point, as (T in K, P in Pa).
        gas_oil_ratio: A measured gas-oil ratio, in Sm3/Sm3.
        stock_tank_density: A measured density of the stock-tank oil, in kg/m3.
        separators: The (T in K, P in Pa) of each separator through which those two were measured.
        **options: Options of the model, such as `kij`. They win over the method's own values.

    Raises:
        InputError: If the plus fraction is impossible, or tuning cannot reach a measurement. It gives the range that
            is possible.
    """
    measured = _saturation(0, saturation)
    for quantity, value in ((RATIO, gas_oil_ratio), (DENSITY, stock_tank_density)):
        if value is not None:
            if number(f"The {quantity}", value) <= 0.0:
                raise InputError(f"The {quantity} is {value:g}. It must be above zero.")
            measured.append(Measurement(0, quantity, float(value)))
    stages, fluid = read_stages(separators), as_feed(feed)
    if stages and gas_oil_ratio is None and stock_tank_density is None:
        raise InputError("separators only say where gas_oil_ratio and stock_tank_density were measured. Give one.")
    if fluid._equation is not None:
        if cuts is not None:
            raise InputError("The cuts of an E300 file belong to its equation, and are not lumped again.")
        return _with_notes(_from_file(fluid, model, measured, stages, options), fluid)
    return _with_notes(_from_analyses([fluid], model, cuts, measured, stages, options)[0], fluid)


def characterize_together(
    feeds: Sequence[Fluid],
    *,
    model: str = "auto",
    cuts: int | None = None,
    saturation: Sequence[Conditions | None] | None = None,
    **options: Any,
) -> tuple[Oil, ...]:
    """Several fluids characterised with one set of cuts and one package, so that they can be mixed.

    Args:
        feeds: The fluids, each as `characterize` takes it. An E300 file cannot share its cuts.
        model: The model, as in `characterize`.
        cuts: The number of shared cuts, which is twelve by default.
        saturation: For each fluid, a measured bubble or dew point as (T in K, P in Pa), or None.
        **options: Options of the model, such as `kij`.

    Returns:
        An `Oil` for each fluid, in the same order.
    """
    if not is_sequence(feeds) or not (fluids := [as_feed(each) for each in feeds]):
        raise InputError(f"Give a list of fluids, not {feeds!r:.80}.")
    if any(each._equation is not None for each in fluids):
        raise InputError("The cuts of an E300 file belong to its equation, and cannot be shared with another fluid.")
    points = [None] * len(fluids) if saturation is None else saturation
    if not is_sequence(points) or len(points) != len(fluids):
        raise InputError(f"saturation must be a list with (T, P) or None for each of the {len(fluids)} fluids.")
    measured = [each for index, point in enumerate(points) for each in _saturation(index, point)]
    return tuple(map(_with_notes, _from_analyses(fluids, model, cuts, measured, (), options), fluids))


def _with_notes(oil: Oil, feed: Feed) -> Oil:
    """The oil with the reader's notes before its own. If the reader guessed a large plus fraction, that warns too."""
    for note in feed.notes:
        if note.endswith(MAY_BE_HEAVIER):
            warnings.warn(note, ThermoWarning, 3)
    return oil._with(notes=(*(note for note in feed.notes if note != EQUATION_NOTE), *oil.notes))


def _saturation(index: int, given: object) -> list[Measurement]:
    if given is None:
        return []
    T, P = read_conditions("saturation", given)
    return [Measurement(index, SATURATION, P, T)]


def _count(cuts: Any) -> int | None:
    if cuts is not None and (isinstance(cuts, bool) or not hasattr(cuts, "__index__") or cuts < 1):
        raise InputError(f"cuts must be a whole number from 1 up, not {cuts!r:.80}.")
    return None if cuts is None else operator.index(cuts)


def _from_analyses(
    feeds: Sequence[Feed],
    model: str,
    cuts: int | None,
    measured: Sequence[Measurement],
    stages: Sequence[Conditions],
    options: Mapping[str, Any],
) -> tuple[Oil, ...]:
    samples = [read_sample(each) for each in feeds]
    is_wet = any(is_watery(compound) for each in feeds for compound in each.compounds)
    method = choose_method(model, is_wet=is_wet, is_assay=all(each.is_assay for each in samples))
    fluids = Description(samples, method, _count(cuts), options, {})
    oils, moves = _tuned(fluids, measured, stages)
    cut_count = len(fluids.compounds) - len(fluids.kept)
    return tuple(
        oil._with(notes=(_summary(sample, method, cut_count), *sample.notes, *fluids.mismatch(i, moves), *oil.notes))
        for i, (oil, sample) in enumerate(zip(oils, samples, strict=True))
    )


def _summary(sample: Sample, method: OilMethod, count: int) -> str:
    if not (sample.plus or sample.cuts):
        return f"The fluid has no plus fraction to characterise. The model is {method.name}."
    what = "The heavy part" if sample.plus is None or sample.cuts else sample.plus.name
    cuts = f"{count} cuts" if count > 1 else f"{count} cut"
    return f"{what} is characterised as {cuts} for {method.name}, after {method.reference}."


def _tuned(
    fluids: Description, measured: Sequence[Measurement], stages: Sequence[Conditions]
) -> tuple[list[Oil], Moves]:
    tuner = Tuner(fluids, measured, stages)
    moves = tuner.solve() if measured else {}
    package, feeds = fluids.build(moves)
    oils = []
    for index, z in enumerate(feeds):
        changes = tuner.changes(moves, index)
        notes = [f"Tuning moved {'; '.join(map(str, changes))}."] if changes else []
        if large := [str(each) for each in changes if not each.is_explained]:
            notes.append(
                f"Tuning moved {' and '.join(large)}, which is more than a laboratory's uncertainty explains. Check "
                "the sample and the measurements."
            )
            warnings.warn(notes[-1], ThermoWarning, 4)
        is_matched = any(each.fluid == index and each.quantity == SATURATION for each in measured)
        if not is_matched and (remark := _too_aromatic(fluids.samples[index])):
            notes.append(remark)
            warnings.warn(remark, ThermoWarning, 4)
        if not assembly.takes_shifts(fluids.method):
            notes.append(f"{fluids.method.name} has no volume shift, so the oil's density is not that of its cuts.")
        T = next((each.T for each in measured if each.fluid == index and each.quantity == SATURATION), None)
        oils.append(Oil(package, z, T=T)._with(changes=tuple(changes), notes=tuple(notes)))
    return oils, moves


def _too_aromatic(sample: Sample) -> str:
    """A note if the plus fraction is as dense as an asphaltic oil's, and otherwise an empty text."""
    plus = sample.plus
    if plus is None or not plus.amount or plus.molar_mass < HEAVY_PLUS or plus.carbons > LAST_OF_WHOLE_PLUS:
        return ""
    paraffinic, aromatic = petroleum.gravity_range(plus.molar_mass)
    if plus.gravity < paraffinic + ASPHALTIC * (aromatic - paraffinic):
        return ""
    return (
        f"{plus.name} is as dense as that of an oil rich in asphaltenes, whose untuned saturation pressure was 34 % "
        "too high. Tune it to a measured one."
    )


def _from_file(
    feed: Feed, model: str, measured: list[Measurement], stages: Sequence[Conditions], options: Mapping[str, Any]
) -> Oil:
    """The oil of an E300 file. With a model other than the file's, it is tuned to the file's saturation pressure."""
    filed = feed._equation
    assert filed is not None
    own = eclipse.method_of(filed)
    amounts = {each.name: z for each, z in zip(feed.compounds, feed.z.tolist(), strict=True)}
    added = [each for each in feed.compounds if each.name not in filed.names]
    is_wet = any(map(is_watery, added))
    method = own if model == "auto" and not is_wet else choose_method(model, is_wet=is_wet, is_assay=False)
    compounds, kij, shifts = eclipse.from_file(filed, filed.reservoir)
    reservoir_T = next((each.T for each in measured if each.quantity == SATURATION), filed.T)
    notes = [f"The constants, kij and volume shifts are those of {filed.name}, for {own.name}."]

    def describe(method: OilMethod, compounds: Sequence[Compound], kij: assembly.Kij, **more: Any) -> Description:
        sample = Sample({each: amounts[each.name] for each in [*compounds, *added]}, (), None, ())
        return Description([sample], method, None, more | dict(options), kij)

    if method is own:
        fluids = describe(own, compounds, kij, volume_shift=shifts)
    else:
        notes = [f"{filed.name} is for {own.name}, and its constants are used in {method.name}."]
        dry = [0.0 if is_watery(each) else amounts[each.name] for each in compounds]
        original = Oil(assembly.assemble(own, compounds, kij, {}), dry)
        T = filed.T or eclipse.USUAL_RESERVOIR_T
        is_measured = any(each.quantity == SATURATION for each in measured)
        if not is_measured and (P := highest_split(original.package, original.z, T)):
            measured = [*measured, Measurement(0, SATURATION, P, T)]
            notes.append(f"It is tuned to the file's own saturation pressure, {P / 1e5:.5g} bar at {T:.5g} K.")
        warnings.warn(f"{notes[0]} Results may differ from those of its own equation.", ThermoWarning, 3)
        polar = {each.name for each in compounds if is_watery(each) and method.is_aqueous}
        fluids = describe(method, compounds, {pair: each for pair, each in kij.items() if polar.isdisjoint(pair)})
    (oil,), _ = _tuned(fluids, measured, stages)
    surface: Package | None = None
    if filed.surface is not None and method is own and not measured:
        compounds, kij, shifts = eclipse.from_file(filed, filed.surface)
        surface = describe(own, compounds, kij, volume_shift=shifts).build({})[0]
        notes.append("Its separate parameters for surface conditions are used for separators and vapour pressures.")
    elif filed.surface is not None:
        notes.append("Its separate parameters for surface conditions are not used.")
    return oil._with(T=reservoir_T, notes=(*notes, *oil.notes), surface_package=surface)
