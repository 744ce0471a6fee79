"""CAPE-OPEN's errors, and identifiers that are compared without regard to case."""

import enum
import functools
from collections.abc import Callable, Iterable, Sequence
from typing import Concatenate, ParamSpec, TypeVar

import thermo_core as tc

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Owner = TypeVar("Owner", bound="Component")


class ErrorKind(enum.IntEnum):
    """The kinds of CAPE-OPEN error. Each has the standard's name without "ECape", and its COM code as its value."""

    Unknown = 0x80040501
    """Any other failure, such as an error in the host's material object."""
    InvalidArgument = 0x80040506
    """An identifier or a label is unknown, or an array has the wrong length."""
    OutOfBounds = 0x80040507
    """A temperature, a pressure or a specification is out of range."""
    NoImpl = 0x80040509
    """The operation is not implemented. This package never raises it."""
    LimitedImpl = 0x8004050A
    """The derivative, specification or operation is not offered."""
    FailedInitialisation = 0x8004050F
    """The material has a compound that the package lacks, or a file or stream cannot be read."""
    SolvingError = 0x80040510
    """The flash found no state."""
    BadInvOrder = 0x80040511
    """A calculation was asked for before `SetMaterial`."""
    ThrmPropertyNotAvailable = 0x80040520
    """There is no value for this compound or at these conditions."""


class CapeError(tc.ThermoError):
    """A failed CAPE-OPEN call, with the interface and the operation that it failed in."""

    kind: ErrorKind
    """The kind of error, whose value is the COM code."""
    description: str
    """What went wrong, in words."""
    interface: str
    """The name of the CAPE-OPEN interface that was called."""
    operation: str
    """The name of the method that was called."""

    def __init__(self, kind: ErrorKind, description: str) -> None:
        super().__init__(kind, description)
        self.kind = kind
        self.description = description
        self.interface = self.operation = ""

    def __str__(self) -> str:
        return f"ECape{self.kind.name}: {self.description}"


class PartlyAvailable(CapeError):
    """Some compounds lack a value. A COM host gets the others all the same, with UNDEFINED for these."""

    values: Sequence[object] = ()


def gather(getters: Iterable[Callable[[], Result]]) -> list[Result]:
    """The value of each getter, or `PartlyAvailable` with the reason for the first that has none."""
    values: list[Result | None] = []
    reasons = []
    for getter in getters:
        try:
            values.append(getter())
        except (CapeError, tc.ConvergenceError) as error:
            values.append(None)
            reasons.append(translate(error, ErrorKind.ThrmPropertyNotAvailable).description)
    if reasons:
        partly = PartlyAvailable(ErrorKind.ThrmPropertyNotAvailable, reasons[0])
        partly.values = values
        raise partly
    return [value for value in values if value is not None]


class Component:
    """ICapeIdentification, and the error that a host reads through ECapeRoot and ECapeUser."""

    ComponentName: str
    """The name that the host shows, and may change."""
    ComponentDescription: str
    """The description that the host shows, and may change."""
    last_error: CapeError | None
    """The error of the last call that failed, or None if none has."""

    def __init__(self, name: str, description: str) -> None:
        self.ComponentName = name
        self.ComponentDescription = description
        self.last_error = None


def operation(
    interface: str, no_answer: ErrorKind = ErrorKind.ThrmPropertyNotAvailable
) -> Callable[[Callable[Concatenate[Owner, Arguments], Result]], Callable[Concatenate[Owner, Arguments], Result]]:
    """Turn whatever a method raises into a `CapeError`, and keep that as the component's last error."""

    def decorate(
        method: Callable[Concatenate[Owner, Arguments], Result],
    ) -> Callable[Concatenate[Owner, Arguments], Result]:
        @functools.wraps(method)
        def guarded(self: Owner, /, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
            try:
                return method(self, *arguments, **keywords)
            except Exception as cause:
                self.last_error = error = translate(cause, no_answer)
                error.interface, error.operation = interface, method.__name__
                if error is cause:
                    raise
                raise error from cause

        return guarded

    return decorate


def translate(cause: BaseException, no_answer: ErrorKind) -> CapeError:
    if isinstance(cause, CapeError):
        return cause
    if isinstance(cause, tc.InputError):
        return CapeError(ErrorKind.OutOfBounds, str(cause))
    if isinstance(cause, tc.ConvergenceError):
        return CapeError(no_answer, str(cause))
    return CapeError(ErrorKind.Unknown, f"{type(cause).__name__}: {cause}")


def hresult(kind: ErrorKind) -> int:
    """The code as COM and .NET hold it, in a signed integer of 32 bits."""
    return kind - 2**32


def find(word: object, choices: Iterable[str]) -> str | None:
    folded = str(word).casefold()
    return next((choice for choice in choices if choice.casefold() == folded), None)


def choose(word: object, choices: Iterable[str], what: str) -> str:
    choices = list(choices)
    if (found := find(word, choices)) is None:
        raise CapeError(ErrorKind.InvalidArgument, f"There is no {what} {word!r}. Use one of {', '.join(choices)}.")
    return found


def strings(values: str | Iterable[str] | None) -> list[str]:
    return [values] if isinstance(values, str) else [] if values is None else list(values)
