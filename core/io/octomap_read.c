/* An OctoMap as a grid. The map's corner is known only once the whole tree is read, so the tree is first
 * gathered as bricks and larger cubes on the grid of keys, and those are then moved into place. */
#include "io/octomap.h"
#include "io/voxel_formats.h"
#include "map/window.h"

#include <inttypes.h>

typedef struct cube {
    wend_box keys;
    bool occupied;
} cube;

typedef struct detail {
    wend_voxel low;
    wend_brick known, occupied;
} detail;

typedef struct tree {
    wend_cursor *cursor;
    wend_octomap_header header;
    uint64_t nodes;
    cube *cubes;     /* leaves of a brick or more */
    detail *details; /* bricks that hold smaller leaves; the last is the one being read */
    size_t cube_count, cube_capacity, detail_count, detail_capacity;
    wend_box known;
    bool has_free;
} tree;

static bool begin_detail(tree *tree, wend_voxel low) {
    if (!wend_reserve(&tree->details, &tree->detail_capacity, tree->detail_count + 1, sizeof(detail)))
        return false;
    tree->details[tree->detail_count++] = (detail){.low = low};
    return true;
}

static void end_detail(tree *tree) {
    const detail *last = &tree->details[tree->detail_count - 1];
    wend_box extent = wend_brick_extent(&last->known);
    extent = (wend_box){wend_voxel_sum(last->low, extent.low), wend_voxel_sum(last->low, extent.high)};
    tree->known = wend_box_around(tree->known, extent);
    tree->has_free |= memcmp(&last->known, &last->occupied, sizeof(wend_brick)) != 0;
}

static bool add_leaf(tree *tree, wend_voxel low, int side, bool occupied) {
    if (side < 8) {
        detail *last = &tree->details[tree->detail_count - 1];
        uint64_t square = wend_layer_rectangle(0, side - 1, 0, side - 1) << ((low.x & 7) + 8 * (low.y & 7));
        for (int z = low.z & 7; z < (low.z & 7) + side; z++)
            last->known.layers[z] |= square, last->occupied.layers[z] |= occupied ? square : 0;
        return true;
    }
    if (!wend_reserve(&tree->cubes, &tree->cube_capacity, tree->cube_count + 1, sizeof(cube))) return false;
    wend_box keys = {low, wend_voxel_sum(low, wend_voxel_of(side, side, side))};
    tree->cubes[tree->cube_count++] = (cube){keys, occupied};
    tree->known = wend_box_around(tree->known, keys);
    tree->has_free |= !occupied;
    return true;
}

static bool too_deep(void) {
    return wend_fail(WEND_BAD_INPUT,
                     "it is damaged: its tree has more than 16 levels; copy or save it again");
}

/* ---- .bt. A set of children has bit 2 i for child i, as in the file. ---- */

static const unsigned ALL_CHILDREN = 0x5555;

/* Children 0 to 3 of a set, as a square of 2 x 2 voxels in a layer. */
static inline uint64_t as_square(unsigned children) {
    children = (children | children >> 1) & 0x33;
    return (children | children << 4) & 0x303;
}

static inline unsigned count_children(unsigned children) {
    children = (children + (children >> 2)) & 0x3333;
    return children * 0x1111 >> 12 & 15;
}

/* Most nodes are parents of single voxels, and all eight of those are placed at once. */
static inline void add_voxels(tree *tree, wend_voxel low, unsigned known, unsigned occupied) {
    detail *last = &tree->details[tree->detail_count - 1];
    int shift = (low.x & 7) + 8 * (low.y & 7);
    for (int z = 0; z < 2; z++) {
        last->known.layers[(low.z & 7) + z] |= as_square(known >> 8 * z) << shift;
        last->occupied.layers[(low.z & 7) + z] |= as_square(occupied >> 8 * z) << shift;
    }
}

static bool read_binary_node(tree *tree, wend_voxel low, int side) {
    const uint8_t *record = wend_cursor_take(tree->cursor, 2);
    if (!record) return false;
    unsigned codes = wend_load_u16(record), occupied = codes >> 1 & ALL_CHILDREN;
    unsigned present = (codes & ALL_CHILDREN) | occupied, inner = codes & occupied;
    tree->nodes += count_children(present);
    if (side == 2) {
        add_voxels(tree, low, present, occupied);
        return !inner || too_deep();
    }
    if (side == 8 && !begin_detail(tree, low)) return false;
    for (; present; present &= present - 1) {
        int bit = __builtin_ctz(present);
        wend_voxel corner = wend_octomap_child(low, bit / 2, side / 2);
        if (!(inner >> bit & 1 ? read_binary_node(tree, corner, side / 2)
                               : add_leaf(tree, corner, side / 2, occupied >> bit & 1)))
            return false;
    }
    if (side == 8) end_detail(tree);
    return true;
}

/* ---- .ot ---- */

static bool read_full_node(tree *tree, wend_voxel low, int side) {
    size_t size = tree->header.coloured ? 8 : 5;
    const uint8_t *record = wend_cursor_take(tree->cursor, size);
    if (!record) return false;
    unsigned children = record[size - 1];
    if (!children) return add_leaf(tree, low, side, !(wend_load_f32(record) < 0)); /* NaN is never free */
    if (side == 1) return too_deep();
    if (side == 8 && !begin_detail(tree, low)) return false;
    for (; children; children &= children - 1, tree->nodes++)
        if (!read_full_node(tree, wend_octomap_child(low, __builtin_ctz(children), side / 2), side / 2))
            return false;
    if (side == 8) end_detail(tree);
    return true;
}

static bool read_tree(tree *tree) {
    if (!wend_octomap_read_header(tree->cursor, &tree->header)) return false;
    tree->nodes = tree->header.nodes > 0;
    if (tree->nodes && !(tree->header.binary ? read_binary_node : read_full_node)(
                           tree, wend_voxel_of(0, 0, 0), WEND_OCTOMAP_SIDE))
        return false;
    uint64_t trailing;
    if (!wend_input_finish(tree->cursor->input, &trailing)) return false;
    if (tree->nodes != tree->header.nodes)
        return wend_fail(WEND_BAD_INPUT,
                         "it is damaged: it holds %" PRIu64 " nodes, and its header says %" PRIu64
                         "; copy or save it again",
                         tree->nodes, tree->header.nodes);
    return !wend_box_is_empty(tree->known) ||
           wend_fail(WEND_BAD_INPUT, "it holds no known voxel; save it again once something is mapped");
}

/* ---- From the grid of keys to the map's ---- */

/* Voxel 0 of both sets is the key `corner`, the corner of a brick. */
static bool lay_out(const tree *tree, wend_voxel corner, wend_bits *known, wend_bits *occupied) {
    for (const cube *leaf = tree->cubes; leaf != tree->cubes + tree->cube_count; leaf++) {
        wend_box box = {wend_voxel_difference(leaf->keys.low, corner),
                        wend_voxel_difference(leaf->keys.high, corner)};
        if (box.high.x - box.low.x > 32 && !wend_progress("building the map", 0, 0)) return false;
        if (!wend_bits_fill(known, box, true) || (leaf->occupied && !wend_bits_fill(occupied, box, true)))
            return false;
    }
    for (const detail *item = tree->details; item != tree->details + tree->detail_count; item++) {
        wend_voxel brick = wend_brick_of(wend_voxel_difference(item->low, corner));
        if (wend_box_holds(wend_box_of_size(known->bricks), brick) &&
            !(wend_bits_store(known, brick, item->known) && wend_bits_store(occupied, brick, item->occupied)))
            return false;
    }
    return true;
}

static bool move_in(wend_map *map, wend_voxel shift, const wend_bits *known, const wend_bits *occupied) {
    uint64_t blocks = map->layout.unknown_blocks ? UINT64_MAX : 0;
    wend_box bricks = wend_box_of_size(map->blocked.bricks);
    WEND_EACH(brick, bricks) {
        if (!brick.x && !wend_progress("building the map", brick.z, bricks.high.z)) return false;
        wend_voxel low = wend_voxel_sum(wend_brick_box(brick).low, shift);
        wend_brick unknown = wend_bits_window(known, low), blocked = {{0}};
        if (memcmp(&unknown, &blocked, sizeof blocked) != 0) blocked = wend_bits_window(occupied, low);
        for (int z = 0; z < 8; z++)
            unknown.layers[z] = ~unknown.layers[z], blocked.layers[z] |= unknown.layers[z] & blocks;
        if (!wend_bits_store(&map->blocked, brick, blocked) ||
            !wend_bits_store(&map->unknown, brick, unknown))
            return false;
    }
    return true;
}

static bool fill_map(wend_map *map, const tree *tree, wend_voxel first_key) {
    wend_voxel corner = wend_brick_box(wend_brick_of(first_key)).low;
    wend_voxel shift = wend_voxel_difference(first_key, corner),
               size = wend_voxel_sum(map->layout.size, shift);
    wend_bits known = {0}, occupied = {0};
    bool done = wend_bits_create(&known, size) && wend_bits_create(&occupied, size) &&
                lay_out(tree, corner, &known, &occupied) && move_in(map, shift, &known, &occupied);
    wend_bits_release(&known);
    wend_bits_release(&occupied);
    return done;
}

static wend_map *map_of_tree(const tree *tree, const wend_voxel_file *file) {
    wend_layout layout = {.resolution = tree->header.resolution,
                          .size = wend_box_size(tree->known),
                          .unknown_blocks = tree->has_free};
    for (int axis = 0; axis < 3; axis++)
        layout.origin.axis[axis] = (tree->known.low.axis[axis] - WEND_OCTOMAP_CENTRE) * layout.resolution;
    wend_voxel skipped;
    wend_map *map = wend_apply_options(file, &layout, &skipped) ? wend_map_new(&layout, WEND_FREE) : NULL;
    return wend_map_if(map && fill_map(map, tree, wend_voxel_sum(tree->known.low, skipped)), map);
}

wend_map *wend_octomap_read(const wend_voxel_file *file) {
    tree tree = {.cursor = file->cursor};
    wend_map *map = read_tree(&tree) ? map_of_tree(&tree, file) : NULL;
    wend_name_format(file, tree.header.binary ? "OctoMap .bt" : "OctoMap .ot");
    wend_free(tree.cubes);
    wend_free(tree.details);
    return map;
}
