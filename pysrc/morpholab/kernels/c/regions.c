// The twins of regions.py.
#include "vectors.h"

// One bit for each of the 16 pixels from `at` on, if it differs from the pixel before.
INLINE uint32_t changes_at(Type type, const uint8_t *line, ptrdiff_t at) {
    const ptrdiff_t size = size_of(type);
    u8x16 parts[4];
    for (ptrdiff_t k = 0; k < size; k++) {
        const u8x16 change = load(line + at * size + 16 * k) ^ load(line + (at - 1) * size + 16 * k);
        parts[k] = type == UINT8 ? (u8x16)(change != 0) : (u8x16)((u32x4)change != 0);
    }
    if (type == UINT8) {
        return bits_of(parts[0]);
    }
#define EVERY_OTHER(a, b)                                                                                    \
    __builtin_shufflevector(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30)
    return bits_of(EVERY_OTHER(EVERY_OTHER(parts[0], parts[1]), EVERY_OTHER(parts[2], parts[3])));
}

// The same for up to 64 pixels, as far as the row goes.
INLINE uint64_t changes_from(Type type, const uint8_t *line, ptrdiff_t at, ptrdiff_t width) {
    uint64_t bits = 0;
    ptrdiff_t k = 0;
    for (; k < 64 && at + k + 16 <= width; k += 16) {
        bits |= (uint64_t)changes_at(type, line, at + k) << k;
    }
    for (; k < 64 && at + k < width; k++) {
        bits |= (uint64_t)(whole_at(line, type, at + k) != whole_at(line, type, at + k - 1)) << k;
    }
    return bits;
}

// `runs` has three rows of `room`: row, first column and length. With no room, gives how much would be ample.
INLINE int32_t find_runs_as(Type type, const uint8_t *image, int32_t rows, int32_t width, int32_t *runs,
                            ptrdiff_t room) {
    int32_t count = 0;
    for (int32_t row = 0; row < rows; row++, image += width * size_of(type)) {
        int32_t first = 0;
        // Every run is written, and one of 0 is overwritten by the next, which spares a branch.
        for (int32_t at = 1; at <= width; at += 64) {
            uint64_t bits =
                changes_from(type, image, at, width) | (width - at < 64 ? 1ULL << (width - at) : 0);
            for (count += room ? 0 : __builtin_popcountll(bits); room && bits; bits &= bits - 1) {
                const int32_t next = at + __builtin_ctzll(bits);
                runs[count] = row;
                runs[room + count] = first;
                runs[2 * room + count] = next - first;
                count += whole_at(image, type, first) != 0;
                first = next;
            }
        }
    }
    return count;
}

EXPORT int32_t find_runs(const uint8_t *image, Type type, int32_t rows, int32_t width, int32_t *runs,
                         int32_t room) {
    return type == UINT8 ? find_runs_as(UINT8, image, rows, width, runs, room)
                         : find_runs_as(INT32, image, rows, width, runs, room);
}

EXPORT void count_exits(const int32_t *labels, int32_t width, const int32_t *row, const int32_t *first,
                        const int32_t *length, const int32_t *owner, int32_t count, double *sides,
                        double *corners) {
    for (ptrdiff_t run = 0; run < count; run++) {
        const int32_t *here = labels + (ptrdiff_t)row[run] * width + first[run];
        const int32_t last = length[run] - 1;
        int32_t north = 0;
        int32_t diagonal = 0;
        if (row[run] > 0) {
            const int32_t *above = here - width;
            for (ptrdiff_t at = 0; at <= last; at++) {
                north += above[at] == *here;
            }
            // The two diagonal neighbours are the same pixels, shifted by one each way.
            diagonal = 2 * north - (above[0] == *here) - (above[last] == *here);
            diagonal += first[run] > 0 && above[-1] == *here;
            diagonal += first[run] + last + 1 < width && above[last + 1] == *here;
        }
        sides[owner[run]] += 1 + length[run] - north;
        corners[owner[run]] += 2 * length[run] - diagonal;
    }
}

EXPORT void find_boxes(const int32_t *row, const int32_t *first, const int32_t *length, const int32_t *owner,
                       int32_t count, int32_t (*boxes)[4]) {
    for (ptrdiff_t run = 0; run < count; run++) {
        int32_t *box = boxes[owner[run]];
        box[0] = lesser(box[0], row[run]);
        box[1] = lesser(box[1], first[run]);
        box[2] = row[run];
        box[3] = greater(box[3], first[run] + length[run] - 1);
    }
}

typedef struct {
    double area, row, column, mixed, spread;
} Moments;

// `found` comes filled with 0.
EXPORT void find_moments(const int32_t *row, const int32_t *first, const int32_t *length,
                         const int32_t *owner, int32_t count, Moments *found, int32_t labels) {
    for (ptrdiff_t run = 0; run < count; run++) {
        Moments *own = found + owner[run];
        const double pixels = length[run];
        own->area += pixels;
        own->row += pixels * row[run];
        own->column += pixels * (first[run] + (pixels - 1) / 2);
    }
    for (Moments *own = found; own < found + labels; own++) {
        own->row /= own->area;
        own->column /= own->area;
    }
    for (ptrdiff_t run = 0; run < count; run++) {
        Moments *own = found + owner[run];
        const double pixels = length[run];
        const double x = first[run] + (pixels - 1) / 2 - own->column;
        const double y = own->row - row[run];
        own->mixed += pixels * (2 * y * x);
        own->spread += pixels * (x * x + (pixels * pixels - 1) / 12 - y * y);
    }
    for (Moments *own = found; own < found + labels; own++) {
        own->mixed /= own->area;
        own->spread /= own->area;
    }
}
