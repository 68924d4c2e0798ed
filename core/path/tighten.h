/* Shortening a line that runs through usable voxels, without leaving them. Voxel units. */
#ifndef WEND_PATH_TIGHTEN_H
#define WEND_PATH_TIGHTEN_H

#include "map/bits.h"
#include "path/polyline.h"

/* Each point must be in sight of the next, and stays so. The ends do not move. */
bool wend_tighten(const wend_bits *usable, wend_polyline *line, uint64_t *sight_tests);

#endif
