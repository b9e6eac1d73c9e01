"""Small FORM jobs, and ways to watch the processes that run them."""

import os
import subprocess
import sys
import time
from pathlib import Path

SQUARE = "1+2*x+x^2"
ENDLESS = '#write <started> "yes"\n#close <started>\n#do i=1,2000000000\n#do j=1,2000000000\n#enddo\n#enddo'


def job(text, name="F"):
    def run(link):
        link.send(text)
        return link.read(name)

    return run


square = job("Symbol x;\nLocal F = (1+x)^2;\n.sort")


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.01)


def wait_until_busy(scratch):
    """Return once a FORM in `scratch` has begun with ENDLESS."""
    eventually(lambda: any(scratch.glob("*/started")))


def running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
    return bool(state.strip()) and "Z" not in state


def python(code, *arguments, **options):
    """Start a Python that knows the names of this module, FormRunner and Settings."""
    head = "import os, sys\nfrom form_jobs import *\nfrom pygf.bridge.runner import FormRunner, Settings\n"
    tests = Path(__file__).parent
    return subprocess.Popen(
        [sys.executable, "-c", head + code, *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": f"{tests}{os.pathsep}{tests.parent}"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        **options,
    )


def script(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path
