"""The figure that plots are drawn on. This module imports matplotlib, so import it only to draw a plot."""

import io

from matplotlib.figure import Figure

NOTEBOOK_DPI = 100


class NotebookFigure(Figure):
    """A figure that Jupyter shows as a picture even if pyplot was never imported.

    pyplot does not know of it, so it opens no window and is not shown a second time at the end of a cell.
    """

    def _repr_png_(self) -> bytes:
        content = io.BytesIO()
        self.savefig(content, format="png", dpi=NOTEBOOK_DPI)
        return content.getvalue()
