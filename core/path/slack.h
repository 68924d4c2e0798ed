/* Whole voxels keep a route farther from obstacles than it need be. This takes up the difference. Metres. */
#ifndef WEND_PATH_SLACK_H
#define WEND_PATH_SLACK_H

#include "path/polyline.h"

#include <wend/map.h>

/* Tests every leg exactly, and is false if one breaks the promise of wend_map_is_clear. Otherwise it moves
 * each waypoint into its turn, by no more than both its legs have to spare: no point of a leg moves
 * farther than its ends do, so the clearance is kept. The ends do not move. */
bool wend_take_up_slack(const wend_map *map, wend_polyline *line, double clearance);

#endif
