import os

import pytest

from pygf.bridge import templates


@pytest.fixture
def rendered(tmp_path, monkeypatch):
    monkeypatch.setenv("PYGF_CACHE", str(tmp_path))

    def render():
        templates._environment.cache_clear()
        return templates.render("paper_basis", text="p.n1")

    yield render
    templates._environment.cache_clear()


def test_a_damaged_compiled_template_is_made_again(rendered, tmp_path):
    text = rendered()
    (file,) = tmp_path.glob("templates-*/*")
    whole = file.read_bytes()
    file.write_bytes(whole.replace(b"ToPaperBasis", b"ToOtherBasis"))
    assert file.read_bytes() != whole
    assert rendered() == text and "#call ToPaperBasis" in text
    assert b"ToOtherBasis" not in file.read_bytes()


def test_a_folder_that_others_can_write_is_not_used(rendered, tmp_path):
    folder = tmp_path / f"templates-{os.getuid()}"
    folder.mkdir()
    folder.chmod(0o777)
    assert "#call ToPaperBasis" in rendered()
    assert not list(folder.iterdir())
