#include <wend/plugin.h>

static void evaluate(const wend_context *context, const wend_edges *edges, double *estimates) {
    (void)context;
    for (size_t i = 0; i < edges->count; i++) estimates[i] = edges->length[i];
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER,
    .kind = WEND_HEURISTIC,
    .flags = WEND_SAME_EVERYWHERE,
    .name = "euclidean",
    .help = "the straight distance to the goal",
    .evaluate = evaluate,
};
