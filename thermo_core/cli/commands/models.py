"""`thermo-core models`."""

import textwrap

import thermo_core as tc
from thermo_core.cli.arguments import AllOption, JsonOption
from thermo_core.cli.screen import prose_width, show_screenful
from thermo_core.display.output import Table, show_json


def models(everything: AllOption = False, as_json: JsonOption = False) -> None:
    """List the installed models."""
    found = dict(sorted(tc.models().items()))
    if as_json:
        show_json({name: {"summary": model.summary, "reference": model.reference} for name, model in found.items()})
        return

    def page(most: int) -> list[str | Table]:
        if len(found) <= most:
            return [Table(("Model", "What it is"), [(name, model.summary) for name, model in found.items()])]
        return [textwrap.fill(", ".join(found), prose_width(), break_on_hyphens=False)]

    show_screenful(page, everything)
