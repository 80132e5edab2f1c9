import json
from pathlib import Path

import numpy as np
import pytest

import morpholab as ml
from morpholab.cli import main
from tests.files import opened, saved

IMAGE = np.uint8([[1, 5, 2]])


def recipe(code):
    return {"format": 1, "steps": [{"op": "python", "params": {"code": code}}]}


def test_code_has_the_libraries_at_hand_and_cannot_change_its_input():
    code = "image[0, 0] = 9\nprint(Image.fromarray(image).size, skimage.__name__, scipy.__name__)\n"
    result = ml.run(
        recipe(code + "image = ml.reflect(ndimage.maximum_filter(image, 2))"), IMAGE, allow_python=True
    )
    assert result.image.tolist() == [[5, 9, 9]]
    assert result.notes == ["Printed:\n(3, 1) skimage scipy"]
    assert IMAGE.tolist() == [[1, 5, 2]]


def test_code_runs_only_when_allowed(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    leaving_a_trace = recipe("open('trace', 'w').close()\nimage += 1")
    Path("r.json").write_text(json.dumps(leaving_a_trace))
    Path("a.png").write_bytes(saved(IMAGE))
    with pytest.raises(ml.MorpholabError, match=r"step 1, python: .*allow_python=True"):
        ml.run(leaving_a_trace, IMAGE)
    with pytest.raises(ml.MorpholabError, match="allow_python"):
        ml.explain("python", IMAGE, (0, 0), **leaving_a_trace["steps"][0]["params"])
    assert main(["run", "r.json", "a.png", "-o", "out.png"]) == 1
    assert "--allow-python" in capsys.readouterr().err
    assert not Path("trace").exists()
    assert main(["run", "r.json", "a.png", "-o", "out.png", "--allow-python"]) == 0
    assert opened(Path("out.png").read_bytes()).tolist() == [[2, 6, 3]]


@pytest.mark.parametrize(
    ("code", "said"),
    [
        (
            "def f():\n    return 1 / 0\nf()",
            r"Line 2: ZeroDivisionError.*\n  3 \| f\(\)\n  2 \| return 1 / 0",
        ),
        ("x = 1\nif x\n", "Line 2: SyntaxError"),
        ("print('so far')\nml.erosion(image, '0')", r"(?s)Line 2: .*element is empty.*Printed:\nso far"),
        ("image = None", "holds no picture"),
        ("image = [1, 2]", "Expected a 2-D"),
        ("raise SystemExit(3)", "Line 1: SystemExit"),
    ],
)
def test_a_failure_points_at_the_line(code, said):
    with pytest.raises(ml.MorpholabError, match=said):
        ml.run(recipe(code), IMAGE, allow_python=True)
