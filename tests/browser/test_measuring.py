"""Tables, charts, overlays, seeds, and the editors for heights and template sequences."""

import csv
import io

import numpy as np
import skimage.data
from numpy.testing import assert_array_equal
from playwright.sync_api import expect
from scipy import ndimage

import morpholab as ml
from morpholab import grid
from tests.browser.test_viewer import ORANGE, colours_along
from tests.browser.workbench import link
from tests.cases import NEEDED, READ_TEXT
from tests.files import saved

HIGHLIGHT = (255, 210, 63)


def click_pixel(bench, shape, row, column, pane=-1):
    """Found from where the picture is drawn, as a user finds it."""
    rows, columns = np.nonzero(bench.on_screen(pane)[..., 3] == 255)
    y = rows.min() + (row + 0.5) * np.ptp(rows) / shape[0]
    bench.canvas(pane).click(
        position={"x": columns.min() + (column + 0.5) * np.ptp(columns) / shape[1], "y": y}
    )


def test_one_click_counts_the_coins_and_the_table_is_linked_both_ways(bench):
    bench.button("Samples").click()
    bench.page.get_by_role("button", name="Count the coins").click()
    results = bench.page.get_by_role("region", name="Measurement")
    expect(results).to_contain_text("Objects: 24")
    rows = list(csv.DictReader(io.StringIO(bench.download("Download CSV").decode())))
    largest = max(rows, key=lambda row: int(row["area"]))
    assert len(rows) == 24

    for _ in range(2):
        bench.button("Area").click()
    first = results.get_by_role("row").nth(1)
    expect(first.get_by_role("cell").nth(1)).to_have_text(largest["area"])
    screen = bench.on_screen()
    left, right = np.nonzero(screen[..., 3] == 255)[1].min(), np.nonzero(screen[..., 3] == 255)[1].max()
    assert not (screen[..., :3] == HIGHLIGHT).all(axis=2).any()
    first.click()
    boxed = np.nonzero((bench.on_screen()[..., :3] == HIGHLIGHT).all(axis=2))[1]
    assert abs((boxed.mean() - left) / (right - left) * 384 - float(largest["column"])) < 3

    click_pixel(bench, (303, 384), float(rows[2]["row"]), float(rows[2]["column"]))
    expect(results.locator("[aria-current] td").first).to_have_text("3")
    expect(results.locator("[aria-current]")).to_be_in_viewport()


def test_a_long_table_scrolls_to_its_last_row(follow):
    bench = follow(link({"op": "region_table"}))
    dots = np.zeros((200, 200), bool)
    dots[::2, ::2] = True
    bench.open_picture(saved(dots))
    table = bench.page.get_by_role("group", name="Measurement")
    table.evaluate("box => box.scrollTo(0, box.scrollHeight)")
    expect(table.get_by_role("cell", name="10000", exact=True)).to_be_in_viewport()
    assert table.get_by_role("row").count() < 60


def test_curves_numbers_and_the_comparison_of_thinnings(follow):
    bench = follow("#sample=granulometry")
    chart = bench.page.get_by_role("img", name="Regions against Radius")
    chart.hover(position={"x": 46, "y": 20})
    results = bench.page.get_by_role("region", name="Measurement")
    expect(results).to_contain_text("20 at 5")
    bench.add("Levialdi count")
    expect(results.locator("output")).to_have_text("20")
    bench.add("Compare thinnings")
    expect(results.get_by_role("row")).to_have_count(7)
    expect(results).to_contain_text("Zhang–Suen thinning")


def test_seeds_are_clicked(follow):
    rings = "1111111/1010101/1111111"
    bench = follow(link({"op": "fill_holes"}, grid=rings))
    bench.select(0)
    click_pixel(bench, (3, 7), 1, 3, pane=0)
    assert_array_equal(bench.result(), grid("1111111/1011101/1111111"))
    click_pixel(bench, (3, 7), 0, 0)
    expect(bench.steps.get_by_role("alert")).to_contain_text("(0, 0) lies on an object")
    click_pixel(bench, (3, 7), 0, 0)
    bench.page.get_by_label("Column of point 1").fill("5")
    assert_array_equal(bench.result(), grid("1111111/1010111/1111111"))


def test_clicked_markers_flood_a_relief(follow):
    bench = follow(link())
    bench.open_picture(saved(np.uint8([[0, 50, 250, 90, 20, 0]])))
    bench.add("Mark points")
    for column in (0, 5):
        click_pixel(bench, (1, 6), 0, column, pane=0)
    bench.add("Watershed")
    assert bench.result().tolist() == [[1, 1, 1, 2, 2, 2]]
    colours = colours_along(bench.on_screen(), 6)
    assert len(set(colours[:3])) == len(set(colours[3:])) == 1
    assert np.abs(np.subtract(colours[0], colours[5], dtype=int)).sum() > 150


def test_overlay_and_the_colour_scale(follow):
    bench = follow(link({"op": "end_points"}, grid="0" * 4 + "1" * 20))
    bench.page.get_by_role("radio", name="Overlay").click()
    assert [at for at, colour in enumerate(colours_along(bench.on_screen(), 24)) if colour == ORANGE] == [
        4,
        23,
    ]

    bench.follow(link({"op": "distance_map"}, sample="horse"))
    farthest = ndimage.distance_transform_cdt(np.pad(skimage.data.horse(), 1)).max()
    expect(bench.viewer.locator("[data-scale=map] .key")).to_have_text(f"0{farthest}")
    assert np.ptp(bench.on_screen()[..., :3], axis=2).max() > 150  # in colour


def test_heights_are_typed(follow):
    bench = follow(link({"op": "dilation", "params": {"element": "111"}}))
    bench.open_picture(saved(np.uint8([[0, 0, 50, 0, 0]])))
    bench.select(0)
    bench.button("Give the cells heights").click()
    bench.page.get_by_label("Height at row 0, column 0").fill("")
    bench.page.get_by_label("Height at row 0, column 2").fill("7")
    assert bench.result().tolist() == [[0, 7, 50, 57, 7]]


def test_the_users_own_template_sequence(follow):
    bench = follow(link({"op": "thinning", "params": {"cycles": 1}}, grid="111/111/111"))
    bench.select(0)
    text = bench.page.get_by_label("Templates as text")
    text.fill("000/x1x/111")
    assert_array_equal(bench.result(), grid("101/111/111"))
    bench.button("Add a rotated copy").click()
    expect(text).to_have_value("000/x1x/111 x00/110/11x")
    bench.page.get_by_role("grid", name="Template 1").get_by_role("gridcell").nth(6).click()
    bench.button("Remove template 2").click()
    expect(text).to_have_value("000/x1x/011")
    assert_array_equal(bench.result(), grid("011/111/111"))


def test_erased_objects_are_said_on_the_step(follow):
    bench = follow(link({"op": "zhang_suen"}, grid="0000/0110/0110/0000"))
    expect(bench.steps).to_contain_text("Objects erased completely: 1")


def test_raster_order_thinning_shows_its_progress(follow):
    bench = follow(link())
    bench.open_picture(saved(np.ones((3000, 3000), bool)))
    bench.button("Add step").click()
    bench.page.get_by_text("Sequential thinning").click()
    expect(bench.viewer).to_contain_text("pixels deleted")
    bench.button("Stop").click()


_ADD_AND_UNDO = """async (title) => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const until = async (find) => {
    do await new Promise((done) => setTimeout(done)); while (!find());
    return find();
  };
  document.querySelector(".add-step button").click();
  (await until(() => all("dialog strong").find((one) => one.textContent === title))).click();
  await until(() => document.querySelector(".viewer[aria-busy=false]"));
  const card = document.querySelector(".step[data-open]");
  const found = [card.textContent, all("[data-open] .step-name img").length, all("[role=alert]").length];
  all("header button").find((one) => one.textContent === "Undo").click();
  return found;
}"""


def test_every_operation_has_a_working_form(follow):
    """Each is added from the palette to a colour picture, which takes every automatic conversion."""
    bench = follow(link({"op": "reflect"}))
    bench.open_picture(saved(skimage.data.chelsea()[::8, ::8]))
    for entry in ml.list_operations():
        text, pictures, alerts = bench.page.evaluate(_ADD_AND_UNDO, entry["title"])
        asks_for_more = entry["id"] in (*NEEDED, *READ_TEXT)
        assert (pictures, alerts) == ((0, 1) if asks_for_more else (1, 0)), entry["id"]
        assert all(param["label"] in text for param in entry["params"] if not param["when"]), entry["id"]
