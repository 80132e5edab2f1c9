import numpy as np
import PIL.Image
import pytest
import skimage.data
import skimage.morphology
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import ndimage

import morpholab as ml
from morpholab import grid
from morpholab.core.messages import watch_progress
from morpholab.operations.thinning import THICKENING_TEMPLATES, THINNING_TEMPLATES
from tests import thinning_oracles as slow
from tests.strategies import blobs
from tests.thinning_oracles import points

EIGHT = np.ones((3, 3))
cycles = st.none() | st.integers(0, 2)
RULES = {
    ml.thinning: slow.template_rules(THINNING_TEMPLATES),
    ml.zhang_suen: slow.zhang_suen_rules(),
    ml.lu_wang: slow.zhang_suen_rules(least=3),
    ml.stentiford: slow.STENTIFORD_RULES,
    ml.zhang_wang: [slow.zhang_wang_rule],
    ml.rosenfeld: slow.ROSENFELD_RULES,
}
KEEP_TOPOLOGY = [ml.thinning, ml.guo_hall, ml.sequential_thinning, ml.stentiford]
KEEP_TOPOLOGY += [ml.naccache_shinghal, ml.hilditch, ml.rosenfeld]


def topology(image):
    return ndimage.label(image, EIGHT)[1], ndimage.label(~np.pad(image, 1))[1] - 1


@pytest.mark.parametrize("method", RULES)
@given(blobs(), cycles)
def test_parallel_methods_match_their_definitions(method, image, limit):
    assert points(method(image, cycles=limit)) == slow.parallel(points(image), RULES[method], limit)


@settings(max_examples=200)
@given(blobs())
def test_sequential_thinning_matches_its_definition(image):
    assert points(ml.sequential_thinning(image)) == slow.sequential(points(image))


@pytest.mark.parametrize(
    ("method", "cycle"),
    [(ml.naccache_shinghal, slow.naccache_shinghal_cycle), (ml.hilditch, slow.hilditch_cycle)],
)
@given(blobs(), cycles)
def test_raster_scans_match_their_definitions(method, cycle, image, limit):
    assert points(method(image, cycles=limit)) == slow.repeated(cycle, points(image), limit)


TEE = "111111111/111111111/111111111/000111100/000111100/000111100/000111100"
RING = "011110011/111111011/110111000/111111000/011111100/000011110/000000111"
EXAMPLES = [
    (
        ml.naccache_shinghal,
        TEE,
        "000000000/011111110/000111100/000011000/000011000/000011000/000000000",
        "000000000/011100100/000011000/000001000/000001000/000001000/000000000",
    ),
    (
        ml.naccache_shinghal,
        RING,
        "000000001/011110001/010010000/010110000/001011000/000000100/000000011",
        "000000001/001100001/010010000/010100000/001011000/000000100/000000011",
    ),
    (
        ml.zhang_wang,
        TEE,
        "000000000/011111110/000111100/000011000/000011000/000011000/000000000",
        "000000000/011100100/000011000/000010000/000010000/000000000/000000000",
    ),
    (
        ml.zhang_wang,
        RING,
        "000000000/011110000/110110000/011110000/001011000/000000100/000000010",
        "000000000/011100000/010100000/011110000/000011000/000000100/000000010",
    ),
    (
        ml.hilditch,
        TEE,
        "000000000/011111110/000111100/000011000/000011000/000011000/000000000",
        "000000000/011000000/000110000/000001000/000001000/000000000/000000000",
    ),
    (
        ml.hilditch,
        RING,
        "000000000/011110001/010010000/010110000/001011000/000000100/000000010",
        "000000000/001100001/010010000/010100000/001011000/000000100/000000010",
    ),
    (
        ml.rosenfeld,
        TEE,
        "000000000/111111111/000011000/000011000/000011000/000011000/000000000",
        "000000000/111100111/000011000/000001000/000001000/000000000/000000000",
    ),
    (
        ml.rosenfeld,
        RING,
        "000000000/001100011/010010000/010110000/001001000/000000100/000000000",
        "000000000/001100011/010010000/010110000/001001000/000000100/000000000",
    ),
]


@pytest.mark.parametrize(("method", "given_grid", "first_cycle", "result"), EXAMPLES)
def test_worked_examples(method, given_grid, first_cycle, result):
    assert_array_equal(method(grid(given_grid), cycles=1), grid(first_cycle))
    assert_array_equal(method(grid(given_grid)), grid(result))


@given(blobs(), st.none() | st.integers(1, 2))
def test_guo_hall_agrees_with_scikit_image(image, limit):
    assert_array_equal(ml.guo_hall(image, cycles=limit), skimage.morphology.thin(image, limit))


templates = st.lists(
    st.from_regex(r"\A[01x]{3}(/[01x]{3}){1,2}\Z|\A[01x]{4}1\Z").filter(lambda t: set(t) - set("x/")),
    min_size=1,
    max_size=3,
)


@pytest.mark.slow
@given(blobs(), templates, cycles)
def test_the_users_own_templates(image, own, limit):
    expected = slow.parallel(points(image), slow.template_rules(own), limit)
    assert points(ml.thinning(image, own, cycles=limit)) == expected
    assert points(ml.thinning(image, " ".join(own), cycles=limit)) == expected


@given(blobs(), st.integers(1, 3), st.just(THICKENING_TEMPLATES) | templates)
def test_thickening_matches_its_definition(image, limit, sequence):
    a, frame = points(image), set(np.ndindex(image.shape))
    for template in list(sequence) * limit:
        a |= {p for p in frame if slow.matches(a, p, template)}
    grown = np.array([[(r, c) in a for c in range(image.shape[1])] for r in range(image.shape[0])])
    assert_array_equal(
        ml.thickening(image, sequence, cycles=limit), ndimage.binary_propagation(image, EIGHT, grown)
    )


@given(blobs(), st.integers(0, 3), st.sampled_from(["stentiford", "zhang-suen"]))
def test_limited_thinning_deletes_only_inside_its_mask(image, layers, method):
    mask = np.indices(image.shape)[1] < image.shape[1] / 2
    rules = RULES[getattr(ml, method.replace("-", "_"))]
    expected = slow.parallel(points(image), rules, layers, points(mask))
    assert points(ml.limited_thinning(image, mask, layers=layers, method=method)) == expected


@pytest.mark.parametrize("method", KEEP_TOPOLOGY)
@given(blobs(side=24))
def test_topology_is_kept(method, image):
    assert topology(method(image)) == topology(image)


@pytest.mark.parametrize("method", [ml.zhang_suen, ml.lu_wang])
@given(blobs())
def test_erased_objects_are_owned_up_to(method, image):
    with ml.collect_notes() as notes:
        erased = topology(image)[0] - topology(method(image))[0]
    assert [note.values["count"] for note in notes] == ([erased] if erased else [])


@pytest.mark.parametrize("method", [ml.thinning, ml.sequential_thinning])
def test_the_default_thinnings_keep_a_block_and_a_staircase(method):
    assert method(grid("0000/0110/0110/0000")).any()
    staircase = np.eye(12, 13, dtype=bool) | np.eye(12, 13, 1, dtype=bool)
    assert method(staircase).any(axis=1).sum() >= 11  # of 12 rows: the blunt end may lose its corner


def test_stentiford_prepares_in_order():
    image = skimage.data.binary_blobs(64, 0.1, rng=3)
    expected = ml.stentiford(ml.acute_angle_emphasis(ml.stentiford_presmooth(image)))
    assert_array_equal(ml.stentiford(image, presmooth=True, emphasis=True), expected)
    assert (expected != ml.stentiford(image)).any()


def test_raster_order_thinning_reports_progress():
    with watch_progress((said := []).append):
        ml.sequential_thinning(np.ones((9, 9), bool))
    assert said[0] == "Cycle 1: 32 pixels deleted"


@given(blobs())
def test_single_rules_match_their_definitions(image):
    a, frame = points(image), set(np.ndindex(image.shape))
    rings = {p: slow.ring(a, p) for p in frame}

    def parts(n):
        window = np.array([[n[3], n[2], n[1]], [n[4], 0, n[0]], [n[5], n[6], n[7]]])
        return ndimage.label(window, EIGHT)[1]

    assert all(ml.connectivity_number(image)[p] == slow.yokoi(rings[p]) for p in a)
    assert all(ml.connectivity_number(image, "crossing")[p] == slow.crossings(rings[p]) for p in a)
    assert points(ml.majority(image)) == {p for p in frame if sum(rings[p]) + (p in a) >= 5}
    assert points(ml.clean(image)) == {p for p in a if any(rings[p])}
    assert points(ml.spur(image)) == {p for p in a if sum(rings[p]) != 1}
    assert points(ml.bridge_gaps(image)) == a | {p for p in frame if parts(rings[p]) >= 2}


def test_the_comparison_table():
    image = ~skimage.data.horse()[::3, ::3]
    image[1:3, 1:3] = True
    rows = {row["method"]: row for row in ml.thinning_quality(image).to_json()}
    assert [row["objects_lost"] for row in rows.values()] == [0, 1, 1, 0, 0, 0]

    thin, row = skimage.morphology.thin(image), rows["Guo–Hall thinning"]
    turned = np.rot90(skimage.morphology.thin(np.rot90(image)), -1)
    assert row["same_turned"] == pytest.approx(100 * (thin & turned).sum() / (thin | turned).sum())
    assert row["end_points"] == sum(slow.crossings(slow.ring(points(thin), p)) == 1 for p in points(thin))
    distances, covered = ndimage.distance_transform_cdt(np.pad(image, 1))[1:-1, 1:-1], np.zeros_like(image)
    for r, c in points(thin):
        covered[
            r - distances[r, c] + 1 : r + distances[r, c], c - distances[r, c] + 1 : c + distances[r, c]
        ] = True
    assert row["rebuilt"] == pytest.approx(100 * covered.sum() / image.sum())
    assert rows["Thinning by templates"]["noise_ends"] > rows["Zhang–Suen thinning"]["noise_ends"]


@pytest.mark.parametrize("shape", [(9, 63), (9, 64), (9, 65), (3000, 130)])
def test_thinning_across_words_and_strips_agrees_with_scikit_image(shape):
    image = ndimage.uniform_filter(np.random.default_rng(3).random(shape), 5) > 0.48
    assert_array_equal(ml.guo_hall(image), skimage.morphology.thin(image))


@pytest.mark.parametrize("limit", [15, 16, 17, None])
def test_a_thick_shape_is_handed_from_bits_to_the_list(limit):
    horse = skimage.data.horse()
    assert_array_equal(ml.guo_hall(horse, cycles=limit), skimage.morphology.thin(horse, limit))


def test_a_binary_array_from_pillow_is_taken_like_any_other():
    horse = skimage.data.horse()[::4, ::4]
    theirs = np.array(PIL.Image.fromarray(horse))
    assert_array_equal(ml.guo_hall(theirs), skimage.morphology.thin(horse))
    assert_array_equal(ml.difference(theirs, horse), np.zeros_like(horse))
