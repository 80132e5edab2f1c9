// The twin of levels.py. The pictures have a margin of one pixel, filled with 0.
#include "vectors.h"

// A list of pixels for each level. 0, which lies in the margin, ends a list.
typedef struct {
    int32_t *heads, *next;
} Lists;

INLINE void push(Lists lists, int32_t level, ptrdiff_t pixel) {
    lists.next[pixel] = lists.heads[level];
    lists.heads[level] = (int32_t)pixel;
}

// The highest of a pixel and its three neighbours in the row `step` away.
INLINE int32_t highest_with(Type type, const void *found, ptrdiff_t at, ptrdiff_t step, ptrdiff_t slant) {
    const int32_t corners =
        greater(whole_at(found, type, at + step - slant), whole_at(found, type, at + step + slant));
    return greater(corners, greater(whole_at(found, type, at), whole_at(found, type, at + step)));
}

// Each pixel takes what the row before and the pixel before can give it.
INLINE void sweep(Type type, void *found, const void *mask, ptrdiff_t from, ptrdiff_t to, ptrdiff_t way,
                  ptrdiff_t pitch, ptrdiff_t slant) {
    int32_t level = 0;
    for (ptrdiff_t at = from; at != to; at += way) {
        level = lesser(greater(level, highest_with(type, found, at, -way * pitch, slant)),
                       whole_at(mask, type, at));
        put_whole(found, type, at, level);
    }
}

INLINE bool can_rise(Type type, const void *found, const void *mask, ptrdiff_t at, int32_t level) {
    return whole_at(found, type, at) < lesser(level, whole_at(mask, type, at));
}

// Two sweeps settle most pixels (Vincent, 1993). The rest are flooded from the highest level down, so that
// each rises only once, however the paths wind.
INLINE void reconstruct_as(Type type, void *found, const void *mask, ptrdiff_t size, ptrdiff_t pitch,
                           const int32_t *steps, int32_t count, int32_t top, Lists seeds, Lists risen) {
    const ptrdiff_t slant = count == 8;
    sweep(type, found, mask, pitch + 1, size - pitch - 1, 1, pitch, slant);
    sweep(type, found, mask, size - pitch - 2, pitch, -1, pitch, slant);
    for (ptrdiff_t at = pitch + 1; at < size - pitch - 1; at++) {
        const int32_t level = whole_at(found, type, at);
        const int32_t rising = can_rise(type, found, mask, at + 1, level) +
                               can_rise(type, found, mask, at + pitch, level) +
                               can_rise(type, found, mask, at + pitch - slant, level) +
                               can_rise(type, found, mask, at + pitch + slant, level);
        if (rising) {
            push(seeds, level, at);
        }
    }
    for (int32_t level = top; level > 0; level--) {
        while (risen.heads[level] || seeds.heads[level]) {
            const Lists from = risen.heads[level] ? risen : seeds;
            const ptrdiff_t at = from.heads[level];
            from.heads[level] = from.next[at];
            for (ptrdiff_t k = 0; k < count; k++) {
                const ptrdiff_t beside = at + steps[k];
                if (can_rise(type, found, mask, beside, level)) {
                    const int32_t reached = lesser(level, whole_at(mask, type, beside));
                    put_whole(found, type, beside, reached);
                    push(risen, reached, beside);
                }
            }
        }
    }
}

EXPORT void reconstruct(void *found, const void *mask, Type type, int32_t size, int32_t pitch,
                        const int32_t *steps, int32_t count, int32_t top, int32_t *heads, int32_t *next) {
    const Lists seeds = {heads, next};
    const Lists risen = {heads + top + 1, next + size};
    BY_WHOLE_TYPE(reconstruct_as, type, found, mask, size, pitch, steps, count, top, seeds, risen);
}
