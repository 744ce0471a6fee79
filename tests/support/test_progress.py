"""What a wait shows in a terminal and in a file."""

import io
import sys
import threading

import pytest

from thermo_core.support import progress


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.has_status = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if text.startswith("\rthermo-core"):
            self.has_status.set()
        return super().write(text)

    def screen(self):
        lines = []
        for line in self.getvalue().split("\n"):
            shown = ""
            for piece in line.split("\r"):
                shown = piece + shown[len(piece) :]
            lines.append(shown.rstrip())
        return lines


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(progress, "PATIENCE", 0.0)
    monkeypatch.setattr(progress, "_next_line_at", None)


def test_a_terminal_shows_the_wait_and_keeps_only_the_results(monkeypatch):
    terminal = Terminal()
    monkeypatch.setattr(sys, "stdout", terminal)
    monkeypatch.setattr(sys, "stderr", terminal)
    with pytest.raises(KeyboardInterrupt), progress.stage() as report:
        report("compiling routine 1 of 2")
        assert terminal.has_status.wait(60)
        print("result")
        terminal.has_status.clear()
        assert terminal.has_status.wait(60)
        raise KeyboardInterrupt
    assert "compiling routine 1 of 2 (" in terminal.getvalue()
    assert terminal.screen() == ["result", ""]
    assert sys.stdout is sys.stderr is terminal


def test_a_file_gets_few_whole_lines(capsys):
    with progress.status_line(), progress.stage() as report:
        for step in range(100):
            report(f"step {step}")
    assert capsys.readouterr() == ("", "thermo-core: step 1\n")


def test_steps_are_counted_on_one_line_of_a_terminal(monkeypatch):
    terminal = Terminal()
    monkeypatch.setattr(sys, "stderr", terminal)
    with progress.counting("trial") as count:
        for _ in range(3):
            count()
        while "trial 3 (" not in terminal.getvalue():
            assert terminal.has_status.wait(60)
            terminal.has_status.clear()
    assert terminal.screen() == [""]
