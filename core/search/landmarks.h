/* The length of the way from a few far-flung regions to all others. By the triangle inequality, two regions
 * are at least as far apart as those lengths differ, which among walls says far more than the straight line.
 */
#ifndef WEND_SEARCH_LANDMARKS_H
#define WEND_SEARCH_LANDMARKS_H

#include "search/engine.h"
#include "search/prepared.h"

typedef struct wend_landmarks {
    wend_extra extra;
    float (
        *lengths)[WEND_LANDMARKS]; /* for each node, in voxels; NULL where they would not repay their cost */
} wend_landmarks;

/* Those of a settled map, which are worked out at the first call. NULL is a failure. */
const wend_landmarks *wend_landmarks_of(wend_prepared *prepared);

/* Runs the engine, which starts zeroed, from one usable point to every region that it can reach. The costs
 * that it leaves are lengths in voxels. Release the engine and free its space afterwards, whatever happens.
 */
bool wend_flood_regions(wend_engine *engine, wend_prepared *prepared, wend_vector from);

#endif
