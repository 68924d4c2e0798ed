#include "map/window.h"

static const uint64_t EVERY_ROW = UINT64_C(0x0101010101010101);

/* The layer that starts at (x, y) in a square of four, which are in the order of a brick's table. */
static inline uint64_t shifted_layer(const wend_brick *const square[4], int z, int x, int y) {
    uint64_t kept = EVERY_ROW * (0xFFu >> x), rows[2];
    for (int i = 0; i < 2; i++)
        rows[i] = (square[2 * i]->layers[z] >> x & kept) | (square[2 * i + 1]->layers[z] << (8 - x) & ~kept);
    return y ? rows[0] >> 8 * y | rows[1] << (64 - 8 * y) : rows[0];
}

wend_brick wend_bits_window(const wend_bits *bits, wend_voxel low) {
    wend_voxel first = wend_brick_of(low);
    const wend_brick *around[8];
    bool alike = true;
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++) {
        wend_voxel brick = wend_voxel_of(first.x + (i & 1), first.y + (i >> 1 & 1), first.z + (i >> 2));
        bool inside = wend_box_holds(wend_box_of_size(bits->bricks), brick);
        around[i] = inside ? wend_bits_brick(bits, brick) : &bits->pool[WEND_EMPTY_BRICK];
        alike &= around[i] == around[0];
    }
    if (alike) return *around[0]; /* only uniform bricks share a place in the pool */
    wend_brick window;
    for (int z = 0, from = low.z & 7; z < 8; z++, from++)
        window.layers[z] = shifted_layer(around + (from >> 3) * 4, from & 7, low.x & 7, low.y & 7);
    return window;
}

wend_box wend_brick_extent(const wend_brick *brick) {
    uint64_t shadow = 0;
    unsigned along[3] = {0, 0, 0}; /* a bit for each place on an axis that holds a voxel */
    for (int z = 0; z < 8; z++)
        shadow |= brick->layers[z], along[2] |= (unsigned)(brick->layers[z] != 0) << z;
    for (int y = 0; y < 8; y++, shadow >>= 8)
        along[0] |= shadow & 0xFF, along[1] |= (unsigned)((shadow & 0xFF) != 0) << y;
    wend_box extent = {0};
    for (int axis = 0; axis < 3 && along[axis]; axis++)
        extent.low.axis[axis] = __builtin_ctz(along[axis]),
        extent.high.axis[axis] = 32 - __builtin_clz(along[axis]);
    return extent;
}

wend_map *wend_map_window(const wend_map *map, wend_box box) {
    wend_layout layout = map->layout;
    layout.origin = wend_to_metres(&layout, wend_vector_of(box.low.x, box.low.y, box.low.z));
    layout.size = wend_box_size(box);
    wend_map *part = wend_map_new(&layout, WEND_FREE);
    if (!part) return NULL;
    wend_box bricks = wend_box_of_size(part->blocked.bricks);
    WEND_EACH(brick, bricks) {
        wend_voxel low = wend_voxel_sum(box.low, wend_brick_box(brick).low);
        if ((brick.x || wend_progress("cutting the map", brick.z, bricks.high.z)) &&
            wend_bits_store(&part->blocked, brick, wend_bits_window(&map->blocked, low)) &&
            wend_bits_store(&part->unknown, brick, wend_bits_window(&map->unknown, low)))
            continue;
        wend_map_free(part);
        return NULL;
    }
    return part;
}
