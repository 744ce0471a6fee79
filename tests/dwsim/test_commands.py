"""`dwsim run`, `scan` and `convert` on a made-up solved flowsheet, with no .NET.

json-keys.txt holds the JSON keys that have been released. Add to it, and never remove a line.
"""

import dataclasses
import json
import re
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest

import thermo_core as tc
from capeopen_bridge import dwsim
from capeopen_bridge.dwsim import converting, runtime, scan, solving
from capeopen_bridge.dwsim.exchange import Exchange
from release.surface import keys
from thermo_core.cli import main

PINNED = Path(__file__).with_name("json-keys.txt")
GAS = {"methane": 0.95, "water": 0.05}


def compound(name):
    known = tc.compound(name)
    constants = mock.Mock(Name=name, CAS_Number=known.cas, IsSalt=False, IsIon=False, IsPF=0, Molar_Weight=1.0)
    return SimpleNamespace(Name=name, MoleFraction=GAS[name], ConstantProperties=constants)


@pytest.fixture
def file(tmp_path, monkeypatch):
    """Of one stream, inside the hydrate region."""
    phase = SimpleNamespace(
        Compounds=SimpleNamespace(Values=[*map(compound, GAS)]), Properties=SimpleNamespace(molarfraction=0.95)
    )
    numbers = {"GetTemperature": 278.0, "GetPressure": 80e5, "GetMolarFlow": 10.0, "GetMassFlow": 0.16}
    stream = mock.Mock(
        Phases=[phase] * 3, Calculated=True, **{f"{name}.return_value": x for name, x in numbers.items()}
    )
    stream.GraphicObject.Tag, stream.GetPropertyPackageObject().ComponentName = "gas", "thermo-core: srk"
    host = mock.Mock()
    host.automation.LoadFlowsheet2().SimulationObjects.Values = [stream]
    host.automation.CalculateFlowsheet4.return_value = []
    for module in (scan, solving):
        monkeypatch.setattr(module, "start", lambda folder: host)
    monkeypatch.setattr(solving, "listen", lambda flowsheet, heard: heard)
    monkeypatch.setattr(runtime, "divert_console", lambda: None)
    (tmp_path / "plant.dwxml").write_text("<flowsheet />")
    return tmp_path / "plant.dwxml"


def json_keys(command, printed):
    """Compounds' names are values, though they stand as keys."""
    return {re.sub(r"\.(methane|water)$", ".NAME", f"{command}: {path}") for path in keys(json.loads(printed))}


@pytest.mark.parametrize("command", ["run", "scan"])
def test_json_keys_are_pinned(file, command, capsys):
    assert main(["dwsim", command, str(file), "--json"]) == 0
    pinned = {line for line in PINNED.read_text("utf-8").splitlines() if line.startswith(command)}
    assert json_keys(command, capsys.readouterr().out) == pinned


def test_json_keys_of_convert_are_pinned(file, capsys):
    moved = [converting.Change("gas", "T", 278.0, 278.5, 0.5)]
    result = converting.Conversion([Exchange("theirs", "srk")], [], [], [], moved, moved)
    with mock.patch.object(converting, "convert", return_value=result):
        assert main(["dwsim", "convert", str(file), "new.dwxml", "--json"]) == 0
    pinned = {line for line in PINNED.read_text("utf-8").splitlines() if line.startswith("convert")}
    assert json_keys("convert", capsys.readouterr().out) == pinned


@pytest.mark.parametrize("command", ["run", "scan"])
def test_the_table_never_overwrites_the_flowsheet(file, command):
    assert main(["dwsim", command, str(file), "--csv", str(file)]) == 2
    assert file.read_text() == "<flowsheet />"


@pytest.mark.parametrize(
    ("output", "options", "cause"),
    [
        ("plant.dwxml", [], "is the flowsheet itself"),
        ("plant.txt", [], "must end in"),
        ("absent/new.dwxml", [], "its folder does not exist"),
        ("new.dwxml", ["--model", "peng-robinsn"], "peng-robinson"),
    ],
)
def test_convert_refuses_a_bad_request_before_it_starts_dwsim(tmp_path, capsys, output, options, cause):
    flowsheet = tmp_path / "plant.dwxml"
    flowsheet.write_text("<DWSIM_Simulation_Data />")
    assert main(["dwsim", "convert", str(flowsheet), str(tmp_path / output), *options]) == 2
    assert cause in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [flowsheet]
    assert flowsheet.read_text() == "<DWSIM_Simulation_Data />"


def test_of_many_streams_the_largest_are_printed(file, capsys):
    stream = {"T": 300.0, "P": 1e5, "vapor_fraction": 1.0, "mole_fractions": GAS}
    streams = [{**stream, "name": f"S{k}", "mass_flow": float(k)} for k in range(200)]
    with mock.patch.object(solving, "solve", return_value=(streams, [], [])):
        assert main(["dwsim", "run", str(file)]) == 0
        short = capsys.readouterr().out.splitlines()
        assert main(["dwsim", "run", str(file), "--all"]) == 0
    assert len(short) <= 60 and [line.split()[0] for line in short[-4:-2]] == ["S198", "S199"]
    assert len(capsys.readouterr().out.splitlines()) == 2 + 200


def test_a_scan_names_the_failing_streams_that_have_no_row(file, capsys):
    found = dwsim.scan_hydrates(file)
    streams = tuple(dataclasses.replace(found.streams[0], name=f"S{k}") for k in range(100))
    with mock.patch.object(dwsim, "scan_hydrates", return_value=dataclasses.replace(found, streams=streams)):
        assert main(["dwsim", "scan", str(file)]) == 0
    printed = "".join(capsys.readouterr())
    assert printed.count("\n") <= 60 and "FAILS" in printed
    assert {each.name for each in streams} <= set(re.findall(r"S\d+", printed.partition("Stream ")[2]))


def test_convert_prints_what_moved_and_saves_every_row(file, capsys):
    changes = [converting.Change("gas", "T", 278.0, 280.0, 2.0), converting.Change("feed", "T", 300.0, 300.0, 0.0)]
    result = converting.Conversion([Exchange("theirs", "srk")], [], [], [], changes, [], ("tower",))
    with mock.patch.object(converting, "convert", return_value=result):
        assert main(["dwsim", "convert", str(file), "new.dwxml", "--csv", str(table := file.with_suffix(".csv"))]) == 0
    printed = capsys.readouterr().out
    assert "differs" in printed and "feed" not in printed and "INCOMPLETE" in printed
    assert [line.split(",")[0] for line in table.read_text("utf-8").splitlines()[1:]] == ["gas", "feed"]


@pytest.mark.parametrize(("before", "words"), [([], "Its own packages solve it"), (["pump: dry"], "either: pump: dry")])
def test_a_failed_conversion_says_whether_the_old_packages_fail_too(file, capsys, before, words):
    result = converting.Conversion([Exchange("theirs", "srk")], before, ["valve: no state"], [], [], [])
    with mock.patch.object(converting, "convert", return_value=result):
        assert main(["dwsim", "convert", str(file), "new.dwxml"]) == 1
    assert words in capsys.readouterr().err
