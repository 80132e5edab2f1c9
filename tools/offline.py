"""What makes the site an offline app: its icons, and the service worker's list of files."""

import json
from pathlib import Path

import PIL.Image
import PIL.ImageDraw

from tools.packs import described

_FETCHED_BY_THE_PAGE = ("runtime", "samples", "study", "course")


def write_offline_files(site: Path) -> None:
    """Call this last, because the worker lists the hash of every other file."""
    for side in (192, 512):
        _icon().resize((side, side), PIL.Image.Resampling.LANCZOS).save(site / f"icon-{side}.png")
    worker, files = site / "service-worker.js", dict[str, list[object]](shell=[], data=[])
    for path in sorted(site.rglob("*")):
        if path.is_file() and path != worker:
            files["data" if path.parent.name in _FETCHED_BY_THE_PAGE else "shell"].append(
                described(site, path)
            )
    worker.write_text(f"const FILES = {json.dumps(files)};\n{worker.read_text('utf-8')}", "utf-8")


def _icon() -> PIL.Image.Image:
    """web/src/ui/logo.svg, 32 times its size."""
    icon = PIL.Image.new("RGBA", (1024, 1024))
    pen = PIL.ImageDraw.Draw(icon)
    pen.rounded_rectangle((0, 0, 1023, 1023), 256, "#0a746c")
    for x, y in ((13, 6), (6, 13), (20, 13), (13, 20)):
        pen.rectangle((32 * x, 32 * y, 32 * (x + 6), 32 * (y + 6)), "white")
    pen.circle((512, 512), 83, "white")
    return icon
