// The twin of thresholds.py.
#include "vectors.h"

EXPORT int32_t otsu(const int32_t *levels, const int64_t *counts, int32_t count, double nearly,
                    double *criterion) {
    double pixels = 0;
    double total = 0;
    for (ptrdiff_t k = 0; k < count; k++) {
        pixels += (double)counts[k];
        total += (levels[k] - levels[0]) * (double)counts[k];
    }
    double dark = 0;
    double moment = 0;
    double best = 0;
    for (ptrdiff_t k = 0; k < count - 1; k++) {
        dark += (double)counts[k];
        moment += (levels[k] - levels[0]) * (double)counts[k];
        const double gap = moment / dark - total / pixels;
        criterion[k] = dark / (pixels - dark) * (gap * gap);
        best = criterion[k] > best ? criterion[k] : best;
    }
    ptrdiff_t first = 0;
    while (first < count - 2 && criterion[first] < best * nearly) {
        first++;
    }
    return levels[first];
}
