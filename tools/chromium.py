"""Finding or installing the browser that the tests and the benchmark drive."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from playwright.sync_api import Browser, Playwright

from tools.environment import SetupError, say

ADVICE = (
    "No Chromium was found. Install Chromium, Chrome or Edge (Debian: `sudo apt-get install chromium`; any "
    "system: `python -m playwright install chromium`), or put its path in MORPHOLAB_CHROMIUM."
)
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge", "chrome")
_PLACES = (
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)


def find(playwright: Playwright) -> str | None:
    if named := os.environ.get("MORPHOLAB_CHROMIUM"):
        if not (found := shutil.which(named)):
            raise SetupError(
                f"MORPHOLAB_CHROMIUM names {named}, which is not a program. Correct it or unset it."
            )
        return found
    places = (*map(shutil.which, _NAMES), *_PLACES, playwright.chromium.executable_path)
    return next((place for place in places if place and Path(place).is_file()), None)


def ensure(playwright: Playwright) -> str:
    if not find(playwright):
        install_from_debian("chromium")
    if not find(playwright):
        say("Installing Playwright's Chromium")
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], stdout=subprocess.DEVNULL)
    if not (found := find(playwright)):
        raise SetupError(ADVICE)
    return found


def install_from_debian(*packages: str) -> None:
    """Install only if no prompt is needed: with apt, as root. The caller checks the result."""
    if sys.platform == "linux" and os.geteuid() == 0 and shutil.which("apt-get"):
        say(f"Installing {', '.join(packages)}")
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        for command in ["update"], ["install", "-y", "--no-install-recommends", *packages]:
            subprocess.run(["apt-get", "-qq", *command], stdout=subprocess.DEVNULL, env=environment)


# Each new window would start renderers for an address bar that nobody sees.
_UNUSED_FEATURES = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,WebUIReloadButton,InitialWebUI"
)
ARGUMENTS = ["--disable-quic", f"--disable-features={_UNUSED_FEATURES},PreloadTopChromeWebUI"]


def launch(playwright: Playwright, path: str, arguments: Sequence[str] = ARGUMENTS) -> Browser:
    return playwright.chromium.launch(executable_path=path, args=arguments)
