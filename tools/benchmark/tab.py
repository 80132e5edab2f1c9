"""The memory of a phone's tab while a user counts the objects in a photograph."""

import io
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import PIL.Image
import skimage.data
from playwright.sync_api import Browser, Page, expect

from tools.benchmark.cells import Rows
from tools.benchmark.peers import Peers
from tools.page import wait_for_engine

SIZES = {"0.3 MP": (640, 480), "12 MP": (4032, 3024), "48 MP": (8064, 6048)}
_STEPS = ("To grey", "Threshold", "Opening", "Count objects")
_PHONE: dict[str, Any] = {"viewport": {"width": 390, "height": 844}, "device_scale_factor": 3}
_TIMEOUT = 300_000
_ROUNDS = 3
"""The moments at which garbage is collected move a peak by some tens of megabytes."""


class Use(NamedTuple):
    """In megabytes."""

    tab: float
    """The peak resident memory of the renderer process, which holds the page and its worker."""
    heap: float


def photograph(size: tuple[int, int]) -> bytes:
    """A grainy JPEG that is stored on its side, with the EXIF tag that turns it upright."""
    smooth = np.asarray(PIL.Image.fromarray(skimage.data.coffee()).resize(size))
    grain = np.random.default_rng(0).integers(0, 12, (*smooth.shape[:2], 1), np.uint8)
    exif = PIL.Image.Exif()
    exif[0x0112] = 6
    picture = PIL.Image.fromarray(np.minimum(smooth, 244) + grain)
    picture.save(stream := io.BytesIO(), "JPEG", quality=92, exif=exif)
    return stream.getvalue()


def _use(browser: Browser, page: Page) -> Use:
    processes = browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
    states = [Path(f"/proc/{one['id']}/status").read_text() for one in processes if one["type"] == "renderer"]
    peak = max(int(re.findall(r"VmHWM:\s*(\d+)", state)[0]) for state in states)
    return Use(peak * 1024 / 1e6, page.workers[-1].evaluate("python._module.HEAP8.length") / 1e6)


def _settle(page: Page) -> None:
    page.wait_for_selector(".viewer[aria-busy=false]")
    page.wait_for_timeout(200)  # for the frame to be drawn
    expect(page.locator(".viewer-message")).to_have_count(0)


def _press(page: Page, name: str) -> None:
    page.get_by_role("button", name=name, exact=True).click()
    _settle(page)


def _use_tool(page: Page, name: str) -> None:
    if not page.get_by_role("button", name=name, exact=True).is_visible():
        _press(page, "Tools")
    _press(page, name)


def journey(browser: Browser, url: str, file: Path) -> Iterator[Use]:
    """The peak once the objects are counted, and again after work on the result. The browser must be new."""
    page = browser.new_page(service_workers="block", **_PHONE)
    page.set_default_timeout(_TIMEOUT)
    page.goto(url)
    wait_for_engine(page)
    _settle(page)
    page.get_by_label("Open image").set_input_files(file)
    page.get_by_role("region", name="Picture", exact=True).get_by_text(file.name).wait_for()
    _settle(page)
    for title in _STEPS:
        _press(page, "Add step")
        page.get_by_role("dialog").get_by_text(title, exact=True).click()
        _settle(page)
    expect(page.locator(".step")).to_have_count(len(_STEPS))
    for index in range(len(_STEPS) - 1):
        page.locator(".step-name").nth(index).click()
        _settle(page)
    yield _use(browser, page)

    for _ in range(10):
        page.locator(".step[data-open]").get_by_role("slider").first.press("ArrowRight")
        _settle(page)
    _use_tool(page, "Histogram")
    for mode in ("Slider", "Changes", "Overlay"):
        page.get_by_role("combobox", name="View", exact=True).select_option(label=mode)
        _settle(page)
    with page.expect_download():
        _use_tool(page, "Download this step's picture")
    yield _use(browser, page)


def table(peers: Peers) -> Rows:
    yield (
        "Photograph",
        *(
            heading
            for stage in ("counting", "editing")
            for heading in (f"Tab after {stage}, MB", "Increase over 0.3 MP", "Heap")
        ),
    )
    if sys.platform != "linux":
        yield "Measured on Linux only", *[""] * 6
        return
    small = None
    for title, size in SIZES.items():
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "phone.jpg")
            file.write_bytes(photograph(size))
            uses = np.median([_in_a_new_browser(peers, file) for _ in range(_ROUNDS)], axis=0)
        small = uses if small is None else small
        figures = [(tab, tab - base, heap) for (tab, heap), (base, _) in zip(uses, small, strict=True)]
        yield title, *(f"{value:.0f}" for three in figures for value in three)


def _in_a_new_browser(peers: Peers, file: Path) -> list[Use]:
    with peers.launch() as browser:
        return list(journey(browser, peers.url, file))
