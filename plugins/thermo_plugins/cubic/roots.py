"""The closed-form volume roots of a cubic equation of state."""

import math

from thermo_core.kernels import clamp, inline, rough_cube_root, sqrt


@inline
def _polish(y: float, c2: float, c1: float, w: float) -> float:
    """Halley's method. From a start good to 1e-5, one step is enough."""
    for _ in range(4):
        value, slope = ((y + c2) * y + c1) * y - w, (3.0 * y + 2.0 * c2) * y + c1
        if slope < 1e-11:  # at the critical point
            break
        step = value * slope / (slope * slope - value * (3.0 * y + c2))
        y -= step
        if abs(step) < 2e-5 * y:
            break
    return y


@inline
def _cube_root(x: float) -> tuple[float, float]:
    """A numerator and a denominator, good to 1e-7: a rough root, corrected by the [2/2] Pade approximant."""
    rough = rough_cube_root(x)
    near = rough * rough * rough
    mixed = 35.0 * near * x
    return rough * (5.0 * near * near + mixed + 14.0 * x * x), 14.0 * near * near + mixed + 5.0 * x * x


@inline
def _trisect(t: float) -> float:
    """2 cos(acos(t) / 3) within 3e-6, without the library's two slow calls.

    It is smooth in s = cos(acos(t) / 2), and the polynomial interpolates it at six Chebyshev points of s.
    """
    s2 = 0.5 + 0.5 * clamp(t, -1.0, 1.0)
    s = sqrt(s2)
    even = 1.0000027460 + s2 * (-0.2197689197 - 0.0382436571 * s2)
    return even + s * (1.1545008100 + s2 * (0.0952690139 + 0.0082416066 * s2))


@inline
def free_volumes(A: float, u: float, w: float) -> tuple[float, float]:
    """The least and the greatest positive root y = Z - B of (y^2 + u y + w)(y - 1) + A y = 0.

    The greatest comes from Cardano's or Viete's formula. Solving for Z - B, and deflating by products, keeps a
    liquid's root exact down to the lowest pressures.
    """
    c2, c1 = u - 1.0, w - u + A
    shift = c2 / 3.0
    p = shift * shift - c1 / 3.0
    q = 0.5 * (shift * c1 + w) - shift * shift * shift
    excess = q * q - p * p * p
    if excess > 0.0:
        cube = abs(q) + sqrt(excess)
        top, bottom = _cube_root(cube)
        y = _polish((top * top + p * bottom * bottom) / math.copysign(top * bottom, q) - shift, c2, c1, w)
        if excess > 1e-12 * q * q:
            return y, y
    elif p > 0.0:
        y = _polish(sqrt(p) * _trisect(q / (p * sqrt(p))) - shift, c2, c1, w)
    else:
        y = -shift
    product = w / y
    total = (c1 - product) / y if y * y > product else -c2 - y
    discriminant = total * total - 4.0 * product
    if total <= 0.0 or discriminant < 0.0:
        return y, y
    other = 0.5 * (total + sqrt(discriminant))
    return min(y, product / other), max(y, other)
