"""The cache folder, and files that are written whole or not at all."""

import contextlib
import errno
import functools
import hashlib
import os
import shutil
import stat
import sys
import tempfile
from pathlib import Path

import platformdirs

ANY_WRITE_BIT = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that neither a failure nor a second writer leaves half a file.

    Replacing needs only the right to write to the folder, so a read-only file has to be refused here.
    """
    path = path.resolve()
    if path.is_file() and not (path.stat().st_mode & ANY_WRITE_BIT and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, "It is read-only", str(path))
    partial = path.with_name(f".{os.urandom(8).hex()}.partial")
    try:
        partial.write_bytes(content)
        if path.exists():
            shutil.copymode(path, partial)
        _replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)


def _replace(partial: Path, path: Path) -> None:
    """Windows does not replace a file that is open, and says only that access is denied."""
    try:
        partial.replace(path)
    except PermissionError:
        if sys.platform == "win32" and path.is_file():
            cause = "Another program, such as Excel, has it open. Close it there, or choose another name"
            raise PermissionError(errno.EACCES, cause, str(path)) from None
        raise


def cache_folder() -> Path:
    """`THERMO_CORE_CACHE`; or else the user's cache folder; or, where that cannot be made, a temporary one."""
    return Path(os.environ.get("THERMO_CORE_CACHE") or _default_folder())


@functools.cache
def _default_folder() -> Path:
    usual = Path(platformdirs.user_cache_dir("thermo-core", appauthor=False))
    return usual if _can_write_in(usual) else _private_temporary_folder() or usual


def cache_can_be_written() -> bool:
    return _can_write_in(cache_folder())


def _can_write_in(folder: Path) -> bool:
    """Found by trying, because `os.access` knows nothing of Windows's permissions."""
    probe = folder / f".{os.urandom(8).hex()}.partial"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True


def _private_temporary_folder() -> Path | None:
    """The cache holds code, so a folder that someone else made, or can write to, is not used."""
    with contextlib.suppress(OSError, RuntimeError):
        if sys.platform == "win32":  # what lies in the user's profile is the user's alone
            folder = Path(tempfile.gettempdir()).resolve() / "thermo-core-cache"
            return folder if folder.is_relative_to(Path.home().resolve()) and _can_write_in(folder) else None
        folder = Path(tempfile.gettempdir()) / f"thermo-core-{os.getuid()}"
        folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
        if stat.S_ISDIR(found.st_mode) and found.st_uid == os.getuid() and not found.st_mode & 0o077:
            return folder
    return None


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + b"\n" + content).hexdigest().encode()


def sealed(name: str, content: bytes) -> bytes:
    """The content after a line with a checksum, which also covers the name, so that no file can pass for another."""
    return _checksum(name, content) + b"\n" + content


def read_sealed(folder: Path, name: str) -> bytes | None:
    """The content of a file that `sealed` made, or None if it is missing or damaged."""
    try:
        checksum, _, content = (folder / name).read_bytes().partition(b"\n")
    except OSError:
        return None
    return content if checksum == _checksum(name, content) else None


def read_cache(name: str) -> bytes | None:
    """What `write_cache` stored under the relative path `name`, or None if that is missing or has been damaged."""
    return read_sealed(cache_folder(), name)


def write_cache(name: str, content: bytes) -> None:
    """Cache `content` under the relative path `name`. Without a writable folder, work goes on uncached."""
    with contextlib.suppress(OSError):
        path = cache_folder() / name
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, sealed(name, content))
