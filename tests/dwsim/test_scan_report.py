"""The scan's words and plot, from streams that stand in for DWSIM's. Expected values: the Python API."""

import dataclasses
import math

import pytest
from pytest import approx

import thermo_core as tc
from capeopen_bridge import dwsim
from capeopen_bridge.dwsim import opening, scan, streams
from thermo_core.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")

OIL = tc.Compound("C7+ cut", Tc=600.0, Pc=2.5e6, omega=0.4, molar_mass=0.12)
GAS = {tc.compound("methane"): 85.0, tc.compound("propane"): 5.0, OIL: 10.0}


@pytest.fixture
def flowsheet(tmp_path, monkeypatch):
    """A file that is read as one wet stream of the given gas."""

    def flowsheet(gas):
        stream = streams.Stream("line", True, 278.0, 60e5, {**gas, tc.compound("water"): 1.0}, (), None)
        monkeypatch.setattr(scan, "start", lambda folder: type("Host", (), {"automation": None}))
        monkeypatch.setattr(opening, "load", lambda automation, path: None)
        monkeypatch.setattr(streams, "read_streams", lambda sheet: [stream])
        (path := tmp_path / "line.dwxmz").touch()
        return path

    return flowsheet


def test_the_summary_is_in_the_units_of_the_table(flowsheet, capsys):
    path = flowsheet(GAS)
    assert main(["dwsim", "scan", str(path), "--margin", "5K", "--units", "field"]) == 0
    printed = capsys.readouterr().out
    assert "FAILS a margin of 9 degF." in printed and "for a margin of 9.9 degF there" in printed
    assert "FAILS a margin of 5 K." in dwsim.scan_hydrates(path, margin=5.0).summary


def test_the_frame_and_the_notebooks_table_have_every_stream_and_note(flowsheet, tmp_path):
    found = dwsim.scan_hydrates(flowsheet(GAS))
    wet, idle = found["line"], dwsim.StreamScan("<idle>", 300.0, 1e5, 0.0, "not checked", notes=("It is not solved.",))
    both = dataclasses.replace(found, streams=(wet, idle))
    frame = both.to_frame()
    expected = [278.0, wet.risk.hydrate_T, wet.subcooling, wet.dose.injection]
    assert frame.loc["line", ["T", "hydrate_T", "subcooling", "injection"]].tolist() == expected
    assert math.isnan(frame.loc["<idle>", "subcooling"])
    assert "<idle>: It is not solved." in frame.attrs["doubts"]
    assert "FAILS" in both._repr_html_()
    for shown in (both._repr_html_(), idle._repr_html_()):
        assert "&lt;idle&gt;" in shown and "<idle>" not in shown and "It is not solved." in shown
    both.plot(tmp_path / "scan.svg")
    assert "Stream: not checked" in (tmp_path / "scan.svg").read_text("utf-8")


@pytest.mark.parametrize("gas", [GAS, {tc.compound("methane"): 100.0}], ids=["with an oil fraction", "pure"])
def test_the_plot_has_the_curves_of_the_whole_gas(flowsheet, gas):
    figure = dwsim.scan_hydrates(flowsheet(gas)).plot(units="si")
    lines = {line.get_label(): line.get_xydata() for line in figure.axes[0].lines}
    T, P = lines["Hydrate, fresh water"][-1]
    assert approx(T, abs=0.01) == tc.hydrate_point(gas, P=P).T
    assert any(label.startswith("Dosed to") for label in lines)
    dry = tc.package("srk", list(gas)).envelope(list(gas.values()))
    assert lines["Dry phase envelope"][:, 0].max() == approx(max(line.T.max() for line in dry.lines), abs=1.0)


def test_a_flowsheet_with_no_water_says_why_it_passes(flowsheet):
    wet = dwsim.scan_hydrates(flowsheet(GAS))
    dry = dataclasses.replace(wet, streams=(dwsim.StreamScan("line", 278.0, 60e5, 100.0, "no water"),))
    assert dry.safe and "none was tested" in dry.summary and "none was tested" not in wet.summary
