"""The reference has every public name once, and each is described."""

import pytest

pytest.importorskip("griffe", reason='needs pip install -e ".[docs]"')

from release import reference


@pytest.fixture(scope="module")
def source():
    return reference.read_source()


def test_the_reference_has_each_public_name_and_result_class_once_and_nothing_else(source):
    assert sorted(name for name, _ in reference.entries()) == sorted(reference.required(source))


def test_every_name_and_member_is_described(source):
    assert reference.undocumented(source) == []


def test_every_option_of_every_model_is_described():
    assert reference.undocumented_options() == []
