#include "search/landmarks.h"

#include "base/threads.h"

/* Past this many bricks the floods would hold up the first route noticeably. */
enum { MOST_BRICKS = 1 << 16 };

/* In voxels. Longer lines of sight take more time, and tell little more. */
static const double FLOOD_SIGHT = 24;

bool wend_flood_regions(wend_engine *engine, wend_prepared *prepared, wend_vector from) {
    wend_rules rules = {.map = prepared->airspace.map, .rate = 1};
    *engine = (wend_engine){.space = wend_region_space.open(prepared, NULL, from, from),
                            .rules = &rules,
                            .usable = &prepared->airspace.usable,
                            .algorithm = WEND_LAZY_THETA,
                            .longest_sight = FLOOD_SIGHT};
    bool done = engine->space && wend_engine_begin(engine);
    if (done) engine->space->goal = WEND_NO_NODE;
    while (done && engine->outcome == WEND_SEARCHING)
        done = wend_engine_run(engine, 4096) && wend_progress("measuring the reach", 0, 0);
    engine->rules = NULL;
    return done;
}

typedef struct job {
    wend_prepared *prepared;
    uint32_t nodes[WEND_LANDMARKS];
    wend_landmarks *landmarks;
} job;

/* A node of the component that has the most regions. `sizes` starts zeroed. */
static bool find_mainland(const wend_regions *graph, uint32_t *sizes, uint32_t *mainland) {
    uint32_t largest = 0;
    for (uint32_t brick = 0; brick < graph->brick_count; brick++)
        for (int member = 0; member < wend_regions_in(graph, brick); member++) {
            uint32_t node = wend_regions_node(graph, brick, member), size = ++sizes[graph->components[node]];
            if (size > largest) largest = size, *mainland = node;
        }
    return largest > 0;
}

/* Lowers each region's count of links to the nearest landmark, for one more landmark. */
static void count_hops(const wend_regions *graph, uint32_t landmark, uint32_t *hops, uint32_t *queue) {
    size_t count = 1;
    queue[0] = landmark, hops[landmark] = 0;
    for (size_t next = 0; next < count; next++) {
        uint32_t node = queue[next];
        wend_link room[6];
        size_t link_count;
        const wend_link *links =
            wend_region_links(graph, node, wend_region_brick(graph, node), room, &link_count);
        for (size_t i = 0; i < link_count; i++)
            if (hops[links[i].node] > hops[node] + 1) hops[queue[count++] = links[i].node] = hops[node] + 1;
    }
}

static uint32_t farthest(const wend_regions *graph, const uint32_t *hops, uint32_t found) {
    for (uint32_t brick = 0; brick < graph->brick_count; brick++)
        for (int member = 0; member < wend_regions_in(graph, brick); member++) {
            uint32_t node = wend_regions_node(graph, brick, member);
            if (hops[node] != UINT32_MAX && hops[node] > hops[found]) found = node;
        }
    return found;
}

/* Each is the region that is farthest from those before it. `scratch` has two zeroed items for each node. */
static bool choose(job *job, uint32_t *scratch) {
    const wend_regions *graph = &job->prepared->regions;
    size_t count = wend_regions_node_count(graph);
    uint32_t *hops = scratch, *queue = scratch + count, node;
    if (!find_mainland(graph, scratch, &node)) return false;
    for (int i = -1; i < WEND_LANDMARKS; i++) {
        if (i <= 0) memset(hops, 0xFF, count * sizeof *hops); /* the first round only finds an outskirt */
        if (i >= 0) job->nodes[i] = node;
        count_hops(graph, node, hops, queue);
        node = farthest(graph, hops, node);
    }
    return true;
}

static bool measure(void *context, size_t index, int worker) {
    (void)worker;

    job *job = context;
    const wend_regions *graph = &job->prepared->regions;
    uint32_t node = job->nodes[index];
    wend_engine engine;
    bool done = wend_flood_regions(
        &engine, job->prepared,
        wend_voxel_centre(wend_region_centre(graph, node, wend_region_brick(graph, node))));
    for (uint32_t slot = 0; done && slot < wend_visits_count(&engine.visits); slot++)
        job->landmarks->lengths[wend_visits_node(&engine.visits, slot)][index] =
            (float)engine.visits.slots[slot].cost;
    wend_free(engine.space);
    wend_engine_release(&engine);
    return done;
}

static bool fill_in(wend_landmarks *landmarks, wend_prepared *prepared) {
    job job = {.prepared = prepared, .landmarks = landmarks};
    if (prepared->airspace.map->layout.open_sky || prepared->regions.brick_count > MOST_BRICKS) return true;
    size_t count = wend_regions_node_count(&prepared->regions);
    uint32_t *scratch =
        wend_regions_label(&prepared->regions) ? wend_allocate(2 * count, sizeof *scratch) : NULL;
    if (!scratch) return false;
    bool any = choose(&job, scratch);
    wend_free(scratch);
    if (!any) return true;
    landmarks->lengths = wend_allocate(count, sizeof *landmarks->lengths);
    return landmarks->lengths && wend_parallel("placing landmarks", WEND_LANDMARKS, measure, &job);
}

static void release(wend_extra *extra) {
    wend_free(((wend_landmarks *)extra)->lengths);
    wend_free(extra);
}

const wend_landmarks *wend_landmarks_of(wend_prepared *prepared) {
    static const char owner;
    wend_landmarks *landmarks = (wend_landmarks *)wend_prepared_extra(prepared, &owner);
    if (landmarks) return landmarks;
    landmarks = wend_allocate(1, sizeof *landmarks);
    if (!landmarks) return NULL;
    landmarks->extra = (wend_extra){.owner = &owner, .release = release};
    if (!fill_in(landmarks, prepared)) {
        release(&landmarks->extra);
        return NULL;
    }
    wend_prepared_keep(prepared, &landmarks->extra);
    return landmarks;
}
