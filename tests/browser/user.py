"""The page as a user works it in any of the three browsers, with a real mouse and real keys."""

import base64
import json
import time

_AT_HAND = """
const until = async (find) => {
  for (let tries = 0; tries < 3000; tries++) {
    const found = find();
    if (found) return found;
    await new Promise((done) => setTimeout(done, 50));
  }
  throw new Error(`never: ${find} in ${document.body.innerText}`);
};
const all = (selector) =>
  [...document.querySelectorAll(selector)].filter((one) => one.getClientRects().length);
const named = (selector, name) => all(selector).find(
  (one) => !one.disabled && [one.getAttribute("aria-label"), one.textContent.trim()].includes(name));
"""

# Found afresh each time, and clicked only once it lies still and nothing covers it.
_MIDDLE = """
let before;
return until(() => {
  const target = FIND;
  if (!target) return null;
  target.scrollIntoView({ block: "nearest" });
  const { x, y, width, height } = target.getBoundingClientRect();
  const middle = [Math.round(x + width / 2), Math.round(y + height / 2)];
  const isStill = String(middle) === before;
  before = String(middle);
  return isStill && target.contains(document.elementFromPoint(...middle)) && middle;
});"""


class User:
    def __init__(self, driver, downloads):
        self.driver, self._downloads = driver, downloads

    def run(self, body):
        """The body of an async function, with `until`, `all` and `named` at hand."""
        outcome = json.loads(
            self.driver.evaluate(
                f"(async () => {{ {_AT_HAND} {body} }})().then((value) => ({{ value }}), "
                "(error) => ({ error: String(error) })).then(JSON.stringify)"
            )
        )
        assert "error" not in outcome, outcome["error"]
        return outcome.get("value")

    def wait_for(self, expression):
        self.run(f"await until(() => {expression})")

    def read(self, selector, text):
        self.wait_for(
            f"all({json.dumps(selector)}).some((one) => one.innerText.includes({json.dumps(text)}))"
        )

    def settled(self):
        self.wait_for('all("[data-engine=ready] .viewer[aria-busy=false]").length')

    def click_on(self, expression):
        self.driver.click(*self.run(_MIDDLE.replace("FIND", expression)))

    def click(self, name, selector="button"):
        self.click_on(f"named({json.dumps(selector)}, {json.dumps(name)})")

    def follow(self, fragment):
        self.run(f"location.hash = {json.dumps(fragment)}")

    def open_picture(self, data, name):
        self.run(f"""
            const bytes = Uint8Array.from(atob("{base64.b64encode(data).decode()}"), (c) => c.charCodeAt(0));
            const chosen = new DataTransfer();
            chosen.items.add(new File([bytes], {json.dumps(name)}));
            const input = (await until(() => named("label", "Open image"))).querySelector("input");
            input.files = chosen.files;
            input.dispatchEvent(new Event("change", {{ bubbles: true }}));""")
        self.read(".picture strong", name)
        self.settled()

    def add(self, title):
        self.click("Add step")
        self.wait_for('document.activeElement.closest("dialog")')
        self.driver.type(title)
        self.wait_for(f'all(".palette strong")[0].innerText === {json.dumps(title)}')
        self.click(title, ".palette strong")
        self.read(".step strong", title)
        self.settled()

    def run_code(self, code):
        """Replace a Python step's code, which must fit on one line."""
        self.click_on('all(".editor")[0]')
        self.run("""
            const content = all(".editor")[0].shadowRoot.querySelector(".cm-content");
            content.dispatchEvent(new KeyboardEvent("keydown", { key: "a", ctrlKey: true, bubbles: true }));
            content.dispatchEvent(new KeyboardEvent("keydown", { key: "a", metaKey: true, bubbles: true }));
            content.dispatchEvent(new KeyboardEvent("keydown", { key: "Backspace", bubbles: true }));""")
        self.driver.type(code)
        self.wait_for(f'all(".editor")[0].shadowRoot.textContent.includes({json.dumps(code)})')
        self.click_on('all(".code-field button")[0]')

    def download(self, button="Download result"):
        """The file, as the browser has put it on the disk."""
        self.click(button)
        deadline = time.monotonic() + 120
        while time.monotonic() < deadline:
            self.run("await new Promise((done) => setTimeout(done, 100))")
            files = list(self._downloads.iterdir())
            if len(files) == 1 and files[0].suffix in (".png", ".csv") and (data := files[0].read_bytes()):
                files[0].unlink()
                return data
        raise AssertionError(f"Nothing was downloaded: {self.run('return document.body.innerText')}")
