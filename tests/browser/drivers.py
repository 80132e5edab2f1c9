"""Chromium, Firefox and WebKit behind the same few calls.

Playwright drives only its own builds of the last two, which no package registry has. So the system's Firefox
is driven by WebDriver BiDi, and WebKitGTK by classic WebDriver.
"""

import base64
import http.client
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager, suppress

from websockets.sync.client import connect

from tools.chromium import install_from_debian

WIDTH, HEIGHT = 1280, 900
PATIENCE_SECONDS = 240


def _firefox():
    return shutil.which("firefox-esr") or shutil.which("firefox")


def _has_webkit():
    return shutil.which("WebKitWebDriver") and shutil.which("Xvfb")


def absence(name):
    """Why this system cannot drive that browser, if it cannot."""
    if name == "firefox" and not _firefox():
        return "Firefox is not on the PATH"
    if name == "webkit" and not _has_webkit():
        return "WebKit is driven on Linux only, with the packages webkit2gtk-driver and xvfb"
    return None


def install():
    for name, packages in ("firefox", ["firefox-esr"]), ("webkit", ["webkit2gtk-driver", "xvfb"]):
        if absence(name):
            install_from_debian(*packages)


def _click(x, y):
    moves = [{"type": "pointerMove", "x": x, "y": y}]
    moves += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
    return [{"type": "pointer", "id": "mouse", "parameters": {"pointerType": "mouse"}, "actions": moves}]


def _keys(text):
    presses = [{"type": kind, "value": letter} for letter in text for kind in ("keyDown", "keyUp")]
    return [{"type": "key", "id": "keyboard", "actions": presses}]


class Chromium:
    def __init__(self, page, downloads):
        self._page = self._frame = page
        page.on("download", lambda file: file.save_as(downloads / file.suggested_filename))

    def open(self, url):
        self._page.goto(url)
        self._frame = self._page

    def enter_frame(self):
        self._frame = self._page.frames[1]

    def evaluate(self, promise):
        return self._frame.evaluate(promise)

    def click(self, x, y):
        self._page.mouse.click(x, y)

    def type(self, text):
        self._page.keyboard.type(text)

    def screenshot(self):
        return self._page.screenshot()


class Firefox:
    def __init__(self, channel):
        self._channel = channel
        self._send("session.new", capabilities={})
        self._tab = self._frame = self._send("browsingContext.create", type="tab")["context"]
        self.resize(WIDTH, HEIGHT)

    def _send(self, method, **params):
        self._channel.send(json.dumps({"id": 1, "method": method, "params": params}))
        while "id" not in (reply := json.loads(self._channel.recv(PATIENCE_SECONDS))):
            pass
        assert reply["type"] == "success", reply
        return reply["result"]

    def resize(self, width, height):
        self._send(
            "browsingContext.setViewport", context=self._tab, viewport={"width": width, "height": height}
        )

    def open(self, url):
        self._send("browsingContext.navigate", context=self._tab, url=url, wait="complete")
        self._frame = self._tab

    def enter_frame(self):
        (tab,) = self._send("browsingContext.getTree", root=self._tab)["contexts"]
        self._frame = tab["children"][0]["context"]

    def evaluate(self, promise):
        done = self._send(
            "script.evaluate", expression=promise, target={"context": self._frame}, awaitPromise=True
        )
        return done["result"]["value"]

    def click(self, x, y):
        self._send("input.performActions", context=self._frame, actions=_click(x, y))

    def type(self, text):
        self._send("input.performActions", context=self._frame, actions=_keys(text))

    def screenshot(self):
        return base64.b64decode(self._send("browsingContext.captureScreenshot", context=self._tab)["data"])


class WebKit:
    """A session acts as a private window."""

    def __init__(self, port):
        self._port, self._path = port, "/session"
        self._path += "/" + self._send("", capabilities={})["sessionId"]
        self._send("/timeouts", script=1000 * PATIENCE_SECONDS)
        self.resize(WIDTH, HEIGHT)

    def _send(self, command, method="POST", **body):
        connection = http.client.HTTPConnection("127.0.0.1", self._port, timeout=PATIENCE_SECONDS)
        connection.request(method, self._path + command, json.dumps(body) if method == "POST" else None)
        with connection.getresponse() as response:
            value = json.load(response)["value"]
        assert response.status == 200, value
        return value

    def resize(self, width, height):
        self._send("/window/rect", width=width, height=height)

    def open(self, url):
        self._send("/url", url=url)
        # Another site gets another process, and until that has taken over a script goes to the old one.
        arrived = "return document.readyState === 'complete' && location.href"
        for _ in range(20 * PATIENCE_SECONDS):
            with suppress(AssertionError):
                if self._send("/execute/sync", script=arrived, args=[]) == url:
                    return
            time.sleep(0.05)
        raise TimeoutError(url)

    def enter_frame(self):
        self._send("/frame", id=0)

    def evaluate(self, promise):
        return self._send("/execute/async", script=f"({promise}).then(arguments[0])", args=[])

    def click(self, x, y):
        self._send("/actions", actions=_click(x, y))

    def type(self, text):
        self._send("/actions", actions=_keys(text))

    def screenshot(self):
        return base64.b64decode(self._send("/screenshot", "GET"))


@contextmanager
def _process(command, **options):
    """A program that is ended with all that it has started."""
    with subprocess.Popen(command, text=True, start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            if hasattr(os, "killpg"):
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGTERM)
            process.terminate()


@contextmanager
def chromium(browser, downloads):
    with browser.new_context(viewport={"width": WIDTH, "height": HEIGHT}) as context:
        yield Chromium(context.new_page(), downloads)


@contextmanager
def firefox(profile, downloads):
    settings = {
        "browser.download.folderList": 2,
        "browser.download.dir": str(downloads),
        "browser.download.alwaysOpenPanel": False,
        "remote.active-protocols": 1,
    }
    (profile / "user.js").write_text(
        "".join(f"user_pref({json.dumps(key)}, {json.dumps(value)});\n" for key, value in settings.items())
    )
    command = [_firefox(), "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"]
    with _process(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        address = next(found[0] for line in process.stderr if (found := re.search(r"ws://\S+", line)))
        with connect(f"{address}/session", max_size=None, proxy=None, ping_interval=None) as channel:
            yield Firefox(channel)


@contextmanager
def webkit(profile, downloads):
    with ExitStack() as stack:
        screen = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", f"{WIDTH}x{HEIGHT}x24"]
        display = stack.enter_context(_process(screen, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))
        folders = ("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR")
        (profile / "user-dirs.dirs").write_text(f'XDG_DOWNLOAD_DIR="{downloads}"\n')
        environment = {
            "PATH": os.environ["PATH"],
            "DISPLAY": f":{display.stdout.readline().strip()}",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "LANG": "C.UTF-8",
            "WEBKIT_DISABLE_COMPOSITING_MODE": "1",  # without a GPU it costs more than the tests do
            **dict.fromkeys(folders, str(profile)),
        }
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        command = ["WebKitWebDriver", f"--port={port}", "--host=127.0.0.1"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        stack.enter_context(_process(command, env=environment, **quiet))
        for _ in range(600):
            with suppress(ConnectionRefusedError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(0.05)
        yield WebKit(port)
