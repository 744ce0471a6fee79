"""Ctrl-C and forks during a first compilation. Each case runs in a process of its own, with an empty cache."""

import os
import subprocess
import sys

import pytest

ROUTINE = """
from numba.core import event

from thermo_core.jit.compiler import routine


@routine
def double(x: float) -> float:
    return 2.0 * x


def in_the_first_pass(action):
    actions = [action]

    class Listener(event.Listener):
        def on_start(self, _):
            if actions:
                actions.pop()()

        def on_end(self, _):
            pass

    event.register("numba:run_pass", Listener())
"""

CTRL_C = """
import ctypes
import signal

signal.signal(signal.SIGINT, signal.default_int_handler)
# LLVM calls back through ctypes, which prints an exception and drops it.
in_the_first_pass(ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(signal.SIGINT)))
try:
    double.compile()
except KeyboardInterrupt:
    print("interrupted")
print(double(1.5), signal.getsignal(signal.SIGINT) is signal.default_int_handler)
"""

FORK = """
import os
import signal
import threading


@routine
def triple(x: float) -> float:
    return 3.0 * x


is_compiling, is_forking = threading.Event(), threading.Event()
in_the_first_pass(lambda: (is_compiling.set(), is_forking.wait()))
os.register_at_fork(before=is_forking.set)
threading.Thread(target=double.compile).start()
is_compiling.wait()
if os.fork() == 0:
    signal.alarm(120)
    print(double(1.0), triple(1.0), flush=True)
    os._exit(0)
os.wait()
"""


def run(program, folder):
    (folder / "program.py").write_text(ROUTINE + program)
    environment = os.environ | {"THERMO_CORE_CACHE": str(folder / "cache"), "NUMBA_DISABLE_JIT": "0"}
    return subprocess.run([sys.executable, folder / "program.py"], env=environment, capture_output=True, text=True)


def test_ctrl_c_in_a_callback_stops_the_compilation_and_harms_nothing(tmp_path):
    done = run(CTRL_C, tmp_path)
    assert done.stdout.split() == ["interrupted", "3.0", "True"], done.stderr
    assert "Exception ignored" not in done.stderr


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_a_child_forked_while_another_thread_compiles_can_compile(tmp_path):
    done = run(FORK, tmp_path)
    assert done.stdout.split() == ["2.0", "3.0"], done.stderr
