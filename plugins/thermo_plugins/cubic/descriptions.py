"""The docstrings of the five classic cubics, which differ in a few lines only."""

from thermo_plugins.cubic.classic import CUBICS
from thermo_plugins.cubic.equations import PENG_ROBINSON

EQUATIONS = {
    "van-der-waals": """\
    P = RT / (V - b) - a / V^2
    alpha = 1""",
    "redlich-kwong": """\
    P = RT / (V - b) - a / (V (V + b))
    alpha = 1 / sqrt(T / Tc)""",
    "srk": """\
    P = RT / (V - b) - a / (V (V + b))
    alpha = (1 + m (1 - sqrt(T / Tc)))^2        m = 0.480 + 1.574 omega - 0.176 omega^2""",
    "peng-robinson": """\
    P = RT / (V - b) - a / (V^2 + 2 b V - b^2)
    alpha = (1 + m (1 - sqrt(T / Tc)))^2        m = 0.37464 + 1.54226 omega - 0.26992 omega^2""",
    "peng-robinson-78": """\
    P = RT / (V - b) - a / (V^2 + 2 b V - b^2)
    alpha = (1 + m (1 - sqrt(T / Tc)))^2
    m = 0.37464 + 1.54226 omega - 0.26992 omega^2                          up to omega = 0.491
    m = 0.379642 + 1.48503 omega - 0.164423 omega^2 + 0.016666 omega^3     above it""",
}
TEMPLATE = """\
{cubic.summary}.

{equation}
    a_i = {cubic.equation.omega_a:.6g} alpha (R Tc)^2 / Pc        b_i = {cubic.equation.omega_b:.6g} R Tc / Pc
    a = sum_ij x_i x_j sqrt(a_i a_j) (1 - kij)        b = sum_i x_i b_i

Source: {cubic.reference}.

Args:
    kij: `{{(first, second): value}}` or a matrix. Pairs that are left out keep their defaults.
    volume_shift: Lowers the volume by sum_i x_i c_i, after Peneloux, Rauzy and Freze (1982). True matches each liquid's
        volume at 0.7 Tc, or an oil fraction's specific gravity. `{{compound: c}}` gives c in m3/mol.
{further_options}"""
TWU_OPTIONS = """\
    alpha: `"soave"`, which is the default, or `"twu"` for alpha = Tr^(N (M - 1)) exp(L (1 - Tr^(M N))) with
        Tr = T / Tc. The default L, M and N are those of Pina-Martinez, Privat and Jaubert (2022).
    twu: `{compound: (L, M, N)}`. It implies `alpha="twu"`.
"""
GROUP_OPTION = """\
    kij_from: `"table"`, which is the default, or `"e-ppr78"` for a kij that depends on temperature and is predicted
        from groups (Jaubert, Qian, Lasala and Privat, 2022).
"""
TABLE_OPTION = """\
    kij_from: Only `"table"` serves with this equation.
"""


def description(name: str) -> str:
    cubic, further_options = CUBICS[name], ""
    if cubic.slope:
        further_options = TWU_OPTIONS + (GROUP_OPTION if cubic.equation is PENG_ROBINSON else TABLE_OPTION)
    return TEMPLATE.format(cubic=cubic, equation=EQUATIONS[name], further_options=further_options)
