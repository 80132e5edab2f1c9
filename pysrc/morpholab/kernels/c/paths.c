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

INLINE void go_downhill(const int32_t *height, uint8_t *state, int32_t size, const int32_t *steps,
                        int32_t count, int32_t *parent) {
    for (int32_t at = 0; at < size; at++) {
        parent[at] = at;
        if (state[at] == SLOPE) {
            int32_t lowest = height[at];
            int32_t way = 0;
            for (int32_t k = 0; k < count; k++) {
                const int32_t there = height[at + steps[k]];
                way = there < lowest ? steps[k] : way;
                lowest = lesser(lowest, there);
            }
            parent[at] = at + way;
            state[at] = way ? SLOPE : FLAT;
        }
    }
}

INLINE void cross_plateaus(const int32_t *height, uint8_t *state, int32_t size, const int32_t *steps,
                           int32_t count, int32_t *parent, int32_t *queue) {
    int32_t *end = queue;
    for (int32_t at = 0; at < size; at++) {
        for (int32_t k = 0; state[at] == FLAT && k < count; k++) {
            if (state[at + steps[k]] < FLAT && height[at + steps[k]] == height[at]) {
                parent[at] = at + steps[k];
                state[at] = CROSSED;
                *end++ = at;
            }
        }
    }
    for (; queue < end; queue++) {
        for (int32_t k = 0; k < count; k++) {
            const int32_t beside = *queue + steps[k];
            if (state[beside] == FLAT) {
                parent[beside] = *queue;
                state[beside] = CROSSED;
                *end++ = beside;
            }
        }
    }
}

EXPORT void find_outlets(const int32_t *height, uint8_t *state, int32_t size, const int32_t *steps,
                         int32_t count, int32_t *parent, int32_t *queue) {
    go_downhill(height, state, size, steps, count, parent);
    cross_plateaus(height, state, size, steps, count, parent, queue);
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
