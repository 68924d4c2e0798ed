#include <wend/plugin.h>

static void evaluate(const wend_context *context, const wend_edges *edges, double *costs) {
    (void)context;
    for (size_t i = 0; i < edges->count; i++) costs[i] = edges->length[i];
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER,
    .kind = WEND_COST,
    .flags = WEND_SAME_EVERYWHERE | WEND_IS_LENGTH,
    .name = "length",
    .help = "the distance flown",
    .evaluate = evaluate,
};
