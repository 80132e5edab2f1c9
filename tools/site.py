"""Assembling the static site."""

import json
import shutil
import tempfile
from dataclasses import asdict
from pathlib import Path

import morpholab
from morpholab.core import limits
from morpholab.core.registry import FAMILIES, STEPS_ONLY
from morpholab.core.shapes import SHAPES
from morpholab.io.decode import MAX_FILE_BYTES
from tools.about import write_about
from tools.environment import WEB, SetupError, install_page_packages, node, node_environment, quietly, say
from tools.licences import write_licences
from tools.packs import write_runtime
from tools.samples import write_samples
from tools.sources import STAMP, source_fingerprint


def build_site(out: Path) -> None:
    if out.exists() and not (out / STAMP).exists() and (out.is_file() or any(out.iterdir())):
        raise SetupError(f"{out} holds files that no build made. Choose an empty or new folder.")
    stamp = source_fingerprint()
    install_page_packages()
    with tempfile.TemporaryDirectory() as folder:
        site, data = Path(folder, "site"), Path(folder, "site.json")
        runtime = write_runtime(site)
        say("Working out the samples")
        assets = {"runtime": runtime, "samples": write_samples(site), "about": write_about(site)}
        data.write_text(json.dumps(_catalogue() | assets))
        write_licences(site)
        say("Bundling the page")
        vite = (node(), WEB / "node_modules" / "vite" / "bin" / "vite.js", "build", "--outDir", site)
        environment = node_environment(MORPHOLAB_SITE_DATA=str(data))
        quietly(*vite, cwd=WEB, env=environment, failure="Bundling the page failed; see above.")
        (site / STAMP).write_text(stamp)
        _install(site, out)
    say(f"Built {out}")


def _install(site: Path, out: Path) -> None:
    """Replace what a build makes, and leave anything else there, such as a CNAME file, alone."""
    for made in site.iterdir():
        if made.is_dir():
            shutil.rmtree(out / made.name, ignore_errors=True)
    shutil.copytree(site, out, dirs_exist_ok=True)


def _catalogue() -> dict[str, object]:
    shapes = {
        name: {key: value for key, value in asdict(shape).items() if key != "build"}
        for name, shape in SHAPES.items()
    }
    return {
        "version": morpholab.__version__,
        "families": FAMILIES,
        "operations": morpholab.list_operations() + [step.describe() for step in STEPS_ONLY.values()],
        "shapes": shapes,
        "limits": {
            "steps": limits.MAX_STEPS,
            "fileBytes": MAX_FILE_BYTES,
            "textBytes": limits.MAX_TEXT_BYTES,
            "pixels": limits.MAX_PIXELS,
        },
    }
