"""Links and saved work. The samples of both formats here must open in every later release."""

import json
import random
import re
import zlib
from base64 import urlsafe_b64decode
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from playwright.sync_api import expect

from morpholab import grid
from tests.browser.workbench import link, packed
from tests.files import saved
from tests.strategies import mutated

DATA = Path(__file__).parents[1] / "data"


def test_a_reload_keeps_the_picture_and_the_recipe(visit):
    bench = visit(link({"op": "reflect"}, sample="coins"))
    bench.open_picture(saved(np.uint8([[1, 2, 3]])), "mine.png")
    bench.add("Complement")
    expect(bench.page).to_have_url(bench.url)
    assert bench.result().tolist() == [[252, 253, 254]]
    bench.page.reload()
    bench.ready().expect_steps("Reflect", "Complement")
    assert bench.result().tolist() == [[252, 253, 254]]

    bench.open("#sample=horse").expect_steps("Threshold", "Boundary")
    bench.page.goto("about:blank")
    bench.open().expect_steps("Reflect", "Complement")  # looking at a link cost nothing


def test_a_copied_link_opens_the_same_work_elsewhere(follow, visit):
    bench = follow(link({"op": "dilation", "params": {"element": "11@0,0"}}, grid="100/001"))
    bench.add("Complement")
    bench.button("Copy link").click()
    expect(bench.notices).to_contain_text("Link copied")
    address = bench.page.evaluate("navigator.clipboard.readText()")
    assert_array_equal(visit(address.removeprefix(bench.url)).result(), grid("001/110"))


def test_a_link_of_version_1(follow):
    bench = follow((DATA / "link-version-1.txt").read_text().strip())
    assert_array_equal(bench.result(), grid("001/100"))


def test_a_long_link_is_compressed(follow):
    bench = follow(link(*[{"op": "complement"}] * 31, matrix="1 2/3 4"))
    bench.button("Copy link").click()
    fragment = bench.page.evaluate("navigator.clipboard.readText()").removeprefix(bench.url)
    assert fragment.startswith("#z=")
    assert "matrix=1 2/3 4" in zlib.decompress(urlsafe_b64decode(fragment[3:] + "=="), -15).decode()
    assert follow(fragment).result().tolist() == [[254, 253], [252, 251]]


def test_mutated_links_open_or_are_explained(bench):
    plain = link({"op": "erosion", "params": {"element": "11"}}, matrix="1 2/3 4", pixel="0,1", step="a")
    chance = random.Random(2)
    seeds = [plain, packed(plain[1:]), (DATA / "link-version-1.txt").read_text().strip()]
    bomb = packed("recipe=" + " " * 17_000_000)
    for fragment in [*("#" + mutated(chance.choice(seeds)[1:], chance) for _ in range(80)), bomb]:
        bench.page.evaluate("(fragment) => { location.hash = fragment }", fragment)
        said = " ".join(bench.settled().notices.all_inner_texts())
        assert not re.search("unexpectedly|undefined|TypeError|URIError", said), fragment
    expect(bench.notices).to_contain_text("larger than the limit of 16 MB")


def test_saved_work_of_format_1(visit):
    bench = visit(wait=False).settled()
    bench.page.evaluate(
        """([work, bytes]) => new Promise((done) => {
          indexedDB.open("morpholab").onsuccess = ({ target }) => {
            const records = target.result.transaction("workbench", "readwrite").objectStore("workbench");
            records.put(work, "work");
            records.put(new Blob([Uint8Array.from(bytes)]), "file:1-2-3");
            records.transaction.oncomplete = done;
          };
        })""",
        [json.loads((DATA / "work-format-1.json").read_text()), list(saved(grid("100")))],
    )
    bench.page.reload()
    assert_array_equal(bench.ready().result(), grid("101"))


@pytest.mark.parametrize(
    ("fragment", "cause"),
    [
        ("#recipe=%7B%22format", "not valid JSON"),
        ("#sample=%3Cb%3Enone", "no sample called “<b>none”"),
        ("#grid=01/1", "of equal length"),
        ("#v=2&sample=cat", "newer Morpholab"),
    ],
)
def test_a_bad_link_is_explained_and_the_page_goes_on(follow, fragment, cause):
    bench = follow(fragment)
    expect(bench.notices.get_by_role("alert")).to_contain_text(cause)
    expect(bench.steps).to_have_count(4)


def test_blocked_storage_is_said(visit):
    script = "IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError') }"
    bench = visit("#v=2", script=script, wait=False)
    expect(bench.notices).to_contain_text("newer Morpholab")
    bench.button("Remove all steps").click()
    expect(bench.notices).to_contain_text("a reload would lose it")
