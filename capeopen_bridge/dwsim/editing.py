"""What the package's editor shows, and the edits that were made in it.

A request carries the edits in this form:

    <edits>
      <option name= type="bool | number | text">value</option> ...
      <parameter name= first= second=>value</parameter> ...
    </edits>
"""

import dataclasses
import inspect
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import thermo_core as tc
from capeopen_bridge.dwsim import packages
from capeopen_bridge.dwsim.packages import Bound
from thermo_core import plugin

SOURCE = "the package's editor"
LIMITS = {"kij": 2.0, "alpha": 2.0}
"""The largest sizes that the models accept of these as options."""


def options(request: Element) -> dict[str, Any]:
    """The options that the user has set."""
    values: dict[str, Any] = {}
    for option in request.iterfind("edits/option"):
        name, kind, text = option.attrib["name"], option.attrib["type"], option.text or ""
        if kind == "number":
            try:
                values[name] = float(text)
            except ValueError:
                raise tc.InputError(f"The option {name} must be a number, not {text!r}.") from None
        elif kind == "bool":
            values[name] = text == "true"
        else:
            values[name] = text
    return values


def apply(bound: Bound, request: Element) -> Bound:
    """A package from a file, with all the edits."""
    chosen = options(request)
    return with_parameters(packages.with_options(bound, chosen) if chosen else bound, request)


def with_parameters(bound: Bound, request: Element) -> Bound:
    """An edit of a pair that the package lacks, as after a compound was removed, waits until it is there again."""
    package, changed = bound.package, []
    for edit in request.iterfind("edits/parameter"):
        if old := package.model_parameters.get((edit.attrib["name"], edit.attrib["first"], edit.attrib["second"])):
            changed.append(dataclasses.replace(old, value=float(edit.text or 0), origin="given", source=SOURCE))
    if not changed:
        return bound
    parameters = [*package.model_parameters.values(), *changed]
    return Bound(packages.rebuilt(package, package.compounds, package.options, parameters), bound.slots)


def describe(package: tc.Package, entry: str) -> Element:
    """The model, the options that are one switch, number or word, and the pair parameters with their sources."""
    model = package.model
    reply = Element("description", activity=str(int(isinstance(model, plugin.ActivityModel))))
    summary = f"{model.name}: {model.summary}"
    if entry == packages.AUTO:
        reasons = [note for note in package.notes if note.startswith(packages.CHOICE)]
        summary = " ".join(reasons) or packages.CHOICE + summary
    SubElement(reply, "summary").text = summary
    for name, argument in inspect.signature(model.resolve).parameters.items():
        value = package.options.get(name, argument.default)
        if isinstance(value, bool):
            SubElement(reply, "option", name=name, type="bool").text = str(value).lower()
        elif isinstance(value, str | float):
            kind = "text" if isinstance(value, str) else "number"
            SubElement(reply, "option", name=name, type=kind).text = str(value)
    for each in package.model_parameters.values():
        if len(each.subjects) == 2:
            source = f"{each.origin}: {each.source}" if each.source else each.origin
            row = SubElement(reply, "parameter", name=each.name, first=each.subjects[0], second=each.subjects[1])
            row.set("source", source)
            if each.name in LIMITS:
                row.set("limit", str(LIMITS[each.name]))
            row.text = f"{each.value:.10g}"
    return reply
