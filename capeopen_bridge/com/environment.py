"""The Python that the COM server is to start: this one, and the script that enters it."""

import os
import site
import sys

from find_libpython import find_libpython

from capeopen_bridge.com import identity
from capeopen_bridge.variables import kept_variables, python_path
from thermo_core import InputError

# It runs in an isolated interpreter that the DLL has started, or else in the one that the host already has. It leaves
# the address for requests, or a fault, in `result`. python.exe would find the DLLs beside it, and a host does not.
# It stays in the registry after an upgrade, so `identity.server_digest` and `server.entry_address` keep their names.
SCRIPT = """\
try:
    import os, signal, site, sys
    if started_here and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.path[:0] = [path for path in {paths!a} if path not in sys.path]
    for folder in {libraries!a}:
        if os.path.isdir(folder):
            os.add_dll_directory(folder)
    for folder in {sites!a}:
        if folder not in sys.path:
            site.addsitedir(folder)
    for name, value in {variables!a}.items():
        os.environ.setdefault(name, value)
    from capeopen_bridge.com import identity
    if identity.server_digest() == {digest!a}:
        from capeopen_bridge.com import server
        result = str(server.entry_address())
    else:
        result = "thermo-core has been changed to another version"
except BaseException as error:
    result = type(error).__name__ + ": " + str(error)
"""


def settings() -> dict[str, str]:
    """The values that native/python.c reads from the registry. They keep this process's PYTHONPATH and cache folder."""
    if (library := find_libpython()) is None:
        raise InputError(f"{sys.executable} has no DLL that a simulator could load. Use a Python from python.org.")
    script = SCRIPT.format(
        paths=python_path(),
        libraries=[sys.base_prefix, os.path.join(sys.base_prefix, "Library", "bin")],  # the second is conda's
        sites=[*([site.getusersitepackages()] if site.ENABLE_USER_SITE else []), *site.getsitepackages()[-1:]],
        variables=kept_variables(),
        digest=identity.server_digest(),
    )
    return {"Executable": sys.executable, "Library": os.path.normpath(library), "Script": script}
