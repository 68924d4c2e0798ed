/* An OctoMap as a grid. The map's corner is known only once the whole tree is read, so the tree is first
 * gathered as bricks and larger cubes on the grid of keys, and those are then moved into place. */
#include "io/octomap.h"
#include "io/voxel_formats.h"
#include "map/window.h"

typedef struct cube {
    wend_box keys;
    bool occupied;
} cube;

typedef struct detail {
    wend_voxel low;
    wend_brick known, occupied;
} detail;

typedef struct tree {
    cube *cubes;     /* leaves of a brick or more */
    detail *details; /* bricks that hold smaller leaves */
    size_t cube_count, cube_capacity, detail_count, detail_capacity;
    wend_box known;
    bool has_free;
} tree;

/* The leaves of one brick come together, so it is the last one or a new one. */
static inline detail *detail_at(tree *tree, wend_voxel key) {
    if (tree->detail_count) {
        detail *last = &tree->details[tree->detail_count - 1];
        if (((key.x ^ last->low.x) | (key.y ^ last->low.y) | (key.z ^ last->low.z)) < 8) return last;
    }
    if (!wend_reserve(&tree->details, &tree->detail_capacity, tree->detail_count + 1, sizeof(detail)))
        return NULL;
    tree->details[tree->detail_count] = (detail){.low = wend_brick_box(wend_brick_of(key)).low};
    return &tree->details[tree->detail_count++];
}

static bool add_leaf(void *user, const wend_voxel *low, int side, float log_odds) {
    tree *tree = user;
    bool occupied = !(log_odds < 0); /* NaN is never free */
    tree->has_free |= !occupied;
    if (side >= 8) {
        if (!wend_reserve(&tree->cubes, &tree->cube_capacity, tree->cube_count + 1, sizeof(cube)))
            return false;
        tree->cubes[tree->cube_count++] =
            (cube){{*low, wend_voxel_sum(*low, wend_voxel_of(side, side, side))}, occupied};
        return true;
    }
    detail *brick = detail_at(tree, *low);
    if (!brick) return false;
    uint64_t square = wend_layer_rectangle(0, side - 1, 0, side - 1) << ((low->x & 7) + 8 * (low->y & 7));
    for (int z = low->z & 7; z < (low->z & 7) + side; z++)
        brick->known.layers[z] |= square, brick->occupied.layers[z] |= occupied ? square : 0;
    return true;
}

/* Children 0 to 3 of a set, as a square of 2 x 2 voxels in a layer. */
static inline uint64_t as_square(unsigned children) {
    children = (children | children >> 1) & 0x33;
    return (children | children << 4) & 0x303;
}

static bool add_voxels(void *user, const wend_voxel *low, unsigned known, unsigned occupied) {
    tree *tree = user;
    detail *brick = detail_at(tree, *low);
    if (!brick) return false;
    tree->has_free |= known != occupied;
    int shift = (low->x & 7) + 8 * (low->y & 7);
    for (int z = 0; z < 2; z++) {
        brick->known.layers[(low->z & 7) + z] |= as_square(known >> 8 * z & 0xFF) << shift;
        brick->occupied.layers[(low->z & 7) + z] |= as_square(occupied >> 8 * z & 0xFF) << shift;
    }
    return true;
}

static bool find_bounds(tree *tree) {
    for (size_t i = 0; i < tree->cube_count; i++)
        tree->known = wend_box_around(tree->known, tree->cubes[i].keys);
    for (size_t i = 0; i < tree->detail_count; i++) {
        wend_voxel low = tree->details[i].low;
        if (wend_box_holds(tree->known, low) &&
            wend_box_holds(tree->known, wend_voxel_sum(low, wend_voxel_of(7, 7, 7))))
            continue;
        tree->known =
            wend_box_around(tree->known, wend_box_moved(wend_brick_extent(&tree->details[i].known), low));
    }
    return !wend_box_is_empty(tree->known) ||
           wend_fail(WEND_BAD_INPUT, "it holds no known voxel; save it again once something is mapped");
}

/* ---- From the grid of keys to the map's ---- */

/* Voxel 0 of both sets is the key `corner`, the corner of a brick. */
static bool lay_out(const tree *tree, wend_voxel corner, wend_bits *unknown, wend_bits *blocked,
                    bool blocks) {
    wend_box all = wend_box_of_size(unknown->bricks);
    for (size_t i = 0; i < wend_bits_brick_count(unknown); i++) unknown->table[i] = WEND_FULL_BRICK;
    for (size_t i = 0; blocks && i < wend_bits_brick_count(blocked); i++) blocked->table[i] = WEND_FULL_BRICK;
    for (size_t i = 0; i < tree->cube_count; i++) {
        const cube *leaf = &tree->cubes[i];
        wend_box keys = {wend_voxel_difference(leaf->keys.low, corner),
                         wend_voxel_difference(leaf->keys.high, corner)};
        wend_box bricks = wend_box_overlap(wend_bricks_under(keys), all);
        WEND_EACH(brick, bricks) {
            unknown->table[wend_bits_index(unknown, brick)] = WEND_EMPTY_BRICK;
            blocked->table[wend_bits_index(blocked, brick)] =
                leaf->occupied ? WEND_FULL_BRICK : WEND_EMPTY_BRICK;
        }
    }
    for (size_t i = 0; i < tree->detail_count; i++) {
        detail item = tree->details[i];
        wend_voxel brick = wend_brick_of(wend_voxel_difference(item.low, corner));
        for (int z = 0; z < 8; z++)
            item.known.layers[z] = ~item.known.layers[z],
            item.occupied.layers[z] |= blocks ? item.known.layers[z] : 0;
        if (wend_box_holds(all, brick) &&
            !(wend_bits_store(unknown, brick, item.known) && wend_bits_store(blocked, brick, item.occupied)))
            return false;
    }
    return true;
}

static bool fill_map(wend_map *map, const tree *tree, wend_voxel first_key) {
    wend_voxel corner = wend_brick_box(wend_brick_of(first_key)).low,
               shift = wend_voxel_difference(first_key, corner);
    wend_voxel size = wend_brick_box(map->blocked.bricks).high; /* whole bricks, and one to spare */
    wend_bits unknown = {0}, blocked = {0};
    bool done = wend_bits_create(&unknown, size) && wend_bits_create(&blocked, size) &&
                lay_out(tree, corner, &unknown, &blocked, map->layout.unknown_blocks) &&
                wend_bits_take(&map->unknown, &unknown, shift) &&
                wend_bits_take(&map->blocked, &blocked, shift);
    wend_bits_release(&unknown);
    wend_bits_release(&blocked);
    return done;
}

static wend_map *map_of_tree(const tree *tree, double resolution, const wend_voxel_file *file) {
    wend_layout layout = {
        .resolution = resolution, .size = wend_box_size(tree->known), .unknown_blocks = tree->has_free};
    for (int axis = 0; axis < 3; axis++)
        layout.origin.axis[axis] = (tree->known.low.axis[axis] - WEND_OCTOMAP_CENTRE) * layout.resolution;
    wend_voxel skipped;
    wend_map *map = wend_apply_options(file, &layout, &skipped) ? wend_map_new(&layout, WEND_FREE) : NULL;
    return wend_map_if(map && fill_map(map, tree, wend_voxel_sum(tree->known.low, skipped)), map);
}

wend_map *wend_octomap_read(const wend_voxel_file *file) {
    wend_octomap_header header;
    if (!wend_octomap_read_header(file->cursor, &header)) return NULL;
    wend_name_format(file, header.binary ? "OctoMap .bt" : "OctoMap .ot");
    tree tree = {0};
    wend_octomap_visitor visitor = {&tree, add_leaf, add_voxels};
    bool read = wend_octomap_walk(file->cursor, &header, &visitor) && find_bounds(&tree);
    wend_map *map = read ? map_of_tree(&tree, header.resolution, file) : NULL;
    wend_free(tree.cubes);
    wend_free(tree.details);
    return map;
}
