/* What the unit tests share: cmocka, random maps, and answers found by brute force. */
#ifndef WEND_TEST_SUPPORT_H
#define WEND_TEST_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/numbers.h"

#include <wend/map.h>

#include <stdlib.h>

/* Fails with the core's message. abort() is never reached, but tells the analyser so. */
#define assert_done(result)                                                                                  \
    do {                                                                                                     \
        if (!(result)) {                                                                                     \
            fail_msg("%s: %s", #result, wend_last_error()->message);                                         \
            abort();                                                                                         \
        }                                                                                                    \
    } while (0)

#define assert_near(got, wanted, tolerance) check_near(got, wanted, tolerance, __FILE__, __LINE__)
void check_near(double got, double wanted, double tolerance, const char *file, int line);

/* Up to `longest` voxels a side, with a random origin, resolution, rules for the outside, and content. */
wend_map *random_map(uint64_t *seed, int longest);
/* Fills a random box, wall or scatter of voxels with a random state. */
void random_edit(wend_map *map, uint64_t *seed);
/* In metres, in the map; often at a voxel's centre or on its faces. */
wend_vector random_point(const wend_map *map, uint64_t *seed);

/* These read the map through wend_map_state alone. */
bool slow_is_blocked(const wend_map *map, wend_voxel voxel);
/* From a segment, in metres, to the blocked cubes; at most `reach`, which may be INFINITY. */
double slow_distance(const wend_map *map, wend_vector from, wend_vector to, double reach);
/* Whether the voxel is in the map, not blocked, and wholly `clearance` from every blocked cube. */
bool slow_is_usable(const wend_map *map, wend_voxel voxel, double clearance);

#endif
