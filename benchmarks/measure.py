"""The cost of a command with all its child processes."""

import contextlib
import os
import resource
import signal
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil

SAMPLE_SECONDS = 0.2  # between two looks at the memory; less while a job is young


@dataclass(frozen=True)
class Run:
    cpu: float  # seconds, user and system
    wall: float
    megabytes: float  # the peak of resident memory, summed over the processes
    output: str
    problem: str | None


def measure(
    command: Sequence[str],
    folder: Path,
    limit: float,
    cores: int = 1,
    variables: Mapping[str, str] | None = None,
) -> Run:
    """Run `command` in `folder` for at most `limit` seconds, tied to `cores` cores where the system can."""

    def tie() -> None:
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])

    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.monotonic()
        process = subprocess.Popen(
            command,
            cwd=folder,
            env={**os.environ, **(variables or {})},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=errors,
            start_new_session=True,
            preexec_fn=tie,
        )
        cpu = peak = 0.0
        sampled = start
        try:
            while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
                if time.monotonic() - sampled >= min(SAMPLE_SECONDS, (sampled - start) / 10):
                    sampled = time.monotonic()
                    cpu, resident = _sample(process.pid)
                    peak = max(peak, resident)
                    if sampled - start > limit:
                        return Run(cpu, sampled - start, peak / 2**20, "", f"stopped after {limit:g} s")
                time.sleep(0.005)
            process.returncode = os.waitstatus_to_exitcode(ended[1])
        finally:
            if process.returncode is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()
        wall, usage = time.monotonic() - start, ended[2]  # the usage covers all children that were waited for
        output.seek(0)
        errors.seek(0)
        text = output.read()
        last_words = " ".join((errors.read() or text).split())[-200:]
    # The system knows the largest process exactly, but counts the copy of this Python that it began as.
    if usage.ru_maxrss > 1.1 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss:
        peak = max(peak, usage.ru_maxrss * (1 if psutil.MACOS else 1024))
    problem = f"exit status {process.returncode}: {last_words}" if process.returncode else None
    return Run(max(cpu, usage.ru_utime + usage.ru_stime), wall, peak / 2**20, text, problem)


def _sample(pid: int) -> tuple[float, int]:
    """The CPU seconds so far and the resident bytes of a process and its descendants."""
    cpu, resident = 0.0, 0
    with contextlib.suppress(psutil.Error):
        root = psutil.Process(pid)
        for process in [root, *root.children(recursive=True)]:
            with contextlib.suppress(psutil.Error):
                cpu += sum(process.cpu_times()[:4])
                resident += process.memory_info().rss
    return cpu, resident
