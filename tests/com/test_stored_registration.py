"""A registration that an earlier version wrote keeps its meaning. The registry is a dictionary here."""

import json
from pathlib import Path

import pytest

from capeopen_bridge.com import registration
from capeopen_bridge.com.registry import Classes

FIXTURES = sorted((Path(__file__).parents[1] / "formats").glob("*/bridge/com-registry.json"))
PACKAGES = {"still é": Path(r"C:\packages\still é.toml")}


class StoredClasses(Classes):
    def __init__(self, keys):
        super().__init__(machine=False)
        self.keys = keys

    def read(self, path):
        return self.keys.get(path)

    def children(self, path):
        return [key for key in self.keys if key.startswith(f"{path}\\")]

    def write(self, path, values):
        self.keys[path] = dict(values)

    def remove(self, path):
        for key in (path, *self.children(path)):
            del self.keys[key]


@pytest.fixture(params=FIXTURES, ids=lambda path: path.parents[1].name)
def classes(request, tmp_path, monkeypatch):
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    return StoredClasses({"": {}, "CLSID": {}, **json.loads(request.param.read_bytes())})


def test_registering_again_keeps_the_packages_and_every_name_that_hosts_have_saved(classes):
    names = {path: set(values) for path, values in classes.keys.items()}
    list(registration.register(classes, registration.listed(classes)))
    assert registration.listed(classes) == PACKAGES
    assert {path: set(values) for path, values in classes.keys.items()} == names
    assert classes.read(registration.SERVER_KEY)[""] == str(registration.server_in(classes))


def test_it_is_removed_whole_with_the_parent_key_that_it_made(classes):
    list(registration.unregister(classes))
    assert classes.keys == {"": {}}
