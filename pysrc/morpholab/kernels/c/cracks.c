// The twin of cracks.py. The picture has a margin of one pixel, and 16 spare bytes at its end.
#include "vectors.h"

// The bits of a pixel: it is an object, and its northern or southern crack has been walked.
enum { OBJECT = 1, NORTH_DONE = 2, SOUTH_DONE = 4 };
// As THROUGH in cracks.py.
enum { INSIDE, OUTSIDE, MIDPOINT, DUAL };
enum { EAST = 0, NORTH = 2, WEST = 4, SOUTH = 6 };

static const int32_t DOWN[8] = {0, -1, -1, -1, 0, 1, 1, 1};
static const int32_t RIGHT[8] = {1, 1, 0, -1, -1, -1, 0, 1};

EXPORT int32_t count_cracks(const uint8_t *pixels, int32_t size, int32_t pitch) {
    int32_t count = 0;
    for (ptrdiff_t at = 0; at < size - pitch; at += 16) {
        const u8x16 here = load(pixels + at);
        count += __builtin_popcount(bits_of((u8x16)(here != load(pixels + at + 1))) << 16U |
                                    bits_of((u8x16)(here != load(pixels + at + pitch))));
    }
    return count;
}

typedef struct {
    int32_t at, row, column, direction;
} Crack;

// Go on to the next crack, and give the square of how far its pixel is.
INLINE int32_t advance(const uint8_t *pixels, const int32_t *steps, Crack *crack) {
    const int32_t corner = (crack->direction + 7) & 7;
    const int32_t ahead = (crack->direction + 6) & 7;
    const bool turns_out = pixels[crack->at + steps[corner]];
    if (!turns_out && !pixels[crack->at + steps[ahead]]) {
        crack->direction = ahead;
        return 0;
    }
    const int32_t way = turns_out ? corner : ahead;
    *crack = (Crack){crack->at + steps[way], crack->row + DOWN[way], crack->column + RIGHT[way],
                     (crack->direction + 2 * turns_out) & 7};
    return 1 + turns_out;
}

// Append one contour's points, and give their new end.
static int32_t *walk(uint8_t *pixels, const int32_t *steps, Crack start, int32_t through, int32_t *points) {
    const int32_t scale = through == MIDPOINT ? 2 : 1;
    const int32_t out = through != INSIDE;
    const int32_t *second = points + 2;
    Crack crack = start;
    bool has_moved = true;
    do {
        if (has_moved) {
            *points++ = scale * crack.row + out * DOWN[crack.direction];
            *points++ = scale * crack.column + out * RIGHT[crack.direction];
        }
        pixels[crack.at] |= crack.direction == NORTH ? NORTH_DONE : crack.direction == SOUTH ? SOUTH_DONE : 0;
        has_moved = advance(pixels, steps, &crack) != (through == DUAL ? 2 : 0);
    } while (crack.at != start.at || crack.direction != start.direction);
    return has_moved || points == second ? points : points - 2;
}

// `contours` gets two numbers for each: where its points end, and whether it is an inner one.
EXPORT int32_t trace(uint8_t *pixels, int32_t size, int32_t pitch, int32_t through, int32_t *points,
                     int32_t *contours) {
    int32_t steps[8];
    for (ptrdiff_t k = 0; k < 8; k++) {
        steps[k] = DOWN[k] * pitch + RIGHT[k];
    }
    int32_t *end = points;
    ptrdiff_t count = 0;
    for (int32_t at = pitch; at < size - pitch;) {
        const u8x16 here = load(pixels + at);
        const u8x16 closed =
            (load(pixels + at - pitch) | here >> 1) & (load(pixels + at + pitch) | here >> 2);
        const int32_t skipped = __builtin_ctz(bits_of((u8x16)((here & ~closed & OBJECT) != 0)) | 1U << 16U);
        if (skipped == 16) { // apart from the sum below, so that the next vector need not wait for this one
            at += 16;
            continue;
        }
        at += skipped;
        if (at < size - pitch) {
            const bool is_inner = pixels[at - pitch] || (pixels[at] & NORTH_DONE);
            Crack start = {at, at / pitch - 1, at % pitch - 1, is_inner ? SOUTH : WEST};
            if (is_inner) {
                advance(pixels, steps, &start);
            }
            end = walk(pixels, steps, start, through, end);
            contours[2 * count] = (int32_t)((end - points) / 2);
            contours[2 * count++ + 1] = is_inner;
        }
    }
    return (int32_t)count;
}
