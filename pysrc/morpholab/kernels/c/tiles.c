// The twin of tiles.py. It rounds where scikit-image rounds, so that the pixels are the same.
#include "vectors.h"

enum { BINS = 256, WHITE = 16383 };

// Cut the histogram off at `limit`, and spread what was cut off over the bins that have room.
static void limit_contrast(int32_t *counts, int32_t limit) {
    int32_t excess = 0;
    for (ptrdiff_t bin = 0; bin < BINS; bin++) {
        excess += greater(counts[bin] - limit, 0);
        counts[bin] = lesser(counts[bin], limit);
    }
    const int32_t each = excess / BINS;
    int32_t open = 0;
    for (ptrdiff_t bin = 0; bin < BINS; bin++) {
        const int32_t raised = counts[bin] + each < limit - each ? counts[bin] + each : limit;
        excess -= raised - counts[bin];
        counts[bin] = raised;
        open += raised < limit;
    }
    while (excess > 0 && open > 0) {
        for (int32_t first = 0; first < BINS && excess > 0 && open > 0; first++) {
            for (int32_t bin = first, step = greater(open / excess, 1); bin < BINS; bin += step) {
                if (counts[bin] < limit) {
                    open -= ++counts[bin] == limit;
                    excess--;
                }
            }
        }
    }
}

// For each tile, the new level of each bin. The picture is a whole number of tiles.
EXPORT void map_tiles(const uint8_t *bins, int32_t down, int32_t across, int32_t height, int32_t width,
                      int32_t limit, uint16_t *maps) {
    const ptrdiff_t pitch = (ptrdiff_t)across * width;
    for (ptrdiff_t tile = 0; tile < (ptrdiff_t)down * across; tile++, maps += BINS) {
        const uint8_t *line = bins + tile / across * height * pitch + tile % across * width;
        int32_t counts[4][BINS] = {0};
        for (int32_t row = 0; row < height; row++, line += pitch) {
            ptrdiff_t at = 0;
            for (; at + 4 <= width; at += 4) {
#pragma GCC unroll 4
                for (ptrdiff_t k = 0; k < 4; k++) {
                    counts[k][line[at + k]]++;
                }
            }
            for (; at < width; at++) {
                counts[0][line[at]]++;
            }
        }
        for (ptrdiff_t bin = 0; bin < BINS; bin++) {
            counts[0][bin] += counts[1][bin] + counts[2][bin] + counts[3][bin];
        }
        limit_contrast(counts[0], limit);
        double total = 0;
        for (ptrdiff_t bin = 0; bin < BINS; bin++) {
            total += counts[0][bin];
            const double level = total * ((double)WHITE / (height * width));
            maps[bin] = (uint16_t)(level < WHITE ? level : WHITE);
        }
    }
}

typedef float f32x2 __attribute__((vector_size(8)));

// A pixel's four terms. `sides` are its weights for the left and the right tiles.
INLINE f32x4 terms_of(const f64x2 levels[2], f64x2 sides, double lower) {
    const f32x2 top = __builtin_convertvector(levels[0] * (sides * (1 - lower)), f32x2);
    const f32x2 bottom = __builtin_convertvector(levels[1] * (sides * lower), f32x2);
    return __builtin_shufflevector(top, bottom, 0, 1, 2, 3);
}

// A row between the centres of four tiles. Four pixels' terms are transposed, so that each is summed in a
// lane.
static void blend_row(const uint8_t *restrict bins, ptrdiff_t count, const f64x2 (*levels)[2], double lower,
                      const double *restrict shares, uint16_t *restrict out) {
    ptrdiff_t at = 0;
    for (; at + 4 <= count; at += 4) {
        f32x4 terms[4];
        for (ptrdiff_t k = 0; k < 4; k++) {
            terms[k] = terms_of(levels[bins[at + k]], (f64x2)load(shares + 2 * (at + k)), lower);
        }
        const f32x4 a = __builtin_shufflevector(terms[0], terms[1], 0, 4, 1, 5);
        const f32x4 b = __builtin_shufflevector(terms[2], terms[3], 0, 4, 1, 5);
        const f32x4 c = __builtin_shufflevector(terms[0], terms[1], 2, 6, 3, 7);
        const f32x4 d = __builtin_shufflevector(terms[2], terms[3], 2, 6, 3, 7);
        const f32x4 sums =
            __builtin_shufflevector(a, b, 0, 1, 4, 5) + __builtin_shufflevector(a, b, 2, 3, 6, 7) +
            __builtin_shufflevector(c, d, 0, 1, 4, 5) + __builtin_shufflevector(c, d, 2, 3, 6, 7);
        const u16x8 whole = (u16x8)(__builtin_convertvector(sums, i32x4));
        const u16x8 four = __builtin_shufflevector(whole, whole, 0, 2, 4, 6, 0, 2, 4, 6);
        __builtin_memcpy(out + at, &four, 4 * sizeof *out);
    }
    for (; at < count; at++) {
        const f32x4 terms = terms_of(levels[bins[at]], (f64x2)load(shares + 2 * at), lower);
        out[at] = (uint16_t)(terms[0] + terms[1] + terms[2] + terms[3]);
    }
}

// `ends` gets the least and the greatest result.
EXPORT void blend_tiles(const uint8_t *bins, int32_t down, int32_t across, int32_t height, int32_t width,
                        const uint16_t *maps, const double *shares, uint16_t *out, int32_t rows,
                        int32_t columns, uint16_t *ends) {
    f64x2 levels[BINS][2];
    for (int32_t i = 0, top = -(height / 2); top < rows; i++, top += height) {
        for (int32_t j = 0, left = -(width / 2); left < columns; j++, left += width) {
            for (int32_t k = 0; k < 2; k++) {
                const uint16_t *row_maps = maps + (ptrdiff_t)clamped(i - 1 + k, 0, down - 1) * across * BINS;
                const uint16_t *west = row_maps + (ptrdiff_t)greater(j - 1, 0) * BINS;
                const uint16_t *east = row_maps + (ptrdiff_t)lesser(j, across - 1) * BINS;
                for (ptrdiff_t bin = 0; bin < BINS; bin++) {
                    levels[bin][k] = (f64x2){west[bin], east[bin]};
                }
            }
            const ptrdiff_t first = greater(left, 0);
            for (ptrdiff_t row = greater(top, 0); row < lesser(top + height, rows); row++) {
                blend_row(bins + row * across * width + first, lesser(left + width, columns) - first, levels,
                          (double)(row - top) / height, shares + 2 * (first - left),
                          out + row * columns + first);
            }
        }
    }
    uint16_t low = UINT16_MAX;
    uint16_t high = 0;
    for (ptrdiff_t at = 0; at < (ptrdiff_t)rows * columns; at++) {
        low = out[at] < low ? out[at] : low;
        high = out[at] > high ? out[at] : high;
    }
    ends[0] = low;
    ends[1] = high;
}
