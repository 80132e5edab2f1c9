"""The page, as a user works it."""

import base64
import json
import zlib
from pathlib import Path
from urllib.parse import quote

import numpy as np
from playwright.sync_api import expect

from tests.files import npy, opened
from tools.page import wait_for_engine

_RUN = """async ([recipe, file, pictures]) => {
  const bytes = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const others = Object.fromEntries(Object.entries(pictures).map(([name, text]) => [name, bytes(text)]));
  const result = await window.morpholab.run(recipe, bytes(file), others);
  const raw = new Uint8Array(result.data.buffer, result.data.byteOffset, result.data.byteLength);
  const data = btoa(Array.from(raw, (byte) => String.fromCharCode(byte)).join(""));
  return { ...result, data, type: result.data.constructor.name };
}"""


_FOLLOW = """(fragment) => new Promise((done) => {
  addEventListener("hashchange", () => setTimeout(done), { once: true });
  location.hash = fragment;
})"""


def link(*steps, **keys):
    recipe = json.dumps({"format": 1, "steps": steps})
    return "#" + "&".join(f"{key}={quote(value)}" for key, value in {**keys, "recipe": recipe}.items())


def packed(keys):
    return "#z=" + base64.urlsafe_b64encode(zlib.compress(keys.encode(), wbits=-15)).decode().rstrip("=")


class Workbench:
    def __init__(self, browser, url, script="", **options):
        self.url, self.faults, self.allowed = url, [], (url, "data:", "blob:")
        options = {
            "viewport": {"width": 1280, "height": 900},
            "permissions": ["clipboard-read", "clipboard-write"],
            "service_workers": "block",
            **options,
        }
        self.context = browser.new_context(**options)
        self.context.set_default_timeout(90_000)
        self.context.add_init_script(script)
        self.context.on("request", self._check_origin)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on(
            "console", lambda line: "Content Security Policy" in line.text and self.faults.append(line.text)
        )
        self.viewer = self.page.get_by_role("region", name="Viewer")
        self.notices = self.page.get_by_role("log")
        self.steps = self.page.locator(".step")

    def _check_origin(self, request):
        if not request.url.startswith(self.allowed):
            self.faults.append(f"a request to {request.url}")

    def open(self, fragment="", *, wait=True):
        self.page.goto(self.url + fragment)
        return self.ready() if wait else self

    def follow(self, fragment):
        """Open a link in the page as it is, which spares starting Python again."""
        self.page.evaluate(_FOLLOW, fragment)
        return self.settled()

    def start_over(self, fragment="#sample=coins"):
        if self.page.get_by_role("dialog").count():
            self.button("Close", self.page.get_by_role("dialog").last).click()
        for part in ("#page=lessons", "#sample=coins"):
            self.page.evaluate(_FOLLOW, part)
        self.button("Dismiss", self.settled().notices).evaluate_all("all => all.map((one) => one.click())")
        return self if fragment == "#sample=coins" else self.follow(fragment)

    def ready(self):
        wait_for_engine(self.page)
        return self.settled()

    def settled(self):
        expect(self.viewer).to_have_attribute("aria-busy", "false")
        return self

    def close(self):
        self.context.close()
        assert not self.faults, self.faults

    def button(self, name, within=None):
        return (within or self.page).get_by_role("button", name=name, exact=True)

    def upload(self, data, name="picture.png", label="Open image"):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        self.page.get_by_label(label).set_input_files(file)

    def open_picture(self, data, name="picture.png"):
        self.upload(data, name)
        expect(self.page.get_by_role("region", name="Picture", exact=True)).to_contain_text(name)
        self.settled()

    def allow_code(self):
        self.button("Read the code").click()
        self.button("I have read it: run it").click()

    def write_code(self, label, code):
        """Cleared first: to type over a selection, Chromium tries inline styles, which the policy refuses."""
        editor = self.page.get_by_role("textbox", name=label)
        editor.press("Control+a")
        editor.press("Backspace")
        self.page.keyboard.insert_text(code)

    def add(self, title):
        self.button("Add step").click()
        self.page.get_by_role("dialog").get_by_text(title, exact=True).click()
        self.settled()

    def select(self, index):
        self.steps.nth(index).locator(".step-name").click()
        self.settled()

    def expect_steps(self, *titles):
        expect(self.steps.locator("strong")).to_have_text(
            [f"{n}. {title}" for n, title in enumerate(titles, 1)]
        )

    def download(self, name="Download result"):
        with self.page.expect_download() as started:
            self.button(name).click()
        return Path(started.value.path()).read_bytes()

    def result(self):
        return opened(self.download())

    def canvas(self, index=-1):
        return self.viewer.locator(".pane canvas").nth(index)

    def on_screen(self, index=-1):
        """A pane's RGBA pixels."""
        self.settled()
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        address = self.canvas(index).evaluate("canvas => canvas.toDataURL()")
        return opened(base64.b64decode(address.partition(",")[2]))

    def run(self, recipe, picture, pictures=None):
        """`window.morpholab.run`, with the picture that it returns as an array."""

        def text(one):
            return base64.b64encode(one if isinstance(one, bytes) else npy(one)).decode()

        others = {name: text(one) for name, one in (pictures or {}).items()}
        result = self.page.evaluate(_RUN, [recipe, text(picture), others])
        image = np.frombuffer(base64.b64decode(result["data"]), result["dtype"]).reshape(result["shape"])
        return result | {"image": image}
