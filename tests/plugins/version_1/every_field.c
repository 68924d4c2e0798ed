/* Built against the frozen header beside it, which must never change. The answer shows every field that a
 * plugin of version 1 can read, each as a digit of its own. */
#include "wend/plugin.h"

static const wend_parameter parameters[] = {
    {"first", 1, 0, 9, "m", "one"},
    {"second", 2, 0, 9, "", "another"},
    {0},
};

static void evaluate(const wend_context *context, const wend_edges *edges, double *costs) {
    const wend_ends *from = edges->from, *to = edges->to;
    for (size_t i = 0; i < edges->count; i++) {
        double digits[] = {context->size >= sizeof *context && !context->user,
                           context->parameters[1],
                           context->resolution,
                           context->clearance,
                           context->start[2],
                           context->goal[2],
                           from->x[i],
                           from->y[i],
                           to->z[i],
                           from->distance[i],
                           to->height[i],
                           edges->length[i]};
        costs[i] = 0;
        for (size_t j = 0; j < sizeof digits / sizeof *digits; j++) costs[i] = 10 * costs[i] + digits[j];
    }
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER,    .kind = WEND_COST, .flags = WEND_NEEDS_DISTANCE | WEND_NEEDS_HEIGHT,
    .name = "every_field", .help = "old",     .parameters = parameters,
    .evaluate = evaluate,
};
