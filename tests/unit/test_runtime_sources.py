"""Where the browser's wheels come from, and what is said when a source fails. All servers are on loopback."""

import hashlib
import socket

import pytest

from tests.servers import OK, answering, self_signed
from tools import mirror, runtime, scikit_image
from tools.environment import SetupError
from tools.server import serving

CONTENT = b"a wheel"
WHEEL = runtime.Wheel("tiny", "1.0", "tiny-1.0.whl", hashlib.sha256(CONTENT).hexdigest())


@pytest.fixture(autouse=True)
def distribution(tmp_path, monkeypatch):
    """A folder that stands in for Pyodide's distribution. The registry has every wheel."""
    folder = tmp_path / "distribution"
    folder.mkdir()
    monkeypatch.setenv("MORPHOLAB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("MORPHOLAB_RUNTIME", raising=False)
    for source in "_from_carrier", "_from_pypi":
        monkeypatch.setattr(runtime, source, lambda _: CONTENT)
    with serving(folder) as url:
        monkeypatch.setattr(runtime, "OFFICIAL", url)
        yield folder
    for remembering in runtime._mirror, scikit_image._official, scikit_image.wheels:
        remembering.cache_clear()


def cause_of_passing_over(url, monkeypatch, capsys):
    monkeypatch.setattr(runtime, "OFFICIAL", url)
    assert runtime.fetch(WHEEL).read_bytes() == CONTENT
    _, cause, taken = capsys.readouterr().out.splitlines()
    assert taken == "  from the package registry"
    return cause


def test_a_wheel_is_fetched_once_and_again_if_the_cache_is_damaged(distribution, capsys):
    (distribution / WHEEL.file_name).write_bytes(CONTENT)
    runtime.fetch(WHEEL)
    runtime.fetch(WHEEL).write_bytes(b"damaged")
    assert runtime.fetch(WHEEL).read_bytes() == CONTENT
    assert capsys.readouterr().out.count("from Pyodide's distribution\n") == 2


def test_a_named_folder_comes_first(tmp_path, monkeypatch, capsys):
    (tmp_path / WHEEL.file_name).write_bytes(CONTENT)
    monkeypatch.setenv("MORPHOLAB_RUNTIME", str(tmp_path))
    assert runtime.fetch(WHEEL).read_bytes() == CONTENT
    assert capsys.readouterr().out.splitlines()[1:] == [f"  from {tmp_path}"]


def test_registry_mode_skips_the_distribution(distribution, monkeypatch):
    (distribution / WHEEL.file_name).write_bytes(CONTENT)
    monkeypatch.setenv("MORPHOLAB_RUNTIME", "registry")
    with pytest.raises(SetupError, match="set to registry"):
        runtime.fetch_from_distribution(WHEEL)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (OK + b"\r\n\n<!doctype html>Blocked", "block page"),
        (OK + b"\r\nanother wheel", "wrong SHA-256"),
        (OK + b"Content-Length: 7\r\n\r\na w", "cut off after 3 bytes"),
        (OK + b"Transfer-Encoding: chunked\r\n\r\n3\r\na w\r\n", "cut off after 3 bytes"),
        (b"HTTP/1.0 404 Not Found\r\n\r\n", "does not have the file"),
        (b"HTTP/1.0 403 Forbidden\r\n\r\n<html>", "A filter may block it"),
        (b"HTTP/1.0 407 Proxy Authentication Required\r\n\r\n", "The proxy refused"),
        (b"HTTP/1.0 503 Busy\r\n\r\n", "Try again later"),
        (b"", "the connection broke"),
    ],
)
def test_a_bad_answer_is_named_and_the_next_source_is_tried(answer, cause, tmp_path, monkeypatch, capsys):
    with serving(tmp_path, answering(answer)) as url:
        assert cause in cause_of_passing_over(url, monkeypatch, capsys)


def test_an_untrusted_certificate_is_named(tmp_path, monkeypatch, capsys):
    with self_signed(tmp_path) as url:
        assert "certificate is not trusted" in cause_of_passing_over(url, monkeypatch, capsys)


def test_a_silent_distribution_is_given_up_and_not_asked_again(monkeypatch, capsys):
    monkeypatch.setattr(runtime, "TIMEOUT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}/"
        assert "no answer in 0.2 seconds" in cause_of_passing_over(url, monkeypatch, capsys)
    runtime.fetch(WHEEL).unlink()
    assert "no answer in 0.2 seconds" in cause_of_passing_over(url, monkeypatch, capsys)


def test_a_trickle_is_given_up_unless_the_user_has_named_it(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(mirror, "STALL_SECONDS", 0)
    with serving(tmp_path, answering(OK + b"\r\n", *(bytes([one]) for one in CONTENT), pause=0.05)) as url:
        monkeypatch.setattr(runtime, "SLOWEST_BYTES_PER_SECOND", 1e12)
        assert "too slow" in cause_of_passing_over(url, monkeypatch, capsys)
        runtime.fetch(WHEEL).unlink()
        monkeypatch.setenv("MORPHOLAB_RUNTIME", url)
        assert runtime.fetch_from_distribution(WHEEL).read_bytes() == CONTENT


def test_when_all_sources_fail_each_has_its_cause(tmp_path, monkeypatch):
    monkeypatch.setenv("MORPHOLAB_RUNTIME", str(tmp_path))
    monkeypatch.setattr(runtime, "_from_carrier", lambda _: b"wrong")
    with pytest.raises(SetupError, match=r"folder does not have.*\n.*distribution.*404.*\n.*wrong SHA-256"):
        runtime.fetch(WHEEL)
    assert not list((tmp_path / "cache").rglob("*.whl"))


def test_the_build_says_what_it_lacks_until_a_source_has_it(distribution, monkeypatch):
    def locked(name):
        return runtime.Wheel(name, "0.25.2", f"{name}.whl", WHEEL.sha256)

    monkeypatch.setattr(runtime, "locked", locked)
    monkeypatch.setattr(runtime, "fetch_from_pypi", lambda wheel: distribution / wheel.file_name)
    (distribution / "scikit-image.whl").write_bytes(CONTENT)
    said = scikit_image.shortfall(with_causes=True)
    assert all(part in said for part in ("PyWavelets", "404", f"{runtime.OFFICIAL}pywavelets.whl"))
    assert "compiled parts" not in said
    assert "HTTP Error" not in scikit_image.shortfall(with_causes=False)
    assert list(scikit_image.wheels()) == ["skimage", "networkx", "imageio"]

    (distribution / "pywavelets.whl").write_bytes(CONTENT)
    scikit_image._official.cache_clear()
    scikit_image.wheels.cache_clear()
    assert scikit_image.shortfall(with_causes=True) == ""
    assert scikit_image.wheels()["pywt"][0].read_bytes() == CONTENT
