"""The manual's examples run as written, and its links lead somewhere."""

import os
import re
import shutil
import subprocess

import pytest

from installing import install_example_plugin
from release import screenful
from release.manual import FENCE, NEEDS, PAGES, ROOT, examples, pages_with, run_page, shell_steps

TUTORIAL = "docs/writing-a-plugin.md"  # tests/modeling/autodiff/test_example.py runs it, with the plugin installed


@pytest.mark.parametrize("page", [page for page in pages_with(None) if page != TUTORIAL])
def test_examples_run(page, tmp_path):
    assert "Traceback" not in run_page(page, tmp_path)


@pytest.mark.skipif(not os.environ.get("DWSIM_HOME"), reason="needs real DWSIM: set DWSIM_HOME to its folder")
@pytest.mark.parametrize("page", pages_with("dwsim"))
def test_examples_run_in_real_dwsim(page, tmp_path):
    home = shutil.copytree(os.environ["DWSIM_HOME"], tmp_path / "DWSIM", symlinks=True)
    plugin = {"PYTHONPATH": str(install_example_plugin(tmp_path))} if page == TUTORIAL else {}
    assert "Traceback" not in run_page(page, tmp_path, "dwsim", DWSIM_HOME=str(home), **plugin)


def test_a_command_that_prints_over_a_screenful_fails_its_page_unless_it_asked_to(monkeypatch):
    def print_61_lines(command, **_):
        return subprocess.CompletedProcess(command, 0, b"row\n" * 60, b"Warning\n")

    assert screenful.__file__.replace("\\", "\\\\") in shell_steps("thermo-core models")
    monkeypatch.setattr(subprocess, "run", print_61_lines)
    assert "printed 61 lines" in screenful.run(["models"])
    assert screenful.run(["models", "--all"]) == 0


def prose(page):
    return FENCE.sub("", (ROOT / page).read_text("utf-8"))


@pytest.mark.parametrize("page", PAGES)
def test_no_example_escapes_by_its_markup(page):
    assert all(each.language and each.needs in NEEDS for each in examples(page))
    assert re.findall(r"^ {4,}(?:thermo-core|python|pip|pytest|import) .*|```.*", prose(page), re.MULTILINE) == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files_and_headings(page):
    for target, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", prose(path), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles], heading


def test_the_readme_lists_every_topic():
    topics = [page for page in PAGES if page != "README.md" and not page.startswith("docs/reference/")]
    assert [page for page in topics if f"({page})" not in prose("README.md")] == []
