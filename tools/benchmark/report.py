"""Running the benchmark's tables, and printing and saving them."""

import os
import platform
import re
from collections.abc import Iterable

from playwright.sync_api import sync_playwright

from tools import chromium
from tools.benchmark import erosion, explaining, limits, medians, operations, pictures, scaling, scipy_peer
from tools.benchmark.peers import OpenCV, Python
from tools.environment import ROOT, say
from tools.server import serving
from tools.site import build_site
from tools.sources import is_current

DOCUMENT = ROOT / "docs" / "performance.md"
TABLES = {
    "erosion": erosion.table,
    "medians": medians.table,
    "scipy": scipy_peer.table,
    "scaling": scaling.table,
    "limits": limits.table,
    "explaining": explaining.table,
    "operations": operations.table,
}


def benchmark(names: list[str], *, save: bool) -> None:
    site = ROOT / "dist"
    if not is_current(site):
        build_site(site)
    with sync_playwright() as playwright, serving(site) as url:
        browser = chromium.launch(playwright, chromium.ensure(playwright))
        python, opencv = Python(browser, url), OpenCV(browser)
        # scikit-image, too, comes when a step first needs it.
        recipe = {"format": 1, "steps": [{"op": "to_grey"}, {"op": "clahe"}]}
        python.page.evaluate("([recipe, file]) => morpholab.run(recipe, file)", [recipe, list(b"P1 1 1 0")])
        for name, picture in pictures.all_pictures().items():
            python.define(name, picture)
        opencv.define("photo", pictures.photo())
        machine = (
            f"Chromium {browser.version}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores."
        )
        say(machine)
        sections = {"machine": machine} | {
            name: _printed(table(python, opencv))
            for name, table in TABLES.items()
            if name in names or not names
        }
    if save:
        text = DOCUMENT.read_text("utf-8")
        for name, section in sections.items():
            text = re.sub(f"(?s)(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", f"\n{section}\n\n", text, count=1)
        DOCUMENT.write_text(text, "utf-8")


def _printed(rows: Iterable[tuple[str, ...]]) -> str:
    """Print a Markdown table as its rows come, and return it."""
    say("")
    lines: list[str] = []
    for row in rows:
        rule = [] if lines else ["|---" + "|--:" * (len(row) - 1) + "|"]
        for line in (f"| {' | '.join(row)} |", *rule):
            say(line)
            lines.append(line)
    return "\n".join(lines)
