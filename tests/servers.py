"""Servers on loopback that misbehave."""

import shutil
import ssl
import subprocess
import threading
import time
from contextlib import contextmanager, suppress

import pytest

from tools.server import Handler, Server

OK = b"HTTP/1.0 200 OK\r\n"


def answering(*pieces, pause=0):
    class Canned(Handler):
        def do_GET(self):
            with suppress(OSError):
                for piece in pieces:
                    self.wfile.write(piece)
                    time.sleep(pause)

    return Canned


@contextmanager
def self_signed(folder):
    if not shutil.which("openssl"):
        pytest.skip("making a certificate needs openssl")
    key, certificate = folder / "key.pem", folder / "certificate.pem"
    request = "openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=127.0.0.1"
    subprocess.run([*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    with Server(folder) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield server.url.replace("http", "https")
        finally:
            server.shutdown()
