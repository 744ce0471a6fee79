"""`Package`: a model with its compounds and parameters, and the calls that every model gets."""

import inspect
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from thermo_core.chemistry.reactions import chemistry_notes
from thermo_core.compounds import Compound, composition
from thermo_core.compounds.composition import Amounts
from thermo_core.compounds.lookup import check_compounds, find_all, identity_note
from thermo_core.compounds.parameters import Parameter, Parameters
from thermo_core.display.plots import plot_path
from thermo_core.equilibrium.specification import PRESSURE, TEMPERATURE
from thermo_core.equilibrium.split import MAX_PHASES
from thermo_core.equilibrium.status import MESSAGES
from thermo_core.errors import InputError, ThermoWarning
from thermo_core.kernels.contract import LIQUID, STABLE, VAPOR
from thermo_core.kernels.fluid import make_fluid
from thermo_core.kernels.native import NativeEntry, make_entry
from thermo_core.kernels.settings import SETTINGS, read_settings
from thermo_core.modeling.advice import Recommendation, choice_note, is_auto
from thermo_core.modeling.lookup import find_model, models
from thermo_core.modeling.model import Model, Validity, rules_of
from thermo_core.modeling.pair_rules import remark, warnings_among
from thermo_core.modeling.recommending import compounds_and_amounts, models_for, recommend
from thermo_core.packages import batch, envelope_drawing, inputs, package_text, tension
from thermo_core.packages.base import PackageBase
from thermo_core.packages.buffers import Solvers
from thermo_core.packages.calibration import components_of
from thermo_core.packages.cautions import Cautions, by_message
from thermo_core.packages.envelope_lines import Boundaries
from thermo_core.packages.frozen import Frozen
from thermo_core.packages.host_flash import FOR_HOSTS
from thermo_core.packages.pair_watch import reaches_any
from thermo_core.packages.phase import Phase
from thermo_core.packages.rules import general_rules
from thermo_core.packages.rules.cuts import is_estimated_cut
from thermo_core.packages.rules.solids import solid_rules
from thermo_core.packages.solids import compile_solids, memory_with_settings, refuse_solids
from thermo_core.packages.state import State
from thermo_core.packages.states import States
from thermo_core.support.lazy import lazy
from thermo_core.support.notebook import data_frame, html_table
from thermo_core.units.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ISOTHERMAL = (TEMPERATURE, PRESSURE)
_ROOTS = {"liquid": LIQUID, "vapor": VAPOR, None: STABLE}


class Package(PackageBase):
    """A property package: a model with its compounds and parameters. It is immutable, and threads may share it.

    Get one from `package` or `load`. The constructor is for hosts and plugins, and takes values that are already
    resolved: the options and parameters of a `Resolution`.
    """

    def __init__(
        self,
        model: Model,
        compounds: Sequence[Compound],
        options: Mapping[str, Any],
        parameters: Iterable[Parameter],
        fits: Iterable[Mapping[str, Any]] = (),
        *,
        notes: Iterable[str] = (),
    ) -> None:
        self.model = model
        self.compounds = tuple(compounds)
        check_compounds(self.compounds)
        self.names = tuple(c.name for c in self.compounds)
        self.options = MappingProxyType(dict(options))
        self.settings = MappingProxyType(read_settings({}))
        self.model_parameters = parameters if isinstance(parameters, Parameters) else Parameters(parameters)
        self.fits = tuple(fits)
        self.notes = tuple(notes)

        resolved = (self.compounds, self.options, self.model_parameters)
        plain = Solvers(model.name, self.compounds, make_fluid(self.compounds, model.build(*resolved))._memory)
        self._memory = memory_with_settings(plain, self.settings)
        self._validity = model.validity(*resolved) if model.validity else None
        self._solvers = Solvers(model.name, self.compounds, self._memory)
        self._components = components_of(self._solvers, self.settings)
        rules = [*rules_of(self._validity), *general_rules(model, *resolved)]
        self._frozen = Frozen(self._solvers)
        self._cautions = Cautions(model.name, self._validity, rules, self.notes, self._frozen, self.names)

    @lazy
    def parameters(self) -> Parameters:
        """Every constant and parameter, with its origin: given, published, estimated or missing."""
        return Parameters([*(p for c in self.compounds for p in c.parameters()), *self.model_parameters.values()])

    def with_settings(self, **settings: bool) -> "Package":
        """A copy of the package with these settings changed.

        Args:
            **settings: `solids=True` includes pure solids in every flash. `smooth_transport` rounds the corners of the
                transport correlations; it is on, except in a package that was loaded from a file of format 1.
        """
        values = read_settings({**self.settings, **settings})
        if values == self.settings:
            return self
        memory = memory_with_settings(self._solvers, values)
        return self._copy_with(
            settings=MappingProxyType(values),
            _memory=memory,
            _components=components_of(self._solvers, values),
            _solvers=Solvers(self.model.name, self.compounds, memory),
            _cautions=self._cautions.anew(solid_rules(self.compounds) if values["solids"] else ()),
        )

    @lazy
    def _with_solids(self) -> "Package":
        return self.with_settings(solids=True)

    @lazy
    def _without_solids(self) -> "Package":
        return self.with_settings(solids=False)

    def flash(
        self,
        z: Amounts,
        *,
        T: float | None = None,
        P: float | None = None,
        enthalpy: float | None = None,
        entropy: float | None = None,
        vapor_fraction: float | None = None,
        volume: float | None = None,
        internal_energy: float | None = None,
        max_phases: int = MAX_PHASES,
        retrograde: bool = False,
    ) -> State:
        """The stable state of a feed under exactly two specifications.

        The pairs are `T` with `P`, `vapor_fraction` or `volume`; `P` with `enthalpy`, `entropy` or `vapor_fraction`;
        and `internal_energy` with `volume`. No start value is needed.

        Args:
            z: The feed's amounts in moles, as a sequence or as `{compound: amount}`. They are normalised.
            T: The temperature, in K.
            P: The absolute pressure, in Pa.
            enthalpy: In J per mole of feed.
            entropy: In J/(mol K).
            vapor_fraction: Moles of vapour per mole of feed: 0 for a bubble point, and 1 for a dew point.
            volume: In m3 per mole of feed.
            internal_energy: In J per mole of feed.
            max_phases: The most phases to allow, from 1 to 4. If more are stable, the result is the split of lowest
                Gibbs energy that was found with this many.
            retrograde: Where two states have the given vapour fraction, the default is the one in which heating or
                expanding makes more vapour. True gives the other.

        Raises:
            InputError: The feed or a specification is wrong.
            NoSolutionError: No state meets the specifications.
            ConvergenceError: No answer passed its checks.
        """
        a: Any
        b: Any
        if (
            enthalpy is None
            and entropy is None
            and vapor_fraction is None
            and volume is None
            and internal_energy is None
            and T is not None
            and P is not None
        ):
            pair, a, b = _ISOTHERMAL, T, P  # the commonest pair is found 0.2 us sooner in this way
        else:
            values = (T, P, enthalpy, entropy, volume, internal_energy, vapor_fraction)  # in the order of QUANTITIES
            pair = inputs.find_pair(*values)
            a, b = values[pair[0]], values[pair[1]]
        # Values of the usual types are not read here, which would take 0.7 us each: the solver checks their ranges.
        if type(a) is not float or type(b) is not float:
            a, b = inputs.read_value(inputs.NAMES[pair[0]], a), inputs.read_value(inputs.NAMES[pair[1]], b)
        if type(max_phases) is not int or not 0 < max_phases <= MAX_PHASES:
            max_phases = inputs.read_max_phases(max_phases)
        if retrograde is not False:
            retrograde = inputs.read_retrograde(retrograde, pair[1])

        buffer, (T, P, count, limited) = self._solvers.flash(z, pair, a, b, max_phases, retrograde)
        if limited and max_phases == MAX_PHASES:
            self._cautions.fifth_phase()
        state, cautions = State(self, T, P, count, buffer), self._cautions
        if cautions.guards_flashes:
            pairs = cautions.pairs.waiting
            is_outside = cautions.T_low > T or cautions.T_high < T or cautions.P_high < P
            if is_outside or (pairs is not None and reaches_any.unchecked(pairs, buffer, self._solvers.size, 1)):
                state._warn_of_flash()
        if vapor_fraction is not None and int(T) not in cautions.saturated_at:
            cautions.say(cautions.of_saturation(state._silent()))
        if cautions.T_frozen + cautions.frozen_slope * P > T and self._frozen.is_suspect(buffer):
            cautions.say(cautions.of_equilibrium(state._silent(), only_new=True))
        return state

    def flash_many(
        self,
        z: ArrayLike | Mapping[str, ArrayLike],
        *,
        T: ArrayLike | None = None,
        P: ArrayLike | None = None,
        enthalpy: ArrayLike | None = None,
        entropy: ArrayLike | None = None,
        vapor_fraction: ArrayLike | None = None,
        volume: ArrayLike | None = None,
        internal_energy: ArrayLike | None = None,
        max_phases: int = MAX_PHASES,
        retrograde: bool = False,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> States:
        """`flash` for arrays. A point that fails gets a `status` other than 0 and NaN for its results.

        The feeds and the two specifications broadcast together as numpy arrays do. The specifications, `max_phases`
        and `retrograde` are those of `flash`, in the same units.

        Args:
            z: One feed; an array of feeds with the compounds on its last axis; or `{compound: amounts}`.
            threads: How many threads share the work. The default is one for each core that the process may use.
            progress: Whether to show a progress bar. By default, work of over a second shows one on a terminal.
        """
        values = (T, P, enthalpy, entropy, volume, internal_energy, vapor_fraction)
        specified = dict(zip(inputs.QUANTITIES, values, strict=True))
        found = batch.flash_many(
            self._solvers,
            z,
            specified,
            max_phases=max_phases,
            retrograde=retrograde,
            threads=threads,
            progress=progress,
        )
        states = States(self, found)
        if found.max_phases == MAX_PHASES and found.arrays["limited"].any():
            self._cautions.fifth_phase()
        if self._cautions.validity:
            self._cautions.check_many(states.T[states.solved], states.P[states.solved])
        if self._cautions.pairs.waiting is not None:
            self._cautions.say(by_message(self._cautions.pairs.of_many(self._quiet, *found.solved_feeds())))
        if self._cautions.waiting:
            states._warn_of_flashes()
        if vapor_fraction is not None:
            states._warn_of_saturation()
        if self._cautions.T_frozen and (worst := self._frozen.worst_point(found)) is not None:
            self._cautions.say(self._cautions.of_equilibrium(states._silent(worst), only_new=True))
        return states

    def envelope(
        self,
        z: Amounts,
        *,
        quality: float | Sequence[float] = (),
        T_min: float | None = None,
        T_max: float | None = None,
        P_min: float | None = None,
        P_max: float | None = None,
        max_phases: int = MAX_PHASES,
        step: float = 1.0,
    ) -> "Envelope":
        """The phase boundaries of a feed in T and P, with its critical point, cricondenbar and cricondentherm.

        The lines are followed by Newton's method with continuation, after Michelsen (1980).

        Args:
            z: The feed's amounts in moles, as a sequence or as `{compound: amount}`.
            quality: Vapour fractions, by moles, whose lines are added.
            T_min: The lowest temperature, in K. By default it is just below the bubble point at `P_min`.
            T_max: The highest temperature, in K. By default it is 1.5 times the highest of the compounds' Tc.
            P_min: The lowest pressure, in Pa. By default it is 1 bar.
            P_max: The highest pressure, in Pa. By default it is 1000 bar, or the model's own limit.
            max_phases: Lines with more phases than this, the incipient one included, are left out.
            step: A factor on the distance between points, from 0.02 to 2.

        Raises:
            NoSolutionError: No boundary lies within these limits.
        """
        from thermo_core.packages.envelopes import trace

        refuse_solids(self.settings, "An envelope")
        limits = {"T_min": T_min, "T_max": T_max, "P_min": P_min, "P_max": P_max}
        valid = self._validity or Validity()
        found = trace(self._solvers, valid, z, quality=quality, limits=limits, max_phases=max_phases, step=step)
        if found.problems:
            warnings.warn(f"The envelope is not complete. {' '.join(found.problems)}", ThermoWarning, 2)
        self._warn_of_feed(z, has_liquid=True)
        self._cautions.check_extremes(found.T, found.P)
        return Envelope(**vars(found), package=self)

    def phase(self, x: Amounts, *, T: float, P: float, kind: str | None = None) -> Phase:
        """One phase of a given composition, with no flash and no test of its stability.

        Args:
            x: The amounts in moles, as a sequence or as `{compound: amount}`. They are normalised.
            T: The temperature, in K.
            P: The absolute pressure, in Pa.
            kind: "liquid" or "vapor", or None for whichever has the lower Gibbs energy. Where an equation of state
                has a single root, both kinds give that root.
        """
        if type(T) is not float or type(P) is not float:
            T, P = inputs.read_value("T", T), inputs.read_value("P", P)
        try:
            root = _ROOTS[kind]
        except (KeyError, TypeError):
            raise InputError(f"kind must be 'vapor', 'liquid' or None, not {kind!r}.") from None
        buffer, ln_phi = self._solvers.one_phase(x, T, P, root)
        if not self._cautions.guards_phases:
            return Phase(self, T, P, None, root, kind, 1.0, buffer, ln_phi)
        if self._cautions.validity:
            self._cautions.check(T, P)
        spare = None if "ln_phi" in self._cautions.watched else ln_phi
        phase, pairs = Phase(self, T, P, None, root, kind, 1.0, buffer, spare), self._cautions.pairs.waiting
        if pairs is not None and reaches_any.unchecked(pairs, buffer, self._solvers.size, 0 if root == VAPOR else 1):
            self._warn_of_feed(x, has_liquid=phase.kind == "liquid")
        return phase

    def _warn_of_feed(self, z: Amounts, *, has_liquid: bool) -> None:
        if self._cautions.pairs.waiting is not None:
            feed = composition.fractions(composition.read_amounts(self.compounds, z))
            doubts = self._cautions.pairs.of_feed(self._quiet, feed, has_liquid=has_liquid, only_new=True)
            self._cautions.say(by_message(doubts))

    def _warn_of_compounds(self, members: Sequence[int]) -> None:
        """For a result that spans all the mixtures of the compounds at these positions."""
        self._cautions.say(by_message(self._cautions.pairs.of_compounds(self._quiet, members, only_new=True)))

    def warm_up(self) -> None:
        """Compile every flash and the envelope now, or load them from the cache, so that no later call waits."""
        from thermo_core.packages.envelopes import compile_envelope

        compile_envelope()
        native_entry(self._quiet)
        self._solvers.compile()
        compile_solids()
        tension.substitute.compile()

    def dumps(self) -> str:
        """The text that `save` writes."""
        return package_text.dumps(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a TOML file from which `load` makes a package that gives the same numbers."""
        package_text.save(self, path)

    def __reduce__(self) -> tuple[Any, ...]:
        registered = models().get(self.model.name) == self.model
        values = (self.compounds, dict(self.options), tuple(self.model_parameters.values()), self.fits)
        return _rebuild, (self.model.name if registered else self.model, self.notes, dict(self.settings), *values)

    def __repr__(self) -> str:
        return f"Package({self.model.name!r}, {list(self.names)})"

    def _repr_html_(self) -> str:
        header = ["Compound", "CAS", "Tc (K)", "Pc (Pa)", "omega", "molar_mass (kg/mol)"]
        rows = [[c.name, c.cas, c.Tc, c.Pc, c.omega, c.molar_mass] for c in self.compounds]
        return html_table(f"Package of {self.model.name}", header, rows, notes=self.notes)


@dataclass(frozen=True, eq=False, repr=False)
class Envelope(Boundaries):
    """A phase envelope, in K and Pa. Made by `Package.envelope`.

    Its own arrays hold the bubble and dew lines, one after another. `lines` has each unbroken curve by itself.
    """

    package: Package
    """The `Package` that made it."""

    def plot(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        units: str = "metric",
        hydrate: envelope_drawing.Curve | None = None,
    ) -> "Figure":
        """Draw the envelope, and return the matplotlib figure.

        Args:
            path: A .png, .svg or .pdf file to save it in. Leave it out in a notebook.
            units: "metric", "field" or "si".
            hydrate: A hydrate curve to draw with it, from `hydrate_curve`.
        """
        return envelope_drawing.draw(plot_path(path), self, Units(units), hydrate)

    def to_frame(self) -> Any:
        """A pandas frame with a row for each point of every line, quality lines included.

        It has the columns of `EnvelopeLine.to_frame`, after `line`, which is "1", "2" and so on, or such as
        "quality 0.9". `frame.attrs["doubts"]` has the `problems` and the doubts of the feed's mixture.
        """
        return data_frame(envelope_drawing.columns_of(self), doubts=self._doubts())

    def _doubts(self) -> list[object]:
        cautions = self.package._cautions
        of_mixture = cautions.pairs.of_feed(self.package._quiet, self.z, has_liquid=True)
        extremes = (self.T.argmin(), self.T.argmax(), self.P.argmax())
        of_range = dict(each for k in extremes for each in cautions.of_conditions(self.T[k], self.P[k]))
        return [*self.problems, *of_mixture, *of_range.values(), *cautions.notes]

    def _repr_html_(self) -> str:
        return envelope_drawing.summary_html(self, self._doubts())

    def save_csv(self, path: str | os.PathLike[str], *, units: str = "si") -> None:
        """Write a row for each point of every line. `units` is "si", "metric" or "field"."""
        envelope_drawing.tabulate(self, Units(units)).save_csv(Path(path))


def _rebuild(model: str | Model, notes: Sequence[str], settings: Mapping[str, bool], *values: Any) -> Package:
    found = find_model(model) if isinstance(model, str) else model
    return Package(found, *values, notes=notes).with_settings(**settings)


def _take_settings(model: Model, keywords: dict[str, Any]) -> dict[str, Any]:
    """Remove the settings from the keywords. A model that has an option of the same name keeps it."""
    options = inspect.signature(model.resolve).parameters
    return {name: keywords.pop(name) for name in SETTINGS if name in keywords and name not in options}


def _first_choice(compounds: Sequence[Compound], keywords: Mapping[str, Any]) -> Recommendation:
    hints = {name: value for name, value in keywords.items() if name not in SETTINGS}
    if others := [name for name in hints if name not in ("T", "P", "z")]:
        raise InputError(
            f"auto takes T, P and z, but not {others[0]!r}: an option means something only to one model. Name the "
            "model; `recommend` lists those that suit."
        )
    return recommend(compounds, **hints)[0]


def package(model: str | Model, compounds: Iterable[str | Compound], **options: Any) -> Package:
    """A property package of a model and its compounds.

    Args:
        model: A name from `models()`, a `Model`, or "auto". That takes the first model of `recommend`, and the
            package's first note says why.
        compounds: Names, formulas, CAS numbers or `Compound`s. "auto" also takes `{compound: amount}` or a feed.
        **options: The model's options, such as `kij`, and the package's settings, such as `solids`. In place of
            options, "auto" takes the hints `T`, `P` and `z` of `recommend`.

    Raises:
        InputError: The model, a compound or an option is unknown, or the model lacks a parameter that it needs.
    """
    notes = []
    if is_auto(model):
        compounds, z = compounds_and_amounts(compounds, options.get("z"))
        best = _first_choice(compounds, options | {"z": z})
        model, options = best.model, {**best.options, **{k: v for k, v in options.items() if k in SETTINGS}}
        notes.append(choice_note(best.model, best.reason))
    model = model if isinstance(model, Model) else find_model(model)
    settings = read_settings(_take_settings(model, options))
    model.check_options(options)
    found = find_all(compounds)
    # A model may give these too, but the package's rules weigh them.
    chemistry = chemistry_notes(found, has_dimers=options.get("dimers", False) is not False)
    try:
        resolution = model.resolve(found, **options)
    except InputError as error:
        if chemistry:  # so that nobody supplies a parameter for what no parameter mends
            error.args = (f"{error} Note also: {chemistry[0]}",)
        elif not options and (others := [name for name in models_for(found) if name != model.name]):
            error.args = (f"{error} These models have all the compounds: {', '.join(others)}.",)
        raise
    found, replaced = model.with_own_constants(found, resolution.options)
    notes += [*filter(None, map(identity_note, found)), *map(remark, chemistry)]
    notes += [*(note for note in resolution.warnings if note not in chemistry), *replaced]
    estimated = [c for c in found if any(f in ("Tc", "Pc") and s[0] == "estimated" for f, s in c.sources)]
    if estimated:
        note = f"The critical constants of {', '.join(c.name for c in estimated)} are estimated: see `parameters`."
        notes.append(remark(note) if all(map(is_estimated_cut, estimated)) else note)
    result = Package(model, found, resolution.options, resolution.parameters, notes=notes).with_settings(**settings)
    if said := warnings_among(notes):
        warnings.warn(" ".join(said), ThermoWarning, 2)
    return result


def native_entry(package: Package) -> NativeEntry:
    """The package as C functions, for a host simulator. It compiles every solver.

    A host's feeds never come through Python, so the doubts of every mixture of the compounds are raised now.
    """
    package._warn_of_compounds(range(len(package.names)))
    return make_entry(package._memory, FOR_HOSTS, MESSAGES)
