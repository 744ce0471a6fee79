"""A column says when the data of its fit do not bear it out. The data are made by the package itself."""

import numpy as np
import pytest

import thermo_core as tc
from fitting.samples import PAIR, X, bubble_points

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")

SPLIT = {"P": 1e5, "light": "ethanol", "heavy": "water", "purity": (0.75, 0.99)}


@pytest.fixture(scope="module")
def truth():
    return tc.package("nrtl", PAIR)


def doubts(package, data, **options):
    saved = tc.fit(package, data, method="local").package.dumps()
    design = tc.design_column(tc.loads(saved), [2, 8], **SPLIT | options)
    return " ".join(each.message for each in design.doubts)


def test_data_at_the_columns_conditions_raise_no_doubt(truth):
    assert doubts(truth, bubble_points(truth, P=1e5)) == ""


def test_data_at_other_temperatures(truth):
    data = bubble_points(truth, T=300.0)
    assert "and the data at 300 K" in doubts(truth, data)
    assert "outside" not in doubts(truth, data, volatility_error=0.02)
    assert doubts(truth, [data, bubble_points(truth, P=1e5)]) == ""


def test_data_at_other_compositions_in_either_order(truth):
    data = bubble_points(truth, np.linspace(0.02, 0.3, 8), P=1e5)
    for each in (data, data.reversed()):
        assert "0.02 to 0.30 in the data" in doubts(truth, each)


def test_a_vapour_that_the_fit_misses(truth):
    data = bubble_points(truth, P=1e5)
    assert "misses the measured vapour" in doubts(truth, data.replace(y1=data.y1 + 0.02 * (-1.0) ** np.arange(X.size)))


def test_a_fit_to_no_equilibria_with_a_vapour(truth):
    data = tc.InfiniteDilutionData(
        T=[350.0, 360.0, 350.0, 360.0],
        gamma=[5.5, 5.4, 2.5, 2.4],
        solute=[PAIR[0]] * 2 + [PAIR[1]] * 2,
        solvent=[PAIR[1]] * 2 + [PAIR[0]] * 2,
    )
    assert "is a prediction" in doubts(truth, data)


def test_a_fit_is_no_package(truth):
    with pytest.raises(tc.InputError, match="Give its `package`"):
        tc.design_column(tc.fit(truth, bubble_points(truth, P=1e5), method="local"), [2, 8], **SPLIT)
