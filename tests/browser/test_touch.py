"""The page under a finger, on a phone. The touches are the browser's own, so they scroll as real ones do."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.test_homework import find_my_mistake
from tests.browser.workbench import Workbench, link
from tools.environment import WEB

PHONE = {"viewport": {"width": 390, "height": 750}, "is_mobile": True, "has_touch": True}
THRESHOLD = {"id": "a", "op": "threshold", "params": {"level": 100}}
SQUARE = {"id": "a", "op": "erosion", "params": {"element": "square:5"}}
GRID = "/".join(["00000"] * 5)

_STATE = """() => JSON.stringify([
  [...document.querySelectorAll("[data-cell]")].map((cell) => cell.dataset.cell).join(""),
  [...document.querySelectorAll("input, select")].map((field) => field.value),
  [...document.querySelectorAll(".step strong, .zoom")].map((text) => text.textContent),
])"""

_NAMELESS = """() => {
  const top = [...document.querySelectorAll("dialog[open]")].at(-1) ?? document;
  const isSeen = (element) => {
    const { width, height } = element.getBoundingClientRect();
    return width > 2 && height > 2 && element.checkVisibility({ opacityProperty: true });
  };
  const isWord = (node) => node.nodeType === Node.TEXT_NODE && /[\\p{L}\\d]/u.test(node.data);
  const hasWords = (control) =>
    [control, ...control.querySelectorAll("*")]
      .filter(isSeen).some((one) => [...one.childNodes].some(isWord));
  const controls = "button, a, summary, .button, [role=slider], [type=checkbox], [type=radio]";
  return [...top.querySelectorAll(controls)]
    .filter(isSeen)
    .filter((control) => !hasWords(control.closest("label") ?? control))
    .map((control) => control.ariaLabel ?? control.textContent);
}"""

_OVERFLOWING = """() => [...document.querySelectorAll(
  "html, header, footer, .sidebar, main, .viewer-toolbar, .step-head, .transport, .dialog-body, .button"
)].filter((one) => one.scrollWidth > one.clientWidth + 1).map((one) => one.className + one.textContent)"""

_ZOOMING = """() => [...document.querySelectorAll("input, select, textarea")]
  .filter((field) => parseFloat(getComputedStyle(field).fontSize) < 16).map((field) => field.outerHTML)"""


class Phone(Workbench):
    def __init__(self, browser, url):
        super().__init__(browser, url, **PHONE)
        self._session = self.context.new_cdp_session(self.page)

    def go(self, fragment):
        if not fragment.startswith(("#lesson", "#exercise")):
            return self.start_over(fragment)
        self.start_over().page.evaluate("fragment => { location.hash = fragment }", fragment)
        expect(self.page.locator(".course .cell-grid").first).to_be_visible()
        return self

    def touch(self, kind, *place):
        points = [dict(zip("xy", place, strict=True))] if place else []
        self._session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})

    def place(self, control, across=0.5, down=0.5):
        control.evaluate("control => control.scrollIntoView({ block: 'center' })")
        box = control.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def drag(self, x, y, right, down):
        for part in range(1, 9):
            self.touch("Move", x + right * part / 8, y + down * part / 8)
        self.page.wait_for_timeout(120)  # at rest, so that nothing scrolls on
        self.touch("End")

    def swipe(self, x, y, right, down):
        self.touch("Start", x, y)
        self.drag(x, y, right, down)

    def tap(self, x, y):
        self.page.touchscreen.tap(x, y)


@pytest.fixture(scope="module")
def phone(browser, url):
    opened = Phone(browser, url).open()
    yield opened
    opened.close()


@pytest.mark.parametrize(
    ("fragment", "selector"),
    [
        (link(SQUARE, sample="coins", step="a"), ".cell-grid"),
        (link(SQUARE, grid=GRID), ".cell-grid"),
        (link(SQUARE, matrix="1 2 3/4 5 6/7 8 9"), ".number-grid"),
        (link(THRESHOLD, sample="coins", step="a"), ".histogram svg"),
        (link(THRESHOLD, sample="coins", step="a"), "[type=range]"),
        (
            link(THRESHOLD, {"op": "opening"}, {"op": "closing"}, sample="coins"),
            ".step:last-child .step-head",
        ),
        ("#exercise=predict-dilation&seed=5", ".cell-grid"),
        ("#lesson=erosion-dilation", ".cell-grid"),
    ],
    ids=["element", "picture", "matrix", "histogram", "slider", "step", "exercise", "lesson"],
)
def test_a_swipe_scrolls_and_changes_nothing(phone, fragment, selector):
    control = phone.go(fragment).page.locator(selector).first
    expect(control).to_be_visible()
    expect(phone.page.locator("[aria-busy=true]")).to_have_count(0)
    # An exercise nearly fits the screen, which would leave nothing to scroll.
    phone.page.locator(".course-page").evaluate_all("all => all.map((one) => one.style.minHeight = '200vh')")
    x, y = phone.place(control, across=0.04)
    state, top = phone.page.evaluate(_STATE), control.bounding_box()["y"]
    can_go_back = phone.page.locator(".sidebar, .course").evaluate("part => part.scrollTop > 40")
    phone.swipe(x, y, 12, 90 if can_go_back else -90)
    assert abs(control.bounding_box()["y"] - top) > 20
    assert phone.page.evaluate(_STATE) == state


def test_a_swipe_leaves_a_fitted_picture_where_it_is(phone):
    before = phone.go("#sample=coins").on_screen()
    phone.swipe(*phone.place(phone.canvas()), 0, -80)
    assert (phone.on_screen() == before).all()


def test_a_grid_is_painted_by_a_tap_a_stroke_or_after_a_hold(phone):
    grid = phone.go(link(grid=GRID)).page.get_by_role("grid")
    painted = grid.locator("[data-cell='1']")
    expect(phone.page.get_by_text("hold one and then drag")).to_be_visible()
    side = grid.bounding_box()["width"]
    phone.tap(*phone.place(grid, 0.9, 0.9))
    expect(painted).to_have_count(1)
    phone.swipe(*phone.place(grid, 0.1, 0.1), 0.8 * side, 0)
    expect(painted).to_have_count(6)
    x, y = phone.place(grid, 0.1, 0.3)
    phone.touch("Start", x, y)
    expect(painted).to_have_count(7)
    phone.drag(x, y, 0, 0.6 * side)
    expect(painted).to_have_count(10)
    assert phone.result().astype(bool).tolist() == [[1] * 5, *[[1, 0, 0, 0, 0]] * 3, [1, 0, 0, 0, 1]]


@pytest.mark.parametrize("selector", [".histogram svg", "[type=range]"])
def test_a_level_is_set_by_a_tap_or_a_sideways_drag(phone, selector):
    control = phone.go(link(THRESHOLD, matrix="0 255", step="a")).page.locator(selector).first
    level = phone.steps.get_by_role("spinbutton")
    x, y = phone.place(control, 0.75)
    phone.tap(x, y)
    expect(level).not_to_have_value("100")
    assert float(level.input_value()) == pytest.approx(191, abs=12)
    phone.swipe(x, y, -control.bounding_box()["width"] / 2, 0)
    assert float(level.input_value()) == pytest.approx(64, abs=12)


@pytest.mark.parametrize("element", ["square:3", "rect:3x5", "000/010/000"])
def test_a_grid_stays_still_while_it_is_painted(phone, element):
    """Emptying the last element is an error, which takes the measurement away from above the recipe."""
    steps = {"op": "threshold"}, SQUARE | {"params": {"element": element}}, {"op": "euler_number"}
    phone.go(link(*steps, matrix="0 9/9 9", step="a"))
    phone.button("Tools").tap()
    phone.button("Keep showing the final result").tap()
    expect(phone.page.get_by_role("region", name="Measurement")).to_be_attached()
    phone.page.locator(".sidebar").evaluate("part => part.style.overflowAnchor = 'none'")  # as in Safari
    grid = phone.page.get_by_role("grid")
    place, box = phone.place(grid), grid.bounding_box()
    phone.tap(*place)
    expect(grid.locator("[data-origin]")).to_have_attribute("data-cell", "0")
    phone.on_screen()
    assert grid.bounding_box() == pytest.approx(box, abs=1)


def test_a_new_step_gets_the_focus_and_no_field_does(phone):
    phone.go("#sample=coins").button("Add step").tap()
    expect(phone.page.get_by_role("searchbox")).not_to_be_focused()
    phone.page.get_by_role("dialog").get_by_text("Erosion", exact=True).tap()
    name = phone.settled().steps.last.locator(".step-name")
    expect(name).to_be_focused()
    expect(name).to_be_in_viewport(ratio=0.9)


def test_steps_are_moved_and_removed_from_their_menu(phone):
    phone.go(link({"op": "erosion"}, {"op": "dilation"}, grid=GRID))
    phone.button("More: 2. Dilation").tap()
    phone.button("Move up").tap()
    phone.expect_steps("Dilation", "Erosion")
    phone.button("More: 2. Erosion").tap()
    phone.button("Remove step").tap()
    phone.expect_steps("Dilation")
    expect(phone.page.get_by_role("dialog")).to_have_count(0)


_THIN = {"id": "a", "op": "thinning"}
SCREENS = [
    (link(SQUARE, {"op": "closing"}, sample="coins", step="a", view="slider"), ".element-tools"),
    (link(SQUARE, grid=GRID, pixel="1,1"), ".working"),
    (link(_THIN, grid="111/111/111", step="a", tab="player"), ".transport"),
    (link({"id": "a", "op": "mark_points", "params": {"points": [[0, 0]]}}, grid=GRID, step="a"), ".point"),
    (link({"op": "arithmetic", "inputs": ["input", "b"]}, v="1", **{"grid.b": "01"}), ".notice"),
    ("#exercise=predict-dilation&seed=5", ".cell-grid"),
    ("#page=teacher", ".teacher"),
    ("#page=homework", ".answer .cell-grid"),
    ("#page=homework&solution=1", ".result .matrix"),
]


@pytest.mark.parametrize("language", ["en", "vi", "fa"])
def test_every_control_shows_its_name_and_fits(phone, language):
    page = phone.page

    def check():
        assert page.evaluate(_NAMELESS) == []
        assert page.evaluate(_OVERFLOWING) == []
        assert page.evaluate(_ZOOMING) == []

    def show(fragment):
        page.evaluate("fragment => { location.hash = fragment }", fragment)

    texts = json.loads((WEB / f"languages/{language}.json").read_text("utf-8")) if language != "en" else {}
    phone.start_over()
    try:
        for fragment, part in SCREENS:
            show(f"{fragment}&lang={language}")
            expect(page.locator("html")).to_have_attribute("lang", language)
            expect(page.locator(part).first).to_be_visible()
            check()
        show(f"{SCREENS[0][0]}&lang={language}")
        for word in ("Menu", "Tools", "More", "Samples", "Add step"):
            page.get_by_role("button", name=texts.get("texts", {}).get(word, word)).first.tap()
            expect(page.get_by_role("dialog")).to_be_visible()
            check()
            page.locator("dialog > header button").tap()
    finally:
        show("#sample=coins&lang=en")
        expect(page.locator("html")).to_have_attribute("lang", "en")


def test_a_homework_mistake_is_named_within_six_taps(phone):
    find_my_mistake(phone.start_over(), by_touch=True)
