"""The Python environment that DWSIM is to start, and the script that enters it."""

import hashlib
import os
import sys
from dataclasses import dataclass

from find_libpython import find_libpython

from capeopen_bridge.dwsim.discovery import HostError
from capeopen_bridge.dwsim.host import SHIM
from capeopen_bridge.variables import kept_variables, python_path

# It runs in the base installation's bare interpreter, and leaves the address to bind at, or a fault, in `result`.
# Earlier versions have left their scripts in users' installations. To be told to install again, those need the modules
# `binding` and `environment`, and `shim_digest`, under these names.
SCRIPT = """\
try:
    import os, site, sys
    sys.executable = {executable!a}
    sys.prefix = sys.exec_prefix = {prefix!a}
    sys.path[:0] = {paths!a}
    os.environ.update({variables!a})
    libraries = os.path.join(sys.base_prefix, "Library", "bin")
    if os.name == "nt" and os.path.isdir(libraries):  # conda's python.exe finds these DLLs by itself
        sys.conda_libraries = os.add_dll_directory(libraries)
        os.environ["PATH"] = os.environ.get("PATH", "") + os.pathsep + libraries
    site.main()
    from capeopen_bridge.dwsim import binding, environment
    if environment.shim_digest() == {digest!a}:
        result = str(binding.bind_address())
    else:
        result = "thermo-core has been changed to another version"
except BaseException as error:
    result = type(error).__name__ + ": " + str(error)
"""


@dataclass(frozen=True)
class Environment:
    """`home` is the base installation in the form of PYTHONHOME, and `library` is its shared library."""

    executable: str
    version: str
    home: str
    library: str
    script: str


def current() -> Environment:
    """The environment of this process, with its PYTHONPATH."""
    library = find_libpython()
    if library is None:
        raise HostError(
            f"{sys.executable} has no shared library, so DWSIM cannot start it. Install the library (on Debian and "
            f"Ubuntu, libpython3.{sys.version_info.minor}), or use a Python that was built with --enable-shared."
        )
    script = SCRIPT.format(
        executable=sys.executable,
        prefix=sys.prefix,
        paths=python_path(),
        variables=kept_variables(),
        digest=shim_digest(),
    )
    home = os.pathsep.join(dict.fromkeys((sys.base_prefix, sys.base_exec_prefix)))
    return Environment(sys.executable, f"{sys.version_info.major}.{sys.version_info.minor}", home, library, script)


def shim_digest() -> str:
    """The shim calls compiled code by address, so it may only meet the version that it was shipped with."""
    return hashlib.sha256(SHIM.read_bytes()).hexdigest()
