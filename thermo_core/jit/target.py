"""The processor and the settings that code is compiled for, found without importing numba."""

import functools
import os
import sys
from pathlib import Path

from llvmlite import binding

_X86_64_V3 = (
    *("cx16", "popcnt", "sahf", "sse3", "sse4.1", "sse4.2", "ssse3"),
    *("avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave"),
)
_WITHOUT_EFFECT_ON_CODE = ("CACHE", "COLOR_SCHEME", "CUDA", "DISABLE_JIT", "NUM_THREADS", "THREADING_LAYER", "WARNINGS")
_SETTINGS_FILE = Path(".numba_config.yaml")


def is_interpreted() -> bool:
    """Whether numba has been told to compile nothing."""
    if "numba" in sys.modules or os.path.isfile(_SETTINGS_FILE):
        import numba

        return bool(numba.config.DISABLE_JIT)
    setting = os.environ.get("NUMBA_DISABLE_JIT", "").strip()
    return setting.isdecimal() and int(setting) != 0


def numba_settings() -> dict[str, str]:
    """What the user has set that may change numba's code, such as NUMBA_OPT and NUMBA_BOUNDSCHECK."""
    settings = {
        name: os.environ[name]
        for name in sorted(os.environ)
        if name.startswith("NUMBA_") and not any(word in name for word in _WITHOUT_EFFECT_ON_CODE)
    }
    if os.path.isfile(_SETTINGS_FILE):
        settings[_SETTINGS_FILE.name] = _SETTINGS_FILE.read_text("utf-8", "replace")
    if config := getattr(sys.modules.get("numba"), "config", None):  # a program can also assign to numba.config
        is_changed = {"OPT": config.OPT != 3, "BOUNDSCHECK": config.BOUNDSCHECK, "CPU_NAME": config.CPU_NAME}
        for name in is_changed:
            if is_changed[name]:
                settings.setdefault(f"NUMBA_{name}", str(getattr(config, name)))
    return settings


@functools.cache
def _features() -> dict[str, bool]:
    try:
        return dict(binding.get_host_cpu_features())
    except RuntimeError:  # LLVM cannot list them on every system
        return {}


def processor_families() -> list[str]:
    """LLVM's names of the families that this processor belongs to, the fastest first. A wheel has code for one."""
    is_v3 = all(_features().get(feature) for feature in _X86_64_V3)
    return ["x86-64-v3", "generic"] if is_v3 else ["generic"]


def folder_name(family: str) -> str:
    """Of the wheel's code for this operating system and that family of processors."""
    architecture = binding.get_process_triple().partition("-")[0]
    return f"{sys.platform}-{architecture}-{family}"
