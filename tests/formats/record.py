"""Add the fixtures that are lacking, each in the folder of its format: `python tests/formats/record.py`.

Each is a package file, NAME.toml, with the numbers that it gave when it was written, NAME.json. Every later version
must give them again, so a fixture is never written twice or edited.
"""

import json
import tomllib
import warnings
from pathlib import Path

from replay import results

import thermo_core as tc

HERE = Path(__file__).parent
EXAMPLES = Path(__file__).parents[2] / "examples" / "data"

# Compounds, and a temperature at which they boil in part. Methane is above its critical point.
GAS = (["methane", "propane"], 250.0)
POLAR = (["ethanol", "water"], 355.0)
PAIR = tuple(POLAR[0])
GAS_PRESSURE = 5e5
FOR_MODEL = {
    **dict.fromkeys(("ideal", "nrtl", "uniquac", "wilson", "unifac", "unifac-dortmund", "fsac", "srk-scmr"), POLAR),
    **dict.fromkeys(("scatchard-hildebrand", "fsac-dispersion"), (["n-hexane", "toluene"], 350.0)),
    "peng-robinson-78": (["methane", "n-dodecane"], 350.0),
    "abt": (["methane", "carbon dioxide"], 240.0),
    "psrk": (["carbon dioxide", "methanol"], 320.0),
    "pc-saft": (["acetone", "methanol", "water"], 335.0),
    "cpa": (["carbon dioxide", "methanol", "water"], 320.0),
}
NRTL_TERMS = {
    name: {PAIR: value, PAIR[::-1]: 2.0 * value}
    for name, value in (("aij", 0.1), ("bij", 120.0), ("cij", 0.01), ("dij", -1e-4))
}
CROSS = {"cross_epsilon": {PAIR: 19e3}, "cross_beta": {PAIR: 0.03}, "kij": {PAIR: -0.05}, "kij_span": 100.0}
WITH_OPTIONS = {
    "srk+volume-shift": ("srk", GAS, {"volume_shift": True}),
    "klc1+published-alpha": ("klc1", GAS, {"alpha": "published", "temperature": 250.0}),
    "klc1+tangent-alpha": ("klc1", GAS, {"alpha": "tangent", "refit": True}),
    "cpa+cross-terms": ("cpa", POLAR, CROSS),
    "nrtl+all-terms": ("nrtl", POLAR, {**NRTL_TERMS, "alpha_slope": {PAIR: 1e-4}, "poynting": False}),
    "nrtl+vapor-model": ("nrtl", POLAR, {"vapor": "srk", "vapor_pressure": {"ethanol": (351.0, 1e5)}}),
    "unifac+henry": ("unifac", (["carbon dioxide", "water"], 320.0), {}),
    "fsac+betas": ("fsac", POLAR, {"beta": {"H2O": 0.002}, "hb_beta": 0.001}),
    "srk+twu": ("srk", POLAR, {"alpha": "twu"}),
    "peng-robinson-78+e-ppr78": ("peng-robinson-78", (["carbon dioxide", "toluene"], 320.0), {"kij_from": "e-ppr78"}),
    "unifac-dortmund+2": ("unifac-dortmund", POLAR, {"table": "2.0"}),
    "nrtl+dimers": ("nrtl", (["formic acid", "acetic acid", "water"], 380.0), {"dimers": True, "vapor": "srk"}),
    "srk-scmr+nrtl": ("srk-scmr", POLAR, {"activity": "nrtl", "volume_shift": True}),
    "srk+solids": ("srk", (["methane", "carbon dioxide"], 170.0), {"solids": True}),
    "srk+transport-with-corners": ("srk", GAS, {"smooth_transport": False}),
    "nrtl+vapor-pressure-alone": ("nrtl", POLAR, {"liquid_cp": False}),
    "cpa+weak-bonds": ("cpa", (["methanol", "n-hexane"], 330.0), {"volume_shift": True}),
    "multi-fluid+estimated-pair": ("multi-fluid", (["R1234yf", "n-pentane"], 300.0), {"estimate_pairs": True}),
    "multi-fluid+spin-isomer": ("multi-fluid", (["parahydrogen", "neon"], 30.0), {"estimate_pairs": True}),
    "peng-robinson+constant-kij": (
        "peng-robinson",
        (["methane", "propane", "n-hexane"], 300.0),
        {"kij_from": "e-ppr78", "kij": {("methane", "propane"): 0.02}},
    ),
    "auto": ("auto", POLAR, {}),
}


def cases():
    """The name, the package and the temperature of each fixture."""
    plain = {name: (name, FOR_MODEL.get(name, GAS), {}) for name in tc.models()}
    for name, (model, (compounds, T), options) in (plain | WITH_OPTIONS).items():
        yield name, tc.package(model, compounds, **options), T
    own = [
        tc.Compound("light end", Tc=370.0, Pc=4.2e6, omega=0.15, molar_mass=0.044, ideal_gas_cp=[20.0, 0.18]),
        tc.Compound("kerosene cut", Tb=480.0, specific_gravity=0.8),
    ]
    yield "peng-robinson+own-compounds", tc.package("peng-robinson", own), 350.0
    lump = tc.Compound("C7+", molar_mass=0.218, specific_gravity=0.85)
    yield "peng-robinson+plus-fraction", tc.package("peng-robinson", ["propane", lump]), 350.0
    yield "characterized-oil", tc.characterize({"methane": 40.0, lump: 60.0}, cuts=3).package, 370.0
    marked = tc.compound("toluene", Pc=4.0e6, sources={"Pc": ("estimated", "a table; doubtful, as others differ")})
    yield "srk+marked-constant", tc.package("srk", ["n-hexane", marked]), 350.0
    data = tc.read_vle(EXAMPLES / "ethanol-water.csv", compounds=POLAR[0])
    yield "wilson+fitted", tc.fit(tc.package("wilson", POLAR[0]), data).package, POLAR[1]


def path_of(name, package):
    return HERE / str(tomllib.loads(package.dumps())["format"]) / f"{name}.toml"


def record(path, package, T):
    z = [1.0 / len(package.names)] * len(package.names)
    has_no_liquid_to_boil = package.options.get("gases") or package.settings["solids"]
    P = GAS_PRESSURE if has_no_liquid_to_boil else package.flash(z, T=T, vapor_fraction=0.25).P
    given = {"z": z, "T": T, "P": float(f"{P:.6g}")}
    parts = {"given": given, **results(package, **given)}
    lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(part, allow_nan=False)}" for key, part in parts.items())
    path.parent.mkdir(exist_ok=True)
    for suffix, text in ((".toml", package.dumps()), (".json", f"{{\n{lines}\n}}\n")):
        with path.with_suffix(suffix).open("x", encoding="utf-8", newline="\n") as file:
            file.write(text)


if __name__ == "__main__":
    warnings.simplefilter("ignore", tc.ThermoWarning)
    for name, package, T in cases():
        if not (path := path_of(name, package)).exists():
            record(path, package, T)
            print(f"Recorded {path.relative_to(HERE)}")
