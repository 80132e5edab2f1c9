"""The real pip and npm against registries on loopback: a failure names its cause."""

import os
import socket
import sys

import pytest

from tests.servers import OK, answering, self_signed
from tools import environment
from tools.causes import cause_in
from tools.environment import SetupError
from tools.server import serving

PAGE = OK + b"Content-Type: text/html\r\n\r\n"


@pytest.fixture(autouse=True)
def _own_settings(monkeypatch, tmp_path):
    environment.node()  # may need the machine's own settings
    for name in list(os.environ):
        if name.lower().startswith(("pip_", "npm_config_")) or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("npm_config_fetch_retry_mintimeout", "1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(environment, "PYTHON", sys.executable)
    monkeypatch.setattr(environment, "WEB", tmp_path)


@pytest.fixture
def closed_port():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{unused.getsockname()[1]}/"


def pip_says(index, *options):
    asked = ("install", "--dry-run", "--no-cache-dir", "--retries=0", "--index-url", index, *options)
    with pytest.raises(SetupError) as failure:
        environment.pip(*asked, "tiny-image==1.0", failure="It failed.")
    return str(failure.value)


def npm_says(registry, folder):
    with pytest.raises(SetupError) as failure:
        environment.npm("pack", f"{registry}tiny.tgz", "--cache", folder, "--no-update-notifier", failure="")
    return str(failure.value)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (
            PAGE + b'<a href="tiny_image-1.0-cp27-cp27m-win32.whl"></a><a href="tiny_image-1.0.tar.gz"></a>',
            f"tiny-image 1.0 has no wheel for Python 3.{sys.version_info.minor}",
        ),
        (PAGE + b"<h1>Blocked</h1>", "A network filter may block it"),
        (b"HTTP/1.0 403 Forbidden\r\n\r\n", "A filter may block it"),
    ],
    ids=["no wheel", "block page", "refusal"],
)
def test_pip_does_not_blame_the_network_for_an_index_that_answers(answer, cause, tmp_path):
    with serving(tmp_path, answering(answer)) as url:
        said = pip_says(url)
    assert cause in said
    assert "network connection" not in said


def test_an_untrusted_certificate(tmp_path):
    with self_signed(tmp_path) as url:
        assert "certificate is not trusted" in pip_says(url)
        assert "certificate is not trusted" in npm_says(url, tmp_path)


def test_no_connection(closed_port, tmp_path):
    assert "could not be reached" in pip_says(closed_port)
    assert "could not be reached" in npm_says(closed_port, tmp_path)


def test_a_dead_proxy(closed_port, monkeypatch):
    monkeypatch.delenv("no_proxy")
    assert "The proxy" in pip_says(closed_port, "--proxy", closed_port)


@pytest.mark.parametrize(
    "printed",
    [
        "ERROR: Could not install packages due to an OSError: [Errno 28] No space left on device",
        "[WinError 112] There is not enough space on the disk",
        "npm error code ENOSPC",
    ],
)
def test_a_full_disk_outweighs_an_earlier_retry(printed):
    assert "disk is full" in cause_in(f"WARNING: Retrying after NewConnectionError\n{printed}")
