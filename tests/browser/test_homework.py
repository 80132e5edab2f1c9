"""The homework sheet."""

import base64
import re
from urllib.parse import urlencode

import numpy as np
from playwright.sync_api import expect
from scipy import ndimage

import morpholab as ml
from tests.figures import plain_figure
from tests.files import saved
from tools.environment import ROOT

A = "111100/111110/011111/011110/001110/000100"
CROSS = "010/111/010"
SAMPLE = (ROOT / "tests/data/homework-version-1.txt").read_text("utf-8").strip()

_PASTE = """(target, data) => {
  const clipboardData = new DataTransfer();
  clipboardData.items.add(new File([Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0))], "a.png"));
  target.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""
_COPIED_HTML = "async () => (await (await navigator.clipboard.read())[0].getType('text/html')).text()"


def settled(page):
    expect(page.locator(".homework")).to_have_attribute("aria-busy", "false")
    return page


def open_sheet(bench, formula, course="morpholab", solution=False, **givens):
    keys = {"page": "homework", "formula": formula, "course": course} | ({"solution": 1} if solution else {})
    fragment = urlencode(keys | {f"given.{name}": text for name, text in givens.items()})
    bench.page.evaluate("fragment => { location.hash = fragment }", fragment)
    expect(bench.page.get_by_role("textbox", name="Formula")).to_have_value(formula)
    return settled(bench.page)


def given(page, name):
    return page.get_by_role("group", name=name, exact=True)


def expect_cells(place, rows):
    cells = rows.replace("/", "")
    expect(place.locator("td[data-cell]")).to_have_text(list(cells))


def find_my_mistake(bench, *, by_touch):
    """From the first screen to the named mistake: the student took the outside as object."""
    page, actions = bench.page, []

    def press(control):
        return control.tap() if by_touch else control.click()

    def act(control):
        actions.append(control)
        expect(control).to_be_visible()
        press(control)

    right, mine = (ndimage.binary_erosion(ml.grid(A), ml.grid(CROSS), border_value=one) for one in (0, 1))
    homework = page.get_by_role("link", name="Homework")
    expect(homework).to_be_in_viewport(ratio=1)
    act(homework)
    page.get_by_label("A, as text").fill(A)
    page.get_by_label("B, as text").fill(CROSS)
    cells = settled(page).locator(".answer").get_by_role("gridcell")
    for index in np.flatnonzero(mine):
        press(cells.nth(int(index)))
    act(bench.button("Check"))
    verdict = page.locator(".verdict")
    expect(verdict).to_contain_text(re.compile(r"A ⊖ B: .*border"))
    expect(verdict.locator("p").first).to_be_in_viewport(ratio=0.99)
    expect(verdict).to_contain_text("OpenCV")
    marks = cells.evaluate_all(
        "all => all.map((cell) => getComputedStyle(cell, '::after').content.includes('×'))"
    )
    assert marks == (mine != right).ravel().tolist()
    act(bench.button("Explain the first wrong cell"))
    expect(page.get_by_text("At row 0, column 0, the result is 0.")).to_be_in_viewport()
    assert len(actions) <= 6

    press(cells.first)
    expect(page.locator(".answer [aria-invalid]")).to_have_count(int((mine != right).sum()) - 1)

    expect(page.locator(".result .matrix")).to_have_count(0)
    press(bench.button("Show the answer"))
    expect_cells(page.locator(".result"), ml.grid_text(right).replace("\n", "/"))
    page.get_by_label("B, as text").fill("1")
    expect(page.locator(".result .matrix, .verdict *, .cell-calculation")).to_have_count(0)


def test_a_mistake_is_named_and_the_sheet_is_kept(visit):
    bench = visit()
    page = bench.page
    find_my_mistake(bench, by_touch=False)

    page.get_by_role("combobox", name="My course").select_option("matlab")
    page.get_by_text(re.compile(r"Conventions in use \(\d+ not checked")).click()
    expect(page.locator(".my-course dd em").first).to_have_text("not checked")
    expect(given(page, "A").locator(".row-numbers span")).to_have_text(list("123456"))
    answer = page.get_by_label("Your answer, as text").input_value()

    page.evaluate("fragment => { location.hash = fragment }", SAMPLE)
    expect(page.get_by_role("combobox", name="My course")).to_have_value("toan-binh")
    expect(page.get_by_label("X, as text")).to_have_value("0 x 0 x x\n0 x x 0 0")
    bench.button("Check", page.locator(".result").first).click()
    expect(page.locator(".verdict").first).to_have_text("Correct.")
    bench.button("Copy link").click()
    copied = page.evaluate("navigator.clipboard.readText()").partition("#")[2]
    assert copied.replace("%20", "+") == SAMPLE

    page.get_by_role("link", name="Homework").click()
    page.reload()  # a link that was only read has not replaced the student's own sheet
    expect(page.get_by_label("A, as text")).to_have_value(A)
    expect(page.get_by_label("Your answer, as text")).to_have_value(answer)
    page.get_by_role("combobox", name="New sheet…").select_option("empty")
    expect(page.get_by_role("textbox", name="Formula")).to_have_value("")
    expect(page.get_by_role("combobox", name="My course")).to_have_value("matlab")
    bench.button("Undo").click()
    expect(page.get_by_label("A, as text")).to_have_value(A)


def test_a_formula_is_written_with_keys_and_one_element_serves_twice(bench):
    page = open_sheet(bench, "", solution=True, A="0110/0100", B="11")
    keys = page.get_by_role("group", name="Symbol keys")
    for name in ("( Bracket", "A Picture", "⊖ Erosion", "B Element", ") Bracket", "⊕ Dilation"):
        bench.button(name, keys).click()
    expect(page.locator(".problem mark")).to_have_text("⊕")
    bench.button("B Element", keys).click()
    expect_cells(page.locator(".result").first, "0010/0000")
    page.get_by_role("radio", name="Set the origin").check()
    given(page, "B").get_by_role("gridcell").first.click()
    expect(page.get_by_label("B, as text")).to_have_value("11@0,0")
    expect_cells(page.locator(".result").first, "0100/0000")
    expect_cells(page.locator(".result").last, "0110/0000")
    page.get_by_role("link", name="Open in the workbench").click()
    bench.expect_steps("Erosion", "Dilation")
    assert ml.grid_text(bench.settled().result()) == "0110\n0000"


def test_every_example_is_solved(bench):
    page = open_sheet(bench, "A", A="1", solution=True)
    examples = page.get_by_role("combobox", name="New sheet…")
    for title in examples.locator("option").all_inner_texts()[2:]:
        examples.select_option(label=title)
        expect(settled(page).locator(".result table").last).to_be_visible()
        expect(page.locator(".problem")).to_have_count(0)


def test_a_misprint_is_pointed_out_and_grey_answers_are_checked(bench):
    page = open_sheet(bench, "CLOSE(X, B)", "toan-binh", X="0x0xx/x0xx0/0xx00/0x0x0/0xxx0", B="xx")
    expect(page.locator(".sheet-results .sheet-notes")).to_contain_text("print")
    open_sheet(bench, "f ⊕ B", f="1 5 2", B="11@0,0")
    for columns in "13":  # a size that is changed back loses no cell
        given(page, "f").get_by_label("Grid columns").fill(columns)
    expect(settled(page).get_by_label("f, as text")).to_have_value("[1 5 2]")
    for column, value in enumerate("155"):
        page.get_by_label(f"Your answer, row 0, column {column}").fill(value)
    bench.button("Check").click()
    expect(page.locator(".verdict")).to_have_text("Correct.")


def test_a_screenshot_is_read_and_corrected(bench):
    page = open_sheet(bench, "A ⊖ B", B="1")
    page.locator("body").evaluate(_PASTE, base64.b64encode(saved(plain_figure(ml.grid(A)))).decode())
    bench.button("A", page.get_by_role("dialog")).click()
    expect(page.get_by_label("A, as text")).to_have_value(A)
    given(page, "A").get_by_role("gridcell").first.click()
    expect(page.get_by_label("A, as text")).to_have_value("0" + A[1:])
    expect(given(page, "A").get_by_role("img")).to_be_visible()
    blank = {"name": "a.png", "mimeType": "image/png", "buffer": saved(np.full((90, 90), 200, np.uint8))}
    given(page, "B").get_by_label("From a figure").set_input_files(blank)
    expect(given(page, "B")).to_contain_text("No grid was found")
    expect(page.get_by_label("B, as text")).to_have_value("1")


def test_the_worked_solution_is_copied_and_printed(bench):
    page = open_sheet(bench, "A ⊕ B", solution=True, A="0100", B="11@0,0")

    def copied(name):
        page.evaluate("navigator.clipboard.writeText('')")
        bench.button(name).click()
        return page.wait_for_function("navigator.clipboard.readText()").json_value()

    page.locator(".result td[data-cell]").nth(2).click()
    cells = page.locator(".working table").first
    selected = cells.evaluate(
        "table => (getSelection().selectAllChildren(table.tBodies[0]), String(getSelection()))"
    )
    assert selected.split() == cells.locator("td").evaluate_all(
        "all => all.map((td) => td.firstChild.textContent)"
    )

    text = copied("Copy as text")
    assert "A ⊕ B =\n  | 0 1 2 3\n--+--------\n0 | 0 1 1 0\n" in text
    assert "At row 0, column 2, the result is 1." in text
    latex = " ".join(copied("Copy as LaTeX").split())
    assert r"A \oplus B = \begin{array}{r|cccc} & 0 & 1 & 2 & 3 \\ \hline 0 & 0 & 1 & 1 & 0 \\" in latex
    copied("Copy for Word")
    tables = page.evaluate(_COPIED_HTML).split("<table")
    assert re.findall(r"<td[^>]*>([^<]*)", tables[3]) == list("0110")

    page.evaluate("() => { navigator.clipboard.write = () => Promise.reject(new Error()) }")
    try:
        bench.button("Copy for Word").click()
        expect(page.get_by_role("dialog").locator("table").first).to_be_visible()
        page.wait_for_function("String(getSelection()).includes('A ⊕ B =')")
        bench.button("Close", page.get_by_role("dialog")).click()
        page.emulate_media(media="print")
        expect(page.locator(".matrix:visible")).to_have_count(3)
        expect(page.locator(":is(button, textarea, select, input):visible")).to_have_count(0)
    finally:
        page.emulate_media(media="null")
        page.evaluate("delete navigator.clipboard.write")
