/* Walks brick by brick. A wholly usable brick is one step; in a mixed one, the box round the line's piece
 * usually settles the matter, and only otherwise are single voxels looked at. */
#include "field/sight.h"

/* Passing nearer than this, in voxels, counts as touching. */
static const double GRAZE = 1e-5;

typedef struct line {
    wend_vector from, along, inverse;
} line;

static inline int in_brick(double local) { return wend_min_int((int)local, 7); }

/* The voxels that a point touches along one axis, the point being relative to its brick. */
static inline int below(double local) { return in_brick(local - GRAZE); }
static inline int above(double local) { return in_brick(local + GRAZE); }

/* Any unusable voxels that the line touches where it crosses the planes between the voxels of `box`. */
static inline uint64_t touched_at_planes(const wend_brick *brick, const line *line, wend_vector from,
                                         int axis, wend_box box, double first, double last) {
    uint64_t touched = 0;
    for (int plane = box.low.axis[axis] + 1; plane <= box.high.axis[axis]; plane++) {
        double share = wend_clamp((plane - from.axis[axis]) * line->inverse.axis[axis], first, last);
        wend_vector at = wend_add(from, wend_scale(line->along, share));
        uint64_t row =
            axis == 0 ? UINT64_C(3) << (plane - 1) : UINT64_C(1) << below(at.x) | UINT64_C(1) << above(at.x);
        uint64_t bits =
            axis == 1 ? row * 0x101 << 8 * (plane - 1) : row << 8 * below(at.y) | row << 8 * above(at.y);
        touched |= bits & ~(axis == 2 ? brick->layers[plane - 1] & brick->layers[plane]
                                      : brick->layers[below(at.z)] & brick->layers[above(at.z)]);
    }
    return touched;
}

/* For the piece of the line between two shares, which lies in this brick. */
static inline bool piece_is_usable(const wend_brick *brick, const line *line, wend_voxel place, double first,
                                   double last) {
    wend_vector from = wend_subtract(line->from, wend_vector_of(8 * place.x, 8 * place.y, 8 * place.z));
    wend_box box; /* its high corner is included */
    for (int axis = 0; axis < 3; axis++) {
        double a = from.axis[axis] + first * line->along.axis[axis];
        double b = from.axis[axis] + last * line->along.axis[axis];
        box.low.axis[axis] = below(wend_min(a, b)), box.high.axis[axis] = above(wend_max(a, b));
    }
    uint64_t window = wend_layer_rectangle(box.low.x, box.high.x, box.low.y, box.high.y), all = window,
             any = 0;
    for (int z = box.low.z; z <= box.high.z; z++) all &= brick->layers[z], any |= brick->layers[z];
    if (all == window) return true;
    if (!(any & window)) return false;
    return !touched_at_planes(brick, line, from, 0, box, first, last) &&
           !touched_at_planes(brick, line, from, 1, box, first, last) &&
           !touched_at_planes(brick, line, from, 2, box, first, last);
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

bool wend_in_sight(const wend_bits *usable, wend_vector from, wend_vector to) {
    line line = {.from = from, .along = wend_subtract(to, from)};
    wend_voxel place = wend_brick_of(wend_voxel_at(from)), step;
    wend_vector next, stride, slack; /* shares: of the next brick face, between faces, and of a graze */
    for (int axis = 0; axis < 3; axis++) {
        double along = line.along.axis[axis];
        bool moves = fabs(along) > GRAZE;
        line.inverse.axis[axis] = moves ? 1 / along : 0;
        step.axis[axis] = along > 0 ? 1 : -1;
        next.axis[axis] =
            moves ? (8 * (place.axis[axis] + (along > 0)) - from.axis[axis]) * line.inverse.axis[axis] : 2;
        stride.axis[axis] = 8 * fabs(line.inverse.axis[axis]);
        slack.axis[axis] = GRAZE * fabs(line.inverse.axis[axis]);
    }
    wend_vector passed = wend_vector_of(-1, -1, -1); /* the share of the last face crossed on each axis */
    for (double first = 0;;) {
        double last = wend_min(wend_min(next.x, next.y), wend_min(next.z, 1));
        uint32_t entry = usable->table[wend_bits_index(usable, place)];
        if (entry != WEND_FULL_BRICK && !piece_is_usable(&usable->pool[entry], &line, place, first, last))
            return false;
        if (last == 1) return true;
        int axis = next.x == last ? 0 : next.y == last ? 1 : 2, grazes = 0;
        for (int other = 0; other < 3; other++)
            grazes += wend_min(next.axis[other] - last, last - passed.axis[other]) <= slack.axis[other];
        if (grazes > 1 && !point_is_usable(usable, wend_add(from, wend_scale(line.along, last))))
            return false;
        passed.axis[axis] = first = last;
        next.axis[axis] += stride.axis[axis];
        place.axis[axis] += step.axis[axis];
    }
}
