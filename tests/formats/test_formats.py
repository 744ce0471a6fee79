"""Package files keep their meaning. Expected values: what each file gave when record.py wrote it."""

import dataclasses
import json
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import thermo_core as tc
from thermo_core.kernels.settings import SETTINGS
from thermo_core.modeling.schemas import GAMMA_PHI, declared_schema
from thermo_core.packages.package_text import FORMAT

HERE = Path(__file__).parent
FIXTURES = sorted(HERE.glob("*/*.toml"))


@pytest.fixture(scope="module")
def replayed():
    """In a new process, so that no table is in memory either."""
    command = [sys.executable, HERE / "replay.py", *FIXTURES]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_stored_package_gives_its_numbers_without_any_table(replayed, path):
    expected, found = json.loads(path.with_suffix(".json").read_bytes()), replayed[str(path)]
    assert found.get("error") is None
    for part in expected.keys() - {"given"}:
        for name, value in expected[part].items():
            assert found[part][name] == pytest.approx(value, rel=1e-8, abs=1e-16), f"{name} of {part}"


@pytest.fixture(scope="module")
def newest():
    """The fixtures of the format in which new packages are saved."""
    return [tomllib.loads(path.read_text("utf-8")) for path in FIXTURES if path.parent.name == str(FORMAT)]


def test_every_model_has_a_fixture(newest):
    assert sorted(tc.models().keys() - {each["model"] for each in newest}) == [], "run tests/formats/record.py"


def test_every_setting_and_later_option_has_a_fixture(newest):
    schemas = [GAMMA_PHI, *filter(None, map(declared_schema, tc.models()))]
    wanted = {*SETTINGS, *(option for schema in schemas for option in schema.added_options)}
    stored = {name for each in newest for name in (*each["options"], *each.get("settings", ()))}
    assert sorted(wanted - stored) == [], "add a case to tests/formats/record.py"


def test_every_field_of_a_compound_has_a_fixture(newest):
    stored = {field for each in newest for compound in each["compound"].values() for field in compound}
    assert [field.name for field in dataclasses.fields(tc.Compound) if field.name not in stored] == []
