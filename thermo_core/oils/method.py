"""What a plugin tells of a model for it to describe oils: the constants of cuts, and the kij that belong with them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from thermo_core.errors import InputError
from thermo_core.registry import manager

if TYPE_CHECKING:
    from thermo_core.compounds import Compound


@dataclass(frozen=True)
class CubicForm:
    """Declares that the model is an equation of E300 files: a cubic with Soave's alpha and one kij for each pair."""

    keyword: str
    """The word that follows EOS in such a file, with " PRCORR" added if that keyword belongs to it."""
    omega_a: float
    """The constant in a = omega_a (R Tc)^2 / Pc."""
    omega_b: float
    """The constant in b = omega_b R Tc / Pc."""
    slope: Callable[[float], float] = field(repr=False)
    """Takes the acentric factor, and returns the m of Soave's alpha = (1 + m (1 - sqrt(T / Tc)))^2."""


@dataclass(frozen=True)
class OilMethod:
    """How oils are characterised for one model. A plugin returns these from the hook `thermo_core_oil_methods`.

    The functions take arrays with one value for each cut of a single carbon number. Molar masses are in kg/mol.
    """

    name: str
    """The name of the model, which must take the option `kij`."""
    reference: str
    """The sources of the correlations."""
    gravity_trend: Callable[[Any, Any, float], tuple[float, Any]] = field(repr=False)
    """Gives the trend of the specific gravity within a plus fraction.

    It takes the cuts' carbon numbers, their molar masses, and the gravity of the cut before them. It returns `base`
    and an array `shape`. The gravities are `base + factor * shape`, with the factor that conserves the volume.
    """
    kij: "Callable[[Compound, Compound], float | None]" = field(repr=False)
    """Takes a compound and a heavier hydrocarbon or cut, and returns their kij. None leaves the pair to the model."""
    constants: Callable[[Any, Any, Any], tuple[float, float, float]] | None = field(default=None, repr=False)
    """Takes the mass fractions, molar masses and gravities of a lump's cuts. Returns its Tc in K, Pc in Pa and omega.

    None stands for a `Compound`'s own estimates. Those keep a cut's boiling point, and are therefore chosen for assays.
    """
    rank: int = field(default=100, kw_only=True)
    """Of the methods that suit a fluid, the one of lowest rank is the default."""
    is_aqueous: bool = field(default=False, kw_only=True)
    """Whether it is meant for fluids with water, alcohols and glycols."""
    assay_kij: "Callable[[Compound, Compound], float | None] | None" = field(default=None, kw_only=True, repr=False)
    """Replaces `kij` for an assay, whose vapour pressure rests on its light ends and not on methane."""
    form: CubicForm | None = field(default=None, kw_only=True)
    """The model's form in E300 files, if they can hold it."""


def methods() -> list[OilMethod]:
    """Those that plugins offer, by rank."""
    return sorted(manager.offers("thermo_core_oil_methods", OilMethod).values(), key=lambda each: each.rank)


def choose_method(model: object, *, is_wet: bool, is_assay: bool) -> OilMethod:
    """That of a model's name, or for "auto" the one that suits the fluid."""
    offered = methods()
    if not offered:
        raise InputError("No installed plugin characterises oils.")
    if model == "auto":
        found = min(offered, key=lambda each: (each.is_aqueous != is_wet, is_assay and each.constants is not None))
    elif named := [each for each in offered if isinstance(model, str) and each.name.casefold() == model.casefold()]:
        found = named[0]
    else:
        names = ", ".join(each.name for each in offered)
        raise InputError(f"An oil cannot be characterised for the model {model!r:.80}. Choose auto, {names}.")
    return replace(found, kij=found.assay_kij) if is_assay and found.assay_kij else found
