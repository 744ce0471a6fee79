"""Print, as JSON, what the package files named on the command line give with every table out of reach."""

import json
import sys
import warnings
from pathlib import Path

import numpy as np

import thermo_core as tc

TABLES = (".csv", ".json", ".toml", ".tsv", ".xml")
LIBRARIES = ("chemicals", "thermo")
OF_STATE = ("vapor_fraction", "enthalpy", "entropy", "volume", "surface_tension")
OF_PHASE = (
    *("x", "ln_phi", "density", "enthalpy", "entropy", "cp", "cv", "speed_of_sound", "joule_thomson"),
    *("viscosity", "thermal_conductivity"),
)
OF_SOLID = ("x", "density", "enthalpy", "entropy", "cp")


def _read(result, names):
    return {name: np.asarray(getattr(result, name)).tolist() for name in names}


def results(package, z, T, P):
    """A flash into two phases; and without one, a compressed liquid and a hot vapour. With solids, a frost."""
    state = package.flash(z, T=T, P=P)
    if package.settings["solids"]:
        vapor, solid = state.phases
        totals = _read(state, [name for name in OF_STATE if name != "surface_tension"])
        return {"state": totals, "vapor": _read(vapor, OF_PHASE), "solid": _read(solid, OF_SOLID)}
    phases = {
        **dict(zip(("vapor", "liquid"), state.phases, strict=True)),
        "compressed": package.phase(z, T=0.85 * T, P=150e5, kind="liquid"),
        "hot": package.phase(z, T=2.0 * T, P=P, kind="vapor"),
    }
    return {"state": _read(state, OF_STATE), **{name: _read(phase, OF_PHASE) for name, phase in phases.items()}}


def _refuse_tables(event, arguments):
    if event == "import" and arguments[0] in LIBRARIES:
        raise ImportError(f"{arguments[0]} is out of reach")
    if event == "open" and str(arguments[0]).endswith(TABLES) and ".dist-info" not in str(arguments[0]):
        raise RuntimeError(f"{arguments[0]} is out of reach")


def main(paths):
    texts = {path: Path(path).read_text("utf-8") for path in paths}
    given = {path: json.loads(Path(path).with_suffix(".json").read_bytes())["given"] for path in paths}
    warnings.simplefilter("ignore", tc.ThermoWarning)
    sys.addaudithook(_refuse_tables)
    found = {}
    for path in paths:
        try:
            found[path] = results(tc.loads(texts[path]), **given[path])
        except Exception as error:
            found[path] = {"error": repr(error)}
    print(json.dumps(found))


if __name__ == "__main__":
    main(sys.argv[1:])
