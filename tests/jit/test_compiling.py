"""The compiling machinery. Expected values come from numpy."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import thermo_core as tc
from thermo_core.jit.compiler import INTERPRETED
from thermo_core.jit.elementary import quick_log
from thermo_core.jit.linear import factor_descent, solve_descent
from thermo_core.kernels import Block, Matrix, Vector, array, make_kernel, quick_exp, routine, solve_augmented

compiled_only = pytest.mark.skipif(INTERPRETED, reason="tests the machine code")


class Table(Block):
    scale: float
    rows: int
    first: Vector = array("m")
    values: Matrix = array("n", "m")


@routine
def scale_table(table: Table) -> float:
    table.rows = table.n
    table.values[1, 2] *= table.scale
    return table.first[table.m - 1]


@routine
def exp_and_log(x: Vector, exps: Vector, logs: Vector) -> None:
    for i in range(x.size):
        exps[i] = quick_exp(x[i])
        logs[i] = quick_log(exps[i])


def test_python_and_compiled_code_read_a_block_alike():
    table = Table(2, 3, scale=10.0, first=[1.0, 2.0, 3.0], values=np.ones((2, 3)))
    assert scale_table(table) == 3.0
    assert (table.rows, table.values.tolist()) == (2, [[1.0, 1.0, 1.0], [1.0, 1.0, 10.0]])


def test_a_routine_refuses_memory_that_it_would_misread():
    with pytest.raises(TypeError):
        exp_and_log(np.zeros(6)[::2], np.zeros(3), np.zeros(3))


@pytest.mark.parametrize(
    "wrong",
    [
        np.zeros(6)[::2],
        np.zeros(3, np.float32),
        np.zeros(3, int),
        np.zeros(3, ">f8"),
        np.zeros((3, 1)),
        [0.0] * 3,
        None,
    ],
    ids=repr,
)
@compiled_only
def test_the_unchecked_call_too_refuses_an_array_that_it_would_misread(wrong):
    with pytest.raises(TypeError, match="Argument 2 of exp_and_log"):
        exp_and_log.unchecked(np.zeros(3), wrong, np.zeros(3))


@routine
def pick(values: Matrix, row: int, scale: float) -> float:
    if row >= values.shape[0]:
        raise IndexError("no such row")
    return scale * values[row, values.shape[1] - 1]


@compiled_only
def test_numbers_and_exceptions_pass_between_python_and_compiled_code():
    values = np.arange(6.0).reshape(2, 3)
    assert [pick(values, np.int32(1), -1), pick(values, -1, np.float32(0.5)), pick(values, False, 2.0)] == [-5, 2.5, 4]
    with pytest.raises(IndexError, match="no such row"):
        pick(values, 2, 1.0)
    for error, arguments in [(TypeError, (0, None)), (TypeError, (None, 1.0)), (OverflowError, (2**70, 1.0))]:
        with pytest.raises(error):
            pick(values, *arguments)
    with pytest.raises(TypeError, match="3 positional"):
        pick.unchecked(values, 0)


def test_a_call_leaves_the_count_of_references_as_it_was():
    table, row = Table(2, 3), 10**6
    watched = (table, table._memory, row)
    before = list(map(sys.getrefcount, watched))
    for _ in range(10):
        scale_table(table)
        with pytest.raises(IndexError):
            pick(table.values, row, 1.0)
    assert list(map(sys.getrefcount, watched)) == before


def test_quick_exp_and_log_are_exact_to_rounding():
    x = np.concatenate([np.linspace(-680.0, 680.0, 4001), np.linspace(-1.0, 1.0, 1001)])
    exps, logs = np.empty((2, x.size))
    exp_and_log(x, exps, logs)
    assert np.all(np.abs(exps / np.exp(x) - 1.0) < 1e-15 * (1.0 + np.abs(x)))
    assert np.all(np.abs(logs - np.log(exps)) < 1e-15 * (1.0 + np.abs(x)))


@pytest.mark.parametrize("size", [1, 2, 7, 8, 15, 41])
def test_the_linear_solvers_agree_with_numpy(size):
    random = np.random.default_rng(size)
    system = random.normal(size=(size, size + 2))
    square, right = system[:, :size].copy(), system[:, size:].copy()
    solve_augmented(system)
    assert system[:, size:] == pytest.approx(np.linalg.solve(square, right))

    definite, vector = square @ square.T / size + np.eye(size), right[:, 0].copy()
    factors = np.triu(definite)
    factor_descent(factors)
    solve_descent(factors, vector)
    assert vector == pytest.approx(np.linalg.solve(definite, right[:, 0]))


def test_code_that_cannot_be_compiled_points_at_its_line():
    @routine
    def faulty(x: float) -> float:
        return x.no_such_field

    with pytest.raises(tc.PluginError, match=r"x\.no_such_field"):
        faulty(1.0)


def run(folder, code, **environment):
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1", **environment}
    return subprocess.run([sys.executable, "-c", code], cwd=folder, env=environment, capture_output=True, text=True)


def test_the_solvers_give_the_same_answer_when_interpreted(tmp_path):
    code = (
        "import thermo_core as tc; package = tc.package('srk', ['methane', 'n-hexane', 'water', 'ethane']);"
        "print(package.flash([3, 1, 1, 0], P=50e5, enthalpy=-16e3).T)"
    )
    compiled, interpreted = (float(run(tmp_path, code, NUMBA_DISABLE_JIT=flag).stdout) for flag in "01")
    assert interpreted == pytest.approx(compiled, rel=1e-9)


@pytest.mark.parametrize(
    ("base", "annotations", "values", "message"),
    [
        (Table, {"more": float}, {}, "from Block alone"),
        (Block, {"m": Vector}, {"m": array("n")}, "Rename that field"),
        (Block, {"b": Vector}, {}, r"Mine.b must be .* array"),
        (Block, {"b": float}, {"b": 2.0}, "no default"),
    ],
)
def test_a_block_that_would_be_misread_is_refused(base, annotations, values, message):
    with pytest.raises(tc.PluginError, match=message):
        type(Block)("Mine", (base,), {"__annotations__": annotations, **values})


def test_an_unknown_extent_is_refused():
    with pytest.raises(tc.PluginError, match="'N'"):
        array("N")


def undecorated(T: float) -> int:
    return 0


@pytest.mark.parametrize("prepare", [undecorated, routine(undecorated)])
def test_a_kernel_refuses_a_function_that_it_could_not_call(prepare):
    with pytest.raises(tc.PluginError, match=r"undecorated must be a @routine .*\(Kernel, Isotherm, int\) -> int"):
        make_kernel(prepare, prepare, 1, np.zeros(0), 0)


def test_no_address_leaves_the_kernels_but_through_the_native_entry():
    root = Path(__file__).parents[2]
    sources = [path for folder in ("thermo_core", "plugins") for path in (root / folder).rglob("*.py")]
    machinery = re.compile(r"_address\b|\baddress_(of|for)\b|memory_at|\bctypes\b|llvmlite")
    assert {path.parent.name for path in sources if machinery.search(path.read_text("utf-8"))} == {"jit", "kernels"}
