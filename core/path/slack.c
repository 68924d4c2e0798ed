#include "path/slack.h"

#include "base/numbers.h"

#include <wend/clearance.h>

/* In voxels: the most slack that is looked for, and the part of it that is left against rounding. */
static const double MOST_SLACK = 0.8, KEPT_SLACK = 1e-3;

/* Negative if the leg is unsafe. */
static double slack_of(const wend_map *map, const wend_vector *leg, double clearance, double wanted) {
    double voxel = wend_map_layout(map)->resolution, kept = KEPT_SLACK * voxel;
    if (!wend_map_contains(map, leg[0]) || !wend_map_contains(map, leg[1])) return -1;
    double slack =
        wend_map_distance(map, leg[0], leg[1], clearance + wanted + 2 * kept, NULL) - clearance - kept;
    return slack > 0 ? slack : wend_map_is_clear(map, leg[0], leg[1], clearance) ? 0 : -1;
}

bool wend_take_up_slack(const wend_map *map, wend_polyline *line, double clearance) {
    wend_vector *points = line->points;
    double wanted = MOST_SLACK * wend_map_layout(map)->resolution,
           before = slack_of(map, points, clearance, wanted);
    for (size_t i = 1; i + 1 < line->count && before >= 0; i++) {
        double after = slack_of(map, &points[i], clearance, wanted), slack = wend_min(before, after);
        double first = wend_span(points[i - 1], points[i]), second = wend_span(points[i], points[i + 1]);
        wend_vector inside = wend_between(points[i - 1], points[i + 1], first / (first + second));
        double depth = wend_span(points[i], inside);
        if (slack > 0 && depth > 0) points[i] = wend_between(points[i], inside, wend_min(slack / depth, 1));
        before = after;
    }
    return before >= 0;
}
