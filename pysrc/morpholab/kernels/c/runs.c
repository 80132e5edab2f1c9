// The twin of runs.py. Widths and places are in bytes.
#include "folds.h"

typedef struct {
    int32_t height, width, rows, halo, above, left, pitch, buffer, type, count;
    Fold folds[];
} Layout;

// `outside` begins with the value that lies outside, and is filled with it. After it come the padded strip,
// the result and the other buffers.
EXPORT void fold_strips(const uint8_t *image, uint8_t *out, uint8_t *outside, const Layout *layout,
                        bool is_dual) {
    const ptrdiff_t width = layout->width;
    const ptrdiff_t pitch = layout->pitch;
    const ptrdiff_t buffer = layout->buffer;
    for (ptrdiff_t filled = size_of(layout->type); filled < 2 * buffer; filled *= 2) {
        __builtin_memcpy(outside + filled, outside, (size_t)(filled < buffer ? filled : 2 * buffer - filled));
    }
    uint8_t *cells = outside + buffer;
    for (ptrdiff_t top = 0; top < layout->height; top += layout->rows) {
        for (ptrdiff_t row = 0; row < layout->rows + layout->halo; row++) {
            const ptrdiff_t from = top + row - layout->above;
            const uint8_t *line = from >= 0 && from < layout->height ? image + from * width : outside;
            __builtin_memcpy(cells + row * pitch + layout->left, line, (size_t)width);
        }
        run_folds_within(cells, layout->type, layout->folds, layout->count, is_dual);
        for (ptrdiff_t row = 0; row < layout->rows && top + row < layout->height; row++) {
            __builtin_memcpy(out + (top + row) * width, cells + buffer + row * pitch, (size_t)width);
        }
    }
}
