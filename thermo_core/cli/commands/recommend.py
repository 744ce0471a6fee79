"""`thermo-core recommend`."""

import textwrap
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

import typer

import thermo_core as tc
from thermo_core.cli.arguments import AllOption, JsonOption, MassOption, flag
from thermo_core.cli.rows import listed
from thermo_core.cli.screen import prose_width, show_screenful
from thermo_core.cli.words import is_feed_file
from thermo_core.display.output import show_json
from thermo_core.files.writing import json_text
from thermo_core.units.quantities import Reading, read_quantity

NAMES_FOR_A_ROW = 3


def recommend(
    feed: Annotated[
        list[str], typer.Argument(metavar="COMPOUND[=AMOUNT]", help="Compounds, or a feed as `flash` takes it.")
    ],
    T: Annotated[list[str] | None, flag("-T", "--temperature", text="Such as 20C. Give it twice for a range.")] = None,
    P: Annotated[list[str] | None, flag("-P", "--pressure", text="Such as 70bar. Give it twice for a range.")] = None,
    mass: MassOption = False,
    everything: AllOption = False,
    as_json: JsonOption = False,
) -> None:
    """Rank the models that can serve some compounds. The first is the one that `auto` takes.

    \b
    Examples:
      thermo-core recommend ethanol water -P "1 atm"
      thermo-core recommend gas.csv -T "-20 degC" -T "60 degC" -P "150 bar"
    """
    from thermo_core.cli.feeds import read_words, rough_amounts
    from thermo_core.compounds.blends import standard_name

    temperatures = [read_quantity(text, "temperature") for text in T or ()]
    pressures = [read_quantity(text, "pressure") for text in P or ()]
    names: list[Any] = [name for word in feed for name in (tc.blend(word) if standard_name(word) else [word])]
    amounts = None
    if any("=" in word or is_feed_file(word) for word in feed) or (len(feed) == 1 and standard_name(feed[0])):
        analysis = read_words(feed, mass=mass)
        names, amounts = list(analysis.amounts), rough_amounts(analysis, mass=mass)
    elif names != feed:  # blends may share a compound
        names = list(dict.fromkeys(names))
    hints = ([each.value for each in readings] or None for readings in (temperatures, pressures))
    ranked = tc.recommend(names, *hints, z=amounts)
    if as_json:
        show_json({"recommendations": [vars(each) for each in ranked]})
        return
    compounds = [getattr(name, "name", name) for name in names]
    conditions = f"{_range(temperatures, 'temperature')} and {_range(pressures, 'pressure')}"

    def page(most: int) -> Iterator[str]:
        """The best models with their reasons, and the names of the others."""
        width, explained = prose_width(), most // 2
        yield textwrap.fill(f"For {listed(compounds, NAMES_FOR_A_ROW * most)}, at {conditions}:", width)
        for rank, each in enumerate(ranked[:explained], 1):
            yield f"\n{rank}. {each.model}{_as_typed(each.options)}"
            yield textwrap.fill(each.reason, width, initial_indent="   ", subsequent_indent="   ")
        if others := [f"{rank}. {each.model}" for rank, each in enumerate(ranked[explained:], explained + 1)]:
            yield "\n" + textwrap.fill(f"Then: {', '.join(others)}.", width, break_on_hyphens=False)

    show_screenful(page, everything)


def _range(readings: list[Reading], kind: str) -> str:
    ends = [each.unit.format(each.value) for each in sorted(readings, key=lambda each: each.value)]
    return " to ".join(dict.fromkeys((ends[0], ends[-1]))) if ends else f"any {kind}"


def _as_typed(options: Mapping[str, Any]) -> str:
    def typed(value: Any) -> str:
        if isinstance(value, Mapping):
            return "{" + ",".join(f"{name}={typed(each)}" for name, each in value.items()) + "}"
        return json_text(value)

    words = [f"{name}={value if isinstance(value, str) else typed(value)}" for name, value in options.items()]
    return "".join(f" -o '{word}'" if "{" in word else f" -o {word}" for word in words)
