import time

import pytest
import skimage.data
from numpy.testing import assert_array_equal

import morpholab as ml
from tests.browser import firefox
from tests.browser.conftest import SUB_PATH
from tests.files import opened, saved

_MAIN_JOB = """
await settled();
const data = new DataTransfer();
data.items.add(new File([Uint8Array.from(BYTES)], "NAME.png"));
const input = (await named("label", "Open image")).querySelector("input");
input.files = data.files;
input.dispatchEvent(new Event("change", { bubbles: true }));
await named(".picture strong", "NAME.png");
for (const [title, count] of [["Threshold", 2], ["Opening", 3]]) {
  (await named("button", "Add step")).click();
  (await named(".palette strong", title)).click();
  await until(() => document.querySelectorAll(".step img").length === count);
}
await settled();
(await named("button", "Download result")).click();
const canvas = [...document.querySelectorAll(".pane canvas")].pop();
return canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.includes(255);
"""


@pytest.mark.skipif(not firefox.find(), reason="Firefox is not installed")
def test_the_main_job_on_the_site_and_in_the_single_file(url, host, tmp_path, tmp_path_factory):
    photo = skimage.data.chelsea()[:120, :160]
    with firefox.running(tmp_path_factory.mktemp("profile"), tmp_path) as browser:
        for name, address in ("file", (host / SUB_PATH / "morpholab.html").as_uri()), ("site", url):
            browser.open(address)
            assert browser.run(_MAIN_JOB.replace("BYTES", str(list(saved(photo)))).replace("NAME", name))
            result, deadline = tmp_path / f"{name}-result.png", time.monotonic() + 60
            while not (result.exists() and result.stat().st_size) and time.monotonic() < deadline:
                time.sleep(0.1)
            assert_array_equal(opened(result.read_bytes()), ml.opening(ml.threshold(ml.to_grey(photo))))
        assert browser.run(
            'return Boolean(await until(() => document.documentElement.dataset.offline === "ready"))'
        )
