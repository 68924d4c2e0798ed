--- What `wend plugin new` writes for each language and kind. NAME stands for the plugin's name.
---@private
local templates = { c = {}, lua = {} }

templates.c.cost = [[
/* A cost for wend. Try it with:
 *
 *     wend plugin check NAME.c
 *     wend compare MAP --planner fs --cost NAME.c:margin=3
 */
#include <wend/plugin.h>

#include <math.h>

/* The name, the default, the least and the most, the unit, and a line of help. */
static const wend_parameter parameters[] = {
    {"margin", 2, 0.001, 1000, "m", "how far from obstacles the extra cost reaches"},
    {"penalty", 4, 0, 1000, "", "the extra cost of a metre flown right beside one"},
    {0},
};

/* Gives each edge its cost, or INFINITY to forbid it. Both ends have x, y, z, distance and height.
 * Stay at or above the length, which is what the default heuristic counts on. */
static void evaluate(const wend_context *context, const wend_edges *edges, double *costs) {
    double margin = context->parameters[0], penalty = context->parameters[1];
    for (size_t i = 0; i < edges->count; i++) {
        double distance = (edges->from->distance[i] + edges->to->distance[i]) / 2;
        double nearness = fmax(1 - distance / margin, 0);
        costs[i] = edges->length[i] * (1 + penalty * nearness * nearness);
    }
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER,
    .kind = WEND_COST,
    .flags = WEND_NEEDS_DISTANCE, /* add | WEND_NEEDS_HEIGHT to read the height too */
    .name = "NAME",
    .help = "keeps a margin from obstacles where that is cheap",
    .parameters = parameters,
    .evaluate = evaluate,
};
]]

templates.c.neighbours = [[
/* A neighbour selector for wend. Try it with:
 *
 *     wend plugin check NAME.c
 *     wend compare MAP --planner lazy_theta --neighbours NAME.c:angle=90
 */
#include <wend/plugin.h>

#include <math.h>

/* The name, the default, the least and the most, the unit, and a line of help. */
static const wend_parameter parameters[] = {
    {"angle", 120, 0, 180, "degrees", "how far a step may turn from the goal"},
    {0},
};

/* The edges lead to the 26 voxels round one point. Answer 1 to keep a direction, and 0 to drop it.
 * If that loses the way, wend searches again with all of them. */
static void evaluate(const wend_context *context, const wend_edges *edges, double *keep) {
    const wend_ends *from = edges->from, *to = edges->to;
    double x = context->goal[0] - from->x[0], y = context->goal[1] - from->y[0];
    double z = context->goal[2] - from->z[0];
    double least = sqrt(x * x + y * y + z * z) * cos(context->parameters[0] * acos(-1) / 180);
    for (size_t i = 0; i < edges->count; i++) {
        double along = x * (to->x[i] - from->x[i]) + y * (to->y[i] - from->y[i]) + z * (to->z[i] - from->z[i]);
        keep[i] = along >= least * edges->length[i];
    }
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER,
    .kind = WEND_NEIGHBOURS,
    .flags = 0, /* WEND_NEEDS_DISTANCE | WEND_NEEDS_HEIGHT, to read those of the ends */
    .name = "NAME",
    .help = "drops the directions that lead back from the goal",
    .parameters = parameters,
    .evaluate = evaluate,
};
]]

templates.c.heuristic = [[
/* A heuristic for wend. Try it with:
 *
 *     wend plugin check NAME.c
 *     wend compare MAP --planner astar --heuristic NAME.c:climb=2
 */
#include <wend/plugin.h>

#include <math.h>

/* The name, the default, the least and the most, the unit, and a line of help. */
static const wend_parameter parameters[] = {
    {"climb", 0, 0, 1000, "", "what the cost charges for a metre of climb, on top of the length"},
    {0},
};

/* Each edge ends at the goal. Estimate the cost of getting there: a nearer guess makes the search
 * quicker, and one that is too high can make the route worse. */
static void evaluate(const wend_context *context, const wend_edges *edges, double *estimates) {
    for (size_t i = 0; i < edges->count; i++) {
        double rise = fmax(edges->to->z[i] - edges->from->z[i], 0);
        estimates[i] = edges->length[i] + context->parameters[0] * rise;
    }
}

const wend_plugin wend_plugin_entry = {
    WEND_PLUGIN_HEADER,
    .kind = WEND_HEURISTIC,
    .flags = 0, /* WEND_NEEDS_DISTANCE | WEND_NEEDS_HEIGHT, to read those of the ends */
    .name = "NAME",
    .help = "the straight distance, and a charge for the climb that is left",
    .parameters = parameters,
    .evaluate = evaluate,
};
]]

templates.lua.cost = [[
-- A cost for wend. Try it with:
--
--     wend plugin check NAME.lua
--     wend compare MAP --planner fs --cost NAME.lua

local MARGIN = 2 -- how far from obstacles the extra cost reaches, in metres
local PENALTY = 4 -- the extra cost of a metre flown right beside one

-- Gives an edge its cost, or math.huge to forbid it. Both ends have x, y, z, distance and height.
-- Stay at or above the length, which is what the default heuristic counts on.
return function(e)
  local nearness = math.max(1 - (e.from.distance + e.to.distance) / 2 / MARGIN, 0)
  return e.length * (1 + PENALTY * nearness ^ 2)
end
]]

templates.lua.neighbours = [[
-- A neighbour selector for wend. Try it with:
--
--     wend plugin check neighbours NAME.lua
--     wend compare MAP --planner lazy_theta --neighbours NAME.lua

local ANGLE = math.rad(120) -- how far a step may turn from the goal

-- Says whether to try a step. If that loses the way, wend searches again with all 26 of them.
return function(e, context)
  local x, y, z = context.goal.x - e.from.x, context.goal.y - e.from.y, context.goal.z - e.from.z
  local along = x * (e.to.x - e.from.x) + y * (e.to.y - e.from.y) + z * (e.to.z - e.from.z)
  return along >= math.sqrt(x * x + y * y + z * z) * math.cos(ANGLE) * e.length
end
]]

templates.lua.heuristic = [[
-- A heuristic for wend. Try it with:
--
--     wend plugin check heuristic NAME.lua
--     wend compare MAP --planner astar --heuristic NAME.lua

local CLIMB = 0 -- what the cost charges for a metre of climb, on top of the length

-- The edge ends at the goal. Estimate the cost of getting there: a nearer guess makes the search
-- quicker, and one that is too high can make the route worse.
return function(e)
  return e.length + CLIMB * math.max(e.to.z - e.from.z, 0)
end
]]

return templates
