// The twin of components.py: union-find on the runs of each row.
#include "vectors.h"

INLINE int32_t root_of(int32_t *parent, int32_t run) {
    while (parent[run] != run) {
        parent[run] = parent[parent[run]];
        run = parent[run];
    }
    return run;
}

// `reach` is 1 if runs that meet at a corner are joined. `labels` comes filled with 0, with 8 to spare.
EXPORT int32_t label_runs(const int32_t *row, const int32_t *first, const int32_t *length, int32_t count,
                          int32_t reach, int32_t *parent, int32_t *labels, int32_t width) {
    for (int32_t run = 0, above = 0; run < count; run++) {
        while (row[above] < row[run] - 1 ||
               (row[above] < row[run] && first[above] + length[above] + reach <= first[run])) {
            above++;
        }
        int32_t root = run;
        parent[run] = run;
        const int32_t end = first[run] + length[run] + reach;
        for (int32_t other = above; row[other] < row[run] && first[other] < end; other++) {
            const int32_t theirs = root_of(parent, other);
            parent[greater(root, theirs)] = lesser(root, theirs);
            root = lesser(root, theirs);
        }
    }
    // A parent comes before its child, so it has been replaced by its label when the child asks.
    int32_t found = 0;
    for (int32_t run = 0; run < count; run++) {
        const int32_t number = parent[run] == run ? ++found : parent[parent[run]];
        parent[run] = number;
        int32_t *pixels = labels + (ptrdiff_t)row[run] * width + first[run];
        // Eight at a time. What goes past the run's end is 0, until a later run overwrites it.
        const i32x4 places = {0, 1, 2, 3};
        for (int32_t left = length[run]; left > 0; left -= 8, pixels += 8) {
            store(pixels, (u8x16)((places < left) & number));
            store(pixels + 4, (u8x16)((places + 4 < left) & number));
        }
    }
    return found;
}
