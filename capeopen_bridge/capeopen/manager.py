"""The factory from which a host takes its property packages."""

import os
from collections.abc import Mapping

import thermo_core as tc
from capeopen_bridge.capeopen.errors import CapeError, Component, ErrorKind, choose, operation
from capeopen_bridge.capeopen.package import PropertyPackage


class Manager(Component):
    """The list from which a host takes its property packages: ICapeThermoPropertyPackageManager.

    `packages` holds a `Package`, or the path of a package file, under each name. A file is read when it is chosen.
    """

    def __init__(self, packages: Mapping[str, tc.Package | str | os.PathLike[str]]) -> None:
        super().__init__("thermo-core", "Property packages of thermo-core")
        if len({name.casefold() for name in packages}) < len(packages):
            raise tc.InputError(f"The names {list(packages)} must differ in more than case.")
        self._packages = dict(packages)

    def GetPropertyPackageList(self) -> list[str]:
        """The names of the packages."""
        return list(self._packages)

    @operation("ICapeThermoPropertyPackageManager")
    def GetPropertyPackage(self, name: str) -> PropertyPackage:
        """A new `PropertyPackage` for one of the names, in any case of letters."""
        name = choose(name, self._packages, "property package")
        source = self._packages[name]
        try:
            return PropertyPackage(source if isinstance(source, tc.Package) else tc.load(source), name=name)
        except (tc.ThermoError, OSError) as error:
            raise CapeError(ErrorKind.FailedInitialisation, str(error)) from error
