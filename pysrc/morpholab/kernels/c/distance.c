// The twins of distance.py.
#include "vectors.h"

// One pass of Rosenfeld and Pfaltz's two. `slant` is 1 if corner neighbours count.
INLINE void pass(uint16_t *restrict line, const uint16_t *restrict before, ptrdiff_t width, ptrdiff_t slant,
                 ptrdiff_t way) {
    for (ptrdiff_t at = 1; at < width - 1; at++) {
        const uint16_t corner =
            before[at - slant] < before[at + slant] ? before[at - slant] : before[at + slant];
        const uint16_t offer = (uint16_t)((corner < before[at] ? corner : before[at]) + 1);
        line[at] = offer < line[at] ? offer : line[at];
    }
    // Along the row, few pixels change once the row before has been taken.
    for (ptrdiff_t left = width - 2, at = way > 0 ? 1 : width - 2; left > 0; left -= 8, at += 8 * way) {
        const uint16_t *first = way > 0 ? line + at : line + at - 7;
        if (left < 8 || bits_of((u8x16)((u16x8)load(first) > (u16x8)load(first - way) + 1))) {
            int32_t distance = line[at - way];
            for (ptrdiff_t k = 0; k < 8 && k < left; k++) {
                distance = lesser(distance + 1, line[at + k * way]);
                line[at + k * way] = (uint16_t)distance;
            }
        }
    }
}

// `distances` comes filled with 0, and has a margin of one pixel that `mask` lacks.
EXPORT void count_steps(const uint8_t *restrict mask, uint16_t *restrict distances, int32_t rows,
                        int32_t width, int32_t slant) {
    for (ptrdiff_t row = 1; row < rows - 1; row++, mask += width - 2) {
        for (ptrdiff_t at = 0; at < width - 2; at++) {
            distances[row * width + at + 1] = mask[at] ? INT16_MAX : 0;
        }
        pass(distances + row * width, distances + (row - 1) * width, width, slant, 1);
    }
    for (ptrdiff_t row = rows - 2; row > 0; row--) {
        pass(distances + row * width, distances + (row + 1) * width, width, slant, -1);
    }
}

// The row of a site that is not there: further than any that is.
enum { FAR = 1 << 29 };

// For each pixel, the row of the nearest site in its column; the upper one in a tie.
static void nearest_rows(const uint8_t *restrict marks, uint8_t site, int32_t rows, ptrdiff_t width,
                         bool is_framed, int32_t *restrict found, int32_t *restrict latest) {
    for (ptrdiff_t at = 0; at < width; at++) {
        latest[at] = is_framed ? -1 : -FAR;
    }
    for (int32_t row = 0; row < rows; row++) {
        for (ptrdiff_t at = 0; at < width; at++) {
            latest[at] = marks[row * width + at] == site ? row : latest[at];
            found[row * width + at] = latest[at];
        }
    }
    for (ptrdiff_t at = 0; at < width; at++) {
        latest[at] = is_framed ? rows : FAR;
    }
    for (int32_t row = rows - 1; row >= 0; row--) {
        for (ptrdiff_t at = 0; at < width; at++) {
            const int32_t above = found[row * width + at];
            latest[at] = above == row ? row : latest[at];
            found[row * width + at] = latest[at] - row < row - above ? latest[at] : above;
        }
    }
}

// A site, and the first pixel of the row that is nearest to it. `key` is its squared distance from column 0.
typedef struct {
    int64_t key;
    int32_t row, column, start, unused;
} Site;

// The lower envelope of the columns' parabolas (Meijster and others, 2000), over the pixels `from` to `to`.
// Its ends are sites or the frame, so no column beyond them can be nearer.
INLINE Site *envelope(const int32_t *line, int32_t row, int32_t from, int32_t to, int32_t width,
                      bool is_framed, Site *sites) {
    Site *end = sites;
    for (int32_t column = from - 1; column <= to; column++) {
        const int32_t at = column >= 0 && column < width ? line[column] : is_framed ? row : FAR;
        if (at == FAR || at == -FAR) {
            continue;
        }
        Site next = {(int64_t)(at - row) * (at - row) + (int64_t)column * column, at, column, from, 0};
        for (; end > sites; end--) {
            // The new site wins at x if x · twice > lead. In a tie it wins only from an earlier row.
            const int64_t lead = next.key - end[-1].key - (at < end[-1].row);
            const int64_t twice = 2 * (int64_t)(column - end[-1].column);
            if (end[-1].start * twice <= lead) {
                next.start = to * twice <= lead ? to : (int32_t)((double)lead / (double)twice) + 1;
                break;
            }
        }
        if (next.start < to) {
            *end++ = next;
        }
    }
    return end;
}

// With `distances`, the frame is made of sites and they are filled in. Otherwise `found` gets the nearest
// site's flat index, and there must be a site.
EXPORT void find_nearest(const uint8_t *marks, int32_t site, int32_t rows, int32_t width, int32_t *found,
                         double *distances, int32_t *latest, Site *sites) {
    const bool is_framed = distances != NULL;
    nearest_rows(marks, (uint8_t)site, rows, width, is_framed, found, latest);
    for (int32_t row = 0; row < rows; row++) {
        const int32_t start = row * width;
        int32_t *line = found + start;
        for (int32_t at = 0; at < width;) {
            int32_t to = at;
            while (to < width && line[to] != row) {
                to++;
            }
            const Site *end = to > at ? envelope(line, row, at, to, width, is_framed, sites) : sites;
            for (const Site *one = sites; one < end; one++) {
                const double down = one->row - row;
                for (const int32_t stop = one + 1 < end ? one[1].start : to; at < stop; at++) {
                    const double across = one->column - at;
                    if (is_framed) {
                        distances[start + at] = __builtin_sqrt(down * down + across * across);
                    } else {
                        latest[at] = one->row * width + one->column;
                    }
                }
            }
            for (at = to; at < width && line[at] == row; at++) {
                if (is_framed) {
                    distances[start + at] = 0;
                } else {
                    latest[at] = start + at;
                }
            }
        }
        if (!is_framed) {
            __builtin_memcpy(line, latest, (size_t)width * sizeof *line);
        }
    }
}

// `points` are pairs (row, column), in order of their rows. Each looks up and down until the rows alone are
// too far apart, and keeps its `count` nearest in order.
EXPORT void nearest_points(const double *points, int32_t size, int32_t count, double *squares,
                           int32_t *found) {
    for (ptrdiff_t own = 0; own < size; own++, squares += count, found += count) {
        for (ptrdiff_t k = 0; k < count; k++) {
            squares[k] = __builtin_inf();
        }
        for (ptrdiff_t way = -1; way <= 1; way += 2) {
            for (ptrdiff_t other = own + (way > 0); other >= 0 && other < size; other += way) {
                const double down = points[2 * other] - points[2 * own];
                const double across = points[2 * other + 1] - points[2 * own + 1];
                const double square = down * down + across * across;
                if (down * down >= squares[count - 1]) {
                    break;
                }
                if (square < squares[count - 1]) {
                    ptrdiff_t k = count - 1;
                    for (; k > 0 && squares[k - 1] > square; k--) {
                        squares[k] = squares[k - 1];
                        found[k] = found[k - 1];
                    }
                    squares[k] = square;
                    found[k] = (int32_t)other;
                }
            }
        }
    }
}
