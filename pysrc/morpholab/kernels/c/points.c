// The twins of points.py.
#include "vectors.h"

EXPORT void split_at(const uint8_t *restrict bytes, int32_t count, uint8_t level, bool is_above,
                     uint8_t *restrict out) {
    for (ptrdiff_t at = 0; at < count; at++) {
        out[at] = (bytes[at] >= level) == is_above;
    }
}

EXPORT void weighted_mean(const uint8_t *restrict rgb, int32_t count, uint16_t red, uint16_t green,
                          uint16_t blue, uint8_t *restrict out) {
    const Divisor shares = divisor(red + green + blue);
    for (ptrdiff_t at = 0; at < count; at++) {
        out[at] =
            rounded_quotient(rgb[3 * at] * red + rgb[3 * at + 1] * green + rgb[3 * at + 2] * blue, shares);
    }
}
