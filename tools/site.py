"""Assembling the static site."""

import json
import shutil
import tempfile
from pathlib import Path

from tools import copies
from tools.about import write_about
from tools.catalogue import catalogue
from tools.environment import WEB, SetupError, install_page_packages, node, node_environment, quietly, say
from tools.lessons import write_course
from tools.licences import write_licences
from tools.offline import write_offline_files
from tools.packs import described, pack, publish, write_runtime
from tools.samples import write_samples
from tools.sources import STAMP, source_fingerprint


def build_site(out: Path, *, single_file: bool = False, extras: bool = False) -> None:
    if out.exists() and not (out / STAMP).exists() and (out.is_file() or any(out.iterdir())):
        raise SetupError(f"{out} holds files that no build made. Choose an empty or new folder.")
    stamp = source_fingerprint()
    install_page_packages()
    with tempfile.TemporaryDirectory() as folder:
        site, portable = Path(folder, "site"), Path(folder, "portable")
        facts = catalogue() | {"runtime": write_runtime(site) | {"worker": _worker(site)}}
        say("Working out the samples and lessons")
        facts |= {"samples": write_samples(site), "about": write_about(site), **write_course(site)}
        write_licences(site)
        facts["licences"] = described(site, site / "licences.txt")
        say("Bundling the page")
        _bundle(facts | {"portable": None}, portable, "portable")
        page = copies.in_one_piece(portable)
        facts["portable"] = publish(site, "study", "portable", pack({"index.html": page.encode()}))
        _bundle(facts, site, "production")
        write_offline_files(site)
        if single_file:
            (site / copies.NAME).write_bytes(copies.single_file(page, site, facts, extras=extras))
        (site / STAMP).write_text(stamp)
        _install(site, out)
    say(f"Built {out}")


def _worker(site: Path) -> dict[str, object]:
    out = site.with_name("worker")
    _bundle({}, out, "worker")
    # The name stands in error messages for the worker's address, which is the whole script.
    script = (out / "worker.js").read_bytes() + b"\n//# sourceURL=worker.js"
    return publish(site, "runtime", "worker", pack({"worker.js": script}))


def _bundle(facts: dict[str, object], out: Path, mode: str) -> None:
    data = out.with_suffix(".json")
    data.write_text(json.dumps(facts))
    vite = (
        node(),
        WEB / "node_modules" / "vite" / "bin" / "vite.js",
        "build",
        "--mode",
        mode,
        "--outDir",
        out,
    )
    environment = node_environment(MORPHOLAB_SITE_DATA=str(data))
    quietly(*vite, cwd=WEB, env=environment, failure="Bundling the page failed; see above.")


def _install(site: Path, out: Path) -> None:
    """Replace what a build makes, and leave anything else there, such as a CNAME file, alone."""
    (out / copies.NAME).unlink(missing_ok=True)
    for made in site.iterdir():
        if made.is_dir():
            shutil.rmtree(out / made.name, ignore_errors=True)
    shutil.copytree(site, out, dirs_exist_ok=True)
