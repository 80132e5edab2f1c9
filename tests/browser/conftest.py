import shutil
import subprocess
import sys

import pytest
from filelock import FileLock
from playwright.sync_api import expect, sync_playwright

from tests.browser.workbench import Workbench
from tools import chromium
from tools.environment import ROOT
from tools.server import serving

SUB_PATH = "courses/image-lab/"
expect.set_options(timeout=90_000)  # many a wait includes starting Python, on a busy machine


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        if not (path := chromium.find(playwright)):
            pytest.skip(chromium.ADVICE)  # never under tests/run.py, which stops if it finds none
        # Optimising WebAssembly as eagerly as usual doubles the work of a page that lives for seconds.
        arguments = [*chromium.ARGUMENTS, "--js-flags=--wasm-tiering-budget=1000000000"]
        launched = chromium.launch(playwright, path, arguments)
        launched.path, launched.arguments = path, arguments
        yield launched


@pytest.fixture(scope="session")
def common_folder(tmp_path_factory, worker_id):
    """The same for all the processes of a parallel run."""
    own = tmp_path_factory.getbasetemp()
    return own if worker_id == "master" else own.parent


@pytest.fixture(scope="session")
def building(common_folder):
    """To be held during a build, since Vite runs one at a time."""
    return FileLock(common_folder / "building.lock")


@pytest.fixture(scope="session")
def host(browser, common_folder, building):
    """A folder that holds the built site under a sub-path."""
    folder = common_folder / "host"
    with building:
        if not folder.exists():
            subprocess.run([sys.executable, ROOT / "build.py", "--single-file"], check=True)
            shutil.copytree(ROOT / "dist", folder / SUB_PATH)
    return folder


@pytest.fixture(scope="session")
def url(host):
    with serving(host) as address:
        yield address + SUB_PATH


@pytest.fixture
def visit(browser, url):
    """Open the page as a new visitor. No test may see a script error or a request to another origin."""
    opened = []

    def visit(fragment="", *, at=url, wait=True, **options):
        opened.append(Workbench(browser, at, **options))
        return opened[-1] if fragment is None else opened[-1].open(fragment, wait=wait)

    yield visit
    for bench in opened:
        bench.close()


@pytest.fixture(scope="session")
def _running():
    return []


@pytest.fixture
def engine(browser, url, _running, request):
    """A page that tests take turns with, since starting Python takes most of a test's time."""
    failures = request.session.testsfailed
    shared = _running.pop() if _running else Workbench(browser, url).open()
    yield shared
    if request.session.testsfailed > failures or shared.faults:
        shared.close()
    else:
        _running.append(shared)


@pytest.fixture
def follow(engine):
    """Open a link in that page. A test that reloads, or changes what no link sets, takes `visit`."""
    return engine.start_over


@pytest.fixture
def bench(follow):
    return follow()
