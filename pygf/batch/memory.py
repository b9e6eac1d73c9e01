"""The memory of a process together with its descendants."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from pygf.errors import InputError

Process = tuple[int, int, int]  # its id, that of its parent, and its resident bytes


def resident_bytes(root: int) -> int:
    processes = list(_from_proc() if os.path.exists("/proc/self/stat") else _from_ps())
    family = {root}
    while children := {pid for pid, parent, _ in processes if parent in family} - family:
        family |= children
    return sum(size for pid, _, size in processes if pid in family)


def _from_proc() -> Iterator[Process]:
    page = os.sysconf("SC_PAGE_SIZE")
    for name in filter(str.isdigit, os.listdir("/proc")):
        with suppress(OSError, IndexError):  # it has ended since
            fields = Path("/proc", name, "stat").read_bytes().rpartition(b")")[2].split()
            yield int(name), int(fields[1]), int(fields[21]) * page


def _from_ps() -> Iterator[Process]:
    try:
        listing = subprocess.check_output(["ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "rss="])
    except (OSError, subprocess.CalledProcessError):
        raise InputError("a memory limit needs /proc or the program ps") from None
    for line in listing.splitlines():
        pid, parent, kilobytes = map(int, line.split())
        yield pid, parent, kilobytes * 1024
