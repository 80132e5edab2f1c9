"""The syllabus's worked examples, each through the public function that provides it."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import morpholab as ml

EXAMPLES = json.loads((Path(__file__).parents[1] / "data" / "worked-examples.json").read_text("utf-8"))
GREY = {"morphological-gradient", "top-hat", "auto-threshold"}


def picture(data, shape=None, dtype=bool):
    if not isinstance(data, dict):
        return np.array(data, dtype=dtype)
    image = np.zeros(data.get("shape", shape), dtype=bool)
    image[tuple(np.transpose(data["points"]))] = True
    return image


def element_of(params):
    if "offsets" in params:
        cells = np.zeros((3, 3))
        cells[tuple(np.transpose(params["offsets"]) + 1)] = 1
        return cells
    if "heights" in params:
        return {
            "heights": np.where(params["support"], params["heights"], None).tolist(),
            "origin": params["origin"],
        }
    return ml.element(params["element"], params.get("origin"))


def by_element(function):
    return lambda image, params: function(image, element_of(params))


def as_given(function):
    return lambda image, params: function(image, **params)


def otsu(image, _):
    return {"theta": image[~ml.threshold(image)].max()}


RUNNERS = {
    "translate": lambda image, params: ml.translate(image, *params["z"]),
    "hit-or-miss": lambda image, params: ml.hit_or_miss(image, params["template"]),
    "sphere-element": lambda *_: np.nan_to_num(ml.element("sphere").heights),
    "morphological-gradient": by_element(ml.morphological_gradient),
    "boundary": by_element(ml.boundary),
    "auto-threshold": otsu,
    "grey-smoothing": by_element(ml.morphological_smoothing),
    "global-erosion": lambda image, params: ml.global_erosion(image, params["n"]),
    "connected-components": lambda image, params: {
        "labels": ml.label(image, **params),
        "counts": ml.region_table(image, **params)["area"],
    },
    "connectivity-number": lambda image, params: {
        number: ml.connectivity_number(image, number)[tuple(params["pixel"])]
        for number in ("yokoi", "crossing")
    },
    **{
        name: as_given(getattr(ml, name.replace("-", "_")))
        for name in (
            *(
                "distance-map",
                "node-points",
                "global-opening",
                "global-closing",
                "levialdi-count",
                "fill-holes",
            ),
            *("convex-hull", "thinning", "thickening", "pruning", "stentiford", "stentiford-presmooth"),
            *("acute-angle-emphasis", "zhang-suen", "limited-thinning"),
        )
    },
    "top-hat": lambda image, params: {
        "white": ml.white_tophat(image, params["element"]),
        "black": ml.black_tophat(image, params["element"]),
    },
    **{
        prefix + name: by_element(getattr(ml, name))
        for prefix in ("", "grey-")
        for name in ("erosion", "dilation", "opening", "closing")
    },
}


@pytest.mark.parametrize("example", EXAMPLES, ids=[example["id"] for example in EXAMPLES])
def test_worked_example(example):
    algorithm, expected = example["algorithm"], example["expected"]
    dtype = np.uint8 if algorithm in GREY or algorithm.startswith("grey-") else bool
    image = picture(example["input"], dtype=dtype)
    result = RUNNERS[algorithm](image, example["params"])
    if isinstance(result, dict):
        for key, value in result.items():
            assert_array_equal(value, expected[key])
    else:
        assert_array_equal(result, picture(expected, image.shape, dtype=float))


def test_every_algorithm_of_the_syllabus_is_an_id_or_an_alias():
    names = {name.replace("_", "-") for op in ml.list_operations() for name in (op["id"], *op["aliases"])}
    headings = (Path(__file__).parents[1] / "data" / "syllabus.txt").read_text().split()
    assert set(headings) - names == set()
