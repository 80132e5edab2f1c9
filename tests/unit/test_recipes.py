import json
import re
from pathlib import Path

import numpy as np
import pytest
import skimage.data
import skimage.morphology
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import ndimage

import morpholab as ml
from morpholab import grid
from morpholab.recipes.cache import Cache

STORED = Path(__file__).parents[1] / "data" / "recipe-format-1.json"


def recipe(*steps, **more):
    return {"format": 1, "steps": list(steps), **more}


@pytest.mark.parametrize(
    "source",
    [
        STORED,
        str(STORED),
        STORED.read_text("utf-8"),
        json.loads(STORED.read_text("utf-8")),
        STORED.read_text("utf-8").replace("\n", "\r\n").encode("utf-16"),
        STORED.read_text("utf-8").encode("utf-8-sig"),
    ],
    ids=["path", "name", "text", "dict", "utf-16", "bom"],
)
def test_the_stored_format_runs(source):
    coins = skimage.data.coins()
    mask = coins > 107
    result = ml.run(source, coins)
    assert_array_equal(result.image, mask & ~ndimage.binary_erosion(mask, skimage.morphology.disk(3)))
    assert result.value is None
    assert result.notes == ["Otsu's threshold is 107: values above it are light."]


def test_in_json_a_whole_number_may_have_a_point():
    heights = {"heights": [[1, 2]], "origin": [0, 0]}
    whole = json.dumps(
        recipe(
            {"op": "dilation", "params": {"element": heights, "depth": 2}},
            {"op": "median", "params": {"size": 3}},
            {"op": "salt_and_pepper", "params": {"seed": 5}},
            {"op": "threshold"},
            {"op": "label", "params": {"connectivity": 4}},
        )
    )
    pointed, coins = re.sub(r"\d+", r"\g<0>.0", whole), skimage.data.coins()[:60, :90]
    assert '"format": 1.0' in pointed
    assert_array_equal(ml.run(pointed, coins).image, ml.run(whole, coins).image, strict=True)
    assert ml.run('{"format": 1e0, "steps": []}', grid("1")).image.all()


def test_further_pictures():
    both = recipe({"op": "complement", "id": "not"}, {"op": "union", "inputs": ["not", "b"]})
    assert_array_equal(ml.run(both, grid("110"), pictures={"b": grid("100")}).image, grid("101"))


def test_a_step_that_is_off_hands_its_input_on():
    steps = [{"id": "off", "op": "erosion", "params": {"element": "0"}, "enabled": False}]
    assert_array_equal(
        ml.run(recipe(*steps, {"op": "complement", "inputs": ["off"]}), grid("10")).image, grid("01")
    )


def test_a_step_of_several_passes_makes_its_remark_once():
    [remark] = ml.run(recipe({"op": "morphological_gradient"}), np.int32([[0, 1, 2]])).notes
    assert "Labels" in remark


def test_no_steps_give_a_copy():
    image = grid("10")
    result = ml.run(recipe(), image).image
    assert_array_equal(result, image)
    assert not np.shares_memory(result, image)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('{"format": 1,\n "steps": [}', "not valid JSON.*line 2"),
        ("[" * 100_000, "not a recipe"),
        (b"\x89PNG\r\n\x1a\n", "not a recipe"),
        ("nowhere.json", "Cannot open nowhere.json"),
        ({"steps": []}, 'Add "format": 1'),
        (recipe(format=2), "format 2.*Update Morpholab"),
        (recipe(format=2.0), "format 2.*Update Morpholab"),
        *((recipe(format=wrong), "not a format number") for wrong in (1.5, "1", True, 0, np.nan, np.inf)),
        (recipe(objects="black"), "“light” or “dark”"),
        (recipe(*[{"op": "reflect"}] * 201), "200 steps"),
        (recipe("erosion"), "step 1: Each step must name its operation"),
        (recipe({"op": "erode"}), "step 1: .*Did you mean “erosion”"),
        (recipe({"op": "erosion", "param": {}}), "Did you mean “params”"),
        (recipe({"op": "erosion", "params": ["disk:3"]}), "named parameters"),
        (recipe({"op": "erosion", "params": {"image": 1}}), "no parameter “image”"),
        (
            recipe({"op": "reflect"}, {"op": "erosion", "params": {"element": "0"}}),
            "step 2, erosion, element: .*empty",
        ),
        (
            recipe({"op": "reflect", "id": "a"}, {"op": "reflect", "id": "a"}),
            "step 2: The id “a” is already used",
        ),
        (
            recipe({"op": "erosion", "params": {"element": {"heights": [[1]], "centre": [0, 0]}}}),
            "only other key",
        ),
        (recipe({"op": "union"}), "needs 2 picture"),
        (recipe({"op": "union", "inputs": ["input", "b"]}), "no picture or earlier step called “b”"),
        (recipe({"op": "reflect", "inputs": ["a"]}, {"op": "reflect", "id": "a"}), "must come before"),
        (recipe({"op": "hit_or_miss"}), "step 1, hit_or_miss, image: .*Add a threshold step"),
    ],
    ids=lambda value: str(value)[:30].encode("ascii", "ignore").decode(),
)
def test_bad_recipes(source, message):
    with pytest.raises(ml.MorpholabError, match=message):
        ml.run(source, np.uint8([[0, 9]]))


junk = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-3, 9)
    | st.floats()
    | st.sampled_from(["", "input", "11", "dark"]),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["heights", "origin"]), inner)
    ),
    max_leaves=4,
)


@pytest.mark.parametrize("key", ["op", "id", "inputs", "enabled", "params", "element", "depth", "border"])
@given(junk)
def test_junk_gives_a_picture_or_a_clear_error(key, value):
    step = {"op": "opening", "params": {}}
    (step["params"] if key in ("element", "depth", "border") else step)[key] = value
    try:
        result = ml.run(json.dumps(recipe(step)), np.uint8([[0, 9]]))
    except ml.MorpholabError:
        return
    assert result.image.shape == (1, 2)


def test_the_cache_forgets_the_least_recently_used():
    cache = Cache(capacity=2_500_000)
    cache.put("a", 1, 1_000_000)
    cache.put("b", 2, 1_000_000)
    cache.get("a")
    cache.put("c", 3, 1_000_000)
    assert [cache.get(key) for key in "abc"] == [1, None, 3]
    assert cache.size <= cache.capacity
