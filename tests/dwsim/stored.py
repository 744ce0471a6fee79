"""The fixtures of what the bridge stores. `PYTHONPATH=tests python -m dwsim.stored` adds those that are lacking.

Every later version must load them to the same numbers, so a fixture is never written twice or edited. They are made on
the stand-ins, and hold nothing that DWSIM wrote.
"""

import io
import json
import tempfile
import warnings
from pathlib import Path, PureWindowsPath

import thermo_core as tc
from capeopen_bridge import capeopen, dwsim
from capeopen_bridge.com import identity, registration
from capeopen_bridge.dwsim import menu, ppacks
from capeopen_bridge.dwsim.environment import Environment
from dwsim import build_shim
from dwsim.test_settings import Plant, peng_robinson
from dwsim.test_shim import attach, constants, flowsheet, ln_phi, sheet_package, state
from dwsim.worker import doubles

ROOT = Path(__file__).parents[2]
FORMATS = ROOT / "tests" / "formats"
NEWEST = FORMATS / "2"
"""A folder is named for the format of the package files, which every stored form but the registry's holds."""
BOILING = {"z": [0.3, 0.7], "T": 358.0, "P": 1e5}
GAS = {"z": [0.6, 0.3, 0.1], "T": 300.0, "P": 30e5}


def host_compounds(rows):
    from StandIns import Constants

    made = [Constants() for _ in rows]
    for compound, row in zip(made, rows, strict=True):
        for field, value in row.items():
            setattr(compound, field, value)
    return made


def shim_results(inside, z, T, P):
    """As DWSIM asks for them."""
    _, vapor_fraction, x, y, *_ = inside.FlashBase.Flash_PT(doubles(z), P, T, inside)
    return {
        "vapor_fraction": vapor_fraction,
        "x": list(x),
        "y": list(y),
        "ln_phi": ln_phi(inside, z, T=T).tolist(),
        "enthalpy": inside.DW_CalcEnthalpy(doubles(z), T, P, state("liquid")),
        "entropy": inside.DW_CalcEntropy(doubles(z), T, P, state("vapor")),
    }


def package_results(package, z, T, P):
    found = package.flash(z, T=T, P=P)
    return {"vapor_fraction": found.vapor_fraction, "enthalpy": found.enthalpy, "y": found.phases[0].x.tolist()}


def _flowsheet(host, name, inside, names, given, solved=True):
    """Our element of a saved flowsheet; and beside it the host's compounds, with the numbers that they gave."""
    made = [constants(each) for each in names]
    rows = [{field.Name: getattr(each, field.Name) for field in each.GetType().GetProperties()} for each in made]
    attach(host, made, inside)
    unsolved = inside.SaveData()
    results = shim_results(inside, **given)
    (element,) = inside.SaveData() if solved else unsolved
    return {f"{name}.xml": f"{element.ToString()}\n", f"{name}.json": {"compounds": rows, "given": given, **results}}


def _cape_open(package):
    stream = io.BytesIO()
    capeopen.PropertyPackage(package, name="Still é").Save(stream)
    expected = {"name": "Still é", "given": BOILING, **package_results(package, **BOILING)}
    return {"cape-open.bin": stream.getvalue(), "cape-open.json": expected}


def _installation(package, home):
    package.save(home / "still.toml")
    entries = [each for each in menu.gather([home / "still.toml"], []) if each.model == package.model.name]
    python = Environment("/env/bin/python", "3.11", "/usr", "/usr/lib/libpython3.11.so", "pass")
    ppacks.write(home, menu.files(entries, python))
    names = {"install-record.json": ppacks.RECORD, "install-settings.xml": menu.SETTINGS}
    expected = {"title": entries[-1].title, "given": BOILING, **package_results(package, **BOILING)}
    files = {name: (home / ppacks.FOLDER / own).read_bytes() for name, own in names.items()}
    return files | {"install-settings.json": expected}


def _registration(package_file):
    """What `capeopen register` writes below Software\\Classes, but for the settings of the Python that runs it."""
    python = {"Executable": r"C:\env\python.exe", "Library": r"C:\env\python311.dll", "Script": "pass"}
    server = PureWindowsPath(rf"C:\thermo-core-com\{identity.SERVER.stem}.0123456789abcdef.dll")
    keys = registration.keys(server, {package_file.stem: package_file}) | {identity.PYTHON_KEY: python}
    keys[identity.MANAGER_KEY][registration.MADE_PARENTS] = "1"
    return {"com-registry.json": keys}


def _taken_over(host):
    """Elements that hold edits, chosen methods or what was taken from one of DWSIM's packages."""
    from StandIns import NRTLPropertyPackage

    names = ["methane", "n-hexane", "CO2"]
    plant = Plant(host, names, before=peng_robinson(0.05))
    plant.edit("volume_shift", True)
    yield _flowsheet(host, "flowsheet-edited", plant.inside, names, GAS)
    plant = Plant(host, names)
    plant.edit("kij: Methane / N-hexane", 0.07)
    yield _flowsheet(host, "flowsheet-edited-pair", plant.inside, names, GAS)
    plant = Plant(host, names := ["ethanol", "water"], "nrtl", before=NRTLPropertyPackage())
    plant.rows()
    yield _flowsheet(host, "flowsheet-lee-kesler", plant.inside, names, BOILING)


def _fixtures(host, home):
    """Groups of files that belong together."""
    pair, gas = ["ethanol", "water"], ["methane", "n-hexane", "CO2"]
    data = tc.read_vle(ROOT / "examples" / "data" / "ethanol-water.csv", pair).replace(source="ethanol-water.csv")
    fitted = tc.fit("nrtl", data).package
    yield _flowsheet(host, "flowsheet-model", sheet_package(host, "peng-robinson"), gas, GAS)
    yield _flowsheet(host, "flowsheet-auto", sheet_package(host, "auto"), gas, GAS)
    extended = {**BOILING, "z": [0.7, 0.05, 0.25]}
    added = host.add_package(flowsheet(host), fitted)
    yield _flowsheet(host, "flowsheet-package-file", added, ["water", "methanol", "ethanol"], extended)
    yield _flowsheet(host, "flowsheet-unsolved", host.add_package(flowsheet(host), fitted), pair, BOILING, solved=False)
    yield _cape_open(fitted)
    yield _installation(fitted, home)
    yield _registration(PureWindowsPath(r"C:\packages\still é.toml"))


def record(folder, groups):
    folder.mkdir(parents=True, exist_ok=True)
    for files in groups:
        if not any((folder / name).exists() for name in files):
            for name, content in files.items():
                text = f"{json.dumps(content, indent=2, allow_nan=False)}\n" if type(content) is dict else content
                with (folder / name).open("xb") as file:
                    file.write(text if isinstance(text, bytes) else text.encode())
                print(f"Recorded {name}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", tc.ThermoWarning)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        build_shim.build_stand_ins(Path(home))
        host = dwsim.start(home)
        record(NEWEST / "bridge", _fixtures(host, Path(home)))
        record(NEWEST / "flowsheets", _taken_over(host))
