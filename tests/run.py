#!/usr/bin/env python3
"""Set up and run every check: linters, type checkers, unit tests and browser tests.

--quick leaves out the browser tests, the slow tests, ESLint and clang-tidy. Other arguments go to pytest,
and then only pytest runs.
"""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parents[1])

from tools import loops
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


def install_browsers():
    """Gives the path of Chromium."""
    from playwright.sync_api import sync_playwright

    from tests.browser import drivers
    from tools import chromium

    with sync_playwright() as playwright:
        path = chromium.ensure(playwright)
    drivers.install()
    return path


def main():
    enter_venv("check")
    install_page_packages()
    is_quick = sys.argv[1:] == ["--quick"]
    environment = node_environment(PYTHONPATH=str(ROOT / "pysrc"), MORPHOLAB_PYTHON=sys.executable)
    if not is_quick:
        environment["MORPHOLAB_CHROMIUM"] = install_browsers()

    python, modules = (sys.executable, "-m"), WEB / "node_modules"
    programs = Path(sys.executable).parent
    checks = {
        "ruff": (ROOT, *python, "ruff", "check"),
        "ruff format": (ROOT, *python, "ruff", "format", "--check"),
        "mypy": (ROOT, *python, "mypy"),
        "Python's layers": (ROOT, programs / "lint-imports", "--no-cache"),
        "clang-format": (ROOT, programs / "clang-format", "--dry-run", "--Werror", *loops.sources()),
        "clang-tidy": (ROOT, programs / "clang-tidy", "--quiet", *loops.sources("*.c"), "--", *loops.FLAGS),
        "ESLint": (WEB, node(), modules / "eslint/bin/eslint.js", "--max-warnings=0"),
        "Prettier": (WEB, node(), modules / "prettier/bin/prettier.cjs", "--check", "."),
        "the page's layers": (WEB, node(), modules / "dependency-cruiser/bin/dependency-cruise.mjs", "src"),
        "tsc": (WEB, node(), modules / "typescript/bin/tsc"),
        "Vitest": (WEB, node(), modules / "vitest/vitest.mjs", "run"),
    }
    if is_quick:
        del checks["ESLint"], checks["clang-tidy"]
    elif sys.argv[1:]:
        return subprocess.call([*python, "pytest", *sys.argv[1:]], cwd=ROOT, env=environment)
    chosen = ("tests/unit", "-m", "not slow") if is_quick else ()

    def lint(folder, *command):
        return subprocess.run(
            command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )

    # The other checks use the time in which the tests wait for the build and its downloads.
    in_parallel = ("--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")
    with ThreadPoolExecutor(1) as pool:
        running = {name: pool.submit(lint, *call) for name, call in checks.items()}
        tested = subprocess.call([*python, "pytest", *in_parallel, *chosen], cwd=ROOT, env=environment)
    failed = ["pytest"] if tested else []
    for name, future in running.items():
        done = future.result()
        say(f"\n--- {name}\n{done.stdout.decode(errors='replace').strip()}")
        failed += [name] if done.returncode else []
    say(f"\nFailed: {', '.join(failed)}" if failed else "\nEvery check passed.")
    return 1 if failed else 0


if __name__ == "__main__":
    run_script(main)
