#ifndef WEND_SENSE_FRONTIERS_H
#define WEND_SENSE_FRONTIERS_H

#include "map/grid.h"

#include <wend/sense.h>

/* The frontier voxels of one brick of a map. */
wend_brick wend_frontier_brick(const wend_map *map, wend_voxel brick, const wend_frontier_query *query);

#endif
