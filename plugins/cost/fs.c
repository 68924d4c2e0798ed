/* Equation (2) of Cobano, Merino and Caballero, "Exploiting Euclidean Distance Field Properties for Fast
 * and Safe 3D planning with a modified Lazy Theta*", with the integral approximated as in their (11). */
#include <wend/plugin.h>

/* In voxels, so that one value suits every resolution. 25 is the paper's setting on its 0.2 m maps. */
static const wend_parameter parameters[] = {
    {"c_w", 25, 0, 1e9, "cubic voxels", "the weight of nearness to obstacles"},
    {0},
};

static void evaluate(const wend_context *context, const wend_edges *edges, double *costs) {
    double weight = context->parameters[0] * context->resolution * context->resolution * context->resolution;
    for (size_t i = 0; i < edges->count; i++) {
        double length = edges->length[i];
        double integral = length * (edges->from->distance[i] + edges->to->distance[i]) / 2;
        costs[i] = length > 0 && weight > 0 ? length + weight / integral : length;
    }
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER,
    .kind = WEND_COST,
    .flags = WEND_NEEDS_DISTANCE,
    .name = "fs",
    .help = "the FS-Planner's equation (2): L + c_w / (L d), d being the distance to obstacles",
    .parameters = parameters,
    .evaluate = evaluate,
};
