/* What it takes to judge a flight rather than a line: the room round a corner as an autopilot cuts it,
 * and limits that follow the ground. Lengths are metres. */
#ifndef WEND_AIRSPACE_H
#define WEND_AIRSPACE_H

#include <wend/map.h>

typedef struct wend_nearness {
    double distance;
    wend_vector at, blocked; /* where it is least: on the shape, and on what is blocked */
} wend_nearness;

/* The exact distance from a filled triangle, whose corners may coincide, to all that is blocked. If
 * nothing is nearer than `reach`, which may be INFINITY, the distance is `reach` and the points are unset. */
WEND_API wend_nearness wend_triangle_nearness(const wend_map *map, const wend_vector corners[3],
                                              double reach);

/* A height, which may be infinite. On a map that keeps no ground, the ground is at z = 0. */
typedef struct wend_level {
    double height;
    bool above_ground;
} wend_level;

/* Occupies every voxel that the space between two levels cuts, in the columns of `box`. */
WEND_API bool wend_map_block_columns(wend_map *map, wend_box box, wend_level bottom, wend_level top);

#endif
