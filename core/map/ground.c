/* The ground where no return is classed as ground. A morphological opening of the lowest returns, in
 * blocks, shaves off all that is narrower than its window and keeps slopes. A cell whose lowest return
 * lies on the result is ground. */
#include "base/numbers.h"
#include "map/relief.h"

static const double BLOCK_METRES = 4, WINDOW_METRES = 64;
static const float PIT_DEPTH = 2, ROUGHNESS = 0.5f; /* metres */

typedef struct blocks {
    int columns, rows, cells; /* the last is a block's edge */
    float *lowest, *classed, *spare;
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
            float above = surface->bottom[cell] - grid->lowest[block];
            if (above <= ROUGHNESS && above >= -(PIT_DEPTH + 2 * grid->cells * relief->resolution))
                surface->ground[cell] = surface->bottom[cell];
        }
    }
    return true;
}

bool wend_guess_ground(wend_relief *relief) {
    blocks grid = {.cells = wend_floor_within(BLOCK_METRES / relief->resolution + 0.5, 1, WEND_LONGEST_SIDE)};
    grid.columns = (relief->columns - 1) / grid.cells + 1, grid.rows = (relief->rows - 1) / grid.cells + 1;
    size_t count = block_at(&grid, 0, grid.rows);
    int radius = (int)(WINDOW_METRES / 2 / (grid.cells * relief->resolution) + 0.5);
    grid.lowest = wend_allocate(3 * count, sizeof(float));
    if (!grid.lowest) return false;
    grid.classed = grid.lowest + count, grid.spare = grid.classed + count;
    bool done = gather(relief, &grid);
    if (done) drop_pits(&grid);
    /* The second filter reaches one block farther, for on a slope a block's cells lie above its lowest. */
    done = done && filter(&grid, grid.lowest, radius, -1) && filter(&grid, grid.lowest, radius + 1, 1) &&
           filter(&grid, grid.classed, 2 * radius, 1) && pick_cells(relief, &grid);
    wend_free(grid.lowest);
    return done;
}
