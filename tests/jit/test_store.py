"""Stored code is used only where it is right. Each run is a process of its own; the expected values are arithmetic."""

import os
import subprocess
import sys

import pytest

PART = "from thermo_core.kernels import inline\nFACTOR = {}\n@inline\ndef part(x):\n    return FACTOR * x\n"
WHOLE = """
import numpy as np
from part import part
from thermo_core.kernels import Vector, routine
@routine
def whole(x: Vector) -> float:
    return part(np.sqrt(x[0])) * x.size
"""
CALL = "import sys, numpy, whole; print(whole.whole(numpy.ones(1)), 'numba' in sys.modules)"
SHIP = """
from pathlib import Path
from thermo_core.jit import store
from whole import whole
store.ship(Path(), store.shipped_name("whole", whole._key), whole._translate())
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "whole.py").write_text(WHOLE)
    (tmp_path / "part.py").write_text(PART.format(2.0))

    def run(code=CALL, cache="cache", **settings):
        settings |= {"THERMO_CORE_CACHE": str(tmp_path / cache), "PYTHONDONTWRITEBYTECODE": "1"}
        environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")} | settings
        done = subprocess.run(
            [sys.executable, "-c", code], cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300
        )
        assert done.returncode == 0, done.stderr
        run.errors = done.stderr
        return done.stdout.strip()

    return run


def flip_a_bit(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)


def test_the_cache_spares_numba_and_notices_an_edit_a_setting_and_damage(run, tmp_path):
    assert [run(NUMBA_OPT="0"), run(), run(NUMBA_NUM_THREADS="1")] == ["2.0 True", "2.0 True", "2.0 False"]
    (tmp_path / "part.py").write_text(PART.format(3.0))
    assert run() == "3.0 True"
    for file in (tmp_path / "cache" / "kernels").iterdir():
        flip_a_bit(file)
    assert run() == "3.0 True"
    assert "later runs use the cache" in run.errors


def test_a_cache_that_cannot_be_written_is_not_promised(run):
    assert run(cache="whole.py/not-a-folder") == "2.0 True"
    assert "cannot be written" in run.errors
    assert "later runs" not in run.errors


def test_shipped_code_is_used_unless_it_is_stale_damaged_or_made_with_other_settings(run, tmp_path):
    run(SHIP)
    first = "import pathlib, thermo_core.jit.store as store; store._shipped_folder = pathlib.Path\n"
    assert run(first + CALL) == "2.0 False"
    assert not (tmp_path / "cache").exists()
    assert run(first + CALL, "a", NUMBA_BOUNDSCHECK="1") == "2.0 True"
    assert run(f"{first}import part; part.FACTOR = 5.0\n{CALL}", "b") == "5.0 True"
    (tmp_path / "part.py").write_text(PART.format(2.0).replace("FACTOR * x", "FACTOR + x"))
    assert run(first + CALL, "c") == "3.0 True"
    (tmp_path / "part.py").write_text(PART.format(2.0))
    flip_a_bit(next(tmp_path.glob("whole-*")))
    assert run(first + CALL, "d") == "2.0 True"


SHARING = """
from thermo_core.kernels import routine
@routine
def double(x: float) -> float:
    return 2.0 * x
@routine
def square(x: float) -> float:
    return x * x
def compose(first, second):
    @routine
    def both(x: float) -> float:
        return second(first(x))
    return both
print([compose(*pair)(3.0) for pair in [(double, double), (double, square), (square, double), (square, square)]])
"""


def test_routines_that_share_their_code_each_call_their_own_callees(run, tmp_path):
    assert run(SHARING) == run(SHARING) == "[12.0, 36.0, 18.0, 81.0]"
    assert len(list((tmp_path / "cache" / "kernels").glob("both-*"))) == 2


NUMBAS_OWN = """
import math
from thermo_core.kernels import inline, routine
@inline
def show(x):
    print("x is", x)
@routine
def loud(x: float) -> None:
    show(x)
@routine
def factorial(x: float) -> float:
    return math.gamma(x + 1.0)
print(round(factorial(4.0), 9))
loud(1.5)
"""


def test_a_plugin_may_use_what_only_numbas_runtime_has(run):
    assert run(NUMBAS_OWN).splitlines() == run(NUMBAS_OWN).splitlines() == ["24.0", "x is 1.5"]


REASSIGNED = """
import part
from thermo_core.kernels import routine
def make():
    @routine
    def whole(x: float) -> float:
        return part.part(x)
    return whole
before = make()(1.0)
part.FACTOR = 7.0
print(before, make()(1.0))
"""


def test_a_new_routine_sees_a_constant_that_was_assigned_after_its_inline_function_was_compiled(run):
    assert run(REASSIGNED) == "2.0 7.0"


RELOADED = """
import importlib, pathlib, numpy, part, whole, thermo_core.jit.store as store
store._shipped_folder = pathlib.Path
before = whole.whole(numpy.ones(1))
path = pathlib.Path("part.py")
path.write_text(path.read_text().replace("FACTOR * x", "FACTOR * x * x + 28.0"))
importlib.reload(part), importlib.reload(whole)
print(before, whole.whole(numpy.ones(1)))
"""


def test_shipped_code_is_not_used_after_an_edit_and_a_reload(run):
    run(SHIP)
    assert run(RELOADED) == "2.0 30.0"


BY_NUMBA = """
import numba
print(compose(square, double)(3.0), double(0.0), numba.njit(lambda x: double(x))(1.0))
"""


def test_a_plain_numba_function_calls_the_routine_that_it_names(run):
    assert run(SHARING + BY_NUMBA).splitlines()[-1] == "18.0 0.0 2.0"


LAZY_NAME = """
import sys
from thermo_core import plugin
from thermo_core.kernels import routine
@routine
def in_atmospheres(P: float) -> float:
    return P / plugin.ATMOSPHERE
print(in_atmospheres(202650.0), "numba" in sys.modules)
"""


def test_a_routine_that_names_a_lazily_imported_constant_is_found_again(run):
    assert [run(LAZY_NAME), run(LAZY_NAME)] == ["2.0 True", "2.0 False"]


def test_a_pickled_routine_brings_no_address_to_another_process(run):
    run(f"{SHARING}from numba import cloudpickle\nopen('sent', 'wb').write(cloudpickle.dumps(compose(double, square)))")
    run(f"{SHARING}from numba import cloudpickle\nopen('linked', 'wb').write(cloudpickle.dumps(square))")
    assert run("import pickle; print([pickle.load(open(n, 'rb'))(3.0) for n in ('sent', 'linked')])") == "[36.0, 9.0]"
