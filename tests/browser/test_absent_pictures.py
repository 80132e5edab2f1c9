"""Links and steps that need a picture which is not there."""

import numpy as np
from playwright.sync_api import expect

from tests.browser.workbench import link
from tests.files import saved

SUM = {"id": "sum", "op": "arithmetic", "inputs": ["input", "b"], "params": {"operator": "add"}}


def choose(bench, button, picture):
    with bench.page.expect_file_chooser() as chooser:
        button.click()
    chooser.value.set_files({"name": "mine.png", "mimeType": "image/png", "buffer": saved(np.uint8(picture))})


def copied(bench):
    bench.settled().button("Copy link").click()
    expect(bench.notices).to_contain_text("Link copied")
    return bench.page.evaluate("navigator.clipboard.readText()").removeprefix(bench.url)


def test_maker_and_reader_are_told_that_a_link_lacks_the_picture(follow):
    bench = follow(link({"op": "complement"}, matrix="1 2"))
    bench.open_picture(saved(np.uint8([[1, 2, 3]])), "beans.png")
    fragment = copied(bench)
    expect(bench.notices).to_contain_text("not your own picture (beans.png)")
    bench.button("Share", bench.page.get_by_role("banner")).click()
    dialog = bench.page.get_by_role("dialog")
    expect(dialog).to_contain_text("The link contains everything")
    dialog.get_by_label("Put my picture into the link").uncheck()
    expect(dialog).to_contain_text("not your own picture (beans.png)")
    expect(dialog).not_to_contain_text("The link contains everything")

    follow(fragment)
    expect(bench.notices).to_contain_text("You see “Coins” in its place")
    choose(bench, bench.button("Open my picture"), [[5, 6, 7]])
    expect(bench.page.get_by_role("region", name="Picture", exact=True)).to_contain_text("mine.png")
    assert bench.result().tolist() == [[250, 249, 248]]


def test_a_link_that_lacks_the_second_picture(follow):
    bench = follow(link(SUM, v="1", matrix="1 2 3"))
    expect(bench.notices).to_contain_text("not in this link: Second picture")
    expect(bench.notices).not_to_contain_text("made for")
    choose(bench, bench.button("Open file", bench.steps), [[10, 20, 30]])
    expect(bench.notices).not_to_contain_text("not in this link")
    assert bench.result().tolist() == [[11, 22, 33]]


def test_an_embed_that_lacks_its_picture(visit):
    bench = visit(link({"op": "complement"}, v="1", embed="1"), wait=False)
    bench.button("Try it").click()
    choose(bench, bench.button("Open my picture"), [[5, 6, 7]])
    expect(bench.viewer).to_contain_text("1 × 3")


def test_errors_name_pictures_and_steps_as_the_page_does(follow):
    bench = follow(link({"id": "e", "op": "erosion"}, SUM | {"inputs": ["input", "e"]}, matrix="1 2"))
    bench.button("Move step").first.press("ArrowDown")
    expect(bench.steps.get_by_role("alert")).to_contain_text("input “2. Erosion” must come before")

    follow(link({"op": "complement"}, SUM, matrix="10 20", step="sum"))
    expect(bench.steps.get_by_role("alert")).to_contain_text("The second picture is missing")
    bench.page.get_by_label("Compare with").select_option("previous")
    bench.settled().canvas(0).press("Enter")
    expect(bench.viewer).to_contain_text("column 1: 20 →")
