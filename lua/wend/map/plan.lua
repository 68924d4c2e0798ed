local options = require "wend.options"
local route = require "wend.route"

local OPTIONS = options.join({
  { name = "from", kind = "table", required = true, help = "the start" },
  { name = "to", kind = "table", required = true, help = "the goal" },
}, route.options)

--- Finds a route that keeps its clearance.
---@param map wend.Map
---@param given table
---@return wend.Path? path
---@return wend.Failure? why
return function(map, given)
  given = options.check(given, OPTIONS, "map:plan")
  return route.find(map, given.from, given.to, given)
end
