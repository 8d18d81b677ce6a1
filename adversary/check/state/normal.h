/* A normal state has no gap in any series of stamps, and is the least of its renamings. */
#ifndef COVERUP_CHECK_NORMAL_H
#define COVERUP_CHECK_NORMAL_H

#include "adversary/check/state/model.h"

typedef struct {
    uint8_t renaming;
    uint8_t shrunk; /* those of the first 8 processes whose Write values had a gap, by old name */
} Normalization;

/* Points `normal` to the normal form: `state` itself, or in `scratch`, which has room for two. */
Result normalize(Model *model, const Part *state, uint32_t width, Part *scratch,
                 const Part **normal, Normalization *how, Error *error);

/* Writes the least renaming of the registers alone to `renamed`, and returns which it is. */
uint32_t normalize_registers(const Model *model, const Part *state, Part *renamed);

#endif
