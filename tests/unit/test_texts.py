"""Translations are whole and current, and the page has no text that it never shows."""

import json
import re

import pytest

from tools import languages, lessons, texts
from tools.environment import WEB


@pytest.mark.parametrize("code", ["vi", "fa"])
def test_a_language_lacks_nothing(code):
    assert list(texts.faults(code)) == []


def test_the_check_finds_missing_stale_and_broken_texts(monkeypatch, tmp_path):
    table = languages.translations()["vi"].texts | {"Gone": "Mất", "Step {number}": "Bước"}
    del table["Erosion"]
    monkeypatch.setattr(languages, "translations", lambda: {"xx": languages.Language("X", "ltr", table)})
    found = list(texts.faults("xx"))
    assert found[:3] == ["missing: Erosion", "stale: Gone", "other placeholders: Step {number}"]
    assert len(found[3:]) == 14


@pytest.mark.parametrize("id", lessons.english())
def test_every_figure_runs_in_every_language(id):
    figures = lessons.figures_in(lessons.text_of(id, "en"))
    assert all(lessons.preview(figure)["panels"] for figure in figures)
    for code in languages.translations():
        assert lessons.text_of(id, code) != lessons.text_of(id, "en")
        assert lessons.figures_in(lessons.text_of(id, code)) == figures


def test_the_terms_are_those_of_the_courses():
    terms = {
        "Erosion": ("Phép co", "فرسایش"),
        "Dilation": ("Phép giãn", "گسترش"),
        "Opening": ("Phép mở", "باز کردن"),
        "Closing": ("Phép đóng", "بستن"),
        "Structuring element": ("Phần tử cấu trúc", "عنصر ساختاری"),
        "Thinning": ("Làm mảnh", "نازک‌سازی"),
    }
    tables = languages.translations()
    assert {term: (tables["vi"].texts[term], tables["fa"].texts[term]) for term in terms} == terms


def test_every_key_of_the_page_is_used():
    source = "".join(path.read_text("utf-8") for path in (WEB / "src").rglob("*.ts*"))
    built = tuple(re.findall(r"`(\w+\.[\w.]*)\$\{", source))
    keys = [key for path in (WEB / "src/i18n/en").glob("*.json") for key in json.loads(path.read_bytes())]
    assert [key for key in keys if f'"{key}"' not in source and not key.startswith(built)] == []
