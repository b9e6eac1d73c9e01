import sys

import pytest
from form_jobs import script

from pygf.bridge.executable import form_command
from pygf.errors import FormError


def test_the_option_beats_the_variable_which_beats_the_package(tmp_path, monkeypatch):
    first, second = script(tmp_path / "my form", ""), script(tmp_path / "tform", "")
    monkeypatch.delenv("FORM", raising=False)
    assert "form_bin" in form_command()[0]
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("FORM", "tform -w4")
    assert form_command() == [str(second), "-w4"]
    monkeypatch.chdir(tmp_path)
    assert form_command("./my form") == [str(first)]


@pytest.mark.parametrize("name", ["no-such-form", ".", "", "'unclosed", __file__])
def test_a_missing_form_is_named(name):
    with pytest.raises(FormError, match=r"FORM is missing.*--form"):
        form_command(name)


def test_a_missing_package_says_what_to_install(monkeypatch):
    monkeypatch.delenv("FORM", raising=False)
    monkeypatch.setitem(sys.modules, "form_bin", None)
    with pytest.raises(FormError, match="install form-bin"):
        form_command()
