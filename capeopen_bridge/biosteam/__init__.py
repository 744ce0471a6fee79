"""thermo-core packages inside BioSTEAM."""

from importlib.util import find_spec
from typing import Any

from thermo_core import InputError, Package

__all__ = ["thermo"]


def thermo(package: Package) -> Any:
    """Make a package the thermodynamics of BioSTEAM.

    Returns a `thermosteam.Thermo` for `biosteam.settings.set_thermo`. Its chemicals are the package's compounds, in
    order and under the same names. Its flashes, enthalpies and entropies are the package's. Densities and transport
    properties stay BioSTEAM's.
    """
    if not isinstance(package, Package):
        raise InputError(f"Give a package from thermo_core.package or thermo_core.load, not {package!r:.80}.")
    if find_spec("thermosteam") is None:
        raise ModuleNotFoundError('BioSTEAM is not installed. Run: pip install "thermo-core[biosteam]"')
    from capeopen_bridge.biosteam.assembly import assemble

    return assemble(package)
