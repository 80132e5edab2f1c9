"""Whether a built site is up to date. Standard library only."""

from pathlib import Path

from tools.environment import ROOT, WEB, fingerprint

STAMP = "morpholab-build.txt"
"""A file in the site that holds the fingerprint of its sources, and marks the folder as ours to replace."""
SHORTFALL = "morpholab-missing.txt"
"""A file in the site that says which libraries its build could not get, if any."""


def source_fingerprint() -> str:
    folders = (
        ROOT / "pysrc",
        ROOT / "tools",
        WEB / "src",
        WEB / "scripts",
        WEB / "public",
        WEB / "lessons",
        WEB / "languages",
    )
    paths = [ROOT / "LICENSE", *WEB.iterdir(), *(path for folder in folders for path in folder.rglob("*"))]
    return fingerprint(path for path in paths if path.is_file() and path.suffix != ".pyc")


def is_current(site: Path) -> bool:
    return (site / STAMP).is_file() and (site / STAMP).read_text("utf-8") == source_fingerprint()
