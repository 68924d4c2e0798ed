/* Walks brick by brick. In each, the box round the line's piece usually settles the matter, and only
 * otherwise are single voxels looked at. A wrong guess at a branch costs as much as a brick, so there are
 * few of them. */
#include "field/sight.h"

#include "base/threads.h"

/* Passing nearer than this, in voxels, counts as touching. */
static const double GRAZE = 1e-5;

typedef struct line {
    wend_vector from, along, inverse;
} line;

/* The voxels that a point touches along one axis, the point being relative to its brick. */
WEND_INLINE int below(double local) { return wend_min_int((int)(local - GRAZE), 7); }
WEND_INLINE int above(double local) { return wend_min_int((int)(local + GRAZE), 7); }

/* The first share at which the line touches an unusable voxel as it crosses a plane between two of
 * `box`, or `hit` if that is earlier. */
WEND_INLINE double hit_at_planes(const wend_brick *brick, const line *line, wend_vector from, int axis,
                                 wend_box box, double first, double last, double hit) {
    for (int plane = box.low.axis[axis] + 1; plane <= box.high.axis[axis]; plane++) {
        double share = wend_clamp((plane - from.axis[axis]) * line->inverse.axis[axis], first, last);
        wend_vector at = wend_add(from, wend_scale(line->along, share));
        uint64_t row =
            axis == 0 ? UINT64_C(3) << (plane - 1) : UINT64_C(1) << below(at.x) | UINT64_C(1) << above(at.x);
        uint64_t bits =
            axis == 1 ? row * 0x101 << 8 * (plane - 1) : row << 8 * below(at.y) | row << 8 * above(at.y);
        uint64_t usable = axis == 2 ? brick->layers[plane - 1] & brick->layers[plane]
                                    : brick->layers[below(at.z)] & brick->layers[above(at.z)];
        hit = wend_min(hit, share + 2 * !(bits & ~usable));
    }
    return hit;
}

/* The high corner of the box is included. */
WEND_INLINE bool box_is_usable(const wend_brick *brick, wend_box box) {
    static const int64_t edge[24] = {0, 0, 0, 0, 0, 0, 0, 0, -1, -1, -1, -1, -1, -1, -1, -1};
    const int64_t *from_low = edge + 8 - box.low.z, *to_high = edge + 15 - box.high.z;
    uint64_t unusable = 0;
    for (int z = 0; z < 8; z++) unusable |= ~brick->layers[z] & (uint64_t)(from_low[z] & to_high[z]);
    return !(unusable & wend_layer_rectangle(box.low.x, box.high.x, box.low.y, box.high.y));
}

/* For the piece of the line between two shares, which lies in this brick. Above 1 if it is clear. */
WEND_INLINE double hit_in_brick(const wend_brick *brick, const line *line, wend_vector from, double first,
                                double last) {
    wend_box box;
    for (int axis = 0; axis < 3; axis++) {
        double a = first * line->along.axis[axis], b = last * line->along.axis[axis];
        box.low.axis[axis] = below(from.axis[axis] + wend_min(a, b));
        box.high.axis[axis] = above(from.axis[axis] + wend_max(a, b));
    }
    if (box_is_usable(brick, box)) return 2;
    if (!wend_brick_has(brick, wend_voxel_at(wend_vector_of(below(from.x + first * line->along.x),
                                                            below(from.y + first * line->along.y),
                                                            below(from.z + first * line->along.z)))))
        return first;
    double hit = hit_at_planes(brick, line, from, 0, box, first, last, 2);
    hit = hit_at_planes(brick, line, from, 1, box, first, last, hit);
    return hit_at_planes(brick, line, from, 2, box, first, last, hit);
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

WEND_INLINE double walk(const wend_bits *usable, wend_vector from, wend_vector to) {
    line line = {.from = from, .along = wend_subtract(to, from)};
    wend_voxel place = wend_brick_of(wend_voxel_at(from));
    const uint32_t *entry = &usable->table[wend_bits_index(usable, place)];
    const ptrdiff_t strides[3] = {1, usable->bricks.x, (ptrdiff_t)usable->bricks.x * usable->bricks.y};
    struct {
        double next, period; /* shares: of the next face of a brick, and between two */
        double local, shift; /* the line's start as seen from this brick, and its change at the next */
        ptrdiff_t stride;
    } axes[3];
    double slack = 0; /* two faces that are crossed within this share may meet within a graze */
    for (int axis = 0; axis < 3; axis++) {
        double along = line.along.axis[axis], local = from.axis[axis] - 8 * place.axis[axis];
        double inverse = line.inverse.axis[axis] = 1 / (along + copysign(1e-12, along));
        int rising = !signbit(along);
        axes[axis].next = (8 * rising - local) * inverse, axes[axis].period = 8 * fabs(inverse);
        axes[axis].local = local, axes[axis].shift = 8 - 16 * rising;
        axes[axis].stride = strides[axis] * (2 * rising - 1);
        slack += axes[axis].next < 1 ? GRAZE * fabs(inverse) : 0;
    }
    for (double first = 0;;) {
        double level = wend_min(axes[0].next, axes[1].next), last = wend_min(level, axes[2].next);
        if (*entry != WEND_FULL_BRICK) {
            double hit = hit_in_brick(&usable->pool[*entry], &line,
                                      wend_vector_of(axes[0].local, axes[1].local, axes[2].local), first,
                                      wend_min(last, 1));
            if (hit <= 1) return hit;
        }
        if (last >= 1) return INFINITY;
        if (last - first <= slack && !(point_is_usable(usable, wend_between(from, to, first)) &&
                                       point_is_usable(usable, wend_between(from, to, last))))
            return first;
        int axis = (axes[1].next < axes[0].next) | (axes[2].next < level) << 1;
        axis -= axis == 3;
        axes[axis].next += axes[axis].period, axes[axis].local += axes[axis].shift;
        entry += axes[axis].stride;
        first = last;
    }
}

WEND_AVX2 static double walk_avx2(const wend_bits *usable, wend_vector from, wend_vector to) {
    return walk(usable, from, to);
}

double wend_sight_hit(const wend_bits *usable, wend_vector from, wend_vector to) {
    return wend_has_avx2() ? walk_avx2(usable, from, to) : walk(usable, from, to);
}
