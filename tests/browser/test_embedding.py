"""Embeds, in a course page of another origin."""

import html
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.workbench import link
from tests.files import saved
from tests.strategies import random_picture
from tools.server import serving

_ASK = """(request) => new Promise((done) => {
  addEventListener("message", ({ data }) => data.type === "reply" && data.id === request.id && done(data));
  frames[0].postMessage({ morpholab: 1, ...request }, "*");
})"""


@pytest.fixture
def course(visit, tmp_path):
    """Show markup in a course page, in the context of `bench` if there is one."""
    with serving(tmp_path) as address:

        def show(markup, bench=None, **options):
            listening = "<script>said = []; onmessage = ({ data }) => said.push(data)</script>"
            (tmp_path / "index.html").write_text(
                f'<!doctype html>{listening}<body style="height:3000px;margin:0">{markup}'
            )
            bench = bench or visit(None, **options)
            bench.allowed += (address,)
            bench.page.goto(address)
            return bench, bench.page.frame_locator("iframe").first

        yield show


def test_the_shared_iframe_is_lazy_restricted_and_resets(visit, course):
    bench = visit(link({"op": "median", "id": "m"}, sample="coins", step="m"))
    bench.open_picture(saved(random_picture("uint8", (300, 300), 1)), "large.png")
    bench.button("Share").click()
    expect(bench.page.get_by_role("dialog")).to_contain_text("too large for a link")
    bench.page.keyboard.press("Escape")
    bench.open_picture(saved(random_picture("uint8", (30, 40), 1)), "small.png")
    bench.button("Share").click()
    bench.page.get_by_role("radio", name="Embed").check()
    bench.page.get_by_label("Theme", exact=True).select_option("dark")
    expect(bench.page.frame_locator("iframe").locator("html")).to_have_attribute("data-theme", "dark")
    markup = bench.page.get_by_label("The iframe").input_value()
    bench.page.keyboard.press("Escape")
    bench.add("Complement")  # the reader's own work, which the embed must not show

    _, embed = course(markup * 10, bench)
    expect(embed.locator(".poster img")).to_have_js_property("naturalWidth", 408)
    assert bench.page.workers == []
    embed.get_by_role("button", name="Try it").click()
    expect(embed.locator(".readout")).to_contain_text("30 × 40")
    expect(embed.locator(".step strong")).to_have_text(["1. Median"])
    assert len(bench.page.workers) == 1
    for name in ("Add step", "Remove step", "Download result", "Samples"):
        expect(embed.get_by_role("button", name=name)).to_be_hidden()

    embed.get_by_role("spinbutton", name="Window").fill("7")
    with bench.context.expect_page() as opened:
        embed.get_by_role("button", name="Open full page").click()
    expect(opened.value.get_by_role("spinbutton", name="Window")).to_have_value("7")
    expect(opened.value.get_by_role("button", name="Add step")).to_be_visible()
    opened.value.close()
    embed.get_by_role("button", name="Reset").click()
    expect(embed.get_by_role("spinbutton", name="Window")).to_have_value("3")

    embed.locator(".pane canvas").last.hover()
    bench.page.mouse.wheel(0, 200)
    bench.page.wait_for_function("scrollY > 0")
    assert bench.page.evaluate(
        "said.some(({ subject, height }) => subject === 'lti.frameResize' && height > 300)"
    )


def test_messages_in_a_sandboxed_frame_320_pixels_wide(course, url):
    source = html.escape(
        url + link({"op": "complement"}, matrix="1 2", embed="1", controls="picture,download")
    )
    frames = f'<iframe sandbox="allow-scripts" src="{source}" width="320" height="520"></iframe><iframe>'
    bench, embed = course(frames)
    bench.page.wait_for_function("said.some(({ event }) => event === 'loaded')")

    def ask(**request):
        return bench.page.evaluate(_ASK, {"id": len(bench.page.evaluate("said.map(() => 0)")), **request})

    assert ask(type="get-result")["result"]["data"] == [254, 253]
    assert embed.locator("html").evaluate("page => page.scrollWidth <= page.clientWidth")
    stranger = {"morpholab": 1, "id": "stranger", "type": "set-picture", "text": "9 9"}
    bench.page.frames[2].evaluate("(message) => parent.frames[0].postMessage(message, '*')", stranger)
    assert "no operation" in ask(type="set-recipe", recipe={"format": 1, "steps": [{"op": "erode"}]})["error"]
    ask(type="set-recipe", recipe={"format": 1, "steps": [{"op": "reflect"}]})
    assert ask(type="get-result")["result"]["data"] == [2, 1]
    ask(type="set-picture", text="5 6 7")
    assert ask(type="get-result")["result"]["data"] == [7, 6, 5]
    assert "version 1" in ask(type="reset", morpholab=2)["error"]
    assert {"loaded", "ready", "change", "resize"} <= set(
        bench.page.evaluate("said.map(({ event }) => event)")
    )

    embed.get_by_label("Open image").set_input_files(
        {"name": "mine.png", "mimeType": "", "buffer": saved(np.uint8([[3, 4]]))}
    )
    expect(embed.locator(".picture strong")).to_have_text("mine.png")
    for choice, outcome in ("Dismiss", "error"), ("Send the result", "result"):
        bench.page.evaluate(f"() => {{ reply = ({_ASK})({{ id: '{choice}', type: 'get-result' }}) }}")
        embed.get_by_role("button", name=choice).click()
        assert set(bench.page.evaluate("reply")) & {"error", "result"} == {outcome}

    embed.get_by_role("button", name="Open full page").click()
    expect(embed.get_by_role("textbox", name="Link")).to_have_value(re.compile("file="))


def test_the_example_course_page_and_its_element(visit):
    bench = visit("course.html", wait=False)
    bench.button("Count the objects").click()
    expect(bench.page.locator("output")).to_have_text("There are 14.", timeout=90_000)
    assert len(bench.page.workers) == 1
    exercise = bench.page.locator("morpho-lab").last
    exercise.scroll_into_view_if_needed()
    bench.page.wait_for_function("document.querySelector('[exercise]').offsetHeight < 250")
    exercise.frame_locator("iframe").get_by_role("button", name="Start").click()
    bench.page.wait_for_function("document.querySelector('[exercise]').offsetHeight > 350")
