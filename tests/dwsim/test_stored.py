"""What the bridge stores keeps its meaning. Expected values: what each fixture gave when stored.py wrote it."""

import io
import json
import shutil
from unittest import mock

import pytest

import thermo_core as tc
from capeopen_bridge import capeopen
from capeopen_bridge.dwsim import HostError, environment, host, menu, packages, ppacks
from capeopen_bridge.formats import FORMAT
from dwsim.stored import FORMATS, host_compounds, package_results, shim_results
from dwsim.test_shim import attach, sheet_package

FOLDERS = sorted(FORMATS.glob("*/bridge"))
CURRENT = FORMATS / str(FORMAT) / "bridge"
NEWER = "format 99, and this version reads format"
each_format = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.parent.name)


def beside(path):
    return json.loads(path.with_suffix(".json").read_bytes())


def assert_same(found, expected):
    for name, value in found.items():
        assert value == pytest.approx(expected[name], rel=1e-8, abs=1e-14), name


def reopened(host, text, rows):
    """As DWSIM does it: a new package of the model's entry is given the saved elements."""
    from System.Xml.Linq import XElement, XName

    element = XElement.Parse(text)
    inside = sheet_package(host, element.Attribute(XName.Get("model")).Value)
    data = inside.SaveData()
    data[0] = element
    inside.LoadData(data)
    return attach(host, host_compounds(rows), inside)[0]


@pytest.mark.parametrize(
    "path", sorted(FORMATS.glob("*/*/flowsheet-*.xml")), ids=lambda path: f"{path.parents[1].name}-{path.stem}"
)
def test_a_saved_flowsheet_gives_its_numbers_with_nothing_resolved_anew(stand_in, path):
    expected, refuse = beside(path), mock.Mock(side_effect=AssertionError("today's databank was asked"))
    with mock.patch.multiple(packages, from_host=refuse, convert=refuse):
        inside = reopened(stand_in, path.read_text("utf-8"), expected["compounds"])
        assert_same(shim_results(inside, **expected["given"]), expected)
        saved_again = reopened(stand_in, inside.SaveData()[0].ToString(), expected["compounds"])
        assert_same(shim_results(saved_again, **expected["given"]), expected)


def test_a_flowsheet_may_say_more_but_a_newer_one_is_refused_and_kept(stand_in):
    from CapeOpenBridge.Dwsim import ModelException

    path = CURRENT / "flowsheet-model.xml"
    expected = beside(path)
    text = path.read_text("utf-8").replace("</thermo-core>", "<later /></thermo-core>")
    assert_same(shim_results(reopened(stand_in, text, expected["compounds"]), **expected["given"]), expected)
    newer = reopened(stand_in, text.replace(f'format="{FORMAT}"', 'format="99"'), expected["compounds"])
    with pytest.raises(ModelException, match=NEWER):
        shim_results(newer, **expected["given"])
    saved = newer.SaveData()[0].ToString()
    assert 'format="99"' in saved
    assert "<later />" in saved


def loaded(content):
    package = capeopen.PropertyPackage(tc.package("srk", ["methane"]))
    package.Load(io.BytesIO(content))
    return package


@each_format
def test_a_saved_cape_open_state_gives_its_numbers(folder):
    package, expected = loaded((folder / "cape-open.bin").read_bytes()), beside(folder / "cape-open.bin")
    assert package.ComponentName == expected["name"]
    assert_same(package_results(package.package, **expected["given"]), expected)


def test_a_cape_open_state_may_say_more_but_a_newer_one_is_refused():
    def edited(**changes):
        content = json.dumps(json.loads((CURRENT / "cape-open.bin").read_bytes()[4:]) | changes).encode()
        return len(content).to_bytes(4, "little") + content

    assert loaded(edited(later=1)).package.names == ("ethanol", "water")
    with pytest.raises(capeopen.CapeError, match=NEWER):
        loaded(edited(format=99))


def installed(folder, home, **changes):
    """The folder as that version's `install` left it, with empty DLLs."""
    record = json.loads((folder / "install-record.json").read_bytes())
    (home / "ppacks").mkdir(exist_ok=True)
    for name in record["files"]:
        (home / "ppacks" / name).touch()
    shutil.copy(folder / "install-settings.xml", home / "ppacks" / "thermo-core.xml")
    (home / "ppacks" / "thermo-core.json").write_text(json.dumps(record | changes))
    return home / "ppacks"


@each_format
def test_an_earlier_installation_is_removed_whole(folder, tmp_path):
    installed(folder, tmp_path)
    ppacks.remove(tmp_path)
    assert list(tmp_path.iterdir()) == []


@each_format
def test_the_package_files_of_an_earlier_installation_stay_listed(folder, tmp_path):
    (entry,) = [each for each in menu.gather([], menu.read(installed(folder, tmp_path))[0]) if each.package]
    expected = beside(folder / "install-settings.xml")
    assert entry.title == expected["title"]
    assert_same(package_results(tc.loads(entry.package), **expected["given"]), expected)


@each_format
def test_an_earlier_installation_is_reported_and_then_renewed_in_place(folder, tmp_path):
    installed(folder, tmp_path)
    with pytest.raises(HostError, match=r"another version.*dwsim install"):
        host.check_installed_shim(tmp_path)
    earlier, python = menu.read(tmp_path / ppacks.FOLDER)
    ppacks.write(tmp_path, menu.files(menu.gather([], earlier), python))
    host.check_installed_shim(tmp_path)
    assert ppacks.damaged(tmp_path, ppacks.read_record(tmp_path)) == []
    assert earlier[-1] in menu.read(tmp_path / ppacks.FOLDER)[0]
    ppacks.remove(tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_the_start_up_script_of_release_1_can_tell_that_the_version_has_changed():
    """It stays in DWSIM's folder after an upgrade, and makes these calls before it asks the user to install again."""
    from capeopen_bridge.dwsim import binding

    assert environment.shim_digest() != beside(CURRENT / "install-record.json")["files"][host.SHIM.name]
    assert binding.bind_address() > 0


def test_an_installation_may_say_more_but_a_newer_one_is_refused(tmp_path):
    settings = installed(CURRENT, tmp_path, later=1) / menu.SETTINGS
    settings.write_text(text := settings.read_text().replace("<python ", '<later /><python later="1" '))
    assert ppacks.read_record(tmp_path).made_folder
    assert len(menu.read(settings.parent)[0]) == 2
    installed(CURRENT, tmp_path, format=99)
    with pytest.raises(HostError, match=NEWER):
        ppacks.remove(tmp_path)
    settings.write_text(text.replace(f'format="{FORMAT}"', 'format="99"'))
    with pytest.raises(tc.InputError, match=NEWER):
        menu.read(settings.parent)
