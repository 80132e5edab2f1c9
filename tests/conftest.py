import shutil
import sys
from functools import cache
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from morpholab.kernels.twins import c
from tools import loops

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@cache
def native_loops():
    return loops.compiled("native.so", ("cc", "-O2"))


def pytest_addoption(parser):
    parser.addoption("--twins", action="store_true", help="run the unit tests on the C twins, built with cc")


def pytest_configure(config):
    if config.getoption("twins"):
        c.load(native_loops())


@pytest.fixture
def as_in_the_page(monkeypatch):
    """With the twins in C, and with neither SciPy nor scikit-image."""
    if sys.platform == "win32" or not shutil.which("cc"):
        pytest.skip("there is no C compiler")
    monkeypatch.setattr(c, "library", None)
    c.load(native_loops())
    hidden = {"scipy", "skimage"}
    for name in [*hidden, *(name for name in sys.modules if name.partition(".")[0] in hidden)]:
        monkeypatch.setitem(sys.modules, name, None)


@pytest.fixture(scope="session")
def shared_images():
    folder = Path(__file__).parents[2] / "shared" / "images"
    if not folder.is_dir():
        pytest.skip("the public test pictures (../shared/images) are not beside this checkout")
    return folder
