"""What the page is sent for a recipe."""

import numpy as np
import pytest

from tests.viewing import view

IMAGE = np.uint8([[10, 20, 200]])


def shown(side, *steps, **wanted):
    scene, buffers = view(IMAGE, *steps, **wanted)
    return buffers[scene["layers"][side]["values"]["$buffer"]].tolist()


def test_a_cached_result_is_used_only_for_the_same_operation_parameters_and_input():
    def cut(level):
        return {"op": "threshold", "params": {"method": "manual", "level": level}}

    assert shown("after", cut(15)) == [0, 1, 1]
    assert shown("after", cut(100)) == [0, 0, 1]
    assert shown("after", {"op": "complement"}, cut(100)) == [1, 1, 0]
    assert shown("after", {"op": "erosion"}) == [10, 10, 20]
    assert shown("after", {"op": "dilation"}) == [20, 200, 200]


@pytest.mark.parametrize(
    ("first", "before"), [("input", [10, 20, 200]), ("negative", [245, 235, 55]), ("absent", [235, 55, 55])]
)
def test_a_failing_step_is_shown_beside_its_first_input(first, before):
    steps = (
        {"id": "negative", "op": "complement"},
        {"id": "eroded", "op": "erosion"},
        {"id": "sum", "op": "arithmetic", "inputs": [first, "b"]},
    )
    assert shown("before", *steps, step="sum") == before


@pytest.mark.parametrize(("name", "words"), [("b", "The second picture is missing"), ("c", "called {name}")])
def test_the_second_picture_is_called_as_the_page_calls_it(name, words):
    error = view(IMAGE, {"op": "arithmetic", "inputs": ["input", name]})[0]["error"]
    assert words in error["message"]["template"]
    assert f"called “{name}”" in error["text"]
