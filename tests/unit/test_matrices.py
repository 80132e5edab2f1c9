import csv
import io
import itertools
import json
import random
import re

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import morpholab as ml
from morpholab.core.matrices import parse_matrix
from morpholab.io.text import as_text, csv_bytes, read_text
from morpholab.recipes import batch, model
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
    "Figure 4 2024\n1 -2 3.5\n40 0 6",
    "Q: 4 2024\n1 -2 3.5\n40 0 6",
    "[[1, -2, 3.5],\n [40, 0, 6]]  # (two rows)",
    "تمرین ۲\n1 -2 3.5\n40 0 6",
    "sep=;\nScan 7;;\n;;\n1;-2;3,5\n40;0;6\n;;",
    "a,b,c\n1,-2,3.5\n40,0,6",
    ",,,,\n,1,-2,3.5,\n,40,0,6,",
    ",0,1,2\n0,1,-2,3.5\n1,40,0,6",
    '"","V1","V2","V3"\n"1",1,-2,3.5\n"2",40,0,6',
    '"";"V1";"V2";"V3"\n"1";1;-2;3,5\n"2";40;0;6',
    '" 1"," -2"," 3.5"\n" 40"," 0"," 6"',
    '"V1" "V2" "V3"\n"1" 1 -2 3.5\n"2" 40 0 6',
    "     [,1] [,2] [,3]\n[1,]    1   -2  3.5\n[2,]   40    0  6.0",
    "     [,1] [,2]\n[1,]    1   -2\n[2,]   40    0\n     [,3]\n[1,]  3.5\n[2,]  6.0",
    ",a,b,c\n3,1,-2,3.5\n7,40,0,6",
    ",a,b,c\ntop,1,-2,3.5\nlow,40,0,6",
    "Unnamed: 0,a,b,c\n0,1,-2,3.5\n1,40,0,6",
    "    0  1    2\n0   1 -2  3.5\n1  40  0  6.0",
    "    a  b    c\n0   1 -2  3.5\n1  40  0  6.0",
    "A =\n\n   1.0e+02 *\n\n    0.0100   -0.0200    0.0350\n    0.4000         0    0.0600",
    "A =\n\n  Columns 1 through 2\n\n  1  -2\n  40  0\n\n  Column 3\n\n  3.5\n  6",
    "1/2 *\n2 -4 7\n80 0 12",
    "［１　－２　３．５；４０　＋０　６］",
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
        ("#DIV/0!,2,3\n4,5,6\n7,8,9", "Row 1 holds “#DIV/0!” in cell 1"),
        ("1,2,3\n4,5,6\n#DIV/0!,8,9", "Row 3 holds “#DIV/0!” in cell 1"),
        ("1;2\n#WERT!;#NAME?", "Row 2 holds “#WERT!”"),
        ("#N/A\t2\n3\t4", "Row 1 holds “#N/A”"),
        ("Err:502 2\n3 4", "Row 1 holds “Err:502”"),
        ("n/a,2\n3,4", "Row 1 holds “n/a”"),
        ("missing,2,3\n4,5,6", "Row 1 holds “missing”"),
        ("1,2,3\nerror,5,6", "Row 2 holds “error”"),
        ("{(1,1),(1,2)}", "set of coordinates"),
        ("B = { (0, -1), (0, 0) }", "set of coordinates"),
        (r"$B = \left\{(0,0)\right\}$", "set of coordinates"),
        ("(1,1), (1,2)", "set of coordinates"),
        ("1.200;2,5\n3.5;4", "thousands separator"),
        ("Columns 1 through 2\n1 2\n3 4\nColumn 3\n5", "parts of the matrix have different"),
        ("0130\n013", "Row 2 has 3 cells"),
        ("```text\n1 2\n3 4\n5\n```", "Row 3 has 1 cells"),
        ("Title\n1 2\n4 5 6\n6 7 8", "Row 1 has 2 cells, but row 2 has 3"),
        ("[[1, 2], [3]]", "Row 2 has 1 cells"),
        ("0110\n011", "Row 2 has 3 cells"),
        ("1 2 o 4\n1 2 3 4", "Row 1 holds “o” in cell 3"),
        ("1 2 3\nl 2 3", "Row 2 holds “l” in cell 1"),
        ("0110\n01o0", "Row 2 holds “01o0”"),
        ("1,2,3\n4,,6", "Row 2 has nothing in cell 2"),
        ("1,234\t5\n6\t7", "decimal comma or a thousands separator"),
        ("[[1 2 ... 9]\n [1 2 ... 9]]", "is incomplete"),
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


@pytest.mark.parametrize(
    ("text", "matrix", "said"),
    [
        ("0,1,2\n9,8,7\n6,5,4", [[0, 1, 2], [9, 8, 7], [6, 5, 4]], "numbers the columns"),
        ("0,9\n1,8\n2,7", [[0, 9], [1, 8], [2, 7]], "numbers the rows"),
        ("id,a\n1,9\n2,8\n3,7", [[1, 9], [2, 8], [3, 7]], "numbers the rows"),
        ('"","V1","V2"\n"1",9,8\n"2",6,5', [[9, 8], [6, 5]], "names of the rows"),
        ("1.0e+03 *\n1.0 0.5\n0.2 0.1", [[1000, 500], [200, 100]], "multiplied"),
        ("1.0e+03 *\n1.001 0.5", [[1001, 500]], "multiplied"),
        ("12;7,5\n1.200;8,25", [[12, 7.5], [1200, 8.25]], "read as 1200"),
        ("1,200\t7.5\n3\t4", [[1200, 7.5], [3, 4]], "read as 1200"),
        ('"1,200","1,234.5"\n3,4', [[1200, 1234.5], [3, 4]], "read as 1200"),
        ("1.200;1.200.000\n3;4", [[1200, 1_200_000], [3, 4]], "read as 1200"),
        ("12;7\n1.200;8", [[12, 7], [1.2, 8]], "separates thousands"),
        ("1,200;7,5\n3;4", [[1.2, 7.5], [3, 4]], ""),
        ("７．５ 1", [[7.5, 1]], ""),
        ("1 200,5\n3,4", [[1200, 5], [3, 4]], ""),
        ("1 200,5,6\n3 400,7,8", [[1200, 5, 6], [3400, 7, 8]], ""),
        ("1\u202f200\t5\n3\t4", [[1200, 5], [3, 4]], ""),
        ("1 200,5;1'300\n3;4", [[1200.5, 1300], [3, 4]], ""),
        ("1 200,5\n3 400,6", [[1, 200.5], [3, 400.6]], "remove the space"),
        ("00111311100", [[0, 0, 1, 1, 1, 3, 1, 1, 1, 0, 0]], "each digit was read"),
        ("[012; 345]", [[0, 1, 2], [3, 4, 5]], "each digit was read"),
        ("113\n131", [[113], [131]], "put spaces"),
        ("007 120", [[7, 120]], "put spaces"),
        ("[(1, 1), (1, 2)]", [[1, 1], [1, 2]], "coordinates"),
        ("NA,2\n3,4", [[np.nan, 2], [3, 4]], ""),
        ("1/2 *\n3 4", [[0.5, np.nan], [3, 4]], ""),
        ("0,1\n1,0", [[0, 1], [1, 0]], ""),
        ("0 1 2\n9 8 7", [[0, 1, 2], [9, 8, 7]], ""),
        ("a;b\n1,5;2,5", [[1.5, 2.5]], "left out"),
        ("Week 1; task 2\n1 2; 3 4", [[1, 2], [3, 4]], "left out"),
        ("Times table\n1 2 3\n2 4 6", [[1, 2, 3], [2, 4, 6]], "left out"),
        ("Exercise,3\n1,2\n3,4", [[1, 2], [3, 4]], "left out"),
    ],
)
def test_a_choice_between_two_readings_is_said(text, matrix, said):
    with ml.collect_notes() as notes:
        np.testing.assert_array_equal(ml.read(text.encode()), matrix)
    assert said in notes[-1] if said else notes == []


def test_coordinates_are_never_taken_for_an_element_unseen():
    for points in "{(1,1),(1,0)}", "(0,0),(0,1)", {(0, 0), (0, 1)}:
        with pytest.raises(ml.MorpholabError, match="set of coordinates"):
            ml.dilation(ml.grid("010"), points)
    with pytest.raises(ml.MorpholabError, match="set of coordinates"):
        ml.read(b"A = {(1,1),(1,2)}")
    for _ in range(2):  # elements are cached
        with ml.collect_notes() as notes:
            ml.element("[(0,0),(0,1)]")
        assert "coordinates" in notes[0]


def test_a_skipped_line_is_said():
    with ml.collect_notes() as notes:
        parse_matrix("Exercise 3\n1 2\n3 4")
    assert notes == ["The line “Exercise 3” is not a row of numbers and was left out."]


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


@given(st.lists(st.text('a1=+-@＝;,\t\r\n" ', max_size=6), min_size=2, max_size=3))
@example(["a;=1+1;.png", 'b;"=1+1'])
def test_text_stays_text_at_whichever_mark_a_spreadsheet_splits(names):
    rows = [{"file": name, "frame": 0, "saved_as": name, "failure": name} for name in names]
    table = ml.Table.of((names[0], "Name", np.array(names, object)))
    for text in batch.table_file(rows).decode("utf-8-sig"), table.to_csv():
        for mark, quoting in itertools.product(",;\t", (csv.QUOTE_MINIMAL, csv.QUOTE_NONE)):
            if (mark, quoting) != (",", csv.QUOTE_NONE):
                lines = csv.reader(io.StringIO(text, newline=""), delimiter=mark, quoting=quoting)
                assert not [cell for line in lines for cell in line if re.match(r"\s*[=+\-@＝]", cell)]
    back = csv.DictReader(io.StringIO(batch.table_file(rows).decode("utf-8-sig"), newline=""))
    assert [row["saved_as"].replace("'", "") for row in back] == names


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
