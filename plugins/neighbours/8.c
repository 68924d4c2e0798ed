#include <wend/plugin.h>

static void evaluate(const wend_context *context, const wend_edges *edges, double *keep) {
    (void)context;
    for (size_t i = 0; i < edges->count; i++) keep[i] = edges->to->z[i] == edges->from->z[i];
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER,
    .kind = WEND_NEIGHBOURS,
    .flags = WEND_SAME_EVERYWHERE,
    .name = "8",
    .help = "level, along x and y and diagonally",
    .evaluate = evaluate,
};
