"""The wheel and the source archive: what they carry, and that the wheel works away from the checkout."""

import hashlib
import json
import os
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

from release.manual import ROOT, run_page

SOURCES = {"thermo_core": ROOT, "thermo_plugins": ROOT / "plugins", "capeopen_bridge": ROOT}
NOT_OURS = ("vle", "gas-hydrates", "fsac/public", "../sources")
FLASH = ["flash", "peng-robinson", "methane=0.6", "n-hexane=0.2", "water=0.2", "-T", "293", "-P", "50bar", "--json"]


def build(kind, source, folder):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", kind, "-d", folder], cwd=source, check=True)
    return next(folder.iterdir())


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    with tarfile.open(build("sdist", ROOT, tmp_path_factory.mktemp("sdist"))) as archive:
        for member in archive:
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    return next(folder.iterdir())


@pytest.fixture(scope="module")
def wheel(unpacked, tmp_path_factory):
    """Built from the source archive, so that what the wheel has, both have."""
    return build("wheel", unpacked, tmp_path_factory.mktemp("wheel"))


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts]


def test_the_wheel_has_every_file_of_the_three_packages_and_no_other(wheel):
    expected = {path.relative_to(home).as_posix() for name, home in SOURCES.items() for path in files_in(home / name)}
    assert {f"{name}/py.typed" for name in SOURCES} | {"capeopen_bridge/dwsim/shim/CapeOpenBridge.Dwsim.dll"} < expected
    names = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert {name for name in names if not name.startswith("thermo_core/jit/compiled/")} == expected
    assert wheel.name.endswith("-py3-none-any.whl")


@pytest.mark.skipif("THERMO_CORE_DATA" not in os.environ, reason="needs THERMO_CORE_DATA")
def test_other_peoples_files_are_not_shipped(unpacked):
    def digests(paths):
        return {hashlib.sha256(path.read_bytes()).digest(): path for path in paths if path.stat().st_size}

    theirs = digests(path for name in NOT_OURS for path in files_in(Path(os.environ["THERMO_CORE_DATA"], name)))
    assert theirs
    assert [path for digest, path in digests(files_in(unpacked)).items() if digest in theirs] == []


@pytest.fixture(scope="module")
def site(wheel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-index", "--target", folder, wheel], check=True
    )
    return folder


EVERY_ROUTINE = """
import importlib, pkgutil, sys, warnings
from pathlib import Path
import thermo_core as tc, thermo_plugins
from thermo_core.jit import compiler

warnings.simplefilter("ignore")
for package in (tc, thermo_plugins):
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        importlib.import_module(module.name)
packages = [tc.load(path) for path in Path(sys.argv[1]).glob("*/*.toml")]
assert {each.model.name for each in packages} == set(tc.models())
for each in packages:
    each.warm_up()
for routine in compiler.all_routines():
    routine.compile()
"""


def test_no_built_in_model_or_solver_is_left_to_compile(site, tmp_path):
    """The stored package files cover every model and option."""
    environment = {**os.environ, "PYTHONPATH": str(site), "THERMO_CORE_CACHE": str(tmp_path)}
    command = [sys.executable, "-c", EVERY_ROUTINE, ROOT / "tests" / "formats"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert [path.name for path in tmp_path.glob("kernels/*")] == []


def test_the_wheel_serves_two_first_runs_at_once_with_no_home_and_is_left_unchanged(site, tmp_path):
    home, work = tmp_path / "home", tmp_path / "work"
    home.write_text("A file, in which not even root can make a folder.")
    work.mkdir()
    before = {path: path.stat().st_mtime_ns for path in files_in(site)}
    settings = {"PYTHONPATH": str(site), "HOME": str(home), "XDG_CACHE_HOME": "", "THERMO_CORE_CACHE": ""}
    settings["TMPDIR"] = str(tmp_path)
    if sys.platform == "win32":  # where the usual cache folder does not depend on HOME
        settings["THERMO_CORE_CACHE"] = str(tmp_path / "cache")
    launcher = next((site / "bin").glob("thermo-core*"))

    def start(*arguments):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen([sys.executable, *arguments], cwd=work, env={**os.environ, **settings}, **options)

    assert start("-c", "import thermo_core; print(thermo_core.__file__)").communicate()[0].startswith(str(site))
    first, second = (run.communicate() for run in [start(launcher, *FLASH) for _ in range(2)])
    assert len(json.loads(first[0])["phases"]) == 3
    third = start(launcher, *FLASH).communicate()
    assert first[0] == second[0] == third[0]
    assert "compiling" not in first[1] + second[1] + third[1]
    imports = start("-X", "importtime", launcher, *FLASH).communicate()[1]
    assert " llvmlite" in imports and " numba" not in imports
    run_page("README.md", work, **settings)
    assert {path: path.stat().st_mtime_ns for path in files_in(site)} == before
