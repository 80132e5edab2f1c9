"""Picture files made in memory, without the package."""

import io
import struct
import zlib

import numpy as np
import PIL.Image
import PIL.PngImagePlugin
import tifffile


def saved(picture, form="PNG", **options):
    stream = io.BytesIO()
    (PIL.Image.fromarray(picture) if isinstance(picture, np.ndarray) else picture).save(
        stream, form, **options
    )
    return stream.getvalue()


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def opened(data):
    return np.array(PIL.Image.open(io.BytesIO(data)))


def png_claiming(rows, columns):
    """A tiny PNG whose header claims a huge picture."""
    data = saved(np.zeros((1, 1), np.uint8))
    header = b"IHDR" + struct.pack(">II", columns, rows) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


def avi(frames, codec=b"\0\0\0\0"):
    """Colour frames as a video: uncompressed, unless `codec` is MJPG."""

    def chunk(name, data):
        return name + struct.pack("<I", len(data)) + data + bytes(len(data) % 2)

    def packed(frame):
        if codec == b"MJPG":
            return saved(frame, "JPEG", quality=100, subsampling=0)
        return b"".join(row.tobytes() + bytes(-row.size % 4) for row in frame[::-1, :, ::-1])

    rows, columns, _ = frames[0].shape
    bitmap = struct.pack("<IiiHH4s20x", 40, columns, rows, 1, 24, codec)
    stream = chunk(b"LIST", b"strl" + chunk(b"strh", b"vids" + bytes(52)) + chunk(b"strf", bitmap))
    header = chunk(b"LIST", b"hdrl" + chunk(b"avih", bytes(56)) + stream)
    body = chunk(b"LIST", b"movi" + b"".join(chunk(b"00dc", packed(frame)) for frame in frames))
    return chunk(b"RIFF", b"AVI " + header + body)


def tiff(array, **options):
    stream = io.BytesIO()
    tifffile.imwrite(stream, array, **options)
    return stream.getvalue()


def tiff_pages(*pages):
    """From each page's array and its options."""
    with tifffile.TiffWriter(stream := io.BytesIO()) as file:
        for array, options in pages:
            file.write(array, metadata=None, **options)
    return stream.getvalue()


def deep_png(samples):
    """RGB or RGBA of 16 bits, which Pillow cannot write."""

    def chunk(name, data):
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))

    rows, columns, channels = samples.shape
    header = struct.pack(">IIBB3x", columns, rows, 16, {3: 2, 4: 6}[channels])
    body = zlib.compress(b"".join(b"\0" + row.astype(">u2").tobytes() for row in samples))
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", body) + chunk(b"IEND", b"")


def awkward_files():
    """By name: a file, the picture in it, and by how much a lossy decoder may differ."""
    rng = np.random.default_rng(1)
    grey, deep = rng.integers(0, 256, (37, 41), np.uint8), rng.integers(0, 65536, (37, 41), np.uint16)
    colour, bits, real = rng.integers(0, 256, (37, 41, 3), np.uint8), grey > 99, np.float32(grey / 7)
    smooth = np.uint8(np.dstack([*np.indices((37, 41)) * 4, np.full((37, 41), 99)]))
    inks = PIL.Image.frombytes("CMYK", (41, 37), np.dstack([~colour, 0 * grey]).tobytes())
    planes, twelve = colour.transpose(2, 0, 1), np.uint16(np.round(colour * (4095 / 255)))
    mark = PIL.PngImagePlugin.PngInfo()
    mark.add_text("Comment", "Morpholab labels")
    return {
        "Deflate TIFF": (tiff(deep, compression="zlib", predictor=True, byteorder=">"), deep, 0),
        "tiled BigTIFF": (tiff(colour, tile=(16, 16), bigtiff=True, compression="zlib"), colour, 0),
        "planar TIFF": (tiff(planes, planarconfig="separate", photometric="rgb"), colour, 0),
        "float TIFF": (tiff(real, rowsperstrip=5), real, 0),
        "signed TIFF": (tiff(grey.astype(np.int16) - 99), np.float32(grey) - 99, 0),
        "white-is-zero TIFF": (tiff(deep, photometric="miniswhite"), ~deep, 0),
        "LZW TIFF": (saved(colour, "TIFF", compression="tiff_lzw"), colour, 0),
        "PackBits TIFF": (saved(grey, "TIFF", compression="packbits"), grey, 0),
        "fax 3 TIFF": (saved(bits, "TIFF", compression="group3"), bits, 0),
        "fax 4 TIFF": (saved(bits, "TIFF", compression="group4"), bits, 0),
        "JPEG TIFF": (saved(smooth, "TIFF", compression="jpeg", quality=100), smooth, 3),
        "CMYK TIFF": (saved(inks, "TIFF"), colour, 0),
        "CMYK JPEG": (saved(inks, "JPEG", quality=100, subsampling=0), colour, 4),
        "12-bit PGM": (b"P5 41 37 4095 " + (deep >> 4).astype(">u2").tobytes(), deep >> 4, 0),
        "12-bit colour TIFF": (tiff(twelve, photometric="rgb"), colour, 0),
        "12-bit colour PNG": (deep_png(twelve), colour, 0),
        "12-bit colour PPM": (b"P6 41 37 65535 " + twelve.astype(">u2").tobytes(), colour, 0),
        "TIFF after its preview": (tiff_pages((grey[::9, ::9], {"subfiletype": 1}), (grey, {})), grey, 0),
        "labels in PNG": (saved(grey, pnginfo=mark), np.int32(grey), 0),
        "deep labels in PNG": (saved(deep, pnginfo=mark), np.int32(deep), 0),
        "labels in TIFF": (tiff(deep, description="Morpholab labels", metadata=None), np.int32(deep), 0),
        "plain PBM": (b"P1\n# remark\n3 2\n101\n0 0 1", np.array([[0, 1, 0], [1, 1, 0]], bool), 0),
        "colour PCX": (saved(colour[:, :40], "PCX"), colour[:, :40], 0),
        "1-bit BMP": (saved(bits, "BMP"), bits, 0),
        "Fortran .npy": (npy(np.asfortranarray(deep.astype(">u2"))), deep, 0),
        "AVI": (avi([colour, smooth]), colour, 0),
        "Motion JPEG AVI": (avi([smooth, colour], b"MJPG"), smooth, 3),
    }
