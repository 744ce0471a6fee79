"""A program written against a release keeps working: see surface.py."""

import inspect
import re

import pytest

from release.manual import PAGES, ROOT
from release.surface import gone, pinned, public_names, surface


@pytest.fixture(scope="module")
def current():
    return surface()


def test_nothing_released_is_gone_or_changed(current):
    assert gone(pinned(), current) == []


def test_all_that_is_public_is_pinned(current):
    assert sorted(current - pinned()) == [], "run tests/release/surface.py, or make these private"


def test_functions_and_classes_have_docstrings():
    defined = {
        name: value for name, value in public_names().items() if inspect.isclass(value) or inspect.isroutine(value)
    }
    assert [
        name
        for name, value in defined.items()
        if not value.__doc__ or (inspect.isclass(value) and value.__doc__.startswith(f"{value.__name__}("))
    ] == []


def test_the_manual_names_everything():
    words = {word for page in PAGES for word in re.findall(r"\w+", (ROOT / page).read_text("utf-8"))}
    assert [name for name in public_names() if name.rpartition(".")[2] not in words] == []
