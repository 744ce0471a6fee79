"""How Python becomes machine code. Nothing here knows thermodynamics.

`compiler` has the decorators. A routine's object code comes from `store`, or else from `translation`, which alone needs
numba, with `intrinsics`, `lane_forms` and `scratch`. `linker` loads it, and `entries` lets Python and C call it.
"""
