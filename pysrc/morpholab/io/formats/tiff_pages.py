"""Which of a TIFF's directories are pictures, and how many pictures each one holds."""

import json
import math
import re
import struct
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from morpholab.core.messages import note
from morpholab.io.frames import check_frame_count, expect

_NEW_SUBFILE_TYPE, _SUBFILE_TYPE = 254, 255
_REDUCED, _MASK = 1, 4
_OLD_REDUCED = 2
_SHORT = 3


def pages_of(data: bytes, file: Any) -> tuple[int, Callable[[int], Any]]:
    """The number of frames in a `TiffFile`, and a function that returns a frame's page."""
    import tifffile

    def page_at(place: int) -> Any:
        file.filehandle.seek(place)
        return tifffile.TiffPage(file, index=0)

    directories = _directories(data)
    places = [place for place, is_extra in directories.items() if not is_extra]
    left_out = len(directories) - len(places)
    if not places:  # the picture may be in a SubIFD of its preview
        below = (file.pages.first.subifds or ())[:16]
        places = [place for place in below if not page_at(place).subfiletype & (_REDUCED | _MASK)]
    if not places:
        places = list(directories)
    elif left_out:
        note("Pages that the file marks as previews or masks were left out: {count}.", count=left_out)

    first = page_at(places[0])
    if len(places) > 1 or (stated := _stated_planes(first)) < 2:
        return len(places), lambda frame: page_at(places[frame])

    # A stack with one directory: the other planes directly follow the first.
    count = (
        min(stated, max((len(data) - first.dataoffsets[0]) // first.nbytes, 1)) if first.is_contiguous else 1
    )
    check_frame_count(count)
    if count < stated:
        note("The file is truncated. Its complete pages were kept.")

    def plane(frame: int) -> Any:
        page = page_at(places[0])
        page.dataoffsets = tuple(at + frame * page.nbytes for at in page.dataoffsets)
        return page

    return count, plane


def _stated_planes(page: Any) -> int:
    """How many planes ImageJ, MetaMorph or tifffile says that the file has."""
    if found := re.match(r"(?s)ImageJ=.*?\nimages=(\d{1,9})", page.description):
        return int(found[1])
    if "UIC2tag" in page.tags:
        return int(page.tags["UIC2tag"].count)
    with suppress(ValueError, TypeError, KeyError, ArithmeticError):
        if (stated := json.loads(page.description))["truncated"]:
            return int(math.prod(map(int, stated["shape"][:32])) // page.size)
    return 1


def _directories(data: bytes) -> dict[int, bool]:
    """Where each page's tags are, and whether they call it a preview or a mask of another page.

    The chain ends where it points outside the file or forms a loop.
    """
    order, is_big = "<" if data[:2] == b"II" else ">", b"+" in data[2:4]
    number, pointer = (struct.Struct(order + code) for code in ("QQ" if is_big else "HI"))
    entry_size = 4 + 2 * pointer.size

    def is_extra(entry: int) -> bool:
        tag, kind = struct.unpack_from(order + "HH", data, entry)
        (value,) = struct.unpack_from(
            order + ("H" if kind == _SHORT else "I"), data, entry + 4 + pointer.size
        )
        if tag == _NEW_SUBFILE_TYPE:
            return bool(value & (_REDUCED | _MASK))
        return bool((tag, value) == (_SUBFILE_TYPE, _OLD_REDUCED))

    (at,) = pointer.unpack_from(data, pointer.size)
    places: dict[int, bool] = {}
    while at and at not in places:
        start = end = at + number.size
        if end <= len(data):
            end += number.unpack_from(data, at)[0] * entry_size
        if end > len(data):
            note("The file is truncated. Its complete pages were kept.")
            break
        places[at] = any(map(is_extra, range(start, end, entry_size)[:2]))  # these tags sort first
        check_frame_count(len(places))
        at = pointer.unpack_from(data, end)[0] if end + pointer.size <= len(data) else 0
    expect(places, "a page")
    return places
