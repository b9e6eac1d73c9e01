import os
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")
os.environ["MPLBACKEND"] = "Agg"

OPTIONAL = {"install": "--install", "slow_reference": "--all-references"}  # marker: the option that runs it


def pytest_addoption(parser):
    group = parser.getgroup("pygf")
    group.addoption("--all-references", action="store_true", help="compute every case of tests/references")
    group.addoption("--deeper", type=int, default=0, help="more orders, where a reference case has them")
    group.addoption("--install", action="store_true", help="test installing; needs the package index")
    group.addoption("--install-python", default=sys.executable, help="the Python for --install")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    unwanted = {marker for marker, option in OPTIONAL.items() if not config.getoption(option)}
    left_out = dict.fromkeys(item for item in items if any(map(item.get_closest_marker, unwanted)))
    config.hook.pytest_deselected(items=list(left_out))
    items[:] = [item for item in items if item not in left_out]
