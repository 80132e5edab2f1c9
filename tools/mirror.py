"""Reading files from a web server, with a clear message for each kind of failure."""

import http.client
import queue
import threading
import time
import urllib.error
import urllib.request
from dataclasses import dataclass

from tools.causes import cause_in

STALL_SECONDS = 30


class UnavailableError(Exception):
    """One source cannot give a file, for the reason in the message. Another may."""


@dataclass
class Mirror:
    address: str
    timeout: float
    """Seconds to wait for the start of its answer."""
    slowest: float
    """The lowest accepted speed in bytes per second, checked once a download has taken `STALL_SECONDS`."""
    _given_up: str | None = None

    def read(self, file_name: str) -> bytes:
        if self._given_up:  # rather than wait again for each file
            raise UnavailableError(self._given_up)
        try:
            with self._open(f"{self.address.rstrip('/')}/{file_name}") as answer:
                return self._receive(answer)
        except (OSError, ValueError, http.client.HTTPException) as error:
            if isinstance(error, urllib.error.HTTPError):
                error.close()
            raise UnavailableError(f"{cause_in(str(error)) or 'The download failed.'} ({error})") from None

    def _open(self, url: str) -> http.client.HTTPResponse:
        outcomes = queue.SimpleQueue[http.client.HTTPResponse | Exception]()

        def connect() -> None:
            try:
                outcomes.put(urllib.request.urlopen(url, timeout=self.timeout + STALL_SECONDS))
            except Exception as error:
                outcomes.put(error)

        # In a thread, because a socket's time-out covers neither the name look-up nor each address's try.
        threading.Thread(target=connect, daemon=True).start()
        try:
            outcome = outcomes.get(timeout=self.timeout)
        except queue.Empty:
            raise self._give_up(f"It is slow or out of reach: no answer in {self.timeout} seconds.") from None
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def _receive(self, answer: http.client.HTTPResponse) -> bytes:
        data, start = bytearray(), time.monotonic()
        try:
            while piece := answer.read1(1 << 16):
                data += piece
                seconds = time.monotonic() - start
                if seconds > STALL_SECONDS and len(data) < seconds * self.slowest:
                    raise TimeoutError
            if answer.length:
                raise http.client.IncompleteRead(b"")
        except TimeoutError:
            seconds = time.monotonic() - start
            raise self._give_up(f"It is too slow: {len(data):,} bytes in {seconds:.0f} seconds.") from None
        except (OSError, http.client.HTTPException):
            raise UnavailableError(f"The download was cut off after {len(data):,} bytes.") from None
        return bytes(data)

    def _give_up(self, cause: str) -> UnavailableError:
        self._given_up = cause
        return UnavailableError(cause)
