"""Look-up with a cache on disk: one small file for each identifier, which holds the whole compound."""

import contextlib
import hashlib
import inspect
import json
from functools import cache, lru_cache
from importlib import metadata
from pathlib import Path

from thermo_core import Compound, InputError
from thermo_core.plugin import read_cache, write_cache


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]


@cache
def _edition() -> str:
    """Changes with the libraries that hold the data, and with the code that reads and stores them."""
    folders = (Path(__file__).parent, Path(inspect.getfile(Compound)).parent)
    code = b"".join(path.read_bytes() for folder in folders for path in sorted(folder.glob("[!.]*.*")))
    return f"chemicals-{metadata.version('chemicals')}-thermo-{metadata.version('thermo')}-{_digest(code)[:8]}"


@lru_cache(maxsize=4096)
def find(identifier: str) -> Compound | None:
    """The compound, or None if the databank does not know the identifier."""
    entry = f"compounds/{_edition()}/{_digest(identifier.encode())}"
    if content := read_cache(entry):
        with contextlib.suppress(InputError):
            return Compound.from_dict(json.loads(content))

    from thermo_plugins.databank import assemble, names, products

    identity = names.identify(identifier)
    if identity is None:
        return None
    found = assemble.compound(identity, products.remark(identifier, identity))
    products.refuse_summed(identifier, identity)
    write_cache(entry, json.dumps(found.to_dict()).encode())
    return found


def suggest(identifier: str) -> list[str]:
    """The names nearest to an unknown one."""
    from thermo_plugins.databank import names

    return names.near(identifier)


def common_names() -> list[str]:
    """ChemSep's compounds, which have published correlations for nearly every property."""
    from thermo_plugins.databank import chemsep

    return sorted(name for name, _, _ in chemsep.listing().values())
