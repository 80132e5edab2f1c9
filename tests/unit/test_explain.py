"""An explanation is worked out apart from the operation, and the two must agree."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import morpholab as ml
from morpholab.teaching.pixels.context import EXPLAINERS
from tests.cases import NEEDED, forms_of, input_forms, inputs_for, variations
from tests.strategies import BORDERS, blobs, elements, non_flat_elements, pictures, shapes

CATALOGUE = ml.list_operations()
WORKED_OUT = [entry for entry in CATALOGUE if entry["id"] in EXPLAINERS]
SHAPE_FAMILIES = ("thinning", "distance", "skeletons")
SPURRED = ml.grid("000000100000/000000100000/111111111111")


def agree(op, inputs, params, pixels):
    result = getattr(ml, op)(*inputs, **params)
    for pixel in pixels:
        why = ml.explain(op, inputs[0], pixel, *inputs[1:], **params)
        assert_allclose(
            np.float64(why.value), np.float64(result[pixel]), 1e-5, 1e-5, err_msg=f"{params}\n{why}"
        )
        assert isinstance(why.value, bool) == (result.dtype == bool)
        assert why.is_worked_out
        assert all(stage.lines for stage in why.stages or [None])


@pytest.mark.slow
@pytest.mark.parametrize("entry", WORKED_OUT, ids=lambda entry: entry["id"])
def test_every_parameter_on_every_kind_of_picture(entry):
    for form in forms_of(entry):
        inputs = [picture[:9, :11] for picture in inputs_for(entry, form)]
        for params in variations(entry, form):
            agree(entry["id"], inputs, params, [(0, 0), (4, 6), (6, 8), (8, 3)])


@pytest.mark.slow
@pytest.mark.parametrize("entry", WORKED_OUT, ids=lambda entry: entry["id"])
@settings(max_examples=15)
@given(st.data(), shapes)
def test_mixed_parameters_on_awkward_pictures(entry, data, shape):
    form = data.draw(st.sampled_from(forms_of(entry)))
    inputs = [data.draw(pictures([one], st.just(shape))) for one in input_forms(entry, form)]
    params = {}
    for one in data.draw(st.lists(st.sampled_from(list(variations(entry, form))), max_size=3)):
        params |= one
    pixel = data.draw(st.tuples(*(st.integers(0, side - 1) for side in shape)))
    try:
        getattr(ml, entry["id"])(*inputs, **params)
    except ml.MorpholabError:
        with pytest.raises(ml.MorpholabError):
            ml.explain(entry["id"], inputs[0], pixel, *inputs[1:], **params)
    else:
        agree(entry["id"], inputs, params, [pixel])


@pytest.mark.parametrize("op", ["erosion", "dilation", "opening", "closing"])
@given(
    pictures(["bool", "uint8"]), elements() | non_flat_elements(), st.sampled_from(BORDERS), st.integers(1, 3)
)
def test_any_element_under_any_border(op, image, element, border, depth):
    image = image * np.uint8(9) if element.heights is not None else image
    params = {"element": element, "border": border, "depth": depth}
    agree(op, [image], params, [(0, 0), (len(image) // 2, image.shape[1] - 1)])


@pytest.mark.slow
@pytest.mark.parametrize(
    "entry",
    [one for one in WORKED_OUT if one["family"] in SHAPE_FAMILIES and len(one["inputs"]) == 1],
    ids=lambda entry: entry["id"],
)
@settings(max_examples=6)
@given(blobs(side=8))
def test_every_pixel_of_thick_shapes(entry, image):
    agree(entry["id"], [image], NEEDED.get(entry["id"], {}), np.ndindex(image.shape))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("op", "name", "values"),
    [
        ("medial_axis", "rule", ["ties"]),
        ("voronoi_skeleton", "potential", [0, 2, 4]),
        ("pruning", "length", [1, 2, 4]),
        ("prune_branches", "length", [1, 2, 4]),
        ("inverse_skeleton", "metric", ["chessboard", "city-block"]),
    ],
)
@settings(max_examples=10)
@given(st.data(), blobs(side=12))
def test_every_pixel_on_the_way_to_a_skeleton_and_back(op, name, values, data, image):
    prepare = {
        "pruning": ml.guo_hall,
        "prune_branches": ml.guo_hall,
        "inverse_skeleton": ml.lantuejoul_skeleton,
    }
    image = prepare[op](image) if op in prepare else image
    agree(
        op,
        [image],
        {name: data.draw(st.sampled_from(values))},
        map(tuple, np.argwhere(ml.dilation(image > 0))),
    )


def test_point_neighbourhood_distance_and_thinning_operations_are_all_worked_out():
    families = ("morphology", "filters", "tone", "sets", "edges", "noise", *SHAPE_FAMILIES)
    left = {one["id"] for one in CATALOGUE if one["family"] in families and not one["measures"]} - set(
        EXPLAINERS
    )
    assert left == {"canny", "clahe", "total_variation"}


@pytest.mark.parametrize(
    "entry", [one for one in CATALOGUE if one not in WORKED_OUT], ids=lambda entry: entry["id"]
)
def test_the_others_give_their_definition(entry):
    first, *others = inputs_for(entry, forms_of(entry)[0])
    why = ml.explain(entry["id"], first, (1, 2), *others, **NEEDED.get(entry["id"], {}))
    assert entry["summary"] in str(why)
    assert not why.is_worked_out
    assert (why.value is None) == entry["measures"]


@pytest.mark.parametrize(
    ("op", "image", "pixel", "params", "said"),
    [
        ("erosion", ml.grid("111/101"), (0, 1), {"element": "1/1@0,0"}, "cell at (1, 1) lies on background"),
        ("erosion", ml.grid("11"), (0, 0), {"element": "111"}, "outside the picture count as background"),
        ("dilation", ml.grid("100"), (0, 1), {"element": "11@0,0"}, "reflected through its origin"),
        ("opening", ml.grid("0110"), (0, 1), {"element": "11"}, "Erosion at (0, 2)"),
        (
            "sobel",
            np.uint8([[0, 0, 64]]),
            (0, 1),
            {"output": "x"},
            "1·64 + (−2)·0 + 2·64 + (−1)·0 + 1·64 = 256",
        ),
        (
            "median",
            np.uint8([[15, 17, 18], [16, 78, 17], [17, 15, 20]]),
            (1, 1),
            {},
            "15 15 16 17 [17] 17 18 20 78",
        ),
        ("zhang_suen", ml.grid("11111/11111/11111"), (2, 2), {}, "Cycle 1, pass 1"),
        ("zhang_suen", ml.grid("11111/11111/11111"), (0, 2), {}, "Cycle 1, pass 2"),
        (
            "distance_map",
            ml.grid("11111/11111/11111/11101/11111"),
            (2, 2),
            {"metric": "euclidean"},
            "at (3, 3)",
        ),
        ("fill_holes", ml.grid("1111/1001/1111"), (1, 2), {}, "the value is 1"),
        ("medial_axis", ml.grid("111/111/111"), (1, 1), {}, "edge pixels: (0, 1), (1, 0), (1, 2), (2, 1)."),
        ("voronoi_skeleton", ml.grid("1111111/1111111/1111111"), (1, 3), {"potential": 5}, "Ψ = 8 > 5"),
        ("inverse_skeleton", np.uint8([[0, 2, 0, 0]]), (0, 3), {}, "2 ≥ 2  ⇒  0"),
        ("pruning", SPURRED, (2, 0), {"length": 2}, "reach the pixel in iteration 2"),
        ("pruning", SPURRED, (0, 6), {"length": 2}, "not reached the pixel by iteration 2"),
        (
            "prune_branches",
            SPURRED,
            (1, 6),
            {},
            "(0, 6) to the branch point at (2, 6). Pixels in the branch: 2.",
        ),
        ("prune_branches", SPURRED, (2, 6), {}, "linked to 3 neighbours"),
        ("indirect_edges", np.uint8([[0, 9, 9, 9]] * 3), (1, 1), {"level": 5}, "(1, 0) lies on background"),
    ],
)
def test_the_words_hold_the_real_numbers(op, image, pixel, params, said):
    assert said in str(ml.explain(op, image, pixel, **params))


@pytest.mark.parametrize(
    "op", ["opening", "morphological_smoothing", "sobel", "median", "gaussian", "homomorphic"]
)
def test_only_the_neighbourhood_is_read(op):
    huge = np.full((4001, 8000), 7, np.uint8)
    tracemalloc.start()
    why = ml.explain(op, huge, (2000, 7999))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert why.value == (0 if op == "sobel" else 7)
    assert peak < 2_000_000


@pytest.mark.parametrize("pixel", [(2, 0), (-1, 0), (0.5, 0), "here"])
def test_a_pixel_that_is_not_there(pixel):
    with pytest.raises(ml.MorpholabError, match="Give a row from 0 to 1 and a column from 0 to 2"):
        ml.explain("erosion", ml.grid("111/111"), pixel)
