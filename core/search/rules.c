#include "search/rules.h"

#include "base/numbers.h"
#include "search/sides.h"

#include <wend/clearance.h>

enum { NEEDS = WEND_NEEDS_DISTANCE | WEND_NEEDS_HEIGHT };

/* In voxels. */
static double height_above_surface(const wend_map *map, wend_vector point) {
    const wend_bits *blocked = &map->blocked;
    wend_voxel voxel;
    for (int axis = 0; axis < 3; axis++)
        voxel.axis[axis] = wend_floor_within(point.axis[axis], 0, blocked->size.axis[axis] - 1);
    while (voxel.z >= 0 && !wend_bits_has_inside(blocked, voxel)) {
        bool empty = blocked->table[wend_bits_index(blocked, wend_brick_of(voxel))] == WEND_EMPTY_BRICK;
        voxel.z = (empty ? voxel.z & ~7 : voxel.z) - 1;
    }
    return wend_max(point.z - (voxel.z + 1), 0);
}

static double distance_at(const wend_map *map, wend_vector point) {
    wend_vector centre = wend_vector_of(floor(point.x) + 0.5, floor(point.y) + 0.5, floor(point.z) + 0.5);
    centre = wend_to_metres(&map->layout, centre);
    return wend_map_distance(map, centre, centre, INFINITY, NULL);
}

static inline wend_ends describe(const wend_rules *rules, wend_batch_ends *ends, const wend_vector *points,
                                 size_t stride, size_t count, uint32_t needs) {
    const wend_layout layout = rules->map->layout;
    for (size_t i = 0; i < count; i++) {
        wend_vector metres = wend_to_metres(&layout, points[i * stride]);
        ends->x[i] = metres.x, ends->y[i] = metres.y, ends->z[i] = metres.z;
    }
    for (size_t i = 0; i < count && needs & WEND_NEEDS_DISTANCE; i++)
        ends->distance[i] = i && !stride ? ends->distance[0] : distance_at(rules->map, points[i * stride]);
    for (size_t i = 0; i < count && needs & WEND_NEEDS_HEIGHT; i++)
        ends->height[i] = i && !stride
                              ? ends->height[0]
                              : height_above_surface(rules->map, points[i * stride]) * layout.resolution;
    return (wend_ends){ends->x, ends->y, ends->z, needs & WEND_NEEDS_DISTANCE ? ends->distance : NULL,
                       needs & WEND_NEEDS_HEIGHT ? ends->height : NULL};
}

static bool refuse(const wend_rule *rule, const wend_edges *edges, size_t i, double answer) {
    static const char *const kinds[] = {"", "cost", "neighbour selector", "heuristic"};
    return wend_fail(WEND_PLUGIN_ERROR,
                     "the %s '%s' gave %s for the edge from %g, %g, %g to %g, %g, %g; it must give 0 or more",
                     kinds[rule->plugin->kind], rule->plugin->name,
                     isnan(answer) ? "NaN" : "a negative number", edges->from->x[i], edges->from->y[i],
                     edges->from->z[i], edges->to->x[i], edges->to->y[i], edges->to->z[i]);
}

/* The weighted sum of some rules' answers, for at most one batch of edges. */
static inline bool ask(wend_rules *rules, const wend_rule *terms, size_t term_count, uint32_t needs,
                       const wend_vector *from, size_t from_stride, const wend_vector *to, size_t to_stride,
                       size_t count, double *sums) {
    double lengths[WEND_BATCH], answers[WEND_BATCH], resolution = rules->map->layout.resolution;
    wend_ends starts = describe(rules, &rules->from, from, from_stride, count, needs);
    wend_ends ends = describe(rules, &rules->to, to, to_stride, count, needs);
    for (size_t i = 0; i < count; i++)
        lengths[i] = wend_span(from[i * from_stride], to[i * to_stride]) * resolution;
    wend_edges edges = {count, &starts, &ends, lengths};
    for (const wend_rule *rule = terms; rule < terms + term_count; rule++) {
        for (size_t i = 0; i < count; i++) answers[i] = NAN; /* so that a missing answer is noticed */
        rules->context.parameters = rule->parameters;
        rules->context.user = rule->user;
        rule->plugin->evaluate(&rules->context, &edges, answers);
        for (size_t i = 0; i < count; i++) {
            if (!(answers[i] >= 0)) return refuse(rule, &edges, i, answers[i]);
            sums[i] = (rule == terms ? 0 : sums[i]) + (rule->weight > 0 ? rule->weight * answers[i] : 0);
        }
    }
    return true;
}

static size_t batch_size(size_t left) { return left < WEND_BATCH ? left : WEND_BATCH; }

bool wend_rules_costs(wend_rules *rules, const wend_vector *from, size_t from_stride, const wend_vector *to,
                      size_t to_stride, size_t count, double *costs) {
    for (size_t done = 0; done < count; done += WEND_BATCH)
        if (!ask(rules, rules->costs, rules->cost_count, rules->cost_flags, from + done * from_stride,
                 from_stride, to + done * to_stride, to_stride, batch_size(count - done), costs + done))
            return false;
    return true;
}

bool wend_rules_estimates(wend_rules *rules, const wend_vector *from, size_t count, double *estimates) {
    const wend_rule *heuristic = rules->heuristic;
    for (size_t i = 0; i < count && !heuristic; i++) estimates[i] = 0;
    for (size_t done = 0; done < count && heuristic; done += WEND_BATCH)
        if (!ask(rules, heuristic, 1, heuristic->plugin->flags, from + done, 1, &rules->goal, 0,
                 batch_size(count - done), estimates + done))
            return false;
    return true;
}

static bool ask_selector(wend_rules *rules, wend_vector at, uint32_t *sides) {
    wend_vector around[WEND_SIDES - 1];
    double answers[WEND_SIDES - 1];
    for (int i = 0; i < WEND_SIDES - 1; i++)
        around[i] = wend_add(at, wend_side_vector(i + (i >= WEND_NO_SIDE)));
    if (!ask(rules, rules->neighbours, 1, rules->neighbours->plugin->flags, &at, 0, around, 1, WEND_SIDES - 1,
             answers))
        return false;
    *sides = 0;
    for (int i = 0; i < WEND_SIDES - 1; i++)
        *sides |= (uint32_t)(answers[i] > 0) << (i + (i >= WEND_NO_SIDE));
    return true;
}

bool wend_rules_sides(wend_rules *rules, wend_vector at, uint32_t *sides) {
    *sides = rules->neighbours ? rules->sides : WEND_ALL_SIDES;
    return !rules->neighbours || rules->neighbours->plugin->flags & WEND_SAME_EVERYWHERE ||
           ask_selector(rules, at, sides);
}

static bool check_rule(const wend_rule *rule, uint32_t kind, const char *role) {
    if (!rule->plugin || rule->plugin->kind != kind)
        return wend_fail(WEND_BAD_INPUT, "the query's %s needs a plugin of that kind", role);
    if (!(rule->weight >= 0 && isfinite(rule->weight)))
        return wend_fail(WEND_BAD_INPUT, "the weight of the %s '%s' must be 0 or more", role,
                         rule->plugin->name);
    return true;
}

bool wend_rules_begin(wend_rules *rules, const wend_map *map, const wend_query *query) {
    rules->map = map;
    rules->costs = query->costs, rules->cost_count = query->cost_count;
    rules->neighbours = query->neighbours, rules->heuristic = query->heuristic;
    rules->goal = wend_to_voxels(&map->layout, query->to);
    rules->context = (wend_context){.size = sizeof(wend_context),
                                    .resolution = map->layout.resolution,
                                    .clearance = query->clearance,
                                    .start = {query->from.x, query->from.y, query->from.z},
                                    .goal = {query->to.x, query->to.y, query->to.z}};
    uint32_t any = 0, all = UINT32_MAX;
    for (size_t i = 0; i < query->cost_count; i++) {
        if (!check_rule(&query->costs[i], WEND_COST, "cost")) return false;
        any |= query->costs[i].plugin->flags, all &= query->costs[i].plugin->flags;
    }
    rules->cost_flags = (any & NEEDS) | (all & ~(uint32_t)NEEDS);
    if (!check_rule(query->neighbours, WEND_NEIGHBOURS, "neighbour selector") ||
        !check_rule(query->heuristic, WEND_HEURISTIC, "heuristic"))
        return false;
    rules->sides = 0;
    return !(query->neighbours->plugin->flags & WEND_SAME_EVERYWHERE) ||
           ask_selector(rules, wend_vector_of(0.5, 0.5, 0.5), &rules->sides);
}
