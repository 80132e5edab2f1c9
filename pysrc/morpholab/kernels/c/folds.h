// As Fold and run_folds in vector.py.
#pragma once

#include "vectors.h"

typedef struct {
    int32_t target, length, sources[4], is_maximum;
} Fold;

// `is_dual` exchanges minima and maxima.
void run_folds_within(uint8_t *cells, Type type, const Fold *folds, int32_t count, bool is_dual);
