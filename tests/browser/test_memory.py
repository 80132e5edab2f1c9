"""The worker's memory is bounded, and running out of it loses nothing."""

from playwright.sync_api import expect

from morpholab.bridge.requests import SPARE_BYTES
from tests.browser.workbench import link
from tools.page import run_python

_DRAG = """async (slider) => {
  const viewer = document.querySelector(".viewer");
  const tick = () => new Promise((done) => setTimeout(done));
  for (let value = 1; value <= 500; value++) {
    slider.value = value;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    do await tick(); while (viewer.ariaBusy === "true");
  }
}"""


def memory_of(bench):
    return bench.page.workers[-1].evaluate("python._module.HEAP8.length")


def test_500_changes_stay_within_the_cache(visit):
    bench = visit(link({"op": "arithmetic"}, sample="coins"), viewport={"width": 800, "height": 500})
    bench.select(0)
    before = memory_of(bench)
    bench.page.get_by_role("spinbutton", name="Constant").evaluate(_DRAG)
    held = run_python(bench.page, "from morpholab.bridge.requests import result_cache as c; str(c.size)")
    assert 0.9 * SPARE_BYTES < held <= SPARE_BYTES + 1_000_000  # 465 MB were made
    # The memory grows by a fifth at a time, so it can be that much larger than what is in use.
    assert memory_of(bench) <= 1.2 * (before + SPARE_BYTES)


def test_a_worker_that_runs_out_of_memory_is_replaced(visit):
    bench = visit(link({"op": "complement"}, matrix="1 2"))
    hoard = """
import numpy as np
hoard = []
for size in (2**28, 2**24, 2**21):
    try:
        while True:
            hoard.append(np.empty(size, np.uint8))
    except MemoryError:
        pass
del hoard[-2:]
"""
    run_python(bench.page, hoard)
    bench.upload(b"P4 4000 4000 " + bytes(2_000_000), "large.pbm")
    expect(bench.notices).to_contain_text("not enough memory")
    assert bench.result().tolist() == [[254, 253]]
    assert memory_of(bench) < 500_000_000
