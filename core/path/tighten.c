#include "path/tighten.h"

#include "field/sight.h"

/* In voxels: how exactly a waypoint is placed, and the gain that is worth one more waypoint. */
static const double PRECISION = 0.15, WORTH_A_WAYPOINT = 0.22;
/* A round that gains less than this share of the length is the last. */
static const double WORTH_A_ROUND = 0.03;
enum { MOST_ROUNDS = 8, LONGEST_RUN = 16 };

typedef struct string {
    const wend_bits *usable;
    wend_polyline *line;
    uint64_t sight_tests;
} string;

static bool sees(string *string, wend_vector from, wend_vector to) {
    string->sight_tests++;
    return wend_in_sight(string->usable, from, to);
}

static wend_vector inset(wend_vector point) { return wend_inset_in(point, wend_voxel_at(point)); }

static void drop_waypoints(string *string) {
    wend_polyline *line = string->line;
    size_t kept = 1;
    for (size_t i = 1; i + 1 < line->count; i++)
        if (!sees(string, line->points[i + 1], line->points[kept - 1]))
            line->points[kept++] = line->points[i];
    line->points[kept] = line->points[line->count - 1];
    line->count = kept + 1;
}

/* Replaces a waypoint by two on its legs, as far from it as sight allows; `index` ends at the second. */
static bool cut_corner(string *string, size_t *index) {
    wend_vector *points = &string->line->points[*index], before = points[-1], corner = points[0],
                after = points[1];
    double first = wend_span(corner, before), second = wend_span(corner, after);
    double good = 0, bad = wend_min(first, second);
    if (bad < PRECISION) return true;
    wend_vector in = wend_scale(wend_subtract(before, corner), 1 / first);
    wend_vector out = wend_scale(wend_subtract(after, corner), 1 / second);
    double gain = 2 - wend_span(in, out); /* for each voxel cut from both legs */
    if (gain * bad < WORTH_A_WAYPOINT) return true;
    for (double tried = WORTH_A_WAYPOINT / gain; (bad - good) * gain > PRECISION;) {
        if (sees(string, inset(wend_add(corner, wend_scale(in, tried))),
                 inset(wend_add(corner, wend_scale(out, tried)))))
            good = tried;
        else if (good == 0)
            return true;
        else
            bad = tried;
        tried = wend_min(3 * good, (good + bad) / 2);
    }
    wend_vector entry = inset(wend_add(corner, wend_scale(in, good))),
                exit = inset(wend_add(corner, wend_scale(out, good)));
    if (good == 0 || !sees(string, entry, before) || !sees(string, exit, after)) return true;
    points[0] = entry;
    return wend_polyline_insert(string->line, ++*index, exit);
}

/* Between two waypoints, lets one coordinate change at an even rate while the other two stay. This is how
 * a string settles on parallel edges, however close together they are. */
static void even_out(string *string, size_t first, size_t last, int axis) {
    wend_vector *points = &string->line->points[first], moved[LONGEST_RUN + 1];
    double across[LONGEST_RUN + 1], length = 0;
    size_t legs = last - first;
    across[0] = 0;
    for (size_t i = 1; i <= legs; i++) {
        wend_vector leg = wend_subtract(points[i], points[i - 1]);
        length += wend_norm(leg);
        double u = leg.axis[(axis + 1) % 3], v = leg.axis[(axis + 2) % 3];
        across[i] = across[i - 1] + sqrt(u * u + v * v);
    }
    double rise = points[legs].axis[axis] - points[0].axis[axis];
    double gain = length - sqrt(rise * rise + across[legs] * across[legs]);
    for (int halvings = 0; halvings < 4 && gain > PRECISION * (1 << halvings) / 4 && across[legs] > 0;
         halvings++) {
        bool clear = true;
        moved[0] = points[0], moved[legs] = points[legs];
        for (size_t i = 1; i < legs && clear; i++) {
            double even = points[0].axis[axis] + rise * across[i] / across[legs];
            moved[i] = points[i];
            moved[i].axis[axis] += (even - moved[i].axis[axis]) / (1 << halvings);
            moved[i] = inset(moved[i]);
            clear = wend_bits_has_inside(string->usable, wend_voxel_at(moved[i]));
        }
        for (size_t i = 1; i <= legs && clear; i++) clear = sees(string, moved[i], moved[i - 1]);
        if (!clear) continue;
        memcpy(points, moved, legs * sizeof *points);
        return;
    }
}

bool wend_tighten(const wend_bits *usable, wend_polyline *line, uint64_t *sight_tests) {
    string string = {usable, line, 0};
    double length = wend_polyline_length(line);
    for (int round = 0; round < MOST_ROUNDS && line->count > 2; round++) {
        drop_waypoints(&string);
        for (int axis = 2; axis >= 0; axis--) {
            if (line->count > 4 && line->count <= LONGEST_RUN) even_out(&string, 0, line->count - 1, axis);
            for (size_t legs = 3; legs >= 2; legs--)
                for (size_t i = 0; i + legs < line->count; i++) even_out(&string, i, i + legs, axis);
        }
        for (size_t i = 1; i + 1 < line->count; i++)
            if (!cut_corner(&string, &i)) return false;
        double before = length;
        length = wend_polyline_length(line);
        if (before - length < WORTH_A_ROUND * length) break;
    }
    if (line->count > 2) drop_waypoints(&string);
    *sight_tests += string.sight_tests;
    return true;
}
