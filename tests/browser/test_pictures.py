"""Getting pictures in and results out."""

import io
import re

import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_array_equal
from playwright.sync_api import expect
from scipy import ndimage

import morpholab as ml
from tests.browser.workbench import link
from tests.files import avi, opened, png_claiming, saved
from tools.samples.examples import SAMPLES


def test_the_main_job(bench):
    photo = skimage.data.chelsea()
    bench.open_picture(saved(photo), "cat.png")
    bench.expect_steps()
    bench.add("Threshold")
    bench.expect_steps("To grey", "Threshold")
    expect(bench.notices).to_contain_text("Added a To grey step")
    bench.add("Opening")
    bench.page.get_by_label("Shape").select_option("Disk")
    bench.page.get_by_role("slider", name="Radius").fill("4.5")
    bench.add("Boundary")

    native = ml.boundary(ml.opening(ml.threshold(ml.to_grey(photo)), "disk:4.5"))
    assert 0 < native.mean() < 0.2
    assert_array_equal(bench.result(), native, strict=True)


def test_a_scan_keeps_its_ink_dark_and_erosion_thins_it(bench):
    paper = np.ones((30, 40), bool)
    paper[10:15, 5:35] = False
    for file in (saved(paper), saved(paper * np.uint8(255))):
        bench.button("Remove all steps").click()
        bench.open_picture(file, f"scan{len(file)}.png")
        bench.add("Erosion")
        bench.expect_steps("Threshold", "Erosion")
        expect(bench.viewer.locator(".legend")).to_contain_text(
            [re.compile("Objects: (black|dark)"), "Objects: black"]
        )
        assert_array_equal(bench.result(), ~ndimage.binary_erosion(~paper, np.ones((3, 3))))
    bench.open_picture(saved(skimage.data.coins()), "photo.png")
    bench.expect_steps("Erosion")


@pytest.mark.parametrize("way", ["drop", "paste"])
def test_drop_and_paste(bench, way):
    bench.page.evaluate(
        """([way, bytes]) => {
          const data = new DataTransfer();
          data.items.add(new File([Uint8Array.from(bytes)], "<b>mine.png"));
          document.body.dispatchEvent(way === "drop"
            ? new DragEvent("drop", { dataTransfer: data, bubbles: true })
            : new ClipboardEvent("paste", { clipboardData: data, bubbles: true }));
        }""",
        [way, list(saved(np.uint16([[1, 300, 65535]])))],
    )
    expect(bench.page.get_by_text("<b>mine.png")).to_be_visible()
    assert bench.result().tolist() == [[1, 300, 65535]]


def test_every_sample_opens_with_its_recipe(bench):
    for sample in SAMPLES:
        bench.button("Samples").click()
        card = bench.page.locator(".gallery li").filter(has=bench.page.get_by_text(sample.title, exact=True))
        expect(card).to_contain_text(sample.credit)
        card.get_by_role("button").click()
        expect(bench.page.locator(".picture strong")).to_have_text(sample.title)
        expect(bench.steps.locator("img")).to_have_count(len(sample.steps))
        assert np.ptp(bench.on_screen()[..., :3]) > 100


def test_a_click_beside_a_grid_paints_nothing(follow):
    bench = follow(link({"op": "resize", "params": {"rows": 3, "columns": 8}}, grid="10/01/10"))
    bench.canvas(0).click()  # the middle of the wider result
    bench.canvas(0).press("Enter")
    expect(bench.settled().page.get_by_role("gridcell")).to_have_count(6)
    assert bench.result().shape == (3, 8)


def test_painting_two_grids_and_uniting_them(follow):
    bench = follow(link(sample="coins"))
    bench.button("Paint").click()
    bench.page.get_by_label("Grid rows").fill("2")
    bench.page.get_by_label("Grid columns").fill("4")
    cells = bench.page.get_by_role("gridcell")
    expect(cells).to_have_count(8)
    cells.nth(0).drag_to(cells.nth(1))
    bench.add("Union")
    expect(bench.steps.get_by_role("alert")).to_contain_text("The second picture is missing")

    second = bench.page.get_by_role("region", name="Second picture")
    bench.button("Paint", second).click()
    second.get_by_role("gridcell").first.focus()
    for key in ("ArrowDown", "ArrowRight", "ArrowRight", "Space"):
        bench.page.keyboard.press(key)
    assert_array_equal(bench.result(), ml.grid("1100/0010"))

    bench.upload(saved(ml.grid("0001/0001")), "b.png", label="Open file")
    assert_array_equal(bench.result(), ml.grid("1101/0001"))
    bench.upload(saved(ml.grid("01")), "small.png", label="Open file")
    expect(bench.steps.get_by_role("alert")).to_contain_text("2 × 4 and 1 × 2")


def test_bad_files_leave_the_work_alone(visit):
    bench = visit()
    before = bench.download()
    coins = saved(skimage.data.coins())
    for label, data, cause in [
        ("Open image", b"Dear diary", "not a picture"),
        ("Open image", coins[: len(coins) // 2], "truncated"),
        ("Open image", png_claiming(9000, 9000), "64 megapixels"),
        ("Open recipe", b'{"format": 1, "steps": [', "not valid JSON"),
        (
            "Open recipe",
            b'{"format": 1, "steps": [{"op": "erode"}]}',
            "Step 1: There is no operation “erode”",
        ),
        (
            "Open recipe",
            b'{"format": 1, "steps": [{"op": "erosion", "params": {"element": "0"}}]}',
            "is empty",
        ),
    ]:
        bench.upload(data, "bad", label)
        expect(bench.notices.get_by_role("alert")).to_contain_text(cause)
    assert bench.download() == before
    expect(bench.button("Undo")).to_be_disabled()


@pytest.mark.parametrize("form", ["SVG", "AVIF"])
def test_the_browser_decodes_what_python_cannot(bench, form):
    drawing = b"""<svg xmlns="http://www.w3.org/2000/svg" width="4" height="2" onload="alert(1)">
        <image href="https://example.invalid/a.png"/><rect width="2" height="2" fill="#505050"/></svg>"""
    expected = np.uint8([[80, 80, 255, 255]] * 2)
    file = drawing if form == "SVG" else saved(expected, "AVIF", quality=100)
    bench.open_picture(file, "mine")
    expect(bench.notices).to_contain_text("The browser decoded")
    assert np.abs(bench.run({"format": 1, "steps": []}, file)["image"] - expected.astype(int)).max() <= 2


def test_a_frame_is_chosen_and_kept(visit):
    bench = visit(link({"op": "complement"}, sample="coins"))
    bench.open_picture(avi([np.uint8([[[level] * 3]]) for level in (10, 20, 30)]), "film.avi")
    bench.page.get_by_role("slider", name="Frame").fill("2")
    assert bench.result().tolist() == [[225]]
    bench.page.reload()
    assert bench.ready().result().tolist() == [[225]]


def test_a_large_picture_is_reduced_only_when_asked(bench):
    large = np.tile(np.uint8([[0, 100], [100, 200]]), (1100, 1100))
    bench.open_picture(saved(large), "large.png")
    summary = bench.page.locator(".picture small")
    expect(summary).to_contain_text("2200 × 2200")
    bench.button("Use a reduced copy").click()
    expect(summary).to_contain_text("1100 × 1100")
    assert_array_equal(bench.result(), large)
    assert_array_equal(opened(bench.download("Download the reduced copy")), np.full((1100, 1100), 100))


def test_a_matrix_is_typed_corrected_edited_and_linked(follow):
    bench = follow(link(sample="coins"))
    bench.button("Type").click()
    bench.page.get_by_role("textbox", name="Matrix").fill("1 2 3\n4 5")
    bench.button("Use this matrix").click()
    expect(bench.page.get_by_role("dialog").get_by_role("alert")).to_contain_text("Row 2")
    bench.page.get_by_role("textbox", name="Matrix").fill("Bài 1\n۱;2,5;−3\n4;5;6")
    bench.button("Use this matrix").click()
    bench.page.get_by_label("Pixel at row 1, column 2").fill("700")
    bench.settled().button("Copy link").click()
    other = follow(bench.page.evaluate("navigator.clipboard.readText()").removeprefix(bench.url))
    other.button("More ways to save").click()
    expect(other.page.get_by_label("The result as text")).to_have_value("1\t2.5\t-3\n4\t5\t700")


def test_cells_pasted_from_a_spreadsheet_become_the_picture(bench):
    bench.page.evaluate(
        """() => {
          const data = new DataTransfer();
          data.setData("text/plain", "10\\t20\\r\\n30\\t40\\r\\n");
          document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData: data, bubbles: true }));
        }"""
    )
    assert bench.result().tolist() == [[10, 20], [30, 40]]


def test_a_loss_in_png_is_stated_first(follow):
    bench = follow(link({"op": "erosion", "params": {"element": "ball:5"}}, sample="coins"))
    bench.button("Download result").click()
    expect(bench.page.get_by_role("dialog")).to_contain_text("rounded and clipped")
    exact = np.load(io.BytesIO(bench.download("Save exact values (.npy)")))
    assert_array_equal(exact, ml.erosion(skimage.data.coins(), "ball:5"))
