"""Curves, accumulators, control points, masks, and the threshold on the histogram."""

from xml.etree import ElementTree

import numpy as np
import skimage.data
from numpy.testing import assert_array_equal
from playwright.sync_api import expect

from tests.browser.test_measuring import HIGHLIGHT, click_pixel
from tests.browser.workbench import link
from tests.files import saved

CURVE = (255, 95, 162)


def coloured(screen, colour):
    """A thin line's pixels are seldom wholly its colour."""
    return np.nonzero((np.abs(screen[..., :3] - np.array(colour)) < 50).all(axis=2))


def test_contours_are_added_drawn_sharp_and_saved_as_svg(follow):
    bench = follow(link(grid="000000/011110/011110/011110/000000"))
    bench.add("Douglas–Peucker")
    bench.expect_steps("Trace contours", "Douglas–Peucker")
    bench.page.get_by_role("spinbutton", name="Tolerance").fill("0.5")
    rows, columns = coloured(bench.on_screen(), CURVE)
    assert abs(np.ptp(columns) / np.ptp(rows) - 1.5) < 0.05
    assert len(rows) < 6 * (np.ptp(columns) + np.ptp(rows))  # a thin line, though a pixel is far wider
    assert ElementTree.fromstring(bench.download("Download SVG"))[0].get("d") == "M1 1L4 1L4 3L1 3Z"
    bench.add("Rasterise")
    assert bench.result().sum() == 12


def test_a_recognised_shape_is_found_by_a_click(follow):
    bench = follow("#sample=shape-recognition")
    click_pixel(bench, (300, 400), 210, 75)
    expect(bench.page.locator("[aria-current]")).to_contain_text("ellipse")


def test_the_accumulator_is_linked_both_ways(follow):
    bench = follow(link({"op": "hough_lines"}))
    image = np.zeros((101, 101), bool)
    image[50] = True
    bench.open_picture(saved(image))
    results, votes = (
        bench.page.get_by_role("region", name="Measurement"),
        bench.page.get_by_role("img", name="Accumulator"),
    )
    expect(results).to_contain_text("at least 51 are in colour")

    # r runs from −100 to 112 for this line, and φ = 90° is half-way down.
    box = votes.bounding_box()
    votes.hover(position={"x": box["width"] * 150.5 / 213, "y": box["height"] / 2})
    expect(results).to_contain_text("phi = 90, r = 50, votes = 101")
    rows, columns = coloured(bench.on_screen(), HIGHLIGHT)
    assert np.ptp(rows) < 12 < np.ptp(columns) / 10

    bench.canvas().hover()
    has_curve = """canvas => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((red, at) => at % 4 === 0 && red === 255 && data[at + 1] === 210).length > 100;
    }"""
    bench.page.wait_for_function(f"() => ({has_curve})(document.querySelector('.accumulator canvas'))")


def test_control_points_and_corners_are_clicked(follow):
    bench = follow(link())
    image = np.arange(30, dtype=np.uint8).reshape(5, 6) * 8
    bench.open_picture(saved(image))
    bench.add("Affine correction")
    expect(bench.steps.get_by_role("alert")).to_contain_text("at least 3 control points")
    for pane, shift in ((0, 0), (1, 1)):
        for row, column in ((0, 0), (0, 3), (3, 3)):
            click_pixel(bench, (5, 6), row, column + shift, pane)
    expect(bench.steps).to_contain_text("Residuals in pixels: 0.00, 0.00, 0.00")
    assert_array_equal(bench.result()[:, 1:], image[:, :-1])

    bench.add("Crop")
    for corner in ((1, 2), (3, 4)):
        click_pixel(bench, (5, 6), *corner, pane=0)
    assert_array_equal(bench.result(), image[1:4, 1:4])

    compared = bench.page.get_by_label("Compare with")
    expect(compared).to_be_hidden()  # a click on the original would land elsewhere in the step's input
    bench.add("Complement")
    expect(compared).to_have_value("original")


def test_the_threshold_is_dragged_on_the_histogram(follow):
    bench = follow(link({"op": "threshold"}, sample="coins"))
    bench.select(0)
    chart = bench.steps.get_by_role("img", name="Histogram")
    width = chart.bounding_box()["width"]
    chart.drag_to(
        chart, source_position={"x": 10, "y": 9}, target_position={"x": width * 180.5 / 256, "y": 9}
    )
    level = int(bench.page.get_by_role("spinbutton", name="Level").input_value())
    assert abs(level - 180) <= 1
    assert_array_equal(bench.result(), skimage.data.coins() >= level)


def test_a_mask_is_edited_and_undefined_cells_show(follow):
    bench = follow(
        link(
            {
                "op": "convolution",
                "params": {"mask": "1 0/0 1", "turn": False, "anchor": "top-left", "border": "undefined"},
            }
        )
    )
    bench.open_picture(saved(np.uint8([[1, 2, 4], [2, 1, 1], [4, 5, 5]])))
    bench.select(0)
    bench.page.get_by_label("Number at row 0, column 1").fill("10")
    expect(bench.page.get_by_label("As text")).to_have_value("1 10/0 1")
    click_pixel(bench, (3, 3), 0, 0)
    expect(bench.viewer).to_contain_text("Row 0, column 0: 1 → 22")
    click_pixel(bench, (3, 3), 2, 2)
    expect(bench.viewer).to_contain_text("Row 2, column 2: 5 → *")
    bench.page.get_by_label("As text").fill("1 2/3")
    expect(bench.steps.get_by_role("alert")).to_contain_text("Row 2 has 1 cells")
