// The twins of tables.py.
#include "vectors.h"

INLINE void look_up_as(Type type, const void *indices, int32_t count, const uint8_t *table, int32_t last,
                       uint8_t *out, ptrdiff_t size) {
#pragma GCC unroll 8
    for (ptrdiff_t at = 0; at < count; at++) {
        // A table for bytes has all 256 entries.
        const int32_t index =
            type == UINT8 ? whole_at(indices, type, at) : clamped(whole_at(indices, type, at), 0, last);
        __builtin_memcpy(out + at * size, table + index * size, (size_t)size);
    }
}

// Bytes to bytes, two at a time, through a table of all pairs.
EXPORT void look_up_pairs(const uint8_t *indices, int32_t count, const uint8_t *restrict table,
                          uint16_t *restrict pairs, uint8_t *out) {
    for (ptrdiff_t second = 0; second < 256; second++) {
        for (ptrdiff_t first = 0; first < 256; first++) {
            pairs[256 * second + first] = (uint16_t)(256 * table[second] + table[first]);
        }
    }
    ptrdiff_t at = 0;
    for (; at + 16 <= count; at += 16) {
        uint16_t both[8];
        __builtin_memcpy(both, indices + at, sizeof both);
        for (ptrdiff_t k = 0; k < 8; k++) {
            __builtin_memcpy(out + at + 2 * k, pairs + both[k], sizeof *pairs);
        }
    }
    look_up_as(UINT8, indices + at, (int32_t)(count - at), table, UINT8_MAX, out + at, 1);
}

EXPORT void look_up(const void *indices, Type type, int32_t count, const uint8_t *table, int32_t last,
                    uint8_t *out, int32_t size) {
    switch (size) {
    case 1: BY_WHOLE_TYPE(look_up_as, type, indices, count, table, last, out, 1); break;
    case 2: BY_WHOLE_TYPE(look_up_as, type, indices, count, table, last, out, 2); break;
    case 4: BY_WHOLE_TYPE(look_up_as, type, indices, count, table, last, out, 4); break;
    default: BY_WHOLE_TYPE(look_up_as, type, indices, count, table, last, out, 8); break;
    }
}

// Neighbours are often equal, so they go to different tallies, and none waits for the one before.
static void tally_bytes(const uint8_t *bytes, int32_t count, int32_t *counts) {
    int32_t tallies[8][256] = {0};
    ptrdiff_t at = 0;
    for (; at + 8 <= count; at += 8) {
#pragma GCC unroll 8
        for (ptrdiff_t k = 0; k < 8; k++) {
            tallies[k][bytes[at + k]]++;
        }
    }
    for (; at < count; at++) {
        tallies[0][bytes[at]]++;
    }
    for (ptrdiff_t k = 0; k < 8; k++) {
        for (ptrdiff_t level = 0; level < 256; level++) {
            counts[level] += tallies[k][level];
        }
    }
}

INLINE void tally_as(Type type, const void *values, int32_t count, int32_t *counts, int32_t last) {
    for (ptrdiff_t at = 0, start = 0; at < count; start = at) {
        const int32_t value = whole_at(values, type, at++);
        while (type == INT32 && at < count && whole_at(values, type, at) == value) {
            at++;
        }
        counts[clamped(value, 0, last)] += (int32_t)(at - start);
    }
}

EXPORT void tally(const void *values, Type type, int32_t count, int32_t *counts, int32_t last) {
    if (type == UINT8 && last >= UINT8_MAX) {
        tally_bytes(values, count, counts);
    } else {
        BY_WHOLE_TYPE(tally_as, type, values, count, counts, last);
    }
}
