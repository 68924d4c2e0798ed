/* The usable voxels themselves. A diagonal step needs every voxel of the box that it spans. */
#include "field/sight.h"
#include "search/prepared.h"
#include "search/sides.h"

/* A node is its brick's index, then three bits each of z, y and x; so a page is one layer of a brick. */
typedef struct grid_space {
    wend_space space;
    const wend_bits *usable;
    wend_vector start, goal;
} grid_space;

static wend_node node_of(const wend_bits *usable, wend_voxel voxel) {
    return (wend_node)wend_bits_index(usable, wend_brick_of(voxel)) << 9 |
           (wend_node)((voxel.z & 7) << 6 | (voxel.y & 7) << 3 | (voxel.x & 7));
}

static wend_voxel voxel_of(const wend_bits *usable, wend_node node) {
    wend_voxel brick = wend_bits_brick_at(usable, node >> 9);
    return wend_voxel_of(8 * brick.x + (int)(node & 7), 8 * brick.y + (int)(node >> 3 & 7),
                         8 * brick.z + (int)(node >> 6 & 7));
}

static wend_vector point_of(const grid_space *grid, wend_node node, wend_voxel voxel) {
    return node == grid->space.start  ? grid->start
           : node == grid->space.goal ? grid->goal
                                      : wend_voxel_centre(voxel);
}

static wend_vector point(const wend_space *space, wend_node node) {
    const grid_space *grid = (const grid_space *)space;
    return point_of(grid, node, voxel_of(grid->usable, node));
}

/* The usable voxels of three rows of three in one layer, as nine bits. */
static uint32_t usable_in_layer(const wend_bits *usable, wend_voxel middle) {
    int x = middle.x & 7, y = middle.y & 7;
    if (x > 0 && x < 7 && y > 0 && y < 7) {
        uint64_t bits =
            wend_bits_brick(usable, wend_brick_of(middle))->layers[middle.z & 7] >> (x - 1 + 8 * (y - 1));
        return (uint32_t)((bits & 7) | (bits >> 5 & 070) | (bits >> 10 & 0700));
    }
    uint32_t found = 0;
    for (int i = 0; i < 9; i++)
        found |= (uint32_t)wend_bits_has(usable,
                                         wend_voxel_of(middle.x + i % 3 - 1, middle.y + i / 3 - 1, middle.z))
                 << i;
    return found;
}

static uint32_t usable_around(const wend_bits *usable, wend_voxel voxel) {
    uint32_t around = 0;
    for (int z = wend_max_int(voxel.z - 1, 0); z <= voxel.z + 1 && z < usable->size.z; z++)
        around |= usable_in_layer(usable, wend_voxel_of(voxel.x, voxel.y, z)) << 9 * (z - voxel.z + 1);
    return around;
}

/* The sides that are level with the voxel along each axis. */
static const uint32_t LEVEL[3] = {0x2492492, 0x0E07038, 0x003FE00};

/* In the open, any shortest route can be reordered to take its most diagonal steps first. So after a step
 * only that step and its parts need trying. */
static uint32_t onward_sides(wend_voxel from, wend_voxel to) {
    uint32_t sides = WEND_ALL_SIDES;
    for (int axis = 0, stride = 1; axis < 3; axis++, stride *= 3) {
        int step = to.axis[axis] - from.axis[axis];
        sides &= LEVEL[axis] | LEVEL[axis] << stride * (step > 0) >> stride * (step < 0);
    }
    return sides;
}

/* An unusable voxel also shuts the steps that lie beyond it along each axis on which it is level. */
static uint32_t open_sides(uint32_t around) {
    uint32_t shut = ~around;
    for (int axis = 0, stride = 1; axis < 3; axis++, stride *= 3)
        shut |= (shut & LEVEL[axis]) << stride | (shut & LEVEL[axis]) >> stride;
    return ~shut & WEND_ALL_SIDES;
}

static bool steps(wend_space *space, wend_node node, uint32_t sides, wend_steps *steps) {
    const grid_space *grid = (const grid_space *)space;
    wend_voxel voxel = voxel_of(grid->usable, node);
    size_t count = 0;
    uint32_t open = open_sides(usable_around(grid->usable, voxel));
    if (open == WEND_ALL_SIDES && steps->came_from != WEND_NO_NODE)
        open = onward_sides(voxel_of(grid->usable, steps->came_from), voxel);
    for (sides &= open; sides; sides &= sides - 1, count++) {
        wend_voxel step = wend_side_step(__builtin_ctz(sides));
        wend_voxel next = wend_voxel_of(voxel.x + step.x, voxel.y + step.y, voxel.z + step.z);
        steps->nodes[count] = node_of(grid->usable, next);
        steps->points[count] = point_of(grid, steps->nodes[count], next);
    }
    steps->count = count;
    return true;
}

static wend_space *open_space(wend_prepared *prepared, const void *tuning, wend_vector start,
                              wend_vector goal) {
    (void)tuning;
    const wend_bits *usable = &prepared->airspace.usable;
    grid_space *grid = wend_allocate(1, sizeof *grid);
    if (!grid) return NULL;
    *grid = (grid_space){.space = {.kind = &wend_grid_space,
                                   .node_count = (wend_node)wend_bits_brick_count(usable) << 9,
                                   .page_shift = 6,
                                   .start = node_of(usable, wend_voxel_at(start)),
                                   .goal = node_of(usable, wend_voxel_at(goal))},
                         .usable = usable,
                         .start = start,
                         .goal = goal};
    return &grid->space;
}

const wend_space_kind wend_grid_space = {.name = "grid", .open = open_space, .point = point, .steps = steps};
