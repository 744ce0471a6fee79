import numpy as np

from thermo_core import Doubt
from thermo_core.display.output import Doubtful
from thermo_core.support.notebook import data_frame, html_columns, html_fields, html_table


def test_every_text_is_escaped():
    shown = html_table("<i>", ["<i>"], [["<i>"]], doubts=["<i>"], notes=["<i>"])
    assert "<i>" not in shown
    assert shown.count("&lt;i&gt;") == 5


def test_numbers_have_six_figures_and_missing_ones_are_blank():
    shown = html_fields("", {"a": np.float64(1 / 3), "b": np.nan, "c": None, "d": 1234567, "e": Doubtful(2.5)})
    assert all(cell in shown for cell in (">0.333333<", ">1234567<", ">2.5*<"))
    assert shown.count('"></td>') == 2


def test_a_long_table_shows_its_ends_and_says_so():
    shown = html_columns("", {"n": np.arange(1000)})
    assert [n for n in range(1000) if f">{n}<" in shown] == [*range(10), *range(990, 1000)]
    assert "of 1000 rows" in shown


def test_doubts_are_kept_once_each():
    doubts = [Doubt("density", "It is low."), Doubt("density", "It is low."), "A text."]
    frame = data_frame({"stage": [1, 2], "T": [300.0, 310.0]}, index="stage", doubts=doubts)
    assert frame.attrs["doubts"] == ["It is low.", "A text."]
    assert frame["T"][2] == 310.0
    assert html_fields("", {"T": 300.0}, doubts=doubts).count("It is low.") == 1
