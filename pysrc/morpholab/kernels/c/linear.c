// The twin of linear.py.
#include "vectors.h"

INLINE void add_up(const uint16_t *columns, ptrdiff_t count, ptrdiff_t channels, uint32_t *totals) {
    ptrdiff_t at = 0;
    // For one channel, four at a time: each lane takes the one before it, and then the two before those.
    for (u32x4 before = {0}; channels == 1 && at + 4 <= count; at += 4) {
        typedef uint16_t u16x4 __attribute__((vector_size(8)));
        u16x4 four;
        __builtin_memcpy(&four, columns + at, sizeof four);
        u32x4 sums = __builtin_convertvector(four, u32x4);
        sums += __builtin_shufflevector(sums, (u32x4){0}, 4, 0, 1, 2);
        sums += __builtin_shufflevector(sums, (u32x4){0}, 4, 4, 0, 1);
        store(totals + at, (u8x16)(sums + before));
        before += __builtin_shufflevector(sums, sums, 3, 3, 3, 3);
    }
    for (; at < count; at++) {
        totals[at] = totals[at - channels] + columns[at];
    }
}

// `columns` comes filled with 0. It holds each column's sum over the window's rows, and `running` their
// running total along the row, for each channel.
EXPORT void mean_of_bytes(const uint8_t *restrict padded, int32_t rows, int32_t pitch, int32_t channels,
                          int32_t side, uint8_t *restrict out, uint16_t *restrict columns,
                          uint32_t *restrict running) {
    const ptrdiff_t span = (ptrdiff_t)side * channels;
    const ptrdiff_t width = pitch - span + channels;
    const Divisor cells = divisor(side * side);
    for (ptrdiff_t row = 0; row < rows; row++) {
        for (ptrdiff_t at = 0; at < pitch; at++) {
            columns[at] += padded[row * pitch + at];
        }
        if (row < side - 1) {
            continue;
        }
        add_up(columns, pitch, channels, running + channels);
        for (ptrdiff_t at = 0; at < width; at++) {
            out[at] = rounded_quotient((int32_t)(running[at + span] - running[at]), cells);
        }
        out += width;
        for (ptrdiff_t at = 0; at < pitch; at++) {
            columns[at] -= padded[(row - side + 1) * pitch + at];
        }
    }
}
