/* Walks brick by brick. In each, the box round the line's piece usually settles the matter, and only
 * otherwise are single voxels looked at. A wrong guess at a branch costs as much as a brick, so there are
 * few of them. */
#include "field/sight.h"

#include "base/threads.h"

/* Passing nearer than this, in voxels, counts as touching. */
static const double GRAZE = 1e-5;

/* x, y, z and an idle lane. Every lane rounds as a double does, so all processors agree. */
typedef double lanes __attribute__((vector_size(32)));
typedef int64_t words __attribute__((vector_size(32)));
typedef int64_t stored_words __attribute__((vector_size(32), aligned(8), may_alias));
typedef int32_t places __attribute__((vector_size(16)));

typedef struct line {
    lanes from; /* as seen from the brick that the walk is in */
    lanes along, inverse;
    places falls; /* all ones along the axes on which it does */
} line;

/* The voxels that the line touches at a share: the lowest along each axis, or the highest. */
WEND_INLINE places touched(const line *line, double share, double graze) {
    places place = __builtin_convertvector(line->from + line->along * share + graze, places);
    return place - (place >> 3); /* 8 becomes 7 */
}

WEND_INLINE bool is_usable_at(const wend_brick *brick, const line *line, double share) {
    places low = touched(line, share, -GRAZE), high = touched(line, share, GRAZE);
    uint64_t row = UINT64_C(1) << low[0] | UINT64_C(1) << high[0];
    return !((row << 8 * low[1] | row << 8 * high[1]) & ~(brick->layers[low[2]] & brick->layers[high[2]]));
}

/* The high corner of the box is included. */
WEND_INLINE bool box_is_usable(const wend_brick *brick, places low, places high) {
    static const int64_t edge[24] = {-1, -1, -1, -1, -1, -1, -1, -1, [16] = -1, -1, -1, -1, -1, -1, -1, -1};
    const stored_words *layers = (const stored_words *)brick,
                       *under = (const stored_words *)(edge + 8 - low[2]),
                       *over = (const stored_words *)(edge + 15 - high[2]);
    words all = (layers[0] | under[0] | over[0]) & (layers[1] | under[1] | over[1]);
    return !(~(uint64_t)(all[0] & all[1] & all[2] & all[3]) &
             wend_layer_rectangle(low[0], high[0], low[1], high[1]));
}

/* For the piece of the line between two shares, which lies in this brick. Above 1 if it is clear. The line
 * meets new voxels only at its start, and where it crosses a plane between two. */
WEND_INLINE double hit_in_brick(const wend_brick *brick, const line *line, double first, double last) {
    places falls = line->falls;
    places low = (touched(line, first, -GRAZE) & ~falls) | (touched(line, last, -GRAZE) & falls);
    places high = (touched(line, last, GRAZE) & ~falls) | (touched(line, first, GRAZE) & falls);
    if (box_is_usable(brick, low, high)) return 2;
    if (!is_usable_at(brick, line, first)) return first;
    static const double penalties[2] = {0, 2};
    uint32_t planes = 0; /* eight bits for each axis */
    for (int axis = 0; axis < 3; axis++) planes |= ((2u << high[axis]) - (2u << low[axis])) << 8 * axis;
    double hit = 2;
    for (; planes; planes &= planes - 1) {
        int plane = __builtin_ctz(planes), axis = plane >> 3;
        double share = wend_clamp(((plane & 7) - line->from[axis]) * line->inverse[axis], first, last);
        hit = wend_min(hit, share + penalties[is_usable_at(brick, line, share)]);
    }
    return hit;
}

/* For where the line passes an edge of a brick, and so touches bricks that it does not enter. */
static bool point_is_usable(const wend_bits *usable, wend_vector point) {
    wend_vector graze = wend_vector_of(GRAZE, GRAZE, GRAZE);
    wend_box touched = {wend_voxel_at(wend_subtract(point, graze)),
                        wend_box_of_voxel(wend_voxel_at(wend_add(point, graze))).high};
    WEND_EACH(voxel, touched) {
        if (!wend_bits_has_inside(usable, voxel)) return false;
    }
    return true;
}

WEND_INLINE double walk(const wend_bits *usable, const wend_vector *from, const wend_vector *to) {
    static const words only[3] = {{-1, 0, 0, 0}, {0, -1, 0, 0}, {0, 0, -1, 0}};
    const lanes ones = {1, 1, 1, 1}, start = {from->x, from->y, from->z, 0};
    places brick = __builtin_convertvector(start, places) >> 3;
    line line = {.from = start - __builtin_convertvector(8 * brick, lanes),
                 .along = (lanes){to->x, to->y, to->z, 0} - start};
    words sign = (words)line.along & INT64_MIN;
    lanes way = (lanes)((words)ones | sign); /* 1 or -1 */
    places steps = __builtin_convertvector(way, places);
    line.falls = steps >> 1;
    line.inverse = 1 / (line.along + 1e-12 * way);
    lanes shift = -8 * way, periods = 8 * way * line.inverse,
          faces = (4 + 4 * way - line.from) * line.inverse;
    /* Two faces that are crossed within this share may meet within a graze. */
    lanes slacks = (lanes)((words)(GRAZE * way * line.inverse) & (faces < 1));
    double slack = slacks[0] + slacks[1] + slacks[2];
    double next[3] = {faces[0], faces[1], faces[2]}; /* the share at the next face of a brick */
    places strides = steps * (places){1, usable->bricks.x, usable->bricks.x * usable->bricks.y};
    const uint32_t *entry =
        &usable->table[wend_bits_index(usable, wend_voxel_of(brick[0], brick[1], brick[2]))];
    for (double first = 0;;) {
        double level = wend_min(next[0], next[1]), last = wend_min(level, next[2]);
        if (*entry != WEND_FULL_BRICK) {
            double hit = hit_in_brick(&usable->pool[*entry], &line, first, wend_min(last, 1));
            if (hit <= 1) return hit;
        }
        if (last >= 1) return INFINITY;
        if (last - first <= slack && !(point_is_usable(usable, wend_between(*from, *to, first)) &&
                                       point_is_usable(usable, wend_between(*from, *to, last))))
            return first;
        int axis = (next[1] < next[0]) | (next[2] < level) << 1;
        axis -= axis == 3;
        next[axis] += periods[axis];
        line.from += (lanes)((words)shift & only[axis]);
        entry += strides[axis];
        first = last;
    }
}

WEND_AVX2 static double walk_avx2(const wend_bits *usable, const wend_vector *from, const wend_vector *to) {
    return walk(usable, from, to);
}

__attribute__((noinline)) static double walk_portable(const wend_bits *usable, const wend_vector *from,
                                                      const wend_vector *to) {
    return walk(usable, from, to);
}

double wend_sight_hit(const wend_bits *usable, wend_vector from, wend_vector to) {
    return (wend_has_avx2() ? walk_avx2 : walk_portable)(usable, &from, &to);
}
