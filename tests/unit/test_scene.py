"""What the page is sent for a recipe."""

import numpy as np
import pytest

from tests.viewing import view

IMAGE = np.uint8([[10, 20, 200]])


def shown(side, *steps, **wanted):
    scene, buffers = view(IMAGE, *steps, **wanted)
    return buffers[scene["layers"][side]["values"]["$buffer"]].tolist()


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
