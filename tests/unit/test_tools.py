"""The scripts: their own failures, and what they need."""

import ast
import re
import socket
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

from tools.environment import ROOT, WEB


def test_the_test_extra_has_all_that_the_tests_and_the_build_import():
    def plain(requirement):
        return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    declared = set(map(plain, project["dependencies"] + project["optional-dependencies"]["test"]))
    imported = set()
    for path in (path for folder in ("tests", "tools") for path in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    foreign = imported - sys.stdlib_module_names - {"morpholab", "tests", "tools"}
    assert "playwright" in foreign
    providers = packages_distributions()
    assert {name for name in foreign if declared.isdisjoint(map(plain, providers.get(name, [])))} == set()


def test_a_taken_port_is_said_plainly():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = [sys.executable, ROOT / "serve.py", "--no-browser", "--port", str(taken.getsockname()[1])]
        done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == 1
    assert "already in use" in done.stderr
    assert "Traceback" not in done.stderr


def test_styles_use_logical_properties():
    physical = re.compile(
        r"^\s*((margin|padding|border)-)?(left|right)\b.*:|text-align: (left|right)", re.MULTILINE
    )
    sheets = list((WEB / "src").rglob("*.css"))
    assert sheets
    assert [sheet.name for sheet in sheets if physical.search(sheet.read_text("utf-8"))] == []
