/* Bricks that need not lie on a set's own grid, for moving voxels between grids with different corners. */
#ifndef WEND_MAP_WINDOW_H
#define WEND_MAP_WINDOW_H

#include "map/grid.h"

static inline wend_voxel wend_voxel_sum(wend_voxel a, wend_voxel b) {
    return wend_voxel_of(a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline wend_voxel wend_voxel_difference(wend_voxel a, wend_voxel b) {
    return wend_voxel_of(a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline wend_voxel wend_box_size(wend_box box) { return wend_voxel_difference(box.high, box.low); }

/* The 8 x 8 x 8 voxels from `low` on. Those outside the set's box read as 0. */
wend_brick wend_bits_window(const wend_bits *bits, wend_voxel low);
/* The smallest box that holds a brick's voxels, counted from its corner; empty if it has none. */
wend_box wend_brick_extent(const wend_brick *brick);
/* The voxels in a box, which must lie in the map, as a map of their own without a survey. */
wend_map *wend_map_window(const wend_map *map, wend_box box);

#endif
