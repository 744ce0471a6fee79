"""Fluids in one set of cuts, as a function of the few quantities that tuning may move."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from thermo_core.compounds import Compound
from thermo_core.compounds.parameters import Parameters
from thermo_core.compounds.record import ESSENTIAL
from thermo_core.errors import InputError
from thermo_core.files.analysis import identity
from thermo_core.files.names import Array
from thermo_core.kernels.settings import SETTINGS
from thermo_core.modeling.lookup import find_model
from thermo_core.oils import assembly, lumping
from thermo_core.oils.assembly import Kij
from thermo_core.oils.method import OilMethod
from thermo_core.oils.samples import Sample
from thermo_core.oils.splitting import carbon_numbers, narrow_cuts
from thermo_core.packages.package import Package
from thermo_core.packages.trials import trial_package

MOLAR_MASS, GRAVITY, AMOUNT, KIJ = "molar_mass", "specific_gravity", "amount", "kij"
NOTED_MISMATCH = 0.005


class Knob(NamedTuple):
    """A quantity that tuning may move. It moves by a share of itself, but for the kij, to which an amount is added."""

    quantity: str
    subject: int | str
    """The position of a fluid; for the kij, the name of the gas that has them with the cuts."""


Moves = Mapping[Knob, float]
Lumped = tuple[list[lumping.Lump], list[Array]]
"""The lumps, and each fluid's mole fractions."""


class Description:
    """The lumps' bounds are chosen once, so that every result is smooth in the moves."""

    def __init__(
        self, samples: Sequence[Sample], method: OilMethod, count: int | None, options: Mapping[str, Any], kij: Kij
    ) -> None:
        """`kij` are those of a file. They win over the method's, and those of the `options` win over both."""
        self.samples, self.method = samples, method
        self.options = {name: value for name, value in options.items() if name != "kij"}
        self.kept = _all_kept(samples)
        self.carbons = [carbon_numbers(each.plus) if each.plus else None for each in samples]
        cuts = [narrow_cuts(each, method) for each in samples]
        self._places = [lumping.group(cuts[0], count)] if len(cuts) == 1 else lumping.group_together(cuts, count)
        self._lacking = assembly.pairs_without_kij(method, self.kept)
        self._lumped: dict[tuple[tuple[Knob, float], ...], Lumped] = {}
        lumps, self.feeds = self._lump({})
        self.compounds = [*self.kept, *(assembly.trial_cut(each, method) for each in lumps)]
        """Untuned, as are the `feeds`, and good for phase equilibria only."""
        self._filed, self._fixed = kij, assembly.given_kij(self.compounds, options.get("kij"))
        self._first_trial: Package | None = None

    def build(self, moves: Moves) -> tuple[Package, list[Array]]:
        """The package, and each fluid's mole fractions."""
        lumps, feeds = self._lump(moves)
        compounds = [*self.kept, *(assembly.make_cut(each, self.method) for each in lumps)]
        return assembly.assemble(self.method, compounds, self._kij(compounds, moves), self.options), feeds

    def trial(self, moves: Moves) -> tuple[Package, list[Array]]:
        """As `build`, but quick, and good for phase equilibria only."""
        lumps, feeds = self._lump(moves)
        compounds = [*self.kept, *(assembly.trial_cut(each, self.method) for each in lumps)]
        kij = {pair: each[0] for pair, each in self._kij(compounds, moves).items()}
        model = find_model(self.method.name)
        options = {name: value for name, value in self.options.items() if name not in ("volume_shift", *SETTINGS)}
        model.check_options(options)
        resolved = model.resolve(compounds, kij=kij, **options)
        if self._first_trial is None:
            self._first_trial = Package(model, compounds, resolved.options, resolved.parameters)
        return trial_package(self._first_trial._copy_with(compounds=compounds), Parameters(resolved.parameters)), feeds

    def _kij(self, compounds: Sequence[Compound], moves: Moves) -> Kij:
        kij = assembly.method_kij(self.method, compounds, self._lacking) | self._filed
        heavy = {each.name for each in compounds if assembly.is_cut(each)}
        for knob, move in moves.items():
            if knob.quantity == KIJ and move:
                for pair, (value, _, _) in kij.items():
                    if knob.subject in pair and not heavy.isdisjoint(pair):
                        kij[pair] = value + move, "given", "tuned to a measurement of the fluid"
        return kij | self._fixed

    def _lump(self, moves: Moves) -> Lumped:
        key = tuple((knob, move) for knob, move in moves.items() if move and knob.quantity != KIJ)
        if key not in self._lumped:
            self._lumped[key] = self._lump_anew(moves)
        return self._lumped[key]

    def _lump_anew(self, moves: Moves) -> Lumped:
        moved = [_moved(each, index, moves) for index, each in enumerate(self.samples)]
        cuts = [narrow_cuts(each, self.method, carbons) for each, carbons in zip(moved, self.carbons, strict=True)]
        lumps = lumping.make_lumps(cuts, self._places, [each.name for each in self.kept])
        heavy = np.array([*map(assembly.is_cut, self.kept), *[True] * len(lumps)])
        feeds = []
        for index, sample in enumerate(moved):
            own = {identity(each): amount for each, amount in sample.kept.items()}
            kept = [own.get(identity(each), 0.0) for each in self.kept]
            z = np.append(kept, lumping.lump_amounts(cuts[index], self._places[index], lumps))
            z[heavy] *= math.exp(moves.get(Knob(AMOUNT, index), 0.0))
            feeds.append(z / z.sum())
        return lumps, feeds

    def mismatch(self, index: int, moves: Moves) -> list[str]:
        """A sentence for the mass or the volume of a fluid that shared cuts do not keep."""
        if len(self.samples) == 1:
            return []
        lumps, _ = self._lump(moves)
        own = narrow_cuts(_moved(self.samples[index], index, moves), self.method, self.carbons[index])
        if not own.amounts.any():
            return []
        masses = lumping.lump_amounts(own, self._places[index], lumps) * [each.molar_mass for each in lumps]
        own_masses = own.amounts * own.molar_masses
        ratios = {
            "mass": masses.sum() / own_masses.sum(),
            "volume": (masses / [each.gravity for each in lumps]).sum() / (own_masses / own.gravities).sum(),
        }
        return [
            f"In the shared cuts, the {what} of this fluid's heavy part is off by {100.0 * (ratio - 1.0):+.1f} %."
            for what, ratio in ratios.items()
            if abs(ratio - 1.0) > NOTED_MISMATCH
        ]


def _all_kept(samples: Sequence[Sample]) -> list[Compound]:
    """Each compound once, under the name that it first has."""
    found: dict[str, Compound] = {}
    for each in (compound for sample in samples for compound in sample.kept):
        first = found.setdefault(identity(each), each)
        if any(getattr(first, name) != getattr(each, name) for name in ESSENTIAL):
            raise InputError(f"The fluids have {each.name} with different constants. Give all of them the same one.")
    return list(found.values())


def _moved(sample: Sample, index: int, moves: Moves) -> Sample:
    heavier, denser = (math.exp(moves.get(Knob(quantity, index), 0.0)) for quantity in (MOLAR_MASS, GRAVITY))
    if (plus := sample.plus) is None:
        return replace(sample, cuts=tuple(cut._replace(gravity=cut.gravity * denser) for cut in sample.cuts))
    return replace(sample, plus=plus._replace(molar_mass=plus.molar_mass * heavier, gravity=plus.gravity * denser))
