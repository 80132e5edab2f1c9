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


def pytest_addoption(parser):
    parser.addoption("--twins", action="store_true", help="run the unit tests on the C twins, built with cc")


def pytest_configure(config):
    if config.getoption("twins"):
        c.load(loops.compiled("native.so", ("cc", "-O2")))


@pytest.fixture(scope="session")
def shared_lab():
    folder = Path(__file__).parents[2] / "shared" / "lab"
    if not folder.is_dir():
        pytest.skip("the public files of people who measure (../shared/lab) are not beside this checkout")
    return folder


@pytest.fixture(scope="session")
def shared_images():
    folder = Path(__file__).parents[2] / "shared" / "images"
    if not folder.is_dir():
        pytest.skip("the public test pictures (../shared/images) are not beside this checkout")
    return folder
