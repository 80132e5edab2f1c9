// The twin of voting.py.
#include "vectors.h"

// `votes` comes filled with 0.
EXPORT void cast_votes(const double *xs, const double *ys, int32_t count, const double *weights, int32_t rows,
                       double shift, int32_t *votes, int32_t size) {
    enum { AT_ONCE = 256 };
    for (int32_t start = 0; start < count; start += AT_ONCE) {
        const int32_t end = lesser(start + AT_ONCE, count);
        for (ptrdiff_t row = 0; row < rows; row++) {
            const double a = weights[2 * row];
            const double b = weights[2 * row + 1];
            int32_t *line = votes + row * size;
            // Neighbours often vote for one cell and would wait for each other, so two halves go side by
            // side.
            const ptrdiff_t half = (ptrdiff_t)(end - start) / 4 * 2;
            for (ptrdiff_t at = start; at < start + half; at += 2) {
                for (ptrdiff_t k = at; k <= at + half; k += half) {
                    const u32x4 cells =
                        (u32x4)as_whole(floor_of(a * (f64x2)load(xs + k) + b * (f64x2)load(ys + k) + shift));
                    line[cells[0] < (uint32_t)size ? cells[0] : 0]++;
                    line[cells[2] < (uint32_t)size ? cells[2] : 0]++;
                }
            }
            for (ptrdiff_t at = start + 2 * half; at < end; at++) {
                line[clamped((int32_t)(a * xs[at] + b * ys[at] + shift), 0, size - 1)]++;
            }
        }
    }
}

// `votes` comes filled with 0. The sums are made in bytes, 64 at a time, and emptied before one can overflow.
EXPORT void sum_of_slices(const uint8_t *flat, const int32_t *starts, int32_t count, uint16_t *votes,
                          int32_t size) {
    ptrdiff_t at = 0;
    for (; at + 64 <= size; at += 64) {
        for (int32_t batch = 0; batch < count; batch += UINT8_MAX) {
            u8x16 sums[4] = {0};
            for (int32_t term = batch; term < lesser(batch + UINT8_MAX, count); term++) {
                for (ptrdiff_t k = 0; k < 4; k++) {
                    sums[k] += load(flat + starts[term] + at + 16 * k);
                }
            }
            uint8_t bytes[64];
            __builtin_memcpy(bytes, sums, sizeof bytes);
            for (ptrdiff_t k = 0; k < 64; k += 8) {
                store(votes + at + k, (u8x16)((u16x8)load(votes + at + k) + load_widened(bytes + k)));
            }
        }
    }
    for (; at < size; at++) {
        for (int32_t term = 0; term < count; term++) {
            votes[at] += flat[starts[term] + at];
        }
    }
}
