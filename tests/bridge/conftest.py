import pytest

from pygf.bridge.runner import FormRunner
from pygf.bridge.settings import Settings


@pytest.fixture
def scratch(tmp_path):
    """A place for FORM's files, which must be empty again after the test."""
    folder = tmp_path / "scratch"
    folder.mkdir()
    yield folder
    assert list(folder.iterdir()) == []


@pytest.fixture
def runner(scratch):
    with FormRunner(Settings(scratch=scratch)) as runner:
        yield runner
