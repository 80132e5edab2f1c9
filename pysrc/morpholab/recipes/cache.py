"""A cache of results, with a size limit in bytes."""

from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

T = TypeVar("T")

_ENTRY_BYTES = 4096
"""Added to the size of every entry, so that the number of tiny entries is limited too."""


class Cache(Generic[T]):
    """Above `capacity` bytes, it drops the least recently used entries. It always keeps the newest."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self._used: set[str] | None = None
        self.size = 0
        self._entries: OrderedDict[str, tuple[T, int]] = OrderedDict()

    def get(self, key: str) -> T | None:
        if key not in self._entries:
            return None
        self._touch(key)
        return self._entries[key][0]

    def put(self, key: str, value: T, size: int) -> None:
        if key in self._entries:
            self.size -= self._entries.pop(key)[1]
        self._entries[key] = value, size + _ENTRY_BYTES
        self._touch(key)
        self.size += size + _ENTRY_BYTES
        while self.size > self.capacity and len(self._entries) > 1:
            self.size -= self._entries.popitem(last=False)[1][1]

    @contextmanager
    def keeping_only_used(self, spare: int) -> Iterator[None]:
        """If the block succeeds, keep only the entries that it used, and `spare` bytes of recent ones."""
        used = self._used = set()
        try:
            yield
        finally:
            self._used = None
        for key in reversed([key for key in self._entries if key not in used]):
            size = self._entries[key][1]
            spare -= size
            if spare < 0:
                del self._entries[key]
                self.size -= size

    def _touch(self, key: str) -> None:
        self._entries.move_to_end(key)
        if self._used is not None:
            self._used.add(key)
