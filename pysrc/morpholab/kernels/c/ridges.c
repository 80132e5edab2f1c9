// The twin of ridges.py. Every sum is in Python's order, so that the last bit agrees.
#include "vectors.h"

// One row's gradient. Each has a spare place at both ends.
typedef struct {
    double *x, *y, *magnitude;
} Gradient;

INLINE f64x2 pair_at(const double *cells) { return (f64x2)load(cells); }
INLINE f64x2 size_of_pair(f64x2 pair) { return (f64x2)((u64x2)pair & (UINT64_MAX >> 1)); }

// One of Sobel's sums, or 0 if it is only rounding noise.
INLINE f64x2 without_noise(f64x2 sum, const f64x2 sizes[6], const double weights[6], double precision) {
    f64x2 noise = sizes[0] * (weights[0] * precision);
    for (ptrdiff_t k = 1; k < 6; k++) {
        noise += sizes[k] * (weights[k] * precision);
    }
    return (f64x2)((u64x2)sum & (u64x2)(size_of_pair(sum) > noise));
}

static void sobel_row(const double *above, const double *here, const double *below, ptrdiff_t width,
                      double precision, Gradient to) {
    for (ptrdiff_t at = 0; at < width; at += 2) {
        const f64x2 nw = pair_at(above + at), n = pair_at(above + at + 1), ne = pair_at(above + at + 2);
        const f64x2 w = pair_at(here + at), e = pair_at(here + at + 2);
        const f64x2 sw = pair_at(below + at), s = pair_at(below + at + 1), se = pair_at(below + at + 2);
        const f64x2 across[6] = {size_of_pair(nw), size_of_pair(ne), size_of_pair(w),
                                 size_of_pair(e),  size_of_pair(sw), size_of_pair(se)};
        const f64x2 down[6] = {across[0], size_of_pair(n), across[1], across[4], size_of_pair(s), across[5]};
        const f64x2 x = without_noise(ne - nw - (w + w) + (e + e) - sw + se, across,
                                      (double[]){1, 1, 2, 2, 1, 1}, precision);
        const f64x2 y = without_noise(-nw - (n + n) - ne + sw + (s + s) + se, down,
                                      (double[]){1, 2, 1, 1, 2, 1}, precision);
        store(to.x + at + 1, (u8x16)x);
        store(to.y + at + 1, (u8x16)y);
        const f64x2 square = x * x + y * y;
        store(to.magnitude + at + 1, (u8x16)(f64x2){__builtin_sqrt(square[0]), __builtin_sqrt(square[1])});
    }
    to.magnitude[width + 1] = 0;
}

// Copy a row with its end pixels repeated, and say whether its values are all ordinary: squares of their
// differences neither overflow nor vanish.
static bool copy_row(const double *restrict from, ptrdiff_t width, double *restrict to) {
    int64_t is_odd = 0;
    for (ptrdiff_t at = 0; at < width; at++) {
        const double size = __builtin_fabs(from[at]);
        is_odd |= (__builtin_isnan(size) != 0) | (size >= 1e60) | ((size < 1e-60) & (size > 0));
        to[at + 1] = from[at];
    }
    to[0] = from[0];
    to[width + 1] = from[width - 1];
    return !is_odd;
}

INLINE bool is_ridge(const double *const magnitudes[3], ptrdiff_t at, double x, double y, double tolerance) {
    const ptrdiff_t across = x < 0 ? -1 : 1;
    const ptrdiff_t down = y < 0 ? -1 : 1;
    const bool is_level = __builtin_fabs(x) >= __builtin_fabs(y);
    const double share = __builtin_fabs(is_level ? y / x : x / y);
    const ptrdiff_t side_down = is_level ? 0 : down;
    const ptrdiff_t side_across = is_level ? across : 0;
    const double ahead =
        magnitudes[1 + side_down][at + side_across] * (1 - share) + magnitudes[1 + down][at + across] * share;
    const double behind =
        magnitudes[1 - side_down][at - side_across] * (1 - share) + magnitudes[1 - down][at - across] * share;
    return (magnitudes[1][at] >= ahead - tolerance) & (magnitudes[1][at] > behind + tolerance);
}

// `work` has 13 rows of `width` + 4, and like `classes` comes filled with 0. Gives 0 for a picture that is
// not ordinary.
EXPORT int32_t classify_ridges(const double *f, int32_t rows, int32_t width, double weak, double strong,
                               double precision, double noise, double *work, uint8_t *classes) {
    const ptrdiff_t pitch = width + 4;
    double *lines[3] = {work, work + pitch, work + 2 * pitch};
    const Gradient gradients[3] = {{work + 3 * pitch, work + 4 * pitch, work + 5 * pitch},
                                   {work + 6 * pitch, work + 7 * pitch, work + 8 * pitch},
                                   {work + 9 * pitch, work + 10 * pitch, work + 11 * pitch}};
    const double *outside = work + 12 * pitch;
    // The copy runs two rows ahead of the result, and the gradient one.
    for (int32_t row = -2; row < rows; row++) {
        if (row + 2 < rows && !copy_row(f + (ptrdiff_t)(row + 2) * width, width, lines[(row + 2) % 3])) {
            return 0;
        }
        if (row >= -1 && row + 1 < rows) {
            sobel_row(lines[greater(row, 0) % 3], lines[(row + 1) % 3], lines[lesser(row + 2, rows - 1) % 3],
                      width, precision, gradients[(row + 1) % 3]);
        }
        if (row < 0) {
            continue;
        }
        const Gradient here = gradients[row % 3];
        const double *const magnitudes[3] = {row > 0 ? gradients[(row - 1) % 3].magnitude : outside,
                                             here.magnitude,
                                             row + 1 < rows ? gradients[(row + 1) % 3].magnitude : outside};
        for (ptrdiff_t at = 1; at <= width; at++) {
            const double magnitude = here.magnitude[at];
            if (magnitude >= weak && magnitude > 0) {
                const double tolerance = noise * (__builtin_fabs(lines[row % 3][at]) + magnitude);
                const bool holds = is_ridge(magnitudes, at, here.x[at], here.y[at], tolerance);
                classes[(ptrdiff_t)row * width + at - 1] =
                    (uint8_t)(holds * (magnitude >= strong ? 255 : 128));
            }
        }
    }
    return 1;
}
