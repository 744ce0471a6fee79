"""Plots drawn to a file or for a notebook, with no screen."""

import contextlib
import io
import os
import textwrap
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from thermo_core.errors import InputError
from thermo_core.files.writing import write_file

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf", "jpg", "jpeg")
MOST_LEGEND_COLUMNS = 3
USUAL_LEGEND_HEIGHT = 0.8  # inches
TICK_LABEL_MATH = r"\mathdefault"  # in what matplotlib itself writes on a logarithmic axis


def check_plot_path(path: Path | None) -> Path | None:
    if path is not None and path.suffix[1:].lower() not in FORMATS:
        raise InputError(f"Cannot draw to '{path}'. End its name in one of: .{', .'.join(FORMATS)}.")
    return path


def plot_path(path: str | os.PathLike[str] | None) -> Path | None:
    """The `path` argument of a `plot` method, checked."""
    return None if path is None else check_plot_path(Path(path))


def new_figure(width: float = 7.5, height: float = 5.0) -> "Figure":
    """An empty figure, in inches. A notebook shows it once when it is the value of a cell."""
    from thermo_core.display.figure import NotebookFigure

    return NotebookFigure(figsize=(width, height), dpi=130, layout="constrained")


def figure_of(axes: "Axes") -> "Figure":
    return cast("Figure", axes.figure)


def save_figure(figure: "Figure", path: Path | None) -> None:
    """Save in the format of the suffix. With no path, nothing is saved."""
    if path is None:
        return
    content = io.BytesIO()
    figure.savefig(content, format=path.suffix[1:].lower())
    write_file(path, content.getvalue())


@contextlib.contextmanager
def names_as_text(figure: "Figure", formulas: Collection[str] = ()) -> Iterator[None]:
    """What is written on the figure meanwhile is drawn as it stands, unless it holds one of `formulas`.

    matplotlib would otherwise take whatever a name has between two dollar signs for a formula.
    """
    from matplotlib.text import Text

    earlier = {text: text.get_text() for text in figure.findobj(Text)}
    kept = [TICK_LABEL_MATH, *(each for each in formulas if "$" in each)]
    yield
    for text in figure.findobj(Text):
        written = text.get_text()
        if "$" in written and written != earlier.get(text) and not any(each in written for each in kept):
            text.set_parse_math(False)


def add_legend(figure: "Figure", handles: Sequence[Any], labels: Sequence[str], formulas: Collection[str] = ()) -> None:
    """A legend under the axes, in as many columns as fit. A tall one makes the figure taller, not the axes smaller."""
    for columns in range(MOST_LEGEND_COLUMNS, 0, -1):
        with names_as_text(figure, formulas):
            legend = figure.legend(handles, labels, loc="outside lower center", ncols=columns, frameon=False)
        if columns == 1 or legend.get_window_extent().width <= figure.bbox.width:
            break
        legend.remove()
    letters = max(map(len, labels))
    while legend.get_window_extent().width > figure.bbox.width and letters > 1:
        letters = letters * 9 // 10
        for text, label in zip(legend.get_texts(), labels, strict=False):
            text.set_text(textwrap.fill(label, letters))
    surplus = legend.get_window_extent().height / figure.dpi - USUAL_LEGEND_HEIGHT
    figure.set_figheight(figure.get_figheight() + max(surplus, 0.0))


@contextlib.contextmanager
def plot_to(path: Path | None, title: str, x_label: str, y_label: str) -> Iterator["Axes"]:
    """Axes to draw on. On leaving, they get a legend of what has a label, and are saved in the format of the suffix.

    With no path, nothing is saved. Every text is drawn as it stands.
    """
    with _axes_for(path, with_formulas=False) as axes:
        axes.set(title=title, xlabel=x_label, ylabel=y_label)
        yield axes


@contextlib.contextmanager
def plot_with_formulas_to(path: Path | None, title: str, x_label: str, y_label: str) -> Iterator["Axes"]:
    """Axes to draw on. On leaving, they get a legend of what has a label, and are saved in the format of the suffix.

    Text between dollar signs is a formula, as always in matplotlib. Put a backslash before a dollar sign in a name.
    """
    with _axes_for(path, with_formulas=True) as axes:
        axes.set(title=title, xlabel=x_label, ylabel=y_label)
        yield axes


@contextlib.contextmanager
def _axes_for(path: Path | None, with_formulas: bool) -> Iterator["Axes"]:
    check_plot_path(path)
    figure = new_figure()
    axes = figure.add_subplot(axisbelow=True)
    axes.grid(alpha=0.3)
    with contextlib.nullcontext() if with_formulas else names_as_text(figure):
        yield axes
    if axes.get_legend_handles_labels()[0]:
        entries = [entry for each in figure.axes for entry in zip(*each.get_legend_handles_labels(), strict=True)]
        handles, labels = zip(*entries, strict=True)
        add_legend(figure, handles, labels, formulas=labels if with_formulas else ())
    save_figure(figure, path)


def plot_compositions(
    path: Path | None, title: str, compounds: Sequence[str], phases: Mapping[str, Sequence[float]]
) -> "Figure":
    """A group of bars for each compound, with its mole fraction in each of the phases, which are given by label."""
    places, height = range(len(compounds)), 0.8 / len(phases)
    with plot_to(path, title, "Mole fraction", "") as axes:
        for number, (label, x) in enumerate(phases.items()):
            axes.barh([place - 0.4 + (number + 0.5) * height for place in places], x, height, label=label)
        axes.set_yticks(places, compounds)
        axes.invert_yaxis()
    return figure_of(axes)
