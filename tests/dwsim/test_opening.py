"""Saved flowsheets that list a package which DWSIM lacks, or hold units that it runs in another program."""

import subprocess
import sys
import zipfile
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

import pytest

import thermo_core as tc
from capeopen_bridge.dwsim import converting, opening, solving
from dwsim.test_real import LPG, THEIRS, fed


def document(packages, named):
    listed = "".join(
        f"<PropertyPackage><ID>{x}</ID><ComponentName>{x}</ComponentName></PropertyPackage>" for x in packages
    )
    objects = "".join(f"<SimulationObject><PropertyPackage>{x}</PropertyPackage></SimulationObject>" for x in named)
    return f"<Data><SimulationObjects>{objects}</SimulationObjects><PropertyPackages>{listed}</PropertyPackages></Data>"


@pytest.mark.parametrize(
    ("packages", "named", "kept"),
    [
        (["here", "gone"], ["here", ""], ["here"]),
        (["gone", "here"], ["here"], ["here"]),
        (["here", "gone"], ["here", "gone"], ["here", "gone"]),
        (["gone", "here"], ["here", ""], ["gone", "here"]),  # an object that names none uses the first
    ],
)
def test_only_a_package_that_is_lacking_and_unused_is_left_out(tmp_path, packages, named, kept):
    with zipfile.ZipFile(path := tmp_path / "plant.dwxmz", "w") as archive:
        archive.writestr("plant.xml", document(packages, named))
        archive.writestr("files.db", "embedded")
    content, heard = path.read_bytes(), []

    def read(file):
        with zipfile.ZipFile(file) as archive:
            names = [each.text for each in ElementTree.fromstring(archive.read("plant.xml")).iter("ID")]
            return mock.Mock(names=names, embedded=archive.read("files.db"), FilePath=file)

    automation = mock.Mock(LoadFlowsheet2=read, **{"AvailablePropertyPackages.ContainsKey": "here".__eq__})
    flowsheet = opening.load(automation, path, heard)
    assert (flowsheet.names, flowsheet.embedded, Path(flowsheet.FilePath)) == (kept, b"embedded", path.resolve())
    assert ["'gone'" in text for text in heard] == [True] * (len(packages) - len(kept))
    assert path.read_bytes() == content


def test_a_flowsheet_is_converted_unless_it_uses_the_package_that_is_lacking(real, tmp_path):
    sheet = fed(real, LPG, 330.0, 8e5, THEIRS)
    sheet.inner.CreateAndAddPropertyPackage("Chao-Seader")
    real.automation.SaveFlowsheet(sheet.solve().inner, str(old := tmp_path / "old.dwxml"), False)
    text = old.read_text("utf-8")
    old.write_text(text.replace(">Chao-Seader<", ">Retired<"), "utf-8")
    result = converting.convert(old, tmp_path / "new.dwxml", None, None)
    assert result.agrees and "'Retired'" in result.warnings[0]
    old.write_text(text.replace(f">{THEIRS}<", ">Retired<"), "utf-8")
    with pytest.raises(tc.InputError, match=r"Retired.*give its objects another package"):
        opening.load(real.automation, old)


def test_a_cape_open_unit_that_did_not_load_is_never_said_to_agree(real, tmp_path):
    sheet = fed(real, LPG, 330.0, 8e5, THEIRS)
    sheet.add("Valve", "column", ["feed"], ["product"])
    real.automation.SaveFlowsheet(sheet.solve().inner, str(old := tmp_path / "old.dwxml"), False)
    unit = "UnitOperations.CapeOpenUO</Type><CAPEOPEN_Object_Info />"
    old.write_text(old.read_text("utf-8").replace("UnitOperations.Valve</Type>", unit), "utf-8")
    result = converting.convert(old, tmp_path / "new.dwxml", None, None)
    assert (result.skipped, result.agrees) == (("column",), None)
    assert "INCOMPLETE" in converting.summarize(result)
    assert "'column' was NOT calculated" in solving.solve(old, None, None)[2][0]


def test_a_script_unit_runs_prints_apart_from_the_results_and_is_named_in_its_error(real, tmp_path):
    sheet = fed(real, LPG, 330.0, 8e5, THEIRS)
    sheet.add("CustomUO", "script", ["feed"], ["product"]).ScriptText = "print('hello')\nraise ValueError"
    real.automation.SaveFlowsheet(sheet.inner, str(old := tmp_path / "old.dwxmz"), True)
    command = [sys.executable, "-c", "import sys, thermo_core.cli as c; sys.exit(c.main())", "dwsim", "convert"]
    done = subprocess.run([*command, old, tmp_path / "new.dwxmz", "--json"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "")
    assert "hello" in done.stderr.splitlines() and "Error: script: " in done.stderr
    assert "either, with the same error" in done.stderr


def test_the_log_names_the_model_that_auto_chose_also_after_saving(real, tmp_path):
    sheet = fed(real, LPG, 330.0, 8e5, "thermo-core: auto")
    heard = solving.listen(sheet.inner)
    choice = f"auto chose {real.package_of(sheet.solve()['feed']).model.name}."
    real.automation.SaveFlowsheet(sheet.inner, str(path := tmp_path / "auto.dwxmz"), True)
    for log in (heard, solving.solve(path, None, None)[2]):
        assert sum(choice in text for text in log) == 1
