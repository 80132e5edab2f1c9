"""The main jobs in Chromium, Firefox and WebKit: hosted, offline, in a sandboxed frame and as one file."""

import io
import json

import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from morpholab.teaching.exercises import task_of
from tests.browser import drivers
from tests.browser.conftest import SUB_PATH
from tests.browser.user import User
from tests.browser.workbench import link
from tests.files import opened, saved
from tools.server import Handler, serving

PHOTO = skimage.data.chelsea()[:121, :161]
MASK = ml.opening(ml.threshold(ml.to_grey(PHOTO)))

_PRYING = """import js
def ask():
    request = js.XMLHttpRequest.new()
    request.open("GET", "OTHER", False)
    request.send()
for attempt in ask, lambda: js.indexedDB.open("a"), lambda: js.localStorage:
    try:
        attempt()
        print("reached")
    except Exception:
        print("refused")
print(js.origin)"""


@pytest.fixture(params=["chromium", "firefox", "webkit"])
def user(request, browser, tmp_path_factory):
    if reason := drivers.absence(request.param):
        pytest.skip(reason)
    downloads = tmp_path_factory.mktemp("downloads")
    home = browser if request.param == "chromium" else tmp_path_factory.mktemp("profile")
    with getattr(drivers, request.param)(home, downloads) as driver:
        yield User(driver, downloads)


@pytest.fixture
def other_site(tmp_path):
    """Another origin, which serves `tmp_path` and notes what it is asked for."""

    class Noting(Handler):
        asked = []  # noqa: RUF012

        def do_GET(self):
            self.asked.append(self.path)
            super().do_GET()

    with serving(tmp_path, Noting) as Noting.url:
        yield Noting


def do_the_main_jobs(user, other_site, open_page, *, keeps_work=True):
    open_page()
    user.settled()
    user.open_picture(saved(PHOTO), "cat.png")
    user.add("Threshold")
    user.add("Opening")
    assert_array_equal(opened(user.download()), MASK)
    assert user.run("""const canvas = all(".pane canvas").pop();
        return canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.includes(255)""")
    user.click_on('all(".pane canvas").pop()')
    user.read("[role=status]", f"The pixel at (60, 80) becomes {int(MASK[60, 80])}.")
    if not keeps_work:
        user.read("[role=alert]", "a reload would lose it")  # although a download has come between

    open_page()
    user.settled()
    user.read(".picture strong", "cat.png" if keeps_work else "Coins")
    if keeps_work:
        assert_array_equal(opened(user.download()), MASK)

    code = _PRYING.replace("OTHER", other_site.url + "pried")
    user.follow(link({"op": "python", "params": {"code": code}}, grid="110"))
    user.click("Read the code")
    user.click("I have read it: run it")
    user.read(".step", "refused\nrefused\nrefused\nnull")
    assert "/pried" not in other_site.asked
    user.run_code("while True: pass")
    user.click("Stop")
    user.read(".viewer", "Stopped.")
    user.run_code("image = image.swapaxes(0, 1)")
    user.read(".readout", "3 × 1")
    assert_array_equal(opened(user.download()), ml.grid("1/1/0"))

    user.follow("exercise=predict-dilation&seed=5")
    for index in np.flatnonzero(task_of("predict-dilation", 5).solution):
        user.click_on(f'all("[role=gridcell]")[{index}]')
    user.click("Check")
    user.read(".feedback", "Correct.")


def opening(user, address):
    def open_page():
        user.driver.open("about:blank")
        user.driver.open(address)

    return open_page


def check_the_compiled_loops(user):
    """Each browser translates the vector instructions in its own way."""
    chains = (
        ["to_grey", "clahe", "rotate", "resize", "mean", ("median", {"size": 9}), "equalise"],
        ["to_grey", ("white_tophat", {"element": "ball:9"}), "opening_by_reconstruction"],
        ["to_grey", ("resize", {"scale": 1.3, "sampling": "bicubic"}), "canny", "label"],
        ["to_grey", "threshold", ("distance_map", {"metric": "euclidean"})],
        ["to_grey", "threshold", "fill_holes", "distance_map"],
    )
    for chain in chains:
        steps = [{"op": one} if isinstance(one, str) else {"op": one[0], "params": one[1]} for one in chain]
        recipe = {"format": 1, "steps": steps}
        found = user.run(
            f"return [...(await morpholab.run({json.dumps(recipe)}, {list(saved(PHOTO))})).data]"
        )
        assert_array_equal(found, ml.run(recipe, PHOTO).image.ravel(), str(chain))


def test_hosted(user, other_site, url):
    do_the_main_jobs(user, other_site, opening(user, url))
    user.follow(link({"op": "opening"}, grid="1", tab="about"))
    user.wait_for('all("mo").find((sign) => sign.textContent === "⋃")?.getBoundingClientRect().height > 15')

    user.follow("page=homework&formula=A ⊕ B&given.A=0100&given.B=11@0,0")
    for index in (0, 1):
        user.click_on(f'all(".answer [role=gridcell]")[{index}]')
    user.click("Check")
    user.read(".verdict", "reflect")
    user.click("Explain the first wrong cell")
    user.read(".cell-calculation", "At row 0, column 0, the result is 0.")
    check_the_compiled_loops(user)


def test_offline(user, other_site, host):
    with serving(host) as address:
        user.driver.open(address + SUB_PATH)
        user.wait_for('document.documentElement.dataset.offline === "ready"')
    do_the_main_jobs(user, other_site, opening(user, address + SUB_PATH))


def test_in_a_sandboxed_frame(user, other_site, url, tmp_path):
    style = "position: fixed; inset: 0; width: 100%; height: 100%; border: 0"
    frame = f'<iframe sandbox="allow-scripts allow-downloads" src="{url}" style="{style}"></iframe>'
    (tmp_path / "index.html").write_text(f"<!doctype html>{frame}")

    def open_page():
        opening(user, other_site.url)()
        user.driver.enter_frame()

    do_the_main_jobs(user, other_site, open_page, keeps_work=False)


def test_as_one_file(user, other_site, host):
    do_the_main_jobs(user, other_site, opening(user, (host / SUB_PATH / "morpholab.html").as_uri()))
    user.follow("page=homework&solution=1&formula=A ⊕ B&given.A=0100&given.B=11@0,0")
    user.wait_for('all(".result [data-cell]").map((cell) => cell.innerText).join("") === "0110"')


@pytest.mark.parametrize("user", ["webkit"], indirect=True)
def test_beans_are_counted_as_native_python_counts_them(user, url, shared_images):
    path = shared_images / "task" / "touching_beans.png"
    beans = ml.threshold(ml.read(path), objects="dark")
    user.driver.open(url)
    user.settled()
    user.open_picture(path.read_bytes(), path.name)
    user.add("Count objects")
    assert user.run('return all(".results output")[0].innerText') == str(
        ndimage.label(beans, np.ones((3, 3)))[1]
    )
    user.click_on('all(".step [role=switch]").pop()')
    user.add("Split touching objects")
    labels = ml.split_touching(beans)
    assert_array_equal(ml.read(user.download()), labels)
    user.add("Region table")
    user.read(".results", f"Objects: {labels.max()}")
    table = ml.region_table(labels, ml.read(path))
    found = np.genfromtxt(io.BytesIO(user.download("Download CSV")), delimiter=",", names=True)
    assert found.dtype.names == tuple(table.columns)
    for name, column in table.columns.items():
        assert_allclose(found[name], column, rtol=1e-9, atol=1e-9)
