"""Running the benchmark's tables, and printing and saving them."""

import os
import platform
import re
from collections.abc import Iterable
from functools import partial

from playwright.sync_api import sync_playwright

from tools import chromium
from tools.benchmark import (
    explaining,
    limits,
    morphology,
    operations,
    peaks,
    pictures,
    scaling,
    shared,
    tab,
    waiting,
)
from tools.benchmark.peers import NativePython, OpenCV, PagePython, Peers
from tools.environment import ROOT, say
from tools.server import serving
from tools.site import build_site
from tools.sources import is_current

DOCUMENT = ROOT / "docs" / "performance.md"
TABLES = {
    "start": waiting.start,
    "slider": waiting.slider,
    "others": shared.others,
    "erosion": shared.erosion,
    "scikit-image": shared.native_peers,
    "native": morphology.native,
    "scaling": scaling.table,
    "limits": limits.table,
    "explaining": explaining.table,
    "operations": operations.table,
    "tab": tab.table,
    "peaks": peaks.table,
}


def benchmark(names: list[str], *, save: bool) -> None:
    site = ROOT / "dist"
    if not is_current(site):
        build_site(site)
    with sync_playwright() as playwright, serving(site) as url:
        launch = partial(chromium.launch, playwright, chromium.ensure(playwright))
        browser = launch()
        peers = Peers(browser, url, PagePython(browser, url), NativePython(), OpenCV(browser), launch)
        for name, picture in pictures.all_pictures().items():
            peers.python.define(name, picture)
            peers.native.define(name, picture)
            if not name.startswith("large"):
                peers.opencv.define(name, picture)
        machine = (
            f"Chromium {browser.version}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores."
        )
        say(machine)
        sections = {"machine": machine} | {
            name: _printed(table(peers)) for name, table in TABLES.items() if name in names or not names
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
