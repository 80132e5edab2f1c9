import csv
import io
import json
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import morpholab as ml
from morpholab.core.matrices import parse_matrix
from morpholab.io.text import as_text, csv_bytes, read_text
from morpholab.recipes import model
from tests.strategies import mutated

CLEAN = [[1, -2, 3.5], [40, 0, 6]]
NOTATIONS = [
    "1 -2 3.5\n40 0 6",
    "  1   -2  3.5  \r\n\r\n 40    0    6\r\n\r\n",
    "1\t-2\t3.5\r40\t0\t6",
    "1,-2,3.5\n40,0,6",
    "1, -2, 3.5,\n40, 0, 6",
    "1,\t-2,\t3.5\n40,\t0,\t6",
    "1;-2;3,5\n40;0;6",
    "1\t-2\t3,5\n40\t0\t6",
    "1 -2 3,5\n40 0 6",
    '"1","-2","3,5"\n"40","0","6"',
    "1 -2 3.5/40 0 6",
    "1 -2 3.5; 40 0 6",
    "1 -2 3.5;\n40 0 6;",
    "1 −2 7/2\n4e1 +0 6.",
    "۱ −۲ ۳٫۵\n۴۰ ۰ ۶",
    "\u200f١، -٢، ٣٫٥\n٤٠، ٠، ٦",
    "1\u00a0–2\u00a03.5\n40\u00a00\u00a06",
    "Bài 1: ma trận (2 x 3)\n1 -2 3.5\n40 0 6",
    "Exercise [3]\n\n1 -2 3.5\n40 0 6\n\nSource: the lecture",
    "Exercise [3]\nA = [1 -2 3.5\n40 0 6]",
    "تمرین ۲\n1 -2 3.5\n40 0 6",
    "sep=;\nScan 7;;\n;;\n1;-2;3,5\n40;0;6\n;;",
    "a,b,c\n1,-2,3.5\n40,0,6",
    ",,,,\n,1,-2,3.5,\n,40,0,6,",
    ",0,1,2\n0,1,-2,3.5\n1,40,0,6",
    "| 1 | -2 | 3.5 |\n|---|---|---|\n| 40 | 0 | 6 |",
    "A =\n\n    1.0000   -2.0000    3.5000\n   40.0000         0    6.0000",
    "f(x, y) = 1 -2 3.5\n40 0 6",
    "[[1, -2, 3.5], [40, 0, 6]]",
    "img2 = np.array([[1, -2, 3.5],  # top row\n  [40, False, 6]], dtype=np.float32)",
    "[[ 1.  -2.\n  3.5]\n [40.   0.   6. ]]",
    "((1, -2, 3.5), (40, 0, 6))",
    "{{1, -2, 3.5}, {40, 0, 6}}",
    "[1 -2 3.5]\n[40 0 6]",
    "A = [1, -2, 3.5; 40, 0, 6];",
    "A = [1 -2 ...\n 3.5 % first\n 40 0 6]",
    "[1 40; -2 0; 3.5 6]'",
    "h = 1/2 * [2 -4 7; 80 0 12]",
    "np.array([[2, -4, 7], [80, 0, 12]], dtype=float) / 2",
    r"$A = \begin{bmatrix} 1 & -2 & 3{,}5 \\ 40 & \mathbf{0} & 6 \end{bmatrix}$",
    "\\[\\frac{1}{2}\\left(\\begin{array}{cc|c}\n2 & - 4 & 7 \\\\[2pt]\n"
    "\\hline 80 & 0 & 12 \\\\\n\\end{array}\\right)\\]",
    r"1 & -2 & \frac{7}{2} \\ 40 & 0 & 6",
]


@pytest.mark.parametrize("text", NOTATIONS)
def test_every_notation_gives_the_same_matrix(text):
    assert parse_matrix(text).tolist() == CLEAN
    assert read_text(text.encode()).tolist() == CLEAN


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1256", "cp1258"],
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_every_encoding_and_line_end(encoding, end):
    title = {"cp1256": "جدول", "cp1258": "Đê bài"}.get(encoding, "Données")
    assert read_text(f"{title};;{end}1;–2;3,5{end}40;0;6{end}".encode(encoding)).tolist() == CLEAN
    recipe = json.dumps({"format": 1, "steps": [{"op": "erosion", "id": "é"}]}, indent=1, ensure_ascii=False)
    assert model.parse(recipe.replace("\n", end).encode(encoding)).steps[0].id == "é"


@pytest.mark.parametrize(
    "text",
    ["010\n110", "010/110", ".#.\n##.", ". # .\n# # .", "۰۱۰\n۱۱۰", "Set A\n0 1 0\n1 1 0", "[0 1 0;1 1 0]"],
)
def test_pictures_masks_and_elements_share_the_reader(text):
    wanted = np.array([[0, 1, 0], [1, 1, 0]], bool)
    picture = read_text(text.encode())
    assert picture.dtype == bool
    assert np.array_equal(picture, wanted)
    assert np.array_equal(ml.element(text).members, wanted)
    ramp = np.arange(20.0).reshape(4, 5)
    assert np.array_equal(ml.convolution(ramp, text), ml.convolution(ramp, wanted.astype(float)))


@pytest.mark.parametrize(
    ("text", "dtype"),
    [
        ("0 2 255", "uint8"),
        ("0 256", "uint16"),
        ("0 65536", "float64"),
        ("-1 1", "float64"),
        ("1 *", "float64"),
    ],
)
def test_values_are_kept_in_the_narrowest_kind(text, dtype):
    picture = read_text(text.encode())
    assert picture.dtype == dtype
    np.testing.assert_array_equal(picture, [[float(cell) for cell in text.replace("*", "nan").split()]])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("1 2 3\n4 5\n6 7 8", "Row 2 has 2 cells, but row 1 has 3"),
        ("12,n/a,3\n4,5,6", "Row 1 holds “n/a” in cell 2"),
        ("```text\n1 2\n3 4\n5\n```", "Row 3 has 1 cells"),
        ("Title\n1 2\n4 5 6\n6 7 8", "Row 1 has 2 cells, but row 2 has 3"),
        ("[[1, 2], [3]]", "Row 2 has 1 cells"),
        ("0110\n011", "Row 2 has 3 cells"),
        ("1 2 o 4\n1 2 3 4", "Row 1 holds “o” in cell 3"),
        ("1 2 3\nl 2 3", "Row 2 holds “l” in cell 1"),
        ("0110\n01o0", "Row 2 holds “01o0”"),
        ("1,2,3\n4,,6", "Row 2 has nothing in cell 2"),
        ("1,234\t5\n6\t7", "decimal comma or a thousands mark"),
        ("[[1 2 ... 9]\n [1 2 ... 9]]", "cut short"),
        ("[[1, 2], [3, 4]", "not closed"),
        ("[1 2; 3 4", "not closed"),
        ("[[[1, 2, 3]]]", "one channel"),
        ("[1 2; 3 4] / 0", "factor"),
        (" \n", "no numbers"),
        ("1 " * 8_000_001, "limit of 16 MB"),
    ],
    ids=lambda value: value[:20],
)
def test_mistakes_are_placed(text, said):
    with pytest.raises(ml.MorpholabError, match=said):
        read_text(text.encode())


def test_a_skipped_line_is_said():
    with ml.collect_notes() as notes:
        parse_matrix("Exercise 3\n1 2\n3 4")
    assert notes == ["The line “Exercise 3” is no row of numbers and was left out."]


PICTURES = st.sampled_from(["bool", "uint8", "uint16", "int32", "float64"]).flatmap(
    lambda dtype: arrays(dtype, array_shapes(min_dims=2, max_dims=2, max_side=12))
)


@given(PICTURES)
def test_what_is_written_reads_back(picture):
    data = csv_bytes(picture)
    cells = [[float(cell) for cell in row if cell] for row in csv.reader(io.StringIO(data.decode()))]
    np.testing.assert_array_equal(cells, picture)
    np.testing.assert_array_equal(read_text(data), picture)
    pasted = eval(as_text(picture, "numpy"), {"np": np})
    np.testing.assert_array_equal(pasted, picture, strict=True)
    for notation in ("numpy", "matlab", "latex", *["text"] * (picture.shape[1] > 1)):
        np.testing.assert_array_equal(parse_matrix(as_text(picture, notation)), picture)


def test_a_table_cannot_hold_a_formula():
    table = ml.Table.of(("name", "Name", np.array(["=1+1", "-x", "@a", "plain"])), ("n", "N", np.full(4, -1)))
    assert table.to_csv().split()[1:] == ["'=1+1,-1", "'-x,-1", "'@a,-1", "plain,-1"]


RECIPE = {
    "format": 1,
    "objects": "dark",
    "steps": [
        {"id": "a", "op": "threshold", "params": {"method": "manual", "level": 3}},
        {"op": "erosion", "params": {"element": "11/01@0,1", "depth": 2}, "enabled": True},
        {
            "op": "dilation",
            "inputs": ["input"],
            "params": {"element": {"heights": [[1, None]], "origin": [0, 0]}},
        },
        {"op": "convolution", "params": {"mask": [[1, 2], [3, 4]]}},
    ],
}
ELEMENTS = ["disk:3.5", "rect:2x3@1,1", "line:7:45", "x1x/010@0,1", "[1 0; 1 1]", "ball:2"]


@pytest.mark.parametrize(
    ("seeds", "parse"),
    [
        (NOTATIONS, lambda text: read_text(text.encode())),
        (ELEMENTS, ml.element),
        ([json.dumps(RECIPE)], lambda text: ml.run(text.encode(), np.eye(4, dtype=np.uint8) * 9)),
    ],
    ids=["matrix", "element", "recipe"],
)
def test_mutations_give_a_result_or_a_refusal(seeds, parse):
    chance, refusals = random.Random(5), 0
    for _ in range(4000):
        try:
            parse(mutated(chance.choice(seeds), chance))
        except ml.MorpholabError:
            refusals += 1
    assert 0 < refusals < 4000
