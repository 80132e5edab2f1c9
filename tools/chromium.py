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
                f"MORPHOLAB_CHROMIUM names {named}, which is no program. Correct it or unset it."
            )
        return found
    places = (*map(shutil.which, _NAMES), *_PLACES, playwright.chromium.executable_path)
    return next((place for place in places if place and Path(place).is_file()), None)


def ensure(playwright: Playwright) -> str:
    attempts = [[[sys.executable, "-m", "playwright", "install", "chromium"]]]
    if shutil.which("apt-get") and sys.platform == "linux" and os.geteuid() == 0:
        attempts.insert(0, [["apt-get", "update", "-qq"], ["apt-get", "install", "-y", "-qq", "chromium"]])
    while not (found := find(playwright)):
        if not attempts:
            raise SetupError(ADVICE)
        for command in attempts.pop(0):
            say(f"Installing Chromium: {' '.join(command)}")
            subprocess.run(
                command, stdout=subprocess.DEVNULL, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
            )
    return found


# Each new window would start renderers for an address bar that nobody sees.
_UNSEEN = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,WebUIReloadButton,InitialWebUI"
ARGUMENTS = ["--disable-quic", f"--disable-features={_UNSEEN},PreloadTopChromeWebUI"]


def launch(playwright: Playwright, path: str, arguments: Sequence[str] = ARGUMENTS) -> Browser:
    return playwright.chromium.launch(executable_path=path, args=arguments)
