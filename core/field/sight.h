/* Line of sight through the usable voxels. Points are in voxel units. */
#ifndef WEND_FIELD_SIGHT_H
#define WEND_FIELD_SIGHT_H

#include "base/numbers.h"
#include "map/bits.h"

/* How far the ends of a line of sight stay from the faces of their voxels. */
#define WEND_INSET 1e-3

/* The point must not be negative. */
static inline wend_voxel wend_voxel_at(wend_vector point) {
    return wend_voxel_of((int)point.x, (int)point.y, (int)point.z);
}

/* The nearest point that is properly inside the voxel. */
static inline wend_vector wend_inset_in(wend_vector point, wend_voxel voxel) {
    for (int axis = 0; axis < 3; axis++)
        point.axis[axis] =
            wend_clamp(point.axis[axis], voxel.axis[axis] + WEND_INSET, voxel.axis[axis] + 1 - WEND_INSET);
    return point;
}

/* Whether the segment touches only usable voxels, edges and corners included. Both ends must be inset in
 * voxels of the box. What lies near `from` is tested first. */
bool wend_in_sight(const wend_bits *usable, wend_vector from, wend_vector to);

#endif
