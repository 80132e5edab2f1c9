// The twin of heights.py.
#include "vectors.h"

typedef struct {
    double weight;
    int32_t source, covered;
} Term;

// Eight neighbouring results, which stay in registers.
enum { VECTORS = 4 };

// Whether a term that is no further than this bound could change one of the results. A NaN could.
INLINE bool may_change(const f64x2 *so_far, const double *cells, const Term *bound, bool is_maximum) {
    u64x2 is_settled = {UINT64_MAX, UINT64_MAX};
    for (ptrdiff_t k = 0; k < VECTORS; k++) {
        const f64x2 values = (f64x2)load(cells + bound->source + 2 * k) + bound->weight;
        is_settled &= (u64x2)(is_maximum ? values <= so_far[k] : values >= so_far[k]);
    }
    return bits_of((u8x16)is_settled) != UINT16_MAX;
}

INLINE void take(f64x2 *so_far, const double *cells, const Term *term, bool is_maximum, bool has_nan) {
    for (ptrdiff_t k = 0; k < VECTORS; k++) {
        const f64x2 values = (f64x2)load(cells + term->source + 2 * k) + term->weight;
        so_far[k] = (f64x2)(has_nan ? extreme((u8x16)so_far[k], (u8x16)values, FLOAT64, is_maximum)
                                    : beyond((u8x16)values, (u8x16)so_far[k], FLOAT64, is_maximum));
    }
}

INLINE void gather(const double *cells, double *out, int32_t length, const Term *terms, int32_t count,
                   bool is_maximum, bool has_nan) {
    const double start = is_maximum ? -__builtin_inf() : __builtin_inf();
    for (ptrdiff_t at = 0; at < length; at += 8) {
        f64x2 so_far[VECTORS] = {{start, start}, {start, start}, {start, start}, {start, start}};
        for (const Term *term = terms; term < terms + count; term++) {
            if (term->covered == 0) {
                take(so_far, cells + at, term, is_maximum, has_nan);
            } else if (!may_change(so_far, cells + at, term, is_maximum)) {
                term += term->covered;
            } else if (term->covered == 16 && term[1].covered == 0) { // a full square of cells needs no tests
#pragma GCC unroll 16
                for (ptrdiff_t k = 1; k <= 16; k++) {
                    take(so_far, cells + at, term + k, is_maximum, has_nan);
                }
                term += 16;
            }
        }
        for (ptrdiff_t k = 0; k < VECTORS; k++) {
            store(out + at + 2 * k, (u8x16)so_far[k]);
        }
    }
}

EXPORT void extreme_of_terms(double *cells, int32_t target, int32_t length, const Term *terms, int32_t count,
                             bool is_maximum, bool has_nan) {
    if (has_nan) {
        gather(cells, cells + target, length, terms, count, is_maximum, true);
    } else if (is_maximum) {
        gather(cells, cells + target, length, terms, count, true, false);
    } else {
        gather(cells, cells + target, length, terms, count, false, false);
    }
}
