/* Exact distances to a map's blocked cubes, in metres. Nothing here samples. */
#ifndef WEND_CLEARANCE_H
#define WEND_CLEARANCE_H

#include <wend/map.h>

/* The least distance from a segment, which may be one point; or `reach` if nothing blocked is nearer.
 * A small reach is faster, and INFINITY is allowed. `where`, if given, gets the segment's tightest point. */
WEND_API double wend_map_distance(const wend_map *map, wend_vector from, wend_vector to, double reach,
                                  wend_vector *where);

/* The promise, for one segment: it is inside the map, keeps the clearance from every blocked cube, and
 * touches none. The clearance may fall short by rounding alone: two billionths of a voxel. */
WEND_API bool wend_map_is_clear(const wend_map *map, wend_vector from, wend_vector to, double clearance);

#endif
