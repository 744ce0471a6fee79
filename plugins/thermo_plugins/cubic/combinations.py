"""The routines of each pair of alpha function and mixing rule that a built-in model uses.

Only the wheel's build imports this. A model makes its own pair when it is first used, and then finds its code ready.
"""

from thermo_core.kernels import Routine
from thermo_plugins.cubic import alpha, eppr78, excess_mixing, mixing
from thermo_plugins.cubic.kernel import routines_for
from thermo_plugins.cubic.mathias_copeman import mathias_copeman

_ANY_ALPHA = (alpha.constant, alpha.redlich_kwong, alpha.soave, alpha.twu)

ROUTINES: list[tuple[Routine[..., int], Routine[..., int]]] = [
    *(routines_for(each, mixing._nothing_to_prepare, mixing._mix_quadratic) for each in _ANY_ALPHA),
    *(routines_for(each, eppr78._prepare, eppr78._mix) for each in (alpha.soave, alpha.twu)),
    routines_for(mathias_copeman, excess_mixing._prepare_rule, excess_mixing._mix),
]
