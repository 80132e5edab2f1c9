"""What the canvases show."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.workbench import link
from tests.files import saved

ORANGE, BLUE = (230, 159, 0), (0, 114, 178)
SHIFT = {"op": "translate", "params": {"columns": 1}}
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}


def colours_along(screen, count):
    """The colour in the upper left of each of `count` pixels in a row, clear of its number."""
    rows, columns = np.nonzero(screen[..., 3] == 255)
    side = (columns.max() + 1 - columns.min()) / count
    return [tuple(screen[rows.min() + 6, int(columns.min() + n * side) + 6, :3]) for n in range(count)]


def test_the_three_views(follow):
    bench = follow(link(SHIFT, grid="1100"))
    white, black = (255, 255, 255), (0, 0, 0)
    assert colours_along(bench.on_screen(0), 4) == [white, white, black, black]
    assert colours_along(bench.on_screen(1), 4) == [black, white, white, black]
    expect(bench.viewer).to_contain_text("Objects: white")

    bench.page.get_by_role("radio", name="Slider").click()
    assert colours_along(bench.on_screen(), 4) == [white, white, white, black]
    bench.page.get_by_role("slider", name="Divider").drag_to(
        bench.canvas(), target_position={"x": 5, "y": 50}
    )
    assert colours_along(bench.on_screen(), 4) == [black, white, white, black]

    bench.page.get_by_role("radio", name="Changes").click()
    assert colours_along(bench.on_screen(), 4)[::2] == [BLUE, ORANGE]
    expect(bench.viewer).to_contain_text("Added: 1Removed: 1")

    bench.page.get_by_role("radio", name="Side by side").click()
    bench.button("Swap black and white").click()
    assert colours_along(bench.on_screen(), 4) == [white, black, black, white]


def test_values_readout_and_histogram(follow):
    bench = follow(link({"op": "complement"}))
    bench.open_picture(saved(np.uint8([[10, 20, 10], [30, 200, 40], [10, 50, 60]])))
    bench.canvas().hover()
    expect(bench.viewer).to_contain_text("Row 1, column 1: 200 → 55")
    screen = bench.on_screen()
    row, column = (size // 2 for size in screen.shape[:2])
    assert screen[row - 12 : row + 12, column - 20 : column + 20, 0].max() > 200  # the number, in white
    assert (screen[row + 18 : row + 40, column - 40 : column + 40, 0] == 55).all()  # on a crisp pixel

    bench.button("Histogram").click()
    chart = bench.page.get_by_role("img", name="Histogram: Original")
    chart.hover(position={"x": chart.bounding_box()["width"] * 10.5 / 256, "y": 5})
    expect(bench.viewer).to_contain_text("Value 10: 3 px")
    bench.button("Histogram").click()
    expect(chart).to_be_hidden()


def test_a_link_looks_the_same_whatever_was_set_before(follow):
    bench = follow(link({"op": "complement"}, {"op": "reflect"}, matrix="10 20/30 40"))
    first = bench.on_screen(0)
    bench.page.get_by_label("Compare with").select_option("previous")
    bench.button("Histogram").click()
    bench.page.get_by_role("button", name="Stretch").click()
    expect(bench.viewer.get_by_role("button", pressed=True)).to_have_count(2)
    bench.follow(link({"op": "complement"}, {"op": "reflect"}, matrix="10 20/30 40", view="side"))
    expect(bench.viewer.get_by_role("button", pressed=True)).to_have_count(0)
    assert np.array_equal(bench.on_screen(0), first)


def test_zoom_and_pan_are_linked(follow):
    bench = follow(link(sample="coins"))
    fitted = bench.on_screen()
    views = [fitted]
    bench.canvas(0).hover(position={"x": 100, "y": 150})
    for move in (
        lambda: bench.page.mouse.wheel(0, -300),
        lambda: bench.canvas(0).drag_to(bench.canvas(0), target_position={"x": 40, "y": 40}),
        lambda: bench.canvas(1).press("+"),
        lambda: bench.canvas(1).press("ArrowLeft"),
    ):
        move()
        views.append(bench.on_screen(1))
        assert (views[-1] != views[-2]).mean() > 0.1
        assert (bench.on_screen(0) == views[-1]).all()
    bench.canvas().press("0")
    assert (bench.on_screen() == fitted).all()


def test_a_picture_wider_than_one_tile_has_no_seam(follow):
    bench = follow(link())
    bench.open_picture(saved(np.full((900, 4500), 90, np.uint8)))
    screen = bench.on_screen()
    middle = screen[screen.shape[0] // 2, 20:-20]
    assert (middle == (90, 90, 90, 255)).all()


@pytest.mark.parametrize("ink", [240, (240, 160, 80)], ids=["grey", "colour"])
def test_thin_lines_are_averaged_in_a_reduced_view(follow, ink):
    bench, picture = follow(link()), np.zeros((601, 4501, *np.shape(ink)), np.uint8)
    picture[:, 3::4] = ink
    bench.open_picture(saved(picture))
    screen = bench.on_screen()
    rows, columns = screen.shape[:2]
    middle = screen[rows // 2, columns // 4 : -columns // 4, :3]
    assert np.abs(middle - np.divide(ink, 4)).max() <= 1


def test_a_phone_pinches_and_offers_its_camera(visit):
    bench = visit(**PHONE)
    box, touch = bench.canvas().bounding_box(), bench.context.new_cdp_session(bench.page)
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    before = bench.page.locator(".zoom").text_content()
    for kind, gap in (("touchStart", 15), ("touchMove", 40), ("touchMove", 60)):
        points = [{"x": x - gap, "y": y}, {"x": x + gap, "y": y}]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    bench.on_screen()
    assert int(bench.page.locator(".zoom").text_content()[:-1]) / int(before[:-1]) == pytest.approx(
        4, rel=0.1
    )

    expect(bench.page.get_by_label("Take a photo")).to_have_attribute("capture", "environment")
    bench.upload(saved(np.uint8([[1, 2, 3]])), "photo.png", label="Take a photo")
    assert bench.result().tolist() == [[1, 2, 3]]
    bench.add("Erosion")
    bench.button("Add step").scroll_into_view_if_needed()
    bench.canvas().tap()
    expect(bench.page.get_by_text("The pixel at (0, 1) becomes 1.")).to_be_in_viewport()


@pytest.mark.parametrize(("options", "scheme"), [(PHONE, "dark"), ({}, "light")])
def test_nothing_overflows_and_the_theme_switches(visit, options, scheme):
    bench = visit(color_scheme=scheme, wait=False, **options).settled()
    bench.select(0)
    overflowing = """() => [...document.querySelectorAll("html, .sidebar, header, .viewer-toolbar, .stage")]
      .filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.className || part.tagName)"""
    assert bench.page.evaluate(overflowing) == []
    grounds = {"light": "rgb(255, 255, 255)", "dark": "rgb(26, 30, 33)"}
    expect(bench.page.locator("body")).to_have_css("background-color", grounds.pop(scheme))
    ((other, ground),) = grounds.items()
    if options:
        bench.button("Menu").click()
    bench.button(f"{other.title()} theme").click()
    expect(bench.page.locator("body")).to_have_css("background-color", ground)
