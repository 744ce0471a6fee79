"""Names and attributes that cost nothing until they are first read."""

import ast
import importlib
import inspect
import sys
from collections.abc import Callable
from operator import attrgetter
from pathlib import Path
from typing import Any, ClassVar, Generic, Self, TypeVar

T = TypeVar("T")


def exports(module: str, file: str) -> tuple[Callable[[str], Any], Callable[[], list[str]], list[str]]:
    """`__getattr__`, `__dir__` and `__all__` for the names that the stub beside `file` imports.

    `lazy_loader.attach_stub` does this for a package's own submodules only, and `thermo_core.plugin` has none.
    """
    imports = ast.parse(Path(file).with_suffix(".pyi").read_bytes()).body
    homes = {name.name: line.module for line in imports if isinstance(line, ast.ImportFrom) for name in line.names}

    def resolve(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        value = getattr(importlib.import_module(str(homes[name])), name)
        setattr(sys.modules[module], name, value)
        return value

    return resolve, lambda: sorted(homes), sorted(homes)


class lazy(Generic[T]):
    """`functools.cached_property` without the lock that Python 3.11 shares between all instances."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self.compute.__name__] = self.compute(instance)
        return value


def reader(slot: str) -> Any:
    """A read-only attribute for a private slot. It is read in about half the time of a property written in Python."""
    return property(attrgetter(slot))


class Immutable:
    """Each attribute that a subclass declares by an annotation is assigned once, in `__init__`, and no other ever."""

    _declared: ClassVar[frozenset[str]]

    def __init_subclass__(cls) -> None:
        annotated = {name for base in cls.__mro__ for name in inspect.get_annotations(base)}
        cls._declared = frozenset(name for name in annotated - {"_declared"} if not hasattr(cls, name))

    def __setattr__(self, name: str, value: object) -> None:
        if name not in self._declared or hasattr(self, name):
            raise AttributeError(f"A {type(self).__name__} is immutable: {name!r} cannot be set.")
        super().__setattr__(name, value)

    def _copy_with(self, **changes: Any) -> Self:
        """A copy that shares every declared attribute but these."""
        copy = object.__new__(type(self))
        for name in self._declared:
            setattr(copy, name, changes[name] if name in changes else getattr(self, name))
        return copy

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"A {type(self).__name__} is immutable: {name!r} cannot be deleted.")
