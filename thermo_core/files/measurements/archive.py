"""Each kind of data set, from the blocks of a ThermoML file."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from thermo_core.errors import InputError
from thermo_core.files.measurements.data import LIMITS
from thermo_core.files.measurements.substances import Substance, as_in_file, as_named
from thermo_core.files.measurements.thermoml import (
    COMPOSITIONS,
    KNOWN,
    VOLUMETRIC,
    Block,
    Document,
    Key,
    Point,
    join,
)
from thermo_core.files.names import Named, name_of
from thermo_core.units.constants import ATMOSPHERE, R

Fields = dict[str, Any]

TWO_PHASES = frozenset({"Liquid", "Gas"})
FLUID = "Fluid (supercritical or subcritical phases)"
LIQUIDS = frozenset({"Liquid", "Liquid mixture 1", "Liquid mixture 2", "Liquid mixture 3"})
VOLUMES = {"Liquid": "liquid_volume", "Gas": "vapor_volume"}
CONDITIONS = {"T", "Tb", "P"}
SATURATED = {*CONDITIONS, *VOLUMETRIC, "enthalpy_of_vaporization"}
FLUIDS = dict.fromkeys(("Liquid", "Gas", FLUID), "volume")
# Raoult's law gives a solvent's part of the pressure where the solution is dilute, or where that part hardly counts.
DILUTE = 0.1
SMALL_PART = 0.02


def vle(document: Document, compounds: Sequence[Named]) -> Fields:
    """The fields of a `VLEData`, with the points in the order of x1. Each of two liquids under a vapour gives one."""
    wanted = {*CONDITIONS, *COMPOSITIONS, "partial pressure"}
    blocks = [each for each in document.blocks if _is_boiling(each) and each.properties & wanted]
    blocks, pair = system(document, blocks, compounds, 2, "binary vapour-liquid equilibria")
    blocks.sort(key=lambda block: not block.properties & CONDITIONS)
    points = _joined([block for block in blocks if len(block.phases) == 2], pair, LIQUIDS)
    split = [block for block in blocks if len(block.phases) > 2]
    stated = {key[1] for block in split for point in block.points() for key in point.values} & LIQUIDS
    for liquid in sorted(stated) or ["Liquid"]:
        points += _joined(split, pair, frozenset({liquid}))
    _add_total_pressures(document, points, pair)
    points.sort(key=lambda point: point.values.get(key_of("x1"), math.inf))
    calculated = any(point.calculated.intersection(COMPOSITIONS) for point in points)
    return fields_of(document, points, ("T", "P", "x1"), ("y1",)) | _compounds(pair) | {"y_calculated": calculated}


def excess_enthalpy(document: Document, compounds: Sequence[Named]) -> Fields:
    blocks = [each for each in document.blocks if "excess_enthalpy" in each.properties and "Liquid" in each.phases]
    blocks, pair = system(document, blocks, compounds, 2, "binary excess enthalpies")
    points = [_binary(point, pair) for block in blocks for point in block.points()]
    return fields_of(document, points, ("T", "x1", "excess_enthalpy"), ("P",)) | _compounds(pair)


def saturation(document: Document, compounds: Sequence[Named]) -> Fields:
    blocks = [each for each in document.blocks if each.phases == TWO_PHASES and each.properties & SATURATED]
    blocks, (fluid,) = system(document, blocks, compounds, 1, "saturation data (of a liquid with its vapour)")
    points = join([_volumes(_boiling(point), fluid, VOLUMES) for point in block.points()] for block in blocks)
    optional = ("P", *VOLUMES.values(), "enthalpy_of_vaporization")
    return fields_of(document, points, ("T",), optional) | _compounds([fluid])


def pvt(document: Document, compounds: Sequence[Named]) -> Fields:
    one_phase = [each for each in document.blocks if len(each.phases) == 1 and each.phases <= FLUIDS.keys()]
    blocks = [each for each in one_phase if each.properties & {"P", "Z", *VOLUMETRIC}]
    blocks, (fluid,) = system(document, blocks, compounds, 1, "densities of one phase")
    points = [_use_Z(_volumes(point, fluid, FLUIDS)) for block in blocks for point in block.points()]
    return fields_of(document, points, ("T", "P", "volume"), ()) | _compounds([fluid])


def infinite_dilution(document: Document, compounds: Sequence[Named]) -> Fields:
    """Those activity coefficients whose compound has a mole fraction of 0. `compounds` is a solute and its solvent."""
    wanted = [found for each in compounds if (found := as_named(document, each))]
    points, solutes, solvents = [], [], []
    for block in document.blocks:
        if len(block.components) != 2 or "gamma" not in block.properties:
            continue
        for keys in (block.components, block.components[::-1]):
            if compounds and tuple(each.key for each in wanted) != keys:
                continue
            solute, solvent = pair = wanted or [as_in_file(document, key) for key in keys]
            for point in block.points():
                rename(point, ("gamma", "", solute.key), "gamma")
                values = _binary(point, pair).values
                if values.get(key_of("x1")) == 0.0 and key_of("gamma") in values:
                    points.append(point)
                    solutes.append(solute.named)
                    solvents.append(solvent.named)
    if not points:
        whose = f" of {name_of(compounds[0])} in {name_of(compounds[1])}" if compounds else ""
        raise refusal(document, f"has no activity coefficient{whose} at infinite dilution.")
    return fields_of(document, points, ("T", "gamma"), (), solute=solutes, solvent=solvents)


def system(
    document: Document, blocks: Iterable[Block], compounds: Sequence[Named], size: int, what: str
) -> tuple[list[Block], list[Substance]]:
    """The blocks of one system, and its compounds in the user's order."""
    systems: dict[frozenset[str], list[Block]] = {}
    for block in blocks:
        if len(block.components) == size:
            systems.setdefault(frozenset(block.components), []).append(block)
    if not systems:
        held = ", ".join(map(repr, sorted({name for block in document.blocks for name in block.properties})))
        raise refusal(document, f"has no {what}." + (f" Its blocks give {held:.300}." if held else ""))
    if not compounds and len(systems) == 1:
        (own,) = systems.values()
        stated = {key[2] for point in own[0].points()[:1] for key in point.values}
        return own, [as_in_file(document, key) for key in sorted(own[0].components, key=lambda key: key not in stated)]
    wanted = [found for each in compounds if (found := as_named(document, each))]
    if (keys := frozenset(each.key for each in wanted)) in systems:
        return systems[keys], wanted
    held = "; ".join(" + ".join(document.aliases[key][0] for key in own[0].components) for own in systems.values())
    absent = f", but not of {' + '.join(map(name_of, compounds))}" if compounds else ""
    raise refusal(document, f"has {what} of {held:.1000}{absent}. Name the compounds of one.")


def refusal(document: Document, what: str) -> InputError:
    """With the remarks so far, which may hold the cause."""
    return InputError(" ".join([document.name, what, *dict.fromkeys(document.remarks)]))


def _compounds(substances: Sequence[Substance]) -> Fields:
    return {"compounds": [each.named for each in substances]}


def key_of(name: str) -> Key:
    return name, "", ""


def rename(point: Point, old: Key, name: str, value: float | None = None, slope: float = 1.0) -> None:
    """`slope` carries the uncertainty over to the new value."""
    if old in point.values:
        stated = point.values.pop(old)
        point.values[key_of(name)] = stated if value is None else value
        point.given = tuple(sorted(key_of(name) if key == old else key for key in point.given))
        if old in point.uncertainty:
            point.uncertainty[key_of(name)] = point.uncertainty.pop(old) * slope


def _is_boiling(block: Block) -> bool:
    return bool(block.phases & LIQUIDS) and block.phases - LIQUIDS in ({"Gas"}, {FLUID})


def _joined(blocks: Sequence[Block], pair: Sequence[Substance], liquids: frozenset[str]) -> list[Point]:
    sets = [[_binary(_boiling(point), pair, liquids) for point in block.points()] for block in blocks]
    sets.sort(key=lambda points: not any(point.values.keys() >= {key_of("T"), key_of("P")} for point in points))
    return join(sets)


def _binary(point: Point, pair: Sequence[Substance], liquids: frozenset[str] = frozenset({"Liquid"})) -> Point:
    """The composition of one of `liquids` becomes x1, and that of the vapour y1."""
    keys = [each.key for each in pair]
    for key, value in list(point.values.items()):
        quantity, phase, whose = key
        if quantity in COMPOSITIONS and phase in (*liquids, "Gas", FLUID) and whose in keys:
            index = keys.index(whose)
            own, slope = to_mole_fraction(quantity, value, pair[index], pair[1 - index])
            first = round(1.0 - own if index else own, 13)  # blocks are joined on equal values
            rename(point, key, "x1" if phase in liquids else "y1", first, slope)
    return point


def to_mole_fraction(quantity: str, value: float, own: Substance, other: Substance) -> tuple[float, float]:
    """The mole fraction that `value` stands for, and its slope against `value`."""
    if quantity == "mole fraction":
        return value, 1.0
    scale = 1.0 if quantity == "mole ratio" else other.molar_mass
    scale /= own.molar_mass if quantity.startswith("mass") else 1.0
    moles = scale * value + (1.0 - value if quantity == "mass fraction" else 1.0)
    return scale * value / moles, scale / moles**2


def _add_total_pressures(document: Document, points: Sequence[Point], pair: Sequence[Substance]) -> None:
    """Points that have partial pressures get a P: from both, from one and y, or from one and the solvent's own."""
    assumed: Counter[str] = Counter()
    for values in (point.values for point in points if key_of("P") not in point.values):
        partials = [values.get(("partial pressure", "", each.key)) for each in pair]
        stated = {index: p for index, p in enumerate(partials) if p is not None and p >= 0.0}
        if not any(stated.values()):
            continue
        index, partial = next(iter(stated.items()))
        T, x1, y1 = (values.get(key_of(name), math.nan) for name in ("T", "x1", "y1"))
        x, y = (x1, y1) if index == 0 else (1.0 - x1, 1.0 - y1)
        solvent = pair[1 - index]
        if len(stated) == 2:
            values[key_of("P")] = sum(stated.values())
            values.setdefault(key_of("y1"), partial / values[key_of("P")])
        elif y > 0.0:
            values[key_of("P")] = partial / y
        elif solvent.record is None:
            values[key_of("P")] = partial
            assumed[
                f"a partial pressure: {name_of(solvent.named)} is in no databank, and is taken not to evaporate"
            ] += 1
        elif LIMITS["T"][0] <= T < solvent.record.Tc:
            raoult = (1.0 - x) * float(solvent.record.vapor_pressure(T))
            if x <= DILUTE or raoult <= SMALL_PART * partial:
                values[key_of("P")] = partial + raoult
                assumed[f"a partial pressure plus that of {name_of(solvent.named)} by Raoult's law"] += 1
            else:
                assumed[f"unknown: {name_of(solvent.named)} adds too much to the other's partial pressure"] += 1
    document.remarks.extend(f"The P of {count} points is {how}." for how, count in assumed.items())


def _boiling(point: Point) -> Point:
    if key_of("Tb") in point.values:
        rename(point, key_of("Tb"), "T")
        point.values[key_of("P")] = ATMOSPHERE
        point.given = tuple(sorted({*point.given, key_of("P")}))
    return point


def _volumes(point: Point, fluid: Substance, names: Mapping[str, str]) -> Point:
    """Densities and volumes become molar volumes, with a name for each phase."""
    for key, value in list(point.values.items()):
        quantity, phase, _ = key
        if quantity in VOLUMETRIC and phase in names:
            if value <= 0.0:
                raise InputError(f"A {quantity} of {name_of(fluid.named)} is {value:g}. It must be above 0.")
            mass = fluid.molar_mass if quantity in ("density", "specific volume") else 1.0
            volume = mass / value if quantity.endswith("density") else mass * value
            rename(point, key, names[phase], volume, volume / value)
    return point


def _use_Z(point: Point) -> Point:
    """A compressibility factor gives whichever of P and the volume is missing."""
    Z, T = (point.values.get(key_of(name), 0.0) for name in ("Z", "T"))
    for given, missing in (("P", "volume"), ("volume", "P")):
        if min(Z, T, known := point.values.get(key_of(given), 0.0)) > 0.0 and key_of(missing) not in point.values:
            rename(point, key_of("Z"), missing, Z * R * T / known, R * T / known)
    return point


def fields_of(
    document: Document,
    points: Sequence[Point],
    required: Sequence[str],
    optional: Sequence[str],
    **beside: Sequence[Any],
) -> Fields:
    """The columns of the points that can be used, and their items of the lists `beside` them.

    A T or P that no point has is a column of NaN, since the user may give it as a constant.
    """
    names = (*required, *optional)
    columns = {name: np.array([point.values.get(key_of(name), math.nan) for point in points]) for name in names}
    needed = [name for name in required if name not in ("T", "P") or not np.isnan(columns[name]).all()]
    kept = np.ones(len(points), bool)
    for name in needed:
        kept &= ~np.isnan(columns[name])
    if lacking := np.count_nonzero(~kept):
        document.remarks.append(
            f"{lacking} of {len(points)} points lack one of {', '.join(required)}, and are left out."
        )
    if lacking or len(needed) < len(required):
        unread = {key[0] for point in points for key in point.given} - {*KNOWN, *names}
        document.remarks.extend(f"{name!r:.80} is not read." for name in sorted(unread)[:3])
    for name, column in columns.items():
        low, high, rule = LIMITS[name]
        if (outside := kept & ((column < low) | (column > high))).any():
            document.remarks.append(
                f"{np.count_nonzero(outside)} of {len(points)} points are left out: {name} must be {rule}, and is "
                f"{column[outside][0]:g} in the first."
            )
            kept &= ~outside
    if not kept.any():
        raise refusal(document, f"has no point with all of {', '.join(required)}.")

    chosen = np.flatnonzero(kept).tolist()
    for name, count in Counter(name for index in chosen for name in sorted(points[index].calculated)).items():
        document.remarks.append(f"The {name} of {count} of {len(chosen)} points was calculated, and not measured.")
    fields: Fields = {"uncertainty": {}, "source": document.source}
    for name, column in columns.items():
        fields[name] = column[kept]
        spread = np.array([points[index].uncertainty.get(key_of(name), math.nan) for index in chosen])
        if not np.isnan(spread).all():
            fields["uncertainty"][name] = spread
    return fields | {name: [items[index] for index in chosen] for name, items in beside.items()}
