import pytest

from pygf.bridge.settings import Settings
from pygf.errors import InputError


@pytest.mark.parametrize(
    ("name", "value"), [("jobs", 0), ("jobs", True), ("form", 3), ("scratch", "a\0"), ("progress", "yes")]
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(InputError, match=name):
        Settings(**{name: value})


def test_jobs_limit_the_cores_but_do_not_raise_them():
    assert Settings(jobs=1).cores == 1
    assert Settings(jobs=100_000).cores == Settings().cores
