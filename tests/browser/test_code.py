"""Export, and the Python step."""

import json

from numpy.testing import assert_array_equal
from playwright.sync_api import expect

import morpholab as ml
from tests.browser.conftest import SUB_PATH
from tests.browser.workbench import link
from tools.server import Handler, serving


def run(bench, code):
    bench.write_code("Code", code)
    bench.page.keyboard.press("Control+Enter")


def test_export_and_its_check(visit):
    steps = {"op": "threshold"}, {"op": "closing", "params": {"element": "disk:3"}}, {"op": "zhang_suen"}
    bench = visit(link(*steps, sample="coins"))
    shown = bench.result()
    bench.button("Export as Python").click()
    assert 'ml.closing(threshold, element="disk:3")' in bench.download("Download script").decode()
    bench.button("Check with scikit-image").click()
    dialog = bench.page.get_by_role("dialog")
    expect(dialog).to_contain_text("Step 3 (Zhang–Suen thinning) has no exact equivalent")
    expect(dialog).to_contain_text("All 116,352 pixels agree.", timeout=90_000)
    names = {}
    for cell in json.loads(bench.download("Download notebook"))["cells"]:
        exec(cell["source"], names)
    assert_array_equal(names["result"], shown)


def test_code_waits_for_consent_prints_fails_on_its_line_and_stops(visit):
    bench = visit(
        link({"op": "python", "params": {"code": "print('<b>', image.sum())\nimage = ~image"}}, grid="110")
    )
    expect(bench.steps.get_by_role("alert")).to_contain_text("has not been run yet")
    assert len(bench.page.workers) == 1
    bench.allow_code()
    expect(bench.steps).to_contain_text("Printed: <b> 2")
    assert_array_equal(bench.result(), ml.grid("001"))

    run(bench, "x = 1\nimage = image[5]")
    expect(bench.steps.get_by_role("alert")).to_contain_text("Line 2: IndexError")
    expect(bench.page.locator(".failed")).to_have_text("image = image[5]")

    run(bench, "while True: pass")
    bench.button("Stop").click()
    expect(bench.viewer).to_contain_text("Stopped.")
    run(bench, "ml.erosion = None\nimage = ndimage.binary_dilation(image)")
    bench.add("Erosion")  # the engine's own is unharmed
    bench.page.get_by_label("As text").fill("111")
    assert_array_equal(bench.result(), ml.grid("010"))


def test_code_reaches_neither_storage_nor_another_origin(visit, tmp_path):
    asked = []

    class Counting(Handler):
        def do_GET(self):
            asked.append(self.path)
            super().do_GET()

    bench = visit(link({"op": "python", "id": "mine"}, grid="1", step="mine"))
    with serving(tmp_path, Counting) as other:
        code = f"""import js
def sync():
    request = js.XMLHttpRequest.new()
    request.open("GET", "{other}", False)
    request.send()
for attempt in sync, lambda: js.indexedDB.open("a"), lambda: js.caches.keys(), lambda: js.localStorage:
    try:
        attempt()
        print("reached")
    except Exception:
        print("refused")
print(js.origin)"""
        run(bench, code)
        expect(bench.steps).to_contain_text("Printed: refused refused refused refused null")
    assert asked == []
    bench.faults.clear()  # the policy has rightly complained


def test_code_gets_the_libraries_that_scikit_image_imports(visit, host):
    bench = visit(link({"op": "python", "id": "mine"}, grid="1100", step="mine"))
    # skimage.graph imports NetworkX lazily, and skimage.io swallows imageio's ImportError.
    code = """labels = np.array([[1, 1, 2, 3]])
graph = skimage.graph.rag_mean_color(np.dstack([image * 200.0] * 3), labels)
print(graph.number_of_edges(), "edges")
skimage.io.imsave("a.png", np.uint8(skimage.graph.cut_threshold(labels, graph, 9) * 255))
image = skimage.io.imread("a.png") > 0"""
    run(bench, code)
    expect(bench.steps).to_contain_text("Printed: 2 edges", timeout=90_000)
    assert_array_equal(bench.result(), ml.grid("0011"))

    # scikit-image raises an ImportError of its own for PyWavelets, which only a full build has.
    run(bench, "print('sigma', skimage.restoration.estimate_sigma(np.eye(8)) > 0)")
    if list(host.rglob("pywt-*.bin")):
        expect(bench.steps).to_contain_text("Printed: sigma True")
        return
    expect(bench.steps.get_by_role("alert")).to_contain_text("This site was built without PyWavelets")
    expect(bench.page.locator(".failed")).to_contain_text("estimate_sigma")
    run(bench, "try: import pywt\nexcept ImportError: print('went on')")
    expect(bench.steps).to_contain_text("Printed: went on")
    expect(bench.steps).to_contain_text("This site was built without PyWavelets")


def test_the_smallest_offline_copy_can_work_out_a_formula(visit, host):
    page = (host / SUB_PATH / "morpholab.html").as_uri()
    bench = visit(link({"op": "python", "id": "mine"}, grid="1010001", step="mine"), at=page, offline=True)
    run(bench, 'image = ml.evaluate("(A (+) B) (-) B", A=image, B="11@0,0")\nprint("closed")')
    expect(bench.steps).to_contain_text("Printed: closed", timeout=90_000)
    assert_array_equal(bench.result(), ml.grid("1110001"))
