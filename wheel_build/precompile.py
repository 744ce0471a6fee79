"""Compile every built-in routine, on all cores, for this operating system and family of processors.

    python wheel_build/precompile.py FOLDER

The build finds the routines that exist once their modules have been imported. So a routine that a factory makes must be
made at import, as `thermo_plugins.cubic.combinations` does.
"""

import collections
import contextlib
import functools
import gc
import importlib
import math
import multiprocessing
import os
import re
import sys
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
SOURCES = (ROOT / "thermo_core", ROOT / "plugins" / "thermo_plugins")
MAKES_ROUTINES = re.compile(r"@routine\b|\bRoutine\b|\bhelmholtz_evaluator")
MOST_WORKERS = 16
"""The longest task leaves no gain from more."""
BYTES_PER_WORKER = 1e9


def use_these_sources() -> None:
    """And not an installed release, nor the builder's own settings of numba."""
    sys.path[:0] = [str(source.parent) for source in SOURCES]
    sys.dont_write_bytecode = True
    for name in [name for name in os.environ if name.startswith("NUMBA_")]:
        del os.environ[name]


@functools.cache
def catalogue() -> dict[str, Any]:
    """Each routine, by the name of the file that holds its code."""
    from thermo_core.jit import compiler, store

    for source in SOURCES:
        for path in sorted(source.rglob("*.py")):
            if MAKES_ROUTINES.search(path.read_text("utf-8")):
                parts = path.relative_to(source.parent).with_suffix("").parts
                importlib.import_module(".".join(parts).removesuffix(".__init__"))
    return {store.shipped_name(each._function.__name__, each._key): each for each in compiler.all_routines()}


def tasks() -> list[list[str]]:
    """The routines of one module share most of their inline functions, which each worker has to compile anew."""
    by_module = collections.defaultdict(list)
    for name, routine in catalogue().items():
        by_module[routine._function.__module__].append(name)
    return sorted(by_module.values(), key=len, reverse=True)


def start_worker() -> None:
    use_these_sources()
    gc.disable()


def compile_into(folder: Path, names: list[str]) -> list[str]:
    from thermo_core.jit import store

    for name in names:
        code = catalogue()[name]._translate()
        if not code.is_storable:
            raise RuntimeError(f"{name} holds an address of this process, so it cannot be shipped.")
        store.ship(folder, name, code)
    return names


def worker_count() -> int:
    """One for each core, as far as memory goes. A container may allow less of both than the machine has."""
    limits = [MOST_WORKERS, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    with contextlib.suppress(AttributeError, OSError, ValueError):
        limits.append(int(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / BYTES_PER_WORKER))
    with contextlib.suppress(OSError, ValueError):  # where there is no limit, the file says "max"
        limits.append(int(int(Path("/sys/fs/cgroup/memory.max").read_text()) / BYTES_PER_WORKER))
    with contextlib.suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        limits.append(math.ceil(quota / period))
    return max(1, min(limits))


def compile_all(folder: Path) -> Iterator[list[str]]:
    """Yields each task when it is done. If this machine cannot keep workers, this process does what is left."""
    left = tasks()
    try:
        with ProcessPoolExecutor(worker_count(), multiprocessing.get_context("spawn"), start_worker) as workers:
            try:
                for finished in as_completed([workers.submit(compile_into, folder, names) for names in left]):
                    left.remove(finished.result())
                    yield finished.result()
            finally:
                workers.shutdown(cancel_futures=True)
    except (BrokenExecutor, NotImplementedError, OSError) as error:
        print(f"Going on with one process, after {error!r}", flush=True)
    for names in left:
        yield compile_into(folder, names)


def main(destination: str) -> None:
    use_these_sources()
    from thermo_core.jit import target

    started, done = time.perf_counter(), 0
    folder = Path(destination).resolve() / target.folder_name(target.processor_families()[0])
    folder.mkdir(parents=True, exist_ok=True)
    for names in compile_all(folder):
        done += len(names)
        print(f"compiled {done} of {len(catalogue())} routines", flush=True)
    print(f"{folder.name}: {time.perf_counter() - started:.0f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
