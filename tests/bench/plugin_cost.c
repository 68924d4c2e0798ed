/* A cost with almost no work of its own, so that all the price of being a plugin shows. */
#include "plugin_cost.h"

#include <wend/plugin.h>

static void evaluate(const wend_context *context, const wend_edges *edges, double *costs) {
    (void)context;
    for (size_t i = 0; i < edges->count; i++)
        costs[i] = low_flying(edges->length[i], edges->from->z[i], edges->to->z[i]);
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER, .kind = WEND_COST, .name = "low", .help = "flies low", .evaluate = evaluate,
};
