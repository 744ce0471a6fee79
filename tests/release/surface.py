"""The public surface as lines of text: names, signatures, hooks, models, commands and JSON keys.

surface.txt holds what has been released. `python tests/release/surface.py` adds what is new to it, and never removes
a line. Edit a line only to extend a signature so that every earlier call still works.
"""

import contextlib
import dataclasses
import enum
import importlib
import inspect
import io
import json
import re
import shlex
import sys
from pathlib import Path

import typer

import thermo_core as tc
from thermo_core import cli, hooks
from thermo_core.cli.app import build_application

ROOT = Path(__file__).parents[2]
PINNED = Path(__file__).with_name("surface.txt")
JSON_COMMANDS = Path(__file__).with_name("json-commands.txt")
SOURCES = (ROOT / "thermo_core", ROOT / "plugins" / "thermo_plugins", ROOT / "capeopen_bridge")
SAMPLES = (("methane", "ethane"), ("ethanol", "water"), ("benzene", "toluene"))


def public_modules():
    """Those with an `__all__`."""
    for source in SOURCES:
        for path in sorted(source.rglob("*.py")):
            if re.search(r"^(\w+, )*__all__\b", path.read_text("utf-8"), re.MULTILINE):
                parts = path.relative_to(source.parent).with_suffix("").parts
                yield importlib.import_module(".".join(parts).removesuffix(".__init__"))


def public_names():
    return {
        f"{module.__name__}.{name}": getattr(module, name) for module in public_modules() for name in module.__all__
    }


def _signature(function):
    def bare(argument):
        plain = isinstance(argument.default, int | float | str | tuple | None) or argument.default is argument.empty
        return argument.replace(annotation=argument.empty, default=argument.default if plain else ...)

    arguments = [bare(each) for each in inspect.signature(function).parameters.values() if each.name != "self"]
    return str(inspect.Signature(arguments)).replace("Ellipsis", "...")


def members(cls):
    """The public attributes that the project gives a class."""
    own = [base for base in cls.__mro__ if base.__module__.startswith(tuple(source.name for source in SOURCES))]
    names = {name for base in own for name in (*vars(base), *inspect.get_annotations(base))}
    return {name: inspect.getattr_static(cls, name, None) for name in sorted(names) if not name.startswith("_")}


def is_result(cls):
    """Only the product makes these, so their constructors are private."""
    return "Made by" in (cls.__doc__ or "")


def _class_lines(name, cls):
    if issubclass(cls, BaseException):
        yield from (f"{name} is a {base.__name__}" for base in cls.__mro__[1:-2])
    elif not is_result(cls) and not issubclass(cls, enum.Enum) and "__init__" in vars(cls):
        yield name + _signature(cls.__init__)
    else:
        yield name
    for member, value in members(cls).items():
        is_method = inspect.isfunction(value) or isinstance(value, classmethod | staticmethod)
        is_field = dataclasses.is_dataclass(cls) and member in cls.__dataclass_fields__
        yield f"{name}.{member}{_signature(getattr(cls, member)) if is_method and not is_field else ''}"


def _python_lines():
    for name, value in public_names().items():
        if inspect.isclass(value):
            yield from _class_lines(name, value)
        elif inspect.isfunction(inspect.unwrap(value)):
            yield name + _signature(value)
        else:
            yield name
    yield from (
        f"hook {name}{_signature(hook)}" for name, hook in vars(hooks).items() if hasattr(hook, "thermo_core_spec")
    )


def sample_package(model):
    for compounds in SAMPLES:
        with contextlib.suppress(tc.InputError):
            return tc.package(model, compounds)
    raise LookupError(f"No sample suits {model}.")


def _model_lines():
    yield from (f"hydrate model {name}" for name in tc.hydrate_models())
    for name, model in tc.models().items():
        yield f"model {name}"
        for resolve in (model.resolve, getattr(model, "excess", model).resolve):
            options = list(inspect.signature(resolve).parameters.values())[1:]
            yield from (f"model {name}: option {each.name}" for each in options if each.kind is not each.VAR_KEYWORD)
        yield from (f"model {name}: parameter {key[0]}" for key in sample_package(name).model_parameters)


def _command_lines(name, command):
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    yield " ".join([name, *(each.name.upper() if each.required else f"[{each.name.upper()}]" for each in arguments)])
    for each in command.params:
        if each not in arguments:
            yield from (f"{name} {flag}{'' if each.is_flag else ' VALUE'}" for flag in each.opts + each.secondary_opts)
    for word, child in getattr(command, "commands", {}).items():
        yield from _command_lines(f"{name} {word}", child)


def keys(value, path=""):
    """The paths to the leaves of a JSON value."""
    if isinstance(value, dict) and value:
        return {leaf for key, item in value.items() for leaf in keys(item, f"{path}.{key}")}
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        return {leaf for item in value for leaf in keys(item, f"{path}[]")}
    return {path}


def _json_lines():
    for line in JSON_COMMANDS.read_text("utf-8").splitlines():
        label, _, command = line.partition(": ")
        with contextlib.chdir(ROOT), contextlib.redirect_stdout(io.StringIO()) as output:
            assert cli.main([*shlex.split(command), "--json"]) == 0, line
        yield from (f"json of {label}: {path}" for path in keys(json.loads(output.getvalue())))


def surface():
    commands = _command_lines("thermo-core", typer.main.get_command(build_application()))
    return {*_python_lines(), *_model_lines(), *commands, *_json_lines()}


def pinned():
    return set(PINNED.read_text("utf-8").splitlines())


def gone(before, now):
    """The lines of `before` that no longer hold. A call still works if its `path` has since become optional."""
    return sorted(before - now - {line.replace("(path=None", "(path") for line in now})


if __name__ == "__main__":
    now, before = surface(), pinned()
    PINNED.write_text("".join(f"{line}\n" for line in sorted(now | before)), "utf-8")
    sys.exit("".join(f"Gone: {line}\n" for line in gone(before, now)) or 0)
