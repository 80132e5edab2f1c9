#!/usr/bin/env python3
"""Set up what is needed, build if the sources have changed, serve Morpholab on this machine and open it."""

import argparse
import subprocess
import sys
import threading
import webbrowser

from tools.environment import ROOT, run_script, say
from tools.server import Server
from tools.sources import SHORTFALL, is_current


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--port", type=int, default=8000, metavar="N", help="default: 8000; 0 takes a free one"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open the page")
    arguments = parser.parse_args()

    site = ROOT / "dist"
    if not is_current(site):
        Server(site, arguments.port).server_close()  # a taken port is better said before a long build
        if failure := subprocess.call([sys.executable, ROOT / "build.py"]):
            return failure
    elif (site / SHORTFALL).exists():
        say((site / SHORTFALL).read_text("utf-8"))
    with Server(site, arguments.port) as server:
        say(f"Morpholab is at {server.url} (Ctrl+C stops it)")
        if not arguments.no_browser:
            threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
        server.serve_forever()
    return 0


if __name__ == "__main__":
    run_script(main)
