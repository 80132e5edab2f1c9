// The twin of linear.py.
#include "vectors.h"

// `columns` comes filled with 0. It holds each column's sum over the window's rows, and `running` their
// running total along the row, for each channel.
EXPORT void mean_of_bytes(const uint8_t *restrict padded, int32_t rows, int32_t pitch, int32_t channels,
                          int32_t side, uint8_t *restrict out, uint16_t *restrict columns,
                          uint32_t *restrict running) {
    const ptrdiff_t span = (ptrdiff_t)side * channels;
    const ptrdiff_t width = pitch - span + channels;
    const int32_t half = side * side / 2;
    // Half a step beyond a whole number, the quotient is too far from the next for rounding to matter.
    const float offset = (float)half + 0.5F;
    const float share = 1.0F / (float)(side * side);
    for (ptrdiff_t row = 0; row < rows; row++) {
        for (ptrdiff_t at = 0; at < pitch; at++) {
            columns[at] += padded[row * pitch + at];
        }
        if (row < side - 1) {
            continue;
        }
        for (ptrdiff_t channel = 0; channel < channels; channel++) {
            uint32_t total = 0;
#pragma GCC unroll 8
            for (ptrdiff_t at = channel; at < pitch; at += channels) {
                total += columns[at];
                running[at + channels] = total;
            }
        }
        for (ptrdiff_t at = 0; at < width; at++) {
            out[at] =
                (uint8_t)(int32_t)(((float)(int32_t)(running[at + span] - running[at]) + offset) * share);
        }
        out += width;
        for (ptrdiff_t at = 0; at < pitch; at++) {
            columns[at] -= padded[(row - side + 1) * pitch + at];
        }
    }
}
