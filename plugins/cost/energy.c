/* The length plus the direction weights of the aerial LiDAR paper's Table 3. The table knows the 26 steps
 * of a grid; any other edge weighs as much as the fewest such steps that add up to it. */
#include <wend/plugin.h>

#include <math.h>

/* For a metre along each axis that the step moves on. */
static const double LEVEL = 1.0, LEVEL_DIAGONAL = 1.3;
static const struct slope {
    double vertical, cardinal, diagonal;
} DOWN = {1.3, 1.5, 1.7}, UP = {8.0, 8.4, 8.8};

static double least(double a, double b) { return a < b ? a : b; }

static void evaluate(const wend_context *context, const wend_edges *edges, double *costs) {
    (void)context;
    for (size_t i = 0; i < edges->count; i++) {
        double x = fabs(edges->to->x[i] - edges->from->x[i]), y = fabs(edges->to->y[i] - edges->from->y[i]);
        double rise = edges->to->z[i] - edges->from->z[i], z = fabs(rise);
        double both = least(x, y), one = fabs(x - y); /* the way on two level axes at once, and on one */
        double sloping_both = least(both, z), sloping_one = least(one, z - sloping_both);
        const struct slope *slope = rise > 0 ? &UP : &DOWN;
        costs[i] = edges->length[i] + LEVEL * (one - sloping_one) + LEVEL_DIAGONAL * (both - sloping_both) +
                   slope->diagonal * sloping_both + slope->cardinal * sloping_one +
                   slope->vertical * (z - sloping_both - sloping_one);
    }
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER,
    .kind = WEND_COST,
    .flags = WEND_SAME_EVERYWHERE,
    .name = "energy",
    .help = "avoids climbing: the length plus a weight for each direction",
    .evaluate = evaluate,
};
