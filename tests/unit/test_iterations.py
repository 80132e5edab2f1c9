"""The states of iterative operations: the last is the result, and those between are as published."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from morpholab.core.messages import Message
from morpholab.core.table import value_json
from morpholab.teaching.iterations import is_iterative, states_of
from morpholab.teaching.iterations.state import ITERATIONS
from morpholab.teaching.iterations.timeline import Timeline
from tests import thinning_oracles as oracles
from tests.cases import forms_of, input_forms, inputs_for, variations
from tests.strategies import pictures, random_picture, shapes

CATALOGUE = [entry for entry in ml.list_operations() if entry["id"] in ITERATIONS]
BAR = np.pad(np.ones((5, 11), bool), 1)
NESTED = ml.grid("11111001/10001010/10101000/10001011/11111011")
BLOBS = ndimage.binary_opening(random_picture("bool", (20, 26), 3) | random_picture("bool", (20, 26), 4))


def check_last_state(entry, inputs, params):
    operation = ml.OPERATIONS[entry["id"]]
    if not is_iterative(operation, params):
        return
    result = getattr(ml, entry["id"])(*inputs, **params)
    timeline = Timeline(
        lambda: states_of(operation, dict(zip(operation.inputs, inputs, strict=False)), params)
    )
    state = timeline.seek(10**9).state
    assert isinstance(state.caption, Message)
    if entry["measures"]:
        assert json.dumps(value_json(state.value)) == json.dumps(value_json(result)), params
    elif result.dtype.kind == "f":
        assert_allclose(state.image, result, atol=1e-6, err_msg=str(params))
    else:
        assert_array_equal(state.image, result, strict=True, err_msg=str(params))


@pytest.mark.slow
@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry["id"])
def test_the_last_state_is_the_result(entry):
    for form in forms_of(entry):
        inputs = inputs_for(entry, form)
        for params in variations(entry, form):
            check_last_state(entry, inputs, {"depth": 2} | params if "depth" in params_of(entry) else params)


def params_of(entry):
    return {param["name"] for param in entry["params"]}


@pytest.mark.slow
@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry["id"])
@settings(max_examples=10)
@given(st.data(), shapes)
def test_the_last_state_is_the_result_on_any_picture(entry, data, shape):
    form = data.draw(st.sampled_from(forms_of(entry)))
    forms = [one.replace("curves", "bool") for one in input_forms(entry, form)]
    inputs = [data.draw(pictures([one], st.just(shape))) for one in forms]
    if entry["family"] == "hough":
        inputs[0][0, 0] = True
    for array in inputs:
        array.flags.writeable = False
    check_last_state(entry, [ml.trace_contours(inputs[0])] if form == "curves" else inputs, {})


def test_every_operation_with_a_limit_on_its_rounds_can_be_played():
    limits = {"cycles", "layers", "runs", "max_passes", "max_iterations"}
    limited = {entry["id"] for entry in ml.list_operations() if params_of(entry) & limits}
    assert limited <= set(ITERATIONS) <= set(ml.OPERATIONS)


def images(*args, **params):
    return [state.image for state in ml.iterate(*args, **params)]


def texts(*args, **params):
    return [ml.grid_text(image).replace("\n", "/") for image in images(*args, **params)]


def captions(*args, **params):
    return [state.caption for state in ml.iterate(*args, **params)]


@pytest.mark.parametrize(
    ("operation", "rules"),
    [
        ("zhang_suen", oracles.zhang_suen_rules()),
        ("lu_wang", oracles.zhang_suen_rules(3)),
        ("zhang_wang", [oracles.zhang_wang_rule]),
        ("rosenfeld", oracles.ROSENFELD_RULES),
        ("stentiford", oracles.STENTIFORD_RULES),
        ("thinning", oracles.template_rules(ml.OPERATIONS["thinning"].params["templates"].default)),
    ],
)
def test_each_state_of_a_thinning_is_one_published_pass(operation, rules):
    *states, _ = images(operation, BLOBS)
    assert len(states) > 2 * len(rules)
    for index, after in enumerate(states[1:]):
        expected = oracles.parallel(oracles.points(states[index]), [rules[index % len(rules)]], cycles=1)
        assert oracles.points(after) == expected


def test_zhang_suen_takes_the_bottom_the_right_and_one_more_corner_first():
    assert texts("zhang_suen", ml.grid("11111/11111/11111"))[1] == "01110/11110/00000"
    told = captions("zhang_suen", BAR)
    assert told[1] == "Cycle 1, pass 1. Pixels deleted: 16."
    assert told[-1] == "Cycle 3 changed nothing, so this is the result."


def test_a_hole_fills_by_crosses():
    ring = ml.grid("11111/10001/10101/10001/11111")
    states = images("fill_holes", ring, seeds=[(1, 1)])
    assert [ml.grid_text(image[1:4, 1:4]).split() for image in states] == [
        text.split("/")
        for text in [
            "100/000/000",
            "110/100/000",
            "111/100/100",
            "111/101/110",
            "111/101/111",
            "111/101/111",
            "111/111/111",
        ]
    ]


def test_components_grow_from_their_first_pixels():
    first, second, *_ = images("label", NESTED)
    assert np.argwhere(first).tolist() == [[0, 0], [0, 7], [2, 2], [3, 6]]
    assert np.bincount(second.ravel()).tolist()[1:] == [3, 2, 1, 4]


def test_levialdi_counts_each_object_as_it_vanishes():
    assert texts("levialdi_count", ml.grid("1101/0100")) == [
        "1101/0100",
        "1100/0000",
        "1000/0000",
        "0000/0000",
    ]
    assert [state.value for state in ml.iterate("levialdi_count", ml.grid("1101/0100"))] == [1, 1, 2, 2]


def test_pruning_trims_and_grows_back():
    assert texts("pruning", ml.grid("0000000/1111111"), length=1)[-4:] == [
        "0000000/" + row for row in ("0111110", "0100010", "1110111", "1111111")
    ]


def test_each_template_of_the_hull_starts_from_the_picture():
    corner = "111/100/100"
    assert texts("convex_hull", ml.grid(corner))[:4] == [corner, "111/110/100", "111/110/100", corner]


def test_grey_reconstruction_spreads_a_pixel_a_round():
    states = images("reconstruction", np.uint8([[0, 4, 0, 0, 0]]), np.uint8([[9, 9, 2, 9, 1]]))
    assert [image[0].tolist() for image in states[:4]] == [
        [0, 4, 0, 0, 0],
        [4, 4, 2, 0, 0],
        [4, 4, 2, 2, 0],
        [4, 4, 2, 2, 1],
    ]


def test_each_median_pass_is_scipys():
    *states, _ = images("iterated_median", random_picture("uint8", (9, 9), 1))
    for index, after in enumerate(states[1:]):
        assert_array_equal(after, ndimage.median_filter(states[index], 3, mode="nearest"))
    assert captions("iterated_median", np.uint8([[0, 9, 0]]))[-1] == "Converged: pass 2 changed nothing."


def test_the_skeleton_gains_what_an_opening_removes_from_each_erosion():
    eroded, square, states = BLOBS, np.ones((3, 3)), images("lantuejoul_skeleton", BLOBS)
    for index, after in enumerate(states[1:]):
        assert_array_equal(after != states[index], eroded & ~ndimage.binary_opening(eroded, square))
        eroded = ndimage.binary_erosion(eroded, square)
    assert not eroded.any()


def test_the_water_rises_level_by_level():
    states = list(ml.iterate("watershed", np.uint8([[3, 4, 8, 2, 5, 3]]), ml.grid("100001")))
    assert [(state.image[0] > 0).tolist() for state in states] == [
        ml.grid(text)[0].tolist() for text in ("100001", "110001", "110111", "111111")
    ]
    assert states[2].caption == "The water rises to level 5. Pixels added: 2."


def test_tracing_probes_background_until_it_meets_the_object():
    states = list(ml.iterate("trace_contours", ml.grid("11/01")))
    assert [state.points.tolist() for state in states[1:]] == [[[0, 0]], [[0, 1]], [[1, 1]], [[0, 0]]]
    assert [spoke.points[1].tolist() for spoke in states[2].focus] == [[-1, -1], [-1, 0], [-1, 1]]
    assert states[3].caption == "Contour 1, step 2: the next object pixel is in direction 6, at (1, 1)."
    padded = np.pad(BLOBS, 1)
    probed = [spoke.points[1] + 1 for state in ml.iterate("trace_contours", BLOBS) for spoke in state.focus]
    assert len(probed) > 100
    assert not padded[tuple(np.transpose(probed))].any()


def test_douglas_peucker_recurses_or_takes_the_worst_side():
    line = [(0, 0), (7, 2), (8, 8), (-5, 12), (0, 16)]

    def added(**params):
        return [
            state.points[0].tolist() for state in list(ml.iterate("douglas_peucker", line, **params))[2:-1]
        ]

    assert added(tolerance=1) == [[8, 8], [7, 2], [-5, 12]]
    assert added(vertices=5) == [[8, 8], [-5, 12], [7, 2]]
    assert captions("douglas_peucker", line)[2] == (
        "(8, 8) is kept. It is the farthest point, 8 px from the segment between (0, 0) and (0, 16)."
    )


def test_the_walks_say_what_they_measured():
    line = [(0, 0), (0, 3), (0, 4), (3, 4)]
    assert captions("band_width", line)[2:] == [
        "(0, 3) is dropped. Its distance is 0 px.",
        "(0, 4) is kept, as the new anchor. Its distance is 2.4 px.",
        "Curve 1 is done. Points kept: 3. Greatest error: 0 px.",
    ]
    assert captions("angles", line)[2:4] == [
        "(0, 3) is dropped. Its angle is 180°.",
        "(0, 4) is kept, as the new anchor. Its angle is 90°.",
    ]


def test_the_textbooks_five_points_vote_one_by_one():
    image = np.zeros((10, 5), bool)
    image[[1, 3, 5, 5, 9], [0, 1, 2, 3, 4]] = True
    states = list(ml.iterate("hough_slope_intercept", image, share=0.8))
    cell = 2 + 10, 1 - int(states[0].accumulator.columns.first)  # a = 2, b = 1
    assert [state.accumulator.votes[cell] for state in states[:6]] == [0, 1, 2, 3, 3, 4]
    assert states[-1].caption == "Peak 1: a = 2, b = 1, votes = 4, share = 0.8."


@pytest.mark.parametrize(
    ("operation", "params"),
    [
        ("hough_lines", {"distance_step": 0.7}),
        ("hough_slope_intercept", {}),
        ("hough_circles", {"smallest": 2}),
    ],
)
def test_the_accumulator_fills_to_the_operations_own(operation, params):
    *_, last = ml.iterate(operation, BLOBS, **params)
    assert_array_equal(last.accumulator.votes, getattr(ml, operation)(BLOBS, **params).accumulator.votes)


def test_hysteresis_follows_a_weak_edge_from_a_strong_one():
    image = np.outer(np.linspace(90, 30, 7), [0, 0, 0, 0.5, 1, 1, 1])
    *_, before, last = states = [
        one for one in images("canny", image, sigma=0, low=100, high=300) if one.dtype == bool
    ]
    reach = [int(np.flatnonzero(one[:, 3]).max()) for one in states[:-1]]
    assert reach == list(range(reach[0], 7))
    assert reach[0] < 4
    assert_array_equal(before, last)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: ml.iterate("sobel", BAR), "is not iterative"),
        (lambda: ml.iterate("erosion", BAR), "is not iterative"),
        (lambda: ml.iterate("zhang_sun", BAR), "Did you mean"),
        (lambda: ml.iterate("zhang_suen", BAR, 3), "by name"),
        (lambda: ml.iterate("reconstruction", BAR), "is missing"),
        (lambda: ml.iterate("reconstruction", BAR, mask=NESTED), "differ in size"),
    ],
)
def test_mistakes_are_raised_at_the_call(call, complaint):
    with pytest.raises(ml.MorpholabError, match=complaint):
        call()
