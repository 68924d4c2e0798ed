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

/* A point of the segment, near this share of it, that is inset; `from` if none is found. */
static inline wend_vector wend_inset_between(wend_vector from, wend_vector to, double share) {
    for (int tries = 0; tries < 4; tries++, share *= 0.987) {
        wend_vector point = wend_between(from, to, share), inset = wend_inset_in(point, wend_voxel_at(point));
        if (wend_dot(wend_subtract(point, inset), wend_subtract(point, inset)) < 1e-18) return point;
    }
    return from;
}

/* The share of the segment at which it first touches an unusable voxel, edges and corners included; or
 * INFINITY. Both ends must be inset in voxels of the box. */
double wend_sight_hit(const wend_bits *usable, wend_vector from, wend_vector to);

static inline bool wend_in_sight(const wend_bits *usable, wend_vector from, wend_vector to) {
    return wend_sight_hit(usable, from, to) > 1;
}

#endif
