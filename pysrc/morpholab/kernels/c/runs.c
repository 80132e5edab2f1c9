// The twin of runs.py. Widths and places are in bytes.
#include "folds.h"

typedef struct {
    int32_t height, width, rows, halo, above, left, pitch, result;
} Layout;

// `cells` begins with the padded strip, which is filled with what lies outside, as the row `outside` is.
EXPORT void fold_strips(const uint8_t *image, uint8_t *out, const uint8_t *outside, const Layout *layout,
                        uint8_t *cells, Type type, const Fold *folds, int32_t count) {
    const ptrdiff_t width = layout->width;
    const ptrdiff_t pitch = layout->pitch;
    for (ptrdiff_t top = 0; top < layout->height; top += layout->rows) {
        for (ptrdiff_t row = 0; row < layout->rows + layout->halo; row++) {
            const ptrdiff_t from = top + row - layout->above;
            const uint8_t *line = from >= 0 && from < layout->height ? image + from * width : outside;
            __builtin_memcpy(cells + row * pitch + layout->left, line, (size_t)width);
        }
        run_folds_within(cells, type, folds, count);
        for (ptrdiff_t row = 0; row < layout->rows && top + row < layout->height; row++) {
            __builtin_memcpy(out + (top + row) * width, cells + layout->result + row * pitch, (size_t)width);
        }
    }
}
