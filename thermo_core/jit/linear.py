"""Dense linear systems, small enough that a call into LAPACK would cost more than the work."""

from thermo_core.jit.blocks import Matrix, Vector, vector
from thermo_core.jit.compiler import inline, routine
from thermo_core.jit.elementary import fill
from thermo_core.jit.lanes import add_multiple

SMALLEST_PIVOT = 1e-14


@inline
def _lane_start(column: int) -> int:
    """Rows change in whole lanes of eight. A processor is slow to read back numbers in other groups than it wrote."""
    return column & -8


@routine
def factor_descent(hessian: Matrix) -> None:
    """L D L' of the upper triangle, in place, for a matrix scaled to a diagonal near one.

    A negative pivot changes its sign, so that a Newton step from these factors always goes downhill.
    Afterwards the diagonal holds 1/D and the upper triangle D L'. The lower triangle is spoilt.
    """
    size = hessian.shape[0]
    for j in range(size):
        inverse = 1.0 / max(abs(hessian[j, j]), SMALLEST_PIVOT)
        for i in range(j + 1, size):
            first = _lane_start(i)
            add_multiple(hessian[i, first:], -hessian[j, i] * inverse, hessian[j, first:])
        hessian[j, j] = inverse


@routine
def solve_descent(factors: Matrix, right: Vector) -> None:
    """Solve with the factors of `factor_descent`, in place."""
    size = factors.shape[0]
    for j in range(size):
        total = right[j]
        for k in range(j):
            total -= factors[k, j] * right[k]
        right[j] = total * factors[j, j]
    sums = vector(size)
    fill(sums, 0.0)
    for j in range(size - 1, -1, -1):
        value = right[j] = right[j] - factors[j, j] * sums[j]
        for k in range(j):
            sums[k] += factors[k, j] * value


@inline
def _choose_pivot(system: Matrix, j: int) -> None:
    """Exchange row j with the row below it that has the largest element in column j."""
    best, largest = j, abs(system[j, j])
    for i in range(j + 1, system.shape[0]):
        if abs(system[i, j]) > largest:
            best, largest = i, abs(system[i, j])
    if best != j:
        for k in range(_lane_start(j), system.shape[1]):
            system[j, k], system[best, k] = system[best, k], system[j, k]


@routine
def solve_augmented(system: Matrix) -> None:
    """Gaussian elimination with partial pivoting. The columns after the square part become the solutions.

    A singular system gives inf or NaN.
    """
    size, width = system.shape
    inverse = vector(size)
    for j in range(size):
        _choose_pivot(system, j)
        first, inverse[j] = _lane_start(j), 1.0 / system[j, j]
        for i in range(j + 1, size):
            if system[i, j] != 0.0:
                add_multiple(system[i, first:], -system[i, j] * inverse[j], system[j, first:])
    for column in range(size, width):
        for j in range(size - 1, -1, -1):
            value = system[j, column] = system[j, column] * inverse[j]
            for i in range(j):
                system[i, column] -= system[i, j] * value
