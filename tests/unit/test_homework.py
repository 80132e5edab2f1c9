"""The homework sheet's requests."""

import base64
import json

import numpy as np
import pytest

from morpholab import bridge
from tests.figures import plain_figure
from tests.files import npy, opened


def ask(name, *files, **arguments):
    reply = json.loads(bridge.call(f"homework_{name}", json.dumps(arguments), files)[0])
    return reply.get("result", reply)


def exercise(formula, course="morpholab", **givens):
    return {"formula": formula, "course": course, "givens": givens}


def solved(formula, course="morpholab", earlier=None, **givens):
    return ask("solve", exercise=exercise(formula, course, **givens), earlier=earlier or {})


def rows(value):
    return "/".join(map("".join, value["cells"]))


def test_the_textbooks_erosion_comes_out_as_printed():
    sheet = solved("X \\ B", "toan-binh", X="0 x 0 x x/x 0 x x 0/0 x x 0 0/0 x 0 x 0/0 x x x 0", B="x x")
    assert rows(sheet["results"][-1]["value"]) == "00010/00100/01000/00000/01100"
    assert (sheet["givens"][1]["value"]["origin"], sheet["givens"][1]["hasMark"]) == ([0, 0], False)


def test_givens_appear_before_they_are_entered_and_stay_through_a_mistake():
    sheet = solved("(A ⊖ B) ⊕ B", A="1", unused="?")
    assert [(one["name"], one["role"]) for one in sheet["givens"]] == [("A", "picture"), ("B", "element")]
    assert (sheet["results"], sheet["problem"]) == ([], None)
    sheet = solved("𝐀 ⊖", earlier={"A": "picture"}, A="10")
    assert (sheet["problem"]["span"], rows(sheet["givens"][0]["value"])) == ([2, 3], "10")


@pytest.mark.parametrize("givens", [{"A": "01/1", "k": "1"}, {"A": "01", "k": "1 2"}])
def test_a_given_that_cannot_be_read_has_the_problem_itself(givens):
    sheet = solved("A ⊖ kB", B="1", **givens)
    assert (sheet["problem"], sum(bool(one["problem"]) for one in sheet["givens"])) == (None, 1)


def test_a_set_keeps_its_own_coordinates():
    givens = {"A": "{(-1, 2)}", "B": "{(0, 0), (0, -3)}"}
    value = solved("A ⊕ B", **givens)["results"][-1]["value"]
    cells = np.argwhere(np.array(value["cells"]) == "1")
    assert (cells + value["first"]).tolist() == [[-1, -1], [-1, 2]]
    heading = ask("explain", exercise=exercise("A ⊕ B", **givens), at="A ⊕ B", cell=cells[0].tolist())[
        "heading"
    ]
    assert heading["values"]["position"]["values"] == {"row": "-1", "column": "-1"}
    frame = {"size": value["size"], "first": value["first"]}
    assert ask("read", text="{(-1, -1), (-1, 2)}", course="morpholab", **frame)["value"] == value


def test_a_histogram_gives_a_histogram():
    sheet = solved("equalise(h)", "gonzalez-woods", h="790 1023 850 656 329 245 122 81")
    assert dict(sheet["results"][-1]["value"]["cells"]) == {
        "1": "790",
        "3": "1023",
        "5": "850",
        "6": "985",
        "7": "448",
    }


def test_a_cell_of_a_wider_frame_is_explained_by_its_own_operation():
    one = exercise("(A ⊕ B) ⊖ C", A="11/11", B="111/111/111", C="010/111/010")
    calculation = ask("explain", exercise=one, at="(A ⊕ B) ⊖ C", cell=[0, 0])
    assert calculation["stages"][0]["title"]["template"].startswith("Erosion")
    assert calculation["note"]["values"] == {"place": "(1, 1)"}


def test_a_figure_comes_back_straightened_under_its_cells():
    cells = np.array([[0, 1, 0, 0], [1, 1, 0, 1], [0, 0, 0, 1]])
    found = ask("figure", npy(plain_figure(cells)))
    assert rows(found) == "0100/1101/0001"
    image = opened(base64.b64decode(found["image"]))[..., 0]
    side = len(image) // 3
    assert ((image[side // 2 :: side, side // 2 :: side] < 200) == cells).all()
