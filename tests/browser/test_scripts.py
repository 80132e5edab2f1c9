"""serve.py and build.py, run as a user runs them."""

import re
import subprocess
import sys

from tools.environment import ROOT


def test_serve_builds_when_needed_and_serves_a_working_page(visit, building):
    for start in ("first", "second"):
        command = [sys.executable, ROOT / "serve.py", "--no-browser", "--port", "0"]
        with building, subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                said = ""
                while not (address := re.search(r"http://127\S+", said)):
                    line = server.stdout.readline()
                    assert line, f"serve.py ended after saying: {said}"
                    said += line
                if start == "second":
                    assert "Built" not in said
                    assert visit(at=address[0]).result().any()
            finally:
                server.kill()


def test_build_leaves_a_folder_of_other_files_alone(host, tmp_path):
    (tmp_path / "thesis.txt").write_text("years of work")
    done = subprocess.run(
        [sys.executable, ROOT / "build.py", "--out", tmp_path], capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "Choose an empty or new folder" in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.txt"]
