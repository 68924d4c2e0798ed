/* Puts a search's questions to its plugins, and checks their answers. Points come in voxel units. */
#ifndef WEND_SEARCH_RULES_H
#define WEND_SEARCH_RULES_H

#include "map/grid.h"

#include <wend/plan.h>

enum { WEND_BATCH = 32 };

typedef struct wend_batch_ends {
    double x[WEND_BATCH], y[WEND_BATCH], z[WEND_BATCH], distance[WEND_BATCH], height[WEND_BATCH];
} wend_batch_ends;

typedef struct wend_rules {
    const wend_map *map;
    const wend_rule *costs, *neighbours, *heuristic; /* no neighbours means all, and no heuristic zero */
    size_t cost_count;
    uint32_t cost_flags; /* what any of the costs needs, and what all of them guarantee */
    uint32_t sides;      /* the selector's answer, where that is the same everywhere */
    wend_vector goal;
    wend_context context;
    wend_batch_ends from, to;
} wend_rules;

/* The query's rules must all be filled in. */
bool wend_rules_begin(wend_rules *rules, const wend_map *map, const wend_query *query);

/* The cost of each edge. A stride of 0 makes all edges share that end. */
bool wend_rules_costs(wend_rules *rules, const wend_vector *from, size_t from_stride, const wend_vector *to,
                      size_t to_stride, size_t count, double *costs);
bool wend_rules_estimates(wend_rules *rules, const wend_vector *from, size_t count, double *estimates);
/* The sides by which the search may leave a point. */
bool wend_rules_sides(wend_rules *rules, wend_vector at, uint32_t *sides);

#endif
