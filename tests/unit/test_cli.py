import csv
import json
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np
import PIL.Image
import pytest

from morpholab.cli import main
from tests.files import opened, saved

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.png").write_bytes(saved(np.uint8([[0, 200, 200, 200, 0]])))
    write_recipe({"op": "erosion", "params": {"element": "111"}})


def write_recipe(*steps, **more):
    Path("r.json").write_text(json.dumps({"format": 1, "steps": steps, **more}))


def pixels(name):
    return opened(Path(name).read_bytes()).astype(int).tolist()


def test_run():
    assert main(["run", "r.json", "a.png", "-o", "out.png"]) == 0
    assert pixels("out.png") == [[0, 0, 200, 0, 0]]


def test_conversions_are_added_and_announced(capsys):
    Path("c.png").write_bytes(saved(np.uint8([[[255, 250, 0], [9, 0, 0], [255, 250, 0], [255, 250, 0]]])))
    write_recipe({"op": "hit_or_miss", "params": {"template": "010"}}, objects="dark")
    assert main(["run", "r.json", "c.png", "-o", "out.png"]) == 0
    assert pixels("out.png") == [[1, 0, 1, 1]]
    said = capsys.readouterr().err
    assert "Added a To grey step" in said
    assert "Added a Threshold step" in said


def test_labels_stay_labels_from_one_command_to_the_next(capsys):
    cells = np.int32([[1, 1, 2, 2, 3, 3, 0, 7]])
    np.save("cells.npy", cells)
    write_recipe()
    assert main(["run", "r.json", "cells.npy", "-o", "cells.png"]) == 0
    Path("unmarked.png").write_bytes(saved(np.uint8(cells)))
    for steps, name, count, is_doubtful in (
        (["count_objects"], "cells.png", 4, False),
        (["count_objects"], "unmarked.png", 1, True),
        (["as_labels", "count_objects"], "unmarked.png", 4, False),
    ):
        write_recipe(*({"op": op} for op in steps))
        assert main(["run", "r.json", name, "-o", "count.json"]) == 0
        assert json.loads(Path("count.json").read_text()) == count
        assert ("add an as_labels step" in capsys.readouterr().err) == is_doubtful


def test_a_further_picture(capsys):
    Path("b.png").write_bytes(saved(np.array([[1, 1, 0, 0, 0]], bool)))
    write_recipe({"op": "difference", "inputs": ["input", "b"]})
    assert main(["run", "r.json", "a.png", "-o", "out.png"]) == 1
    assert "--picture b=FILE" in capsys.readouterr().err
    assert main(["run", "r.json", "a.png", "--picture", "b=b.png", "-o", "out.png"]) == 0
    assert pixels("out.png") == [[0, 0, 1, 1, 0]]


def test_many_inputs_go_on_past_a_bad_one(capsys):
    Path("bad.png").write_text("no picture")
    Path("a.bmp").write_bytes(saved(np.uint8([[7]]), "BMP"))
    assert main(["run", "r.json", "a.png", "bad.png", "a.bmp", "-o", "results"]) == 1
    assert "bad.png: error: This file is not a picture" in capsys.readouterr().err
    assert (pixels("results/a.png"), pixels("results/a-2.png")) == ([[0, 0, 200, 0, 0]], [[7]])


def test_an_input_is_never_overwritten(capsys):
    assert main(["run", "r.json", "a.png", "-o", "."]) == 1
    assert "would be overwritten" in capsys.readouterr().err
    assert pixels("a.png") == [[0, 200, 200, 200, 0]]


def test_measurements_are_printed_or_saved(capsys):
    write_recipe({"op": "count_objects"})
    assert main(["run", "r.json", "a.png", "-o", "out.png"]) == 0
    assert json.loads(capsys.readouterr().out) == {"input": "a.png", "value": 1}
    write_recipe({"op": "region_table"})
    assert (
        main(["run", "r.json", "a.png", "-o", "out.csv"])
        == main(["run", "r.json", "a.png", "-o", "out.json"])
        == 0
    )
    assert Path("out.csv").read_text().splitlines()[1].startswith("1,3,0.0,2.0,")
    assert json.loads(Path("out.json").read_text())[0]["area"] == 3
    write_recipe()
    assert main(["run", "r.json", "a.png", "-o", "none.json"]) == 1
    assert main(["run", "r.json", "a.png", "-o", "pixels.csv"]) == 0
    assert Path("pixels.csv").read_text().strip() == "0,200,200,200,0"


def table(name):
    with Path(name).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_a_folder_runs_on_all_cores_into_one_table(capsys):
    Path("scans/deep").mkdir(parents=True)
    for count, name in enumerate(["scans/=1+1.png", "scans/deep/ảnh.png", "scans/z.png"], 1):
        Path(name).write_bytes(saved(np.uint8([[0, 200] * count])))
    Path("scans/notes.txt").write_text("Dear diary")
    Path("scans/.DS_Store").write_text("clutter")
    write_recipe({"op": "count_objects"})
    assert main(["run", "r.json", "scans", "-o", "scans/out", "--jobs", "2", "--format", "tif"]) == 1
    assert "1 of 4 files failed" in capsys.readouterr().err
    rows = table("scans/out/measurements.csv")
    assert [(row["saved_as"], row["value"]) for row in rows] == [
        ("'=1+1.tif", "1"), ("deep/ảnh.tif", "2"), ("", ""), ("z.tif", "3")
    ]  # fmt: skip
    assert "not a picture" in rows[2]["failure"]
    assert pixels("scans/out/deep/ảnh.tif") == [[0, 1, 0, 1]]

    assert main(["run", "r.json", "scans/z.png", "a.png", "-o", "all.csv", "--jobs", "1"]) == 0
    assert [row["value"] for row in table("all.csv")] == ["3", "1"]
    assert not list(Path().rglob("*.part"))


def test_frames():
    first, *more = (PIL.Image.new("L", (1, 1), level) for level in (5, 9, 30))
    Path("stack.tif").write_bytes(saved(first, "TIFF", save_all=True, append_images=more))
    assert main(["run", "r.json", "stack.tif", "--frame", "1", "-o", "one.png"]) == 0
    assert pixels("one.png") == [[9]]
    assert main(["run", "r.json", "stack.tif", "--all-frames", "-o", "all"]) == 0
    assert [pixels(f"all/stack/{frame}.png") for frame in range(3)] == [[[5]], [[9]], [[30]]]


def test_an_input_is_not_overwritten_through_a_link(capsys):
    Path("alias.png").hardlink_to("a.png")
    assert main(["run", "r.json", "a.png", "-o", "alias.png"]) == 1
    assert "would be overwritten" in capsys.readouterr().err


def test_ops(capsys):
    assert main(["ops"]) == 0
    assert "white_tophat" in capsys.readouterr().out
    assert main(["ops", "--json"]) == 0
    erosion = next(op for op in json.loads(capsys.readouterr().out) if op["id"] == "erosion")
    assert "erode" in erosion["aliases"]
    assert erosion["params"][0]["name"] == "element"


@pytest.mark.slow
@pytest.mark.parametrize("route", ["wheel", "git"])
def test_installs_and_runs_outside_the_checkout(route, tmp_path):
    def call(*command):
        subprocess.run([str(part) for part in command], check=True)

    source = tmp_path / "source"
    shutil.copytree(ROOT / "pysrc", source / "pysrc")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore", "build.py"):
        shutil.copy(ROOT / name, source)
    if route == "wheel":
        call(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", "wheels", source)
        (target,) = Path("wheels").glob("*.whl")
    else:
        call("git", "init", "-q", source)
        call("git", "-C", source, "add", ".")
        call(
            "git",
            "-C",
            source,
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.invalid",
            "commit",
            "-qm",
            ".",
        )
        target = f"git+{source.as_uri()}"

    call(sys.executable, "-m", "venv", "--without-pip", "fresh")
    places = sysconfig.get_paths(
        "venv", {"base": str(tmp_path / "fresh"), "platbase": str(tmp_path / "fresh")}
    )
    call(sys.executable, "-m", "pip", "--python", "fresh", "install", "-q", "--no-deps", target)
    # numpy and Pillow are borrowed; a folder named in a .pth file does not bring its own .pth files along.
    Path(places["purelib"], "borrowed.pth").write_text(str(Path(np.__file__).parents[1]))
    shutil.rmtree(source / "pysrc")
    call(Path(places["scripts"], "morpholab"), "run", "r.json", "a.png", "-o", "out.png")
    assert pixels("out.png") == [[0, 0, 200, 0, 0]]
