"""Building and changing a recipe."""

import json

import numpy as np
import skimage.data
from numpy.testing import assert_array_equal
from playwright.sync_api import expect

import morpholab as ml
from morpholab import grid
from tests.browser.workbench import link
from tests.files import opened, saved

POINT = "00000/00000/00100/00000/00000"


def test_the_palette_searches_names_and_aliases(follow):
    bench = follow(link(grid=POINT))
    bench.button("Add step").click()
    found = bench.page.get_by_role("dialog").locator("strong")
    expect(found).to_have_count(len(ml.list_operations()) + 1)  # and the Python step
    bench.button("Lines, circles and skew").click()
    expect(found.get_by_text("Deskew")).to_be_in_viewport()
    search = bench.page.get_by_role("searchbox")
    search.fill("zzz")
    expect(bench.page.get_by_role("dialog")).to_contain_text("Nothing matches “zzz”")
    search.fill("invert")
    expect(found).to_have_text(["Complement"])
    search.fill("dilat")
    search.press("Enter")
    bench.expect_steps("Dilation")
    expect(bench.page.get_by_role("dialog")).to_have_count(0)


def test_the_page_interface_searches_as_the_palette_does(follow):
    bench = follow(link(grid=POINT))
    ids = bench.page.evaluate("morpholab.search('thuat toan lam manh song song')")
    assert ids[0] == "zhang_suen"
    bench.button("Add step").click()
    bench.page.get_by_role("searchbox").fill("thuat toan lam manh song song")
    titles = {entry["id"]: entry["title"] for entry in ml.list_operations()}
    expect(bench.page.get_by_role("dialog").locator("strong")).to_have_text([titles[id] for id in ids])
    bench.page.get_by_role("searchbox").press("Enter")
    bench.expect_steps("Zhang–Suen thinning")


def test_keys_typed_before_the_search_has_loaded_are_kept(visit):
    bench, held = visit(link(grid=POINT), wait=False), []
    bench.page.route("**/search-*.js", lambda route: held.append(route))
    with bench.page.expect_request("**/search-*.js"):
        bench.button("Add step").click()
    bench.page.keyboard.type("dialation\n")
    expect(bench.page.get_by_role("searchbox")).to_have_value("dialation")
    held[0].continue_()
    bench.expect_steps("Dilation")


def test_reorder_switch_off_remove_undo_redo(follow):
    bench = follow(link({"op": "erosion"}, {"op": "dilation"}, {"op": "complement"}, grid=POINT))
    assert bench.result().all()

    bench.button("Move step").first.focus()
    bench.page.keyboard.press("ArrowDown")
    bench.expect_steps("Dilation", "Erosion", "Complement")
    expect(bench.button("Move step").nth(1)).to_be_focused()
    assert_array_equal(bench.result(), ~grid(POINT))

    bench.button("Move step").last.drag_to(bench.steps.first, target_position={"x": 20, "y": 3})
    bench.expect_steps("Complement", "Dilation", "Erosion")
    bench.steps.nth(1).get_by_role("switch").click()
    assert_array_equal(bench.result(), grid("00000/00000/00000/00000/00000"))
    bench.button("Remove step").last.click()
    assert_array_equal(bench.result(), ~grid(POINT))

    for _ in range(3):
        bench.page.keyboard.press("Control+z")
    bench.expect_steps("Dilation", "Erosion", "Complement")
    bench.button("Redo").click()
    bench.expect_steps("Complement", "Dilation", "Erosion")


def test_the_result_follows_a_slider_before_it_is_let_go_and_undoes_in_one(follow):
    bench = follow(link({"op": "threshold", "params": {"level": 20}}, sample="coins"))
    bench.select(0)
    box = bench.page.get_by_role("slider", name="Level").bounding_box()
    bench.page.mouse.move(box["x"] + 15, box["y"] + box["height"] / 2)
    bench.page.mouse.down()
    bright = bench.on_screen().mean()
    bench.page.mouse.move(box["x"] + 0.7 * box["width"], box["y"] + box["height"] / 2, steps=12)
    assert bench.on_screen().mean() < 0.7 * bright
    bench.page.mouse.up()
    level = int(bench.page.get_by_role("spinbutton", name="Level").input_value())
    assert_array_equal(bench.result(), skimage.data.coins() >= level)
    bench.button("Undo").click()
    assert int(bench.page.get_by_role("spinbutton", name="Level").input_value()) < 40

    bench.page.get_by_label("Method").select_option("otsu")
    expect(bench.steps).to_contain_text("Otsu's threshold is 107")


def test_a_step_shows_its_own_output_and_named_inputs_are_chosen(follow):
    bench = follow(link({"op": "dilation"}, {"op": "erosion"}, grid=POINT))
    bench.select(0)
    expect(bench.viewer.get_by_role("heading")).to_have_text("1. Dilation")
    assert opened(bench.download("Download this step's picture")).sum() == 9
    bench.button("Keep showing the final result").click()
    expect(bench.viewer.get_by_role("heading")).to_have_text("2. Erosion")
    bench.add("Difference")
    assert_array_equal(bench.result(), grid("00000/01110/01010/01110/00000"))
    bench.steps.last.get_by_label("Picture", exact=True).select_option("Original")
    assert not bench.result().any()


def test_the_element_editor(follow):
    bench = follow(link({"op": "dilation", "params": {"element": "cross:3"}}, grid=POINT))
    bench.select(0)
    cells, text = bench.steps.get_by_role("gridcell"), bench.page.get_by_label("As text")
    for index in (3, 7):
        cells.nth(index).click()
    expect(text).to_have_value("010/011/000")
    bench.button("Rotate by 90°").click()
    expect(text).to_have_value("010/110/000")
    bench.button("Move the origin").click()
    cells.nth(0).click()
    assert_array_equal(bench.result(), grid("00000/00000/00010/00110/00000"))
    bench.button("Reflect through the origin").click()
    assert_array_equal(bench.result(), grid("00000/01100/01000/00000/00000"))
    bench.steps.get_by_label("Grid columns").fill("5")
    expect(text).to_have_value("00000/00110/00100@2,3")

    bench.add("Hit-or-miss")
    text.fill("1")
    cells.first.click()
    cells.first.click()
    expect(text).to_have_value("x")
    expect(bench.steps.get_by_role("alert")).to_contain_text("template is empty")


def test_an_error_stands_on_its_step_and_earlier_results_stay(follow):
    bench = follow(link({"op": "dilation"}, {"op": "erosion"}, {"op": "complement"}, grid=POINT))
    bench.select(1)
    bench.page.get_by_label("As text").fill("000")
    expect(bench.steps.nth(1).get_by_role("alert")).to_contain_text("The structuring element is empty")
    expect(bench.viewer.get_by_role("heading")).to_have_text("1. Dilation")
    expect(bench.steps.locator("img")).to_have_count(1)
    bench.button("Download result").click()
    expect(bench.notices).to_contain_text("Nothing was downloaded. Step 2 (Erosion)")
    bench.page.get_by_label("As text").fill("1")
    assert bench.result().sum() == 16


def test_a_removed_conversion_is_offered_and_not_forced(follow):
    bench = follow(link({"op": "hit_or_miss"}, sample="coins"))
    bench.expect_steps("Threshold", "Hit-or-miss")
    bench.button("Remove step").first.click()
    bench.button("Add the missing step").click()
    bench.expect_steps("Threshold", "Hit-or-miss")


def test_a_saved_recipe_runs_natively_and_opens_again(bench):
    text, result = bench.download("Save recipe"), bench.result()
    assert json.loads(text)["format"] == 1
    assert_array_equal(ml.run(text, skimage.data.coins()).image, result)
    bench.button("Remove all steps").click()
    bench.upload(text, "mine.json", "Open recipe")
    assert_array_equal(bench.result(), result)


def test_stop_ends_a_long_computation_and_keeps_the_work(follow):
    bench = follow(link({"op": "erosion"}))
    image = np.tile(skimage.data.camera(), (2, 2))
    bench.open_picture(saved(image))
    bench.select(0)
    bench.page.get_by_role("spinbutton", name="Iterations").fill("1000")
    bench.settled()
    bench.page.get_by_label("As text").fill("ball:40")  # hours of work
    bench.button("Stop").click()
    expect(bench.viewer.get_by_role("alert")).to_contain_text("Stopped")
    bench.button("Undo").click()
    bench.button("Undo").click()
    assert_array_equal(bench.result(), ml.erosion(image))


def test_a_newer_request_does_not_wait_for_an_endless_one(follow):
    bench = follow(link({"op": "erosion", "params": {"depth": 1000}}, sample="camera"))
    bench.select(0)
    bench.page.get_by_label("As text").fill("ball:40")
    expect(bench.button("Stop")).to_be_visible()
    expect(bench.viewer.locator(".pane").last).to_have_css("opacity", "0.45")
    bench.page.get_by_label("As text").fill("1")
    assert_array_equal(bench.result(), skimage.data.camera())
    expect(bench.viewer.locator(".pane").last).to_have_css("opacity", "1")


def test_a_crash_restarts_python_and_keeps_the_work(bench):
    before = bench.download()
    bench.page.workers[-1].evaluate(
        "python.runPython('import os; from morpholab import bridge; bridge.call = lambda *_: os.abort()')"
    )
    bench.button("Download result").click()
    expect(bench.notices).to_contain_text("Python stopped unexpectedly")
    assert bench.download() == before


def test_a_job_finds_a_whole_recipe(follow):
    bench = follow(link(grid=POINT))
    bench.button("Add step").click()
    bench.page.get_by_role("searchbox").fill("staff")
    bench.page.get_by_role("button", name="Staff removal").click()
    bench.expect_steps("Threshold", "Opening", "Difference", "Closing", "Intersection")
    assert bench.result().shape == (5, 5)


def test_dark_objects_are_offered_on_a_light_ground(follow):
    bench = follow(link(matrix="200 210 200/220 30 200/200 200 190"))
    bench.add("Guo–Hall thinning")
    bench.button("Pick dark objects").click()
    assert_array_equal(bench.result(), grid("111/101/111"))
