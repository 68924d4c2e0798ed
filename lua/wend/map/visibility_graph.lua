local core = require "wend.core.visibility"
local options = require "wend.options"
local planner_of = require "wend.route.planner"
local route = require "wend.route"
local tune = require "wend.spaces.visibility"

--- Builds the whole visibility graph now, where routes test only the pairs of nodes that they meet. Later routes
--- with the same clearance and options find it ready.
---@param map wend.Map
---@param given table `clearance`, and any options of the space "visibility"
---@return { nodes: wend.Point[], links: integer, sight_tests: integer } graph the tests are those of this call
return function(map, given)
  options.check_value(given, { name = "map:visibility_graph's options", kind = "table" })
  local clearance = options.check({ clearance = given.clearance }, { route.clearance }, "map:visibility_graph")
    .clearance
  local rest = {}
  for name, value in pairs(given) do rest[name] = value end
  rest.clearance = nil
  return core.build(planner_of(map), clearance, tune(map, rest))
end
