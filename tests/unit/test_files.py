import io

import numpy as np
import PIL.Image
import pytest
import skimage.data
from numpy.testing import assert_array_equal

import morpholab as ml
from morpholab.io.display import draw, scale_of
from morpholab.io.encode import encode
from morpholab.io.polarity import has_dark_objects
from tests.files import npy, opened, png_claiming, saved
from tests.strategies import random_picture


def shown(image):
    return draw(image, scale_of(image)).rgb()[..., 0].tolist()


@pytest.mark.parametrize(
    ("form", "suffixes"),
    [
        ("bool", "png tif bmp gif pcx pbm pnm img npy csv"),
        ("uint8", "png tif bmp pcx pgm npy csv"),
        ("uint16", "png tif pgm npy csv"),
        ("colour", "png tif bmp gif pcx webp ppm npy"),
        ("labels", "png tif gif pgm pnm npy"),
        ("float32", "tif npy"),
        ("float64", "npy csv"),
    ],
)
def test_round_trips_are_exact_and_say_nothing(form, suffixes, tmp_path):
    image = random_picture(form, (5, 7), seed=3)
    for suffix in suffixes.split():
        with ml.collect_notes() as notes:
            ml.write(tmp_path / f"a.{suffix}", image)
            assert_array_equal(ml.read(tmp_path / f"a.{suffix}"), image, strict=True)
        assert notes == []


@pytest.mark.parametrize("suffix", ["png", "tif", "bmp", "gif", "pcx", "webp", "pnm"])
@pytest.mark.parametrize("form", ["bool", "uint8", "colour"])
def test_pillow_reads_what_is_written(form, suffix):
    image = random_picture(form, (9, 22), seed=4)
    seen = np.array(PIL.Image.open(io.BytesIO(encode(image, suffix))).convert("RGB"))
    assert (seen == np.atleast_3d(image * np.uint8(255) if form == "bool" else image)).all()


@pytest.mark.parametrize(
    ("suffix", "image", "remark"),
    [
        ("jpg", np.uint8([[9, 200]]), "JPEG changes"),
        ("bmp", np.uint16([[0, 65535]]), "scaled to whole numbers from 0 to 255"),
        ("img", np.uint8([[9, 200]]), "only black and white"),
        ("pgm", np.uint8([[[9, 200, 0]]]), "cannot store colour"),
        ("tif", np.float64([[0.1]]), "32-bit"),
        ("gif", random_picture("colour", (30, 30), seed=1), "256 colours"),
    ],
)
def test_every_format_states_what_it_loses(suffix, image, remark):
    with ml.collect_notes() as notes:
        encode(image, suffix)
    assert remark in " ".join(notes)


@pytest.mark.parametrize(
    ("last", "exact"),
    [(1, "png tif gif pgm"), (300, "png tif pgm"), (70_000, "tif"), (2**31 - 1, "tif"), (-1, "tif")],
)
def test_labels_come_back_as_labels_or_the_loss_is_said(last, exact):
    labels = np.int32([[0, 1, 1, last]])
    for suffix in "png", "tif", "gif", "pgm", "bmp", "webp", "csv":
        with ml.collect_notes() as notes:
            back = ml.read(encode(labels, suffix))
        if suffix in exact.split():
            assert_array_equal(back, labels, strict=True)
            assert notes == []
        else:
            assert back.dtype != np.int32
            assert "cannot store these labels" in notes[0]


def test_saved_labels_are_counted_and_other_programs_see_their_numbers():
    cells = np.int32([[1, 1, 2, 2, 3, 3, 0, 4]])
    for suffix in "png", "tif", "pgm":
        assert ml.count_objects(ml.read(encode(cells, suffix))) == 4
        assert_array_equal(opened(encode(cells, suffix)), cells)


def test_nothing_is_dithered():
    ramp = np.tile(np.arange(256, dtype=np.uint8), (8, 1))
    assert_array_equal(ml.read(encode(ramp, "img")), ramp >= 128)
    bands = random_picture("colour", (1, 600), seed=2).repeat(8, axis=0)
    reduced = opened(encode(bands, "gif"))
    assert (reduced == reduced[0]).all()


def test_a_grey_picture_stored_as_colour_is_grey_and_a_mask_is_a_mask():
    with ml.collect_notes() as notes:
        assert ml.read(saved(np.uint8([[[7] * 3, [90] * 3]]))).tolist() == [[7, 90]]
        assert ml.read(saved(np.uint8([[0, 1]]))).dtype == bool
    assert ["read as grey" in notes[0], "binary mask" in notes[1]] == [True, True]
    assert shown(ml.read(saved(np.uint16([[0, 2048, 4095]])))) == [[0, 128, 255]]


def test_dark_objects_are_saved_dark(tmp_path):
    ml.write(tmp_path / "a.png", ml.grid("10"), objects="dark")
    assert opened((tmp_path / "a.png").read_bytes()).tolist() == [[False, True]]


@pytest.mark.parametrize(
    ("image", "pixels", "remark"),
    [
        ([[-3.0, 2.5, 200]], [[0, 3, 200]], "from -3 to 200 were rounded and clipped"),
        ([[0, 0.25, 1]], [[0, 16384, 65535]], "scaled"),
        ([[-0.02, 0.25, 1.05]], [[0, 16384, 65535]], "above 1 were clipped"),
        ([[0.0, 1, 2]], [[0, 1, 2]], ""),
        ([[np.nan, 300]], [[0, 300]], "Undefined"),
    ],
)
def test_a_loss_is_stated(image, pixels, remark, tmp_path):
    with ml.collect_notes() as notes:
        ml.write(tmp_path / "a.png", np.array(image))
    assert opened((tmp_path / "a.png").read_bytes()).tolist() == pixels
    assert remark in " ".join(notes)


def test_depth_is_kept_and_shown_in_proportion():
    deep, fractional = np.uint16([[0, 257, 25700, 65535]]), np.float32([[0, 0.25, 1]])
    assert_array_equal(ml.read(saved(deep)), deep, strict=True)
    assert_array_equal(ml.read(saved(fractional, "TIFF")), fractional, strict=True)
    assert shown(deep) == [[0, 1, 100, 255]]
    assert shown(fractional) == [[0, 64, 255]]
    assert shown(np.uint8([[0, 1, 1, 0]])) == [[0, 255, 255, 0]]


def test_transparency():
    assert ml.read(saved(np.uint8([[[0, 0], [0, 255], [0, 128]]]))).tolist() == [[255, 0, 127]]
    with ml.collect_notes() as notes:
        assert ml.read(saved(np.uint8([[[255, 0], [255, 255]]]))).tolist() == [[0, 255]]
    assert "made black" in notes[0]


def test_a_palette_gives_its_colours():
    picture = PIL.Image.frombytes("P", (3, 1), bytes([0, 1, 2]))
    picture.putpalette([255] * 3 + [0] * 3 + [90] * 3)
    assert ml.read(saved(picture)).tolist() == [[255, 0, 90]]


def test_exif_orientation():
    exif = PIL.Image.Exif()
    exif[0x0112] = 6
    data = saved(np.uint8([[10, 20, 30], [40, 50, 60]]), exif=exif)
    assert ml.read(data).tolist() == [[40, 10], [50, 20], [60, 30]]


def test_frames():
    first, second = (PIL.Image.new("L", (1, 1), level) for level in (5, 9))
    data = saved(first, "TIFF", save_all=True, append_images=[second])
    assert ml.read(data, frame=1).tolist() == [[9]]
    with pytest.raises(ml.MorpholabError, match=r"no frame 2\. Use 0 to 1"):
        ml.read(data, frame=2)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"Dear diary", "not a picture"),
        (saved(skimage.data.coins())[:20], "truncated"),
        (saved(skimage.data.coins())[:30_000], "truncated"),
        (saved(skimage.data.coins(), "JPEG")[:9_000], "truncated"),
        (npy(np.zeros((9, 9)))[:-8], "truncated"),
        (npy(np.array([[{}]])), "Python objects"),
        (png_claiming(9_000, 9_000), "9000 × 9000 .* 64 megapixels"),
        (png_claiming(60_000, 60_000), "64 megapixels"),
        (npy(np.zeros((9, 9))).replace(b"(9, 9), }      ", b"(7000, 7000), }"), "256 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files(data, cause):
    with pytest.raises(ml.MorpholabError, match=cause):
        ml.read(data)


def test_bad_places(tmp_path):
    with pytest.raises(ml.MorpholabError, match=r"Cannot open .*absent\.png"):
        ml.read(tmp_path / "absent.png")
    with pytest.raises(ml.MorpholabError, match="Cannot write the format “docx”"):
        ml.write(tmp_path / "a.docx", ml.grid("1"))
    with pytest.raises(ml.MorpholabError, match="Choose another location"):
        ml.write(tmp_path / "absent" / "a.png", ml.grid("1"))
    assert list(tmp_path.iterdir()) == []


def test_scans_have_dark_objects_and_masks_do_not(shared_images):
    assert has_dark_objects(ml.read(shared_images / "task" / "sheet_music.tif"))
    assert has_dark_objects(ml.read(shared_images / "task" / "text_page_skewed.png"))
    assert not has_dark_objects(ml.read(shared_images / "task" / "coins.png"))
    assert not has_dark_objects(skimage.data.coins() > 107)
