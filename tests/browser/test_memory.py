"""The worker's memory is bounded, and running out of it loses nothing."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from playwright.sync_api import expect

from morpholab.bridge.requests import SPARE_BYTES
from tests.browser.workbench import link
from tests.files import saved
from tools.page import run_python

_DRAG = """async (slider) => {
  const viewer = document.querySelector(".viewer");
  const tick = () => new Promise((done) => setTimeout(done));
  for (let value = 1; value <= 150; value++) {
    slider.value = value;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    do await tick(); while (viewer.ariaBusy === "true");
  }
}"""

_COUNT_BUFFERS = """(size) => {
  globalThis.made = 0;
  const construct = (Kind, given) => ((made += given[0] === size), new Kind(...given));
  globalThis.ArrayBuffer = new Proxy(ArrayBuffer, { construct });
}"""


def memory_of(bench):
    return bench.page.workers[-1].evaluate("python._module.HEAP8.length")


def test_150_changes_stay_within_the_cache(visit):
    bench = visit(link({"op": "arithmetic"}, sample="coins"), viewport={"width": 800, "height": 500})
    bench.select(0)
    before = memory_of(bench)
    bench.page.get_by_role("spinbutton", name="Constant").evaluate(_DRAG)
    held = run_python(bench.page, "from morpholab.bridge.requests import result_cache as c; str(c.size)")
    assert 0.9 * SPARE_BYTES < held <= SPARE_BYTES + 1_000_000  # 140 MB were made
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


def test_spent_pixels_are_used_again_and_each_scene_shows_its_own(visit):
    """The buffers of a large picture go back to the worker, which must never get one that is on screen."""
    bench = visit(link({"op": "threshold", "params": {"method": "manual", "level": 40}}, sample="coins"))
    ramp = np.tile(np.arange(256, dtype=np.uint8).repeat(8), (1024, 1))
    bench.open_picture(saved(ramp))
    bench.select(0)
    bench.page.workers[-1].evaluate(_COUNT_BUFFERS, ramp.size)
    original = bench.on_screen(0)
    for level in (200, 64, 128, 32, 224, 96):
        bench.page.get_by_role("spinbutton", name="Level").fill(str(level))
        row = bench.on_screen()[len(original) // 2]
        assert (row[row[:, 3] == 255, 0] > 127).mean() == pytest.approx(1 - level / 256, abs=0.01)
    assert 1 <= bench.page.workers[-1].evaluate("made") <= 2

    for _ in range(2):  # the histogram comes and goes without the pixels
        bench.button("Histogram").click()
        bench.settled()
    assert_array_equal(bench.on_screen(0), original)
