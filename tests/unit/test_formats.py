"""Files from other programs, against decoders that are not ours."""

import random
import struct

import cv2
import numpy as np
import PIL.Image
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import morpholab as ml
from morpholab.io.encode import encode
from tests.files import avi, awkward_files, deep_png, npy, opened, saved, tiff, tiff_pages
from tests.strategies import random_picture

FILES = awkward_files()
# OpenCV cannot read these, or reads them wrongly: it is the only judge of the rest.
BY_PILLOW = "*.pcx CGA_BW.PCX pal8os2.bmp rgb16*.bmp 10ct* flower-*-02.tif hopper4.tif g4_orientation_*"
BY_FACTS = "*.avi tiger.img rgb32bf.bmp made_rgb_3x2.pcx made_whiteiszero_16.tif *-12.tif hopper_orient*"


def as_shares(image):
    return np.atleast_3d(image / (1 if image.dtype.kind in "bf" else np.iinfo(image.dtype).max))


def seen_by_others(path):
    if any(map(path.match, BY_PILLOW.split())):
        with PIL.Image.open(path) as picture:
            return as_shares(np.array(picture.convert("RGB") if picture.mode == "P" else picture))
    layers = np.atleast_3d(cv2.imread(str(path), cv2.IMREAD_UNCHANGED))
    if layers.shape[2] == 4:
        layers = as_shares(layers)
        return layers[..., 2::-1] * layers[..., 3:] + 1 - layers[..., 3:]
    return as_shares(cv2.imread(str(path), cv2.IMREAD_ANYDEPTH | cv2.IMREAD_ANYCOLOR))[..., ::-1]


def test_public_files_look_as_other_decoders_show_them(shared_images):
    paths = [path for path in shared_images.glob("*/*") if not any(map(path.match, BY_FACTS.split()))]
    assert len(paths) > 100
    for path in paths:
        levels = 2 if "cmyk" in path.name or "separated" in path.name else 0.5
        assert np.abs(as_shares(ml.read(path)) - seen_by_others(path)).max() * 255 < levels + 0.01, path.name


def test_public_files_that_other_decoders_get_wrong(shared_images):
    def read(name):
        return ml.read(shared_images / name)

    assert read("pcx/made_rgb_3x2.pcx")[0].tolist() == [[255, 0, 0], [0, 255, 0], [0, 0, 255]]
    assert (read("tiff/made_whiteiszero_16.tif") >> 8).tolist() == [[255, 191, 0]]
    assert_array_equal(read("gem/tiger.img"), seen_by_others(shared_images / "gem/tiger.expected.png").any(2))
    assert_array_equal(read("bmp/pal4rle.bmp"), read("bmp/pal4.bmp"))
    assert_array_equal(read("bmp/rgb32bf.bmp"), read("bmp/rgb32.bmp"))
    twelve = cv2.imread(str(shared_images / "tiff/flower-minisblack-12.tif"), cv2.IMREAD_UNCHANGED) >> 4
    assert_array_equal(read("tiff/flower-minisblack-12.tif"), twelve)
    turned = cv2.imread(str(shared_images / "exif/hopper_orientation_6.webp"), cv2.IMREAD_UNCHANGED)
    assert_array_equal(read("exif/hopper_orientation_6.webp"), np.rot90(turned[..., ::-1], -1))


def test_public_videos(shared_images):
    for path in shared_images.glob("avi/made_*"):
        corners = [np.argwhere(ml.threshold(ml.to_grey(frame)))[0].tolist() for frame in ml.read_frames(path)]
        assert corners == [[2, 2 + 4 * frame] for frame in range(5)], path.name
    for name, cause in ("h264.avi", r"H\.264"), ("audio_only.avi", "no video"):
        with pytest.raises(ml.MorpholabError, match=cause):
            ml.read(shared_images / "avi" / name)


@pytest.mark.parametrize("name", FILES)
def test_generated_files(name):
    file, picture, tolerance = FILES[name]
    assert_allclose(ml.read(file), picture, 0, tolerance, strict=True)


@pytest.mark.parametrize(("form", "options"), [("GIF", {}), ("WEBP", {"lossless": True}), ("TIFF", {})])
def test_each_frame_of_an_animation(form, options):
    frames = [np.eye(5, k=shift, dtype=np.uint8) * 200 + 20 for shift in range(3)]
    file = saved(
        frames[0], form, save_all=True, append_images=list(map(PIL.Image.fromarray, frames[1:])), **options
    )
    assert ml.count_frames(file) == 3
    assert_array_equal(list(ml.read_frames(file)), frames)
    assert_array_equal(ml.read(file, frame=2), frames[2])


@pytest.mark.parametrize("bits", [8, 10, 12, 14, 16])
def test_colour_is_scaled_from_the_depth_that_it_uses(bits):
    white = 2**bits - 1
    stored = np.uint16([[[white, 0, 0], [0, white // 2 + 1, white // 5]]])
    wanted = np.uint8([[[255, 0, 0], [0, 128, 51]]])
    files = [
        tiff(stored, photometric="rgb"),
        deep_png(stored),
        b"P6 2 1 65535 " + stored.astype(">u2").tobytes(),
    ]
    for file in files:
        assert_array_equal(ml.read(file), wanted, strict=True)
    for opaque in white, 65535:
        layers = np.dstack([stored, np.uint16([[opaque, 0]])])
        for file in deep_png(layers), tiff(layers, photometric="rgb"):
            assert ml.read(file).tolist() == [[[255, 0, 0], [255, 255, 255]]]
    assert_array_equal(opened(encode(ml.read(npy(stored)), "png")), wanted)
    assert_array_equal(opened(encode(stored[..., 0], "bmp")), wanted[..., 0])


def test_a_stated_white_holds_however_dark_the_colours_are():
    assert ml.read(b"P3 1 1 4095 1000 0 0").tolist() == [[[62, 0, 0]]]


@pytest.mark.parametrize("dtype", ["u1", ">u2", "f4"])
@pytest.mark.parametrize("imagej", [True, False])
def test_a_tiff_stack_with_one_directory(imagej, dtype):
    stack = np.arange(150).reshape(5, 5, 6).astype(dtype)
    file = tiff(stack, imagej=imagej, truncate=True)
    assert_array_equal(list(ml.read_frames(file)), stack)
    with ml.collect_notes() as notes:
        assert ml.count_frames(file[: file.index(stack[3].tobytes()) + 7]) == 3
    assert "is truncated" in notes[0]


def test_a_metamorph_stack():
    stack = np.arange(60, dtype=np.uint16).reshape(3, 4, 5)
    file = tiff_pages((stack[0], {"extratags": [(33629, "2I", 3, (1, 1) * 3, False)]}))
    assert file.endswith(stack[0].tobytes())
    assert_array_equal(list(ml.read_frames(file + stack[1:].tobytes())), stack)


def test_previews_and_masks_in_a_tiff_are_no_frames():
    page, small = np.full((16, 16), 9, np.uint8), np.full((2, 2), 7, np.uint8)
    preview, mask = (small, {"subfiletype": 1}), (page > 0, {"subfiletype": 4, "photometric": "mask"})
    old_preview = small, {"extratags": [(255, "H", 1, 2, False)]}
    for pages in (
        [preview, (page, {})],
        [(page, {}), mask],
        [old_preview, (page, {})],
        [(small, {"subfiletype": 1, "subifds": 1}), (page, {})],
    ):
        with ml.collect_notes() as notes:
            assert_array_equal(list(ml.read_frames(tiff_pages(*pages))), [page])
        assert "previews or masks" in notes[0]
    assert ml.count_frames(tiff_pages((page, {"subfiletype": 2}), preview, (page, {"subfiletype": 2}))) == 2
    assert_array_equal(ml.read(tiff_pages(preview)), small)


@pytest.mark.parametrize("form", ["TIFF", "PNG", "JPEG", "BMP"])
def test_pixels_that_are_not_square_are_said(form):
    for dpi, said in ((204, 98), ["2.08 times as tall"]), ((300, 300), []):
        with ml.collect_notes() as notes:
            assert ml.read(saved(np.full((10, 20), 9, np.uint8), form, dpi=dpi)).shape == (10, 20)
        assert [words in note for words, note in zip(said, notes, strict=True)] == [True] * len(said)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"description": "ImageJ=1.53t\ncf=0\nc0=-32768.0\nc1=1.0\n"}, "calibration"),
        ({"extratags": [(42113, "s", 0, "9", False)]}, "missing pixels with the value “9”"),
    ],
)
def test_tiff_tags_that_are_not_applied_are_said(options, said):
    with ml.collect_notes() as notes:
        ml.read(tiff_pages((np.full((2, 2), 9, np.uint16), options)))
    assert said in notes[0]


def test_a_video_that_is_cut_short_keeps_its_whole_frames():
    with ml.collect_notes() as notes:
        assert ml.count_frames(avi([random_picture("colour", (4, 5), 1)] * 3)[:-9]) == 2
    assert "is truncated" in notes[0]


def test_each_packet_of_gem_img():
    header = struct.pack(">8H", 1, 8, 1, 2, 85, 85, 32, 3)
    picture = ml.read(header + bytes.fromhex("0000ff02 0002f00f  81 800155 02"))
    assert np.packbits(~picture).tobytes().hex() == "f00ff00f" * 2 + "ff550000"


@pytest.mark.parametrize(
    ("start", "name"),
    [
        (b"\0\0\0\x18ftypheic", "HEIC"),
        (b"%PDF-1.7", "PDF"),
        (b"8BPS\0\1", "Photoshop"),
        (b"\0\0\0\x18ftypisom", "MP4"),
        (b"<!DOCTYPE html><svg>", "web page"),
        (b"PK\3\4", "zip"),
        (avi([np.zeros((2, 2, 3), np.uint8)], b"XVID"), "MPEG-4"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_formats_are_named(start, name):
    with pytest.raises(ml.MorpholabError, match=name):
        ml.read(start + bytes(0 if b"<" in start else 40))


@pytest.mark.parametrize("name", ["GEM IMG", "AVI", "Motion JPEG AVI", "PCX", "BMP", "PNM", "TIFF"])
def test_mutations_give_a_picture_or_a_refusal(name):
    bits, colour = random_picture("bool", (5, 20), 1).repeat(2, axis=0), random_picture("colour", (3, 5), 2)
    seed = {
        "GEM IMG": encode(bits, "img"),
        "AVI": avi([colour] * 2),
        "Motion JPEG AVI": avi([colour] * 2, b"MJPG"),
        "PCX": encode(colour, "pcx"),
        "BMP": encode(bits, "bmp"),
        "PNM": encode(colour, "ppm"),
        "TIFF": saved(colour, "TIFF", compression="tiff_adobe_deflate"),
    }[name]
    chance, refusals = random.Random(7), 0
    for _ in range(600):
        data = bytearray(seed)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(data))
            data[at : at + chance.choice([1, 1, 1, 4])] = [
                chance.choice([0, 1, 128, 255, chance.randrange(256)])
            ]
        try:
            assert all(frame.size for frame in ml.read_frames(bytes(data)))
        except ml.MorpholabError:
            refusals += 1
    assert 0 < refusals < 600
