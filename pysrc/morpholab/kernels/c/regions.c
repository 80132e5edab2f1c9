// The twins of regions.py.
#include "vectors.h"

INLINE int32_t count_runs_as(Type type, const void *image, int32_t rows, ptrdiff_t width) {
    int32_t count = 0;
    for (ptrdiff_t start = 0; start < rows * width; start += width) {
        count += whole_at(image, type, start) != 0;
        for (ptrdiff_t at = start + 1; at < start + width; at++) {
            const int32_t value = whole_at(image, type, at);
            count += (value != 0) & (value != whole_at(image, type, at - 1));
        }
    }
    return count;
}

EXPORT int32_t count_runs(const void *image, Type type, int32_t rows, int32_t width) {
    return BY_WHOLE_TYPE(count_runs_as, type, image, rows, width);
}

// The first place after `at` whose value differs from the one before it, or `end`.
INLINE ptrdiff_t next_change(Type type, const uint8_t *image, ptrdiff_t at, ptrdiff_t end) {
    const ptrdiff_t size = size_of(type);
    for (at++; at + 16 / size <= end; at += 16 / size) {
        const int32_t byte = first_set(load(image + at * size) ^ load(image + (at - 1) * size));
        if (byte < 16) {
            return at + byte / size;
        }
    }
    while (at < end && whole_at(image, type, at) == whole_at(image, type, at - 1)) {
        at++;
    }
    return at;
}

INLINE void find_runs_as(Type type, const void *image, int32_t rows, ptrdiff_t width, int32_t *row_of,
                         int32_t *first, int32_t *length) {
    for (int32_t row = 0; row < rows; row++) {
        const ptrdiff_t start = row * width;
        for (ptrdiff_t at = start; at < start + width;) {
            const ptrdiff_t next = next_change(type, image, at, start + width);
            if (whole_at(image, type, at) != 0) {
                *row_of++ = row;
                *first++ = (int32_t)(at - start);
                *length++ = (int32_t)(next - at);
            }
            at = next;
        }
    }
}

EXPORT void find_runs(const void *image, Type type, int32_t rows, int32_t width, int32_t *row_of,
                      int32_t *first, int32_t *length) {
    BY_WHOLE_TYPE(find_runs_as, type, image, rows, width, row_of, first, length);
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
