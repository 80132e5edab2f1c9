"""The browser's weaker Pillow reads and writes what the native one does."""

import io
import re
import zipfile
from xml.etree import ElementTree

import numpy as np
import PIL.Image
import pytest
import skimage.data
from numpy.testing import assert_allclose, assert_array_equal
from playwright.sync_api import Error, expect

import morpholab as ml
from tests.browser.workbench import link
from tests.files import avi, awkward_files, opened, saved, tiff

AS_IT_IS = {"format": 1, "steps": []}
MARKUP = """=<b onclick='x'>"ảnh" & co"""


def test_generated_files(engine):
    for name, (file, picture, tolerance) in awkward_files().items():
        assert_allclose(engine.run(AS_IT_IS, file)["image"], picture, 0, tolerance, err_msg=name, strict=True)


def test_public_files_give_what_other_decoders_have_confirmed_natively(engine, shared_images):
    for path in sorted(shared_images.glob("*/*")):
        if path.name in ("h264.avi", "audio_only.avi"):
            with pytest.raises(Error, match=r"H\.264|no video"):
                engine.run(AS_IT_IS, path.read_bytes())
            continue
        image, native = engine.run(AS_IT_IS, path.read_bytes())["image"], ml.read(path)
        assert (image.shape, image.dtype) == (native.shape, native.dtype), path.name
        is_lossy = path.suffix in (".jpg", ".jpeg") or "mjpeg" in path.name
        assert np.abs(image - native.astype(float)).mean() <= (2 if is_lossy else 0), path.name


def test_every_format_is_downloaded(follow):
    bench = follow(link({"op": "complement"}, grid="1000/0110"))
    for suffix in ("png", "tiff", "webp", "gif", "bmp", "pcx", "pnm", "img", "npy", "csv", "jpg"):
        bench.button("More ways to save").click()
        bench.page.get_by_label("Format").select_option(suffix)
        if suffix == "jpg":
            bench.button("Download").click()
            expect(bench.page.get_by_role("dialog")).to_contain_text("JPEG changes pixel values")
        file = bench.download("Save as JPG anyway" if suffix == "jpg" else "Download")
        is_ours = suffix in ("img", "npy", "csv")
        seen = ml.read(file) if is_ours else np.array(PIL.Image.open(io.BytesIO(file)).convert("L")) > 127
        assert_array_equal(seen, ml.grid("0111/1001"), err_msg=suffix)


def test_a_stack_with_one_directory_has_all_its_frames(follow):
    stack = np.arange(60, dtype=np.uint8).reshape(3, 4, 5)
    bench = follow(link({"op": "reflect"}, sample="coins"))
    bench.open_picture(tiff(stack, imagej=True, truncate=True), "stack.tif")
    bench.button("Run on all frames").click()
    bench.button("Run").click()
    expect(bench.page.get_by_role("dialog")).to_contain_text("Finished. Results: 3.")
    archive = zipfile.ZipFile(io.BytesIO(bench.download("Download zip")))
    assert_array_equal(opened(archive.read("stack/2.png")), stack[2, ::-1, ::-1])


def test_downloaded_labels_open_as_labels(follow):
    file = follow(link({"op": "as_labels"}, matrix="1 1 2 2 3 3 0 7")).download()
    assert_array_equal(ml.read(file), np.int32([[1, 1, 2, 2, 3, 3, 0, 7]]), strict=True)
    bench = follow(link({"op": "count_objects"}, grid="101"))
    bench.open_picture(file)
    bench.expect_steps("Count objects")
    expect(bench.page.locator("strong + output")).to_have_text("4")
    bench.open_picture(saved(opened(file)), "unmarked.png")
    bench.expect_steps("Threshold", "Count objects")
    expect(bench.page.get_by_text("add an as_labels step instead")).to_be_visible()


def test_a_result_is_copied_in_a_notation(follow):
    bench = follow(link({"op": "reflect"}, matrix="1 20/3 4"))
    bench.button("More ways to save").click()
    bench.page.get_by_role("radio", name="MATLAB").check()
    expect(bench.page.get_by_label("The result as text")).to_have_value("[ 4  3;\n 20  1]")
    bench.button("Copy").click()
    assert bench.page.evaluate("navigator.clipboard.readText()") == "[ 4  3;\n 20  1]"


def test_the_figure_labels_every_step_and_a_name_stays_text(follow):
    bench = follow(
        link({"op": "threshold"}, {"op": "opening", "params": {"element": "disk:3"}}, sample="coins")
    )
    bench.open_picture(saved(skimage.data.coins()), MARKUP)
    bench.button("More ways to save").click()
    figure = ElementTree.fromstring(bench.download("SVG figure"))
    texts = [text.text for text in figure.findall(".//{*}text")]
    assert {"Original", MARKUP, "1. Threshold", "2. Opening", "disk:3"} <= set(texts)
    assert len(figure.findall(".//{*}image")) == 3
    bench.button("More ways to save").click()
    assert opened(bench.download("PNG figure")).shape[1] == 3 * int(figure.get("width"))


def choose(bench, label, *files):
    named = [{"name": name, "mimeType": "application/octet-stream", "buffer": data} for name, data in files]
    bench.page.get_by_label(label).set_input_files(named)


def test_a_batch_goes_on_past_a_bad_file(follow):
    bench = follow(link({"op": "threshold"}, {"op": "count_objects"}, sample="coins"))
    dots = [np.uint8([[0, 200] * count]) for count in (1, 2, 3)]
    film = avi([np.dstack([one] * 3) for one in (dots[1], np.uint8([[0, 200, 200, 0]]))])
    files = ("a.png", saved(dots[0])), ("A.tif", saved(dots[1], "TIFF")), (f"{MARKUP}.png", saved(dots[2]))
    choose(bench, "Open image", *files, ("bad.png", b"Dear diary"), ("film.avi", film))
    bench.button("Run on all 5 files").click()
    bench.button("Run").click()
    expect(bench.page.get_by_role("dialog")).to_contain_text("Finished. Results: 5. Failed: 1.")
    expect(bench.page.get_by_role("list", name="Failures")).to_contain_text(
        "bad.png This file is not a picture"
    )
    archive = zipfile.ZipFile(io.BytesIO(bench.download("Download zip")))
    safe = "=_b onclick='x'__ảnh_ & co.png"
    assert archive.namelist() == [safe, "a.png", "A-2.png", "film/0.png", "film/1.png", "measurements.csv"]
    assert_array_equal(opened(archive.read("A-2.png")), dots[1] > 0)
    rows = archive.read("measurements.csv").decode("utf-8-sig").splitlines()[1:]
    assert rows[0].startswith("\"'=<b")
    assert [row.split(",")[3] for row in rows] == ["3", "1", "2", "", "2", "1"]


def test_a_stopped_batch_keeps_what_is_done(follow):
    bench = follow(link({"op": "median", "params": {"size": 5}}, sample="coins"))
    bench.open_picture(avi([np.zeros((2, 2, 3), np.uint8)] * 20_000), "film.avi")
    bench.button("Run on all frames").click()
    dialog = bench.page.get_by_role("dialog")
    bench.button("Run").click()
    expect(dialog).to_contain_text(re.compile(r"frame \d\d"))
    bench.button("Stop", dialog).click()
    expect(dialog).to_contain_text("Stopped before the end")
    assert 10 < len(zipfile.ZipFile(io.BytesIO(bench.download("Download zip"))).namelist()) < 20_000
