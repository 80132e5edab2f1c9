"""Givens in the forms that courses print."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import morpholab as ml
from morpholab.formulas.givens import on_one_frame, read_given

SHAPE = [[0, 1, 0], [1, 1, 0]]
N = np.nan


def assert_reads_back(given):
    again = read_given(given.text(), given.course)
    assert (again.kind, again.origin, again.first_level) == (given.kind, given.origin, given.first_level)
    assert_array_equal(again.values, given.values)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "010/110",
            "0 1 0\n1 1 0",
            "010 110",
            "010; 110",
            "[■(0&1&0@1&1&0)]",
            "⎡0 1 0⎤\n⎣1 1 0⎦",
            "{[0,1], [1,0], [1,1]} in 2×3",
            "0;1;0\n1;1;0",
            "[0 1 0; 1 1 0]",
            "A = 010/110",
            "A =\n010\n110",
        ),
        *(
            "0 x 0/x x 0",
            "X = 0x0/xx0",
            "0 × 0\n× × 0",
            ".x./xx.",
            ". X .\nX X .",
            "o x o\nx x o",
            "- x -\nx x -",
        ),
        *(
            ".#./##.",
            "_#_\n##_",
            "□■□\n■■□",
            "⬜⬛⬜\n⬛⬛⬜",
            "○ ● ○\n● ● ○",
            "· • ·\n• • ·",
            ".*./**.",
            ". 1 ./1 1 .",
        ),
        *(
            "\t•\t\n•\t•\t",
            "\t1\t\n1\t1\t",
            "| | x | |\n|---|---|---|\n| x | x | |",
            "│0│1│0│\n├─┼─┼─┤\n│1│1│0│",
        ),
        *("۰ ۱ ۰\n۱ ۱ ۰", "۰۱۰/۱۱۰", "0 1 2\n0 0 1 0\n1 1 1 0", "x\\y 1 2 3\n1 0 1 0\n2 1 1 0"),
        *("  | 0 1 2\n--+------\n0 | . x .\n1 | x x .", "\t0\t1\t2\n0\t0\t1\t0\n1\t1\t1\t0"),
        r"X = \begin{pmatrix} 0 & x & 0 \\ x & x & 0 \end{pmatrix}",
        r"$\mathbf{A} = \begin{bmatrix} 0 & \times & 0 \\ \times & \times & 0 \end{bmatrix}$",
        r"\begin{matrix} \cdot & \bullet & \cdot \\ \bullet & \bullet & \cdot \end{matrix}",
        r"\begin{array}{|c|c|c|} \hline & \bullet & \\ \hline \bullet & \bullet & \\ \hline \end{array}",
        *("{(0, 1), (1, 0), (1, 1)} in 2×3", r"A = \{(0,1), (1,0), (1,1)\} in 2x3"),
    ],
)
def test_a_binary_picture(text):
    given = read_given(text)
    assert given.picture().dtype == bool
    assert_array_equal(given.picture(), SHAPE)
    assert given.origin is None
    assert_reads_back(given)


@pytest.mark.parametrize(
    "text",
    [
        *("0 1 0/[1] 1 0", "010/[1]10", "010/(1)10", "[0 1 0; (1) 1 0]", "[0 1 0; [1] 1 0]", "010/110@1,0"),
        *("0 1 0\n**1** 1 0", "0 1 0\n_1_ 1 0", "0 1 0\n1\u0332 1 0", "0 1 0\n𝟏 1 0", "0 1 0\n① 1 0"),
        *("0 1 0\n<u>1</u> 1 0", "0 x 0/[x] x 0", "□■□/[■]■□", ".#./(#)#.", "۰ ۱ ۰/[۱] ۱ ۰"),
        "[[0, 1, 0], [(1), 1, 0]]",
        r"\begin{bmatrix} 0 & 1 & 0 \\ \underline{1} & 1 & 0 \end{bmatrix}",
        r"\begin{bmatrix} 0 & 1 & 0 \\ \boxed{1} & 1 & 0 \end{bmatrix}",
        r"\begin{bmatrix} 0 & 1 & 0 \\ \mathbf{1} & 1 & 0 \end{bmatrix}",
    ],
)
def test_a_marked_origin_holds_in_every_course(text):
    for course in (None, "toan-binh", "matlab"):
        given = read_given(text, course)
        assert given.element() == ml.element(SHAPE, (1, 0))
    assert_reads_back(given)


@pytest.mark.parametrize("text", ["[0] 1 1", "[(0) 1 1]", "[.]##", "(□)■■", "{(0,1), (0,2)}"])
def test_the_origin_need_not_be_a_member(text):
    assert read_given(text).element().offsets.tolist() == [[0, 1], [0, 2]]


@pytest.mark.parametrize(("course", "origin"), [(None, (1, 1)), ("toan-binh", (0, 0)), ("opencv", (1, 1))])
@pytest.mark.parametrize("value", ["11/11", "x x/x x", "square:2", [[1, 1], [1, 1]], np.ones((2, 2))])
def test_an_unmarked_origin_is_the_course_s_and_is_told(value, course, origin):
    with ml.collect_notes() as notes:
        assert read_given(value, course).element().origin == origin
    assert any("No origin is marked" in note for note in notes)
    assert read_given(ml.element("11/11@0,1"), course).element().origin == (0, 1)


@pytest.mark.parametrize(
    "text",
    [
        "x00/110/x1x",
        "* 0 0/1 1 0/* 1 *",
        "?00/110/?1?",
        "d 0 0\n1 1 0\nd 1 d",
        "- 0 0\n1 1 0\n- 1 -",
        "×□□/■■□/×■×",
    ],
)
def test_dont_care_cells(text):
    assert read_given(text).template() == ml.element("x00/110/x1x")


def test_x_without_a_1_is_an_object_in_an_element_but_not_in_a_template():
    given = read_given("x0x")
    assert (given.element(), given.template()) == (ml.element("101"), ml.element("x0x"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("123/456", [[1, 2, 3], [4, 5, 6]]),
        ("02345654320", [[0, 2, 3, 4, 5, 6, 5, 4, 3, 2, 0]]),
        ("[10; 20]", [[10], [20]]),
        ("5/10/200", [[5], [10], [200]]),
        ("[[1], [2]]", [[1], [2]]),
        ("0 0 */3 0 *", [[0, 0, N], [3, 0, N]]),
        ("0 0 *", [[0, 0, N]]),
        ("0.5 0.25\n0.0 1.0", [[0.5, 0.25], [0, 1]]),
        ("۱۲ −۳\n۴٫۵ ۶", [[12, -3], [4.5, 6]]),
        ("H = [1 2 1]", [[1, 2, 1]]),
        ("H =\n1 2 1", [[1, 2, 1]]),
        ("h = 1 2 1/2 4 2", [[1, 2, 1], [2, 4, 2]]),
        ("H1 =\n0 -1\n1 4\n2 -1", [[0, -1], [1, 4], [2, -1]]),
        ("1/9 [1 2; 3 4]", np.divide([[1, 2], [3, 4]], 9)),
        ("H = ⅑ · [1 2; 3 4]", np.divide([[1, 2], [3, 4]], 9)),
        ("(1/16) * 1 2/3 4", np.divide([[1, 2], [3, 4]], 16)),
        ("1/9 ×\n1 2\n3 4", np.divide([[1, 2], [3, 4]], 9)),
        ("1/9 x [1 2; 3 4]", np.divide([[1, 2], [3, 4]], 9)),
        ("1/9\n1 1 1\n1 1 1", np.ones((2, 3)) / 9),
        ("1/4 1/2\n1/8 0", [[0.25, 0.5], [0.125, 0]]),
        ("¼ ½ ¼", [[0.25, 0.5, 0.25]]),
        (r"\frac{1}{4}\begin{bmatrix}1 & 2 \\ -1 & 0\end{bmatrix}", [[0.25, 0.5], [-0.25, 0]]),
    ],
)
def test_numbers(text, expected):
    given = read_given(text)
    assert_allclose(given.picture(), expected)
    assert_reads_back(given)


@pytest.mark.parametrize(
    ("course", "offsets"),
    [("vu-viet-ha", [[-1, 2], [0, 0]]), ("matlab", [[-1, 2], [0, 0]]), ("opencv", [[0, 0], [2, -1]])],
)
@pytest.mark.parametrize(
    "value", ["{(0, 0), (−1, 2)}", "(0;0) và (-1;2)", r"\left\{(0,0),\,(-1,2)\right\}", {(0, 0), (-1, 2)}]
)
def test_a_set_as_an_element_follows_the_course_s_order(value, course, offsets):
    assert read_given(value, course).element().offsets.tolist() == offsets


def test_sets_share_a_frame_with_room_to_grow():
    sets = {"A": read_given("{(-1, 0), (2, 1)}"), "C": read_given("{(0, 5)}")}
    element = read_given("{(0, 0), (-2, -1), (3, 0)}").element()
    a, c = on_one_frame(sets, [element]).values()
    assert a.values.shape == c.values.shape
    found = {tuple(point) for point in (np.argwhere(ml.dilation(a.picture(), element)) - a.origin).tolist()}
    assert found == {(r + dr, k + dk) for r, k in [(-1, 0), (2, 1)] for dr, dk in [(0, 0), (-2, -1), (3, 0)]}


def test_a_set_takes_the_frame_of_a_grid_and_the_course_s_numbering():
    pictures = {"A": read_given("000/000", "matlab"), "P": read_given("{(1, 3)}", "matlab")}
    assert ml.grid_text(on_one_frame(pictures)["P"].picture()) == "001\n000"


@pytest.mark.parametrize(
    "value",
    [
        "(0, 1); (2, 1)",
        "A(0, 1), B(2, 1)",
        "P1 = (0,1)\nP2 = (2,1)",
        "x 0 2\ny 1 1",
        "x y\n0 1\n2 1",
        "Points\ny,x\n1,0\n1,2",
        [[0, 1], [2, 1]],
    ],
)
def test_points_for_hough_are_x_and_y_in_every_course(value):
    for course in ("toan-binh", "gonzalez-woods", "matlab"):
        assert ml.grid_text(read_given(value, course, role="points").points()) == "000\n101"


@pytest.mark.parametrize(
    "text",
    [
        *(
            "g 1 2 3 4\nh(g) 4 2 1 2",
            "g | 1 | 2 | 3 | 4\n--|--|--|--|--\nh(g) | 4 | 2 | 1 | 2",
            "g: 1 2 3 4; h: 4 2 1 2",
        ),
        *(
            "Mức xám\t1\t2\t3\t4\nSố điểm\t4\t2\t1\t2",
            "سطح ۱ ۲ ۳ ۴\nتعداد ۴ ۲ ۱ ۲",
            "level,count\n1,4\n2,2\n3,1\n4,2",
        ),
        *(
            "r_k n_k p(r_k)\n1 4 0.44\n2 2 0.22\n3 1 0.11\n4 2 0.22",
            "r_1 = 1  4\nr_2 = 2  2\nr_3 = 3  1\nr_4 = 4  2",
        ),
        *(
            "h(1) = 4, h(2) = 2, h(3) = 1, h(4) = 2",
            "1:4, 2:2, 3:1, 4:2",
            "{1: 4, 2: 2, 4: 2, 3: 1}",
            "1:4,2:2,3:1,4:2",
        ),
        "count,level\n4,1\n2,2\n1,3\n2,4",
        "g 1 2 3 4\np(g) 4/9 2/9 1/9 2/9",
        r"\begin{tabular}{c|cccc} $r_k$ & 1 & 2 & 3 & 4 \\ \hline $n_k$ & 4 & 2 & 1 & 2 \end{tabular}",
    ],
)
def test_a_histogram_with_its_levels(text):
    given = read_given(text)
    assert (given.kind, given.first_level, given.values.tolist()) == ("histogram", 1, [4, 2, 1, 2])
    assert given.picture().tolist() == [[1, 1, 1, 1, 2, 2, 3, 4, 4]]
    assert_reads_back(given)


@pytest.mark.parametrize(
    "value",
    [
        "2 0 1 1",
        "h = [2, 0, 1, 1]",
        "0.5 0 0.25 0.25",
        "p(r) = 0,5 0 0,25 0,25",
        "50% 0% 25% 25%",
        "0 1 2 3/2 0 1 1",
        [2, 0, 1, 1],
        {0: 2, 2: 1, 3: 1},
    ],
)
def test_counts_or_probabilities_where_a_histogram_is_needed(value):
    given = read_given(value, role="histogram")
    assert (given.values.tolist(), given.level_count) == ([2, 0, 1, 1], 4)


@pytest.mark.parametrize(
    ("text", "use", "told"),
    [
        ("0x/xx", "picture", "x was read as an object"),
        ("12/34", "picture", "each digit was read as one pixel"),
        ("□■/■■", "picture", "Filled marks"),
        ("{(1, 2)}", "picture", "(row, column)"),
        ("{(1, 2)}", "picture", "rows 0 to 3 and columns 0 to 4"),
        ("h(g) = 4 2 1", "picture", "levels 0 to 2"),
        ("[1] 2 1", "mask", "mark in the mask was not used"),
        ("1 2 1", "element", "heights"),
    ],
)
def test_what_is_assumed_is_told(text, use, told):
    with ml.collect_notes() as notes:
        getattr(read_given(text), use)()
    assert any(told in note for note in notes)


@pytest.mark.parametrize(
    ("value", "use", "remedy"),
    [
        ("", "picture", "is empty"),
        ("010/11", "picture", "Make them equal"),
        ("[1] 1 [1]", "element", "Mark only one"),
        ("[1] 1@0,1", "element", "Mark only one"),
        ("{(0, 0), (1, 2, 3)}", "element", "not a pair"),
        ("{(0.5, 0)}", "element", "whole numbers"),
        ("{(0, 0), (9999, 0)}", "element", "limit"),
        ("{(999999, 999999)}", "picture", "limit"),
        ("{(5, 5)} in 3×3", "picture", "outside the picture"),
        ("(-1, 2), (0, 0)", "points", "0 or more"),
        ("x,y\n,1\n1,3", "points", "not a pair"),
        ("1,2,n/a\n0,4,2", "picture", "not a number"),
        ("1 x 1", "mask", "needs a number"),
        ("1 2 1", "template", "only 1, 0 and x"),
        ("h(g) = 1 2", "mask", "as a grid"),
        ("0.5 0.2", "histogram", "add up to 0.7"),
        ("1 2/3 4", "histogram", "with its levels"),
        ("g 0 1 2\nh(g) 4 2", "histogram", "one count for each level"),
        ("g 0 1 2\nh(g) 4 2o 1", "histogram", "Correct it"),
        ("1:4, 1:2", "histogram", "each level once"),
        ("4 -2", "histogram", "0 or more"),
        ("h(g) = 99999999 1", "picture", "Divide all counts"),
        (None, "picture", "not a given"),
    ],
)
def test_what_is_unclear_is_refused_with_the_remedy(value, use, remedy):
    with pytest.raises(ml.MorpholabError, match=remedy):
        getattr(read_given(value), use)()
