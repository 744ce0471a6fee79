"""Thinning a table of curves. Expected values: the landmarks that were built into it."""

import itertools

from thermo_core.cli import Table
from thermo_core.cli.rows import rounded, thinned
from thermo_core.display.output import Doubtful


def test_a_thinned_curve_keeps_its_ends_its_peak_its_points_and_its_changes():
    kinds = ["dew"] * 333 + ["critical"] + ["bubble"] * 437 + ["ice"] * 229
    rows = [[kind, k, -abs(k - 601.0)] for k, kind in enumerate(kinds)]
    table = Table(["kind", "k", "height"], [*rows, [], ["other", 1000, 0.0], ["other", 1001, 0.0]])
    shown = thinned(table, 30, extremes=(2,)).rows
    kept = [row[1] for row in shown if row]
    assert {0, 333, 601, 770, 771, 999, 1000, 1001} <= set(kept)
    assert kept == sorted(kept) and len(kept) <= 30 and not shown[-3]
    assert max(after - before for before, after in itertools.pairwise(kept)) < 50


def test_more_landmarks_than_rows():
    table = Table(["kind", "k"], [[f"kind {k}", k] for k in range(100)])
    kept = [row[1] for row in thinned(table, 5).rows]
    assert (len(kept), kept[0], kept[-1]) == (5, 0, 99)


def test_rounding_keeps_marks_and_whole_digits():
    (row,) = rounded(Table(["a", "b", "c"], [[Doubtful(0.123456), 5001325.4, "text"]]), 4).rows
    assert row == [0.1235, 5001325.0, "text"] and isinstance(row[0], Doubtful)
