"""Where the cache goes when its usual folder cannot be written, and files that another program has open."""

import sys
import tempfile

import pytest

import thermo_core as tc
from thermo_core.cli import Table
from thermo_core.support import storage


@pytest.fixture
def blocked(tmp_path, monkeypatch):
    """The usual folder would lie inside a file, where not even an administrator can write."""
    (tmp_path / "file").touch()
    monkeypatch.delenv("THERMO_CORE_CACHE", raising=False)
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    monkeypatch.setattr(storage.platformdirs, "user_cache_dir", lambda *_, **__: str(tmp_path / "file" / "cache"))
    storage._default_folder.cache_clear()
    yield tmp_path
    storage._default_folder.cache_clear()


def test_a_temporary_folder_takes_the_place_of_the_usual_one(blocked, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(blocked))
    storage.write_cache("name", b"content")
    assert storage.read_cache("name") == b"content"
    assert storage.cache_folder().parent == blocked


def test_work_goes_on_when_nothing_can_be_cached(blocked, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(blocked / "file"))
    storage.write_cache("name", b"content")
    assert storage.read_cache("name") is None
    assert not storage.cache_can_be_written()


@pytest.mark.parametrize(
    "damage",
    [lambda whole: whole.replace(b"1.25", b"1.35"), lambda whole: whole[:-1], lambda _: b"", lambda _: b"[1.25]"],
)
def test_a_damaged_entry_is_never_read(tmp_path, monkeypatch, damage):
    monkeypatch.setenv("THERMO_CORE_CACHE", str(tmp_path))
    storage.write_cache("table", b"[1.25]")
    (tmp_path / "table").write_bytes(damage((tmp_path / "table").read_bytes()))
    assert storage.read_cache("table") is None


def test_an_entry_cannot_pass_for_another(tmp_path, monkeypatch):
    monkeypatch.setenv("THERMO_CORE_CACHE", str(tmp_path))
    storage.write_cache("first", b"content")
    (tmp_path / "first").rename(tmp_path / "second")
    assert storage.read_cache("second") is None


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows refuses to replace a file that is open")
def test_a_file_that_is_open_elsewhere_is_kept_and_the_cure_is_named(tmp_path):
    (path := tmp_path / "table.csv").write_text("old")
    with path.open(), pytest.raises(tc.InputError, match="Close it there"):
        Table(["name"], [["new"]]).save_csv(path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
