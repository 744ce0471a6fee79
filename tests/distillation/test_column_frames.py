"""A design in a notebook. Expected values: the result's own attributes."""

import dataclasses

import pytest

import thermo_core as tc


@pytest.fixture(scope="module")
def design():
    package = tc.package("peng-robinson", ["propane", "n-butane", "n-pentane"])
    split = {"light": "n-butane", "heavy": "n-pentane", "recovery": (0.95, 0.95), "volatility_error": 0.05}
    return tc.design_column(package, [1, 5, 4], P=7e5, **split)


def test_a_design_keeps_its_doubts(design):
    doubted = dataclasses.replace(design, doubts=(tc.Doubt("equilibrium", "K < 1 is in doubt."),))
    assert doubted.to_frame().attrs["doubts"] == ["K < 1 is in doubt."]
    assert "K &lt; 1 is in doubt." in doubted._repr_html_()


def test_its_parts_are_tables(design):
    assert design.profile.to_frame()["x propane"].tolist() == design.profile.x[:, 0].tolist()
    parts = (design.distillate, design.profile, design.shortcut, design.uncertainty)
    assert all("<table>" in each._repr_html_() for each in parts)


def test_it_is_drawn_with_no_file(design):
    assert f"Feed stage {design.feed_stage}" in design.plot().axes[0].get_legend_handles_labels()[1]
    assert len(design.plot(kind="profiles").axes) == 3
