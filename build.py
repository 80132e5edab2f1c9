#!/usr/bin/env python3
"""Write Morpholab as a static site, which works under any path on any host."""

import argparse
from pathlib import Path

from tools.environment import ROOT, enter_venv, run_script, say
from tools.sources import SHORTFALL


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "dist", metavar="DIR", help="default: dist")
    parser.add_argument(
        "--single-file", action="store_true", help="also write morpholab.html, for offline use"
    )
    parser.add_argument("--extras", action="store_true", help="put SciPy and scikit-image into that file")
    arguments = parser.parse_args()
    enter_venv("build")

    from tools.scikit_image import shortfall
    from tools.site import build_site  # needs the packages that were just installed

    build_site(arguments.out.resolve(), single_file=arguments.single_file, extras=arguments.extras)
    (arguments.out / SHORTFALL).unlink(missing_ok=True)
    if lacking := shortfall(with_causes=True):
        say(f"\n{lacking}")
        (arguments.out / SHORTFALL).write_text(shortfall(with_causes=False), "utf-8")
    return 0


if __name__ == "__main__":
    run_script(main)
