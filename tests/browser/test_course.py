"""Lessons, exercises, and what a teacher hands out."""

import io
import json
import re
import shutil
import zipfile
from pathlib import Path
from urllib.parse import quote
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

from morpholab.teaching.exercises import EXERCISES, task_of
from tools import lessons
from tools.environment import WEB
from tools.languages import languages
from tools.server import Handler, serving

DATA = Path(__file__).parents[1] / "data"


def go(bench, fragment):
    bench.page.evaluate("(fragment) => { location.hash = fragment }", fragment)


def paint(page, cells):
    for index in np.flatnonzero(cells):
        page.get_by_role("gridcell").nth(int(index)).press("1")


@pytest.mark.parametrize("language", languages())
def test_every_lesson_shows_whole_without_python(visit, language):
    bench = visit(f"#embed=1&lang={language}&page=lessons", wait=False)
    expect(bench.page.locator(".lesson-cards li")).to_have_count(14)
    for id in lessons.english():
        go(bench, f"embed=1&lang={language}&lesson={id}")
        text = lessons.text_of(id, language)
        expect(bench.page.locator(".lesson h2")).to_have_text(re.search("^# (.+)", text, re.MULTILINE)[1])
        expect(bench.page.locator(".live-figure[aria-busy=false]:has(.drawn)")).to_have_count(
            len(lessons.figures_in(text))
        )
        expect(bench.page.locator(".lesson math").first).to_be_visible()
        assert not re.search(r"\{\{|\$|\u2066…", bench.page.locator(".lesson").inner_text())
    assert bench.page.workers == []


def test_the_page_computes_every_figure_as_the_build_did(bench):
    figures = [figure for id in lessons.english() for figure in lessons.figures_in(lessons.text_of(id, "en"))]
    text = "".join(
        f"```figure\n{json.dumps(figure)}\n```\n\n={{{{{n}}}}}\n\n" for n, figure in enumerate(figures, 1)
    )
    go(bench, f"text={quote(text)}")
    expected = [f"=\u2066{lessons.preview(figure)['value']}\u2069" for figure in figures]
    expect(bench.page.locator(".lesson > p")).to_have_text(expected, timeout=60_000)


def test_a_figure_is_live_and_opens_in_the_workbench(bench):
    bench.page.get_by_role("link", name="Learn").click()
    bench.page.get_by_role("link", name="Erosion and dilation").click()
    expect(bench.page.locator(".lesson")).to_contain_text(re.compile(r"which leaves \W2\W pixels"))
    figure = bench.page.get_by_role("group", name="Figure 2")
    figure.get_by_label("As text").fill("square:3")
    expect(figure.locator("table").last.locator("[data-full]")).to_have_count(16)
    figure.get_by_role("link", name="Open in the workbench").click()
    assert bench.ready().result().sum() == 16


def test_exercises_are_marked_explained_and_counted(visit):
    bench, task = visit("#exercise=predict-dilation&seed=5", wait=False), task_of("predict-dilation", 5)
    page, feedback = bench.page, bench.page.locator(".feedback")
    paint(page, next(one for one in task.mistakes if one.name == "reflection").answers[0])
    bench.button("Check").click()
    expect(feedback).to_contain_text("You did not reflect the structuring element")
    page.get_by_text("Explain the first wrong cell").click()
    expect(page.locator(".working")).to_contain_text("reflected through its origin")
    page.get_by_role("link", name="Open in the workbench").click()
    expect(page.get_by_role("region", name="Study this step")).to_contain_text("Dilation at")

    go(bench, "exercise=predict-median&seed=5")
    for (row, column), value in np.ndenumerate(task_of("predict-median", 5).solution):
        page.get_by_label(f"Answer at row {row}, column {column}").fill(str(value))
    bench.button("Check").click()
    expect(feedback).to_have_text("Correct.")

    go(bench, "exercise=reach-target&seed=5")
    for number, (op, element) in enumerate(task_of("reach-target", 5).solution, 1):
        page.get_by_label(f"Step {number}", exact=True).select_option(op)
        page.get_by_label(f"Structuring element of step {number}").select_option(element)
    bench.button("Check").click()
    expect(feedback).to_have_text("Correct.")

    go(bench, "exercise=write-dilation&seed=5")
    solution = task_of("write-dilation", 5).solution
    for code, said in (
        (solution.replace("[::-1, ::-1]", ""), "smallest one. You did not reflect"),
        (solution, "Correct."),
    ):
        bench.write_code("Your answer", code)
        bench.button("Check").click()
        expect(feedback).to_contain_text(said)

    for id in EXERCISES:  # the browser draws the same questions, and shows an answer that passes
        code = f"import morpholab.teaching.exercises as e; str(e.task_of({id!r}, 7).solution)"
        go(bench, f"exercise={id}&seed=7")
        bench.button("Show the answer").click()
        bench.button("Check").click()
        expect(feedback).to_have_text("Correct.")
        assert page.workers[0].evaluate("code => python.runPython(code)", code) == str(
            task_of(id, 7).solution
        )

    page.reload()
    go(bench, "page=lessons")
    expect(page.locator(".contents")).to_contain_text("Exercises solved: 3 of 26")
    exported = json.loads(bench.download("Export my progress"))["exercises"]
    assert exported["predict-dilation"] == {"tries": 1, "solved": 0, "open": 5}
    bench.upload((DATA / "progress-format-1.json").read_bytes(), label="Open saved progress")
    expect(page.locator(".contents")).to_contain_text("Exercises solved: 4 of 26")


def test_a_lesson_from_elsewhere_runs_no_script(visit):
    text = (DATA / "lesson-format-1.md").read_text("utf-8") + (
        "\n<script>window.ran = 1</script>\n\n<img src=x onerror='ran = 1'> [go](javascript:ran=1)\n\n"
        "![far](https://example.invalid/a.png) $\\href{javascript:ran=1}{x}$\n\n"
        "```figure\n{nonsense\n```\n\n"
        '```figure\n{"grid": "1", "steps": [{"op": "python", "params": {"code": "print(1)"}}]}\n```\n'
    )
    bench = visit(f"#text={quote(text)}", wait=False)
    lesson = bench.page.locator(".lesson").first
    expect(lesson).to_contain_text(re.compile(r"It has \W3\W pixels"))
    expect(lesson).to_contain_text("<script>window.ran = 1</script>")
    expect(lesson).to_contain_text("This figure cannot be read")
    expect(lesson).to_contain_text("has not been run yet")
    expect(lesson.get_by_role("heading", name="Hit-or-miss")).to_be_visible()
    assert lesson.locator("[href^=javascript], script, [onerror]").count() == 0
    assert bench.page.evaluate("window.ran") is None
    assert len(bench.page.workers) == 1


_PLATFORM = """<!doctype html><script src="scorm12.js"></script><script>
window.API = new Scorm12API({ logLevel: 5 });
API.loadFromJSON(JSON.parse(localStorage.saved ?? "{}"));
API.on("LMSCommit", () => {
  localStorage.saved = JSON.stringify({ cmi: { suspend_data: API.cmi.suspend_data } });
});
</script><iframe src="package/index.html" width="900" height="800"></iframe>"""


def test_a_teacher_writes_prints_and_hands_out(visit, tmp_path):
    bench = visit(
        "#grid=010/111&recipe=" + quote('{"format":1,"steps":[{"op":"erosion","params":{"element":"11"}}]}')
    )
    page = bench.page
    go(bench, "page=teacher")
    page.get_by_label("Lesson text").fill("# Week <1> & more\n\nSo $\\frac{a}{b}$ holds.")
    bench.button("Add the workbench's recipe as a figure").click()
    expect(page.get_by_role("region", name="Preview").locator(".drawn")).to_have_count(2)
    expect(page.get_by_role("region", name="Preview").locator("mfrac")).to_be_visible()
    for id in ("predict-components", "find-operation"):
        page.get_by_label("Add an exercise").select_option(id)

    bench.button("Worksheet").click()
    page.get_by_label("Variants").fill("3")
    expect(page.locator(".sheet")).to_have_count(6)
    expect(page.locator(".sheet").last).to_contain_text("Answer key, variant 1.3")
    expect(page.locator(".sheet").last.locator("pre")).to_have_text(
        task_of("predict-components", 103).solution
    )
    assert len(re.findall(rb"/Type /Page\b", page.pdf())) == 6
    bench.button("Back to the lesson").click()

    bench.button("Hand out").click()
    expect(page.get_by_role("dialog")).to_contain_text("practice, not for exams")
    expect(page.frame_locator("iframe").locator(".live-figure .drawn")).to_have_count(2)
    assert len(page.workers) == 1  # the preview has started no Python of its own
    saved = bench.download("Save SCORM package")
    assert len(saved) <= 23_000_000
    package = zipfile.ZipFile(io.BytesIO(saved))
    manifest = ElementTree.fromstring(package.read("imsmanifest.xml"))
    assert manifest.find(".//{*}title").text == "Week <1> & more"
    assert {file.get("href") for file in manifest.findall(".//{*}file")} == set(package.namelist()) - {
        "imsmanifest.xml"
    }

    package.extractall(tmp_path / "package")
    shutil.copy(WEB / "node_modules/scorm-again/dist/scorm12.js", tmp_path)
    (tmp_path / "index.html").write_text(_PLATFORM)

    class Ignorant(Handler):
        def guess_type(self, path):
            return {".html": "text/html", ".js": "text/javascript"}.get(
                Path(path).suffix, "application/octet-stream"
            )

    with serving(tmp_path, Ignorant) as address:
        student = visit(at=address, wait=False)
        frame = student.page.frame_locator("iframe")

        def reported():
            return student.page.evaluate(
                "[API.cmi.core.lesson_status, API.cmi.core.score.raw, API.lastErrorCode]"
            )

        def solve(id):
            exercise = frame.get_by_role("region", name=EXERCISES[id].title)
            # Question 1 comes up. The numbers still differ, because Comlink names its messages by them.
            student.page.frames[1].evaluate("() => { let n = 0; Math.random = () => ++n * 1e-12 }")
            exercise.get_by_role("button", name="Start").click()
            if id == "find-operation":
                exercise.get_by_role("radio").nth(
                    task_of(id, 1).details["operations"].index(task_of(id, 1).solution)
                ).check()
            else:
                exercise.get_by_label("Your answer").fill(task_of(id, 1).solution)
            exercise.get_by_role("button", name="Check").click()
            expect(exercise).to_contain_text("Solved: 1")

        expect(frame.locator(".course-score")).to_contain_text("0 of 2")
        assert reported() == ["incomplete", "0", "0"]
        solve("predict-components")
        assert reported() == ["incomplete", "50", "0"]
        student.page.reload()
        expect(frame.locator(".course-score")).to_contain_text("1 of 2")
        solve("find-operation")
        assert reported() == ["completed", "100", "0"]
        kept = json.loads(student.page.evaluate("API.cmi.suspend_data"))
        fullest = kept | {
            "exercises": {id: {"tries": 10**6, "solved": 10**6, "open": 10**9} for id in EXERCISES}
        }
        assert set(kept["exercises"]["find-operation"]) == {"tries", "solved"}
        assert len(json.dumps(fullest)) <= 4096


def test_opened_progress_takes_nothing_away(visit):
    def progress(**exercises):
        return {"format": 1, "exercises": {f"predict-{name}": one for name, one in exercises.items()}}

    own = progress(dilation={"tries": 1, "solved": 1}, erosion={"tries": 4, "solved": 0, "open": 2})
    other = progress(dilation={"tries": 3, "solved": 0, "open": 5}, erosion={"tries": 2, "solved": 2})
    bench = visit("#page=lessons", wait=False)
    for one in (own, other):
        bench.upload(json.dumps(one).encode(), label="Open saved progress")
        expect(bench.notices).to_contain_text("added to yours")
        bench.button("Dismiss").click()
    assert json.loads(bench.download("Export my progress")) == progress(
        dilation={"tries": 3, "solved": 1, "open": 5}, erosion={"tries": 4, "solved": 2, "open": 2}
    )
