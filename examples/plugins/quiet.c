#include <wend/plugin.h>

static const wend_parameter parameters[] = {
    {"loud", 3, 0.1, 500, "m", "the height at which noise doubles the cost"},
    {0},
};

static void evaluate(const wend_context *context, const wend_edges *edges, double *costs) {
    double loud = context->parameters[0];
    for (size_t i = 0; i < edges->count; i++) {
        double height = (edges->from->height[i] + edges->to->height[i]) / 2;
        double noise = 2 * loud * loud / (loud * loud + height * height);
        costs[i] = edges->length[i] * (1 + noise);
    }
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER,
    .kind = WEND_COST,
    .flags = WEND_NEEDS_HEIGHT,
    .name = "quiet",
    .help = "flies high to spare the ears below",
    .parameters = parameters,
    .evaluate = evaluate,
};
