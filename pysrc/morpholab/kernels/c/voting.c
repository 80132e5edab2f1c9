// The twin of voting.py.
#include "vectors.h"

// `votes` comes filled with 0.
EXPORT void cast_votes(const double *xs, const double *ys, int32_t count, const double *weights, int32_t rows,
                       double shift, int32_t *votes, int32_t size) {
    enum { AT_ONCE = 256 };
    int32_t cells[AT_ONCE];
    for (int32_t start = 0; start < count; start += AT_ONCE, xs += AT_ONCE, ys += AT_ONCE) {
        const int32_t some = lesser(AT_ONCE, count - start);
        for (ptrdiff_t row = 0; row < rows; row++) {
            const double a = weights[2 * row];
            const double b = weights[2 * row + 1];
            // Adding 1.5 · 2⁵² leaves a whole number in the low bits, far faster than WebAssembly converts
            // one.
            for (ptrdiff_t k = 0; k < some; k++) {
                const double whole = __builtin_floor(a * xs[k] + b * ys[k] + shift) + 0x1.8p52;
                int64_t bits = 0;
                __builtin_memcpy(&bits, &whole, sizeof bits);
                cells[k] = clamped((int32_t)bits, 0, size - 1);
            }
            int32_t *line = votes + row * size;
#pragma GCC unroll 4
            for (ptrdiff_t k = 0; k < some; k++) {
                line[cells[k]]++;
            }
        }
    }
}
