"""Driving the built page's Python from outside, for the benchmark and the browser tests."""

import json
from typing import Any

from playwright.sync_api import Page


def wait_for_engine(page: Page) -> None:
    page.wait_for_selector("html:not([data-engine=loading])", state="attached", timeout=120_000)
    if page.get_attribute("html", "data-engine") != "ready":
        raise RuntimeError(page.get_by_role("alert").inner_text())


def run_python(page: Page, code: str) -> Any:
    """Run code in the page's own worker. If it ends in an expression, that must give JSON text."""
    answer = page.workers[-1].evaluate("code => python.runPython(code)", code)
    return None if answer is None else json.loads(answer)
