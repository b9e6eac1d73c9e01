import io
import sys
import threading

import pytest
from form_jobs import eventually

from pygf.bridge import progress
from pygf.bridge.progress import Progress, terminal_progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def at_once(monkeypatch):
    for name in ("BAR_DELAY", "BAR_INTERVAL", "LOG_DELAY", "LOG_INTERVAL"):
        monkeypatch.setattr(progress, name, 0.005)


@pytest.mark.parametrize("stream", [io.StringIO, Terminal])
def test_a_report_shows_step_order_and_terms(at_once, monkeypatch, capsys, stream):
    monkeypatch.setattr(sys, "stderr", errors := stream())
    threads = threading.active_count()
    with terminal_progress() as report:
        report(Progress(2, 5, "append \x1bx", order=3, terms=12345))
        eventually(lambda: "append ?x, order 3, 12,345 terms" in errors.getvalue())
    assert "step 2/5" in errors.getvalue()
    assert ("\r" in errors.getvalue()) == (stream is Terminal)
    assert capsys.readouterr().out == ""
    assert threading.active_count() == threads


def test_a_run_that_ends_before_the_delay_shows_nothing(monkeypatch, capsys):
    monkeypatch.setattr(progress, "LOG_DELAY", 600)
    with terminal_progress() as report:
        report(Progress(1, 1, "append"))
    assert capsys.readouterr() == ("", "")
