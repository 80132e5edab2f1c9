// The twins of paths.py. The pictures have a margin of one pixel, which no path enters.
#include "vectors.h"

// Dijkstra's method. With only two lengths of step, a plain queue for each stays sorted, and a pixel enters
// each at most once. `distances` comes with 0 at the sources, infinity in the mask and NaN elsewhere.
EXPORT void spread_distances(double *distances, int32_t size, const int32_t *steps, int32_t count,
                             double diagonal, int32_t *sides, int32_t *corners) {
    int32_t *sides_end = sides;
    int32_t *corners_end = corners;
    for (int32_t at = 0; at < size; at++) {
        if (distances[at] == 0) {
            *sides_end++ = at;
        }
    }
    while (sides < sides_end || corners < corners_end) {
        const bool is_side =
            corners == corners_end || (sides < sides_end && distances[*sides] <= distances[*corners]);
        const int32_t at = is_side ? *sides++ : *corners++;
        for (int32_t k = 0; k < count; k++) {
            const double length = distances[at] + (k < 4 ? 1 : diagonal);
            if (length < distances[at + steps[k]]) {
                distances[at + steps[k]] = length;
                *(k < 4 ? sides_end++ : corners_end++) = at + steps[k];
            }
        }
    }
}

// What is known of a pixel. Python marks those that water leaves as SLOPE, and all others as END.
enum { END, SLOPE, FLAT, CROSSED };
// Each neighbour is tried for so many pixels at once, which makes loops that the compiler can vectorise.
enum { AT_ONCE = 256 };

// `parent` gets the step to the lowest neighbour.
INLINE void go_downhill(const int32_t *restrict height, uint8_t *restrict state, ptrdiff_t some,
                        const int32_t *steps, int32_t count, int32_t *restrict parent) {
    int32_t lowest[AT_ONCE];
    __builtin_memcpy(lowest, height, (size_t)some * sizeof *height);
    for (int32_t k = 0; k < count; k++) {
        const int32_t step = steps[k];
        for (ptrdiff_t at = 0; at < some; at++) {
            parent[at] = height[at + step] < lowest[at] ? step : parent[at];
            lowest[at] = lesser(lowest[at], height[at + step]);
        }
    }
    for (ptrdiff_t at = 0; at < some; at++) {
        parent[at] *= state[at];
        state[at] += state[at] & (parent[at] == 0);
    }
}

// On the rim of a plateau, `parent` gets the step to the first neighbour that is as high but not flat.
INLINE void leave_rim(const int32_t *restrict height, const uint8_t *restrict state, ptrdiff_t some,
                      const int32_t *steps, int32_t count, int32_t *restrict parent) {
    for (int32_t k = count - 1; k >= 0; k--) {
        const int32_t step = steps[k];
        for (ptrdiff_t at = 0; at < some; at++) {
            const int32_t is_exit =
                (state[at] == FLAT) & (state[at + step] < FLAT) & (height[at + step] == height[at]);
            parent[at] = is_exit ? step : parent[at];
        }
    }
}

// Breadth first from the rims. Every pixel is written to the queue, and stays only if it belongs there.
INLINE void cross_plateaus(uint8_t *state, int32_t size, const int32_t *steps, int32_t count, int32_t *parent,
                           int32_t *queue) {
    int32_t *end = queue;
    for (int32_t at = 0; at < size; at++) {
        const bool is_rim = (state[at] == FLAT) & (parent[at] != 0);
        state[at] += is_rim;
        parent[at] += at;
        *end = at;
        end += is_rim;
    }
    for (; queue < end; queue++) {
        const int32_t at = *queue;
        const int32_t *before = end;
        for (int32_t k = 0; k < count; k++) {
            *end = at + steps[k];
            end += state[at + steps[k]] == FLAT;
        }
        for (; before < end; before++) {
            parent[*before] = at;
            state[*before] = CROSSED;
        }
    }
}

// `parent` comes filled with 0, and `queue` has a place to spare.
EXPORT void find_outlets(const int32_t *height, uint8_t *state, int32_t size, int32_t pitch,
                         const int32_t *steps, int32_t count, int32_t *parent, int32_t *queue) {
    const int32_t end = size - pitch - 1;
    for (int32_t at = pitch + 1; at < end; at += AT_ONCE) {
        go_downhill(height + at, state + at, lesser(AT_ONCE, end - at), steps, count, parent + at);
    }
    for (int32_t at = pitch + 1; at < end; at += AT_ONCE) {
        leave_rim(height + at, state + at, lesser(AT_ONCE, end - at), steps, count, parent + at);
    }
    cross_plateaus(state, size, steps, count, parent, queue);
    for (int32_t start = 0; start < size; start++) {
        int32_t outlet = parent[start];
        while (parent[outlet] != outlet) {
            outlet = parent[outlet];
        }
        for (int32_t at = start; parent[at] != outlet;) {
            const int32_t next = parent[at];
            parent[at] = outlet;
            at = next;
        }
    }
}
