"""The scripts' own failures, against a mirror on loopback."""

import hashlib
import re
import socket
import subprocess
import sys

import pytest

from tools import runtime
from tools.environment import ROOT, WEB, SetupError
from tools.server import serving

CONTENT = b"a wheel"
WHEEL = runtime.Wheel("tiny", "1.0", "tiny-1.0.whl", hashlib.sha256(CONTENT).hexdigest())


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    """A folder that stands in for Pyodide's distribution. The registry has only what the test puts there."""
    folder = tmp_path / "mirror"
    folder.mkdir()
    monkeypatch.setenv("MORPHOLAB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("MORPHOLAB_RUNTIME", raising=False)
    monkeypatch.setattr(runtime, "_from_carrier", lambda _: None)
    with serving(folder) as url:
        monkeypatch.setattr(runtime, "OFFICIAL", url)
        yield folder


def test_a_wheel_is_fetched_once_and_again_if_the_cache_is_damaged(mirror, capsys):
    (mirror / WHEEL.file_name).write_bytes(CONTENT)
    runtime.fetch(WHEEL)
    runtime.fetch(WHEEL).write_bytes(b"damaged")
    assert runtime.fetch(WHEEL).read_bytes() == CONTENT
    assert capsys.readouterr().out.count("Fetching") == 2


def test_a_named_folder_comes_first(mirror, tmp_path, monkeypatch):
    (mirror / WHEEL.file_name).write_bytes(b"wrong")
    (tmp_path / WHEEL.file_name).write_bytes(CONTENT)
    monkeypatch.setenv("MORPHOLAB_RUNTIME", str(tmp_path))
    assert runtime.fetch(WHEEL).read_bytes() == CONTENT


def test_a_wrong_hash_is_refused(mirror):
    (mirror / WHEEL.file_name).write_bytes(b"wrong")
    with pytest.raises(SetupError, match="wrong SHA-256"):
        runtime.fetch(WHEEL)


def test_registry_mode_skips_the_distribution(mirror, monkeypatch):
    (mirror / WHEEL.file_name).write_bytes(CONTENT)
    monkeypatch.setenv("MORPHOLAB_RUNTIME", "registry")
    with pytest.raises(SetupError, match="No source has"):
        runtime.fetch(WHEEL)


def test_a_silent_distribution_is_given_up(mirror, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setattr(runtime, "OFFICIAL", f"http://127.0.0.1:{silent.getsockname()[1]}/")
        monkeypatch.setattr(runtime, "PATIENCE_SECONDS", 0.2)
        monkeypatch.setattr(runtime, "_from_carrier", lambda _: CONTENT)
        assert runtime.fetch(WHEEL).read_bytes() == CONTENT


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
