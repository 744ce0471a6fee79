"""The site's settings and hooks, on a manual of a few lines. `.ci/run` builds the real one."""

import pytest

pytest.importorskip("mkdocs", reason='needs pip install -e ".[docs]"')

import nbformat
from mkdocs.commands.build import build
from mkdocs.config import load_config
from mkdocs.exceptions import Abort

from release.manual import ROOT

NOTEBOOKS = sorted((ROOT / "docs" / "notebooks").glob("*.ipynb"))


def build_site(folder, page="", cells=()):
    """Build a page, and a notebook if there are cells. Returns the site's folder."""
    docs = folder / "docs"
    docs.mkdir()
    (docs / "index.md").write_text(f"# Title\n\n{page}", "utf-8")
    if cells:
        nbformat.write(nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells))), docs / "a.ipynb")
    settings = {"nav": ["index.md", "a.md"] if cells else ["index.md"], "extra": {"run_notebooks": True}}
    settings |= {"hooks": ["manual/notebooks.py"], "plugins": [], "theme": "readthedocs"}
    build(load_config(str(ROOT / "mkdocs.yml"), docs_dir=str(docs), site_dir=str(folder / "site"), **settings))
    return folder / "site"


@pytest.mark.parametrize("target", ["missing.md", "index.md#missing", "#missing", "../examples", "/index.md"])
def test_a_broken_link_fails_the_build(target, tmp_path, caplog):
    with pytest.raises(Abort, match="1 warnings in strict mode"):
        build_site(tmp_path, f"[link]({target})")
    assert target in caplog.text


def test_an_error_in_a_notebook_fails_the_build(tmp_path, caplog):
    with pytest.raises(Abort):
        build_site(tmp_path, cells=["1 / 0"])
    assert "ZeroDivisionError" in caplog.text


def test_a_notebook_shows_its_outputs_and_each_plot_once_with_or_without_pyplot(tmp_path):
    plot = "from thermo_core.display.plots import plot_compositions\nplot_compositions(None, '', ['a'], {'b': [1]})"
    cells = ["print('<' + str(6 * 7))", plot, "%matplotlib inline", plot]
    page = (build_site(tmp_path, "[Here](a.ipynb) and [here](#title).", cells) / "a.html").read_text("utf-8")
    assert "&lt;42" in page
    assert page.count("data:image/png") == 2


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebooks_are_stored_without_outputs(path):
    assert not any(cell.get("outputs") for cell in nbformat.read(path, as_version=4).cells)
