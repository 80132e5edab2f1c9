"""The first seconds: the preview, the progress bar, and loads that go wrong."""

import threading
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.conftest import SUB_PATH
from tests.browser.workbench import link
from tools.page import run_python
from tools.server import Handler, serving


@pytest.fixture
def faulty(host):
    """A server that mistreats one library's pack in the way that `faulty.fault` says."""

    class Faulty(Handler):
        library, fault, release = "numpy", None, threading.Event()

        def do_GET(self):
            if f"/{self.library}-" not in self.path or not self.fault:
                return super().do_GET()
            if self.fault == "missing":
                return self.send_error(404)
            data = Path(self.translate_path(self.path)).read_bytes()
            self.send_response(200)
            self.send_header("Content-Length", len(data))
            self.end_headers()
            if self.fault == "damaged":
                return self.wfile.write(data[::-1])
            self.wfile.write(data[:1000])
            if self.fault == "slow" and self.release.wait(90):
                self.wfile.write(data[1000:])
            return None

    with serving(host, Faulty) as address:
        Faulty.url = address + SUB_PATH
        yield Faulty
        Faulty.release.set()


def test_a_result_shows_while_python_loads_and_is_the_live_one(visit, faulty):
    faulty.fault = "slow"
    bench = visit(at=faulty.url, wait=False)
    preview = bench.on_screen()
    assert preview[..., :3].max() == 255
    expect(bench.steps.locator("img")).to_have_count(4)
    progress = bench.page.get_by_role("progressbar")
    bench.page.wait_for_function("() => document.querySelector('progress').position > 0.6")
    assert progress.evaluate("bar => bar.position") < 0.9  # numpy, a quarter of it, has not come
    expect(bench.page.locator("html")).to_have_attribute("data-engine", "loading")

    bench.button("Add step").click()
    expect(bench.page.get_by_role("dialog")).to_contain_text("Shrink objects")
    bench.page.keyboard.press("Escape")
    faulty.release.set()
    bench.ready()
    for _ in range(2):  # away and back, so that the engine draws the picture afresh
        bench.steps.last.get_by_role("switch").click()
        bench.settled()
    assert (bench.on_screen() == preview).all()


def test_something_shows_before_any_script_or_style_has_come(visit, host):
    releases = {".css": threading.Event(), ".js": threading.Event()}

    class Withholding(Handler):
        def do_GET(self):
            if release := releases.get(Path(self.path).suffix):
                release.wait(180)
            super().do_GET()

    with serving(host, Withholding) as address:
        bench = visit(None, at=address + SUB_PATH)
        bench.page.goto(bench.url, wait_until="commit")
        bench.page.wait_for_function("() => performance.getEntriesByName('first-contentful-paint').length")
        expect(bench.page.get_by_text("Loading…")).to_be_in_viewport()
        releases[".css"].set()
        expect(bench.page.locator("body")).to_have_css("margin", "0px")
        expect(bench.page.get_by_text("Loading…")).to_be_in_viewport()
        releases[".js"].set()
        bench.settled()
        expect(bench.page.locator("#loading")).to_be_hidden()


@pytest.mark.parametrize(
    ("script", "policy", "cause"),
    [
        ("delete window.WebAssembly", None, "WebAssembly, which is switched off"),
        ("delete window.DecompressionStream", None, "too old"),
        ("", "script-src 'self'", "security policy forbids"),
        ("", "worker-src 'self'", "refused to run its worker"),
    ],
)
def test_a_failure_to_start_names_its_cause(visit, host, script, policy, cause):
    class Strict(Handler):
        def end_headers(self):
            if policy:
                self.send_header("Content-Security-Policy", policy)
            super().end_headers()

    with serving(host, Strict) as address:
        bench = visit(at=address + SUB_PATH, script=script, wait=False)
        expect(bench.notices.get_by_role("alert")).to_contain_text(cause)
    bench.faults = [fault for fault in bench.faults if "Content Security Policy" not in fault]


def test_a_failed_load_says_why_and_retries(visit, faulty):
    faulty.fault = "missing"
    bench = visit(at=faulty.url, wait=False)
    for reason, following in (
        ("answered 404", "damaged"),
        ("arrived damaged", "cut"),
        ("Check the connection", None),
    ):
        expect(bench.page.get_by_role("alert")).to_contain_text(reason)
        expect(bench.page.locator("html")).to_have_attribute("data-engine", "failed")
        faulty.fault = following
        bench.button("Retry").click()
    assert bench.ready().result().shape == (303, 384)


def test_a_stalled_load_says_so(visit, faulty):
    faulty.fault = "slow"
    sooner = "const later = setTimeout; setTimeout = (task, delay) => later(task, Math.min(delay ?? 0, 3000))"
    bench = visit(at=faulty.url, wait=False, script=sooner)
    expect(bench.page.get_by_role("alert")).to_contain_text("has stalled")
    expect(bench.button("Retry")).to_be_visible()


def test_scipy_loads_on_first_need_without_holding_up_other_work(visit, faulty):
    faulty.library, faulty.fault = "scipy", "missing"
    code = "from scipy.ndimage import label\nimage = label(image)[0]"
    bench = visit(link({"op": "python", "params": {"code": code}}, grid="10101"), at=faulty.url)
    bench.allow_code()
    expect(bench.viewer.get_by_role("alert")).to_contain_text("answered 404")

    faulty.fault = "slow"
    bench.button("Run again").click()
    expect(bench.page.get_by_role("progressbar", name="Loading SciPy")).to_be_visible()
    assert bench.run({"format": 1, "steps": [{"op": "label"}]}, np.eye(2, dtype=bool))["image"].max() == 1
    faulty.release.set()
    assert bench.result().max() == 3


def test_the_site_carries_its_licences_and_only_bytecode(engine, host):
    licences = (host / SUB_PATH / "licences.txt").read_text("utf-8-sig")
    for name in (
        "Mozilla Public License",
        "PYTHON SOFTWARE FOUNDATION",
        "NumPy Developers",
        "preact",
        "Brooklyn",
    ):
        assert name in licences
    code = "import json, numpy, morpholab; json.dumps([m.__file__ for m in (json, numpy, morpholab)])"
    files = run_python(engine.page, code)
    assert [Path(name).suffix for name in files] == [".pyc"] * 3
