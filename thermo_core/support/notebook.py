"""Results as pandas frames and as the HTML tables that Jupyter shows."""

import html
import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

from thermo_core.support.digits import six_figures

MOST_ROWS, ROWS_AT_EACH_END = 40, 10
MOST_DOUBTS = 8
GAP = "\N{HORIZONTAL ELLIPSIS}"


def data_frame(columns: Mapping[str, Any], *, index: str | None = None, doubts: Iterable[object] = ()) -> Any:
    """A pandas frame of the columns, indexed by the one named `index`, with the doubts' texts in `attrs["doubts"]`."""
    import pandas

    frame = pandas.DataFrame(dict(columns))
    if index is not None:
        frame = frame.set_index(index)
    frame.attrs["doubts"] = _texts(doubts)
    return frame


def html_table(
    title: str,
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    *,
    doubts: Iterable[object] = (),
    notes: Iterable[str] = (),
) -> str:
    """A table under its title, and below it the notes and the doubts, which are texts or have a `message`.

    Every text is escaped, numbers have six figures, and None and NaN are blank. A long table shows only its two ends.
    """
    shown = [row for row in rows if len(row)]
    remarks = list(notes)
    if len(shown) > MOST_ROWS:
        remarks.insert(0, f"The first and last {ROWS_AT_EACH_END} of {len(shown)} rows are shown.")
        shown = [*shown[:ROWS_AT_EACH_END], [GAP] * len(shown[0]), *shown[-ROWS_AT_EACH_END:]]
    warnings = _texts(doubts)
    if len(warnings) > MOST_DOUBTS:
        warnings[MOST_DOUBTS:] = [f"{len(warnings) - MOST_DOUBTS} more are not shown."]
    numeric = {column for row in shown for column, cell in enumerate(row) if isinstance(cell, Real)}
    head = f"<thead>{_row('th', header, numeric)}</thead>" if len(header) else ""
    body = "\n".join(_row("td", row, numeric) for row in shown)
    parts = [f"<p><strong>{html.escape(title)}</strong></p>"] if title else []
    parts.append(f"<table>{head}<tbody>\n{body}\n</tbody></table>")
    parts += [f"<p>{html.escape(text)}</p>" for text in remarks]
    parts += [f"<p><strong>Warning:</strong> {html.escape(text)}</p>" for text in warnings]
    # The classes keep Jupyter from reading what lies between two dollar signs as a formula.
    return '<div class="tex2jax_ignore mathjax_ignore">\n' + "\n".join(parts) + "\n</div>"


def html_columns(
    title: str, columns: Mapping[str, Any], *, doubts: Iterable[object] = (), notes: Iterable[str] = ()
) -> str:
    """`html_table` of columns of equal length, by their headings."""
    return html_table(title, list(columns), zip(*columns.values(), strict=True), doubts=doubts, notes=notes)


def html_fields(
    title: str, fields: Mapping[str, object], *, doubts: Iterable[object] = (), notes: Iterable[str] = ()
) -> str:
    """`html_table` of single values, each in a row after its label."""
    return html_table(title, (), fields.items(), doubts=doubts, notes=notes)


def _texts(doubts: Iterable[object]) -> list[str]:
    return list(dict.fromkeys(str(getattr(doubt, "message", doubt)) for doubt in doubts))


def _row(tag: str, cells: Sequence[object], numeric: set[int]) -> str:
    sides = ["right" if column in numeric else "left" for column in range(len(cells))]
    parts = [
        f'<{tag} style="text-align: {side}">{html.escape(_text(cell))}</{tag}>'
        for side, cell in zip(sides, cells, strict=True)
    ]
    return f"<tr>{''.join(parts)}</tr>"


def _text(cell: object) -> str:
    if cell is None:
        return ""
    if isinstance(cell, Real) and not isinstance(cell, Integral):
        return "" if math.isnan(cell) else six_figures(float(cell)) + getattr(cell, "mark", "")
    return str(cell)
