import errno
import os
import random
import signal
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest
from form_jobs import python

from pygf.errors import StorageError
from pygf.storage import CheckpointFolder, write_atomically


def test_a_file_keeps_its_permissions_and_links(tmp_path):
    file, link = tmp_path / "result", tmp_path / "link"
    write_atomically(file, b"old")
    file.chmod(0o640)
    link.symlink_to(file)
    write_atomically(link, b"new")
    assert (file.read_bytes(), stat.S_IMODE(file.stat().st_mode), link.is_symlink()) == (b"new", 0o640, True)
    assert set(tmp_path.iterdir()) == {file, link}


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, b"data")
    assert os.read(reader, 10) == b"data"
    os.close(reader)


@pytest.mark.parametrize("name", ["missing/file", ".", "a\0b", "x" * 300], ids=ascii)
def test_an_impossible_path(tmp_path, name):
    with pytest.raises(StorageError, match="cannot write"):
        write_atomically(f"{tmp_path}/{name}", b"data")
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("fault", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), StorageError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_full_disk_or_an_interrupt_spoils_nothing(tmp_path, monkeypatch, fault, raised):
    def fail(descriptor):
        raise fault

    folder = CheckpointFolder(tmp_path)
    folder.put("key", b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised, match="No space left" if raised is StorageError else None):
        folder.put("key", b"new")
    assert folder.get("key") == b"old"
    assert len(list(tmp_path.iterdir())) == 1


def test_a_write_that_the_system_cuts_short(tmp_path):
    code = """
import resource
from pygf.storage import write_atomically
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
write_atomically(sys.argv[1], bytes(100_000))
"""
    (file := tmp_path / "result").write_bytes(b"old")
    assert (
        f"StorageError: cannot write {file}: File too large" in python(code, file).communicate(timeout=60)[1]
    )
    assert (list(tmp_path.iterdir()), file.read_bytes()) == ([file], b"old")


def test_a_kill_in_mid_write_spoils_nothing_and_is_cleared_later(tmp_path):
    code = """
from pygf.storage import CheckpointFolder
folder = CheckpointFolder(sys.argv[1])
folder.put("key", b"old")
os.fsync = lambda descriptor: os.kill(os.getpid(), 9)
folder.put("key", b"new")
"""
    with python(code, tmp_path) as process:
        assert process.wait(60) == -signal.SIGKILL
    assert CheckpointFolder(tmp_path).get("key") == b"old"
    assert len(list(tmp_path.iterdir())) == 2  # for all that is known, another run is still writing
    for file in tmp_path.iterdir():
        os.utime(file, (0, 0))
    assert CheckpointFolder(tmp_path).get("key") == b"old"
    assert len(list(tmp_path.iterdir())) == 1


def test_any_key_is_safe(tmp_path):
    keys = ["", "../up", "a/b", "A/B", "λ\0\udc80", "k" * 10_000]
    folder = CheckpointFolder(tmp_path / "new")
    for number, key in enumerate(keys):
        assert folder.get(key) is None
        folder.put(key, bytes(number))
    assert [folder.get(key) for key in keys] == [bytes(number) for number in range(len(keys))]
    assert list(tmp_path.iterdir()) == [folder.path]


def test_every_damage_is_noticed(tmp_path):
    folder = CheckpointFolder(tmp_path)
    folder.put("key", b"1 + 2*x + x^2")
    (file,) = tmp_path.iterdir()
    good = file.read_bytes()
    flipped = [good[:i] + bytes([good[i] ^ 1]) + good[i + 1 :] for i in range(len(good))]
    for damaged in [*flipped, *(good[:i] for i in range(len(good))), good + b"\0"]:
        file.write_bytes(damaged)
        assert folder.get("key") is None
    folder.put("key", b"again")
    assert folder.get("key") == b"again"


def test_an_entry_under_the_wrong_name_is_noticed(tmp_path):
    folder = CheckpointFolder(tmp_path)
    folder.put("a", b"1")
    folder.put("b", b"2")
    first, second = tmp_path.iterdir()
    first.write_bytes(second.read_bytes())
    assert [folder.get("a"), folder.get("b")] in ([b"1", None], [None, b"2"])


def test_an_entry_of_version_1_opens(tmp_path):
    (tmp_path / "2c70e12b7a0646f92279f427c7b38e7334d8e5389cff167a1dc30e73f826b683.checkpoint").write_bytes(
        b"pygf checkpoint 1\n"
        + bytes.fromhex("d06a323650be9946ca673c6ac122dea935e0159cdd183edc3a67c94b2d5ddc4d")
        + bytes.fromhex("780133d4ae0000016400d5")
    )
    assert CheckpointFolder(tmp_path).get("key") == b"1+x"


def test_runs_that_share_a_folder_see_only_whole_entries(tmp_path):
    values = [random.Random(seed).randbytes(100_000) for seed in range(4)]

    def run(value):
        for _ in range(10):
            folder = CheckpointFolder(tmp_path / "shared")
            folder.put("key", value)
            assert folder.get("key") in values

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(run, values))
    assert len(list((tmp_path / "shared").iterdir())) == 1


def test_a_folder_that_is_a_file(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(StorageError, match="not a folder"):
        CheckpointFolder(tmp_path / "file")
