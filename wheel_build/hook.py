"""The step of a wheel's build that adds the object code of the built-in routines. pyproject.toml names this file."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompiledCode(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = tempfile.mkdtemp(prefix="thermo-core-code-")
        if version == "editable":  # its sources will change, so it compiles on first use
            return
        program = Path(self.root) / "wheel_build" / "precompile.py"
        if subprocess.run([sys.executable, program, self._folder], check=False).returncode:
            shutil.rmtree(self._folder, ignore_errors=True)
            raise RuntimeError(
                "The routines could not be compiled for the wheel. Set HATCH_BUILD_NO_HOOKS=1 to build a wheel "
                "without their code, which compiles on first use instead."
            )
        build_data["force_include"][self._folder] = "thermo_core/jit/compiled"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
