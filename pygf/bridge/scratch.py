"""The folder in which one FORM process works, and the removal of folders whose owner has died."""

import contextlib
import fcntl
import os
import shutil
import tempfile
import time
import zlib
from pathlib import Path

from pygf.errors import FormError

_LOCK = "owner.lock"
_UNCLAIMED_SECONDS = 3600  # a folder gets its lock just after it is made


class ScratchFolder:
    """A new private folder. A lock, which the system lifts when the owner dies, marks it as in use."""

    def __init__(self, place: str | os.PathLike[str] | None) -> None:
        try:
            parent = Path(place or os.environ.get("FORMTMP") or tempfile.gettempdir()).absolute()
            parent.mkdir(parents=True, exist_ok=True)
            sweep(parent)
            self.path = Path(tempfile.mkdtemp(prefix=_prefix(), dir=parent))
            try:
                self.lock = _claim(self.path)
            except BaseException:
                shutil.rmtree(self.path, ignore_errors=True)
                raise
        except OSError as error:
            raise FormError(
                f"cannot make a scratch folder for FORM in {place or 'the temporary folder'}: "
                f"{error.strerror or error}; choose another place with --scratch"
            ) from None

    def remove(self) -> None:
        """Remove the folder with all that is in it."""
        os.close(self.lock)  # first, as NFS does not delete an open file
        shutil.rmtree(self.path, ignore_errors=True)


def sweep(parent: Path) -> None:
    """Remove the scratch folders in `parent` that this user's dead processes left on this host."""
    prefix = _prefix()
    try:
        names = [name for name in os.listdir(parent) if name.startswith(prefix)]
    except OSError:
        return
    for name in names:
        with contextlib.suppress(OSError):  # in use, or swept by another run
            folder = parent / name
            status = folder.lstat()
            if status.st_uid != os.getuid() or folder.is_symlink():
                continue
            if (folder / _LOCK).exists():
                with open(folder / _LOCK, "r+b") as lock:
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            elif time.time() - status.st_mtime < _UNCLAIMED_SECONDS:
                continue
            shutil.rmtree(folder)


def _prefix() -> str:
    # Locks need not reach across the hosts that share a disk, so each host sweeps only its own folders.
    return f"pygf-form-{zlib.crc32(os.fsencode(os.uname().nodename)):08x}-"


def _claim(folder: Path) -> int:
    """Lock a file before it gets the name that `sweep` looks for, and return its descriptor."""
    lock = os.open(folder / "claim", os.O_RDWR | os.O_CREAT, 0o600)
    with contextlib.suppress(OSError):  # on a disk without locks, no other run can lock and sweep it either
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    try:
        os.rename(folder / "claim", folder / _LOCK)
    except BaseException:
        os.close(lock)
        raise
    return lock
