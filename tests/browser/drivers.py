"""Firefox as Debian ships it, driven by WebDriver BiDi. Playwright drives only its own build."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

from websockets.sync.client import connect

_HELPERS = """
const until = async (find) => {
  for (let tries = 0; tries < 1200; tries++) {
    const found = find();
    if (found) return found;
    await new Promise((done) => setTimeout(done, 50));
  }
  throw new Error(`never: ${find} in ${document.body.innerText}`);
};
const named = (selector, text) =>
  until(() => [...document.querySelectorAll(selector)].find((one) => one.textContent.trim() === text));
const settled = () => until(() => document.querySelector("[data-engine=ready] .viewer[aria-busy=false]"));
"""


def find():
    return shutil.which("firefox-esr") or shutil.which("firefox")


def install():
    """Where that takes no questions: on Debian, as root."""
    if not find() and sys.platform == "linux" and os.geteuid() == 0 and shutil.which("apt-get"):
        quiet = {"stdout": subprocess.DEVNULL, "env": {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}}
        for command in ["update"], ["install", "-y", "--no-install-recommends", "firefox-esr"]:
            subprocess.run(["apt-get", "-qq", *command], **quiet)


class Firefox:
    def __init__(self, socket):
        self._socket = socket
        self._send("session.new", capabilities={})
        self._tab = self._send("browsingContext.create", type="tab")["context"]

    def _send(self, method, **params):
        self._socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        while "id" not in (reply := json.loads(self._socket.recv(120))):
            pass
        assert reply["type"] == "success", reply
        return reply["result"]

    def open(self, url):
        self._send("browsingContext.navigate", context=self._tab, url=url, wait="complete")

    def run(self, body):
        """The body of an async function, with `until`, `named` and `settled` at hand."""
        code = f"(async () => {{ {_HELPERS} {body} }})().then((value) => JSON.stringify(value ?? null))"
        done = self._send(
            "script.evaluate", expression=code, target={"context": self._tab}, awaitPromise=True
        )
        assert done["type"] == "success", done["exceptionDetails"]["text"]
        return json.loads(done["result"]["value"])


@contextmanager
def running(profile, downloads):
    settings = {
        "browser.download.folderList": 2,
        "browser.download.dir": str(downloads),
        "remote.active-protocols": 1,
    }
    (profile / "user.js").write_text(
        "".join(f"user_pref({json.dumps(key)}, {json.dumps(value)});\n" for key, value in settings.items())
    )
    command = [find(), "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = next(found[0] for line in process.stderr if (found := re.search(r"ws://\S+", line)))
            with connect(f"{address}/session", max_size=None, proxy=None) as socket:
                yield Firefox(socket)
        finally:
            process.terminate()
