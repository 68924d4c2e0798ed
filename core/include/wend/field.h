/* The Euclidean distance field: from each voxel's centre to the nearest blocked cube, in metres.
 *
 * Squared distances are summed as integers, so the only error is that of rounding to a float: under 3
 * parts in 10^7. A value is 0 in a blocked voxel, and INFINITY where nothing at all is blocked. Under an
 * open sky, voxels above the stored layers may be asked for, up to WEND_LONGEST_SIDE. */
#ifndef WEND_FIELD_H
#define WEND_FIELD_H

#include <wend/map.h>

/* Computes a box of the map, in parallel and without keeping it. x is fastest in `distances`, z slowest. */
WEND_API bool wend_map_distances(const wend_map *map, wend_box box, float *distances);

/* A field computes the tiles that are asked for and keeps them. After an edit of its map it forgets
 * only the tiles that the edit can reach. It serves one thread at a time, and its map must outlive its
 * last use. */
typedef struct wend_field wend_field;

WEND_API wend_field *wend_field_new(const wend_map *map);
WEND_API void wend_field_free(wend_field *field);
/* NaN on failure, as for a voxel outside the map. */
WEND_API float wend_field_at(wend_field *field, wend_voxel voxel);
/* Computes, in parallel, the tiles of a box that are missing. What lies outside the map is left out. */
WEND_API bool wend_field_prepare(wend_field *field, wend_box box);
/* How many tiles, of 32 x 32 x 16 voxels, it has computed in its life. */
WEND_API uint64_t wend_field_tiles_computed(const wend_field *field);
WEND_API size_t wend_field_bytes(const wend_field *field);

#endif
