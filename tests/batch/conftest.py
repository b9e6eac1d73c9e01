import os
import time
from pathlib import Path

import psutil
import pytest

import pygf
from pygf.batch import isolation

# The real worker, except that a free index with one of these names makes it misbehave first.
FAULTY = """
import os, signal, subprocess, sys, time
sys.path[:] = sys.argv[1:]
from pygf.batch import worker

def compute(request, real=worker._compute):
    fault = request["graph"]["edges"][0].get("numerator", ["none"])[0]
    again = any(name.startswith(fault) for name in os.listdir(FOLDER))
    open(f"{FOLDER}/{fault}-{os.getpid()}", "w").close()
    if fault == "sleep" or (fault == "once" and not again):
        time.sleep(600)
    if fault == "kill":
        os.kill(os.getpid(), signal.SIGKILL)
    if fault == "bug":
        raise KeyError("oops")
    if fault == "hog":  # in a child, like FORM
        subprocess.run([sys.executable, "-c", "x = b'x' * (300 << 20); input()"])
    print("noise")
    return real(request)

worker._compute = compute
worker.main()
"""


class Faults:
    """Makes graphs that misbehave, and tells which worker processes have been started."""

    def __init__(self, folder: Path):
        self.folder = folder
        self.start = f"FOLDER = {os.fspath(folder)!r}\n{FAULTY}"

    def graph(self, fault):
        return pygf.make_graph(f"0x:2/3[numerator={fault}] 1x")

    def started(self, fault=""):
        return [int(path.name.partition("-")[2]) for path in self.folder.glob(f"{fault}*")]

    def alive(self):
        def runs(pid):
            try:
                return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
            except psutil.NoSuchProcess:
                return False

        return list(filter(runs, self.started()))

    @staticmethod
    def wait_until(condition):
        for _ in range(2400):
            if condition():
                return
            time.sleep(0.05)
        pytest.fail("it never happened")


@pytest.fixture
def faults(tmp_path, monkeypatch):
    (tmp_path / "started").mkdir()
    faults = Faults(tmp_path / "started")
    monkeypatch.setattr(isolation, "_START", faults.start)
    return faults
