/* The ground where no return is classed as ground. A morphological opening of the lowest returns, in
 * blocks, shaves off all that is narrower than its window and keeps slopes. Wide roofs are left out
 * before, and hilltops put back after. A cell whose lowest return lies on the result is ground. */
#include "base/numbers.h"
#include "map/relief.h"

#include <string.h>

static const double BLOCK_METRES = 4, WINDOW_METRES = 64;
static const float PIT_DEPTH = 2, ROUGHNESS = 0.5f; /* metres */

static const double WALL_SLOPE = 1, GENTLE_SLOPE = 0.3; /* at 0.5 the ground begins to climb onto roofs */
static const double LARGEST_ROOF = 500 * 500;           /* square metres */

enum { UNSEEN, SEEN, ROOF }; /* marks in a search for terraces */

typedef struct blocks {
    int columns, rows, cells; /* the last is a block's edge */
    float *lowest, *opened, *classed, *spare;
    uint32_t *queue;
} blocks;

static size_t block_at(const blocks *grid, int column, int row) {
    return (size_t)row * (size_t)grid->columns + (size_t)column;
}

static bool may_be_ground(const wend_surface *surface, size_t cell) {
    return !isnan(surface->bottom[cell]) && !(surface->cover[cell] & (WEND_OVERHANGS | WEND_BUILT));
}

/* A block without a candidate has NaN. */
static bool gather(const wend_relief *relief, const blocks *grid) {
    const wend_surface *surface = relief->surface;
    for (size_t block = 0; block < block_at(grid, 0, grid->rows); block++) grid->lowest[block] = NAN;
    for (int row = 0; row < relief->rows; row++) {
        if (!wend_progress("finding the ground", row, relief->rows)) return false;
        for (int column = 0; column < relief->columns; column++) {
            size_t cell = wend_relief_cell(relief, column, row);
            size_t block = block_at(grid, column / grid->cells, row / grid->cells);
            if (surface->cover[cell] & WEND_ON_GROUND) grid->classed[block] = 1;
            if (may_be_ground(surface, cell) && !(grid->lowest[block] < surface->bottom[cell]))
                grid->lowest[block] = surface->bottom[cell];
        }
    }
    return true;
}

/* Stray returns from below the ground, unclassed, would drag whole windows down. A block that has many
 * neighbours, and all but one of them far above it, is left out. */
static void drop_pits(const blocks *grid) {
    wend_box all = wend_box_of_size(wend_voxel_of(grid->columns, grid->rows, 1));
    WEND_EACH(block, all) {
        float height = grid->lowest[block_at(grid, block.x, block.y)];
        int level = 0, above = 0;
        wend_box around = wend_box_overlap(wend_box_grown(wend_box_of_voxel(block), 1), all);
        WEND_EACH(next, around) {
            float other = grid->lowest[block_at(grid, next.x, next.y)];
            level += other <= height + PIT_DEPTH, above += other > height + PIT_DEPTH;
        }
        grid->spare[block_at(grid, block.x, block.y)] = level <= 2 && above >= 7 ? NAN : height;
    }
    WEND_EACH(block, all)
    grid->lowest[block_at(grid, block.x, block.y)] = grid->spare[block_at(grid, block.x, block.y)];
}

/* ---- Wide roofs, and hills ---- */

/* Blocks that are joined without a wall between them. They are in the queue. */
typedef struct terrace {
    size_t count, rim, drops; /* the last two count sides of blocks: all round it, and above a wall */
} terrace;

/* It marks the blocks in `spare`. */
static terrace gather_terrace(const blocks *grid, size_t first, double wall) {
    wend_box all = wend_box_of_size(wend_voxel_of(grid->columns, grid->rows, 1));
    terrace level = {.count = 1};
    grid->spare[grid->queue[0] = (uint32_t)first] = SEEN;
    for (size_t i = 0; i < level.count; i++)
        for (int side = 0; side < 4; side++) {
            int block = (int)grid->queue[i];
            wend_voxel next = wend_voxel_of(block % grid->columns, block / grid->columns, 0);
            next.axis[side / 2] += side % 2 ? 1 : -1;
            size_t other = block_at(grid, next.x, next.y);
            double drop = wend_box_holds(all, next) ? grid->lowest[block] - grid->lowest[other] : NAN;
            if (!(fabs(drop) <= wall))
                level.rim++, level.drops += drop > wall;
            else if (grid->spare[other] == UNSEEN)
                grid->spare[grid->queue[level.count++] = (uint32_t)other] = SEEN;
        }
    return level;
}

/* Leaves out each wide terrace that has walls down from most of its rim. A hill has slopes instead, and the
 * land above a cliff goes on past the map's edge. */
static void drop_roofs(const blocks *grid, double edge) {
    size_t count = block_at(grid, 0, grid->rows);
    memset(grid->spare, 0, count * sizeof *grid->spare);
    for (size_t first = 0; first < count; first++) {
        if (grid->spare[first] != UNSEEN || isnan(grid->lowest[first])) continue;
        terrace level = gather_terrace(grid, first, WALL_SLOPE * edge);
        double area = (double)level.count * edge * edge;
        if (3 * level.drops < 2 * level.rim || area < WINDOW_METRES * WINDOW_METRES || area > LARGEST_ROOF)
            continue;
        for (size_t i = 0; i < level.count; i++) grid->spare[grid->queue[i]] = ROOF;
    }
    for (size_t block = 0; block < count; block++)
        if (grid->spare[block] == ROOF) grid->lowest[block] = NAN;
}

/* The opening shaves off hilltops too. What can be walked to from the ground is put back. */
static void restore_hills(const blocks *grid, double edge) {
    size_t count = block_at(grid, 0, grid->rows);
    memset(grid->spare, 0, count * sizeof *grid->spare);
    for (size_t first = 0; first < count; first++) {
        if (grid->spare[first] != UNSEEN || !(grid->lowest[first] - grid->opened[first] <= ROUGHNESS))
            continue;
        terrace level = gather_terrace(grid, first, GENTLE_SLOPE * edge);
        for (size_t i = 0; i < level.count; i++) {
            uint32_t block = grid->queue[i];
            grid->opened[block] = fmaxf(grid->opened[block], grid->lowest[block]);
        }
    }
}

/* ---- The opening ---- */

/* The highest of `sign` times the values within `radius` steps along a line. NaN does not count. */
static void filter_line(const float *from, float *to, int count, size_t stride, int radius, float sign) {
    for (int i = 0; i < count; i++) {
        float best = -INFINITY;
        for (int j = wend_max_int(i - radius, 0); j <= wend_min_int(i + radius, count - 1); j++) {
            float value = sign * from[(size_t)j * stride];
            best = value > best ? value : best;
        }
        to[(size_t)i * stride] = isinf(best) ? NAN : sign * best;
    }
}

static bool filter(const blocks *grid, float *values, int radius, float sign) {
    bool going = true;
    for (int row = 0; row < grid->rows && (going = wend_progress("finding the ground", 0, 0)); row++)
        filter_line(values + block_at(grid, 0, row), grid->spare + block_at(grid, 0, row), grid->columns, 1,
                    radius, sign);
    for (int column = 0; column < grid->columns && (going = wend_progress("finding the ground", 0, 0));
         column++)
        filter_line(grid->spare + column, values + column, grid->rows, (size_t)grid->columns, radius, sign);
    return going;
}

static bool pick_cells(wend_relief *relief, const blocks *grid) {
    wend_surface *surface = relief->surface;
    for (int row = 0; row < relief->rows; row++) {
        if (!wend_progress("finding the ground", row, relief->rows)) return false;
        for (int column = 0; column < relief->columns; column++) {
            size_t cell = wend_relief_cell(relief, column, row);
            size_t block = block_at(grid, column / grid->cells, row / grid->cells);
            if (grid->classed[block] > 0 || !may_be_ground(surface, cell)) continue;
            float above = surface->bottom[cell] - grid->opened[block];
            if (above <= ROUGHNESS && above >= -(PIT_DEPTH + 2 * grid->cells * relief->resolution))
                surface->ground[cell] = surface->bottom[cell];
        }
    }
    return true;
}

/* Sets `opened` to the level of the ground, and spreads `classed` to where no guess is needed. */
static bool find_level(const blocks *grid, double edge) {
    int radius = (int)(WINDOW_METRES / 2 / edge + 0.5);
    drop_pits(grid);
    drop_roofs(grid, edge);
    memcpy(grid->opened, grid->lowest, block_at(grid, 0, grid->rows) * sizeof *grid->opened);
    /* The second filter reaches one block farther, for on a slope a block's cells lie above its lowest. */
    if (!filter(grid, grid->opened, radius, -1) || !filter(grid, grid->opened, radius + 1, 1)) return false;
    restore_hills(grid, edge);
    return filter(grid, grid->classed, 2 * radius, 1);
}

bool wend_guess_ground(wend_relief *relief) {
    blocks grid = {.cells = wend_floor_within(BLOCK_METRES / relief->resolution + 0.5, 1, WEND_LONGEST_SIDE)};
    grid.columns = (relief->columns - 1) / grid.cells + 1, grid.rows = (relief->rows - 1) / grid.cells + 1;
    size_t count = block_at(&grid, 0, grid.rows);
    grid.lowest = wend_allocate(4 * count, sizeof(float));
    grid.queue = wend_allocate(count, sizeof *grid.queue);
    bool done = grid.lowest && grid.queue;
    if (done)
        grid.opened = grid.lowest + count, grid.classed = grid.opened + count,
        grid.spare = grid.classed + count;
    done = done && gather(relief, &grid) && find_level(&grid, grid.cells * relief->resolution) &&
           pick_cells(relief, &grid);
    wend_free(grid.lowest), wend_free(grid.queue);
    return done;
}
