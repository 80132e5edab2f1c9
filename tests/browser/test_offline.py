"""Offline use, updates, storage, and the single file."""

import gzip
import hashlib
import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.conftest import SUB_PATH
from tests.browser.workbench import Workbench, link
from tests.files import saved
from tools.server import Handler, serving

WITH_SCIPY = link({"op": "python", "params": {"code": "image = ndimage.label(image)[0]"}}, grid="101")
LABEL = {"format": 1, "steps": [{"op": "label"}]}
_DAMAGE = """async () => {
  const store = await caches.open((await caches.keys())[0]);
  for (const request of await store.keys()) {
    if (/numpy-|assets\\/index-.*\\.js/.test(request.url)) await store.put(request, new Response("rot"));
  }
}"""


def expect_offline(bench, state):
    expect(bench.page.locator("html")).to_have_attribute("data-offline", state, timeout=90_000)


@pytest.fixture
def logged():
    class Logged(Handler):
        asked, refused = [], "nothing"

        def do_GET(self):
            self.asked.append(self.path)
            return self.send_error(404) if self.refused in self.path else super().do_GET()

    return Logged


def test_after_one_visit_everything_works_with_no_server(browser, host, logged, tmp_path):
    class Restarting:
        """Each context is the browser started anew, on one profile."""

        def new_context(self, **options):
            return browser.browser_type.launch_persistent_context(
                tmp_path, executable_path=browser.path, args=browser.arguments, **options
            )

    with serving(host, logged) as address:
        logged.refused = "scipy-"
        bench = Workbench(Restarting(), address + SUB_PATH, service_workers="allow").open()
        expect_offline(bench, "partial")
        bench.button("Only partly available offline").click()
        expect(bench.page.get_by_role("dialog")).to_contain_text("Missing: SciPy")
        logged.refused = "nothing"
        bench.button("Download the rest").click()
        expect_offline(bench, "ready")
        assert (
            bench.context.new_cdp_session(bench.page).send("Page.getInstallabilityErrors")[
                "installabilityErrors"
            ]
            == []
        )

        bench.page.evaluate(_DAMAGE)
        logged.asked.clear()
        bench.context.new_cdp_session(bench.page).send("Network.clearBrowserCache")
        bench.page.reload()
        expect_offline(bench.ready(), "ready")
        fetched = [Path(path).name.split("-")[0] for path in logged.asked if "service-worker" not in path]
        assert sorted(fetched) == ["index", "numpy"]
        bench.context.new_cdp_session(bench.page).send("Network.clearBrowserCache")
        bench.close()

    bench = Workbench(Restarting(), bench.url, service_workers="allow").open(
        "#sample=separate-objects&lang=en"
    )
    assert bench.result().max() > 1
    bench.follow(WITH_SCIPY).allow_code()
    assert bench.result().tolist() == [[1, 0, 2]]
    expect_offline(bench, "ready")
    bench.page.evaluate("location.hash = 'lesson=thinning&lang=vi'")
    expect(bench.page.locator(".live-figure img").first).to_be_visible()
    bench.close()


def next_build(site):
    """Turn the site into a later one, whose scripts and own package have other names."""
    before = {path.name: path for path in [*site.glob("assets/*.js"), *site.glob("runtime/morpholab-*")]}
    names = {name: re.sub(r"-.{8,10}\.(js|bin)$", r"-0123456789.\1", name) for name in before}
    for name, path in before.items():
        path.rename(path.with_name(names[name]))
    worker = site / "service-worker.js"
    for path in [*site.glob("assets/*.js"), site / "index.html", worker]:
        text = re.sub("|".join(map(re.escape, names)), lambda found: names[found[0]], path.read_text("utf-8"))
        path.write_text(text.replace("<title>Morpholab", "<title>Next"), "utf-8")
    first, script = worker.read_text("utf-8").split("\n", 1)
    files = json.loads(first[first.index("{") : -1])
    for entry in files["shell"]:
        data = (site / entry["url"]).read_bytes()
        entry |= {"size": len(data), "sha256": hashlib.sha256(data).hexdigest()}
    worker.write_text(f"const FILES = {json.dumps(files)};\n{script}", "utf-8")


def test_an_update_is_offered_loses_nothing_and_mixes_nothing(visit, host, logged, tmp_path):
    site = shutil.copytree(
        host / SUB_PATH, tmp_path / "site", ignore=shutil.ignore_patterns("morpholab.html")
    )
    with serving(site, logged) as address:
        bench = visit(link(matrix="1 2"), at=address, service_workers="allow")
        expect_offline(bench, "ready")
        bench.add("Complement")
        older = bench.context.new_page()
        older.goto(address + "#embed=1&sample=horse")

        next_build(site)
        logged.asked.clear()
        bench.page.evaluate("async () => void (await navigator.serviceWorker.ready).update()")
        expect(bench.notices).to_contain_text("A new version")
        expect(bench.page).to_have_title("Morpholab")
        bench.button("Update").click()
        expect(bench.page).to_have_title("Next")
        assert bench.ready().result().tolist() == [[254, 253]]
        expect_offline(bench, "ready")
        assert [Path(path).name for path in logged.asked if "/runtime/" in path] == [
            "morpholab-0123456789.bin"
        ]

        older.evaluate("location.hash = 'embed=1&lesson=noise'")  # whose code the server no longer has
        expect(older.get_by_role("heading", name="Noise and restoration")).to_be_visible()
        expect(older).to_have_title("Morpholab")


def test_a_broken_download_resumes_and_a_metered_connection_is_spared(visit, host):
    asked = []

    class Breaking(Handler):
        def do_GET(self):
            asked.append((Path(self.path).name.split("-")[0], self.headers["Range"]))
            if "/numpy-" not in self.path:
                return super().do_GET()
            data = Path(self.translate_path(self.path)).read_bytes()
            start = int(re.search(r"\d+", self.headers["Range"] or "0")[0])
            self.send_response(206 if start else 200)
            self.send_header("Content-Length", len(data) - start)
            self.send_header("Content-Range", f"bytes {start}-{len(data) - 1}/{len(data)}")
            self.end_headers()
            return self.wfile.write(data[start:] if start else data[:-1000])

    with serving(host, Breaking) as address:
        metered = "Object.defineProperty(navigator, 'connection', { value: { saveData: true } })"
        bench = visit(at=address + SUB_PATH, service_workers="allow", script=metered)
        expect_offline(bench, "partial")
    assert [bool(start) for name, start in asked if name == "numpy"] == [False, True]
    assert "scipy" not in dict(asked)


def test_full_storage_is_said(visit):
    full = "Cache.prototype.put = () => Promise.reject(new DOMException('', 'QuotaExceededError'))"
    bench = visit(service_workers="allow", script=full)
    bench.button("Only partly available offline").click()
    expect(bench.page.get_by_role("dialog")).to_contain_text(re.compile("Missing: Python.*storage is full"))


def test_two_tabs_lose_nothing_silently(visit):
    first = visit(link(matrix="1 2"))
    second = first.context.new_page()
    second.goto(first.url + "#sample=horse")
    expect(second.locator(".step")).to_have_count(2)
    first.add("Complement")
    expect(first.page).to_have_url(first.url)
    second.get_by_role("button", name="Remove all steps").click()
    expect(first.notices).to_contain_text("Another tab has changed the saved work")
    second.get_by_role("button", name="Open the other work").click()
    expect(second.locator(".step")).to_contain_text("Complement")


def test_the_single_file_from_the_page_and_from_the_build(visit, host, tmp_path):
    assert (host / SUB_PATH / "morpholab.html").stat().st_size <= 23_000_000
    bench = visit(link({"op": "complement"}, sample="coins"))
    bench.open_picture(saved(np.uint8([[1, 2, 3]])), "</script>.png")
    bench.button("Share").click()
    (lean := tmp_path / "lean.html").write_bytes(bench.download("Save offline copy"))
    bench.page.get_by_label("Include SciPy").check()
    (whole := tmp_path / "whole.html").write_bytes(bench.download("Save offline copy"))
    assert lean.stat().st_size <= 23_000_000

    copy = visit(at=lean.as_uri(), offline=True)
    assert copy.result().tolist() == [[254, 253, 252]]
    assert copy.page.evaluate("morpholab.search('xoi mon')")[0] == "erosion"
    assert copy.run(LABEL, np.array([[True, False, True]]))["image"].tolist() == [[1, 0, 2]]
    copy.button("Offline copy").click()
    (again := tmp_path / "again.html").write_bytes(copy.download("Save offline copy"))
    assert abs(again.stat().st_size - lean.stat().st_size) < 1000

    copy.page.keyboard.press("Escape")
    copy.follow(WITH_SCIPY).allow_code()
    expect(copy.viewer.get_by_role("alert")).to_contain_text("saved without SciPy")

    copy = visit(WITH_SCIPY, at=whole.as_uri(), offline=True)
    copy.allow_code()
    assert copy.result().tolist() == [[1, 0, 2]]
    copy = visit("#lesson=edges", at=again.as_uri(), offline=True, wait=False)
    expect(copy.page.locator(".live-figure img").first).to_be_visible()


def test_the_first_screen_is_light(visit, host):
    bench = visit(wait=False)
    bench.settled()
    loaded = bench.page.evaluate("performance.getEntriesByType('resource').map(({ name }) => name)")
    code = ["index.html", *(url.removeprefix(bench.url) for url in loaded if url.endswith((".js", ".css")))]
    assert len(code) > 2
    assert sum(len(gzip.compress((host / SUB_PATH / name).read_bytes())) for name in code) <= 150_000
