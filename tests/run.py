#!/usr/bin/env python3
"""Set up and run every check: linters, type checkers, native tests and browser tests.

Arguments go to pytest, and then only pytest runs.
"""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parents[1])

from tools.environment import (
    ROOT,
    WEB,
    enter_venv,
    install_page_packages,
    node,
    node_environment,
    run_script,
    say,
)


def main():
    enter_venv("check")
    install_page_packages()

    from playwright.sync_api import sync_playwright

    from tests.browser import drivers
    from tools import chromium

    with sync_playwright() as playwright:
        browser = chromium.ensure(playwright)
    drivers.install()
    environment = node_environment(MORPHOLAB_CHROMIUM=browser, PYTHONPATH=str(ROOT / "pysrc"))

    python, modules = (sys.executable, "-m"), WEB / "node_modules"
    linters = {
        "ruff": (ROOT, *python, "ruff", "check"),
        "ruff format": (ROOT, *python, "ruff", "format", "--check"),
        "mypy": (ROOT, *python, "mypy"),
        "import order": (ROOT, Path(sys.executable).with_name("lint-imports"), "--no-cache"),
        "ESLint": (WEB, node(), modules / "eslint/bin/eslint.js", "--max-warnings=0"),
        "Prettier": (WEB, node(), modules / "prettier/bin/prettier.cjs", "--check", "."),
        "layers": (WEB, node(), modules / "dependency-cruiser/bin/dependency-cruise.mjs", "src"),
        "tsc": (WEB, node(), modules / "typescript/bin/tsc"),
    }
    if sys.argv[1:]:
        return subprocess.call([*python, "pytest", *sys.argv[1:]], cwd=ROOT, env=environment)

    def lint(folder, *command):
        return subprocess.run(
            command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )

    # The linters use the time in which the tests wait for the build and its downloads.
    in_parallel = ("--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")
    with ThreadPoolExecutor(1) as pool:
        running = {name: pool.submit(lint, *call) for name, call in linters.items()}
        tested = subprocess.call([*python, "pytest", *in_parallel], cwd=ROOT, env=environment)
    failed = ["pytest"] if tested else []
    for name, future in running.items():
        done = future.result()
        say(f"\n--- {name}\n{done.stdout.decode(errors='replace').strip()}")
        failed += [name] if done.returncode else []
    say(f"\nFailed: {', '.join(failed)}" if failed else "\nEvery check passed.")
    return 1 if failed else 0


if __name__ == "__main__":
    run_script(main)
