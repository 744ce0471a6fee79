"""Each notebook under docs/ is run, and becomes a page with its outputs. An error in a cell fails the build.

The page is Markdown, so its links are checked, searched and styled as those of every other page are.
"""

import html
import re
from pathlib import Path
from typing import Any

import nbclient
import nbformat
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files
from nbclient.exceptions import CellExecutionError

CELL_SECONDS = 900  # with an empty cache, a cell may have to compile the solvers
OUTPUT_MARK = re.compile(r"<!-- output (\d+) -->")
_outputs: list[str] = []
"""The HTML of the outputs. It is put in after a page is rendered, so that nothing in it is taken for Markdown."""


def on_files(files: Files, config: MkDocsConfig) -> Files:
    _outputs.clear()
    for file in [each for each in files if each.src_uri.endswith(".ipynb")]:
        path = Path(config.docs_dir, file.src_uri)
        notebook = nbformat.read(path, as_version=4)
        if config.extra["run_notebooks"]:
            _run(notebook, path)
        files.append(File.generated(config, file.src_uri.removesuffix(".ipynb") + ".md", content=_page(notebook, path)))
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    """Lead a link to a notebook to its page."""
    return re.sub(r"(\]\((?!https?:)[^)#]*)\.ipynb(?=[)#])", r"\1.md", markdown)


def on_page_content(content: str, **_: Any) -> str:
    return OUTPUT_MARK.sub(lambda mark: _outputs[int(mark[1])], content)


def _run(notebook: nbformat.NotebookNode, path: Path) -> None:
    try:
        nbclient.execute(notebook, cwd=str(path.parent), timeout=CELL_SECONDS, coalesce_streams=True)
    except CellExecutionError as error:
        raise PluginError(f"The notebook {path.name} failed. {error}") from None


def _page(notebook: nbformat.NotebookNode, path: Path) -> str:
    parts = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            parts.append(cell.source)
        elif cell.cell_type == "code":
            parts.append(f"```python\n{cell.source}\n```")
            for output in cell.outputs:
                parts.append(f"<!-- output {len(_outputs)} -->")
                _outputs.append(f'<div class="output">{_as_html(output)}</div>')
    parts.append(
        f'This page is the notebook <a href="{path.name}" download>{path.name}</a>. To run it, open it in the folder '
        "`docs/notebooks/` of a clone, from which it finds its data files."
    )
    return "\n\n".join(parts)


def _as_html(output: nbformat.NotebookNode) -> str:
    """The richest form of an output, as Jupyter would choose it."""
    if output.output_type == "stream":
        return f'<pre class="{output.name}">{html.escape(output.text.rstrip())}</pre>'
    if "text/html" in output.data:
        return str(output.data["text/html"])
    if "image/png" in output.data:
        return f'<img alt="The plot that the code above draws" src="data:image/png;base64,{output.data["image/png"]}">'
    return f"<pre>{html.escape(output.data['text/plain'])}</pre>"
