"""Time the flashes beside thermopack and NeqSim, compare the answers, and print the ratios beside their targets.

    pip install -e ".[benchmark]"        NeqSim also needs Java 17; the rows of flash_many need Linux
    python benchmarks/flash.py           every row
    python benchmarks/flash.py pt ph     these rows

Both sides are called from Python with the same constants, and both hand back their amounts and compositions.
Their rounds alternate, and each side's median round counts. The exit status is 1 if a row misses or is not run.
"""

import argparse
import functools
import multiprocessing
import os
import re
import statistics
import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np

import thermo_core as tc

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from judge import faults

# Our name: mol %, thermopack's name, NeqSim's name.
CONDENSATE = {
    "nitrogen": (1.0, "N2", "nitrogen"),
    "carbon dioxide": (2.5, "CO2", "CO2"),
    "methane": (72.0, "C1", "methane"),
    "ethane": (8.0, "C2", "ethane"),
    "propane": (4.5, "C3", "propane"),
    "n-butane": (3.0, "NC4", "n-butane"),
    "n-pentane": (2.0, "NC5", "n-pentane"),
    "n-hexane": (2.0, "NC6", "n-hexane"),
    "n-heptane": (2.5, "NC7", "n-heptane"),
    "n-decane": (2.5, "NC10", "nC10"),
}
WET = {**CONDENSATE, "water": (20.0, "H2O", "water")}
KIJ = {"water": 0.5, "carbon dioxide": 0.12, "nitrogen": 0.08}  # the first of these in a pair decides
Z = [entry[0] / 100 for entry in CONDENSATE.values()]
WET_Z = [entry[0] / 120 for entry in WET.values()]
ROUNDS = 9
ROUND_SECONDS = 0.1


def kij(names):
    return [[0.0 if a == b else next((k for n, k in KIJ.items() if n in (a, b)), 0.0) for b in names] for a in names]


@functools.cache
def package(wet=False):
    names = list(WET if wet else CONDENSATE)
    return tc.package("peng-robinson", names, kij=kij(names))


def points(count, T, P_bar):
    random = np.random.default_rng(0)
    return list(zip(random.uniform(*T, count).tolist(), (1e5 * random.uniform(*P_bar, count)).tolist(), strict=True))


PT_POINTS = points(400, (200, 480), (1, 280))


def thermopack(own_compounds=False):
    """The peer with our constants or, since only they have an enthalpy, with its own compounds."""
    from thermopack.cubic import cubic

    names = ",".join(entry[1] for entry in CONDENSATE.values())
    peer = cubic(names if own_compounds else ",".join(["PSEUDO"] * len(Z)), "PR")
    if not own_compounds:
        peer.init_pseudo(names, *zip(*[(c.Tc, c.Pc, c.omega, c.molar_mass) for c in package().compounds], strict=True))
    for (i, j), value in np.ndenumerate(kij(CONDENSATE)):
        if i < j:
            peer.set_kij(i + 1, j + 1, value)
    return peer


def neqsim():
    from neqsim import jneqsim

    fluid = jneqsim.thermo.system.SystemPrEos(300.0, 50.0)
    for amount, _, name in WET.values():
        fluid.addComponent(name, amount)
    fluid.setMixingRule(2)
    fluid.setMultiPhaseCheck(True)
    fluid.useVolumeCorrection(False)
    for phase in filter(None, fluid.getPhases()):
        for i, compound in enumerate(package(wet=True).compounds):
            component = phase.getComponent(i)
            component.setTC(compound.Tc)
            component.setPC(compound.Pc / 1e5)
            component.setAcentricFactor(compound.omega)
            component.setAttractiveTerm(1)  # the 1976 alpha, made anew from these constants
        for (i, j), value in np.ndenumerate(kij(WET)):
            phase.getMixingRule().setBinaryInteractionParameter(i, j, value)
    return fluid, jneqsim.thermodynamicoperations.ThermodynamicOperations(fluid)


def our_answer(state):
    return state.T, [(phase.fraction, phase.x) for phase in state.phases]


def thermopack_answer(peer, result):
    if result.phase != peer.TWOPH:
        return result.T, [(1.0, result.z)]
    return result.T, [(result.betaV, result.y), (result.betaL, result.x)]


def same_state(ours, theirs, tolerance=1e-4):
    """Whether two (T, phases) agree, in whatever order the phases come."""
    if abs(ours[0] - theirs[0]) > 0.01 or len(ours[1]) != len(theirs[1]):
        return False
    a, b = (sorted(([fraction, *x] for fraction, x in side[1]), key=lambda row: row[3]) for side in (ours, theirs))
    return np.allclose(a, b, rtol=0, atol=tolerance)


def median_times(*sides):
    """CPU seconds for one call of each side, from rounds that alternate."""

    def clock(side, repeats):
        started = time.thread_time()
        for _ in range(repeats):
            side()
        return (time.thread_time() - started) / repeats

    repeats = [max(1, round(ROUND_SECONDS / clock(side, 1))) for side in sides]
    rounds = [[clock(side, count) for side, count in zip(sides, repeats, strict=True)] for _ in range(ROUNDS)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def duration(seconds):
    return f"{seconds * 1e6:.1f} us" if seconds < 1e-3 else f"{seconds * 1e3:.2f} ms"


def race(inputs, ours, theirs, same, least, aim, peer="thermopack", proven=lambda *point: False):
    """A row: the figure, its target, whether it is met, and the details. `proven` settles a difference for us."""
    differing = [point for point in inputs if not same(ours(*point), theirs(*point))]
    unexplained = [point for point in differing if not proven(*point)]
    for point in unexplained[:5]:
        print(f"  differs from {peer} at {point}", file=sys.stderr)

    def run(function):
        for point in inputs:
            function(*point)

    mine, other = (total / len(inputs) for total in median_times(lambda: run(ours), lambda: run(theirs)))
    details = f"{duration(mine)}, {peer} {duration(other)}; {len(inputs) - len(differing)} of {len(inputs)} agree"
    if differing:
        details += f"; the judge of the stress run confirms ours at {len(differing) - len(unexplained)} of the rest"
    return f"{other / mine:.1f}x", f"{least}x, aim {aim}x", other / mine >= least and not unexplained, details


def ln_phi():
    pkg, peer = package(), thermopack()
    return race(
        points(200, (460, 500), (10, 50)),
        lambda T, P: pkg.phase(Z, T=T, P=P, kind="vapor").ln_phi,
        lambda T, P: peer.thermo(T, P, Z, peer.VAPPH)[0],
        lambda a, b: np.allclose(a, b, rtol=0, atol=1e-7),
        least=5,
        aim=10,
    )


def pt(inputs=PT_POINTS, max_phases=4, least=7, aim=10):
    pkg, peer = package(), thermopack()
    return race(
        inputs,
        lambda T, P: our_answer(pkg.flash(Z, T=T, P=P, max_phases=max_phases)),
        lambda T, P: thermopack_answer(peer, peer.two_phase_tpflash(T, P, Z)),
        same_state,
        least,
        aim,
    )


def ph():
    peer, compounds = thermopack(own_compounds=True), []
    for i, name in enumerate(CONDENSATE, 1):
        Tc, _, Pc = peer.get_critical_parameters(i)
        compounds.append(tc.compound(name, Tc=Tc, Pc=Pc, omega=peer.acentric_factor(i)))
    pkg = tc.package("peng-robinson", compounds, kij=kij(CONDENSATE))

    def peer_enthalpy(T, P):  # each side keeps its own ideal gas, so each gets its own enthalpy of the same state
        _, phases = thermopack_answer(peer, peer.two_phase_tpflash(T, P, Z))
        roots = (peer.VAPPH, peer.LIQPH) if len(phases) == 2 else (peer.guess_phase(T, P, Z),)
        return sum(share * peer.enthalpy(T, P, x, root)[0] for (share, x), root in zip(phases, roots, strict=True))

    return race(
        [(P, pkg.flash(Z, T=T, P=P).enthalpy, peer_enthalpy(T, P)) for T, P in PT_POINTS[:100]],
        lambda P, enthalpy, _: our_answer(pkg.flash(Z, P=P, enthalpy=enthalpy)),
        lambda P, _, enthalpy: thermopack_answer(peer, peer.two_phase_phflash(P, Z, enthalpy)),
        same_state,
        least=11,
        aim=15,
    )


def bubble(max_phases=4):
    pkg, peer = package(), thermopack()

    def ours(P):
        state = pkg.flash(Z, P=P, vapor_fraction=0.0, max_phases=max_phases)
        return state.T, state.phases[0].x

    return race(
        [(P,) for _, P in points(30, (0, 0), (5, 150))],
        ours,
        lambda P: peer.bubble_temperature(P, Z),
        lambda a, b: abs(a[0] - b[0]) < 0.01 and np.allclose(a[1], b[1], rtol=0, atol=1e-4),
        least=4,
        aim=10,
    )


def envelope():
    pkg, peer = package(), thermopack()

    def ours():
        curve = pkg.envelope(Z)
        return curve.T, curve.P

    def theirs():  # with its default step, thermopack stops in silence at 94 bar
        return peer.get_envelope_twophase(1e5, Z, maximum_pressure=500e5, step_size_factor=0.5)

    def same_extremes(a, b):
        return np.allclose(np.max(a, axis=1), np.max(b, axis=1), rtol=1e-3)

    *row, details = race([()], ours, theirs, same_extremes, least=6, aim=10)
    return *row, f"{details}; {len(ours()[0])} and {len(theirs()[0])} points"


def three_phase():
    pkg, (fluid, operations) = package(wet=True), neqsim()
    inputs = points(50, (280, 380), (10, 150))

    def theirs(T, P):
        fluid.setTemperature(T)
        fluid.setPressure(P / 1e5)
        operations.TPflash()
        phases = [fluid.getPhase(k) for k in range(fluid.getNumberOfPhases())]
        return T, [(phase.getBeta(), np.array(phase.getMolarComposition())) for phase in phases]

    for point in inputs * 20:  # Java compiles as it runs
        theirs(*point)
    return race(
        inputs,
        lambda T, P: our_answer(pkg.flash(WET_Z, T=T, P=P)),
        theirs,
        functools.partial(same_state, tolerance=1e-3),  # its Omega_a and Omega_b differ in the fifth figure
        least=20,
        aim=50,
        peer="NeqSim",
        proven=lambda T, P: not faults(pkg, WET_Z, pkg.flash(WET_Z, T=T, P=P)),
    )


def measure_many(count, cores):
    """Wall seconds, growth of peak memory, and bytes of the arrays, for flash_many on so many cores."""
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])

    def peak():
        return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])

    pkg, random = package(), np.random.default_rng(0)
    T, P = random.uniform(200, 480, count), random.uniform(1e5, 280e5, count)
    pkg.flash_many(Z, T=T[:1000], P=P[:1000])
    Path("/proc/self/clear_refs").write_text("5")  # the peak starts again from the present size
    before, started = peak(), time.perf_counter()
    result = pkg.flash_many(Z, T=T, P=P)
    seconds, growth = time.perf_counter() - started, peak() - before
    if np.isnan(result.vapor_fraction).any():
        raise RuntimeError("flash_many lost points")
    fields = [getattr(result, name) for name in dir(result) if not name.startswith("_") and name != "doubts"]
    return seconds, growth, sum(field.nbytes for field in fields if isinstance(field, np.ndarray))


def in_new_process(count, cores):
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure_many, count, cores).result()


def two_cores():
    rounds = [[in_new_process(100_000, cores)[0] for cores in (1, 2)] for _ in range(3)]
    one, two = np.median(rounds, axis=0)
    return f"{one / two:.2f}x", "1.7x", one / two >= 1.7, f"100,000 points: {two:.2f} s, on one core {one:.2f} s"


def million():
    small, (seconds, growth, arrays) = in_new_process(100_000, 2), in_new_process(1_000_000, 2)
    details = f"{small[0]:.1f} s to {seconds:.1f} s; {small[1] / 1e6:.0f} MB to {growth / 1e6:.0f} MB"
    details += f", which is {growth / arrays:.2f} times its arrays (at most 2)"
    return f"{seconds / small[0]:.1f}x", "about 10x", seconds / small[0] < 12 and growth <= 2 * arrays, details


def hundred_package():
    """The condensate with each compound split into ten of slightly different constants."""
    cuts = np.linspace(0.97, 1.03, 10)
    compounds = [
        tc.Compound(f"{c.name} {k}", Tc=c.Tc * cut, Pc=c.Pc / cut, omega=c.omega * cut, molar_mass=c.molar_mass)
        for c in package().compounds
        for k, cut in enumerate(cuts)
    ]
    return tc.package("peng-robinson", compounds, kij=np.kron(kij(CONDENSATE), np.ones((10, 10))))


def hundred_compounds():
    few, many = package(), hundred_package()

    def run(pkg, z):
        return [our_answer(pkg.flash(z, T=T, P=P)) for T, P in PT_POINTS[:100]]

    sides = (functools.partial(run, few, Z), functools.partial(run, many, np.repeat(Z, 10).tolist()))
    for side in sides:
        side()
    ten, hundred = median_times(*sides)
    details = f"{duration(hundred / 100)}, with ten compounds {duration(ten / 100)}"
    return f"{hundred / ten:.1f}x", "at most 100x", hundred <= 100 * ten, details


def four_threads():
    pkg, inputs = package(wet=True), points(16_000, (200, 480), (1, 280))

    def flash(point):
        state = pkg.flash(WET_Z, T=point[0], P=point[1])
        return state.enthalpy, [(phase.fraction, *phase.x) for phase in state.phases]

    with ThreadPoolExecutor(4) as pool:
        shared = list(pool.map(flash, inputs))
    differing = sum(answer != flash(point) for answer, point in zip(shared, inputs, strict=True))
    return f"{differing} differ", "none", not differing, f"{len(inputs):,} flashes, bit for bit against one thread"


ROWS = {
    "ln-phi": ln_phi,
    "pt": pt,
    "pt-critical": lambda: pt(points(100, (300, 324), (192, 206)), least=6),
    "pt-two-phase": lambda: pt(max_phases=2, least=9),
    "ph": ph,
    "bubble": bubble,
    "bubble-two": functools.partial(bubble, max_phases=2),
    "envelope": envelope,
    "three-phase": three_phase,
    "two-cores": two_cores,
    "million": million,
    "100-compounds": hundred_compounds,
    "four-threads": four_threads,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=", ".join(ROWS))
    names = parser.parse_args().rows or ROWS
    if unknown := set(names) - set(ROWS):
        parser.error(f"no row {', '.join(unknown)}; choose from {', '.join(ROWS)}")
    warnings.simplefilter("ignore", tc.ThermoWarning)
    layout, all_met = "{:14} {:>9}  {:13} {:7} {}", True
    print(layout.format("Case", "Ratio", "Target", "", "Ours, and the peer"))
    for name in names:
        try:
            figure, target, met, details = ROWS[name]()
            print(layout.format(name, figure, target, "met" if met else "MISSED", details), flush=True)
        except (ImportError, tc.ThermoError) as error:
            met = False
            print(layout.format(name, "", "", "NOT RUN", error), flush=True)
        all_met &= met
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
