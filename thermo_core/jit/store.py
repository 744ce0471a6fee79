"""Where object code is kept: in the wheel for the built-in routines, and in the cache for what is compiled here.

A file's name holds the key of its routine, so stale code is never found. Its checksum covers that name and its content,
so damaged code is never used.
"""

import dataclasses
import functools
import hashlib
import json
import os
import sys
from collections.abc import Callable
from pathlib import Path

from thermo_core.jit import fingerprint, linker, target
from thermo_core.jit.linker import ObjectCode
from thermo_core.support import storage

KeyOf = Callable[[fingerprint.Identify], str]
SHIPPED = Path("thermo_core", "jit", "compiled")
"""Made when the wheel is built. A checkout has no such folder."""


def find(name: str, key_of: KeyOf) -> ObjectCode | None:
    """The stored code for the routine of this name and key, if there is any."""
    content = _read_shipped(name, key_of) or _read_cached(name, key_of)
    return _decode(content) if content else None


def keep(name: str, key_of: KeyOf, code: ObjectCode) -> None:
    """Cache the code, unless it can run only in this process."""
    if code.is_storable:
        storage.write_cache(_cached_name(name, key_of), _encode(code))


def shipped_name(name: str, key_of: KeyOf) -> str:
    return f"{name}-{key_of(fingerprint.by_source)}"


def ship(folder: Path, file_name: str, code: ObjectCode) -> None:
    """Write the code into a folder that is to become part of a wheel."""
    (folder / file_name).write_bytes(storage.sealed(file_name, _encode(code)))


@functools.cache
def _shipped_folder() -> Path | None:
    """Python started in a clone imports the clone, whose unchanged routines can take the installed wheel's code."""
    homes = (Path(__file__).parents[2], *(Path(entry) for entry in sys.path if os.path.isabs(entry)))
    folders = (home / SHIPPED / target.folder_name(family) for home in homes for family in target.processor_families())
    return next((folder for folder in folders if os.path.isdir(folder)), None)


def _read_shipped(name: str, key_of: KeyOf) -> bytes | None:
    folder = _shipped_folder()
    if folder is None or target.numba_settings():
        return None
    return storage.read_sealed(folder, shipped_name(name, key_of))


def _read_cached(name: str, key_of: KeyOf) -> bytes | None:
    return storage.read_cache(_cached_name(name, key_of))


def _cached_name(name: str, key_of: KeyOf) -> str:
    parts = (key_of(fingerprint.by_bytecode), _toolchain(), target.numba_settings())
    return f"kernels/{name}-{hashlib.sha256(repr(parts).encode()).hexdigest()[:24]}"


@functools.cache
def _toolchain() -> str:
    from importlib import metadata

    return repr(
        (
            target.folder_name(target.processor_families()[0]),
            [metadata.version(each) for each in ("llvmlite", "numba", "numpy")],
        )
    )


def _encode(code: ObjectCode) -> bytes:
    """One line of JSON with the symbols, and then the object file."""
    symbols = dataclasses.asdict(code.symbols)
    return json.dumps(symbols).encode() + b"\n" + code.content


def _decode(stored: bytes) -> ObjectCode:
    symbols, _, content = stored.partition(b"\n")
    return ObjectCode(content, linker.Symbols(**json.loads(symbols)))
