"""The Explain panel."""

import io

import numpy as np
import PIL.Image
from playwright.sync_api import expect

from tests.browser.workbench import link

BLOCK = "0000000/0111110/0111110/0111110/0000000"


def panel(bench):
    return bench.page.get_by_role("region", name="Study this step")


def test_a_pixel_is_explained_by_click_and_by_keys(follow):
    bench = follow(link({"op": "sobel"}, matrix="0 0 64/0 0 64/0 0 64"))
    bench.canvas().click()
    expect(panel(bench).get_by_role("status")).to_have_text("The pixel at (1, 1) becomes 256.")
    expect(panel(bench)).to_contain_text("√(256² + 0²) = 256")
    plain = bench.on_screen(0)
    bench.canvas().press("ArrowLeft")
    expect(panel(bench).get_by_role("status")).to_have_text("The pixel at (1, 0) becomes 0.")
    expect(panel(bench).get_by_role("cell", name="0, outside the picture", exact=True).first).to_be_visible()
    assert (bench.on_screen(0) != plain).any()  # the mask has moved over the input

    bench.follow(link({"op": "opening", "params": {"element": "11"}}, grid="01101", pixel="0,1"))
    expect(panel(bench).get_by_role("heading")).to_have_text(["Erosion at (0, 2)", "Dilation at (0, 1)"])
    bench.follow(link({"op": "zhang_suen"}, grid=BLOCK, pixel="3,3"))
    expect(panel(bench)).to_contain_text("Cycle 1, pass 1")
    expect(panel(bench)).to_contain_text("True: 2 to 6 neighbours are object pixels (here 5).")
    bench.follow(link({"op": "prune_branches"}, grid="00100/00100/11111", pixel="1,2"))
    expect(panel(bench)).to_contain_text("Pixels in the branch: 2.")


def test_the_sweep_fills_the_result_in(follow):
    bench = follow(link({"op": "dilation"}, grid="000/010/000", tab="pixel"))

    def hidden():
        return (bench.on_screen()[..., :3] == (0x7D, 0x8A, 0x8E)).all(axis=2).mean()

    bench.button("Sweep").click()
    expect(panel(bench).get_by_role("status")).to_contain_text("(0, 1)")
    bench.button("Pause the sweep").click()
    bench.page.get_by_label("Row", exact=True).fill("1")
    bench.page.get_by_label("Column", exact=True).fill("0")
    expect(panel(bench).get_by_role("status")).to_contain_text("(1, 0)")
    before = hidden()
    bench.button("Next pixel").click()
    expect(panel(bench).get_by_role("status")).to_contain_text("(1, 1)")
    assert 0.7 * before < hidden() < 0.9 * before  # four cells of five
    bench.button("Sweep").click()
    expect(bench.button("Show the whole result")).to_be_hidden()
    assert hidden() < 0.001


def test_the_player_goes_both_ways_links_its_state_and_saves_a_gif(follow):
    bench = follow(link({"op": "zhang_suen"}, grid=BLOCK, tab="player"))
    caption = panel(bench).get_by_role("status")
    bench.button("Last state").click()
    expect(caption).to_contain_text("changed nothing")
    panel(bench).get_by_role("slider", name="State").fill("2")
    expect(caption).to_contain_text("Cycle 1, pass 2")
    bench.button("Previous state").click()
    expect(caption).to_have_text("Cycle 1, pass 1. Pixels deleted: 8.")
    expect(bench.viewer).to_contain_text("Removed: 8")
    gif = PIL.Image.open(io.BytesIO(bench.download("Download GIF")))
    assert gif.n_frames > 2
    assert np.array(gif.convert("L"))[170, 240] == 255
    bench.button("Copy link").click()
    fragment = bench.page.evaluate("navigator.clipboard.readText()").removeprefix(bench.url)
    bench.follow(link({"op": "hough_lines"}, grid="100/010/001", frame="2"))
    expect(panel(bench).get_by_role("img", name="Accumulator")).to_be_visible()
    bench.follow(fragment)
    expect(caption).to_contain_text("Cycle 1, pass 1")
    bench.button("Play", panel(bench)).click()
    expect(caption).to_contain_text("changed nothing")


def test_about_laws_and_libraries(follow):
    bench = follow(
        link({"op": "dilation", "params": {"element": "011", "reflect": False}}, grid="00100", tab="about")
    )
    expect(panel(bench).locator("math").first).to_contain_text("⊕")
    expect(panel(bench)).to_contain_text("Haralick")
    source = bench.page.get_by_role("region", name="Source code")
    expect(source).to_contain_text("def dilation(")
    bench.button("Plane", source).click()
    expect(source).to_contain_text("class Plane")

    bench.page.get_by_role("radio", name="Libraries").check()
    expect(panel(bench).get_by_label("SciPy")).to_contain_text(
        "Different result. Pixels that differ: 2The library reflects"
    )
    expect(panel(bench).get_by_label("OpenCV")).to_contain_text("The same result")

    bench.page.get_by_role("radio", name="Laws").check()
    duality = panel(bench).get_by_label("Duality", exact=True)
    expect(duality).to_contain_text("Does not hold. Pixels that differ: 2")
    expect(bench.viewer).to_contain_text("Pixels that differ: 2")
    bench.button("Use that setting", duality).click()
    expect(duality).to_contain_text("Holds")

    bench.page.get_by_role("radio", name="About").check()
    bench.button("Use the dual instead").click()
    bench.expect_steps("Erosion")
