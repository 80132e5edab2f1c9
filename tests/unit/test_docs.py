import doctest
import re
import shlex
from pathlib import Path

import pytest
import skimage.data

import morpholab as ml
from morpholab import cli
from tools import reference
from tools.environment import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if ">>>" in page.read_text("utf-8") and page.name != "architecture.md"],
    ids=lambda page: page.name,
)
def test_the_python_examples_run(page):
    result = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert result.attempted > 0
    assert result.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[#)]", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def block(name, language, holding=""):
    blocks = re.findall(rf"(?ms)^(`{{3,}}){language}\n(.*?)^\1$", (ROOT / name).read_text("utf-8"))
    return next(text for _, text in blocks if holding in text)


def test_the_readme_s_examples_run_with_the_recipe_in_the_docs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ml.write("coins.png", skimage.data.coins())
    exec(block("README.md", "python"), {})
    opened = ml.read("mask.png")
    Path("recipe.json").write_text(block("docs/recipes.md", "json"))
    for line in block("README.md", "sh", "morpholab run").splitlines():
        assert cli.main(shlex.split(line, comments=True)[1:]) == 0
    assert 0 < ml.read("mask.png").sum() < opened.sum()


def test_the_lesson_in_the_docs_is_the_one_that_the_browser_tests_open():
    assert block("docs/teaching.md", "markdown") == (ROOT / "tests/data/lesson-format-1.md").read_text(
        "utf-8"
    )


def test_the_operation_reference_is_current():
    assert reference.DOCUMENT.read_text("utf-8") == reference.reference(), "run: python3 -m tools.reference"
