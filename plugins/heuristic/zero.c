#include <wend/plugin.h>

static void evaluate(const wend_context *context, const wend_edges *edges, double *estimates) {
    (void)context;
    for (size_t i = 0; i < edges->count; i++) estimates[i] = 0;
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER,
    .kind = WEND_HEURISTIC,
    .flags = WEND_SAME_EVERYWHERE,
    .name = "zero",
    .help = "no estimate, which makes A* Dijkstra's algorithm",
    .evaluate = evaluate,
};
