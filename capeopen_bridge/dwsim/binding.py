"""The C function through which the shim reaches Python. It takes a request and gives a reply, both in XML.

Two requests make a package. `bind` compiles it, and `describe` lists its options and pair parameters for the editor:

    <bind model="NAME" own-heat="true | false">
      <compound name= cas= Tc= .../> ...    as compounds.py reads it
      <package>a package file</package>     if the package is configured or saved
      <parameters>...</parameters>          of the DWSIM package that it takes over from, as inheritance.py reads them
      <factory source=>...</factory>        or else the kij that DWSIM ships
      <edits>...</edits>                    as editing.py reads them
      <feed T= P=/> ...                     for `auto`
    </bind>

The others, `file`, `solids`, `doubts` and `envelope`, name a bound package by its number, in the attribute `of`.
served.py answers them. Any reply may be `<error>message</error>`. Nothing here needs pythonnet.
"""

import contextlib
import ctypes
import io
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import thermo_core as tc
from capeopen_bridge.dwsim import editing, inheritance, packages, served
from capeopen_bridge.dwsim.compounds import Curves, HostCompound, read_compound
from thermo_core import plugin

CurveFunction = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_int64, ctypes.c_int64, ctypes.c_double)
ReplyFunction = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_int64)
BindFunction = ctypes.CFUNCTYPE(None, ctypes.c_char_p, CurveFunction, ReplyFunction)

_lock = threading.RLock()


def bind_address() -> int:
    """The address that the shim's `Interpreter.Connect` takes."""
    return served.address(_bind_function)


def _bind(request: bytes, curves: Curves, reply: Callable[[bytes, int], None]) -> None:
    with _lock, _usable_stderr():
        try:
            answer = _answer(ElementTree.fromstring(request), curves)
        except BaseException as error:  # ctypes would print it, and the shim would get no reply
            answer = Element("error")
            answer.text = f"thermo-core: {served.describe_error(error)}"
        content: bytes = ElementTree.tostring(answer, encoding="us-ascii")
    reply(content, len(content))


_bind_function = BindFunction(_bind)


@contextlib.contextmanager
def _usable_stderr() -> Iterator[None]:
    """DWSIM's script unit leaves a stream of bytes as the standard error, on which the note about compiling fails."""
    if isinstance(sys.stderr, io.TextIOBase) and not sys.stderr.closed:
        yield
    else:
        with contextlib.redirect_stderr(io.StringIO()):
            yield


def _answer(request: Element, curves: Curves) -> Element:
    if "of" in request.attrib:
        return served.answer(request)
    hosts = [read_compound(element, i, curves) for i, element in enumerate(request.iter("compound"))]
    bound = _package(request, hosts)
    if request.tag == "describe":
        return editing.describe(bound.package, request.attrib["model"])
    notes = [*plugin.warnings_among(bound.package.notes), *packages.mass_basis_warnings(bound, hosts)]
    for note in notes:
        with contextlib.suppress(tc.ThermoWarning):  # where warnings are errors; DWSIM's log has them in any case
            warnings.warn_explicit(note, tc.ThermoWarning, "DWSIM flowsheet", 0)
    if request.attrib.get("model") == packages.AUTO:
        notes[:0] = [note for note in bound.package.notes if note.startswith(packages.CHOICE)]
    return served.serve(bound, notes)


def _package(request: Element, hosts: list[HostCompound]) -> packages.Bound:
    if text := request.findtext("package"):
        return editing.apply(packages.from_package(tc.loads(text), hosts), request)
    feeds = [(float(feed.attrib["T"]), float(feed.attrib["P"])) for feed in request.iter("feed")]
    options = editing.options(request)
    bound = packages.from_host(request.attrib["model"], hosts, inheritance.read(request), options, feeds)
    return editing.with_parameters(bound, request)
