"""What mkdocstrings cannot see in the source, added to what it has read: a Griffe extension."""

import importlib
import inspect
import typing
from typing import Any

import griffe


class Docstrings(griffe.Extension):
    def on_class(self, *, cls: griffe.Class, **_: Any) -> None:
        if cls.docstring and "Made by" in cls.docstring.value:  # a result, whose constructor is private
            cls.members.pop("__init__", None)
        for base in cls.mro():  # an attribute that `__init__` assigns may be declared and described in a base
            for name, declared in base.members.items():
                assigned = cls.members.get(name)
                if isinstance(assigned, griffe.Attribute) and isinstance(declared, griffe.Attribute):
                    assigned.docstring = assigned.docstring or declared.docstring
                    assigned.annotation = assigned.annotation or declared.annotation

    def on_attribute(self, *, attr: griffe.Attribute, **_: Any) -> None:
        """Find the docstring of a property that a function makes, and the help of a command's option."""
        if attr.docstring or attr.name.startswith("_") or attr.parent is None or attr.package.name != "thermo_core":
            return
        if attr.parent.is_class and isinstance(attr.value, griffe.ExprCall):
            made = inspect.getattr_static(_imported(attr.parent), attr.name, None)
            text = made.__doc__ if isinstance(made, property) and not _is_inherited(made) else None
        elif attr.parent.is_module and str(attr.value).startswith("Annotated["):
            text = _help_of(typing.get_args(_imported(attr))[-1])
        else:
            return
        if text:
            attr.docstring = griffe.Docstring(text, parent=attr)


def _imported(found: griffe.Object) -> Any:
    if found.parent is None or found.is_module:
        return importlib.import_module(found.path)
    return getattr(_imported(found.parent), found.name)


def _is_inherited(made: property) -> bool:
    """A property with no docstring takes that of its getter, which for an `attrgetter` says nothing of it."""
    return made.__doc__ == type(made.fget).__doc__


def _help_of(option: object) -> str | None:
    text = getattr(option, "help", None)
    return text and f"The annotation of a command's argument that has this help:\n\n> {' '.join(text.split())}"
