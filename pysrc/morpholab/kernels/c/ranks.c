// The twin of ranks.py: a sliding histogram in constant time (Perreault and Hébert, 2007).
//
// A histogram has two tiers of 16 counts: one for the high four bits, and for each of those one for the low
// four. The counts are cumulative, so a rank is found by one comparison, with no search.
#include "vectors.h"

typedef struct {
    u16x8 low, high;
} Counts;

static const u8x16 PLACES = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

// Each column's histogram: the first tier, then the second for each value of the high bits.
INLINE uint8_t *column_at(uint8_t *columns, ptrdiff_t width, ptrdiff_t tier, ptrdiff_t column) {
    return columns + (tier * width + column) * 16;
}

INLINE void count_pixel(uint8_t *columns, ptrdiff_t width, ptrdiff_t column, uint8_t value, bool is_added) {
    uint8_t *coarse = column_at(columns, width, 0, column);
    uint8_t *fine = column_at(columns, width, 1 + value / 16, column);
    const u8x16 from_high = (u8x16)(PLACES >= (uint8_t)(value / 16)); // −1 where it holds
    const u8x16 from_low = (u8x16)(PLACES >= (uint8_t)(value % 16));
    store(coarse, is_added ? load(coarse) - from_high : load(coarse) + from_high);
    store(fine, is_added ? load(fine) - from_low : load(fine) + from_low);
}

INLINE Counts plus(Counts counts, const uint8_t *column) {
    return (Counts){counts.low + load_widened(column), counts.high + load_widened(column + 8)};
}

INLINE Counts minus(Counts counts, const uint8_t *column) {
    return (Counts){counts.low - load_widened(column), counts.high - load_widened(column + 8)};
}

// How many of the counts are at most `rank`.
INLINE int32_t place_of(Counts counts, uint16_t rank) {
    const u64x2 ones = (u64x2)(-((counts.low <= rank) + (counts.high <= rank)));
    return (int32_t)((ones[0] + ones[1]) * 0x0001000100010001ULL >> 48);
}

static void rank_row(uint8_t *columns, int32_t width, int32_t side, uint16_t rank, uint8_t *out,
                     ptrdiff_t step) {
    // A second tier is brought up to date only when the rank falls into it. `ends` says how far it has come.
    Counts fine[16] = {0};
    int32_t ends[16] = {0};
    Counts coarse = {0};
    for (ptrdiff_t column = 0; column < side - 1; column++) {
        coarse = plus(coarse, column_at(columns, width, 0, column));
    }
    for (int32_t left = 0; left + side <= width; left++) {
        coarse = plus(coarse, column_at(columns, width, 0, left + side - 1));
        const int32_t high = place_of(coarse, rank);
        uint16_t before[17] = {0};
        __builtin_memcpy(before + 1, &coarse, sizeof coarse);

        const uint8_t *tier = column_at(columns, width, 1 + high, 0);
        Counts counts = fine[high];
        ptrdiff_t end = ends[high];
        if (2 * (end - left) <= side) {
            counts = (Counts){0};
            for (end = left; end < left + side; end++) {
                counts = plus(counts, tier + 16 * end);
            }
        }
        for (; end < left + side; end++) {
            counts = minus(plus(counts, tier + 16 * end), tier + 16 * (end - side));
        }
        fine[high] = counts;
        ends[high] = (int32_t)end;
        out[left * step] = (uint8_t)(16 * high + place_of(counts, (uint16_t)(rank - before[high])));
        coarse = minus(coarse, column_at(columns, width, 0, left));
    }
}

// One channel of some columns. `columns` comes filled with 0, and a side has at most 255 pixels.
EXPORT void rank_bytes(const uint8_t *padded, int32_t pitch, uint8_t *out, int32_t out_pitch, int32_t first,
                       int32_t channels, int32_t rows, int32_t width, int32_t side, int32_t rank,
                       uint8_t *columns) {
    for (ptrdiff_t row = 0; row < rows; row++) {
        const uint8_t *line = padded + first + row * pitch;
        for (ptrdiff_t column = 0; column < width; column++) {
            if (row >= side) {
                count_pixel(columns, width, column, line[column * channels - (ptrdiff_t)side * pitch], false);
            }
            count_pixel(columns, width, column, line[column * channels], true);
        }
        if (row >= side - 1) {
            rank_row(columns, width, side, (uint16_t)rank, out + first + (row - side + 1) * out_pitch,
                     channels);
        }
    }
}
