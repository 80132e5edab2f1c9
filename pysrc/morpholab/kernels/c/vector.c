// The twins of vector.py.
#include "folds.h"

INLINE void run_fold(uint8_t *cells, Type type, const Fold *fold, bool is_maximum) {
    const ptrdiff_t size = size_of(type);
    const ptrdiff_t end = fold->length * size;
    uint8_t *target = cells + fold->target * size;
    const uint8_t *a = cells + fold->sources[0] * size;
    const uint8_t *b = cells + fold->sources[1] * size;
    const uint8_t *c = cells + fold->sources[2] * size;
    const uint8_t *d = cells + fold->sources[3] * size;
    // A fold of one or two slices repeats them as the third and fourth, which need not be read.
    if (a == c && b == d) {
#pragma GCC unroll 4
        for (ptrdiff_t at = 0; at < end; at += 16) {
            store(target + at, extreme(load(a + at), load(b + at), type, is_maximum));
        }
        return;
    }
#pragma GCC unroll 4
    for (ptrdiff_t at = 0; at < end; at += 16) {
        const u8x16 first = extreme(load(a + at), load(b + at), type, is_maximum);
        const u8x16 second = extreme(load(c + at), load(d + at), type, is_maximum);
        store(target + at, extreme(first, second, type, is_maximum));
    }
}

INLINE void run_fold_of(uint8_t *cells, Type type, const Fold *fold, bool is_dual) {
    if (fold->is_maximum != is_dual) {
        run_fold(cells, type, fold, true);
    } else {
        run_fold(cells, type, fold, false);
    }
}

void run_folds_within(uint8_t *cells, Type type, const Fold *folds, int32_t count, bool is_dual) {
    for (const Fold *fold = folds; fold < folds + count; fold++) {
        switch (type) {
        case UINT8: run_fold_of(cells, UINT8, fold, is_dual); break;
        case UINT16: run_fold_of(cells, UINT16, fold, is_dual); break;
        case INT32: run_fold_of(cells, INT32, fold, is_dual); break;
        case FLOAT32: run_fold_of(cells, FLOAT32, fold, is_dual); break;
        case FLOAT64: run_fold_of(cells, FLOAT64, fold, is_dual); break;
        }
    }
}

EXPORT void run_folds(uint8_t *cells, Type type, const Fold *folds, int32_t count) {
    run_folds_within(cells, type, folds, count, false);
}

// Eight sums at a time, kept in registers. The terms come in Python's order, so the last bit agrees.
EXPORT void weigh(double *cells, int32_t target, int32_t length, const int32_t *sources,
                  const double *weights, int32_t count) {
    for (ptrdiff_t at = 0; at < length; at += 8) {
        f64x2 sums[4] = {0};
        for (int32_t term = 0; term < count; term++) {
            for (ptrdiff_t k = 0; k < 4; k++) {
                sums[k] += (f64x2)load(cells + sources[term] + at + 2 * k) * weights[term];
            }
        }
        for (ptrdiff_t k = 0; k < 4; k++) {
            store(cells + target + at + 2 * k, (u8x16)sums[k]);
        }
    }
}

// Eight sums at a time, in 16 bits. A row's last sums may run into the next row, which is written afterwards.
EXPORT void weigh_bytes(const uint8_t *bytes, int32_t pitch, double *out, int32_t rows, int32_t width,
                        const int32_t *sources, const uint16_t *weights, int32_t count) {
    for (int32_t row = 0; row < rows; row++, bytes += pitch, out += width) {
        for (ptrdiff_t column = 0; column < width; column += 8) {
            u16x8 sums = {0};
            for (int32_t term = 0; term < count; term++) {
                sums += load_widened(bytes + sources[term] + column) * weights[term];
            }
            typedef double f64x8 __attribute__((vector_size(64)));
            const f64x8 wide = __builtin_convertvector((i16x8)sums, f64x8);
            __builtin_memcpy(out + column, &wide, sizeof wide);
        }
    }
}

EXPORT void hypot_in_place(double *xs, const double *ys, int32_t count) {
    for (int32_t at = 0; at < count; at++) {
        xs[at] = __builtin_sqrt(xs[at] * xs[at] + ys[at] * ys[at]);
    }
}
