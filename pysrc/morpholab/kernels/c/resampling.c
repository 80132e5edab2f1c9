// The twins of resampling.py. Sums and products are in SciPy's order, so that the last bit agrees.
#include "vectors.h"

typedef struct {
    int32_t rows, columns, out_rows, out_columns, order, margin, is_filled;
} Sizes;

// The first of the pixels that a position reads, and their weights.
typedef struct {
    double weights[4];
    int32_t first, unused;
} Taps;

INLINE Taps taps_at(double place, int32_t order) {
    const double whole = __builtin_floor(order == 0 ? place + 0.5 : place);
    const double x = place - whole;
    const double z = 1 - x;
    Taps taps = {{1}, __builtin_fabs(whole) < 1e9 ? (int32_t)whole - order / 2 : -8, 0};
    if (order == 1) {
        taps.weights[0] = z;
        taps.weights[1] = 1 - z;
    } else if (order == 3) { // the cubic B-spline
        taps.weights[0] = z * z * z / 6;
        taps.weights[1] = (x * x * (x - 2) * 3 + 4) / 6;
        taps.weights[2] = (z * z * (z - 2) * 3 + 4) / 6;
        taps.weights[3] = 1 - taps.weights[0] - taps.weights[1] - taps.weights[2];
    }
    return taps;
}

// Unsigned integers are rounded half up and clipped. Signed ones are only ever moved.
INLINE void put(void *out, Type type, ptrdiff_t at, double value) {
    const double white = type == UINT8 ? UINT8_MAX : UINT16_MAX;
    switch (type) {
    case FLOAT32: ((float *)out)[at] = (float)value; break;
    case FLOAT64: ((double *)out)[at] = value; break;
    case INT32: ((int32_t *)out)[at] = (int32_t)value; break;
    default:
        put_whole(out, type, at, (int32_t)((value > 0 ? value < white ? value : white : 0) + 0.5));
        break;
    }
}

INLINE double read_at(const void *image, Type type, Sizes sizes, int32_t order, Taps down, Taps across,
                      double beyond) {
    const bool is_inside = down.first >= 0 && down.first + order < sizes.rows && across.first >= 0 &&
                           across.first + order < sizes.columns;
    double total = 0;
    for (int32_t i = 0; is_inside && i <= order; i++) {
        for (int32_t j = 0; j <= order; j++) {
            total += value_at(image, type, (ptrdiff_t)(down.first + i) * sizes.columns + across.first + j) *
                     down.weights[i] * across.weights[j];
        }
    }
    for (int32_t i = 0; !is_inside && i <= order; i++) {
        for (int32_t j = 0; j <= order; j++) {
            const int32_t row = clamped(down.first + i, 0, sizes.rows - 1);
            const int32_t column = clamped(across.first + j, 0, sizes.columns - 1);
            const bool is_beyond = sizes.is_filled && (row != down.first + i || column != across.first + j);
            total += (is_beyond ? beyond : value_at(image, type, (ptrdiff_t)row * sizes.columns + column)) *
                     down.weights[i] * across.weights[j];
        }
    }
    return total;
}

// Two neighbouring results at once, for bytes read between their pixels. Gives false near the frame.
INLINE bool read_pair(const uint8_t *image, Sizes sizes, f64x2 y, f64x2 x, const double *as_double,
                      uint8_t *out) {
    if (bits_of((u8x16)((y >= 0) & (y < sizes.rows - 1) & (x >= 0) & (x < sizes.columns - 1))) !=
        UINT16_MAX) {
        return false;
    }
    const f64x2 upper = 1 - (y - floor_of(y));
    const f64x2 left = 1 - (x - floor_of(x));
    const i32x4 places = as_whole(floor_of(y) * (double)sizes.columns + floor_of(x));
    f64x2 total = {0};
    for (ptrdiff_t i = 0; i < 2; i++) {
        for (ptrdiff_t j = 0; j < 2; j++) {
            const uint8_t *corner = image + i * sizes.columns + j;
            const f64x2 values = {as_double[corner[places[0]]], as_double[corner[places[2]]]};
            total += values * (i ? 1 - upper : upper) * (j ? 1 - left : left);
        }
    }
    const i32x4 levels = as_whole(floor_of(total + 0.5));
    out[0] = (uint8_t)levels[0];
    out[1] = (uint8_t)levels[2];
    return true;
}

// `map` is the matrix by rows, and then the offset.
INLINE void transform_as(const void *image, Type type, void *out, Type out_type, Sizes sizes, int32_t order,
                         const double *map, double beyond) {
    const double down_step = map[1];
    const double across_step = map[3];
    double as_double[256];
    for (int32_t level = 0; level < 256; level++) {
        as_double[level] = level;
    }
    for (int32_t row = 0; row < sizes.out_rows; row++) {
        const double top = map[4] + row * map[0];
        const double left = map[5] + row * map[2];
        for (int32_t column = 0; column < sizes.out_columns; column++) {
            const f64x2 pair = (f64x2){0, 1} + (double)column;
            if (order == 1 && type == UINT8 && out_type == UINT8 && column + 1 < sizes.out_columns &&
                read_pair(image, sizes, top + pair * down_step, left + pair * across_step, as_double,
                          (uint8_t *)out + (ptrdiff_t)row * sizes.out_columns + column)) {
                column++;
                continue;
            }
            const Taps down = taps_at(top + column * down_step + sizes.margin, order);
            const Taps across = taps_at(left + column * across_step + sizes.margin, order);
            put(out, out_type, (ptrdiff_t)row * sizes.out_columns + column,
                read_at(image, type, sizes, order, down, across, beyond));
        }
    }
}

EXPORT void transform(const void *image, Type type, void *out, Type out_type, const Sizes *sizes,
                      const double *map, double beyond) {
    const bool is_bytes = type == UINT8 && out_type == UINT8;
    if (sizes->order == 3) {
        transform_as(image, type, out, out_type, *sizes, 3, map, beyond);
    } else if (sizes->order == 1 && is_bytes) {
        transform_as(image, UINT8, out, UINT8, *sizes, 1, map, beyond);
    } else if (sizes->order == 1) {
        transform_as(image, type, out, out_type, *sizes, 1, map, beyond);
    } else if (is_bytes) {
        transform_as(image, UINT8, out, UINT8, *sizes, 0, map, beyond);
    } else {
        transform_as(image, type, out, out_type, *sizes, 0, map, beyond);
    }
}

enum { ROWS_AT_ONCE = 8, SPARE = 4 };

// For each column, the pixels that some rows of the result read, times those rows' weights. The end columns
// are repeated SPARE times.
INLINE void weigh_rows(const void *image, Type type, Sizes sizes, int32_t order, const Taps *down,
                       double *weighted) {
    const ptrdiff_t span = (ptrdiff_t)ROWS_AT_ONCE * (order + 1);
    for (int32_t i = 0; i <= order; i++) {
        for (ptrdiff_t k = 0; k < ROWS_AT_ONCE; k += 2) {
            const ptrdiff_t upper = (ptrdiff_t)clamped(down[k].first + i, 0, sizes.rows - 1) * sizes.columns;
            const ptrdiff_t lower =
                (ptrdiff_t)clamped(down[k + 1].first + i, 0, sizes.rows - 1) * sizes.columns;
            const f64x2 weights = {down[k].weights[i], down[k + 1].weights[i]};
            double *cells = weighted + SPARE * span + (ptrdiff_t)i * ROWS_AT_ONCE + k;
#pragma GCC unroll 4
            for (ptrdiff_t at = 0; at < sizes.columns; at++) {
                const f64x2 values =
                    type == UINT8
                        ? (f64x2)(u32x4){whole_at(image, type, upper + at), 0x43300000,
                                         whole_at(image, type, lower + at), 0x43300000} -
                              0x1p52
                        : (f64x2){value_at(image, type, upper + at), value_at(image, type, lower + at)};
                store(cells + at * span, (u8x16)(values * weights));
            }
        }
    }
    for (ptrdiff_t at = 0; at < SPARE; at++) {
        double *last = weighted + (SPARE + sizes.columns - 1) * span;
        __builtin_memcpy(weighted + at * span, weighted + SPARE * span, span * sizeof(double));
        __builtin_memcpy(last + (at + 1) * span, last, span * sizeof(double));
    }
}

// Without a turn, the columns' taps are the same in every row, and a row's weights the same in every column.
// So several rows go together, one in each lane.
INLINE void stretch_as(const void *image, Type type, void *out, Type out_type, Sizes sizes, int32_t order,
                       const double *map, const Taps *across, double *weighted) {
    const ptrdiff_t span = (ptrdiff_t)ROWS_AT_ONCE * (order + 1);
    for (int32_t top = 0; top < sizes.out_rows; top += ROWS_AT_ONCE) {
        Taps down[ROWS_AT_ONCE];
        ptrdiff_t starts[ROWS_AT_ONCE];
        for (int32_t k = 0; k < ROWS_AT_ONCE; k++) {
            const int32_t row = lesser(top + k, sizes.out_rows - 1);
            down[k] = taps_at((row + map[2]) * map[0] + sizes.margin, order);
            starts[k] = (ptrdiff_t)row * sizes.out_columns;
        }
        weigh_rows(image, type, sizes, order, down, weighted);
        for (ptrdiff_t column = 0; column < sizes.out_columns; column++) {
            const Taps taps = across[column];
            const double *cells = weighted + (taps.first + SPARE) * span;
#pragma GCC unroll 4
            for (ptrdiff_t k = 0; k < ROWS_AT_ONCE; k += 2) {
                f64x2 total = (f64x2)load(cells + k) * taps.weights[0];
#pragma GCC unroll 16
                for (ptrdiff_t term = 1; term < (ptrdiff_t)(order + 1) * (order + 1); term++) {
                    const ptrdiff_t j = term % (order + 1);
                    total += (f64x2)load(cells + j * span + term / (order + 1) * ROWS_AT_ONCE + k) *
                             taps.weights[j];
                }
                if (out_type == UINT8 && order == 1) { // nothing leaves the range
                    const u8x16 levels = (u8x16)as_whole(floor_of(total + 0.5));
                    ((uint8_t *)out)[starts[k] + column] = levels[0];
                    ((uint8_t *)out)[starts[k + 1] + column] = levels[8];
                } else {
                    put(out, out_type, starts[k] + column, total[0]);
                    put(out, out_type, starts[k + 1] + column, total[1]);
                }
            }
        }
    }
}

INLINE void copy_nearest(Type type, const uint8_t *image, uint8_t *out, Sizes sizes, const double *map,
                         const Taps *across) {
    const ptrdiff_t size = size_of(type);
    for (ptrdiff_t row = 0; row < sizes.out_rows; row++) {
        const ptrdiff_t from = clamped(taps_at(((double)row + map[2]) * map[0], 0).first, 0, sizes.rows - 1);
        for (ptrdiff_t column = 0; column < sizes.out_columns; column++, out += size) {
            __builtin_memcpy(out, image + (from * sizes.columns + across[column].first) * size, (size_t)size);
        }
    }
}

// `map` is the two steps, and then the two offsets divided by them.
EXPORT void stretch(const void *image, Type type, void *out, Type out_type, const Sizes *sizes,
                    const double *map, Taps *across, double *weighted) {
    for (int32_t column = 0; column < sizes->out_columns; column++) {
        across[column] = taps_at((column + map[3]) * map[1] + sizes->margin, sizes->order);
        across[column].first = clamped(across[column].first, -sizes->order, sizes->columns - 1);
    }
    if (sizes->order == 3) {
        stretch_as(image, type, out, out_type, *sizes, 3, map, across, weighted);
    } else if (sizes->order == 1 && type == UINT8 && out_type == UINT8) {
        stretch_as(image, UINT8, out, UINT8, *sizes, 1, map, across, weighted);
    } else if (sizes->order == 1) {
        stretch_as(image, type, out, out_type, *sizes, 1, map, across, weighted);
    } else if (type == UINT8 && out_type == UINT8) {
        copy_nearest(UINT8, image, out, *sizes, map, across);
    } else {
        stretch_as(image, type, out, out_type, *sizes, 0, map, across, weighted);
    }
}

// Turn each line into the coefficients of the cubic spline through it, by a recursive filter in each
// direction (Unser, 1999). The line is taken to be mirrored about its end pixels, or about their outer edges.
// `far` is the pole to the power of the distance between those mirrors.
EXPORT void fit_splines(double *cells, int32_t lines, int32_t line_step, int32_t length, int32_t step,
                        double pole, double far, bool is_about_edges, double *line) {
    const ptrdiff_t last = length - 1;
    for (ptrdiff_t number = 0; number < lines; number++) {
        double *own = cells + number * line_step;
        for (ptrdiff_t at = 0; at <= last; at++) {
            line[at] = own[at * step] * ((1 - pole) * (1 - 1 / pole));
        }
        const double first = line[0];
        double power = pole;
        line[0] += far * line[last];
        for (ptrdiff_t at = 1; at < last + is_about_edges && power != 0; at++) {
            line[0] += power * (line[at] + far * line[last - at]);
            power *= pole;
        }
        line[0] = is_about_edges ? line[0] * (pole / (1 - far * far)) + first : line[0] / (1 - far * far);
        for (ptrdiff_t at = 1; at <= last; at++) {
            line[at] += pole * line[at - 1];
        }
        double after = is_about_edges ? line[last] * (pole / (pole - 1))
                                      : (pole * line[last - 1] + line[last]) * pole / (pole * pole - 1);
        own[last * step] = after;
        for (ptrdiff_t at = last - 1; at >= 0; at--) {
            after = pole * (after - line[at]);
            own[at * step] = after;
        }
    }
}

// Weigh each line in place with a symmetric mask, whose outermost weight comes first. End pixels are
// repeated. Several lines go together, one in each lane.
EXPORT void blur_lines(double *cells, int32_t lines, int32_t line_step, int32_t length, int32_t step,
                       const double *weights, int32_t reach, double (*copy)[ROWS_AT_ONCE]) {
    for (int32_t first = 0; first < lines; first += ROWS_AT_ONCE) {
        double *own[ROWS_AT_ONCE];
        for (int32_t k = 0; k < ROWS_AT_ONCE; k++) {
            own[k] = cells + (ptrdiff_t)lesser(first + k, lines - 1) * line_step;
        }
        for (int32_t at = 0; at < length + 2 * reach; at++) {
            for (ptrdiff_t k = 0; k < ROWS_AT_ONCE; k++) {
                copy[at][k] = own[k][(ptrdiff_t)clamped(at - reach, 0, length - 1) * step];
            }
        }
        for (ptrdiff_t at = 0; at < length; at++) {
            f64x2 totals[ROWS_AT_ONCE / 2];
            for (ptrdiff_t k = 0; k < ROWS_AT_ONCE; k += 2) {
                totals[k / 2] = (f64x2)load(copy[at + reach] + k) * weights[reach];
            }
            for (ptrdiff_t term = 0; term < reach; term++) {
                for (ptrdiff_t k = 0; k < ROWS_AT_ONCE; k += 2) {
                    totals[k / 2] += ((f64x2)load(copy[at + term] + k) +
                                      (f64x2)load(copy[at + reach + reach - term] + k)) *
                                     weights[term];
                }
            }
            for (ptrdiff_t k = 0; k < ROWS_AT_ONCE; k++) {
                own[k][at * step] = totals[k / 2][k % 2];
            }
        }
    }
}
