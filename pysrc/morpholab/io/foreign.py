"""Recognising the formats that Morpholab cannot read, so that the error can say how to convert them."""

import re
from typing import NoReturn

from morpholab.core.messages import Message, MorpholabError
from morpholab.core.text import decoded


class ForeignFormatError(MorpholabError):
    """A picture that the package cannot decode, but a browser may."""

    def __init__(self, name: str, media_type: str) -> None:
        self.media_type = media_type
        super().__init__(
            "This is a picture in the {format} format, which Morpholab cannot read. Open it in a "
            "picture viewer and save it as PNG.",
            format=name,
        )


# Each pattern is matched at the start of the file.
_BROWSER_FORMATS = (
    (rb"....ftyp(....){0,12}?avi[fs]", "AVIF", "image/avif"),
    (rb"....ftyp(hei[cxms]|hev[cx]|m[is]f1)", "HEIC", "image/heic"),
    (rb"\xff\x0a|\0\0\0\x0cJXL ", "JPEG XL", "image/jxl"),
    (rb"\0\0[\x01\x02]\0[^\0]\0...[\0\xff]", "ICO", "image/x-icon"),
)
_CAMERA_RAW = rb"FUJIFILMCCD-RAW|IIR[OS]|MMOR|IIU\0|\0MRM|FOVb|II\x1a\0\0\0HEAP|....ftypcrx "
_PICTURES = {
    "Photoshop (PSD)": rb"8BPS\0",
    "GIMP (XCF)": rb"gimp xcf",
    "JPEG 2000": rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51",
    "JPEG XR": rb"II\xbc",
    "OpenEXR": rb"v/1\x01",
    "Radiance HDR": rb"#\?(RADIANCE|RGBE)",
    "FITS": rb"SIMPLE  =",
    "DjVu": rb"AT&TFORM",
    "PAM": rb"P7\s+(WIDTH|#)",
    "PFM": rb"P[fF]\n\d+\s\d+\n-?[\d.]+\n",
    "QOI": rb"qoif\0",
    "DDS": rb"DDS \x7c\0",
    "Sun raster": rb"\x59\xa6\x6a\x95",
    "PostScript": rb"%!PS|\xc5\xd0\xd3\xc6",
    "WMF/EMF": rb"\xd7\xcd\xc6\x9a|\x01\0\0\0.{36} EMF",
}
_VIDEOS = {
    "QuickTime (MOV)": rb"....ftypqt|\0...(moov|mdat|wide)",
    "MP4": rb"....ftyp",
    "Matroska/WebM": rb"\x1a\x45\xdf\xa3",
    "WMV": rb"\x30\x26\xb2\x75",
    "MPEG": rb"\0\0\x01[\xba\xb3]",
}
_ARCHIVES = {"zip": rb"PK[\x03\x05]", "gzip": rb"\x1f\x8b", "RAR": rb"Rar!\x1a", "7z": rb"7z\xbc\xaf"}
_OFFICE = rb"\xd0\xcf\x11\xe0|PK\x03\x04.{26}(\[Content_Types\]|_rels/|docProps/|word/|xl/|ppt/|mimetype)"


def reject_known_format(data: bytes) -> None:
    """If the file is in a common unsupported format, raise an error that names the format."""
    start = data[:4096]

    def matches(pattern: bytes) -> bool:
        return re.match(pattern, start, re.DOTALL) is not None

    def named(patterns: dict[str, bytes]) -> str | None:
        return next((name for name, pattern in patterns.items() if matches(pattern)), None)

    for pattern, title, media_type in _BROWSER_FORMATS:
        if matches(pattern):
            raise ForeignFormatError(title, media_type)
    if matches(_CAMERA_RAW):
        reject_camera_raw()
    if name := named(_PICTURES):
        raise MorpholabError(
            "This is a picture in the {format} format. Export it as PNG or TIFF, for example with GIMP.",
            format=name,
        )
    if name := named(_VIDEOS):
        raise MorpholabError(
            "This is a video in the {format} format. Save a frame as PNG, or convert it with: "
            "ffmpeg -i video -c:v mjpeg -q:v 2 new.avi",
            format=name,
        )
    for pattern, message in (
        (
            rb"\s*%PDF-",
            Message("This is a PDF document. Export the page as PNG, or take a screenshot of it."),
        ),
        (rb".{128}DICM", Message("This is a DICOM file. Export it as TIFF, for example with ImageJ.")),
        (
            _OFFICE,
            Message("This is an Office document. Save the picture in it as PNG, or the sheet as CSV."),
        ),
        (
            rb"MATLAB \d\.\d MAT|\x89HDF|PK\x03\x04.{26}[\w .-]+\.npy",
            Message("This is a MATLAB, HDF5 or .npz file of arrays. Save one of them as .npy, TIFF or CSV."),
        ),
    ):
        if matches(pattern):
            raise MorpholabError(message)
    if name := named(_ARCHIVES):
        raise MorpholabError(
            "This is a {format} archive. Unpack it, and open the pictures in it.", format=name
        )
    _reject_markup(decoded(start) or "")


def reject_camera_raw() -> NoReturn:
    raise MorpholabError("This is a camera raw file. Export it as TIFF or JPEG, for example with darktable.")


def _reject_markup(text: str) -> None:
    if text.lstrip().startswith("<"):
        first = re.search(r"<(?:!doctype )?(svg|html|head|body|meta|div|script|table)\b", text, re.IGNORECASE)
        if first and first[1].lower() == "svg":
            raise ForeignFormatError("SVG", "image/svg+xml")
        if first:
            raise MorpholabError(
                "This is a web page, not a picture. Open it in a browser and save the picture itself."
            )
    if re.match(r'\s*\{.*"steps"\s*:', text, re.DOTALL):
        raise MorpholabError("This is a recipe, not a picture. Open it as a recipe.")
