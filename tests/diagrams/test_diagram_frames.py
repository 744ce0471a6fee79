"""Diagrams in a notebook. Expected values: the results' own attributes."""

import dataclasses

import numpy as np
import pytest

import thermo_core as tc
from thermo_core import diagrams

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")
ATMOSPHERE = 101325.0


@pytest.fixture(scope="module")
def package():
    return tc.package("unifac", ["ethanol", "water", "benzene"])


def test_a_binary_diagram_is_a_frame_of_all_its_regions(package):
    txy = diagrams.txy(package, P=ATMOSPHERE, compounds=["benzene", "water"], points=11)
    frame = txy.to_frame()
    assert set(frame["kind"]) == {"vapor-liquid", "liquid-liquid"}
    np.testing.assert_array_equal(frame.query("kind == 'vapor-liquid'")["T"], txy.T)
    np.testing.assert_array_equal(frame.query("region == 1")["y"], txy.regions[0].to_frame()["y"])
    parts = (txy, *txy.regions, *txy.azeotropes, *txy.three_phase_lines)
    assert all("<table>" in each._repr_html_() for each in parts)


def test_mixing_curves_keep_their_problems(package):
    curves = diagrams.mixing_curves(package, T=330.0, compounds=["ethanol", "water"], points=11)
    np.testing.assert_array_equal(curves.to_frame()["gamma water"], curves.gamma[:, 1])
    stopped = dataclasses.replace(curves, problems=("x < 0.1 is lost.",))
    assert "x < 0.1 is lost." in stopped.to_frame().attrs["doubts"]
    assert "x &lt; 0.1 is lost." in stopped._repr_html_()
    assert curves.plot()._repr_png_().startswith(b"\x89PNG")


def test_a_residue_map_is_a_frame_of_its_points_and_lines(package):
    found = diagrams.residue_map(package, P=ATMOSPHERE, curves=1)
    frame = found.to_frame()
    assert frame["T"][: len(found.points)].tolist() == [point.T for point in found.points]
    np.testing.assert_array_equal(frame.query("kind == 'residue curve'")["x water"], found.curves[0].x[:, 1])
    np.testing.assert_array_equal(found.binodals[0].to_frame()["second benzene"], found.binodals[0].second[:, 2])
    assert all("benzene" in each._repr_html_() for each in (found, *found.points, *found.curves, *found.binodals))
