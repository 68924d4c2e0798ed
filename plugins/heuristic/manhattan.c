#include <wend/plugin.h>

#include <math.h>

static void evaluate(const wend_context *context, const wend_edges *edges, double *estimates) {
    (void)context;
    const wend_ends *from = edges->from, *to = edges->to;
    for (size_t i = 0; i < edges->count; i++)
        estimates[i] =
            fabs(to->x[i] - from->x[i]) + fabs(to->y[i] - from->y[i]) + fabs(to->z[i] - from->z[i]);
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER,
    .kind = WEND_HEURISTIC,
    .flags = WEND_SAME_EVERYWHERE,
    .name = "manhattan",
    .help = "the shortest way to the goal on an empty grid with 6 or 4 neighbours",
    .evaluate = evaluate,
};
