"""The environment variables of this process that a simulator's Python is to have too.

Their paths are made absolute, because the simulator starts in another folder.
"""

import os

KEPT_VARIABLES = ("THERMO_CORE_CACHE",)


def python_path() -> list[str]:
    return [os.path.abspath(path) for path in os.environ.get("PYTHONPATH", "").split(os.pathsep) if path]


def kept_variables() -> dict[str, str]:
    return {name: os.path.abspath(os.environ[name]) for name in KEPT_VARIABLES if os.environ.get(name)}
