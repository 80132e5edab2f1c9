"""How long a user waits: for the page to start, and for the picture to follow a slider."""

import json
import shutil
import tempfile
from pathlib import Path
from statistics import median
from urllib.parse import quote

from playwright.sync_api import Page

from morpholab.io.encode import encode
from tools import packs, runtime
from tools.benchmark import pictures
from tools.benchmark.cells import Rows, figure
from tools.benchmark.peers import Peers, race
from tools.server import serving

_OPENING = {"format": 1, "steps": [{"id": "open", "op": "opening", "params": {"element": "disk:3"}}]}
# With a recipe of its own, the link has no stored preview: what is drawn comes from Python.
_LINK = f"#sample=coins&step=open&recipe={quote(json.dumps(_OPENING))}"

_WATCH = """{
  const draw = CanvasRenderingContext2D.prototype.drawImage, seen = new WeakSet();
  window.nextDrawing = () => new Promise((done) => (window.onDrawn = done));
  window.first = nextDrawing();
  CanvasRenderingContext2D.prototype.drawImage = function (image, ...rest) {
    draw.call(this, image, ...rest);
    if (!(image instanceof OffscreenCanvas) || seen.has(image)) return;
    seen.add(image);
    requestAnimationFrame(() => scheduler.postTask(() => onDrawn(performance.now()))); // after the frame
  };
}"""

_STOCK = """<script>window.first = new Promise((done) => {
  new Worker("stock.mjs", { type: "module" }).onmessage = () => done(performance.now());
});</script>"""
_STOCK_WORKER = """import { loadPyodide } from "./pyodide.mjs";
(await loadPyodide({ packages: ["numpy", "pillow"] })).runPython("import numpy, PIL.Image");
postMessage(0);"""

_SLIDE = """async (slider, radius) => {
  await new Promise((done) => setTimeout(done, 100 + radius));
  const [drawn, start] = [nextDrawing(), performance.now()];
  slider.value = radius;
  slider.dispatchEvent(new Event("input", { bubbles: true }));
  return (await drawn) - start;
}"""
_COUNT_LONG_TASKS = """window.longTasks = 0;
new PerformanceObserver((list) => (longTasks += list.getEntries().length)).observe({ type: "longtask" })"""


def _opened(page: Page, address: str) -> float:
    page.goto(address)
    milliseconds = float(page.evaluate("first"))
    page.goto("about:blank")
    page.wait_for_timeout(1500)  # or its worker, still ending, would slow the other's start
    return milliseconds


def start(peers: Peers) -> Rows:
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as stock:
        for path in (*runtime.CORE.glob("py*"), *packs.wheels_of("numpy"), *packs.wheels_of("pillow")):
            shutil.copy(path, folder)
        Path(folder, "index.html").write_text(_STOCK)
        Path(folder, "stock.mjs").write_text(_STOCK_WORKER)
        with peers.browser.new_page() as page:
            page.add_init_script(_WATCH)
            page.goto(peers.url)
            page.wait_for_selector("html[data-offline=ready]", timeout=120_000)
            page.goto("about:blank")
            own, theirs = race(lambda: _opened(page, peers.url + _LINK), lambda: _opened(page, stock))
    yield "Morpholab, until the first result, ms", "Plain Pyodide with numpy and Pillow, ms", "Ratio"
    yield figure(own), figure(theirs), figure(own / theirs)


def slider(peers: Peers) -> Rows:
    with peers.browser.new_page(service_workers="block") as page:
        page.add_init_script(_WATCH)
        page.goto(peers.url + _LINK)
        page.evaluate("first")
        page.get_by_label("Open image").set_input_files(
            {"name": "photo.png", "mimeType": "image/png", "buffer": encode(pictures.photo())}
        )
        page.get_by_text("1024 × 1024").last.wait_for()
        page.wait_for_selector("[aria-label=Viewer][aria-busy=false]")
        page.evaluate(_COUNT_LONG_TASKS)
        radii = range(4, 21)
        waits = [page.get_by_role("slider", name="Radius").evaluate(_SLIDE, radius) for radius in radii]
        long_tasks = page.evaluate("longTasks")
    beyond = [
        wait - peers.python.timer(f"ml.opening(photo, 'disk:{radius}')")()
        for wait, radius in zip(waits, radii, strict=True)
    ]
    yield "From slider to screen, ms", "Overhead, ms", "Largest overhead, ms", "Tasks over 50 ms"
    yield figure(median(waits)), figure(median(beyond)), figure(max(beyond)), str(long_tasks)
