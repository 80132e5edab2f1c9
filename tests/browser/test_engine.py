"""Python in the browser gives what it gives natively."""

import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_allclose, assert_array_equal
from playwright.sync_api import Error

import morpholab as ml
from morpholab.core.table import value_json
from tests import oracles
from tests.cases import pictures_for, spread_over_forms
from tests.files import saved
from tests.strategies import FORMS, random_picture


def one_step(op, params=None, **more):
    return {"format": 1, "steps": [{"op": op, "params": params or {}, **more}]}


@pytest.mark.parametrize("entry", ml.list_operations(), ids=lambda entry: entry["id"])
def test_every_operation_gives_the_native_output(engine, entry):
    for form, params in spread_over_forms(entry):
        image, *others = pictures_for(entry, form)
        pictures = dict(zip("bc", others, strict=False))
        recipe = one_step(entry["id"], params, inputs=["input", *pictures])
        if form == "curves":
            recipe["steps"][0]["inputs"][0] = "traced"
            recipe["steps"].insert(0, {"id": "traced", "op": "trace_contours"})
        native, browser = ml.run(recipe, image, pictures=pictures), engine.run(recipe, image, pictures)
        tolerance = 1e-9 if native.image.dtype.kind == "f" else 0
        assert_allclose(
            browser["image"], native.image, tolerance, tolerance, err_msg=f"{form} {params}", strict=True
        )
        assert browser["notes"] == native.notes
        assert browser["value"] == nearly(value_json(native.value))


def nearly(value):
    if isinstance(value, dict):
        return {key: nearly(item) for key, item in value.items()}
    if isinstance(value, list):
        return [nearly(item) for item in value]
    return pytest.approx(value, 1e-9, 1e-9) if isinstance(value, float) else value


@pytest.mark.parametrize("form", FORMS)
def test_erosion_over_many_strips_matches_the_definition(engine, form):
    image = random_picture(form, (331, 509), seed=4)
    for text in ("square:3", "rect:37x18", "disk:6", "101/010/001@4,0"):
        result = engine.run(one_step("erosion", {"element": text, "border": "ignore"}), image)
        assert_array_equal(result["image"], oracles.shifted_minimum(image, ml.element(text)), strict=True)


def test_the_interface_for_hosts(engine):
    result = engine.run(one_step("threshold"), saved(skimage.data.coins()))
    assert_array_equal(result["image"], skimage.data.coins() > 107)
    assert (result["dtype"], result["type"], result["value"]) == ("bool", "Uint8Array", None)
    assert result["notes"] == ["Otsu's threshold is 107: values above it are light."]
    assert result["milliseconds"] >= 0
    assert engine.run(one_step("reflect"), saved(np.uint16([[1, 65535]])))["type"] == "Uint16Array"
    with pytest.raises(Error, match="step 1, erosion, element: The structuring element is empty"):
        engine.run(one_step("erosion", {"element": "00"}), saved(skimage.data.coins()))


def test_sums_do_not_overflow_32_bits(engine):
    image = np.full((3000, 3000), 255, np.uint8)
    image[0, :3] = 0, 10, 250
    notes = engine.page.evaluate(
        "async ([recipe, file]) => (await morpholab.run(recipe, file)).notes",
        [one_step("threshold"), list(saved(image))],
    )
    assert notes == ["Otsu's threshold is 10: values above it are light."]


def test_real_pictures(engine, shared_images):
    recipe = one_step("opening", {"element": "disk:2"})
    for name in ("fingerprint_synthetic_1.pgm", "touching_beans.png", "handwriting_ruled.png"):
        file = (shared_images / "task" / name).read_bytes()
        assert_array_equal(
            engine.run(recipe, file)["image"], ml.run(recipe, ml.read(file)).image, strict=True
        )
