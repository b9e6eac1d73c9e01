import os

import pytest
from form_jobs import SQUARE, square

from pygf.bridge.runner import FormRunner
from pygf.bridge.scratch import ScratchFolder, sweep
from pygf.bridge.settings import Settings
from pygf.errors import FormError


def test_only_abandoned_folders_are_swept(tmp_path):
    used, abandoned = ScratchFolder(tmp_path), ScratchFolder(tmp_path)
    (tmp_path / "thesis").mkdir()
    os.close(abandoned.lock)
    sweep(tmp_path)
    assert set(tmp_path.iterdir()) == {used.path, tmp_path / "thesis"}
    used.remove()
    assert list(tmp_path.iterdir()) == [tmp_path / "thesis"]


def test_formtmp_is_the_default_place(scratch, monkeypatch):
    monkeypatch.setenv("FORMTMP", str(scratch))
    folder = ScratchFolder(None)
    assert folder.path.parent == scratch
    folder.remove()


def test_a_place_with_an_awkward_name(tmp_path):
    place = tmp_path / "my files: λ's $HOME" / "new"
    with FormRunner(Settings(scratch=place)) as runner:
        assert runner.attempt(square) == SQUARE
        assert any(place.iterdir())
    assert not any(place.iterdir())


def test_a_place_that_is_a_file(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(FormError, match="--scratch"):
        FormRunner(Settings(scratch=tmp_path / "file")).attempt(square)
